"""The sections that account for the input: its files, every column, and what the user changed."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..reading import Reading
from ..reading.changes import Change, changes
from .document import Column, Document, row_limit


def source_files(readings: Sequence[Reading]) -> list[str]:
    """The field files that the rows came from."""
    cells = (cell for reading in readings for cell in reading.network.observations.extras.get("source", ()))
    return list(dict.fromkeys(re.sub(r", \w+ [\d, -]+$", "", cell) for cell in cells if cell))


def add_changes(document: Document, readings: Sequence[Reading]) -> None:
    found: dict[str, list[Change]] = {}
    for columns in (reading.observation_columns for reading in readings if reading.observation_columns):
        found.setdefault(columns.table.name, []).extend(changes(columns))
    for name, own in ((name, list(dict.fromkeys(own))) for name, own in found.items() if own):
        document.heading("Switched off or changed" + f" in {name}" * (len(found) > 1))
        headings, rows = ("Row", "Observation", "Source", "Change"), own[: row_limit()]
        document.table([Column(*column) for column in zip(headings, zip(*rows))], of=len(own))


def add_readings(document: Document, readings: Sequence[Reading]) -> None:
    # The epochs of a series come from one table.
    accounts = [item for reading in readings[:2] for item in reading.accounts().items()]
    if accounts:
        document.heading("How the input was read")
    for number, (name, lines) in enumerate(accounts):
        if (name, lines) not in accounts[:number]:
            document.note(f"{name[0].upper()}{name[1:]}:" if name.startswith("the ") else f"{name}:")
            document.table([Column(*column) for column in zip(("Column", "Meaning", "Unit", "Remark"), zip(*lines))])
