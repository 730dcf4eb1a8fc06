"""The result of an adjustment."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from .. import limits
from ..arrays import Array, gather, text_array, transposed
from ..progress import SILENT, Progress
from ..solver.cofactors import Cofactors
from ..survey.ellipses import Ellipses, confidence_factor, standard_ellipses
from ..survey.network import Network
from ..survey.options import Datum, Options, Variance
from ..survey.vocabulary import Role, Use
from .blunders import Fit, find_twins
from .calibrations import Unknown
from .components import Group, summarise_groups
from .iteration import Solution

_LINES_AT_ONCE = 100_000


class Calibrated(NamedTuple):
    """A measured length is the true one times (1 + scale), plus the constant in metres.

    A measured vector is the true one turned anticlockwise about x, y and z, in radians. A refraction coefficient is
    significant where it differs from the stated one.
    """

    group: str
    is_scale: bool
    value: float
    sd: float
    significant: bool
    what: Unknown = Unknown.SCALE


@dataclass(frozen=True, eq=False)
class Adjustment:
    """Adjusted coordinates with their precision, and the verdict on each observation, in metres and radians.

    Arrays follow `network.points` and `network.observations`. That network is the input with its weighted points
    appended as observations. NaN marks what does not apply.
    """

    network: Network
    options: Options
    fit: Fit
    coordinates: Array
    cofactors: Cofactors
    stated_sd: Array
    set_aside: Array
    planned: bool = False
    """The observations are simulated, so their residuals and the global test say nothing."""
    warnings: tuple[str, ...] = ()
    effects: tuple[Any, ...] = ()
    """What the audit found of each physical effect."""

    @property
    def solution(self) -> Solution:
        return self.fit.solution

    @property
    def redundancy(self) -> int:
        return self.solution.redundancy

    @property
    def defect(self) -> int:
        """How many datum parameters the minimum-norm condition took up."""
        return 0 if self.options.datum == Datum.POINT_AND_DIRECTION else self.solution.defect.size

    @property
    def variance_factor(self) -> float:
        return self.solution.variance_factor

    @property
    def variance_bounds(self) -> tuple[float, float]:
        """The two-sided chi-square bounds of the variance factor."""
        if not self.redundancy:
            return np.nan, np.nan
        low, high = stats.chi2.interval(self.options.confidence, self.redundancy)
        return low / self.redundancy, high / self.redundancy

    @property
    def global_test_passed(self) -> bool:
        """False too where there is no redundancy: nothing was tested."""
        low, high = self.variance_bounds
        return bool(low <= self.variance_factor <= high)

    @property
    def is_a_posteriori(self) -> bool:
        return self.options.variance == Variance.A_POSTERIORI and self.redundancy > 0

    @property
    def variance(self) -> float:
        """The factor that scales every covariance here."""
        return self.variance_factor if self.is_a_posteriori else 1.0

    @property
    def degrees_of_freedom(self) -> float:
        """Those of `variance`: infinite where it is taken as known."""
        return self.redundancy if self.is_a_posteriori else np.inf

    def confidence_factor(self, dimensions: int = 2) -> float:
        return confidence_factor(self.options.confidence, dimensions, self.options.scaling, self.degrees_of_freedom)

    @property
    def adjusted(self) -> Array:
        """(n, 3): the coordinates that were unknowns."""
        return self.solution.model.index >= 0

    @cached_property
    def roles(self) -> Array:
        """(n, 2): the roles of position and height as they took effect."""
        points, model = self.network.points, self.solution.model
        carried = gather(self.solution.defect.carriers, model.index[:, 1:]) > 0
        given = np.column_stack([points.role, points.role_h])
        return np.where(carried & (self.solution.defect.size > 0), Role.DATUM, given)

    @cached_property
    def corrections(self) -> Array:
        """Adjusted minus given coordinates, in ground metres."""
        return self.solution.model.figure(self.coordinates).offsets(self.network.points.coordinates)

    @cached_property
    def flat(self) -> Array:
        """(n, 3): the adjusted coordinates on a flat chart, in metres."""
        return self.solution.model.figure(self.coordinates).chart().coordinates

    def _blocks(self, first: Array, second: Array) -> Array:
        """Covariances (m, 3, 3) between points that are the same or share an observation."""
        index, observed = self.solution.model.index, self.network.observed
        axes = np.flatnonzero(self.adjusted.any(axis=0))
        blocks = np.zeros((len(first), 3, 3))
        blocks[:, axes[:, None], axes] = self.variance * self.cofactors.blocks(
            index[first][:, axes], index[second][:, axes]
        )
        blocks[~(observed[first][:, :, None] & observed[second][:, None, :])] = np.nan
        return blocks

    @cached_property
    def covariance(self) -> Array:
        """(n, 3, 3) in east, north and up."""
        every = np.arange(len(self.coordinates))
        return self._blocks(every, every)

    @cached_property
    def sd(self) -> Array:
        return np.sqrt(np.maximum(np.diagonal(self.covariance, axis1=1, axis2=2), 0))

    @cached_property
    def ellipses(self) -> Ellipses:
        """The standard ellipses; `scaled(confidence_factor())` gives the confidence ellipses."""
        return standard_ellipses(self.covariance)

    def relative_covariance(self, first: Array, second: Array) -> Array:
        """(m, 3, 3): the covariance of second minus first, for points that share an observation or a check line."""
        count = len(self.coordinates)
        lines, line_of = np.unique(np.minimum(first, second) * count + np.maximum(first, second), return_inverse=True)
        low, high = np.divmod(lines, count)
        relative = np.empty((len(lines), 3, 3))
        for part in (slice(start, start + _LINES_AT_ONCE) for start in range(0, len(lines), _LINES_AT_ONCE)):
            self.solution.model.check_cancelled()
            cross = self._blocks(low[part], high[part])
            relative[part] = self.covariance[low[part]] + self.covariance[high[part]] - cross - transposed(cross)
        return relative[line_of]

    @cached_property
    def line_covariance(self) -> Array:
        """That of each observation's target minus its station."""
        return self.relative_covariance(self.network.observations.station, self.network.observations.target)

    def joint_covariance(self, points: Array, progress: Progress = SILENT) -> Array:
        """(k, 3, k, 3) among any points."""
        advice = "Choose fewer points."
        limits.refuse_above(limits.COVARIANCE_POINTS, len(points), "points in the covariance table", advice)
        joint = self.variance * self.cofactors.among(self.solution.model.index[points].ravel(), progress)
        observed = self.network.observed[points].ravel()
        return np.where(np.outer(observed, observed), joint, np.nan).reshape(len(points), 3, len(points), 3)

    def response(self, entries: Array) -> Array:
        """(u, k): how the unknowns follow a unit change in each of these observations."""
        return self.solution.cofactors.times(self.solution.pull[entries].T.toarray())

    def root_mean_variance(self, axes: slice, points: Array | None = None) -> float:
        chosen = (
            self.adjusted[:, axes].any(axis=1) & ~self.network.sideshots
            if points is None
            else points & self.network.observed[:, axes].any(axis=1)
        )
        return float(np.sqrt(np.mean((self.sd[chosen, axes] ** 2).sum(axis=1)))) if chosen.any() else np.nan

    @property
    def mean_position_error(self) -> float:
        return self.root_mean_variance(slice(0, 2))

    @property
    def mean_height_error(self) -> float:
        return self.root_mean_variance(slice(2, 3))

    @property
    def residuals(self) -> Array:
        """Adjusted minus observed."""
        return self.solution.residuals

    @property
    def redundancy_numbers(self) -> Array:
        return self.fit.tests.redundancy

    @cached_property
    def w(self) -> Array:
        """Baarda's w. A rejected entry has the one it would have if it were put back."""
        return self.fit.full_weight_w()

    @cached_property
    def mdb(self) -> Array:
        """The minimal detectable bias: the error that the test finds four times in five."""
        return self.fit.tests.detectable_bias(self.options.outlier_alpha)

    @cached_property
    def estimated_error(self) -> Array:
        """Observed minus what the other observations make of it."""
        return np.where(self.fit.rejected, -self.residuals, self.fit.tests.estimated_error)

    @cached_property
    def suspects(self) -> Array:
        """The entries that fail the outlier test, were rejected, lost weight or were given another target."""
        observations = self.network.observations
        reduced = observations.used & ((self.solution.weights.share < 1) | observations.optional("relabelled"))
        return reduced | (np.abs(np.nan_to_num(self.w)) > self.fit.critical(self.options))

    @cached_property
    def ranked_suspects(self) -> Array:
        """Their indices, largest w first."""
        entries = np.flatnonzero(self.suspects)
        return entries[np.argsort(-np.abs(np.nan_to_num(self.w[entries])), kind="stable")]

    @cached_property
    def status(self) -> Array:
        """'used', 'outlier', 'rejected', 'relabelled', 'sideshot', 'check' or 'unused'.

        A vector's three entries share the worst.
        """
        observations = self.network.observations
        rejected, suspect = observations.whole(self.fit.rejected), observations.whole(self.suspects)
        code = np.select(
            [
                observations.use == Use.NO,
                observations.use == Use.CHECK,
                rejected,
                observations.optional("relabelled"),
                observations.optional("sideshot"),
                suspect,
            ],
            [4, 3, 2, 5, 6, 1],
        )
        return text_array(["used", "outlier", "rejected", "check", "unused", "relabelled", "sideshot"])[code]

    @property
    def outlier_count(self) -> int:
        return len(np.unique(self.network.observations.leader[self.suspects]))

    @cached_property
    def twins(self) -> dict[int, list[int]]:
        """For each of the worst suspects, the entries that it cannot be told apart from."""
        return find_twins(self.fit, self.suspects)

    @cached_property
    def groups(self) -> list[Group]:
        return summarise_groups(self.fit, self.stated_sd)

    def check_rmse(self, angular: bool = False) -> float:
        """The root mean square of computed minus observed over the check lengths, or over the check angles."""
        observations = self.network.observations
        chosen = (observations.use == Use.CHECK) & (observations.angular == angular) & np.isfinite(self.residuals)
        return float(np.sqrt(np.mean(self.residuals[chosen] ** 2))) if chosen.any() else np.nan

    @cached_property
    def calibrations(self) -> list[Calibrated]:
        model = self.solution.model
        sds = np.sqrt(self.variance * np.diag(self.cofactors.among(model.calibration_index)))
        critical = stats.t.ppf((1 + self.options.confidence) / 2, min(self.degrees_of_freedom, 1e9))
        return [
            Calibrated(
                calibration.group,
                calibration.what == Unknown.SCALE,
                float(value + self.options.refraction * (calibration.what == Unknown.REFRACTION)),
                float(sd),
                bool(abs(value) > critical * sd),
                calibration.what,
            )
            for calibration, value, sd in zip(model.calibrations, self.solution.state.calibrations, sds)
            if calibration.what != Unknown.BEARING
        ]
