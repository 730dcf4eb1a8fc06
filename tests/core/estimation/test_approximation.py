"""Points without coordinates must end where points with good ones do."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import Delaunay
from simulation import SD_DIRECTION, grid, nearest_pairs, sights, survey

from netadjust.core import Kind, NetworkError, Observations, Role, adjust

D, R, Z = Kind.DISTANCE, Kind.DIRECTION, Kind.AZIMUTH
FIGURE = np.array([[0, 0, 5], [400, 30, 9], [180, 420, 60], [150, 130, 40], [260, -200, 20], [-90, 300, 80.0]])


def rows(*items):
    """Each is a kind, a station and a target; or a station, a backsight and a target, for an angle."""
    kinds, stations, backs, targets = zip(
        *((i[0], i[1], -1, i[2]) if isinstance(i[0], Kind) else (Kind.ANGLE, *i) for i in items)
    )
    made = Observations.of(kinds, stations, targets, backsight=backs)
    return replace(made, sd=np.where(made.angular, SD_DIRECTION, 0.002))


def assert_found(network, truth):
    found, guided = adjust(network), adjust(network.with_points(coordinates=truth))
    assert np.abs(found.coordinates - guided.coordinates)[network.observed].max() < 1e-5


CONSTRUCTIONS = {
    "polar": ((0, 1), [(R, 0, 1), (R, 0, 3), (D, 0, 3)]),
    "polar by azimuth": ((0,), [(Z, 3, 0), (D, 0, 3)]),
    "intersection": ((0, 1), [(0, 1, 3), (1, 0, 3)]),
    "side intersection": ((0, 1), [(0, 1, 3), (3, 0, 1)]),
    "resection": ((0, 1, 2), [(R, 3, 0), (R, 3, 1), (R, 3, 2)]),
    "resection by angles": ((0, 1, 2), [(3, 0, 1), (3, 1, 2)]),
    "free station": ((0, 1), [(R, 4, 0), (R, 4, 1), (D, 4, 0), (D, 4, 1)]),
    "arc section with a third distance": ((0, 1, 2), [(D, 4, 0), (D, 4, 1), (D, 4, 2)]),
    "mirror settled by the next point": ((0, 1, 2), [(D, 3, 0), (D, 3, 1), (D, 5, 0), (D, 5, 2), (D, 3, 5)]),
    "traverse without orientation": (
        (0, 1),
        [(D, 0, 5), (5, 0, 2), (D, 5, 2), (2, 5, 3), (D, 2, 3), (3, 2, 1), (D, 3, 1)],
    ),
    "traverse with an azimuth in the middle": (
        (0,),
        [(D, 0, 5), (5, 0, 2), (D, 5, 2), (2, 5, 3), (D, 2, 3), (Z, 2, 3)],
    ),
    "Hansen's problem": ((0, 1), [(3, 0, 2), (3, 1, 2), (2, 0, 3), (2, 1, 3)]),
    "angles from an unlocated backsight": ((0, 1), [(0, 2, 1), (0, 2, 3), (D, 0, 3), (D, 3, 2), (3, 0, 2)]),
    "spheres": ((0, 1, 2, 4), [(Kind.SLOPE_DISTANCE, p, 5) for p in (0, 1, 2, 4)]),
    "trigonometric height": ((0, 1), [(0, 1, 3), (1, 0, 3), (Kind.ZENITH, 0, 3)]),
    "slope distances and levelling": (
        (0, 1, 2),
        [*((Kind.SLOPE_DISTANCE, p, 3) for p in range(3)), (Kind.HEIGHT_DIFF, 0, 3)],
    ),
}


@pytest.mark.parametrize("name", CONSTRUCTIONS)
@pytest.mark.parametrize("hand", [1, -1])
def test_classical_constructions(name, hand):
    fixed, items = CONSTRUCTIONS[name]
    truth = FIGURE * [hand, 1, 1]
    assert_found(survey(truth, rows(*items), np.random.default_rng(0), fixed, None), truth)


def test_a_mirror_position_is_never_guessed():
    network = survey(FIGURE, rows((D, 0, 3), (D, 1, 3)), np.random.default_rng(0), (0, 1), None)
    with pytest.raises(NetworkError, match="P3 cannot be located: two mirror positions"):
        adjust(network)


@pytest.mark.parametrize(
    "kinds",
    [(R,), (R, D), (D,), (Z,), (R, Kind.SLOPE_DISTANCE, Kind.ZENITH), (Kind.VECTOR_X,), (Kind.HEIGHT_DIFF,)],
    ids=str,
)
@pytest.mark.parametrize("seed", range(4))
def test_random_networks_whose_control_is_far_apart(kinds, seed):
    rng = np.random.default_rng(seed)
    truth = rng.uniform(0, 1, (60, 3)) * [1500, 1000, 60]
    assert_found(survey(truth, sights(*nearest_pairs(truth, 7), kinds), rng, (0, 1, 2), None), truth)


@pytest.mark.parametrize("seed", range(4))
def test_a_mesh_of_triangles_by_distances_alone(seed):
    truth = grid(6, seed=seed)[1]
    triangles = Delaunay(truth[:, :2]).simplices
    first, second = np.unique(np.sort(np.vstack([triangles[:, :2], triangles[:, 1:], triangles[:, ::2]])), axis=0).T
    assert_found(survey(truth, sights(first, second, [D]), np.random.default_rng(seed), (0, 5, 30, 35), None), truth)


@pytest.mark.parametrize("kinds", [(R, D), (R,), (D,)], ids=str)
def test_errors_do_not_build_up_across_a_large_network(kinds):
    assert_found(*grid(40, kinds=kinds, fixed=(0, 39, -40, -1), rough=None))


def test_a_network_without_any_coordinates_gets_a_local_frame():
    network, truth = grid(4, fixed=(), rough=None)
    adjustment = adjust(network)
    assert adjustment.defect == 3 and "arbitrary local frame" in adjustment.warnings[0]
    np.testing.assert_allclose(
        adjustment.residuals, adjust(network.with_points(coordinates=truth)).residuals, atol=1e-8
    )


def test_wrong_approximate_coordinates_do_not_end_in_a_false_minimum():
    network, truth = grid(5, kinds=[D], fixed=(0, 4, 20))
    folded = truth.copy()
    folded[(truth[:, 0] > 250) & (network.points.role == Role.NEW), 0] -= 260
    adjustment = adjust(network.with_points(coordinates=folded))
    assert np.abs(adjustment.coordinates - truth)[:, :2].max() < 0.02
    assert "far from the given coordinates" in " ".join(adjustment.warnings)
