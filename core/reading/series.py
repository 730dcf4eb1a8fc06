"""A table of many epochs, read as one network for each."""

from __future__ import annotations

import re
from dataclasses import replace
from datetime import datetime

from ..errors import NetworkError, counted
from ..progress import SILENT, Progress
from .assemble import Reading, read_network, read_points
from .columns import Columns
from .control import read_with_control
from .conventions import Conventions
from .dates import DateOrder, parse_date, settled_order
from .notation import NotationError
from .observations import observation_columns
from .points import point_columns
from .spellings import matching_fields
from .table import Table

_STAND_INS = "datetime timestamp date_time date 날짜 일자"


def read_series(
    points: Table,
    observations: Table | None,
    conventions: Conventions | None = None,
    order: DateOrder = DateOrder.ASK,
    control: Table | None = None,
    progress: Progress = SILENT,
) -> dict[datetime, Reading]:
    """The epochs in order of time, by the field `epoch` of the observations; without those, of the points.

    The tables are in the units of `conventions`; the networks are in metres and radians.
    """
    conventions = conventions or Conventions()
    table = points if observations is None else observations
    columns = (point_columns if observations is None else observation_columns)(table, conventions)
    skipped = len(table) - len(columns.table)  # A row of units.
    rows_of, notes = _rows_by_time(columns, order)
    if len(rows_of) < 2:
        raise NetworkError(f"{table.name} has only {counted(len(rows_of), 'epoch')}. Monitoring needs two or more.")
    readings = {}
    for number, (time, rows) in enumerate(sorted(rows_of.items())):
        progress.reach(number / len(rows_of))
        part = table.take([*range(skipped), *(row + skipped for row in rows)])
        if observations is None:
            reading = read_points(part, conventions, roles=False)
        elif control is None:
            reading = read_network(points, part, conventions)
        else:
            reading = read_with_control(points, part, control, conventions)
        readings[time] = replace(reading, network=reading.network.noting(*notes))
    return readings


def _rows_by_time(columns: Columns, order: DateOrder) -> tuple[dict[datetime, list[int]], list[str]]:
    table, notes = columns.table, []
    if "epoch" not in columns and (others := matching_fields(columns.unread, _STAND_INS)):
        columns.found["epoch"] = others[0]
        notes.append(f"In {table.name}, `{others[0]}` is taken as `epoch`: rows with the same value are one survey.")
    if "epoch" not in columns:
        raise NetworkError(
            f"There is no field `epoch`: {columns.field_list} Add the date of each row's survey, or name it in the "
            "columns, like epoch=Day."
        )
    texts = columns.texts("epoch").tolist()
    order, times, rows_of = settled_order(dict.fromkeys(texts), order), {}, dict[datetime, list[int]]()
    for text in dict.fromkeys(texts):
        try:
            times[text] = parse_date(text, order)
        except NotationError:
            is_short = not order and bool(re.match(r"(\d\d?[-/.]){2}\d\d\b", text))
            shown = f"'{text[:40]}', which is no date" if text else "empty"
            columns.complain(
                texts.index(text),
                f"`{columns.found['epoch']}` is {shown}. Type it like 2024-03-17 or 2024-03-17 14:30."
                + " If it ends in the year, setting DATE_ORDER serves too." * is_short,
            )
    if columns.problems:
        raise NetworkError(*columns.problems)
    for row, text in enumerate(texts):
        rows_of.setdefault(times[text], []).append(row)
    if any(re.fullmatch(r"\d{4}\.\d\d?", text) for text in times):
        notes.append(
            f"In {table.name}, an epoch such as 2024.10 is read as a decimal year. For a month, write 2024-10."
        )
    return rows_of, notes
