"""The verdict on each compared point."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import optimize, stats

from ..arrays import Array
from ..estimation.residuals import POWER
from ..survey.ellipses import Ellipses, confidence_factor, standard_ellipses
from ..survey.network import Network
from ..survey.options import Scaling
from .congruence import block_inverses, quadratic


class Step(NamedTuple):
    """One test of the localisation. `point` is the one that it removed or took back, if any."""

    test: str
    statistic: float
    critical: float
    rank: int
    point: int | None = None


@dataclass(frozen=True)
class Noise:
    """The variance factor that scales the cofactors, and its degrees of freedom: infinite where it is known."""

    variance: float = 1.0
    freedom: float = np.inf

    def critical(self, alpha: Array | float, rank: Array | int) -> Array:
        """For a quadratic form over its rank and the variance."""
        pairs, which = np.unique(np.ravel(alpha + 1j * np.maximum(rank, 1)), return_inverse=True)
        levels, ranks = pairs.real, pairs.imag
        values = (
            stats.chi2.isf(levels, ranks) / ranks
            if np.isinf(self.freedom)
            else stats.f.isf(levels, ranks, self.freedom)
        )
        return values[which].reshape(np.broadcast(alpha, rank).shape)

    def noncentrality(self, alpha: float, rank: int) -> float:
        """The size of an effect that the test finds with probability POWER."""
        critical = float(self.critical(alpha, rank))

        def power(size: float) -> float:
            if np.isinf(self.freedom):
                return stats.ncx2.sf(critical * rank, rank, size) - POWER
            with np.errstate(all="ignore"):  # scipy 1.10 raises flags here although its answer is sound.
                return stats.ncf.sf(critical, rank, self.freedom, size) - POWER

        # With very few degrees of freedom the critical value dwarfs all else, and the series would not converge.
        top = 20 + 10 * critical * rank
        if critical > 1e4:
            return critical * rank * stats.chi2.ppf(POWER, self.freedom) / self.freedom
        return optimize.brentq(power, 1e-6, top, rtol=1e-6) if power(1e-6) < 0 else 0.0


def single_level(alpha: float, tests: int) -> float:
    """Šidák's level for each of so many tests, such that all together raise a false alarm with chance `alpha`."""
    return 1 - (1 - alpha) ** (1 / max(tests, 1))


@dataclass(frozen=True, eq=False)
class PointTests:
    """`detectable` is the movement, in its least favourable direction, that the test finds four times in five."""

    value: Array
    critical: Array
    detectable: Array

    @classmethod
    def of(cls, forms: Array, ranks: Array, cofactors: Array, alpha: Array, noise: Noise) -> PointTests:
        testable = np.where(ranks > 0, 1, np.nan)
        cases, which = np.unique(alpha + 1j * np.maximum(ranks, 1), return_inverse=True)
        effect = np.array([noise.noncentrality(case.real, int(case.imag)) for case in cases])[which]
        detectable = np.sqrt(effect * noise.variance * np.maximum(np.linalg.eigvalsh(cofactors)[:, -1], 0))
        return cls(
            testable * forms / np.maximum(ranks, 1) / noise.variance,
            testable * noise.critical(alpha, ranks),
            testable * detectable,
        )

    @property
    def failed(self) -> Array:
        return self.value > self.critical


@dataclass(frozen=True, eq=False)
class Displacements:
    """Second minus first, in ground metres, for the points of `network`; NaN in a dimension that is not compared.

    `network` holds the compared points at their first coordinates. `stable` marks those that carry the datum.
    """

    network: Network
    shift: Array
    covariance: Array
    tests: PointTests
    moved: Array
    stable: Array
    reference: Array
    noise: Noise
    confidence: float
    scaling: Scaling = Scaling.CHI_SQUARE
    steps: tuple[Step, ...] = ()
    warnings: tuple[str, ...] = ()
    own_shift: Array | None = None
    """Each point's displacement against the other stable points, with `own_covariance`. None where that is `shift`."""
    own_covariance: Array | None = None

    @property
    def quick_test(self) -> Array:
        """The displacement over its sd along it, without correlations; in the plane, unless there is only a height."""
        level = np.isfinite(self.shift[:, :1])
        squares = np.nan_to_num(self.shift**2) * np.where(level, [1, 1, 0], [0, 0, 1])
        spread = np.sqrt((squares * np.nan_to_num(np.diagonal(self.covariance, axis1=1, axis2=2))).sum(axis=1).clip(0))
        return squares.sum(axis=1) / np.where(spread > 0, spread, np.nan)

    @property
    def moved_ids(self) -> list[str]:
        return self.network.points.ids[self.moved].tolist()

    @property
    def length(self) -> Array:
        """In the plane; for a point that has only a height, the size of that change."""
        return np.where(np.isnan(self.shift[:, 0]), np.abs(self.shift[:, 2]), np.hypot(*self.shift[:, :2].T))

    def confidence_factor(self, dimensions: int = 2) -> float:
        return confidence_factor(self.confidence, dimensions, self.scaling, self.noise.freedom)

    @property
    def ellipses(self) -> Ellipses:
        """The standard ellipses."""
        return standard_ellipses(self.covariance)


def masked(common: Array, shift: Array, cofactors: Array, noise: Noise) -> tuple[Array, Array]:
    """Shifts and covariances with NaN outside the common coordinates."""
    both = common[:, :, None] & common[:, None, :]
    return np.where(common, shift, np.nan), np.where(both, cofactors * noise.variance, np.nan)


def judge_singly(
    network: Network,
    common: Array,
    shift: Array,
    cofactors: Array,
    noise: Noise,
    confidence: float,
    scaling: Scaling,
    each_alone: bool = False,
) -> Displacements:
    """Tests each difference as it stands, in whatever datum it has."""
    shift, cofactors = np.where(common, shift, 0), np.where(common[:, :, None] & common[:, None, :], cofactors, 0)
    weights, ranks = block_inverses(cofactors)
    alpha = np.full(len(shift), single_level(1 - confidence, 1 if each_alone else int((ranks > 0).sum())))
    tests = PointTests.of(quadratic(shift, weights), ranks, cofactors, alpha, noise)
    nobody = np.zeros(len(shift), dtype=bool)
    return Displacements(
        network,
        *masked(common, shift, cofactors, noise),
        tests,
        tests.failed,
        nobody,
        nobody,
        noise,
        confidence,
        scaling,
    )
