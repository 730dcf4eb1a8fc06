from dataclasses import replace
from datetime import timedelta
from itertools import product

import matrix
import numpy as np
import pytest
from series import START, series
from simulation import grid, remeasured, spoilt

from netadjust import core
from netadjust.core import Kind, Role, Trend
from netadjust.core.monitoring.datum import Datum
from netadjust.core.monitoring.surveys import stack_surveys
from netadjust.core.progress import SILENT

MOVES = {5: ("linear", [0.012, 0, 0]), 6: ("step", [0, 0.008, 0]), 9: ("accelerating", [0.012, 0.012, 0])}


def trends(found):
    return {
        found.network.points.ids[k]: (Trend(found.trends.kind[k]), found.trends.onset[k])
        for k in np.flatnonzero(found.moved)
    }


@pytest.mark.parametrize("missed", [0, 0.06])
def test_a_creep_a_step_and_an_acceleration_are_told_apart(missed):
    moves = {**MOVES, 10: ("late", [0, -0.015, 0]), 2: ("seasonal", [0.006, 0, 0])}
    found = core.monitor(series(13, 1, moves, missed=missed))
    kinds = {name: kind for name, (kind, _) in trends(found).items()}
    assert kinds == {
        "P2": Trend.OTHER,
        "P5": Trend.LINEAR,
        "P6": Trend.STEP,
        "P9": Trend.ACCELERATING,
        "P10": Trend.LINEAR,
    }
    assert missed or [trends(found)[name][1] for name in ("P5", "P6", "P10")] == [0, 6, 6]
    assert found.velocity[5, :2] == pytest.approx([0.003, 0], abs=5e-4) and not found.warnings


@pytest.mark.parametrize("kinds", [(Kind.DIRECTION, Kind.DISTANCE), (Kind.HEIGHT_DIFF,), (Kind.VECTOR_X,)])
@pytest.mark.parametrize("hold", [False, True])
def test_two_epochs_give_the_deformation_checks_displacements(kinds, hold):
    epochs = series(2, 3, {5: ("linear", [0.3, 0.1, -0.04])}, kinds=kinds, fixed=(0, -1))
    found, pair = (
        core.monitor(epochs, hold_control=hold),
        core.check_deformation(*epochs.values(), hold_control=hold).displacements,
    )
    assert found.moved_ids == pair.moved_ids == ["P5"]
    assert found.displacements.shift[16:] == pytest.approx(pair.shift, abs=5e-6, nan_ok=True)
    assert found.displacements.covariance[16:] == pytest.approx(pair.covariance, abs=2e-9, nan_ok=True)


def test_the_cofactors_with_missed_points_are_those_of_the_linear_map():
    """Each coordinate of each epoch is changed in turn, and the response carries its cofactors."""
    epochs = series(4, 5, side=(3, 3), missed=0.2)
    stack = stack_surveys(list(epochs.values()), "abcd", core.Options(), (), False, SILENT)[0]
    stable = np.arange(9) != 4
    datum, weights = (
        Datum(stack, stable),
        np.random.default_rng(0).normal(size=(4, 9, 1, 1)) * np.eye(3) * stack.seen[..., None],
    )
    weights -= weights.sum(axis=0) * stack.seen[..., None] / np.maximum(stack.seen.sum(axis=0), 1)[..., None]
    assert not (stack.seen[:, stable] == stack.seen[0, stable]).all()

    def results(parts):
        other = Datum(replace(stack, parts=parts), stable)
        return np.concatenate([other.against_first()[0], other.combined(weights)[0][None]])

    expected, zero = 0, [replace(part, difference=0 * part.difference) for part in stack.parts]
    for k, part in enumerate(stack.parts):
        units = np.eye(len(part.difference))
        response = np.stack(
            [results([*zero[:k], replace(part, difference=unit), *zero[k + 1 :]]) for unit in units], axis=-1
        )
        expected = expected + response @ part.cofactors @ np.swapaxes(response, -1, -2)
    own = np.concatenate([datum.against_first()[1], datum.combined(weights)[1][None]])
    assert own == pytest.approx(expected, abs=1e-11) and np.abs(own).max() > 1e-7


def test_a_block_that_slides_together_is_not_taken_for_the_stable_one():
    block = {point: ("linear", [0.03, 0, 0]) for point in range(9, 16)}
    assert core.monitor(series(6, 2, block)).moved_ids == [f"P{point}" for point in block]


def test_a_poor_first_epoch_is_no_creep():
    epochs = series(20, 4)
    noisy = epochs[START].with_observations(sd=epochs[START].observations.sd * 10)
    found = core.monitor({**epochs, START: remeasured(noisy, grid(4)[1], 9)})
    assert not found.moved.any() and np.abs(found.velocity[:, :2]).max() < 5e-4
    assert np.nanmax(np.abs(found.displacements.shift[-16:])) > 0.005


def test_points_may_be_added_and_lost():
    epochs = series(8, 6, {5: ("linear", [0.02, 0, 0])})
    for number, (time, network) in enumerate(epochs.items()):
        gone = np.arange(16) == (5 if number < 3 else 10 if number > 5 else -1)
        epochs[time] = replace(network, observations=network.observations.take(~network.observations.touching(gone)))
    found = core.monitor(epochs)
    assert trends(found) == {"P5": (Trend.LINEAR, 3)} and found.seen.sum(axis=0)[[5, 10]].tolist() == [5, 6]
    assert found.displacements.shift[found.latest[5], 0] == pytest.approx(0.02 * 4 / 7, abs=0.002)


def test_levelling_and_plane_epochs_may_alternate():
    moves = {5: ("linear", [0.02, 0, -0.03])}
    plane, levelled = series(5, 1, moves), series(5, 2, moves, kinds=[Kind.HEIGHT_DIFF])
    found = core.monitor({**plane, **{time + timedelta(1): network for time, network in levelled.items()}})
    assert trends(found)["P5"][0] == Trend.LINEAR and found.moved_ids == ["P5"]
    assert found.velocity[5] == pytest.approx([0.005, 0, -0.0075], abs=1e-3)


def test_a_seasonal_scale_is_named_and_can_be_freed():
    epochs = series(8, 1)
    for number, (time, network) in enumerate(epochs.items()):
        rows = network.observations
        epochs[time] = network.with_observations(value=rows.value * (1 + 2e-5 * (number % 2) * ~rows.angular))
    assert core.monitor(epochs).warnings[0].settings == {"FREE_SCALE": True}
    assert not core.monitor(epochs, free_scale=True).moved.any()


def test_a_blunder_is_named_with_its_epoch():
    epochs = series(6, 1)
    epochs[START] = spoilt(epochs[START], [100], 0.03)
    assert "Epoch 2020-01-15: the distance" in " ".join(words for words in core.monitor(epochs).warnings if words.leads)
    assert not core.monitor(epochs, core.Options(outliers=core.Outliers.REJECT)).moved.any()


def test_the_error_of_weighted_control_cancels():
    def weighted(network):
        roles = np.where(network.points.role == Role.FIXED, Role.WEIGHTED, Role.NEW)
        return network.with_roles(roles).with_points(covariance=np.broadcast_to(np.eye(3) * 0.02**2, (16, 3, 3)))

    epochs = {time: weighted(network) for time, network in series(5, 1, MOVES, fixed=(0, 3, 12, 15)).items()}
    assert core.monitor(epochs, hold_control=True).moved_ids == ["P5", "P6", "P9"]


def test_without_a_stable_set_the_verdict_says_so_and_the_alarms_still_ring():
    sizes = np.random.default_rng(1).normal(0, 0.05, (16, 3))
    found = core.monitor(series(4, 1, {point: ("linear", size) for point, size in enumerate(sizes)}))
    assert found.warnings[0].leads and "No stable set" in found.warnings[0] and (found.levels(0, 0.03) == 2).any()


def test_lists_that_turn_are_blamed_on_the_instrument_and_can_be_fitted():
    truth, rng, epochs = grid(4)[1], np.random.default_rng(1), {}
    for number in range(10):
        turned = (truth[:, 0] + 1j * truth[:, 1]) * np.exp(2e-4j * number) + 0.002 * number * (np.arange(16) == 5)
        places = np.column_stack([turned.real, turned.imag]) + rng.normal(0, 0.001, (16, 2))
        epochs[START + timedelta(30 * number)] = core.Network(
            core.Points.of(map(str, range(16)), places), core.Observations.of([], [], [])
        )
    assert any(getattr(words, "settings", {}) == {"HELMERT": 2} for words in core.monitor(epochs).warnings)
    assert trends(core.monitor(epochs, assumed_sd=0.001, transformation=core.Transformation.RIGID)) == {
        "5": (Trend.LINEAR, 0)
    }


@pytest.mark.parametrize("survey, surface", list(product(matrix.SURVEYS, matrix.SURFACES)))
def test_any_survey_on_any_surface_in_feet(survey, surface):
    site, records = matrix.Site(surface, 1200 / 3937, np.random.default_rng(2)), []
    for year in range(5):
        truth = site.truth.copy()
        truth[5] += np.array(matrix.planted([survey], 0.02)) * year
        table = site.observations(survey, truth)
        records += [
            {**dict(zip(table.columns, row)), "epoch": f"{2020 + year}-06-01"} for row in zip(*table.columns.values())
        ]
    readings = core.read_series(site.rough(), core.Table.of("series", records), site.conventions)
    found = core.monitor({time: reading.network for time, reading in readings.items()})
    assert trends(found) == {"P5": (Trend.LINEAR, 0)}
    assert np.nan_to_num(found.velocity[5]) == pytest.approx(matrix.planted([survey], 0.02), abs=1.5e-3)
    assert len(core.monitoring_results(found, readings).table("OUTPUT_SERIES")) == 80


def test_what_cannot_be_tested_is_said():
    levelled = series(4, kinds=[Kind.HEIGHT_DIFF])
    assert "only just hold the datum" in core.monitor(levelled, reference=["P0"]).warnings[0]
    with pytest.raises(core.NetworkError, match="control leaves the height open"):
        core.monitor(levelled, hold_control=True)


def test_a_chance_alarm_is_not_blamed_on_the_scale():
    found = core.monitor(series(4), excluded=["P5"])
    assert found.moved_ids == ["P10"] and not found.warnings


def test_heights_of_one_epoch_and_a_point_that_the_last_lacks_are_named():
    epochs = series(4, 1, kinds=[Kind.DISTANCE, Kind.DIRECTION, Kind.HEIGHT_DIFF])
    for number, (time, network) in list(enumerate(epochs.items()))[1:]:
        rows = network.observations
        lost = ((rows.station == 5) | (rows.target == 5)) & (number == 3)
        epochs[time] = replace(network, observations=rows.take(~rows.are(Kind.HEIGHT_DIFF) & ~lost))
    warnings = core.monitor(epochs).warnings
    (doubt,) = (words for words in warnings if "just the" in words)
    assert doubt.leads and doubt == "Only one epoch has heights, so just the positions are compared."
    assert "The last epoch lacks point P5" in " ".join(warnings)


@pytest.mark.parametrize("transformation", [core.Transformation.NONE, core.Transformation.HELMERT])
def test_the_list_whose_axes_are_swapped_is_named_by_its_date(transformation):
    truth, rng, epochs = grid(4)[1][:, :2], np.random.default_rng(1), {}
    for number in range(4):
        places = truth[:, :: -1 if number == 3 else 1] + rng.normal(0, 0.001, (16, 2))
        epochs[START + timedelta(30 * number)] = core.Network(
            core.Points.of(map(str, range(16)), places), core.Observations.of([], [], [])
        )
    first = core.monitor(epochs, assumed_sd=0.001, transformation=transformation).warnings[0]
    assert first.leads and f"and {max(epochs).date()} are mirror images" in first
