"""The covariances of vectors, and the correlations within a cluster of rows."""

from __future__ import annotations

import numpy as np
from scipy import sparse

from ..arrays import Array, transposed
from ..survey.network import Network
from .columns import Columns
from .notation import parse_number
from .spellings import COVARIANCE_FIELDS


def vector_covariances(
    columns: Columns, is_vector: Array, network: Network, station: Array, in_horizon: Array
) -> Array:
    """(rows, 3, 3) in square metres; NaN where a row gives none."""
    if not is_vector.any():
        return np.broadcast_to(np.nan, (len(is_vector), 3, 3))
    elements = np.column_stack([columns.numbers(name, is_vector) for name in COVARIANCE_FIELDS])
    given = np.isfinite(elements).any(axis=1)
    covariance = np.nan_to_num(elements)[:, [[0, 1, 2], [1, 3, 4], [2, 4, 5]]] * network.units.length**2
    wrong = given & ~(np.linalg.eigvalsh(covariance)[:, 0] > 0)
    for index in np.flatnonzero(wrong & ~columns.spoilt):
        columns.complain(
            index, "the vector's covariance is not positive definite. Check `cxx` to `czz`, and their order."
        )

    level, upright = (np.nan_to_num(columns.numbers(name, is_vector), nan=1) for name in ("factor_en", "factor_h"))
    for index in np.flatnonzero((level <= 0) | (upright <= 0)):
        columns.complain(index, "`factor_en` or `factor_h` is not positive. Correct it, or leave it empty.")
    scaled = np.flatnonzero(given & ((level != 1) | (upright != 1)))
    if len(scaled):
        # As STAR*NET does: the horizontal and vertical sds change, and the correlations in the horizon stay.
        every = network.surface.figure(network.points.coordinates).vector_axes()
        placed = np.isfinite(every).all(axis=(1, 2))
        up = np.where(placed[station[scaled], None], every[station[scaled], 2], every[np.argmax(placed), 2])
        up[in_horizon[scaled] | (network.surface.name == "local")] = 0, 0, 1
        stretch = (
            level[scaled, None, None] * np.eye(3)
            + (upright - level)[scaled, None, None] * up[:, :, None] * up[:, None, :]
        )
        covariance[scaled] = stretch @ covariance[scaled] @ transposed(stretch)
    covariance[~given | wrong] = np.nan
    return covariance


def read_correlations(
    columns: Columns, rows: Array, axis: Array, of_vector: Array, covariance: Array
) -> sparse.csr_matrix:
    """The coefficients between entries, which come from table `rows` and are the `axis` of a vector, else 0."""
    firsts = of_vector[axis[of_vector] == 0]
    blocks = covariance[rows[firsts]]
    parts: list[tuple[Array, ...]] = [
        (firsts + a, firsts + b, np.nan_to_num(blocks[:, a, b] / np.sqrt(blocks[:, a, a] * blocks[:, b, b])))
        for a, b in ((0, 1), (0, 2), (1, 2))
    ]
    pairs = _cluster_pairs(columns, rows, axis)
    parts.append((*np.array(list(pairs), dtype=np.int64).reshape(-1, 2).T, np.array(list(pairs.values()))))
    first, second, values = (np.concatenate(part) for part in zip(*parts))
    upper = sparse.csr_matrix((values, (first, second)), shape=(len(rows), len(rows)))
    return upper + upper.T


def _cluster_pairs(columns: Columns, rows: Array, axis: Array) -> dict[tuple[int, int], float]:
    """`correlated` lists 'member:coefficient' pairs; a vector is three members, with three lists parted by '|'."""
    if "correlated" not in columns:
        return {}
    cluster, member, lists = (
        columns.texts("cluster")[rows],
        columns.numbers("member")[rows] + axis,
        columns.texts("correlated")[rows],
    )
    entry_of: dict[tuple[str, float], int] = {}
    for entry in np.flatnonzero(np.isfinite(member)).tolist():
        if entry_of.setdefault((cluster[entry], member[entry]), entry) != entry:
            columns.complain(
                rows[entry], f"member {member[entry]:g} occurs twice in its cluster. Number each member once."
            )
    pairs: dict[tuple[int, int], float] = {}
    for entry in np.flatnonzero(lists != "").tolist():
        for item in [*lists[entry].split("|"), "", ""][axis[entry]].split():
            try:
                number, coefficient = map(parse_number, item.split(":"))
            except ValueError:
                number = coefficient = np.nan
            other = entry_of.get((cluster[entry], number), entry)
            pair = min(entry, other), max(entry, other)
            if not abs(coefficient) < 1 or pairs.get(pair, coefficient) != coefficient:
                columns.complain(
                    rows[entry],
                    f"`correlated` has '{item[:40]}'. Write member:coefficient, like 2:-0.5, once for each pair.",
                )
            elif rows[other] != rows[entry]:
                pairs[pair] = coefficient
            else:
                columns.notes.append(
                    f"Row {columns.table.rows[rows[entry]]} of {columns.table.name} is correlated with member "
                    f"{number:g}, which is no other row of its cluster. That correlation is left out."
                )
    return pairs
