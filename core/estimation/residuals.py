"""How well the others check each observation, and what they say of it. All hold for correlated observations too."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import sparse, stats

from ..arrays import Array
from ..progress import Progress
from ..survey.options import Options, OutlierTest
from .iteration import Solution

UNCHECKED = 1e-4
"""An observation with less redundancy than this has no w and no detectable bias."""
POWER = 0.8


@dataclass(frozen=True, eq=False)
class ResidualTests:
    """For each entry, with a variance factor of one. `weighted` is P v, and `strength` its variance."""

    redundancy: Array
    weighted: Array
    strength: Array
    computed_variance: Array
    checked: Array

    def _checked_only(self, values: Array, power: float) -> Array:
        return np.where(self.checked, values / np.where(self.checked, self.strength, 1) ** power, np.nan)

    @property
    def w(self) -> Array:
        """Baarda's test value, with the sign of the residual."""
        return self._checked_only(self.weighted, 0.5)

    @property
    def estimated_error(self) -> Array:
        """The observed value minus what the others make of it."""
        return self._checked_only(-self.weighted, 1)

    def detectable_bias(self, alpha: float) -> Array:
        return self._checked_only(stats.norm.isf(alpha / 2) + stats.norm.ppf(POWER), 0.5)


def examine_residuals(solution: Solution, progress: Progress) -> ResidualTests:
    weights, design = solution.weights, solution.normals.design
    weight, every = weights.matrix, np.arange(design.shape[0])
    variance = solution.cofactors.of_functions(design, every, every, progress)
    diagonal = weight.diagonal()
    if weights.observations.correlation is None:
        redundancy = 1 - variance * diagonal
        strength = diagonal * redundancy
    else:
        first, second = sparse.triu(weight, 1).nonzero()
        between = solution.cofactors.of_functions(design, first, second, progress)
        upper = sparse.csr_matrix((between, (first, second)), shape=weight.shape)
        hat = (upper + upper.T + sparse.diags(variance)) @ weight
        redundancy = 1 - hat.diagonal()
        strength = diagonal - np.asarray(weight.multiply(hat).sum(axis=0)).ravel()
    checked = weights.active & (strength > UNCHECKED * diagonal)
    redundancy = np.where(weights.active, np.where(checked, redundancy, np.maximum(redundancy, 0)), np.nan)
    return ResidualTests(redundancy, weights.weigh(solution.residuals), strength, variance, checked)


def critical_w(options: Options, square_sum: float, redundancy: int) -> float:
    """The size of w above which an observation is suspect. Pope's test scales it by the variance factor."""
    if options.outlier_test == OutlierTest.BAARDA:
        return float(stats.norm.isf(options.outlier_alpha / 2))
    if redundancy < 2 or square_sum < 1e-12:
        return np.inf
    t = stats.t.isf(options.outlier_alpha / 2, redundancy - 1)
    return float(t * np.sqrt(square_sum / (redundancy - 1 + t**2)))


def influence(solution: Solution, entries: Array) -> Array:
    """(k, m): the covariance of every weighted residual with those of these entries."""
    covariances = -through_unknowns(solution, solution.pull[entries])
    own = solution.weights.matrix[entries].tocoo()
    covariances[own.row, own.col] += own.data
    return covariances


def through_unknowns(solution: Solution, functions: sparse.csr_matrix) -> Array:
    """(k, m): the covariance of every weighted adjusted value with these functions of the unknowns."""
    shifts = np.ascontiguousarray(solution.normals.factor.solve(functions.T.toarray()).T)
    covariances = np.empty((len(shifts), solution.pull.shape[0]))
    for row, shift in zip(covariances, shifts):
        solution.model.check_cancelled()
        row[:] = solution.pull @ shift
    return covariances
