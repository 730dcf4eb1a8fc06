"""Tables of which an analysis needs only a part, or that may lack a field."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from .assemble import Conventions, Reading, read_points
from .columns import Columns
from .observations import observation_columns
from .spellings import POINT_FIELDS
from .table import Table


def named_rows(register: Table, observations: Sequence[Table], conventions: Conventions) -> Table:
    """The points that these observations name. A national register's other rows, and their faults, do not matter."""
    named: set[str] = set()
    for table in observations:
        columns = observation_columns(table, conventions.fields)
        ends = [columns.texts(name) for name in ("station", "target", "backsight")]
        if (ends[0] == "").any() or (ends[1] == "").any():
            return register
        named.update(*ends)
    columns = Columns(register, {"id": POINT_FIELDS["id"]}, conventions.fields)
    columns.require("id")
    return register.take([row for row, name in enumerate(columns.texts("id")) if name and name in named])


def read_any_points(table: Table, conventions: Conventions) -> Reading:
    """Points from any source: their roles do not matter, and where they have no ids their rows stand in."""
    if "id" not in Columns(table, {"id": POINT_FIELDS["id"]}, conventions.fields):
        table = replace(table, columns={"id": table.rows.tolist(), **table.columns})
    return read_points(table, conventions, roles=False)


def with_default_kind(table: Table, conventions: Conventions) -> Table:
    """Lines without a kind are distances."""
    if "kind" in observation_columns(table, conventions.fields):
        return table
    return replace(table, columns={**table.columns, "kind": ["distance"] * len(table)})
