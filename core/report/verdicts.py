"""Each result in a sentence or two of plain words, for the top of the report and for the log."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..deformation import Displacements
from ..densification import Densification
from ..errors import counted, listing, named
from ..estimation.adjustment import Adjustment
from ..planning import Design, Variant
from ..quality.acceptance import Acceptance
from ..survey.network import Network
from .document import Verdict


def _precision(adjustment: Adjustment) -> str:
    errors = (("position", adjustment.mean_position_error), ("height", adjustment.mean_height_error))
    parts = [f"{adjustment.network.units.amount(size, False)} in {name}" for name, size in errors if np.isfinite(size)]
    return f" The mean error of the adjusted points is {listing(parts)}." if parts else ""


def adjustment_verdict(adjustment: Adjustment) -> Verdict:
    observations = adjustment.network.observations
    rejected = len(np.unique(observations.leader[adjustment.fit.rejected]))
    mended = int((adjustment.status[observations.leaders] == "relabelled").sum())
    flagged, aside = adjustment.outlier_count - rejected - mended, int(adjustment.set_aside.sum())
    if not adjustment.redundancy:
        words = (
            "The network is computed, but not checked: it has no spare observations, so a wrong one would go unnoticed."
        )
    elif adjustment.global_test_passed and adjustment.options.variance_components:
        words = "The observations agree with the precision estimated for each group."
    elif adjustment.global_test_passed:
        words = "The adjustment passes the global test: the observations agree with their stated precision."
    elif adjustment.variance_factor > 1:
        words = "The adjustment fails the global test: the observations agree worse than their stated precision allows."
    else:
        words = (
            "The adjustment fails the global test on the safe side: the observations agree better than their stated "
            "precision."
        )
    if rejected:
        words += f" {counted(rejected, 'observation')} had to be rejected."
    if flagged:
        words += f" The outlier test flags {counted(flagged, 'observation')}, still in the result."
    elif adjustment.redundancy and not rejected and not mended:
        words += " No observation is suspect."
    if aside:
        words += f" {counted(aside, 'point')} could not be determined."
    return Verdict(adjustment.global_test_passed and not flagged and not aside, words + _precision(adjustment))


def acceptance_verdict(acceptance: Acceptance, network: Network, chosen: Array | None = None) -> Verdict:
    """`chosen` marks the pairs that PAIRS or PAIRS_WITHIN added."""
    noun = "point" if (acceptance.first == acceptance.second).all() else "line"
    count, failed = len(acceptance.limit), int(acceptance.failed.sum())
    if not np.isfinite(acceptance.limit).any():
        largest = network.units.amount(acceptance.major_95.max(initial=0), False)
        return Verdict(
            True,
            f"No limit is tested. The largest 95 % semi-major axis of a {noun} is {largest}."
            if count
            else "No limit is tested.",
        )
    tested, ids = np.isfinite(acceptance.limit), network.points.ids
    count, pairs = int(tested.sum()), 0 if chosen is None else int((chosen & tested).sum())
    words = (
        f"The limit is exceeded by {failed:,} of {counted(count, noun)}."
        if failed
        else f"The limit is met by every {noun} ({count:,})."
    )
    if chosen is not None:
        words += (
            f" Those are {counted(pairs, 'chosen pair')} and {counted(count - pairs, 'observed line')}."
            if pairs
            else " Only observed lines were tested."
        )
    if not tested.all():
        held = ids[np.unique(np.r_[acceptance.first[~tested], acceptance.second[~tested]])]
        words += f" Not tested, being held: {'the lines between ' * (noun == 'line')}{named('point', held, 6)}."
    return Verdict(not failed, words)


def design_verdict(design: Design) -> Verdict:
    good, words = acceptance_verdict(design.acceptance, design.adjustment.network)
    if design.failing_after:
        words += f" With the {counted(len(design.failing_after), 'proposed observation')}, the plan meets it."
    elif design.notes and not good:
        words += " None of the choices among the candidates meets it."
    return Verdict(good, f"This is a prediction from the plan as drawn. {words}{_precision(design.adjustment)}")


def variants_verdict(variants: list[Variant]) -> Verdict:
    best = variants[0]
    size = best.mean_position_error if np.isfinite(best.mean_position_error) else best.mean_height_error
    error = f", with a mean error of {size * 1000:.2f} mm" if np.isfinite(size) else ""
    return Verdict(True, f"Of {counted(len(variants), 'variant')}, the most precise is {best.name}{error}.")


def movement_verdict(found: Displacements) -> Verdict:
    ids, units = found.network.points.ids, found.network.units
    level = f"at {found.confidence * 100:g} % confidence"
    failing = named("point", ids[found.tests.failed & ~found.moved])
    if not found.moved.any() and found.tests.failed.any():
        return Verdict(
            False,
            f"The {counted(len(ids), 'point')} pass the test together, {level}, but tested alone, {failing} would "
            "count as moved.",
        )
    if not found.moved.any():
        limit = np.fmax.reduce(found.tests.detectable, initial=np.nan)
        reach = (
            f" A movement of {units.amount(limit, False)} would have been found at any point, four times in five."
            if np.isfinite(limit)
            else ""
        )
        return Verdict(True, f"No movement is found among {counted(len(ids), 'point')}, {level}.{reach}")
    size = np.linalg.norm(np.nan_to_num(found.shift), axis=1)
    order = np.flatnonzero(found.moved)[np.argsort(-size[found.moved])]
    moves = listing(f"{ids[point]} by {units.amount(size[point], False)}" for point in order)
    return Verdict(
        False,
        f"{len(order):,} of {counted(len(ids), 'point')} moved, {level}: "
        f"{moves}.{f' Tested alone, so would {failing}.' * bool((found.tests.failed & ~found.moved).any())}",
    )


def densification_verdict(result: Densification, shows_total: bool = False) -> Verdict:
    unstable, stable = result.unstable_ids, int(result.junction.stable.sum())
    words = (
        f"The survey is joined to {counted(stable, 'stable control point')} by the {result.method.name.lower()} "
        "method. "
    )
    words += (
        f"Not kept as control, and computed anew: {named('point', unstable)}."
        if unstable
        else "No control point is found disturbed."
    )
    own = adjustment_verdict(result.adjustment)
    words += f" {own.words} That is relative to the control"
    if result.total is not None:
        variances = np.diagonal(result.total.covariance, axis1=1, axis2=2)
        adjusted = result.adjustment.adjusted[: len(variances)]
        parts = [
            (name, variances[adjusted[:, axes].any(axis=1), axes])
            for name, axes in (("position", slice(0, 2)), ("height", slice(2, 3)))
        ]
        sizes = [
            f"{result.free.network.units.amount(np.sqrt(part.sum(axis=1).mean()), False)} in {name}"
            for name, part in parts
            if len(part)
        ]
        words += f"; with the control's own error it is {listing(sizes)}" * bool(sizes)
    shown = "the total precision" if shows_total else "the precision relative to the control"
    return Verdict(own.good and not unstable, f"{words}. The ellipses show {shown}.")
