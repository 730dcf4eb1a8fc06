"""What a surveyor should know before signing a result."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.spatial import cKDTree

from ..arrays import Array, gather
from ..errors import UndeterminedError, counted, listing, named
from ..estimation.adjustment import Adjustment
from ..estimation.blunders import GROSS
from ..estimation.iteration import factorise
from ..estimation.residuals import examine_residuals
from ..ids import join_ids
from ..notices import Edit, Notice
from ..progress import SILENT
from ..survey.diagnosis import NEAR_DANGER_CIRCLE, danger_circles, explain_points
from ..survey.ellipses import FEW_DEGREES_OF_FREEDOM, standard_ellipses
from ..survey.options import Datum, Scaling, Variance
from ..survey.roles import CONTROL_GROUP
from ..survey.vocabulary import Kind, Role, Use
from .slips import copied_rows, misread_heights

_MOST_SUSPECTS_NAMED = 10
# With less redundancy, a blunder must be forty sds to show.
_BARELY_CHECKED = 0.01
# The redundancy numbers sum to the redundancy. Beyond this share of it, rounding has reached them.
_ROUNDING = 0.005
_SEVERAL_TIMES = 2.5
_SAME_MARK = 0.03
# How many times worse than its own sights a point is, and its ellipse's share of the network: to warn, to refuse.
_WEAK, _HOPELESS = (300, 1e-3), (1e4, 0.05)
# Metres: hardly any levelling line is shorter, and hardly any is longer in kilometres.
_SHORTEST_LEVELLING = 10
# An sd of a decimetre, with residuals fifty times smaller, was typed in millimetres.
_HUGE_SD, _FAR_TOO_LARGE = 0.1, 0.02
# With less redundancy, an estimated sd is uncertain by a third or more.
_THIN_GROUP = 5


def _weak_points(adjustment: Adjustment, dilution: float, share: float) -> Array:
    """Points far less precise than their own sights, whose ellipse is also a sizeable share of the network."""
    solution = adjustment.solution
    placed = adjustment.adjusted[:, :2].any(axis=1)
    if not placed.any():
        return np.zeros(0, dtype=np.int64)
    flat = adjustment.flat[adjustment.network.observed[:, 0], :2]
    major = standard_ellipses(adjustment.cofactors.blocks(*[solution.model.index[:, :2]] * 2)).major
    own = np.sqrt(gather(solution.normals.scale, solution.model.index).max(axis=1))
    return np.flatnonzero(placed & (major * own > dilution) & (major > share * np.hypot(*np.ptp(flat, axis=0))))


def refuse_weak_points(adjustment: Adjustment) -> None:
    """Rounding can leave a pivot just alive where the geometry gives nothing."""
    weak = _weak_points(adjustment, *_HOPELESS)
    if len(weak):
        raise UndeterminedError(weak, *explain_points(adjustment.network, weak))


def cautions(adjustment: Adjustment) -> Iterator[str]:
    for topic in (
        misread_heights,
        copied_rows,
        _of_unchecked,
        _of_rounding,
        _of_components,
        _of_variance,
        _of_suspects,
        _of_geometry,
        _of_doubles,
        _of_datum,
        _of_weights,
        _of_surface,
    ):
        yield from topic(adjustment)


def lasting_cautions(adjustment: Adjustment) -> Iterator[str]:
    """Those that come from the design, and not from the noise of one survey."""
    for topic in (_of_rounding, _of_geometry, _of_doubles, _of_weights, _of_surface):
        yield from topic(adjustment)


def _of_variance(adjustment: Adjustment) -> Iterator[str]:
    options, redundancy = adjustment.options, adjustment.redundancy
    if not redundancy:
        fallback = " Precisions rest on the a priori variance." * (options.variance == Variance.A_POSTERIORI)
        yield f"The network has no redundancy: nothing checks any observation.{fallback}"
        return
    low, high = adjustment.variance_bounds
    if not adjustment.global_test_passed and not adjustment.planned:
        cause = (
            "The sds are too large."
            if adjustment.variance_factor < low
            else "An observation or a control point is wrong, or the sds are too small."
        )
        yield (
            f"The global test fails: the variance factor {adjustment.variance_factor:.4g} is outside {low:.3g} to "
            f"{high:.3g}. {cause}"
        )
    if adjustment.is_a_posteriori and options.scaling == Scaling.CHI_SQUARE and redundancy < FEW_DEGREES_OF_FREEDOM:
        yield Notice(
            f"The redundancy is only {redundancy}, so chi-square ellipses on the a posteriori variance are too small "
            "for their confidence. Set SCALING to Fisher.",
            settings={"SCALING": int(Scaling.FISHER)},
        )


def _of_unchecked(adjustment: Adjustment) -> Iterator[str]:
    """Rejection may have taken the very rows that would have shown the true error."""
    solution, network, rejected = adjustment.solution, adjustment.network, adjustment.fit.rejected
    weak = solution.weights.active & (adjustment.redundancy_numbers < _BARELY_CHECKED)
    if not rejected.any() or not weak.any():
        return
    weights = replace(solution.weights, share=network.observations.used * 1.0)
    normals = factorise(solution.model, solution.normals.design, weights, solution.defect.pins, SILENT)
    before = examine_residuals(replace(solution, weights=weights, normals=normals), SILENT).redundancy
    bared = weak & (before > _BARELY_CHECKED) & (before > 10 * adjustment.redundancy_numbers)
    if bared.any():
        ends = np.unique(np.concatenate(network.observations.sights(bared)))
        yield Notice(
            f"Rejection left {named('row', network.observations.row[bared], 6)} unchecked, and the result rests on "
            f"them at {named('point', network.points.ids[ends[adjustment.adjusted[ends].any(axis=1)]], 6)}. The error "
            "may lie there instead: measure again.",
            leads=True,
        )


def _of_rounding(adjustment: Adjustment) -> Iterator[str]:
    total = float(np.nansum(adjustment.redundancy_numbers))
    if abs(total - adjustment.redundancy) > _ROUNDING * max(adjustment.redundancy, 1):
        yield (
            f"Rounding spoils the redundancy numbers: they sum to {total:,.2f}, not {adjustment.redundancy:,}. The "
            "network is too long and thin for them, so do not trust w, the suspects or the largest sds. Add control "
            "along the way, or adjust it in parts."
        )


def _of_components(adjustment: Adjustment) -> Iterator[str]:
    raised = (
        [group for group in adjustment.groups if group.factor > _SEVERAL_TIMES]
        if adjustment.options.variance_components
        else []
    )
    if not raised:
        return
    controlled = (
        np.isin(adjustment.roles, (Role.FIXED, Role.FIXED_E, Role.FIXED_N, Role.WEIGHTED))
        & adjustment.network.observed[:, 1:]
    )
    if controlled.sum(axis=0).max() > 1:
        yield Notice(
            "Variance components raised the sds of "
            f"{listing(f'{group.name} {group.factor:.1f} times' for group in raised)}. Control that is wrong has the "
            "same effect, and would now be hidden. Adjust with DATUM free: if the factors fall, the control is the "
            "cause.",
            leads=True,
        )


def _of_suspects(adjustment: Adjustment) -> Iterator[str]:
    network, observations = adjustment.network, adjustment.network.observations
    entries = adjustment.ranked_suspects[adjustment.status[adjustment.ranked_suspects] != "relabelled"]
    entries = entries[np.sort(np.unique(observations.leader[entries], return_index=True)[1])]
    for entry in entries[:_MOST_SUSPECTS_NAMED]:
        error = adjustment.estimated_error[entry] * observations.sense[entry]
        verdict = "Rejected" if adjustment.fit.rejected[entry] else "Suspect"
        text = (
            f"{verdict}: the {network.describe(entry)} seems wrong by "
            f"{network.units.amount(error, observations.angular[entry])}"
        )
        text += f" (w = {adjustment.w[entry]:.1f})."
        if observations.angular[entry] and abs(abs(error) - np.pi) < GROSS:
            text += " That is half a turn: was it read in the second face?"
        if entry in adjustment.twins:
            twins = listing((f"the {network.describe(twin)}" for twin in adjustment.twins[entry]), 3)
            text += f" It cannot be told apart from {twins}."
        yield Notice(text, edits=[Edit(int(row), "use", "no")] if (row := observations.row[entry]) else ())
    if len(entries) > _MOST_SUSPECTS_NAMED:
        yield (
            f"{len(entries) - _MOST_SUSPECTS_NAMED:,} more observations fail the outlier test: see the field `status`."
        )
    rejected, used = int(adjustment.fit.rejected.sum()), int(observations.used.sum())
    if rejected > max(3, used / 10):
        yield (
            f"{rejected / used:.0%} of the observations were rejected. That points to wrong sds or wrong control, not "
            "to blunders."
        )
    if (adjustment.solution.distortion[adjustment.solution.weights.active] > GROSS).any() and len(entries):
        yield "A gross error bends this network, so its coordinates are wrong. Correct it, or set OUTLIERS to reject."
    lost = (observations.use == Use.CHECK) & np.isnan(adjustment.solution.computed)
    if lost.any():
        yield (
            f"The check in {named('row', observations.row[lost])} cannot be computed: a point or its direction set is "
            "not in the adjustment."
        )


def _of_geometry(adjustment: Adjustment) -> Iterator[str]:
    network, model = adjustment.network, adjustment.solution.model
    observations, ids = network.observations, network.points.ids
    near = danger_circles(network, adjustment.flat, NEAR_DANGER_CIRCLE)
    yield from [words for point, words in near.items() if adjustment.adjusted[point].any()][:5]
    weak = np.setdiff1d(_weak_points(adjustment, *_WEAK), list(near))
    if len(weak):
        yield (
            f"The sights to {named('point', ids[weak])} cross at a very flat angle, so the position is weak. Add a "
            "sight across them."
        )
    lengths = model.sight_lengths(adjustment.coordinates)[observations.used]
    shift = np.nan_to_num(np.hypot(*adjustment.corrections[:, :2].T))
    quarter_sight = np.median(lengths[lengths > 0]) / 4 if (lengths > 0).any() else np.inf
    if (shift > quarter_sight).any():
        far = np.argsort(-shift)[: int((shift > quarter_sight).sum())]
        yield (
            f"The adjustment put {named('point', ids[far])} far from the given coordinates, up to {shift.max():,.1f} "
            "m. Check those coordinates and the ids."
        )


def _of_doubles(adjustment: Adjustment) -> Iterator[str]:
    """A misspelt id in a polar sight raises no error: it makes a second point on the same mark."""
    network, flat = adjustment.network, adjustment.flat
    placed = np.flatnonzero(np.isfinite(flat[:, 0]))
    placed = placed[~network.sideshots[placed]]
    computed = placed[np.isnan(network.points.coordinates[placed, 0])]
    if not len(computed) or len(placed) < 2:
        return
    gaps, nearest = cKDTree(flat[placed, :2]).query(flat[computed, :2], 2)
    others = placed[np.where(placed[nearest[:, 0]] == computed, nearest[:, 1], nearest[:, 0])]
    close = (gaps[:, 1] < _SAME_MARK) & ~(np.abs(flat[computed, 2] - flat[others, 2]) > _SAME_MARK)
    pairs = dict.fromkeys(
        "=".join(join_ids([name]) for name in network.points.ids[sorted(pair, reverse=True)])
        for pair in zip(computed[close], others[close])
    )
    if pairs:
        yield Notice(
            f"Some points fall within {_SAME_MARK * 100:g} cm of each other ({listing(pairs)}). If they are one mark, "
            "correct the id, or import with those as ALIASES.",
            settings={"ALIASES": ", ".join(pairs)},
        )


def _of_datum(adjustment: Adjustment) -> Iterator[str]:
    defect, points = adjustment.solution.defect, adjustment.network.points
    unused = ~adjustment.network.observed.any(axis=1) & ~adjustment.set_aside & ~adjustment.network.distant
    if unused.any():
        yield f"No used observation names {named('point', points.ids[unused], 5)}: passed through unchanged."
    if adjustment.network.distant.any():
        yield (
            f"The sights to {named('point', points.ids[adjustment.network.distant])} serve for orientation only: it "
            "gets no coordinates."
        )
    if defect.parts > 1:
        yield (
            f"The network falls into {defect.parts} unconnected parts, each with a datum of its own. Coordinates and "
            "precisions of different parts say nothing about each other."
        )
    if adjustment.options.datum == Datum.POINT_AND_DIRECTION and adjustment.network.observed[:, 0].any():
        if "rotation" not in defect.loose:
            yield "Azimuths or GNSS vectors orient this network, so the direction to TOWARDS is not held."
        if "scale" in defect.loose:
            yield "No distance scales this network, so the distance from ORIGIN to TOWARDS is held as well."
    elif not defect.size and adjustment.options.datum == Datum.BY_ROLE:
        idle = (points.role == Role.DATUM) & adjustment.adjusted[:, :2].any(axis=1)
        if idle.any():
            yield f"The control leaves no datum defect, so datum {named('point', points.ids[idle])} count as new."


def _of_weights(adjustment: Adjustment) -> Iterator[str]:
    observations = adjustment.network.observations
    filled = observations.used & np.isnan(observations.sd)
    if filled.any():
        yield (
            f"The sds of {counted(len(np.unique(observations.leader[filled])), 'observation')} come from the "
            "instrument parameters, since their `sd` is empty."
        )
    if not adjustment.options.instruments and (names := set(observations.optional("instrument")[filled]) - {""}):
        yield (
            "The field `instrument` has no effect, since INSTRUMENTS is not set. Give a table with "
            f"{listing(sorted(names))}."
        )
    lengths = observations.length[filled & observations.are(Kind.HEIGHT_DIFF)]
    if len(lengths) and (lengths < _SHORTEST_LEVELLING).all():
        yield (
            "Every levelling `length` is under 10 m. If they are kilometres, give them in the unit of the other "
            "lengths."
        )
    for group in [] if adjustment.planned else adjustment.groups:
        if group.angular is False and group.stated_sd >= _HUGE_SD and group.factor < _FAR_TOO_LARGE:
            yield (
                f"The sds of the group {group.name} are about {group.stated_sd:.3g} m, far above its residuals. "
                "They seem to be in millimetres: give them in the unit of the lengths, usually metres."
            )
        elif adjustment.options.variance_components and group.redundancy < _THIN_GROUP and group.name != CONTROL_GROUP:
            yield (
                f"The group {group.name} has a redundancy of only {group.redundancy:.1f}, too little to estimate its "
                "variance well."
            )


def _of_surface(adjustment: Adjustment) -> Iterator[str]:
    network, observations, points = adjustment.network, adjustment.network.observations, adjustment.network.points
    if not network.surface.curved:
        return
    ends = np.unique(np.concatenate(observations.sights(observations.used & observations.are(Kind.DISTANCE))))
    bare = ends[np.isnan(adjustment.coordinates[ends, 2])]
    if 0 < len(bare) < len(ends) and network.surface.height is None:
        yield (
            f"There is no height for {named('point', points.ids[bare])}. A distance there is reduced by its other "
            "end's height, or taken as ellipsoidal where neither has one. PROJECT_HEIGHT gives them one."
        )
    spatial = np.isfinite(adjustment.coordinates[:, 2]) & network.observed[:, 0]
    for name, values in zip(("geoid", "xi", "eta") * (network.surface.geoid is None), points.plumb.T):
        if np.isfinite(values).any() and (borrowed := np.isnan(values) & spatial).any():
            yield f"There is no `{name}` for {named('point', points.ids[borrowed])}: the nearest given one is used."
