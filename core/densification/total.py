"""The total precision: the survey's share, and the control's stated error carried through the method's estimator."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Array, transposed
from ..estimation.adjustment import Adjustment


@dataclass(frozen=True, eq=False)
class Total:
    """`response` (n, 3, k) is how the points follow the k control coordinates, whose covariance is `control`.

    `inside` is the part of that response which the adjustment's own cofactors hold already. `variance` is the factor
    of the survey alone: a method's own has the control's error in it.
    """

    adjustment: Adjustment
    response: Array
    inside: Array
    control: Array
    variance: float

    def _sum(self, relative: Array, response: Array, inside: Array) -> Array:
        survey = relative / (self.adjustment.variance or 1) - inside @ self.control @ transposed(inside)
        return self.variance * survey + response @ self.control @ transposed(response)

    @cached_property
    def covariance(self) -> Array:
        """(n, 3, 3), for the points of the response."""
        return self._sum(self.adjustment.covariance[: len(self.response)], self.response, self.inside)

    def between(self, first: Array, second: Array) -> Array:
        """Of second minus first, for points that share an observation."""
        relative, result = self.adjustment.relative_covariance(first, second), np.empty((len(first), 3, 3))
        for rows in np.array_split(np.arange(len(first)), len(first) * len(self.control) // 2_000_000 + 1):
            result[rows] = self._sum(
                relative[rows], *(part[second[rows]] - part[first[rows]] for part in (self.response, self.inside))
            )
        return result
