"""Tables of which an analysis needs only a part, or that may lack a field."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from .assemble import Reading, read_points
from .conventions import Conventions
from .observations import observation_columns
from .points import point_columns
from .setups import whole_ids
from .table import Table


def named_rows(
    register: Table, observations: Sequence[Table], conventions: Conventions, also: Iterable[str] = ()
) -> Table:
    """The points that these observations name, and those `also`.

    A national register's other rows, and their faults, do not matter.
    """
    named = set(also)
    for table in observations:
        columns = observation_columns(table, conventions)
        ends = [columns.texts(name) for name in ("station", "target", "backsight")]
        if (ends[0] == "").any() or (ends[1] == "").any():
            return register
        named.update(*ends)
    columns = point_columns(register, conventions)
    columns.require("id")
    skipped = len(register) - len(columns.table)  # A row of units.
    chosen = [row + skipped for row, name in enumerate(whole_ids(columns, "id", named)) if name and name in named]
    return register.take([*range(skipped), *chosen])


def read_any_points(table: Table, conventions: Conventions) -> Reading:
    """Points from any source: their roles do not matter, and where they have no ids their rows stand in."""
    if "id" not in point_columns(table, conventions):
        table = replace(table, columns={"id": table.rows.tolist(), **table.columns})
    return read_points(table, conventions, roles=False)


def with_default_kind(table: Table, conventions: Conventions) -> Table:
    """Lines without a kind are distances."""
    columns = observation_columns(table, conventions)
    if "kind" in columns:
        return table
    return replace(table, columns={**table.columns, "kind": ["distance"] * len(table)})
