"""What adding or removing one sight does to a plan, by rank-one updates."""

from __future__ import annotations

import numpy as np

from ..acceptance import TESTED_AT, Tolerance
from ..adjustment import Adjustment
from ..arrays import Array
from ..ellipses import confidence_factor, standard_ellipses
from ..network import HORIZONTAL, Observations, Use

_WORST_TARGETS = 100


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
        self.added = np.r_[observations.used[mine], True]

    def _targets(self) -> tuple[Array, Array]:
        """Those in force, and their covariances as shares of the limit."""
        live = np.flatnonzero(self.added[self.needs])
        ahead, behind = self.ahead[live], self.behind[live]
        parts = [self.cofactors[p[:, :, None], q[:, None, :]] for p in (ahead, behind) for q in (ahead, behind)]
        return live, (parts[0] - parts[1] - parts[2] + parts[3]) / self.allowed[live, None, None]

    def failures(self) -> int:
        live, shares = self._targets()
        failing = live[standard_ellipses(shares).major > 1]
        return len(
            np.unique(
                np.sort(np.column_stack([self.ahead[failing].max(axis=1), self.behind[failing].max(axis=1)])), axis=0
            )
        )

    def benefits(self) -> Array:
        live, shares = self._targets()
        worst = np.argsort(-np.nan_to_num(standard_ellipses(shares).major))[:_WORST_TARGETS]
        live, shares = live[worst], shares[worst]
        links = (self.cofactors[self.ahead[live]] - self.cofactors[self.behind[live]]) / np.sqrt(
            self.allowed[live, None, None]
        )
        east, north = (
            self.rows @ links[:, axis, :-1].T / np.sqrt(self.variance + self.spread)[:, None] for axis in (0, 1)
        )
        ee, en, nn = shares[:, 0, 0] - east**2, shares[:, 0, 1] - east * north, shares[:, 1, 1] - north**2
        # Both axes count: one sight cannot shorten the major axis of a circle.
        mean, spread = (ee + nn) / 2, np.hypot((ee - nn) / 2, en)
        excess = np.nansum(np.maximum(mean + spread - 1, 0) + np.maximum(mean - spread - 1, 0), axis=1)
        return np.where(np.isfinite(self.variance), -excess, -np.inf)

    def change(self, leader: int, sign: int) -> bool:
        """Adds (1) or removes (-1) an observation. False where the network cannot do without it."""
        entries = np.flatnonzero(self.candidates.leader == leader)
        if sign < 0 and (self.spread[entries] > 0.9999 * self.variance[entries]).any():
            return False
        for entry in entries:
            row = self.rows[entry]
            column = row.data @ self.cofactors[row.indices]
            gain = 1 / (sign * self.variance[entry] + self.spread[entry])
            self.cofactors -= np.outer(gain * column, column)
            self.spread -= gain * (self.rows @ column[:-1]) ** 2
        self.added[entries] = sign > 0
        return True
