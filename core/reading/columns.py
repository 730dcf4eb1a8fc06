"""A table's columns by their meaning, as arrays. What cannot be read is collected, so that one run lists it all."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from difflib import get_close_matches
from functools import cached_property
from typing import Any, Callable

import numpy as np

from ..arrays import Array, text_array
from ..errors import NetworkError, listing, named
from ..notices import Notice
from ..progress import SILENT, Progress
from ..units import GON, AngleUnit
from .naming import field_list, find_field
from .notation import LARGEST, MAYBE_THOUSANDS, NotationError, parse_angle, parse_latitude, parse_number
from .spellings import WORD_FIELDS, Meaning, keywords, matching_fields, plain
from .table import Table, as_text, is_empty

_MOST_PROBLEMS = 500


class Columns:
    """`found` maps the format's field names to the table's. `spoilt` marks the rows with a problem.

    `notes` become warnings. `remarks` say, for a field, how it was read or why it was not; only the report has them.
    """

    def __init__(
        self,
        table: Table,
        spellings: Mapping[str, str],
        overrides: Mapping[str, str] | None = None,
        progress: Progress = SILENT,
        unused: Sequence[str] = (),
    ) -> None:
        self.table, self.progress = table, progress
        self.problems: list[str] = []
        self.notes = list(table.notes)
        self.spoilt = np.zeros(len(table), dtype=bool)
        self.found: dict[str, str] = {}
        self.remarks = dict.fromkeys(unused, "set aside by name")
        self.unit_names: dict[str, str] = {}
        self._restated: dict[str, Sequence[Any]] = {}
        self._texts: dict[str, tuple[Sequence[Any], Array]] = {}
        for name, field in (overrides or {}).items():
            if field and name in spellings:
                if (own := find_field(table, field)) is None:
                    raise NetworkError(f"{name.upper()}_FIELD is `{field}`, but {self.field_list}")
                self.found[name] = own
        self.named = set(self.found)
        for name, names in spellings.items():
            matches = [f for f in matching_fields(table.columns, names) if f not in (*self.found.values(), *unused)]
            filled = [field for field in matches if not all(map(is_empty, table.columns[field]))]
            if matches and name not in self.found:
                self.found[name] = (filled or matches)[0]
                if len(filled) > 1 and plain(filled[0]) != plain(name):
                    self.notes.append(f"In {table.name}, `{filled[0]}` is taken as `{name}`, not `{filled[1]}`.")
                    self.remarks[filled[1]] = f"`{filled[0]}` is taken instead"

    @property
    def field_list(self) -> str:
        return field_list(self.table)

    @property
    def headerless(self) -> bool:
        return bool(len(self.table)) and all(re.fullmatch(r"field_\d+", field) for field in self.table.columns)

    @property
    def unread(self) -> list[str]:
        """The fields that have no meaning, and no reason for that."""
        return [field for field in self.table.columns if field not in (*self.found.values(), *self.remarks)]

    def __contains__(self, name: str) -> bool:
        return name in self.found

    def require(self, name: str, override: bool = True) -> None:
        if name not in self:
            parameter = "POINT_COLUMNS" if name == "id" else "OBSERVATION_COLUMNS"
            cure = f"Rename one, or set {name.upper()}_FIELD or {parameter}." if override else "Add or rename one."
            words = f"There is no field `{name}`: {self.field_list} {cure}"
            if name == "id" and self.headerless:
                order = "id,north,east,height,description"
                words = Notice(
                    f"{self.table.name} has no header. List its columns in POINT_COLUMNS, such as {order}.",
                    settings={"POINT_COLUMNS": order},
                )
            raise NetworkError(words)

    def restate(self, name: str, cells: Sequence[Any]) -> None:
        """From now on the field reads as these cells, in the outputs too."""
        self._restated[name] = cells

    def rename(self, old: str, new: str, why: str) -> None:
        self.found = {new if name == old else name: field for name, field in self.found.items()}
        if old in self._restated:
            self._restated[new] = self._restated.pop(old)
        self.remarks[self.found[new]] = why

    def drop(self, name: str, why: str) -> None:
        self._restated.pop(name, None)
        self.remarks[self.found.pop(name)] = why

    def keep(self, rows: Array) -> None:
        chosen = np.flatnonzero(rows).tolist()
        self.table, self.spoilt = self.table.take(chosen), self.spoilt[rows]
        self._restated = {name: [cells[i] for i in chosen] for name, cells in self._restated.items()}

    def say(self, name: str, words: str, leads: bool = False) -> None:
        """A warning on one field, given by its meaning or its heading. It may be why the run fails later."""
        field = self.found.get(name, name)
        self.notes.append(Notice(f"In {self.table.name}, `{field}` {words}", leads, explains=True))

    def tell(self, name: str, words: str) -> None:
        """A warning that says how a field was read."""
        self.notes.append(f"In {self.table.name}, `{self.found[name]}` {words}")

    def rows_named(self, chosen: Array) -> str:
        return named("row", self.table.rows[chosen].tolist(), 6)

    def peek(self, name: str, unit: AngleUnit | None = None) -> Array:
        """The numbers, or with `unit` the angles, that can be read; NaN for the rest, without complaint."""
        problems, spoilt = self.problems, self.spoilt
        self.problems, self.spoilt = [], spoilt.copy()
        values = self.numbers(name) if unit is None else self.angles(name, None, unit)
        self.problems, self.spoilt = problems, spoilt
        return values

    def complain(self, index: int, words: str) -> None:
        self.spoilt[index] = True
        if len(self.problems) < _MOST_PROBLEMS:
            label = as_text(self.cells("id")[index]) if "id" in self else ""
            source = as_text(self.cells("source_line")[index]) if "source_line" in self else ""
            point = f" (point {label})" if label else f" ({source})" if source else ""
            self.problems.append(f"Row {self.table.rows[index]} of {self.table.name}{point}: {words}")

    def cells(self, name: str) -> Sequence[Any]:
        self.progress.check()
        if name in self._restated:
            return self._restated[name]
        return self.table.columns[self.found[name]] if name in self else [None] * len(self.table)

    def texts(self, name: str) -> Array:
        if name not in self:
            return np.array([""], dtype=object).repeat(len(self.table))
        cells = self.cells(name)
        if self._texts.get(name, (None,))[0] is not cells:
            known = {cell: as_text(cell) for cell in set(cells)}
            is_plain = all(cell == text for cell, text in known.items())
            self._texts[name] = cells, text_array(cells if is_plain else map(known.__getitem__, cells))
        return self._texts[name][1].copy()

    def filled(self, name: str) -> Array:
        if name not in self:
            return np.zeros(len(self.table), dtype=bool)
        cells = self.cells(name)
        if str in set(map(type, cells)):
            return self.texts(name) != ""
        return np.fromiter((cell is not None for cell in cells), bool, len(cells))

    def choices(self, name: str, names: Mapping[Meaning, str], default: int) -> Array:
        """The keyword in each cell as its enum's number, `default` where it is empty, and -1 where it is unknown."""
        if name not in self and default >= 0:
            return np.full(len(self.table), default, dtype=np.int8)
        texts = self.texts(name)
        known: dict[str, Any] = keywords(names)
        codes = {text: known.get(plain(text), -1) if text else default for text in set(texts.tolist())}
        result = np.fromiter(map(codes.__getitem__, texts.tolist()), np.int8, len(texts))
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

    def latitudes(self, name: str) -> Array:
        return self._read(name, None, parse_latitude, 1.0, "Type it like 37.5513 or 37-33-04.75 N.")

    def angles(self, name: str, wanted: Array | None, unit: AngleUnit) -> Array:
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

        typed = [
            cell for name in self.found if name not in WORD_FIELDS for cell in self.cells(name) if isinstance(cell, str)
        ]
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
