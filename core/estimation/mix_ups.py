"""The likely cause when everything is off: swapped axes, or values in another unit than the one chosen."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.sparse import csgraph

from ..arrays import Array, graph
from ..errors import NetworkError
from ..geometry.plane import Plane
from ..notices import Notice
from ..progress import SILENT, Progress
from ..survey.network import Network
from ..survey.options import Options
from ..survey.points import Points
from ..survey.vocabulary import ANGULAR, COORDINATES, LENGTHS, TURNS, VECTORS, Kind
from ..units import FOOT, AngleUnit
from .iteration import Solution, distortion
from .model import Model
from .start import WILD, Problem, Start, is_sound

_SAMPLE = 3_000
# A wrong unit spoils observations all over the network, and a blunder only those around it.
_WIDESPREAD = 0.03
# A rereading is believed where it cuts the sum of squares by this factor, and settles within so many rounds.
_FAR_BETTER, _PATIENCE = 1000, 15
# So many observations show a wrong unit of angles as well as all do.
_EXCERPT = 150
# Each rereading of the whole is an adjustment, so a larger network is only checked against its given coordinates.
_MOST_POINTS_REREAD = 3_000
# A typical misfit of a hundredth is more than even coordinates picked from a map leave.
_CONTRADICTED = 0.01
# A rereading must fit ten times better, and as well as rough coordinates allow.
_EXPLAINED = 0.05


def rereadings(network: Network) -> Iterator[tuple[str, Network]]:
    """The network as it would be without each common mistake, with the words for that mistake."""
    observations, value = network.observations, network.observations.value
    angular = observations.angular

    def revalued(chosen: Array, values: Array) -> Network:
        return network.with_observations(value=np.where(chosen, values, value))

    if observations.are(*TURNS, *VECTORS).any():
        yield (
            "East and north seem to be swapped in the points: that way round the observations fit. Swap the two "
            "coordinates (or, if they are right, the angles were turned anticlockwise).",
            network.with_points(coordinates=network.points.coordinates[:, [1, 0, 2]]),
        )
    if angular.any():
        unit = network.units.angle
        typed = network.as_written(observations, value)
        whole, rest = np.divmod(np.abs(typed) * 10_000 + 1e-7, 10_000)
        readings = {
            AngleUnit.DEGREES: ("degrees", np.radians(typed)),
            AngleUnit.GON: ("gon", typed * np.pi / 200),
            AngleUnit.PACKED: (
                "packed DDD.MMSS",
                np.sign(typed) * np.radians(whole + rest // 100 / 60 + rest % 100 / 3600),
            ),
        }
        for other, (name, values) in readings.items():
            if other != unit:
                words = (
                    f"The angles seem to be in {name}, not {readings[unit][0]}: read so, they fit. Set ANGLE_UNIT to "
                    f"{name}, or correct the field `angle_unit` if there is one."
                )
                yield (
                    Notice(words, settings={"ANGLE_UNIT": int(other)}),
                    revalued(angular, np.where(observations.sense < 0, np.pi / 2 - values, values)),
                )
    if angular.any() and np.fmax.reduce(np.abs(typed[angular]), initial=0) <= 15:
        yield (
            "The angles seem to be durations in days, as a spreadsheet stores 32:47:04: read so, they fit. Give the "
            "workbook itself, or type the angles like 32-47-04.",
            revalued(angular, np.radians(typed * 24)),
        )
    lengths = ~angular & ~observations.are(*COORDINATES)
    if lengths.any():
        for factor, right, wrong in ((FOOT, "feet", "metres"), (1 / FOOT, "metres", "feet")):
            yield (
                f"The measured lengths seem to be in {right}, but the coordinates in {wrong}: read so, they fit. "
                "Set LENGTH_UNIT or the field `length_unit`, and check the layer's CRS.",
                revalued(lengths, value * factor),
            )


def refuse_mix_up(network: Network) -> None:
    """Stops where the given coordinates contradict the observations, and one mistake explains it.

    This cannot wait for the adjustment, which may well converge on a mirrored or a rescaled network.
    """
    observations = network.observations
    unplaced = np.isnan(network.points.coordinates[:, 0])
    entries = np.flatnonzero(
        observations.used & observations.are(*ANGULAR, *LENGTHS) & ~observations.touching(unplaced)
    )
    if len(entries) < 2:
        return
    sample = Network(network.points, observations.take(entries[:_SAMPLE]), network.surface, network.units)
    before = _misfit(sample)
    if before > _CONTRADICTED:
        for words, reread in rereadings(sample):
            if _misfit(reread) < min(before / 10, _EXPLAINED):
                raise NetworkError(words)


def _misfit(network: Network) -> float:
    """The typical misfit at the given coordinates of the angles or of the lengths, whichever is worse."""
    coordinates, observations = network.points.coordinates, network.observations
    model = Model(network, np.ones(coordinates.shape, dtype=bool), coordinates, Options(), SILENT)
    residuals = model.linearise(model.start(coordinates), model.figure(coordinates)).residuals
    misfit = distortion(model, residuals)
    # One direction of each set fits by construction.
    alone = observations.are(Kind.DIRECTION) & (misfit < 1e-12)
    parts = [misfit[observations.are(*kinds) & np.isfinite(residuals) & ~alone] for kinds in (TURNS, LENGTHS)]
    return max((float(np.median(part)) for part in parts if len(part)), default=np.nan)


def refuse_rereadable(problem: Problem, solution: Solution | None, progress: Progress) -> None:
    """The same where the given coordinates were too few to tell: each rereading is adjusted."""
    if solution is not None:
        wild = np.abs(solution.residuals) > WILD * solution.weights.sd
        if np.mean(wild[solution.weights.active]) < _WIDESPREAD:
            return
    if not _is_unplaced(problem.network):
        _refuse_by_excerpt(problem, progress)
    if len(problem.network.points) <= _MOST_POINTS_REREAD:
        _refuse_better(problem, problem.network, solution, progress)


def refuse_before_placing(problem: Problem, progress: Progress) -> None:
    """Placing many points by values that contradict each other takes long, so an excerpt is tried first."""
    if _is_unplaced(problem.network):
        _refuse_by_excerpt(problem, progress)


def _is_unplaced(network: Network) -> bool:
    return bool(np.isnan(network.points.coordinates[network.observed[:, 0], 0]).sum() > _EXCERPT)


def _refuse_by_excerpt(problem: Problem, progress: Progress) -> None:
    trial = _excerpt(problem.network)
    if trial is not problem.network:
        alone = replace(problem, options=Options(instrument=problem.options.instrument), share=None)
        part = _solved(alone, trial, progress)
        if part is None or not is_sound(part):
            _refuse_better(alone, trial, part, progress)


def _refuse_better(problem: Problem, trial: Network, solution: Solution | None, progress: Progress) -> None:
    for words, network in rereadings(trial):
        other = _solved(problem, network, progress)
        if (
            other
            and other.redundancy
            and is_sound(other)
            and (solution is None or other.square_sum < solution.square_sum / _FAR_BETTER)
        ):
            raise NetworkError(words)


def _solved(problem: Problem, network: Network, progress: Progress) -> Solution | None:
    try:
        start = Start.of(Problem.of(network, problem.options, problem.share), network.points.coordinates, progress)
        return start.solve(progress, _PATIENCE)
    except NetworkError:
        return None


def _excerpt(network: Network) -> Network:
    """Of a large network, the set-ups around one station, as a free network that keeps only its well-sighted points."""
    rows, count = network.observations, len(network.points)
    sighted = rows.used & rows.are(*ANGULAR, *LENGTHS)
    if rows.used.sum() <= 2 * _EXCERPT or not (sighted & rows.angular).any() or not (sighted & ~rows.angular).any():
        return network
    near, far = rows.sights(sighted)
    order = csgraph.breadth_first_order(
        graph(count, near, far), int(np.bincount(near).argmax()), directed=False, return_predecessors=False
    )
    reached = np.cumsum(np.bincount(rows.station[sighted], minlength=count)[order]) <= _EXCERPT
    chosen = sighted & np.isin(rows.station, order[reached | (np.arange(len(order)) == 0)])
    for _ in range(3):
        chosen &= ~rows.touching(np.bincount(np.concatenate(rows.sights(chosen)), minlength=count) < 3)
    kept = np.unique(np.concatenate(rows.sights(chosen)))
    points = Points.of(network.points.ids[kept])
    excerpt = Network(
        points, rows.take(chosen).renumbered(np.searchsorted(kept, np.arange(count))), Plane(), network.units
    )
    return excerpt if chosen.sum() > _EXCERPT / 4 else network
