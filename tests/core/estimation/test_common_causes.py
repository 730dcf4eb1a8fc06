"""One error behind many suspects is named, and so are slips that no residual shows."""

import re
from dataclasses import replace

import numpy as np
import pytest
from simulation import grid, remeasured, spoilt

from netadjust import core
from netadjust.core import Kind, Options, Outliers
from netadjust.core.notices import leading

KINDS = (Kind.DIRECTION, Kind.DISTANCE, Kind.HEIGHT_DIFF)


def causes(network, outliers=Outliers.FLAG):
    warnings = core.adjust(network, Options(outliers=outliers)).warnings
    return [words for words in warnings if "are explained if" in words or "may be good, if" in words]


def size_in(words):
    return float(re.search(r" (?:is|are) ([\d.]+)", words)[1])


def misplaced(network, point, shift):
    coordinates = network.points.coordinates.copy()
    coordinates[point] += shift
    return network.with_points(coordinates=coordinates)


@pytest.mark.parametrize("outliers", Outliers)
def test_a_wrong_control_point_is_named_with_its_error(outliers):
    network = misplaced(grid(4, seed=1, fixed=(0, 3, 12, 15), kinds=KINDS)[0], 3, [0.03, 0.04, 0])
    (words,) = causes(network, outliers)
    assert "if control point P3 is" in words and "; or" not in words and size_in(words) == pytest.approx(50, abs=4)
    assert words.leads == (outliers != Outliers.FLAG)


def test_rejection_cannot_choose_between_two_benchmarks():
    network = misplaced(grid(4, seed=1, fixed=(0, 15), kinds=[Kind.HEIGHT_DIFF])[0], 15, [0, 0, 0.05])
    (words,) = causes(network, Outliers.REJECT)
    assert words.leads and "P0 is" in words and "P15 is" in words and "too high" in words and "too low" in words


def test_a_blunder_beside_the_control_error_is_not_put_back():
    network = misplaced(grid(4, seed=1, fixed=(0, 3, 12, 15))[0], 3, [0.05, 0, 0])
    rows = network.observations
    entry = np.flatnonzero(rows.are(Kind.DISTANCE) & (rows.station == 9))[0]
    (words,) = causes(spoilt(network, [entry], 0.1), Outliers.REJECT)
    assert "control point P3" in words and size_in(words) == pytest.approx(50, abs=4)


@pytest.mark.parametrize(
    "kind, scale, constant, start, size",
    [
        (Kind.SLOPE_DISTANCE, 2e-4, 0, "the distances are", 200),
        (Kind.SLOPE_DISTANCE, 0, -0.03, "each distance is", 30),
        (Kind.ZENITH, 0, np.radians(20 / 3600), "each zenith angle is", 20),
    ],
)
def test_an_instruments_error_is_named(kind, scale, constant, start, size):
    network = grid(4, seed=2, fixed=(0, 3, 12, 15), kinds=(Kind.DIRECTION, Kind.SLOPE_DISTANCE, Kind.ZENITH))[0]
    rows = network.observations
    (words,) = causes(network.with_observations(value=rows.value + rows.are(kind) * (scale * rows.value + constant)))
    assert f"explained if {start}" in words and size_in(words) == pytest.approx(size, rel=0.1)


@pytest.mark.parametrize("outliers", Outliers)
def test_a_wrong_instrument_height_cannot_be_told_from_that_of_the_target(outliers):
    network = grid(4, seed=3, fixed=(0, 15), kinds=(Kind.DIRECTION, Kind.SLOPE_DISTANCE, Kind.ZENITH))[0]
    rows = network.observations
    (words,) = causes(network.with_observations(hi=rows.hi + 0.1 * (rows.station == 5)), outliers)
    assert re.search(r"instrument height at P5 is booked (9\d|10\d)\.\d mm too large", words)
    assert "target height at P5" in words and words.leads == (outliers != Outliers.FLAG)


def test_an_instrument_beside_its_mark_is_named():
    network, truth = grid(4, seed=3, fixed=(0, 15))
    truth[5, 0] += 0.03
    rows, beside = network.observations, remeasured(network, truth, 4).observations
    (words,) = causes(network.with_observations(value=np.where(rows.station == 5, beside.value, rows.value)))
    assert re.search(r"instrument at P5 stood (2[89]|3[012])\.\d mm off the mark", words)


@pytest.mark.parametrize("outliers", Outliers)
@pytest.mark.parametrize("cut", [3, 5])
def test_a_tripod_that_was_knocked_is_named_with_the_row(outliers, cut):
    network = grid(4, seed=3, fixed=(0, 15))[0]
    rows = network.observations
    later = np.flatnonzero(rows.are(Kind.DIRECTION) & (rows.station == 5))[cut:]
    (words,) = causes(spoilt(network, later, np.radians(60 / 3600)), outliers)
    found = re.search(rf"the circle at P5 is turned by ([\d.]+)″ from row {rows.row[later[0]]} on", words)
    assert float(found[1]) == pytest.approx(60, abs=5) and "`set`" in words


@pytest.mark.parametrize("outliers", Outliers)
@pytest.mark.parametrize("degrees", [0.1, 77, 160])
def test_two_set_ups_in_one_set_are_named(outliers, degrees):
    network, truth = grid(4, seed=3, fixed=(0, 15))
    rows = network.observations
    again = np.flatnonzero(rows.are(Kind.DIRECTION) & (rows.station == 5))
    both = rows.take(np.r_[np.arange(len(rows)), again])
    both = remeasured(replace(network, observations=replace(both, row=np.arange(len(both)) + 1)), truth, 4)
    (words,) = causes(spoilt(both, len(rows) + np.arange(len(again)), np.radians(degrees)), outliers)
    assert "the circle at P5 is turned" in words and f"from row {len(rows) + 1} on" in words


@pytest.mark.parametrize("outliers", [Outliers.FLAG, Outliers.REJECT])
def test_lone_blunders_and_poor_sds_get_no_common_cause(outliers):
    for seed in range(15):
        network = grid(4, seed=seed, fixed=(0, 3, 12, 15), kinds=KINDS)[0]
        entry = seed * 7
        assert not causes(spoilt(network, [entry], 20 * network.observations.sd[entry]), outliers)
        assert not causes(network.with_observations(sd=network.observations.sd / 1.5), outliers)


def test_rows_that_were_entered_twice_are_named():
    network = grid(4, seed=1)[0]
    rows = network.observations
    for count, expected in ((3, False), (12, True), (len(rows), True)):
        twice = replace(rows.take(np.r_[np.arange(len(rows)), np.arange(count)]), row=np.arange(len(rows) + count) + 1)
        warnings = " ".join(core.adjust(replace(network, observations=twice)).warnings)
        assert (f"The values in rows {len(rows) + 1}" in warnings) == expected


@pytest.mark.parametrize("factor, cause", [(-1, "upside down"), (1000, "millimetres"), (1 / 0.3048, "feet"), (1, "")])
def test_height_differences_of_another_sign_or_unit_open_the_verdict(factor, cause):
    network, truth = grid(4, seed=1, fixed=(0,), kinds=[Kind.HEIGHT_DIFF])
    rows = network.observations
    network = network.with_points(coordinates=truth).with_observations(
        value=rows.value * factor, sd=rows.sd * abs(factor)
    )
    doubts = leading(core.adjust(network).warnings)
    assert len(doubts) == bool(cause) and cause in " ".join(doubts)
