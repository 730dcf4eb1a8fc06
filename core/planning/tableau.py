"""What adding or removing one sight does to a plan, by rank-one updates."""

from __future__ import annotations

import numpy as np
from scipy.linalg import blas

from ..arrays import Array
from ..estimation.adjustment import Adjustment
from ..quality.acceptance import TESTED_AT, Tolerance
from ..survey.ellipses import confidence_factor, standard_ellipses
from ..survey.observations import Observations
from ..survey.vocabulary import HORIZONTAL, Use

_WORST_TARGETS = 100
_BURDEN = 3


def _excess(shares: Array, east: Array, north: Array) -> Array:
    """The excess over the limit after a rank-one update. Both axes count: one sight cannot shrink a circle."""
    ee, en, nn = shares[:, 0, 0] - east**2, shares[:, 0, 1] - east * north, shares[:, 1, 1] - north**2
    mean, spread = (ee + nn) / 2, np.sqrt((ee - nn) ** 2 / 4 + en**2)
    return np.fmax(mean + spread - 1, 0) + np.fmax(mean - spread - 1, 0)


class Tableau:
    """The dense cofactors of a plan, and the lines or points that must meet the limit."""

    def __init__(
        self, plan: Adjustment, offset: int, candidates: Observations, tolerance: Tolerance, on_points: bool
    ) -> None:
        model, mine = plan.solution.model, slice(offset, offset + len(candidates))
        self.candidates, self.index = candidates, model.index[:, :2]
        self.rows = plan.solution.normals.design[mine]
        observations = plan.network.observations
        self.variance = plan.stated_sd[mine] ** 2
        # The last row and column stay zero, and stand for held coordinates.
        self.cofactors = plan.cofactors.among(np.r_[np.arange(model.size), -1])
        self.spread = np.asarray(self.rows.multiply(self.rows @ self.cofactors[:-1, :-1]).sum(axis=1)).ravel()
        if on_points:
            near = far = np.flatnonzero(plan.adjusted[:, :2].any(axis=1))
            self.needs = np.full(len(near), -1)
        else:
            level = observations.are(*HORIZONTAL) & (observations.station != observations.target)
            is_candidate = (np.arange(len(level)) >= offset) & (np.arange(len(level)) < mine.stop)
            level &= is_candidate | (observations.use != Use.NO)
            near, far = observations.sights(level)
            entries = np.r_[np.flatnonzero(level), np.flatnonzero(level & (observations.backsight >= 0))]
            self.needs = np.where(is_candidate[entries], entries - offset, -1)
        with np.errstate(all="ignore"):
            length = model.figure(plan.coordinates).distance(near, far).value
        self.allowed = (tolerance.limit(length) / confidence_factor(TESTED_AT)) ** 2
        self.ahead, self.behind = self.index[far], np.where(on_points, -1, self.index[near])
        self.pair = np.minimum(near, far) * len(self.index) + np.maximum(near, far)
        self.added = np.r_[observations.used[mine], True]

    def _shares(self, targets: Array) -> Array:
        """Their covariances as shares of the limit."""
        ends = self.ahead[targets], self.behind[targets]
        parts = [self.cofactors[p[:, :, None], q[:, None, :]] for p in ends for q in ends]
        return (parts[0] - parts[1] - parts[2] + parts[3]) / self.allowed[targets, None, None]

    def _in_force(self) -> Array:
        live = np.flatnonzero(self.added[self.needs])
        return live[np.unique(self.pair[live], return_index=True)[1]]

    def failures(self) -> int:
        return int((standard_ellipses(self._shares(self._in_force())).major > 1).sum())

    def benefits(self) -> Array:
        """For each candidate: how much it relieves the worst targets, discounted if its own line would fail."""
        live, weight = self._in_force(), 1 / np.sqrt(self.variance + self.spread)
        majors = np.nan_to_num(standard_ellipses(self._shares(live)).major)
        worst = live[np.argsort(-majors)[: min(_WORST_TARGETS, max(int((majors > 1).sum()), 1))]]
        links = (self.cofactors[self.ahead[worst]] - self.cofactors[self.behind[worst]]) / np.sqrt(
            self.allowed[worst, None, None]
        )
        excess = _excess(
            self._shares(worst), *(self.rows @ links[:, axis, :-1].T * weight[:, None] for axis in (0, 1))
        ).sum(axis=1)

        fresh = np.flatnonzero(~np.isin(self.pair, self.pair[live]))
        own = self.rows[self.needs[fresh]].tocoo()
        pull = (
            self.cofactors[self.ahead[fresh[own.row]], own.col[:, None]]
            - self.cofactors[self.behind[fresh[own.row]], own.col[:, None]]
        )
        scale = weight[self.needs[fresh]] / np.sqrt(self.allowed[fresh])
        east, north = (np.bincount(own.row, own.data * column, len(fresh)) * scale for column in pull.T)
        burden = np.bincount(self.needs[fresh], _excess(self._shares(fresh), east, north), len(excess))
        relief = _excess(self._shares(worst), np.zeros(1), np.zeros(1)).sum() - excess
        return np.where(np.isfinite(self.variance), relief / (1 + _BURDEN * burden), -np.inf)

    def change(self, leader: int, sign: int) -> bool:
        """Adds (1) or removes (-1) an observation. False where the network cannot do without it."""
        entries = np.flatnonzero(self.candidates.leader == leader)
        if sign < 0 and (self.spread[entries] > 0.9999 * self.variance[entries]).any():
            return False
        for entry in entries:
            row = self.rows[entry]
            column = row.data @ self.cofactors[row.indices]
            gain = 1 / (sign * self.variance[entry] + self.spread[entry])
            self.cofactors = blas.dger(-gain, column, column, a=self.cofactors.T, overwrite_a=1).T
            self.spread -= gain * (self.rows @ column[:-1]) ** 2
        self.added[entries] = sign > 0
        return True
