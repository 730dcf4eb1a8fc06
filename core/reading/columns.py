"""A table's columns by their meaning, as arrays. What cannot be read is collected, so that one run lists it all."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from functools import cached_property
from typing import Any, Callable

import numpy as np

from ..arrays import Array, text_array
from ..errors import NetworkError, listing
from ..progress import SILENT, Progress
from ..units import GON, AngleUnit
from .notation import LARGEST, MAYBE_THOUSANDS, NotationError, parse_angle, parse_number
from .spellings import Meaning, keywords, matching_fields, plain
from .table import Table, as_text, is_empty

_MOST_PROBLEMS = 500


class Columns:
    """`found` maps the format's field names to the table's. `spoilt` marks the rows with a problem."""

    def __init__(
        self,
        table: Table,
        spellings: Mapping[str, str],
        overrides: Mapping[str, str] | None = None,
        progress: Progress = SILENT,
    ) -> None:
        self.table, self.progress = table, progress
        self.problems: list[str] = []
        self.notes = list(table.notes)
        self.spoilt = np.zeros(len(table), dtype=bool)
        self.found: dict[str, str] = {}
        for name, field in (overrides or {}).items():
            if field and name in spellings:
                matches = [own for own in table.columns if own.casefold() == field.casefold()]
                if not matches:
                    raise NetworkError(f"{name.upper()}_FIELD is `{field}`, but {self.field_list}")
                self.found[name] = field if field in matches else matches[0]
        for name, names in spellings.items():
            matches = [field for field in matching_fields(table.columns, names) if field not in self.found.values()]
            filled = [field for field in matches if not all(map(is_empty, table.columns[field]))]
            if matches and name not in self.found:
                self.found[name] = (filled or matches)[0]
                if len(filled) > 1 and plain(filled[0]) != plain(name):
                    self.notes.append(f"In {table.name}, `{filled[0]}` is taken as `{name}`, not `{filled[1]}`.")

    @property
    def field_list(self) -> str:
        return (
            f"the fields of {self.table.name} are "
            f"{listing((f'`{field}`' for field in self.table.columns), 20) or 'none'}."
        )

    def __contains__(self, name: str) -> bool:
        return name in self.found

    def require(self, name: str, override: bool = True) -> None:
        if name not in self:
            cure = f"Rename one, or set {name.upper()}_FIELD." if override else "Add or rename one."
            raise NetworkError(f"There is no field `{name}`: {self.field_list} {cure}")

    def complain(self, index: int, words: str) -> None:
        self.spoilt[index] = True
        if len(self.problems) < _MOST_PROBLEMS:
            label = as_text(self.cells("id")[index]) if "id" in self else ""
            point = f" (point {label})" if label else ""
            self.problems.append(f"Row {self.table.rows[index]} of {self.table.name}{point}: {words}")

    def cells(self, name: str) -> Sequence[Any]:
        self.progress.check()
        return self.table.columns[self.found[name]] if name in self else [None] * len(self.table)

    def texts(self, name: str) -> Array:
        if name not in self:
            return np.full(len(self.table), "", dtype=object)
        cells = self.cells(name)
        known = {cell: as_text(cell) for cell in set(cells)}
        return text_array(map(known.__getitem__, cells))

    def filled(self, name: str) -> Array:
        return np.array([not is_empty(cell) for cell in self.cells(name)], dtype=bool)

    def choices(self, name: str, names: Mapping[Meaning, str], default: int) -> Array:
        """The keyword in each cell as its enum's number, `default` where it is empty, and -1 where it is unknown."""
        texts = self.texts(name)
        known: dict[str, Any] = keywords(names)
        codes = {text: known.get(plain(text), -1) if text else default for text in set(texts)}
        result = np.array([codes[text] for text in texts], dtype=np.int8)
        proper = [spellings.split()[0] for spellings in names.values()]
        for index in np.flatnonzero(result < 0):
            near = get_close_matches(texts[index].casefold(), proper, 1) if len(self.problems) < _MOST_PROBLEMS else []
            cure = f"Did you mean {near[0]}?" if near else f"Use one of {listing(proper, 12)}."
            self.complain(
                index,
                f"`{self.found.get(name, name)}` is "
                f"{_shown(texts[index]) + ', which is unknown' if texts[index] else 'empty'}. {cure}",
            )
        return result

    def numbers(self, name: str, wanted: Array | None = None) -> Array:
        """NaN where the cell is empty or not `wanted`."""
        return self._read(name, wanted, parse_number, 1.0, "Type a number, or leave the cell empty.")

    def angles(self, name: str, wanted: Array, unit: AngleUnit) -> Array:
        size = {AngleUnit.DEGREES: np.pi / 180, AngleUnit.GON: GON}.get(unit)
        cure = "Type it like 35.0513 or 35-03-04.6, and check ANGLE_UNIT."
        return self._read(name, wanted, lambda cell: parse_angle(cell, unit), size, cure)

    def _read(
        self, name: str, wanted: Array | None, parse: Callable[[Any], float], size: float | None, cure: str
    ) -> Array:
        result = np.full(len(self.table), np.nan)
        if name not in self:
            return result
        column = np.empty(len(self.table), dtype=object)
        column[:] = self.cells(name)
        chosen = np.flatnonzero((column != None) & (column != "") & (True if wanted is None else wanted))  # noqa: E711
        if size is not None and (numbers := _plain_numbers(column[chosen])) is not None:
            result[chosen] = numbers * size
            return result
        for index in chosen.tolist():
            cell = column[index]
            try:
                if isinstance(cell, str) and MAYBE_THOUSANDS.fullmatch(cell) and self._has_decimal_points:
                    raise NotationError(
                        "could have a decimal comma or a thousands separator, since other cells have decimal points"
                    )
                result[index] = np.nan if is_empty(cell) else parse(cell)
            except NotationError as error:
                self.complain(index, f"`{self.found[name]}` is {_shown(cell)}, which {error}. {cure}")
        return result

    @cached_property
    def _has_decimal_points(self) -> bool:
        """Whether the table's typed numbers use a point, and none of them shows that a comma is decimal too."""
        words = ("id", "station", "target", "backsight", "set", "group", "cluster", "correlated")
        typed = [cell for name in self.found if name not in words for cell in self.cells(name) if isinstance(cell, str)]
        if any("," in cell and "." not in cell and not MAYBE_THOUSANDS.fullmatch(cell) for cell in typed):
            return False
        return any("." in cell and cell.rfind(".") > cell.rfind(",") for cell in typed)


def _plain_numbers(cells: Array) -> Array | None:
    """The quick way for a column in which every cell is an ordinary number."""
    kinds = set(map(type, cells))
    if kinds - {int, float} and (kinds != {str} or "_" in "".join(cells)):
        return None
    try:
        numbers = np.array(list(map(float, cells)))
    except (ValueError, OverflowError):
        return None
    return numbers if (np.abs(numbers) < LARGEST).all() else None


def _shown(cell: Any) -> str:
    text = str(cell)
    return f"'{text if len(text) <= 40 else text[:40] + '...'}'"
