"""The observations, worst first, to switch off or correct."""

from __future__ import annotations

from html import escape
from typing import Any

from qgis.PyQt.QtGui import QColor, QFont

from ... import core
from ...core.reading import KEPT_FIELDS, ORIGINAL, NotationError, parse_angle, parse_number
from ...core.report import palette
from .. import job_file
from ..job_file import OBSERVATIONS, JobFile, Row
from ..translation import tr
from .rows import Role, Rows
from .session import Cell, Change

_INPUT = ("kind", "use", "angle_unit", "source_line", *KEPT_FIELDS, *(name + ORIGINAL for name in KEPT_FIELDS))
_RESULT = ("row", "w", "est_error", "status")
_ANGLES = ("direction", "angle", "azimuth", "grid_azimuth", "zenith", "vertical_angle")
_SUSPECT = ("outlier", "rejected", "relabelled")


def _is_changed(row: Row, field: str) -> bool:
    return field in KEPT_FIELDS and row[field] != row[field + ORIGINAL]


class Observations(Rows):
    fields, editable, numeric = (
        ("kind", "station", "target", "value", "sd", "w"),
        ("station", "target", "value", "sd"),
        ("value", "sd", "w"),
    )

    def __init__(self) -> None:
        super().__init__([tr("Kind"), tr("Station"), tr("Target"), tr("Value"), tr("Sd"), "w"])
        self._use_before: dict[int, str] = {}

    def load(self, job: JobFile) -> None:
        results = {row["fid_in"]: row for row in job.rows(job_file.RESULT_OBSERVATIONS, ("fid_in", *_RESULT))}
        rows, nothing = job.rows(OBSERVATIONS, _INPUT), dict.fromkeys(("fid", *_RESULT))
        for row in rows:
            result = results.get(row["fid"], nothing)
            row.update({name: result[name] for name in _RESULT}, key=row["fid"], result=result["fid"])
        self.show(sorted(rows, key=lambda row: -abs(row["w"] or 0)))

    def is_ticked(self, row: Row) -> bool:
        return row["use"] != "no"

    def tick(self, row: Row, ticked: bool) -> Change:
        """A check or a sideshot comes back as that."""
        if not ticked:
            self._use_before[row["fid"]] = row["use"]
        return {Cell(OBSERVATIONS, row["fid"], "use"): self._use_before.get(row["fid"], "yes") if ticked else "no"}

    def type(self, row: Row, field: str, text: str) -> Change:
        value: Any = text or None
        try:
            if field == "sd" and text and not (value := parse_number(text)) > 0:
                raise ValueError(tr("Leave the sd empty, or give a positive one."))
            if field == "value" and row["kind"] == "vector":
                raise ValueError(tr("A vector has three values. Correct dx, dy and dz in the attribute table."))
            if field == "value":
                parse_angle(text, _units(row).angle) if row["kind"] in _ANGLES else parse_number(text)
        except NotationError as error:
            raise ValueError(f"'{text}' {error}.") from error
        if not text and field != "sd":
            raise ValueError(tr("This cannot be empty. To leave the observation out, take away its tick."))
        return {Cell(OBSERVATIONS, row["fid"], field): value}

    def text(self, row: Row, field: str) -> str:
        if field == "w":
            return "" if row["w"] is None else f"{row['w']:.1f}"
        if field == "value" and core.reading.is_number(row["value"]):
            return _units(row).written(parse_number(row["value"]), row["kind"] in _ANGLES)
        if field == "sd" and isinstance(row["sd"], float):
            return f"{row['sd']:.3g}"
        return super().text(row, field).replace("_", " ") if field == "kind" else super().text(row, field)

    def searched(self, row: Row) -> list[str]:
        mended = not self.is_ticked(row) or any(_is_changed(row, field) for field in KEPT_FIELDS)
        return [row["kind"], row["station"], row["target"], row["backsight"], f"#{row['row']}", "*" * mended]

    def look(self, row: Row, field: str, role: int) -> Any:
        if role == Role.ForegroundRole and (not self.is_ticked(row) or row["status"] in _SUSPECT):
            return QColor(palette.VERMILION if self.is_ticked(row) else palette.GREY)
        if role == Role.FontRole and (_is_changed(row, field) or not self.is_ticked(row)):
            font = QFont()
            font.setBold(_is_changed(row, field))
            font.setStrikeOut(not self.is_ticked(row))
            return font
        return f"<qt>{escape(describe(row))}</qt>" if role == Role.ToolTipRole else None


def _units(row: Row) -> core.Units:
    angle = core.AngleUnit.__members__.get(str(row["angle_unit"]).upper(), core.AngleUnit.DEGREES)
    return core.Units(angle, sexagesimal=angle == core.AngleUnit.DEGREES and bool(row["source_line"]))


def describe(row: Row) -> str:
    """Where it came from, and what it was."""
    parts = [row["source_line"], row["row"] and tr("row {0}").format(row["row"])]
    parts.append(row["backsight"] and tr("backsight {0}").format(row["backsight"]))
    if row["est_error"] is not None:
        size = (
            f"{row['est_error']:.1f} {_units(row).small_angle_name}"
            if row["kind"] in _ANGLES
            else f"{row['est_error']:.4f}"
        )
        parts.append(tr("estimated error {0}").format(size))
    changed = (field for field in KEPT_FIELDS if _is_changed(row, field))
    parts += [tr("{0} was {1}").format(field, row[field + ORIGINAL] or "–") for field in changed]
    return " · ".join(filter(None, parts))
