"""A table as the user wrote it, whether it came from a layer or a file."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..arrays import Array

Vertices = Sequence[Sequence[float]]
_FORMULA = re.compile(r"[=@]|[+-].*[A-DF-Za-df-z(|=]")


@dataclass(frozen=True, eq=False)
class Table:
    """Cells are text, numbers or None. `rows` numbers the rows for messages; `shapes` holds each one's vertices."""

    name: str
    columns: dict[str, Sequence[Any]]
    rows: Array
    shapes: Sequence[Vertices] | None = None
    notes: tuple[str, ...] = ()
    crs: Any = None
    """The layer's own CRS, where its shapes were transformed from that into the CRS of the run."""

    @classmethod
    def of(cls, name: str, records: Iterable[Mapping[str, Any]]) -> Table:
        """A table from one mapping of field to cell for each row. A field that is empty throughout is left out."""
        records = list(records)
        fields = dict.fromkeys(field for record in records for field, cell in record.items() if cell is not None)
        columns: dict[str, Sequence[Any]] = {field: [record.get(field) for record in records] for field in fields}
        return cls(name, columns, np.arange(1, len(records) + 1))

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, chosen: Sequence[int]) -> Table:
        columns: dict[str, Sequence[Any]] = {field: [cells[i] for i in chosen] for field, cells in self.columns.items()}
        shapes = None if self.shapes is None else [self.shapes[i] for i in chosen]
        return replace(self, columns=columns, rows=self.rows[list(chosen)], shapes=shapes)


def is_empty(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def guard_formula(text: str) -> str:
    """For a CSV file, whose cells a spreadsheet would otherwise run. A negative number or angle is no formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def as_text(cell: Any) -> str:
    """An id or a keyword. The number 12.0 is '12', so that integer and text ids match; '007' stays as typed."""
    if isinstance(cell, str):
        text = cell.strip() if cell.isascii() else unicodedata.normalize("NFC", cell).strip().strip("\ufeff\u200b")
        return text[1:] if text.startswith("'") and _FORMULA.match(text[1:]) else text
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return "" if cell is None else str(cell)
