from dataclasses import replace

import numpy as np
import pytest
from cases import OWN, network
from scipy import integrate, stats
from shapely.geometry import LineString, box
from simulation import grid

from netadjust.core import (
    ALTA_NSPS,
    Ellipses,
    Kind,
    Network,
    NetworkError,
    Options,
    Scaling,
    Tolerance,
    Variance,
    adjust,
    assess,
    circle_radius_95,
    compare_variants,
    confidence_factor,
    design,
    sights_in_range,
    simulate,
    standard_ellipses,
    unobstructed,
)

SIXTEEN = network(OWN / "papers" / "sixteen-combined")


def test_confidence_factors():
    factors = [confidence_factor(level) for level in (0.3935, 0.5, 0.9, 0.95, 0.99)] + [confidence_factor(0.95, 3)]
    assert factors == pytest.approx([1, 1.177, 2.146, 2.448, 3.035, 2.796], abs=6e-4)
    assert confidence_factor(0.95, 2, Scaling.FISHER, 5) == pytest.approx(np.sqrt(2 * 5.786), abs=1e-3)


def test_the_95_percent_circle():
    between = 0.4193 * 1.87 * 1.62
    assert circle_radius_95(standard_ellipses(np.array([[[1.62**2, between], [between, 1.87**2]]]))) == pytest.approx(
        4.40, abs=0.005
    )
    radius = circle_radius_95(Ellipses(np.ones(1), np.array([0.5]), np.zeros(1)))[0]
    held = integrate.quad(
        lambda x: stats.norm.pdf(x) * (2 * stats.norm.cdf(np.sqrt(radius**2 - x**2) / 0.5) - 1), -radius, radius
    )[0]
    assert held == pytest.approx(0.95, abs=0.001)


def test_a_relative_ellipse_includes_the_cross_terms():
    adjustment = adjust(SIXTEEN)
    judged = assess(adjustment, ALTA_NSPS)
    for pair, (a, b) in enumerate(zip(judged.first, judged.second)):
        joint = adjustment.joint_covariance(np.array([a, b]))[:, :2, :, :2]
        difference = joint[0, :, 0] + joint[1, :, 1] - joint[0, :, 1] - joint[1, :, 0]
        assert judged.major_95[pair] == pytest.approx(2.4477 * np.sqrt(np.linalg.eigvalsh(difference)[1]), rel=1e-4)
    np.testing.assert_allclose(judged.limit, 0.02 + 50e-6 * judged.length)
    assert (assess(adjustment, Tolerance(ratio=25_000)).failed == (judged.ratio < 25_000)).all()


@pytest.mark.parametrize("name", ["papers/sixteen-combined", "papers/monitoring-free", "ellipsoid/mountain-3d"])
def test_design_equals_the_a_priori_adjustment(name):
    measured = adjust(network(OWN / name), Options(variance=Variance.A_PRIORI))
    planned = simulate(
        measured.network.with_points(coordinates=measured.coordinates).with_observations(
            value=measured.residuals * np.nan
        )
    )
    np.testing.assert_allclose(planned.covariance, measured.covariance, rtol=1e-5, atol=1e-12)
    np.testing.assert_allclose(planned.mdb, measured.mdb, rtol=1e-5)
    assert not any("global test" in words for words in planned.warnings)


@pytest.mark.parametrize(
    "kinds, fixed, tolerance, on_points",
    [
        ([Kind.DISTANCE], (0, -1), Tolerance(0.005, 10), False),
        ([Kind.DIRECTION], (0, 4), Tolerance(0.006), True),
        ([Kind.DIRECTION], (), Tolerance(ratio=30_000), False),
    ],
)
def test_proposals_meet_the_limit_and_none_is_needless(kinds, fixed, tolerance, on_points):
    plan = grid(5, kinds=kinds, fixed=fixed)[0]
    candidates = sights_in_range(plan, 330)
    result = design(plan, None, tolerance, candidates, on_points)
    count = len(result.proposals)

    def failures(chosen):
        return assess(
            simulate(replace(plan, observations=plan.observations.joined(result.proposals.take(chosen)))),
            tolerance,
            on_points,
        ).failed.sum()

    assert result.acceptance.failed.any() and 0 < count < len(candidates) / 4
    assert failures(np.arange(count)) == 0 < failures(np.arange(count - 1))


def test_it_says_when_no_candidates_can_meet_the_limit():
    plan = grid(4)[0]
    result = design(plan, None, Tolerance(0.0002), sights_in_range(plan, 250))
    assert (
        not result.achievable
        and not len(result.proposals)
        and "No choice of the candidates meets the limit" in result.notes[0]
    )


def test_sights_cross_no_obstacle():
    plan, wall = grid(4)[0], box(140, 120, 160, 180)
    every = sights_in_range(plan, 300)
    clear, places = unobstructed(plan, every, [wall]), plan.points.coordinates[:, :2]
    crossing = [
        sum(LineString(places[[a, b]]).crosses(wall) for a, b in zip(rows.station, rows.target))
        for rows in (every, clear)
    ]
    assert crossing == [len(every) - len(clear), 0] and crossing[0] > 0


def test_a_plan_needs_every_point_drawn():
    with pytest.raises(NetworkError, match="no coordinates, or no height, for points 2, 3"):
        simulate(SIXTEEN)


def test_the_methods_of_the_sixteen_point_network_are_ranked():
    rows, ids = SIXTEEN.observations, SIXTEEN.points.ids
    ring = [str(point) for point in (1, 2, 3, 4, 5, 6, 16, 15, 14, 13, 12, 11)]
    legs = {frozenset(pair) for pair in zip(ring, ring[1:] + ring[:1])}
    on_ring = np.array([frozenset((a, b)) in legs for a, b in zip(ids[rows.station], ids[rows.target])]) & ~rows.angular
    # The traverse is the outer ring: its legs, and at each corner the angles that add up to the corner's.
    traverse = on_ring | (rows.angular & np.isin(ids[rows.station], ring))
    grouped = SIXTEEN.with_observations(group=np.where(traverse, "traverse", "").astype(object))
    variants = compare_variants(
        grouped, "roles", "angles | distances | traverse | all", Options(variance=Variance.A_PRIORI)
    )
    assert [variant.groups for variant in variants] == ["all", "angles", "traverse", "distances"]
    assert variants[1].mean_position_error == pytest.approx(
        adjust(
            network(OWN / "papers" / "sixteen-triangulation"), Options(variance=Variance.A_PRIORI)
        ).mean_position_error,
        rel=1e-4,
    )


def test_a_variant_without_a_solution_is_listed_last_with_its_cause():
    best, failed = compare_variants(SIXTEEN, "1 | 1, 16")
    assert best.datum == "1, 16" and failed.adjustment is None and "rotation" in failed.problem
    with pytest.raises(NetworkError, match="GROUPS names zenith"):
        compare_variants(SIXTEEN, groups="zenith")


@pytest.mark.parametrize("analysis", [design, compare_variants])
def test_a_network_without_observations_is_a_clear_error(analysis):
    empty = grid(3)[0]
    with pytest.raises(NetworkError, match="There is no observation"):
        analysis(Network(empty.points, empty.observations.take([])))
