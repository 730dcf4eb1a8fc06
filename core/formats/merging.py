"""Several files of any formats as one job."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ..errors import NetworkError, named, numerical_failure_refused
from ..progress import SILENT, Progress
from ..reading.conversion import unit_fields
from ..reading.table import Table, as_text
from ..reading.textfile import read_bytes
from ..survey.validation import refuse_oversize
from ..units import AngleUnit, LengthUnit, Units
from .detect import SERIAL_NUMBERS, detect, read_file, text_of
from .gnss.gfile import read_serial_numbers
from .imported import Imported, Record
from .job import Job
from .rehearsal import rehearsed
from .starnet.options import StarNetOptions

# Metres: coordinates of one point that lie further apart in two files are worth a word.
_SAME_PLACE = 0.1


def import_file(
    path: str | Path,
    format: str = "",
    encoding: str = "",
    starnet: StarNetOptions | None = None,
    angle_unit: AngleUnit = AngleUnit.DEGREES,
) -> Imported:
    """Reads a field file, another program's input, or a table. `format` is one of FORMATS, or empty to detect it.

    `angle_unit` is for tables; the other formats state their own.
    """
    return import_files(
        [path], Job(encoding=encoding, starnet=starnet or StarNetOptions(), angle_unit=angle_unit), format
    )


def import_files(
    paths: Sequence[str | Path], job: Job | None = None, format: str = "", progress: Progress = SILENT
) -> Imported:
    """Several files as one job, in the units of the first. `format` is the first one's; the others are detected."""
    job, files, parts = replace(job or Job()), [], []
    for path in map(Path, dict.fromkeys(map(str, paths))):
        if len(paths) > 1 and detect(text := text_of(read_bytes(path), job.encoding), "") == SERIAL_NUMBERS:
            job.aliases = {**read_serial_numbers(text), **job.aliases}
        else:
            files.append(path)
    with numerical_failure_refused():
        for number, path in enumerate(files):
            progress.reach(number / len(files) / 2)
            had_crs = job.crs is not None
            parts.append((path.name, read_file(path, "" if number else format, job)))
            if not had_crs and job.crs is not None and any("east" in part.points.columns for _, part in parts[:-1]):
                raise NetworkError(
                    f"{path.name} brings a CRS of its own, but the coordinates of the files before it have none. Set "
                    "CRS."
                )
    return rehearsed(merged(parts, job), job, progress.part(0.5, 1))


def _records(table: Table) -> list[Record]:
    return [dict(zip(table.columns, row)) for row in zip(*table.columns.values())]


def _table(name: str, records: list[Record], like: Sequence[Table]) -> Table:
    """A user's column stays, even if it is empty."""
    table = Table.of(name, records)
    empty = {field: [None] * len(records) for each in like for field in each.columns}
    return replace(table, columns={**empty, **table.columns})


def merged(parts: Sequence[tuple[str, Imported]], job: Job) -> Imported:
    """Each observation keeps its file's units, and says so. The points are brought into one."""
    if not parts:
        raise NetworkError("There is no file with points or observations. Add one.")
    refuse_oversize(*(sum(len(getattr(part, name)) for _, part in parts) for name in ("points", "observations")))
    first = next((part for _, part in parts if len(part.observations)), parts[0][1])
    length = next(
        (part.length_unit for part in (first, *(part for _, part in parts)) if part.length_unit), job.length_unit
    )
    points: dict[str, Record] = {}
    observations, notes = [], [note for _, part in parts for note in part.notes]
    for number, (name, part) in enumerate(parts, 1):
        moved = [row["id"] for row in _points(part, length, job) if _join(points.setdefault(row["id"], {}), row, job)]
        if moved:
            notes.append(
                f"{name} has other coordinates for {named('point', moved)}. The earlier are kept, unless these are "
                "control."
            )
        for row in _records(part.observations):
            row.update({end: job.mark(as_text(row[end])) for end in ("station", "target", "backsight") if row.get(end)})
            for label in ("set", "cluster") * (len(parts) > 1):
                if row.get(label) or (
                    label == "set" and (row.get("kind") == "direction" or row.get("direction") is not None)
                ):
                    row[label] = f"{number}.{row.get(label) or 0}"
            observations.append({**row, **_unit_cells(part, part.length_unit, job)})
    word = _unit_cells(first, length, job).get("length_unit")
    every = [part for _, part in parts]
    if len({"kind" in part.observations.columns for part in every if len(part.observations)}) > 1:
        raise NetworkError(
            "One table has a whole sight in each row, and cannot join files that list each kind by itself. Give it a "
            "field `kind`."
        )
    return replace(
        first,
        points=_table(
            "the points", [{**point, "length_unit": word} for point in points.values()], [part.points for part in every]
        ),
        observations=_table("the observations", observations, [part.observations for part in every]),
        length_unit=length,
        ellipsoid=any(part.ellipsoid for part in every),
        local=any(part.local for part in every),
        unsupported=sum(part.unsupported for part in every),
        notes=tuple(notes),
        crs=job.crs,
        settings={key: value for part in reversed(every) for key, value in part.settings.items()},
        instruments={key: value for part in reversed(every) for key, value in part.instruments.items()},
        set_ups=[summary for part in every for summary in part.set_ups],
    )


def _unit_cells(part: Imported, length: LengthUnit, job: Job) -> dict[str, Any]:
    """Only what is known. A table's degrees may be just the default."""
    cells = unit_fields(Units(part.angle_unit, length.metres(0)))
    if part.angle_unit == AngleUnit.DEGREES and "source_line" not in part.observations.columns:
        del cells["angle_unit"]
    return (
        {**cells, "length_unit": "ft"}
        if part.any_foot and length == LengthUnit.FOOT
        else {k: v for k, v in cells.items() if v}
    )


def _points(part: Imported, length: LengthUnit, job: Job) -> list[Record]:
    projection, own = job.projection, part.length_unit.metres(length.metres(1.0))
    upright = own / length.metres(1.0)
    level = (
        upright
        if projection is None
        else 1.0
        if projection.geographic or not part.length_unit or not part.on_ground
        else own / projection.unit
    )
    factors = {
        "east": level,
        "north": level,
        "cov_en": upright**2,
        **dict.fromkeys(("height", "geoid", "sd_e", "sd_n", "sd_h"), upright),
    }
    rows = _records(part.points)
    for row in rows:
        row["id"] = job.mark(row["id"])
        row.update(
            {
                name: row[name] * factor
                for name, factor in factors.items()
                if isinstance(row.get(name), float) and abs(factor - 1) > 1e-12
            }
        )
    return rows


def _join(point: Record, row: Record, job: Job) -> bool:
    """Fills the point's gaps from the row; control overrules what is approximate. True if their coordinates differ."""
    places = [
        (each["east"], each["north"])
        for each in (point, row)
        if isinstance(each.get("east"), float) and isinstance(each.get("north"), float)
    ]
    size = 1e5 if job.projection is not None and job.projection.geographic else 1.0
    if row.get("role") not in (None, "new") and point.get("role") in (None, "new"):
        point.update({name: cell for name, cell in row.items() if cell is not None})
    point.update(
        {
            name: cell
            for name, cell in row.items()
            if point.get(name) is None or (name == "role_h" and point[name] == "new" and cell)
        }
    )
    return len(places) == 2 and math.dist(*places) * size > _SAME_PLACE
