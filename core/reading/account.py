"""What became of each column, and what the columns without a meaning look like."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..units import AngleUnit
from .columns import Columns
from .headings import plain
from .notation import NotationError, is_number, parse_angle, parse_number
from .table import as_text, is_empty

_SAMPLE = 2000
# Words of the attributes that surveyors keep beside their measurements, and of NetAdjust's own results.
_OWN = (
    "fid gid objectid oid ogc uid uuid index idx seq line row page book job project file photo sheet crew team party "
    "observer operator surveyor booker user date time timestamp day year month temp temperature pressure humidity "
    "weather wind battery note notes remark remarks comment comments desc description code descriptor serial face "
    "order class owner cost price parcel lot condition checked verified visited approved monument marker material "
    "shape datum zeit bemerkung beobachter wetter 비고 날짜 일자 시간 관측자 날씨 온도 기압 status residual "
    "redundancy mdb twins tau adjusted reliability convergence rank failing original total shift given pdop hdop "
    "vdop satellites"
)
_OWN_WORDS = set(_OWN.split())
_RESULTS = re.compile(
    r"w|weight|est_error|sd_(used|major|minor|d[enh].*)|cov_den.*|(adj|res)_d.|grid_dist.*|scale_fact.*|height_red.*|arc_to_cho.*|"
    r"d_(east|north|height|lon|lat)|radius_95|ci_h|axis_\d|.*_in|test|critical|moved|detectable|reference|quick_test|readings|setups|run_diff.*|levelling_.*|target_booked|precision"
)


class ColumnUse(NamedTuple):
    """A line of the report's account of a table."""

    field: str
    meaning: str
    unit: str
    remark: str


def account(columns: Columns) -> list[ColumnUse]:
    meanings = {field: name for name, field in reversed(columns.found.items())}
    lines = []
    for field, cells in columns.table.columns.items():
        name, empty = meanings.get(field, ""), all(map(is_empty, cells))
        remark = "empty" if empty else columns.remarks.get(field, "")
        lines.append(ColumnUse(field, name or "not used", "" if empty else columns.unit_names.get(name, ""), remark))
    return lines


@dataclass(frozen=True, eq=False)
class Stranger:
    """A filled column without a meaning, judged by a sample of its cells."""

    field: str
    cells: list[Any]

    @cached_property
    def texts(self) -> list[str]:
        return [as_text(cell) for cell in self.cells if not is_empty(cell)]

    @cached_property
    def numbers(self) -> Array:
        """Empty unless all of them are numbers."""
        return np.array([parse_number(text) for text in self.texts] if all(map(is_number, self.texts)) else [])

    def decimals(self, least: int) -> bool:
        """Whether some cell is written to so many places."""
        return bool(len(self.numbers)) and any(re.search(rf"[.,]\d{{{least}}}", text) for text in self.texts)

    def within(self, low: float, high: float) -> bool:
        return (
            bool(len(self.numbers))
            and low <= self.numbers.min()
            and self.numbers.max() <= high
            and bool(self.numbers.any())
        )

    @cached_property
    def sexagesimal(self) -> bool:
        try:
            return not len(self.numbers) and all(parse_angle(text, AngleUnit.DEGREES) < 7 for text in self.texts[:50])
        except NotationError:
            return False

    def among(self, words: Any) -> bool:
        return all(plain(text) in words for text in set(self.texts))

    def called(self, pattern: str) -> bool:
        return bool(re.match(pattern, plain(self.field)))


def strangers(columns: Columns) -> list[Stranger]:
    found = []
    for field in columns.unread:
        words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", field).casefold())
        if not _OWN_WORDS.intersection(words) and not _RESULTS.fullmatch(field):
            stranger = Stranger(field, list(columns.table.columns[field][:_SAMPLE]))
            found += [stranger] * bool(stranger.texts)
    return found


def as_listed(field: str) -> str:
    """As it must be typed into a list of columns."""
    return f'"{field}"' if "," in field else field


def doubt(columns: Columns, stranger: Stranger, what: str, meaning: str, parameter: str, leads: bool = True) -> None:
    field = as_listed(stranger.field)
    columns.say(
        stranger.field,
        f"is not used, but could be {what}, which the run lacks. If it is, set {parameter} to {meaning}={field}; if "
        f"not, to unused={field}.",
        leads,
    )
