from dataclasses import replace

import numpy as np
import pytest
from cases import OWN, network
from simulation import grid, grid_points, nearest_pairs, sights, spoilt, survey

from netadjust.core import (
    CovarianceTable,
    Kind,
    Method,
    Network,
    NetworkError,
    Observations,
    OldControl,
    Options,
    Outliers,
    Points,
    Role,
    Strategy,
    Variance,
    adjust,
    densify,
    simulate,
)

FOLDER = OWN / "densify" / "two-disturbed"
SURVEY, OLD = network(FOLDER), network(FOLDER, "control_observations.csv", "control.csv")
PUBLISHED = replace(OLD, observations=Observations.of([], [], []))


def control_of(new, coordinates, chosen, sd=0.004):
    points = Points.of(new.points.ids[chosen], coordinates[chosen], covariance=sd**2 * np.eye(3))
    return OldControl(Network(points, Observations.of([], [], []), new.surface, new.units))


@pytest.mark.parametrize("free", [False, True], ids=["held", "free"])
def test_weighted_with_the_full_covariance_equals_rigorous(free):
    old = adjust(OLD.with_roles(Role.NEW) if free else OLD, Options(variance=Variance.A_PRIORI))
    points = replace(OLD.with_roles(Role.NEW).points if free else OLD.points, coordinates=old.coordinates)
    blocks = old.joint_covariance(np.arange(16)).transpose(0, 2, 1, 3).reshape(-1, 3, 3)
    table = CovarianceTable(np.repeat(points.ids, 16), np.tile(points.ids, 16), blocks)
    weighted = densify(SURVEY, OldControl(replace(PUBLISHED, points=points), table), Method.WEIGHTED).adjustment
    rigorous = densify(SURVEY, OldControl(replace(OLD, points=points)), Method.RIGOROUS).adjustment
    difference = (weighted.coordinates - rigorous.coordinates[:52])[:, :2]
    # A free old network leaves the datum to convention, so there only the shapes must agree.
    assert np.abs(weighted.residuals[:300] - rigorous.residuals[:300]).max() < 1e-6
    assert free or np.abs(difference).max() < 1e-6
    assert free or np.allclose(
        weighted.sd[:, :2] ** 2 / weighted.variance, rigorous.sd[:52, :2] ** 2 / rigorous.variance, rtol=1e-4
    )


def test_constrained_leaves_the_free_residuals_unchanged():
    result = densify(SURVEY, OldControl(PUBLISHED), Method.CONSTRAINED)
    np.testing.assert_allclose(result.adjustment.residuals, result.free.residuals, atol=1e-8)


def test_fixed_leaves_stable_control_exactly_as_published():
    result = densify(SURVEY, OldControl(PUBLISHED))
    stable = result.junction.network.points.ids[result.junction.stable]
    found, given = (
        result.adjustment.coordinates[SURVEY.points.numbers(stable)],
        OLD.points.coordinates[OLD.points.numbers(stable)],
    )
    assert len(stable) == 14 and (found[:, :2] == given[:, :2]).all()
    assert "N06" in next(words for words in result.warnings if "hull" in words)


@pytest.mark.parametrize("strategy", Strategy)
def test_a_national_network_with_a_scale_error_and_disturbed_marks(strategy):
    rng = np.random.default_rng(7)
    truth = grid_points(15, 14, rng, 8000)[:201]
    old = np.sort(rng.choice(201, 41, replace=False))
    published = truth + rng.normal(size=truth.shape) * 0.02
    disturbed = old[[2, 11, 23, 30, 38]]
    truth[disturbed, :2] += [[0.3, 0], [0, -0.25], [0.2, 0.2], [-0.4, 0.1], [0, 0.35]]
    rows = sights(*nearest_pairs(truth, 7), [Kind.DISTANCE, Kind.DIRECTION])
    new = survey(truth, replace(rows, sd=np.where(rows.angular, 2e-6, 0.01)), rng, rough=None)
    new = spoilt(new, ~rows.angular, new.observations.value[~rows.angular] * 10e-6)
    result = densify(new, control_of(new, published, old, 0.02), Method.HELMERT, strategy=strategy)
    assert sorted(result.unstable_ids) == sorted(new.points.ids[disturbed])
    assert result.scale == pytest.approx(10e-6, abs=0.3e-6) and "significantly" in result.warnings[0]
    assert np.abs(result.adjustment.coordinates - truth)[:, :2].max() < 0.05


@pytest.mark.parametrize("method", list(Method)[:4])
@pytest.mark.parametrize(
    "kinds",
    [(Kind.HEIGHT_DIFF,), (Kind.DIRECTION,), (Kind.DIRECTION, Kind.SLOPE_DISTANCE, Kind.ZENITH), (Kind.VECTOR_X,)],
    ids=str,
)
def test_levelling_angles_space_and_gnss(method, kinds):
    new, truth = grid(5, seed=1, kinds=kinds, fixed=(), rough=None)
    published = truth + np.outer(np.arange(25) == 12, [0.05, 0.05, 0.05])
    result = densify(new, control_of(new, published, np.arange(0, 25, 2)), method)
    assert result.unstable_ids == ["P12"]
    assert np.abs(result.adjustment.coordinates - truth)[new.observed].max() < 0.007
    assert np.isnan(result.scale) == (kinds in [(Kind.HEIGHT_DIFF,), (Kind.DIRECTION,)])


@pytest.mark.parametrize("method", list(Method)[:4])
@pytest.mark.parametrize("name", ["bessel-geographic", "bessel-projected", "mountain-3d"])
def test_on_the_ellipsoid(method, name):
    plan = network(OWN / "ellipsoid" / name)
    truth, rows = plan.points.coordinates, plan.observations
    new = simulate(plan).network.with_roles(Role.NEW)
    new = spoilt(new, slice(None), np.random.default_rng(2).normal(size=len(rows)) * rows.sd / 2)
    published = truth.copy()
    published[4, 1] += 1.0 * plan.surface.figure(truth).coordinate_rates()[4, 1, 1]
    result = densify(new, control_of(new, published, np.arange(len(truth) - 2), 0.02), method)
    assert result.unstable_ids == [plan.points.ids[4]] and abs(result.scale) < 1e-6
    assert np.nanmax(np.abs(plan.surface.figure(result.adjustment.coordinates).offsets(truth))) < 0.1


def test_a_rotation_against_gnss_is_found_and_is_no_movement():
    new, truth = grid(5, seed=1, kinds=[Kind.VECTOR_X], fixed=(), rough=None)
    anticlockwise = truth @ np.array([[1, 2e-4, 0], [-2e-4, 1, 0], [0, 0, 1]])
    result = densify(new, control_of(new, anticlockwise, np.arange(0, 25, 2)))
    rotation = next(parameter for parameter in result.parameters if parameter.name == "rotation")
    assert not result.unstable_ids and rotation.significant and rotation.value == pytest.approx(2e-4, rel=0.05)


@pytest.mark.parametrize("length", [0, 5000])
def test_the_stable_set_shrinks_with_the_assumed_sd_and_the_first_value_decides(length):
    result = densify(
        SURVEY, OldControl(PUBLISHED.with_roles(Role.NEW), assumed_sds=[0.01, 0.3, 0.0005], correlation_length=length)
    )
    counts = [0 if stable is None else stable.sum() for _, stable in result.sensitivity]
    assert counts[0] < counts[1] == 14 < counts[2] == 16 and result.unstable_ids == ["C02", "C04"]


def test_points_can_be_forced_in_and_out():
    result = densify(SURVEY, OldControl(PUBLISHED), force_in=["C02"], force_out=["C07"])
    assert sorted(result.unstable_ids) == ["C04", "C07"] and "FORCE_IN keeps it" in " ".join(result.warnings)
    with pytest.raises(NetworkError, match="N01"):
        densify(SURVEY, OldControl(PUBLISHED), force_in=["N01"])


def test_the_surveys_blunder_is_rejected_once_and_the_strain_rejects_nothing():
    result = densify(
        spoilt(SURVEY, [31], [0.3]), OldControl(PUBLISHED), options=Options(outliers=Outliers.REJECT), force_in=["C02"]
    )
    assert np.flatnonzero(result.adjustment.status == "rejected").tolist() == [31]


def test_too_few_stable_points_is_an_error():
    wrecked = PUBLISHED.points.coordinates + np.random.default_rng(0).normal(size=(16, 3)) * 3
    with pytest.raises(NetworkError, match="Too few control points are stable"):
        densify(SURVEY, OldControl(PUBLISHED.with_points(coordinates=wrecked)))
    with pytest.raises(NetworkError, match="shares 1 point"):
        densify(SURVEY, OldControl(replace(PUBLISHED, points=PUBLISHED.points.take(np.array([0])))))
    with pytest.raises(NetworkError, match="CONTROL_OBSERVATIONS"):
        densify(SURVEY, OldControl(PUBLISHED), Method.RIGOROUS)


def test_control_that_is_only_sighted_becomes_a_check():
    network, truth = grid(4, fixed=())
    truth = np.vstack([truth, [3000, 4000, 0]])
    rows = network.observations.joined(Observations.of(Kind.DIRECTION, [5], [16], sd=1e-5, row=999))
    new = survey(truth, rows, np.random.default_rng(0), rough=None)
    marks = [0, 3, 12, 15, 16]
    control = OldControl(Network(Points.of(new.points.ids[marks], truth[marks, :2]), rows.take([])))
    result = densify(new, control)
    assert result.unstable_ids == [] and result.junction.stable.sum() == 4
    assert result.adjustment.status[-1] == "check" and abs(result.adjustment.residuals[-1]) < 5e-5
    assert any("control point P16" in words and "row 999" in words for words in result.warnings)
    hanging = Observations.of(Kind.DISTANCE, [0, 3, 12], [5, 5, 5], sd=0.002)
    with pytest.raises(NetworkError, match="must hold together"):
        densify(survey(truth, hanging, np.random.default_rng(0)), control)
