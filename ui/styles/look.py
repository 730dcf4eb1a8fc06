"""What a style needs to know of its layer."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ...core import Sheet, Units
from ...core.results import plain_cells

_LEGEND_FIELDS = {
    "points": ("role", "status", "class"),
    "compared": ("status",),
    "observations": ("kind", "status"),
    "plan": ("kind",),
}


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
    """The confidences of its ellipses, in percent."""

    @classmethod
    def of(cls, sheet: Sheet) -> Look:
        def distinct(field: str) -> list[Any]:
            return list(dict.fromkeys(plain_cells(sheet.columns.get(field, ()))))

        style = "observations" if sheet.subject == "planned" else sheet.subject
        present = {value for field in _LEGEND_FIELDS.get(style, ()) for value in distinct(field)}
        if style in ("ellipses", "relative", "movement"):
            present = {f"{name}={value}" for name in ("passed", "precision") for value in distinct(name)}
        elif style == "arrows":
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
        return cls(style, sheet.units, frozenset(present), order, levels=tuple(distinct("confidence")))

    def has(self, *values: str) -> bool:
        return self.form or any(value in self.present for value in values)

    def millimetres(self, field: str) -> str:
        """An expression for a length field as text in millimetres."""
        return f'format_number("{field}" * {self.units.length * 1000!r}, 1)'
