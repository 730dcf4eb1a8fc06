"""A whole series, of observations or of coordinates."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime

from ..deformation.lists import Transformation
from ..deformation.localisation import Rules, Strategy
from ..errors import NetworkError, numerical_failure_refused
from ..notices import explained_by
from ..progress import SILENT, Progress
from ..survey.network import Network
from ..survey.options import Datum as DatumChoice
from ..survey.options import Options
from ..survey.vocabulary import SPATIAL
from .analysis import Analysis
from .lists import common_motion, mirrored_lists, stack_lists
from .result import Monitoring, names_of
from .surveys import Survey, stack_surveys

_APPROXIMATE = "These tests are approximate: coordinate lists do not hold the correlations between points."


def monitor(
    epochs: Mapping[datetime, Network],
    options: Options | None = None,
    reference: Sequence[str] = (),
    hold_control: bool = False,
    excluded: Sequence[str] = (),
    free_scale: bool = False,
    each_alone: bool = False,
    assumed_sd: float | None = None,
    transformation: Transformation = Transformation.NONE,
    progress: Progress = SILENT,
) -> Monitoring:
    """Which points move, how fast and since when. The confidence of `options` holds for the whole series.

    Networks with observations are treated as by `check_deformation`, and those without as by `compare_coordinates`,
    whose arguments these are. `assumed_sd` and the results are in metres, and velocities in metres a year.
    """
    options, times = replace(options or Options(), datum=DatumChoice.BY_ROLE), sorted(epochs)
    if len(times) < 2:
        raise NetworkError("Monitoring needs two epochs or more.")
    surface = epochs[times[0]].surface.settled(epochs[times[0]].points.coordinates)
    networks, surveys = [replace(epochs[time], surface=surface) for time in times], list[Survey]()
    is_observed = any(len(network.observations) for network in networks)
    spatial = any(network.observations.are(*SPATIAL).any() for network in networks)
    mirrored = [] if is_observed else list(mirrored_lists(networks, names_of(times)))
    with explained_by(mirrored), numerical_failure_refused():
        if is_observed:
            stack, surveys, notes = stack_surveys(
                networks, names_of(times), options, excluded, hold_control, progress.part(0, 0.7)
            )
        else:
            stack, notes = stack_lists(networks, excluded, assumed_sd, transformation)
            notes.append(_APPROXIMATE)
        believed = stack.network.points.mask(reference, "REFERENCE (points of two epochs or more)") | (not reference)
        analysis = Analysis(
            times,
            believed,
            Rules(Strategy.STEPWISE, stack.noise, options.confidence, options.scaling, each_alone),
            progress.part(0.7, 1),
        )
        if stack.blocks is not None:
            found = analysis.of(stack)
            idle = [name for name, given in (("REFERENCE", reference), ("FREE_SCALE", free_scale)) if given]
            notes += [f"{name} has no effect where the datum is taken as given." for name in idle]
            notes += (
                ["The comparison is in the datum of the control points: if one of them moved, other points seem to."]
                if is_observed
                else common_motion(stack, found.moved)
            )
        elif free_scale or not is_observed:
            found = analysis.of(stack.with_free_scale(spatial) if free_scale else stack)
        else:
            found = analysis.unless_scaled(stack, stack.with_free_scale(spatial))
    read = (words for network in networks for words in network.notes)
    return replace(
        found, surveys=tuple(surveys), warnings=tuple(dict.fromkeys((*mirrored, *found.warnings, *notes, *read)))
    )
