"""A quick slice of the matrix that `scripts/benchmark analyses` runs whole, and the classical outputs."""

import matrix
import numpy as np
import pytest
from scipy import stats
from simulation import grid, remeasured

from netadjust import core
from netadjust.core import Method, Role

SLICE = list(enumerate(matrix.CELLS))[::5]


@pytest.mark.parametrize("seed, cell", SLICE, ids=str)
def test_the_planted_point_is_found_between_any_two_surveys(seed, cell):
    assert "P5" in matrix.deformation(cell, seed, 0.06)
    unstable, inside = matrix.densification(cell, seed, 0.06, Method(seed // 5 % 5))
    assert "P5" in unstable and inside.mean() >= 0.5


@pytest.mark.parametrize("method", list(Method)[:4])
def test_the_total_precision_is_the_propagated_error_of_the_control(method):
    """The response to each control coordinate, by running again with that one changed."""
    network, truth = grid(3, fixed=())
    options, chosen = core.Options(variance=core.Variance.A_PRIORI), [0, 2, 6, 8]

    def run(published, sd=0.01):
        points = core.Points.of(network.points.ids[chosen], published, covariance=np.eye(3) * sd**2)
        return core.densify(
            network,
            core.OldControl(core.Network(points, core.Observations.of([], [], []))),
            method,
            options,
            force_in=points.ids.tolist(),
        )

    base = run(truth[chosen, :2])
    response = np.array(
        [
            (run(truth[chosen, :2] + step.reshape(4, 2)).adjustment.coordinates - base.adjustment.coordinates)[:, 0]
            for step in 1e-3 * np.eye(8)
        ]
    )
    from_control, total, own = (
        0.01**2 * ((response / 1e-3) ** 2).sum(axis=0),
        base.total.covariance[:, 0, 0],
        base.adjustment.covariance[:, 0, 0],
    )
    assert total == pytest.approx(own if method == Method.WEIGHTED else own + from_control, rel=2e-3)
    assert (total >= from_control * 0.998).all()


def test_the_sequential_adjustment_equals_the_joint_one():
    old, truth = grid(4)
    options, first = (
        core.Options(variance=core.Variance.A_PRIORI),
        core.adjust(old, core.Options(variance=core.Variance.A_PRIORI)),
    )
    new = remeasured(old, truth, 5)
    rows = new.observations.take(~new.observations.touching(np.arange(16) >= 8))
    ids, every = old.points.ids, np.arange(16)
    table = core.CovarianceTable(
        np.repeat(ids, 16), np.tile(ids, 16), first.joint_covariance(every).transpose(0, 2, 1, 3).reshape(-1, 3, 3)
    )
    published = core.Network(
        core.Points.of(ids, first.coordinates[:, :2], old.points.role), core.Observations.of([], [], [])
    )
    result = core.densify(
        core.Network(core.Points.of(ids[:8]), rows), core.OldControl(published, table), Method.WEIGHTED, options
    )
    rows = core.Observations.of(rows.kind, rows.station, rows.target, rows.value, rows.sd, set=1)
    joint = core.adjust(core.Network(old.points, old.observations.joined(rows)), options)
    assert result.adjustment.coordinates[:, :2] == pytest.approx(joint.coordinates[:15, :2], abs=2e-6)
    assert result.total.covariance[:, 0, 0] == pytest.approx(joint.covariance[:15, 0, 0], rel=1e-3, abs=1e-11)


def test_each_points_own_shift_reproduces_its_test():
    network, truth = grid(4, fixed=())
    after = truth.copy()
    after[5, 0] += 0.02
    epochs = network, remeasured(network, after, 1)
    found = core.check_deformation(*epochs).displacements
    shift, covariance = found.own_shift[:, :2], found.own_covariance[:, :2, :2]
    assert np.einsum("ni,nij,nj->n", shift, np.linalg.inv(covariance), shift) / 2 == pytest.approx(found.tests.value)
    alone = core.check_deformation(*epochs, each_alone=True).displacements
    assert alone.tests.critical == pytest.approx(stats.f.isf(0.05, 2, alone.noise.freedom)) and found.quick_test[5] > 10


def test_two_halves_that_moved_apart_are_rivals():
    network, truth = grid(4, fixed=())
    after = truth + np.where(np.arange(16)[:, None] < 8, [0.03, 0, 0], 0)
    warnings = core.check_deformation(remeasured(network, truth, 2), remeasured(network, after, 3)).warnings
    assert any(
        getattr(words, "leads", False) and "Another set" in words or "no reliable stable set" in words
        for words in warnings
    )


def test_a_held_point_is_not_tested():
    network = grid(3)[0]
    network = network.with_roles(np.where(np.arange(9) < 2, Role.FIXED, Role.NEW))
    judged = core.assess(core.adjust(network.with_points(coordinates=grid(3)[1])), core.ALTA_NSPS)
    assert np.isnan(judged.limit).tolist() == ((judged.first < 2) & (judged.second < 2)).tolist()
