"""Facts of least squares, on random networks."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from simulation import grid, remeasured, true_values

from netadjust.core import Datum, Kind, Options, Role, Scaling, Variance, adjust

A_PRIORI = Options(variance=Variance.A_PRIORI)
MIXES = {
    (Kind.DISTANCE,): 3,
    (Kind.DIRECTION,): 4,
    (Kind.DIRECTION, Kind.DISTANCE): 3,
    (Kind.AZIMUTH, Kind.DISTANCE): 2,
    (Kind.AZIMUTH, Kind.DIRECTION): 3,
    (Kind.HEIGHT_DIFF,): 1,
    (Kind.HEIGHT_DIFF, Kind.DIRECTION): 5,
    (Kind.DIRECTION, Kind.SLOPE_DISTANCE, Kind.ZENITH): 4,
    (Kind.DIRECTION, Kind.ZENITH): 5,
    (Kind.VECTOR_X,): 3,
    (Kind.VECTOR_X, Kind.DIRECTION, Kind.HEIGHT_DIFF): 3,
}
sizes, seeds = st.integers(3, 7), st.integers(0, 10**6)
any_mix, plane_mix = st.sampled_from(list(MIXES)), st.sampled_from(list(MIXES)[:3])


def numeric_design(adjustment):
    """By differences of the simulation's own formulas, with the orientations eliminated; rows have unit weight."""
    rows, columns = adjustment.network.observations, []
    for point, axis in zip(*np.nonzero(adjustment.network.observed)):
        step = np.zeros(adjustment.coordinates.shape)
        step[point, axis] = 1e-3
        change = true_values(adjustment.coordinates + step, rows) - true_values(adjustment.coordinates - step, rows)
        columns.append(((change + np.pi) % (2 * np.pi) - np.pi) / 2e-3 / rows.sd)
    sets = (rows.station[:, None] == np.arange(len(adjustment.coordinates))) & rows.are(Kind.DIRECTION)[:, None]
    design = np.column_stack(columns)
    return design - sets @ np.linalg.pinv(sets * 1.0) @ design


@pytest.mark.parametrize("kinds, defect", MIXES.items(), ids=lambda kinds: str(kinds))
def test_free_solution_is_the_moore_penrose_one(kinds, defect):
    network = grid(6, 7, 3, kinds, fixed=())[0]
    free = adjust(network, A_PRIORI)
    design, observed = numeric_design(free), network.observed
    inverse = np.linalg.pinv(design.T @ design, 1e-11)
    assert free.defect == defect == design.shape[1] - np.linalg.matrix_rank(inverse, 1e-14)
    joint = free.joint_covariance(np.arange(42)).reshape(126, 126)[np.ix_(observed.ravel(), observed.ravel())]
    np.testing.assert_allclose(joint, inverse, atol=1e-6 * inverse.max())
    np.testing.assert_allclose(free.sd[observed] ** 2, np.diag(inverse), rtol=1e-5)
    corrections = free.corrections[observed]
    np.testing.assert_allclose(inverse @ design.T @ design @ corrections, corrections, atol=1e-7)


def test_slope_distances_alone_leave_six_motions_free():
    network, truth = grid(3, 3, 1, [Kind.SLOPE_DISTANCE], fixed=())
    first, second = np.triu_indices(9, 1)
    rows = network.observations.of(Kind.SLOPE_DISTANCE, first, second, sd=0.001)
    assert adjust(remeasured(replace(network, observations=rows), truth, 0)).defect == 6


@given(sizes, seeds, plane_mix)
def test_residuals_do_not_depend_on_the_minimal_datum(size, seed, kinds):
    network = grid(size, 4, seed, kinds, fixed=())[0]
    free, count = adjust(network), len(network.points)
    held, some = np.zeros(count), np.zeros(count)
    held[0], held[-4] = Role.FIXED, Role.FIXED_N if Kind.DISTANCE in kinds else Role.FIXED
    some[[1, 5, -2]] = Role.DATUM
    direction = Options(Datum.POINT_AND_DIRECTION, "P2", "P9")
    for other in (adjust(network.with_roles(held)), adjust(network.with_roles(some)), adjust(network, direction)):
        np.testing.assert_allclose(other.residuals, free.residuals, atol=1e-8)
        np.testing.assert_allclose(other.redundancy_numbers, free.redundancy_numbers, atol=1e-6)
        assert np.nansum(other.sd**2) > np.nansum(free.sd**2), "the free network has the least trace"


@given(sizes, seeds, any_mix)
def test_redundancy_numbers_sum_to_the_redundancy(size, seed, kinds):
    adjustment = adjust(grid(size, 5, seed, kinds, fixed=(0, -1) if seed % 2 else ())[0])
    assert adjustment.redundancy_numbers.sum() == pytest.approx(adjustment.redundancy, abs=1e-6)


@given(sizes, seeds, plane_mix, st.floats(0, 6.28))
def test_row_order_and_a_rotation_of_the_frame_change_nothing(size, seed, kinds, angle):
    network = grid(size, 4, seed, kinds)[0]
    rng = np.random.default_rng(seed)
    rows, points = rng.permutation(len(network.observations)), rng.permutation(len(network.points))
    turn = np.array([[np.cos(angle), np.sin(angle), 0], [-np.sin(angle), np.cos(angle), 0], [0, 0, 1]])
    other = replace(
        network,
        points=network.points.take(points),
        observations=network.observations.take(rows).renumbered(np.argsort(points)),
    )
    before, after = (
        adjust(network),
        adjust(other.with_points(coordinates=other.points.coordinates @ turn.T + [5e5, 6e6, 0])),
    )
    np.testing.assert_allclose(after.coordinates - [5e5, 6e6, 0], before.coordinates[points] @ turn.T, atol=1e-7)
    np.testing.assert_allclose(after.w, before.w[rows], atol=1e-4)
    np.testing.assert_allclose(
        after.covariance[:, :2, :2], turn[:2, :2] @ before.covariance[points, :2, :2] @ turn[:2, :2].T, atol=1e-10
    )


@pytest.mark.parametrize("options", [A_PRIORI, Options(scaling=Scaling.FISHER)], ids=["chi-square", "fisher"])
def test_95_percent_ellipses_cover_the_truth_95_percent_of_the_time(options):
    network, truth = grid(3, 3, 0, [Kind.DISTANCE])
    inside = []
    for seed in range(300):
        adjustment = adjust(remeasured(network, truth, seed), options)
        major, minor, azimuth = adjustment.ellipses.scaled(adjustment.confidence_factor())
        east, north = (truth - adjustment.coordinates)[:, :2].T
        along, across = (
            east * np.sin(azimuth) + north * np.cos(azimuth),
            east * np.cos(azimuth) - north * np.sin(azimuth),
        )
        inside.append(np.hypot(along[1:-1] / major[1:-1], across[1:-1] / minor[1:-1]) < 1)
    assert np.mean(inside) == pytest.approx(0.95, abs=0.02)


def test_one_point_and_one_direction_holds_both():
    network = grid(4, fixed=(), rough=2.0)[0]
    adjustment = adjust(network, Options(Datum.POINT_AND_DIRECTION, "P0", "P10"))
    before, after = (xy[10, :2] - xy[0, :2] for xy in (network.points.coordinates, adjustment.coordinates))
    assert (adjustment.coordinates[0] == network.points.coordinates[0]).all()
    assert np.arctan2(*after) == pytest.approx(np.arctan2(*before), abs=1e-9)
    assert adjustment.ellipses.minor[10] == pytest.approx(0, abs=1e-7) and adjustment.defect == 0


def test_weighted_points_lie_between_fixed_and_free():
    network = grid(4, fixed=(), rough=0.005)[0]
    corners = np.isin(np.arange(16), [0, 3, 12, 15])

    def weighted(sd):
        return adjust(
            network.with_points(covariance=np.tile(sd**2 * np.eye(3), (16, 1, 1))).with_roles(corners * Role.WEIGHTED)
        )

    np.testing.assert_allclose(
        weighted(1e-6).coordinates, adjust(network.with_roles(corners * Role.FIXED)).coordinates, atol=1e-7
    )
    np.testing.assert_allclose(
        weighted(3.0).coordinates, adjust(network.with_roles(corners * Role.DATUM)).coordinates, atol=1e-7
    )


def test_statistics_of_correlated_observations_equal_the_dense_formulas():
    network = grid(3, 3, 2, [Kind.DISTANCE], fixed=())[0]
    correlation = np.zeros((20, 20))
    correlation[[0, 0, 7, 12], [1, 15, 15, 13]] = 0.5, -0.3, 0.4, 0.8
    adjustment = adjust(network.with_observations(correlation=sparse.csr_matrix(correlation + correlation.T)))
    design, weight = numeric_design(adjustment), np.linalg.inv(np.eye(20) + correlation + correlation.T)
    residual_cofactors = np.linalg.inv(weight) - design @ np.linalg.pinv(design.T @ weight @ design, 1e-11) @ design.T
    strength, pull = np.diag(weight @ residual_cofactors @ weight), weight @ adjustment.residuals / 0.002
    np.testing.assert_allclose(design.T @ pull, 0, atol=1e-4)
    np.testing.assert_allclose(adjustment.redundancy_numbers, np.diag(residual_cofactors @ weight), atol=1e-6)
    np.testing.assert_allclose(adjustment.w, pull / np.sqrt(strength), atol=1e-5)
    np.testing.assert_allclose(adjustment.mdb, 4.1321 * 0.002 / np.sqrt(strength), rtol=1e-4)


def test_a_large_network_that_keeps_its_factor_agrees_with_a_fresh_start():
    network = grid(34, rough=0.3)[0]
    first = adjust(network)
    again = adjust(network.with_points(coordinates=first.coordinates))
    np.testing.assert_allclose(first.coordinates, again.coordinates, atol=1e-7)
    np.testing.assert_allclose(first.sd, again.sd, rtol=1e-4)


def test_points_of_one_two_and_three_dimensions_share_a_network():
    network, truth = grid(4, kinds=(Kind.DIRECTION, Kind.DISTANCE, Kind.HEIGHT_DIFF))
    rows = network.observations
    levelled = rows.are(Kind.HEIGHT_DIFF)
    rows = rows.take(
        ~((rows.touching(np.arange(16) == 5) & levelled) | (rows.touching(np.arange(16) == 6) & ~levelled))
    )
    given = np.where(network.points.role[:, None] == Role.FIXED, truth, np.nan)
    adjustment = adjust(replace(network, observations=rows).with_points(coordinates=given))
    assert np.isnan(adjustment.coordinates[[5, 6, 7]]).tolist() == [
        [False, False, True],
        [True, True, False],
        [False] * 3,
    ]
    assert np.nanmax(np.abs(adjustment.coordinates - truth)) < 0.006
