"""A table's columns under the format's own names, with numbers as numbers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .columns import Columns
from .notation import NotationError, parse_number
from .spellings import WORD_FIELDS
from .table import as_text, is_empty


def tidy_columns(columns: Columns) -> dict[str, Sequence[Any]]:
    """The recognised fields first, then the user's others untouched. Angles typed as text stay as typed."""
    tidy = {name: tidy_cells(columns.cells(name), name in WORD_FIELDS) for name in columns.found}
    for field, cells in columns.table.columns.items():
        if field not in columns.found.values():
            tidy[free_name(field, tidy)] = cells
    return tidy


def tidy_cells(cells: Sequence[Any], words: bool) -> Sequence[Any]:
    if not words:
        try:
            return [None if cell is None or cell == "" else float(cell) for cell in cells]
        except (ValueError, TypeError):
            pass  # Not all are plain numbers, so the slow way decides.
        try:
            return [None if is_empty(cell) else parse_number(cell) for cell in cells]
        except NotationError:
            words = True
    known = {cell: as_text(cell) or None for cell in set(cells)}
    return list(map(known.__getitem__, cells))


def free_name(name: str, taken: Any) -> str:
    """The name, or if it is taken in any letter case, the name with `_in` added until it is not."""
    lowered = {other.casefold() for other in taken}
    while name.casefold() in lowered:
        name += "_in"
    return name
