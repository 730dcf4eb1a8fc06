"""What a style needs to know of its layer."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ...core import Sheet, Units
from ...core.results import plain_cells

_LEGEND_FIELDS = {
    "points": ("role", "status", "class"),
    "compared": ("status",),
    "observations": ("kind", "status"),
    "plan": ("kind",),
    "trends": ("trend", "alarm"),
    "schematic": ("status",),
}
_CROWD = 150


@dataclass(frozen=True)
class Look:
    """`present` holds the roles, kinds or verdicts that occur, so that the legend shows no others.

    `order` lists a comparison's variants, best first. `form` marks a layer to digitise into, where anything may occur.
    """

    style: str
    units: Units
    present: frozenset[str] = frozenset()
    order: tuple[str, ...] = ()
    form: bool = False
    levels: tuple[float, ...] = ()
    """The confidences of its ellipses, in percent; of crosses, the metres for one ppm."""
    adjusted: bool = False
    spacing: float = 0.0
    """Of the points of a crowded layer, in map units; else 0."""

    @classmethod
    def of(cls, sheet: Sheet) -> Look:
        def distinct(field: str) -> list[Any]:
            return list(dict.fromkeys(plain_cells(sheet.columns.get(field, ()))))

        style = "observations" if sheet.subject == "planned" else sheet.subject
        present = {value for field in _LEGEND_FIELDS.get(style, ()) for value in distinct(field)}
        if style in ("ellipses", "relative", "movement"):
            present = {f"{name}={value}" for name in ("passed", "precision") for value in distinct(name)}
        elif style in ("arrows", "series"):
            signs = {
                "level": set(distinct("d_east")) - {None},
                "upright": set(distinct("d_height")) - {None},
                "off scale": False in distinct("to_scale"),
            }
            present = {name for name, sign in signs.items() if sign}
        elif sheet.subject == "planned":
            present.add("planned")
        elif style == "points" and "role_given" not in sheet.columns:
            present.add("new")  # Points that are not adjusted yet may get more.
        order = tuple(distinct("variant")) if style == "variants" else ()
        adjusted = "role_given" in sheet.columns
        if style == "points" and adjusted and not any(distinct("sd_e")) and any(distinct("sd_h")):
            present.add("levelled")
        levels = tuple(distinct("confidence"))
        if style == "crosses":
            levels = tuple(distinct("m_per_ppm"))
        return cls(style, sheet.units, frozenset(present), order, False, levels, adjusted, _spacing(sheet))

    @property
    def signature(self) -> str:
        """The same for two looks that give the same style."""
        return repr(replace(self, present=frozenset())) + repr(sorted(map(str, self.present)))

    def has(self, *values: str) -> bool:
        return self.form or any(value in self.present for value in values)

    @property
    def height_label(self) -> str:
        """An expression for a point's id, over its height and that height's sd."""
        sd = f"if(\"sd_h\" > 0, ' ± ' || {self.millimetres('sd_h')} || ' mm', '')"
        return f"\"id\" || coalesce('\\n' || format_number(\"height\", 4) || {sd}, '')"

    def millimetres(self, field: str) -> str:
        """An expression for a length field as text in millimetres."""
        return f'format_number("{field}" * {self.units.length * 1000!r}, 1)'


def _spacing(sheet: Sheet) -> float:
    """A power of two, so that the look stays the same from one adjustment to the next."""
    if sheet.shape != "Point" or sheet.has_shape.sum() <= _CROWD:
        return 0.0
    places = sheet.vertices[sheet.has_shape, 0] / sheet.units.coordinate
    nearest = cKDTree(places).query(places[:: len(places) // 1000 + 1], 3)[0][:, 2]
    return float(2 ** np.round(np.log2(np.median(nearest) or 1)))
