"""From a grid of cells to a table: titles, a header or none, a row of units, empty rows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from operator import itemgetter
from typing import Any

import numpy as np

from ..errors import NetworkError
from .headings import plain, stated_units
from .notation import is_number
from .spellings import heading_count
from .table import Table, as_text, is_empty

TITLE_ROWS = 50
MINUTES, SECONDS = ("m", "min", "minutes", "mm", "분", "'", "′"), ("s", "sec", "seconds", "ss", "초", '"', "″")
_NO_UNIT = ("", "-", "unit", "units", "text", "d")


def table_from_grid(
    name: str, grid: Sequence[Sequence[Any]], headings: Iterable[str] = (), notes: Iterable[str] = ()
) -> Table:
    """The table under the row that has the most known field names. Empty rows are no rows."""
    headings = list(headings)
    grid = [row for row in grid if row and (not is_empty(row[0]) or not all(map(is_empty, row)))]
    if not grid:
        return Table(name, {}, np.zeros(0, dtype=np.int64))
    counts = [heading_count(row, headings) for row in grid[:TITLE_ROWS]]
    top = counts.index(max(counts))
    if counts[top] < 2 and sum(map(is_number, grid[top])) > counts[top]:
        header, body = [""] * max(map(len, grid)), grid
    else:
        header, body = [as_text(cell) for cell in grid[top]], grid[top + 1 :]
        # A printed field book repeats its header on each page.
        body = [row for row in body if row[0] != grid[top][0] or row != grid[top]]
    while header and not header[-1] and all(len(row) < len(header) or is_empty(row[len(header) - 1]) for row in body):
        header.pop()
    width = len(header)
    if set(map(len, body)) - {width}:
        for number, row in enumerate(body, 1):
            if not all(map(is_empty, row[width:])):
                raise NetworkError(
                    f"Row {number} of {name} has {len(row)} cells, but the header has {width}. Check for a separator "
                    "inside a cell, such as a decimal comma, and put that cell in quotation marks."
                )
        body = [[*row[:width], *[None] * (width - len(row))] for row in body]
    columns: dict[str, Sequence[Any]] = {}
    for number, (heading, cells) in enumerate(zip(header, (list(map(itemgetter(at), body)) for at in range(width))), 1):
        if (
            heading.casefold() in map(str.casefold, columns)
            and heading_count([heading], headings)
            and heading.casefold() not in (*MINUTES, *SECONDS)
        ):
            raise NetworkError(f"{name} has two fields named `{heading}`. Rename or remove one.")
        if heading or not all(map(is_empty, cells)) or not any(header):
            columns[heading if heading and heading not in columns else f"{heading or 'field'}_{number}"] = cells
    return Table(name, columns, np.arange(1, len(body) + 1), notes=tuple(notes))


def with_row_of_units(table: Table) -> Table:
    """A first row that holds nothing but units joins the header."""
    if len(table) < 2:
        return table
    first = {field: as_text(cells[0]).strip("()[] ") for field, cells in table.columns.items() if field != "fid"}
    # A header cell that is merged over both rows repeats itself.
    first = {field: text for field, text in first.items() if text.casefold() not in _NO_UNIT and text != field}
    if not first or not all(stated_units(text) or text.casefold() in MINUTES for text in first.values()):
        return table
    if any(plain(field).endswith("unit") for field in first):
        return table
    rest = table.take(range(1, len(table)))
    columns = {
        f"{field} ({first[field]})" if stated_units(first.get(field, "")) else field: cells
        for field, cells in rest.columns.items()
    }
    return replace(rest, columns=columns, rows=rest.rows - 1)
