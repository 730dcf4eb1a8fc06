"""The covariances between points, as one algorithm writes them and another reads them."""

from __future__ import annotations

from typing import NamedTuple

from ..arrays import Array


class CovarianceTable(NamedTuple):
    """Blocks (k, 3, 3), in square metres, between the points `first` and `second`; NaN where not given."""

    first: Array
    second: Array
    blocks: Array
