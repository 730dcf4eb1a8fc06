"""Variance components: the sd that each group of observations should have had."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..arrays import Array, members
from ..progress import Progress
from ..survey.roles import CONTROL_GROUP
from .blunders import Fit

LEAST_REDUNDANCY = 2.0
_MOST_ROUNDS = 50
# With less, a group's variance is rounding over rounding.
_NO_REDUNDANCY = 0.01
# Simulated or copied values fit this well, and their sd would shrink without end.
_ERROR_FREE = 1e-10
# A variance this many times the stated one shows even through a thin redundancy.
_FAR_TOO_SMALL = 10
# The sds are then right to three digits.
_SETTLED = 5e-4


@dataclass(frozen=True)
class Group:
    """`stated_sd` is the root mean square of the input's sds; `factor` times that is what the residuals call for."""

    name: str
    count: int
    redundancy: float
    angular: bool | None
    """None where the group mixes angles and lengths."""
    stated_sd: float
    factor: float


def _group_variances(fit: Fit) -> tuple[Array, Array]:
    """Each group's redundancy, and its share of the sum of squares over that: Förstner's estimate."""
    weights = fit.solution.weights
    codes, names = weights.observations.groups
    squares = np.where(weights.active, fit.solution.residuals, 0) * fit.tests.weighted
    redundancy = np.bincount(codes, np.nan_to_num(fit.tests.redundancy), len(names))
    return redundancy, np.bincount(codes, squares, len(names)) / np.where(
        redundancy > _NO_REDUNDANCY, redundancy, np.nan
    )


def estimate_components(fit: Fit, progress: Progress) -> Fit:
    """Rescales each group's sds until its own variance factor is one. Thinly checked groups and control keep theirs."""
    codes, names = fit.solution.weights.observations.groups
    open_to_change = np.array([name != CONTROL_GROUP for name in names])
    for number in range(_MOST_ROUNDS):
        redundancy, variances = _group_variances(fit)
        # A group that had too small an sd has little redundancy at first, so only a shrinking sd needs more.
        open_to_change &= variances > _ERROR_FREE
        firm = open_to_change & (redundancy >= np.where(variances > _FAR_TOO_SMALL, 0, LEAST_REDUNDANCY))
        change = np.sqrt(np.where(firm, variances, 1))
        if np.abs(change - 1).max() < _SETTLED:
            break
        fit = fit.reweighted(progress.round(number), sd=fit.solution.weights.sd * change[codes])
    return fit


def summarise_groups(fit: Fit, stated: Array) -> list[Group]:
    weights = fit.solution.weights
    codes, names = weights.observations.groups
    redundancy, variances = _group_variances(fit)
    active = np.flatnonzero(weights.active)
    groups = []
    for entries in (active[chosen] for chosen in members(codes[active])):
        code, angular = codes[entries[0]], weights.observations.angular[entries]
        applied = weights.sd[entries[0]] / stated[entries[0]]
        groups.append(
            Group(
                name=names[code],
                count=int((weights.observations.leader[entries] == entries).sum()),
                redundancy=float(redundancy[code]),
                angular=bool(angular[0]) if angular.all() == angular.any() else None,
                stated_sd=float(np.sqrt(np.mean(stated[entries] ** 2))),
                factor=float(applied * np.sqrt(max(variances[code], 0))),
            )
        )
    return groups
