"""What a style needs to know of its layer."""

from __future__ import annotations

from dataclasses import dataclass

from ...core import Units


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

    def has(self, *values: str) -> bool:
        return self.form or any(value in self.present for value in values)

    def millimetres(self, field: str) -> str:
        """An expression for a length field as text in millimetres."""
        return f'format_number("{field}" * {self.units.length * 1000!r}, 1)'
