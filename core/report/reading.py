"""The section that accounts for every column of the input."""

from __future__ import annotations

from collections.abc import Sequence

from ..reading import Reading
from .document import Column, Document


def add_readings(document: Document, readings: Sequence[Reading]) -> None:
    accounts = [item for reading in readings for item in reading.accounts().items()]
    if accounts:
        document.heading("How the input was read")
    for number, (name, lines) in enumerate(accounts):
        if (name, lines) not in accounts[:number]:
            document.note(f"{name[0].upper()}{name[1:]}:" if name.startswith("the ") else f"{name}:")
            document.table([Column(*column) for column in zip(("Column", "Meaning", "Unit", "Remark"), zip(*lines))])
