from dataclasses import replace

import numpy as np
import pytest
from cases import OWN, network
from simulation import grid, remeasured, spoilt

from netadjust.core import (
    Kind,
    Network,
    NetworkError,
    Observations,
    Options,
    Outliers,
    Points,
    Role,
    Strategy,
    Transformation,
    check_deformation,
    compare_coordinates,
    limits,
    simulate,
)
from netadjust.core.notices import leading

SPATIAL = (Kind.DIRECTION, Kind.SLOPE_DISTANCE, Kind.ZENITH)


def epochs(moves, seed=0, size=5, **settings):
    first, truth = grid(size, seed=seed, fixed=(), **settings)
    after = truth.copy()
    for point, move in moves.items():
        after[point] += move
    return first, remeasured(first, after, seed + 1000)


def only(epoch, *kinds):
    return replace(epoch, observations=epoch.observations.take(epoch.observations.are(*kinds)))


def test_the_published_congruence_steps():
    folder = OWN / "deformation" / "yeu-jeong-lee"
    result = check_deformation(network(folder, "epoch1.csv"), network(folder, "epoch2.csv"))
    assert result.pooled_variance == pytest.approx(1.21946, abs=1e-5)
    steps = [(step.statistic, step.critical, step.rank) for step in result.displacements.steps]
    np.testing.assert_allclose(steps, [(8.9766, 1.9219, 19), (6.2661, 1.9534, 17), (0.872, 1.992, 15)], atol=1e-4)


@pytest.mark.parametrize("strategy", Strategy)
@pytest.mark.parametrize(
    "kinds", [(Kind.DIRECTION, Kind.DISTANCE), (Kind.HEIGHT_DIFF,), SPATIAL, (Kind.VECTOR_X,)], ids=str
)
def test_a_third_of_the_points_moved(strategy, kinds):
    rng = np.random.default_rng(5)
    moves = {
        point: rng.choice([-1, 1], 3) * rng.uniform(0.015, 0.03, 3)
        for point in sorted(rng.choice(25, 8, replace=False))
    }
    found = check_deformation(*epochs(moves, 1, kinds=kinds), strategy=strategy).displacements
    assert np.flatnonzero(found.moved).tolist() == list(moves)
    sd = np.sqrt(np.diagonal(found.covariance, axis1=1, axis2=2))[list(moves)]
    assert np.nanmax(np.abs(found.shift[list(moves)] - list(moves.values())) / sd) < 3.5
    assert (found.tests.failed == found.moved).all()


def test_the_search_for_other_sets_does_not_trim_one_that_passed():
    (network, truth), rng = grid(5, fixed=()), np.random.default_rng(5)
    chosen, turn, after = rng.choice(25, 8, replace=False), rng.uniform(0, 2 * np.pi, 8), truth.copy()
    after[chosen, :2] += 0.01 * np.column_stack([np.sin(turn), np.cos(turn)])
    found = check_deformation(remeasured(network, truth, 10**6 + 10), remeasured(network, after, 10**6 + 11))
    assert np.flatnonzero(found.displacements.moved).tolist() == sorted(chosen)
    assert "would fail a test alone" in " ".join(found.warnings)


@pytest.mark.parametrize("strategy", Strategy)
def test_a_block_that_slid_as_one(strategy):
    found = check_deformation(*epochs(dict.fromkeys(range(8), (0.02, -0.02, 0)), 3), strategy=strategy).displacements
    assert np.flatnonzero(found.moved).tolist() == list(range(8))


def test_the_result_depends_on_neither_approximations_nor_datum_and_swapping_negates_it():
    first, second = epochs({3: (0.02, 0, 0), 17: (0, -0.03, 0)})
    base = check_deformation(first, second).displacements
    rough = first.points.coordinates + np.random.default_rng(0).uniform(-2, 2, (25, 3))
    other = check_deformation(
        first.with_points(coordinates=rough).with_roles(Role.FIXED), second.with_roles(np.eye(25)[3] * Role.FIXED)
    ).displacements
    swapped = check_deformation(second, first).displacements
    for result in (other, swapped):
        assert result.moved_ids == base.moved_ids == ["P3", "P17"]
        np.testing.assert_allclose(result.tests.value, base.tests.value, rtol=2e-3, atol=2e-3)
        np.testing.assert_allclose(result.length, base.length, atol=5e-6)
    np.testing.assert_allclose(swapped.shift, -base.shift, atol=5e-6)


def test_metres_of_movement_leave_no_trace_in_the_stable_points():
    small = check_deformation(*epochs({0: (0.05, 0.05, 0), 4: (0.05, 0, 0)})).displacements
    large = check_deformation(*epochs({0: (-9, 8, 0), 4: (12, 3, 0)}))
    assert large.displacements.moved_ids == ["P0", "P4"] and "EXCLUDE" in " ".join(large.warnings)
    np.testing.assert_allclose(large.displacements.shift[small.stable], small.shift[small.stable], atol=2e-4)
    assert not check_deformation(*epochs({0: (-9, 8, 0)}), excluded=["P0"]).displacements.moved.any()


@pytest.mark.parametrize("order", [1, -1])
def test_the_epochs_may_differ_in_defect_and_in_points(order):
    first, second = epochs({12: (0.03, 0, 0)}, 1, rough=3.0)
    second = only(second, Kind.DIRECTION)
    second = replace(
        second, observations=second.observations.without(second.observations.touching(np.arange(25) == 24))
    )
    result = check_deformation(*(first, second)[::order])
    assert result.displacements.moved_ids == ["P12"] and result.displacements.steps[0].rank == 44
    assert result.displacements.shift[12, 0] == pytest.approx(0.03 * order, abs=0.002)
    assert "has point P24: not compared" in " ".join(result.warnings)


def test_a_moved_reference_point_is_found_and_the_others_are_tested_singly():
    reference = ["P0", "P2", "P4", "P10", "P20", "P24"]
    found = check_deformation(*epochs({4: (0.02, 0.01, 0), 12: (0, 0.01, 0)}), reference=reference).displacements
    assert found.moved_ids == ["P4", "P12"] and found.stable.sum() == 5
    np.testing.assert_allclose(found.shift[found.stable, :2].sum(axis=0), 0, atol=1e-9)


@pytest.mark.parametrize("reference", [(), ("P0", "P2", "P6", "P8")], ids=["all", "reference"])
def test_about_one_quiet_survey_in_twenty_raises_an_alarm(reference):
    first, truth = grid(3, fixed=())
    pairs = ((remeasured(first, truth, 2 * seed), remeasured(first, truth, 2 * seed + 1)) for seed in range(120))
    assert np.mean([check_deformation(*pair, reference=reference).displacements.moved.any() for pair in pairs]) <= 0.09


def test_the_detectable_movement_is_found_four_times_in_five():
    first, truth = grid(3, kinds=[Kind.HEIGHT_DIFF], fixed=())
    size = check_deformation(first, first, strategy=Strategy.POINTS_A_PRIORI).displacements.tests.detectable[4]
    after = truth + np.outer(np.arange(9) == 4, [0, 0, size])
    pairs = ((remeasured(first, truth, 2 * seed), remeasured(first, after, 2 * seed + 1)) for seed in range(150))
    assert np.mean(
        [check_deformation(*pair, strategy=Strategy.POINTS_A_PRIORI).displacements.moved[4] for pair in pairs]
    ) == pytest.approx(0.8, abs=0.08)


def test_on_the_ellipsoid():
    mountains = network(OWN / "ellipsoid" / "mountain-3d")
    before = mountains.points.coordinates
    after = before + np.outer(np.arange(9) == 4, [0, 0.08 / 6.37e6, -0.2])
    noise = np.random.default_rng(1).normal(size=(2, 102)) * mountains.observations.sd
    pair = (
        spoilt(simulate(mountains.with_points(coordinates=xyz)).network, slice(None), e)
        for xyz, e in zip((before, after), noise)
    )
    found = check_deformation(*pair).displacements
    assert found.moved_ids == ["M5"] and found.steps[0].rank == 23
    np.testing.assert_allclose(found.shift[4], [0, 0.08, -0.2], atol=0.04)


def test_holding_the_control_blames_the_others_for_its_movement():
    first, second = (
        epoch.with_roles(np.isin(np.arange(25), [0, 24]) * Role.FIXED)
        for epoch in epochs({0: (0.04, -0.04, 0)}, rough=0.0)
    )
    result = check_deformation(first, second, hold_control=True)
    assert not result.displacements.moved[0] and result.displacements.moved.sum() > 10
    assert "datum of the control points" in " ".join(result.warnings)


def test_it_says_when_nothing_is_stable_and_when_the_precisions_disagree():
    rng = np.random.default_rng(0)
    with pytest.raises(NetworkError, match="No stable set of points can be found"):
        check_deformation(*epochs({point: rng.normal(size=3) * 0.2 for point in range(9)}, size=3))
    first, second = epochs({})
    assert (
        "precisions disagree"
        in check_deformation(first, second.with_observations(sd=second.observations.sd / 3)).warnings[0]
    )


def test_a_blunder_is_rejected_before_it_can_look_like_movement():
    first, second = epochs({}, 1)
    assert not check_deformation(
        first, spoilt(second, [150], [0.2]), Options(outliers=Outliers.REJECT)
    ).displacements.moved.any()


def test_too_many_common_points_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "COMPARED_COORDINATES", 40)
    with pytest.raises(NetworkError, match="50 common coordinates; the limit is 40"):
        check_deformation(*epochs({}))


def listed(coordinates):
    return Network(
        Points.of([f"P{i}" for i in range(len(coordinates))], coordinates[:, :2]), Observations.of([], [], [])
    )


def test_coordinate_lists_with_and_without_a_helmert_fit():
    truth = grid(4)[1]
    before, after = truth + np.random.default_rng(0).normal(size=(2, 16, 3)) * 0.002
    after[5, 0] += 0.03
    plain = compare_coordinates(listed(before), listed(after), 0.002)
    assert plain.moved_ids == ["P5"] and "approximate" in plain.warnings[0]
    assert plain.tests.value[5] == pytest.approx(((after - before)[5, :2] ** 2).sum() / (2 * 2 * 0.002**2))
    elsewhere = after @ np.array([[0.6, 0.8, 0], [-0.8, 0.6, 0], [0, 0, 1]]) * 1.0002 + 5000
    fitted = compare_coordinates(listed(before), listed(elsewhere), 0.002, Transformation.HELMERT)
    assert fitted.moved_ids == ["P5"]
    np.testing.assert_allclose(fitted.shift, plain.shift, atol=0.003)
    with pytest.raises(NetworkError, match="List 1 has no sd for points P0.*ASSUMED_SD"):
        compare_coordinates(listed(before), listed(after))


def test_lists_of_levelled_points_are_compared_in_height_alone():
    before = grid(3)[1]
    after = before + [0, 0, 0.02] * (np.arange(9) == 4)[:, None]
    lists = (listed(place) for place in (before, after))
    covariance = np.tile(np.diag([np.nan, np.nan, 1e-6]), (9, 1, 1))
    found = compare_coordinates(
        *(one.with_points(coordinates=place, covariance=covariance) for one, place in zip(lists, (before, after)))
    )
    assert found.moved_ids == ["P4"] and "Positions are not compared" in found.warnings[1]


def test_what_only_one_epoch_has_opens_the_verdict():
    first, second = epochs({3: [0, 0, -0.05]}, kinds=(Kind.DISTANCE, Kind.DIRECTION, Kind.HEIGHT_DIFF))
    result = check_deformation(first, only(second, Kind.DISTANCE, Kind.DIRECTION))
    (doubt,) = (words for words in result.warnings if "just the" in words)
    assert doubt.leads and doubt == "Only epoch 1 has heights, so just the positions are compared."
    rows = second.observations
    unlevelled = rows.are(Kind.HEIGHT_DIFF) & ((rows.station == 3) | (rows.target == 3))
    result = check_deformation(first, replace(second, observations=rows.take(~unlevelled)))
    assert "Only epoch 1 has heights at point P3: those are not compared." in result.warnings


def test_one_survey_given_twice_is_doubted():
    first, second = epochs({})
    assert "very same values" in " ".join(check_deformation(first, first).warnings)
    assert "very same values" not in " ".join(check_deformation(first, second).warnings)


def test_a_height_that_one_list_lacks_is_named():
    first, _ = epochs({}, kinds=SPATIAL)
    second = first.with_points(
        coordinates=np.where(np.arange(75).reshape(25, 3) == 5, np.nan, first.points.coordinates)
    )
    assert "Only list 1 has heights at point P1" in " ".join(compare_coordinates(first, second, 0.002).warnings)


@pytest.mark.parametrize("transformation", Transformation)
def test_a_list_with_east_and_north_swapped_is_named(transformation):
    before = grid(4)[1] + [500_000, 4_000_000, 0]
    after = before + np.random.default_rng(0).normal(size=(16, 3)) * 0.002
    after[5, 0] += 0.3
    try:
        said = leading(compare_coordinates(listed(before), listed(after[:, [1, 0]]), 0.002, transformation).warnings)
    except NetworkError as error:
        said = error.problems
    assert "east and north are swapped" in said[0]
    assert not leading(compare_coordinates(listed(before), listed(after), 0.002, transformation).warnings)


def test_points_in_one_line_are_no_mirror_image():
    before, after = (np.array([[0, 0], [50, side], [100, 0]]) for side in (0.002, -0.002))
    assert "mirror" not in " ".join(compare_coordinates(listed(before), listed(after), 0.002).warnings)
