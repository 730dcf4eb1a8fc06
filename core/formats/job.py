"""What the files of one import do not say of themselves."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..errors import NetworkError
from ..geometry.projection import Projection
from ..ids import split_ids, split_quoted
from ..units import AngleUnit, LengthUnit
from .starnet.options import StarNetOptions


@dataclass
class Job:
    """`crs` is that of the coordinates.

    A file that knows its own fills it in. `length_unit` and `angle_unit` serve where a file states none.

    `aliases` maps a booked id to the mark's own. `benchmarks` are levelled points to keep, though they are only
    numbered.
    """

    crs: Any = None
    length_unit: LengthUnit = LengthUnit.OF_CRS
    angle_unit: AngleUnit = AngleUnit.DEGREES
    encoding: str = ""
    starnet: StarNetOptions = field(default_factory=StarNetOptions)
    aliases: Mapping[str, str] = field(default_factory=dict)
    benchmarks: Sequence[str] = ()
    point_columns: str = ""
    observation_columns: str = ""

    @cached_property
    def projection(self) -> Projection | None:
        return None if self.crs is None else Projection(self.crs)

    def adopt(self, crs: str) -> bool:
        """Takes this CRS, unless there is one."""
        if self.crs is not None:
            return False
        self.crs = crs
        self.__dict__.pop("projection", None)
        return True

    def mark(self, name: str) -> str:
        for _ in self.aliases:
            name = self.aliases.get(name, name)
        return name


def read_aliases(text: str) -> dict[str, str]:
    """From '1087=103, 1093=104'."""
    aliases = {}
    for pair in split_quoted(text, ",\n"):
        names = [name for part in split_quoted(pair, "=") for name in split_ids(part)]
        if len(names) != 2:
            raise NetworkError(f"ALIASES has '{pair[:40]}'. Write booked=meant, like 1087=103, 1093=104.")
        aliases[names[0]] = names[1]
    if looped := [name for name in aliases if Job(aliases=aliases).mark(name) in aliases]:
        raise NetworkError(f"ALIASES leads from {looped[0]} back to itself. Give each mark one name of its own.")
    return aliases
