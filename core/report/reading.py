"""The sections that account for the input: its files, every column, and what the user changed."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..reading import Reading
from ..reading.changes import changes
from .document import Column, Document, row_limit


def source_files(readings: Sequence[Reading]) -> list[str]:
    """The field files that the rows came from."""
    cells = (cell for reading in readings for cell in reading.network.observations.extras.get("source", ()))
    return list(dict.fromkeys(re.sub(r", \w+ [\d, -]+$", "", cell) for cell in cells if cell))


def add_changes(document: Document, readings: Sequence[Reading]) -> None:
    tables = {id(r.observation_columns.table): r.observation_columns for r in readings if r.observation_columns}
    for columns in tables.values():
        if found := changes(columns):
            document.heading("Switched off or changed" + f" in {columns.table.name}" * (len(tables) > 1))
            headings, rows = ("Row", "Observation", "Source", "Change"), found[: row_limit()]
            document.table([Column(*column) for column in zip(headings, zip(*rows))], of=len(found))


def add_readings(document: Document, readings: Sequence[Reading]) -> None:
    accounts = [item for reading in readings for item in reading.accounts().items()]
    if accounts:
        document.heading("How the input was read")
    for number, (name, lines) in enumerate(accounts):
        if (name, lines) not in accounts[:number]:
            document.note(f"{name[0].upper()}{name[1:]}:" if name.startswith("the ") else f"{name}:")
            document.table([Column(*column) for column in zip(("Column", "Meaning", "Unit", "Remark"), zip(*lines))])
