"""The tables of covariances that one algorithm writes and another reads."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..errors import NetworkError
from ..survey.covariance import CovarianceTable
from ..survey.network import Network
from ..survey.vocabulary import PAIR_GROUP
from ..units import Units
from .columns import Columns
from .conversion import Statement
from .spellings import COVARIANCE_TABLE_FIELDS, OBSERVATION_FIELDS
from .table import Table


def read_covariance_table(table: Table, length: float) -> CovarianceTable:
    """`length` is metres per unit of the table's lengths, unless it states its own."""
    columns = Columns(table, {**COVARIANCE_TABLE_FIELDS, "length_unit": "length_unit"})
    length = Statement(columns, Units(length=length)).length() or length
    for name in ("id1", "id2", "cov_hh" if "cov_hh" in columns else "cov_ee"):
        columns.require(name, override=False)
    blocks = np.column_stack([columns.numbers(f"cov_{a}{b}") for a in "enh" for b in "enh"]).reshape(-1, 3, 3)
    if columns.problems:
        raise NetworkError(*columns.problems)
    return CovarianceTable(columns.texts("id1"), columns.texts("id2"), blocks * length**2)


def read_line_covariances(table: Table, network: Network, total: bool = False) -> tuple[Array, Array, Array, Array]:
    """The pairs of points in an adjusted observation layer, the covariances (m, 2, 2) of their differences, and which
    were chosen as pairs.
    """
    own = ("status", "sd_de", "sd_dn", "cov_den", "sd_de_bs", "sd_dn_bs", "cov_den_bs")
    spellings = {
        **{name: OBSERVATION_FIELDS[name] for name in ("station", "target", "backsight")},
        **{n: n + "_total" * (total and n != "status") for n in own},
        "group": "group",
        "length_unit": "length_unit",
    }
    columns = Columns(table, spellings)
    if not all(name in columns for name in ("station", "target", "sd_de", "sd_dn")):
        raise NetworkError(
            "Relative ellipses need `station`, `target`, `sd_de`, `sd_dn` and `cov_den`, as an adjustment writes "
            f"them, but {columns.field_list} Choose the adjusted observations."
        )
    parts, length = [], Statement(columns, network.units).length() or network.units.length
    for end, suffix in (("target", ""), ("backsight", "_bs")):
        east, north, between = (columns.numbers(name + suffix) for name in own[1:4])
        near, far = columns.texts("station"), columns.texts(end)
        chosen = np.isfinite(east + north) & (near != far) & (columns.texts("status") != "unused")
        between = np.nan_to_num(between)
        covariance = np.column_stack([east**2, between, between, north**2]).reshape(-1, 2, 2) * length**2
        parts.append(
            (
                *(network.points.find(ids[chosen], table.name) for ids in (near, far)),
                covariance[chosen],
                (columns.texts("group") == PAIR_GROUP)[chosen],
            )
        )
    if columns.problems:
        raise NetworkError(*columns.problems)
    first, second, covariances, is_pair = (np.concatenate(part) for part in zip(*parts))
    return first, second, covariances, is_pair
