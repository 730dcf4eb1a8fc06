"""Columns that the user names, and angles that are spread over three columns."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from ..errors import NetworkError, listing
from ..ids import split_ids, split_quoted
from .grids import MINUTES, SECONDS, with_row_of_units
from .headings import plain, split_heading
from .notation import is_number, parse_number
from .spellings import matching_fields
from .table import Table, as_text, is_empty

UNUSED = "unused"
_UNNAMED = re.compile(r"(field|unnamed|column)\W?_?\d+( \(.*\))?", re.I)


def named_columns(
    table: Table, text: str, parameter: str, spellings: Mapping[str, str]
) -> tuple[Table, dict[str, str], list[str]]:
    """The table with its whole header, the fields that `text` names by their meaning, and those that it sets aside."""
    table = _joined_triples(with_row_of_units(table))
    if "=" not in text:
        return (_in_order(table, split_ids(text), parameter) if text.strip() and table.columns else table), {}, []
    named, unused = {}, []
    for pair in split_quoted(text, ","):
        word, _, given = (part.strip() for part in pair.partition("="))
        field = (split_ids(given) or [""])[0]
        meaning = next((name for name, names in spellings.items() if matching_fields([word], names)), None)
        if not field or (meaning is None and word.casefold() != UNUSED):
            raise NetworkError(
                f"{parameter} has '{pair}'. Write meaning=column, where the meaning is one of "
                f"{listing([UNUSED, *spellings], 60)}."
            )
        own = find_field(table, field)
        if own is None and table.columns:
            raise NetworkError(f"{parameter} names the column `{field}`, but {field_list(table)}")
        if own is not None and meaning is None:
            unused.append(own)
        elif own is not None and meaning is not None:
            named[meaning] = own
    return table, named, unused


def find_field(table: Table, name: str) -> str | None:
    """As it is written; else in any letter case; else without its unit."""
    tests = (str, str.casefold, plain)
    return next((field for test in tests for field in table.columns if test(field) == test(name)), None)


def field_list(table: Table) -> str:
    return f"the fields of {table.name} are {listing((f'`{field}`' for field in table.columns), 20) or 'none'}."


def _in_order(table: Table, names: list[str], parameter: str) -> Table:
    fields = [field for field in table.columns if field != "fid"]
    if len(names) > len(fields) + 1:  # A last column that is empty throughout is not seen.
        raise NetworkError(
            f"{parameter} lists {len(names)} columns, but {table.name} has {len(fields)}. Check the list and the "
            "file's separator."
        )
    renamed = dict(zip(fields, names))
    return replace(table, columns={renamed.get(field, field): cells for field, cells in table.columns.items()})


def _ends_in(field: str, words: Sequence[str]) -> bool:
    parts = re.split(r"[\s_.()\[\]]+", re.sub(r"_\d+$", "", field).casefold().strip(" )]"))
    return bool(_UNNAMED.fullmatch(field)) or parts[-1] in words


def _is_triple(row: Sequence[Any]) -> bool:
    if not all(map(is_number, row)):
        return False
    degrees, minutes, seconds = map(parse_number, row)
    return (
        degrees.is_integer()
        and abs(degrees) <= 360
        and minutes.is_integer()
        and 0 <= minutes <= 60
        and 0 <= seconds <= 60
    )


def _joined_triples(table: Table) -> Table:
    """Degrees, minutes and seconds under one merged heading, or under three."""
    fields, columns, notes = list(table.columns), dict(table.columns), list(table.notes)
    for three in zip(fields, fields[1:], fields[2:]):
        if three[0] not in columns or not _ends_in(three[1], MINUTES) or not _ends_in(three[2], SECONDS):
            continue
        rows = list(zip(*(table.columns[field] for field in three)))
        filled = [row for row in rows if not all(map(is_empty, row))]
        # A row that is no such angle then fails by itself, with its number.
        if 2 * sum(map(_is_triple, filled)) <= len(filled):
            continue
        name = (
            re.sub(r"(^|[\s_.(\[]+)(d|dd|ddd|deg|degrees|도|°)[)\]]?$", "", split_heading(three[0])[0], flags=re.I)
            or "value"
        )
        name = name if name == three[0] or name not in columns else three[0]
        joined = [None if all(map(is_empty, row)) else " ".join(_part(cell) for cell in row) for row in rows]
        columns = {
            name if f == three[0] else f: joined if f == three[0] else c
            for f, c in columns.items()
            if f not in three[1:]
        }
        notes.append(
            f"In {table.name}, `{three[0]}` and the next two columns are read as degrees, minutes and seconds."
        )
    return replace(table, columns=columns, notes=tuple(notes))


def _part(cell: Any) -> str:
    return (
        "?" if is_empty(cell) else f"{cell:.8f}".rstrip("0").rstrip(".") if isinstance(cell, float) else as_text(cell)
    )
