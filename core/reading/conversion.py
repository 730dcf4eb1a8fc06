"""Units that a table states, in its headings or in each row. They win over the parameters.

The run takes over the tables' own units where it can. Cells in any other are restated, so the rest of the reading
and the outputs know one unit only.
"""

from __future__ import annotations

import math
from collections import Counter

import numpy as np

from ..arrays import Array
from ..survey.vocabulary import ANGULAR, COORDINATES
from ..units import FOOT, US_SURVEY_FOOT, AngleUnit, LengthUnit, Units
from .columns import Columns
from .headings import ANY_FOOT, DEGREE_SIGN, DEGREES, SEXAGESIMAL, Stated, split_heading, stated_units
from .notation import is_number
from .spellings import COVARIANCE_FIELDS, KIND_NAMES, SIGHT_KINDS, VECTOR_FIELDS, keywords, plain

ANGLE_FIELDS = tuple(kind.label for kind in SIGHT_KINDS if kind in ANGULAR)
MEASURED = (*(kind.label for kind in SIGHT_KINDS if kind not in ANGULAR), *VECTOR_FIELDS, "value")
_HEIGHTS = ("height", "sd_h", "geoid")
_LENGTHS = (*MEASURED[:-1], *_HEIGHTS, "hi", "ht", "length", "sd_e", "sd_n", *(f"sd_{name}" for name in MEASURED[:3]))
_SQUARES = (*COVARIANCE_FIELDS, "cov_en")
_ROW_WORDS = {"angle_unit": "degrees, gon or packed", "length_unit": "metre, foot or us_survey_foot"}


def unit_fields(units: Units) -> dict[str, str | None]:
    """The values of `angle_unit` and `length_unit` that stand for these units."""
    length = LengthUnit.of(units.length)
    return {"angle_unit": units.angle.name.lower(), "length_unit": length.name.lower() if length else None}


def is_sexagesimal(columns: Columns, units: Units) -> bool:
    """Whether the user thinks in minutes and seconds: they are typed so, or come from an instrument set to degrees."""
    typed = (cell for name in (*ANGLE_FIELDS, "value") if name in columns for cell in columns.cells(name)[:500])
    return units.angle == AngleUnit.DEGREES and (
        "source_line" in columns or any(cell and not is_number(cell) for cell in typed)
    )


class Statement:
    """What one table says of its units."""

    def __init__(self, columns: Columns, usual: Units) -> None:
        self.columns, self.usual = columns, usual
        self.rows: dict[bool, list[tuple[Stated, Array]]] = {True: [], False: []}
        texts = set(columns.texts("unit")) - {""}
        if "unit" in columns and not all(map(stated_units, texts)):
            del columns.found["unit"]
        for name in ("angle_unit", "length_unit", "unit"):
            cells = columns.texts(name)
            for text in sorted(set(cells) - {""}) if name in columns else ():
                units = stated_units(text)
                if not units or (name != "unit" and units[0].angular != (name == "angle_unit")):
                    columns.complain(
                        int(np.argmax(cells == text)),
                        f"`{columns.found[name]}` is '{text[:40]}'. Use {_ROW_WORDS[name]}.",
                    )
                else:
                    self.rows[units[0].angular].append((self._settled(units[0], "value"), cells == text))

    def _settled(self, unit: Stated, name: str) -> Stated:
        if unit == ANY_FOOT and US_SURVEY_FOOT in (_near(self.usual.length), _near(self.usual.coordinate)):
            return unit._replace(name="US ft", size=US_SURVEY_FOOT)
        if unit == DEGREE_SIGN and self.usual.angle == AngleUnit.PACKED:
            return SEXAGESIMAL
        if unit == SEXAGESIMAL and not any(is_number(cell) and "." in str(cell) for cell in self.columns.cells(name)):
            return DEGREES._replace(name=unit.name)
        return unit

    def of_heading(self, name: str, angular: bool) -> Stated | None:
        units = split_heading(self.columns.found.get(name, ""))[1]
        if (
            units
            and name not in ("value", "sd", "east", "north")
            and units[0].angular != angular
            and len(self.columns.table)
        ):
            self.columns.complain(
                0,
                f"`{self.columns.found[name]}` is read as `{name}`, which cannot be in {units[0].name}. Correct the "
                "heading.",
            )
        return next((self._settled(unit, name) for unit in units if unit.angular == angular), None)

    def _commonest(self, angular: bool, names: tuple[str, ...]) -> list[Stated]:
        votes: Counter[Stated] = Counter()
        for unit, rows in self.rows[angular]:
            votes[unit] += int(rows.sum())
        for name in names:
            if name in self.columns and (own := self.of_heading(name, angular)):
                votes[own] += 1
        return [unit for unit, _ in votes.most_common()]

    @property
    def angle(self) -> AngleUnit | None:
        return next(
            (u.notation for u in self._commonest(True, (*ANGLE_FIELDS, "value")) if u.notation is not None), None
        )

    def length(self, names: tuple[str, ...] = MEASURED) -> float | None:
        """Millimetres or kilometres are the unit of their own column only."""
        return next((unit.size for unit in self._commonest(False, names) if LengthUnit.of(unit.size)), None)

    def restate(self, own: Units, run: Units, on_map: bool = True) -> None:
        """`own` are the units of the cells that state none. `on_map`: a CRS gives the unit of east and north."""
        columns = self.columns
        for name in filter(columns.__contains__, (*_LENGTHS, *_SQUARES)):
            sizes = (own.height, run.height) if name in _HEIGHTS else (own.length, run.length)
            self._lengths(name, *sizes, by_row=not (name in _HEIGHTS and own.vertical))
        for name in filter(columns.__contains__, ("east", "north")):
            self._lengths(name, own.coordinate, run.coordinate, by_row=not on_map)
        for name in filter(columns.__contains__, ANGLE_FIELDS):
            self._angles(name, own, run)
        for name in (f"sd_{kind}" for kind in ANGLE_FIELDS if f"sd_{kind}" in columns):
            self._small_angles(name, name[3:], own, run)
        if "value" in columns or "sd" in columns:
            self._by_kind(own, run)
        for name, word in unit_fields(run).items():
            if name in columns:
                columns.restate(name, [word] * len(columns.table))
        if "unit" in columns:
            # In an output, a field of that name would be applied a second time.
            columns.rename("unit", "unit_given", "the unit of each row's value")

    def _by_kind(self, own: Units, run: Units) -> None:
        columns = self.columns
        if "kind" in columns:
            texts, known = columns.texts("kind"), keywords(KIND_NAMES)
            angular, mapped = (
                np.isin(texts, [t for t in set(texts) if known.get(plain(t)) in kinds])
                for kinds in (ANGULAR, COORDINATES[:2])
            )
        else:
            angular = np.full(len(columns.table), any(name in columns for name in ANGLE_FIELDS))
            mapped = np.zeros(len(angular), dtype=bool)
        if "value" in columns and angular.any():
            self._angles("value", own, run, angular)
        if "value" in columns and not angular.all():
            self._lengths("value", own.length, run.length, ~angular & ~mapped)
        if "sd" in columns and angular.any():
            self._small_angles(
                "sd", next(filter(columns.__contains__, ("value", *ANGLE_FIELDS)), ""), own, run, angular
            )
        if "sd" in columns and not angular.all():
            self._lengths("sd", own.length, run.length, ~angular)

    def _name(self, name: str, *units: str) -> None:
        said = self.columns.unit_names.get(name, "").split(", ")
        self.columns.unit_names[name] = ", ".join(dict.fromkeys(filter(None, (*said, *units))))

    def _put(self, name: str, values: Array, rows: Array) -> None:
        """A cell that could not be read stays as it is, and is complained of later."""
        rows = rows & np.isfinite(values)
        if rows.any():
            cells = np.array([*self.columns.cells(name), None], dtype=object)[:-1]
            cells[rows] = values[rows].tolist()
            self.columns.restate(name, cells.tolist())

    def _scale(self, name: str, factors: Array, rows: Array | bool) -> None:
        differs = rows & (np.abs(factors - 1) > 1e-12)
        if differs.any():
            self._put(name, self.columns.peek(name) * factors, differs)

    def _lengths(self, name: str, own: float, run: float, rows: Array | bool = True, by_row: bool = True) -> None:
        heading = self.of_heading(name, False)
        sizes = np.full(len(self.columns.table), heading.size if heading else own)
        stated = self.rows[False] if by_row and not heading else []
        for unit, chosen in stated:
            # Beside `unit` or `length_unit` in millimetres, only the value and its sd are that small.
            if name in ("value", "sd") or LengthUnit.of(unit.size):
                sizes[chosen] = unit.size
        usual = "degrees" if own < 0.1 and name in ("east", "north") else Units(length=own).length_name
        self._name(name, *([heading.name] if heading else [unit.name for unit, _ in stated] or [usual]))
        self._scale(name, (sizes / run) ** (2 if name in _SQUARES else 1), rows)

    def _notations(self, name: str, own: Units) -> list[tuple[Stated, Array]]:
        rest = np.ones(len(self.columns.table), dtype=bool)
        if heading := self.of_heading(name, True):
            return [(heading, rest)]
        for _, chosen in self.rows[True]:
            rest = rest & ~chosen
        return [
            *self.rows[True],
            *[(Stated(own.angle.name.lower(), True, own.whole_angle, own.angle), rest)] * bool(rest.any()),
        ]

    def _angles(self, name: str, own: Units, run: Units, rows: Array | bool = True) -> None:
        for unit, chosen in self._notations(name, own):
            self._name(name, unit.name)
            if unit.notation != run.angle:
                radians = (
                    self.columns.peek(name) * unit.size
                    if unit.notation is None
                    else self.columns.peek(name, unit.notation)
                )
                self._put(name, run.values(np.nan_to_num(radians), np.array(True)) + 0 * radians, chosen & rows)

    def _small_angles(self, name: str, of: str, own: Units, run: Units, rows: Array | bool = True) -> None:
        sizes = np.full(len(self.columns.table), own.small_angle)
        for unit, chosen in [] if (heading := self.of_heading(name, True)) else self._notations(of, own):
            small = Units(own.angle if unit.notation is None else unit.notation)
            sizes[chosen] = small.small_angle
            self._name(name, small.small_angle_name)
        if heading:
            sizes[:] = heading.size
            self._name(name, heading.name)
        self._scale(name, sizes / run.small_angle, rows)


def _near(size: float) -> float:
    return next((known for known in (FOOT, US_SURVEY_FOOT) if math.isclose(size, known)), size)
