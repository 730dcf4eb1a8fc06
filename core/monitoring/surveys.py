"""A series of observations: each epoch adjusted, all lying on the first."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np
from scipy import stats

from ..arrays import Array, gather, transposed
from ..deformation.congruence import Congruence, open_motions
from ..deformation.displacements import Noise, single_level
from ..deformation.epochs import cancelled_effects
from ..deformation.matching import control_entries
from ..errors import NetworkError, counted, listing
from ..estimation.adjustment import Adjustment
from ..notices import Notice, as_notice, prefixed
from ..pipeline import compute, with_cautions
from ..progress import Progress
from ..quality.cautions import lasting_cautions
from ..survey.lone_heights import without_lone_heights
from ..survey.network import Network
from ..survey.options import Options, Variance
from ..survey.vocabulary import Role
from .stack import Roll, Stack

# Metres: a point that has moved further would turn the free network by more than a linear transformation takes out.
_FAR = 0.05
# An epoch's variance factor is called wrong at this level for the whole series.
_ODD_EPOCH = 0.01
# Of observations: an epoch with fewer is more likely the time of one reading.
_FEWEST = 4


class Survey(NamedTuple):
    """What is kept of an epoch's adjustment. `worst` is its largest |w|, with that observation in words."""

    name: str
    observations: int
    redundancy: int
    variance_factor: float
    rejected: int
    worst: tuple[float, str]
    effects: tuple[Any, ...]
    doubts: tuple[str, ...]
    remarks: tuple[str, ...]


def stack_surveys(
    networks: Sequence[Network],
    names: Sequence[str],
    options: Options,
    excluded: Sequence[str],
    hold: bool,
    progress: Progress,
) -> tuple[Stack, list[Survey], list[str]]:
    """With `hold`, each is adjusted in the datum of its roles; else as a free network."""
    roll = Roll(networks, [without_lone_heights(each).observed for each in networks], excluded, not hold)
    calm, offsets, parts, blocks, surveys = np.ones(len(roll.ids), dtype=bool), [], [], [], []
    for epoch, (network, name) in enumerate(zip(networks, names)):
        stage, places = progress.part(epoch / len(names), (epoch + 1) / len(names)), roll.places[epoch]
        for _ in range(2):
            adjustment = _adjusted(network if hold else _laid_on(network, roll, epoch, calm), name, options, stage)
            seen = roll.seen[epoch] = roll.seen[epoch] & gather(adjustment.network.observed, places)
            offset, here = roll.offsets(epoch, adjustment.coordinates), seen.any(axis=1)
            if hold and adjustment.defect:
                raise NetworkError(
                    f"Epoch {name}: HOLD_CONTROL is set, but the control leaves the "
                    f"{listing(adjustment.solution.defect.loose)} open. Fix more points, or switch it off."
                )
            if hold:
                break
            part = Congruence(seen, offset[seen], np.zeros((0, 0)), open_motions(adjustment, places[here], seen[here]))
            if not (far := _far(part, calm & here)).any():
                break
            calm &= ~far
            roll.forget(epoch)
        index = gather(adjustment.solution.model.index, places, -1)
        if hold:
            blocks.append(_held_blocks(adjustment, index) * (seen[:, :, None] & seen[:, None, :]))
        else:
            parts.append(replace(part, cofactors=adjustment.cofactors.among(index[seen])))
        offsets.append(offset)
        surveys.append(_summary(name, with_cautions(adjustment), network.notes))
    freedom = sum(each.redundancy for each in surveys)
    pooled = sum(each.variance_factor * each.redundancy for each in surveys if each.redundancy) / max(freedom, 1)
    noise = Noise() if options.variance == Variance.A_PRIORI or not pooled > 1e-10 else Noise(pooled, freedom)
    stack = Stack(roll.network, roll.seen, np.stack(offsets), noise, np.stack(blocks) if hold else None, parts)
    return stack, surveys, [*_warnings(surveys, pooled, freedom), *roll.notes]


def _laid_on(network: Network, roll: Roll, epoch: int, calm: Array) -> Network:
    """As a free network that starts from the first coordinates, with its datum on the calm points."""
    known = roll.seen[epoch] & roll.seen[:epoch].any(axis=0)
    if not known.any():
        return network.with_roles(Role.DATUM)
    here = known.any(axis=1)
    places, coordinates = roll.places[epoch][here], network.points.coordinates.copy()
    coordinates[places] = np.where(known, roll.first, gather(coordinates, roll.places[epoch]))[here]
    carriers = known & calm[:, None] if 2 * (calm & here).sum() >= here.sum() else known
    roles = np.full((len(coordinates), 3), Role.NEW)
    roles[places] = np.where(carriers[here], Role.DATUM, Role.NEW)
    return network.with_points(coordinates=coordinates).with_roles(roles[:, 0], roles[:, 2])


def _far(part: Congruence, calm: Array) -> Array:
    if np.abs(part.difference[part.rows(calm)]).max(initial=0) < _FAR or not part.holds_datum(calm):
        return np.zeros(len(calm), dtype=bool)
    lengths = np.linalg.norm(part.shifts(part.robust_weights(calm, 1e-3)), axis=1)
    far = calm & (lengths > max(_FAR / 2, 3 * np.median(lengths[calm])))
    return far & part.holds_datum(calm & ~far)


def _adjusted(network: Network, name: str, options: Options, progress: Progress) -> Adjustment:
    try:
        return compute(network, options, progress)
    except NetworkError as error:
        hint = [
            f"Epoch {name} has only {counted(len(network.observations), 'observation')}. Give all rows of one survey "
            "the same `epoch`."
        ]
        raise NetworkError(
            *hint * (len(network.observations) < _FEWEST), *(f"Epoch {name}: {each}" for each in error.problems)
        ) from error


def _held_blocks(adjustment: Adjustment, index: Array) -> Array:
    """Without the error of weighted control, which is the same in every epoch."""
    blocks = adjustment.cofactors.blocks(index, index)
    if entries := list(control_entries(adjustment).values()):
        rows, response = (
            adjustment.network.observations.take(np.array(entries)),
            gather(adjustment.response(np.array(entries)), index),
        )
        correlation = np.eye(len(rows)) + (0 if rows.correlation is None else rows.correlation.toarray())
        blocks = blocks - response @ (correlation * np.outer(rows.sd, rows.sd)) @ transposed(response)
    return blocks


def _summary(name: str, adjustment: Adjustment, of_reading: Sequence[str]) -> Survey:
    sizes = np.where(adjustment.fit.rejected, 0, np.abs(np.nan_to_num(adjustment.w)))
    audited = {effect.warning for effect in adjustment.effects}
    doubts = tuple(
        words for words in adjustment.warnings if as_notice(words).leads and words not in (*audited, *of_reading)
    )

    return Survey(
        name,
        int(adjustment.network.observations.used.sum()),
        adjustment.redundancy,
        adjustment.variance_factor,
        int(adjustment.fit.rejected.sum()),
        (float(sizes.max()), adjustment.network.describe(int(sizes.argmax()))),
        adjustment.effects,
        doubts,
        tuple(
            words
            for words in (*adjustment.network.notes, *lasting_cautions(adjustment))
            if words not in (*doubts, *of_reading)
        ),
    )


def _warnings(surveys: Sequence[Survey], pooled: float, freedom: int) -> Iterator[str]:
    """Among many epochs some fail any test by chance, so these hold for the series as a whole."""
    yield from (prefixed(f"Epoch {each.name}", words) for each in surveys for words in each.doubts)
    alike: dict[str, list[tuple[str, str]]] = {}
    for each in surveys:
        for words in each.remarks:
            alike.setdefault(re.sub(r"\b[\d.,]+\b", "", words), []).append((each.name, words))
    for (name, words), *more in alike.values():
        yield (
            words
            if len(more) + 1 >= len(surveys)
            else prefixed(f"Epoch {name}" + f", and {len(more)} more alike" * bool(more), words)
        )
    cancelled, said = cancelled_effects(*surveys), set()
    for each in surveys:
        for effect in (e for e in each.effects if e.warning and e.warning not in cancelled and e.name not in said):
            said.add(effect.name)
            yield prefixed(f"Epoch {each.name}", effect.warning)
    if not freedom:
        yield "No epoch has redundancy: nothing checks any observation, and the tests rest on the stated sds."
        return
    typical = float(np.nanmedian([each.variance_factor for each in surveys]))
    limit = stats.norm.isf(single_level(_ODD_EPOCH, sum(each.observations for each in surveys)) / 2) * np.sqrt(
        max(typical, 1)
    )
    for each in surveys:
        rest = freedom - each.redundancy
        others = (pooled * freedom - each.variance_factor * each.redundancy) / max(rest, 1)
        if each.worst[0] > limit:
            words = (
                f"Epoch {each.name}: the {each.worst[1]} seems wrong (|w| = {each.worst[0]:.1f}), and may pass for "
                "movement. Correct it, or set OUTLIERS to reject."
            )
            yield Notice(words, leads=True, settings={"OUTLIERS": 1})
        elif rest and each.variance_factor > max(others, 1e-10) * stats.f.isf(
            _ODD_EPOCH / len(surveys), each.redundancy, rest
        ):
            yield (
                f"Epoch {each.name} is less precise than the others: its variance factor is "
                f"{each.variance_factor:.3g}, theirs {others:.3g}. Its noise may pass for movement. Give it larger "
                "sds, or set VARIANCE_COMPONENTS."
            )
    low, high = np.array(stats.chi2.interval(1 - _ODD_EPOCH, freedom)) / freedom
    if not min(low, 0.5) < pooled < max(high, 2):
        yield (
            f"The variance factor of the series is {pooled:.3g}, so the sds are too "
            f"{'small' if pooled > 1 else 'large'}."
        )
    if rejected := sum(each.rejected for each in surveys):
        yield f"{counted(rejected, 'observation')} had to be rejected. The report counts them for each epoch."
