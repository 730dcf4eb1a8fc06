from dataclasses import replace

import numpy as np
import pytest
from simulation import grid, measure, remeasured

from netadjust import core
from netadjust.core import Kind

A_PRIORI = core.Options(variance=core.Variance.A_PRIORI)


def deformed(matrix, **more):
    """Two error-free surveys."""
    network, truth = grid(4, fixed=(), **more)
    after = np.column_stack([truth[:, :2] @ np.transpose(matrix) + [3, -2], truth[:, 2]])
    return [replace(network, observations=measure(places, network.observations)) for places in (truth, after)]


def stretch(e1, e2, azimuth):
    along, across = np.array([np.sin(azimuth), np.cos(azimuth)]), np.array([np.cos(azimuth), -np.sin(azimuth)])
    return np.eye(2) + e1 * np.outer(along, along) + e2 * np.outer(across, across)


@pytest.mark.parametrize("surface", [core.Plane(), core.Local(height=0.0)], ids=["plane", "local"])
def test_a_known_strain_is_recovered(surface):
    found = core.strain(*(replace(each, surface=surface) for each in deformed(stretch(1e-4, -4e-5, 0.6))), A_PRIORI)
    assert found.principal == pytest.approx(np.tile([1e-4, -4e-5], (len(found.corners), 1)), abs=2e-8)
    assert found.azimuth == pytest.approx(0.6, abs=1e-3) and found.strained.all()


def test_a_rigid_motion_gives_none():
    turn = [[np.cos(0.3), np.sin(0.3)], [-np.sin(0.3), np.cos(0.3)]]
    found = core.strain(*deformed(turn, kinds=(Kind.AZIMUTH, Kind.DISTANCE)), A_PRIORI)
    assert np.abs(found.principal).max() < 1e-9 and not found.strained.any()


def test_directions_alone_give_the_shear_and_no_dilatation():
    found = core.strain(*deformed(stretch(3e-4, 1e-4, 2.0), kinds=[Kind.DIRECTION]), A_PRIORI)
    assert found.shear == pytest.approx(2e-4, rel=2e-3) and np.isnan(found.principal).all()
    assert "only the shear" in " ".join(found.warnings)


def test_the_sds_are_the_scatter():
    (network, truth), matrix = grid(3, fixed=()), stretch(2e-4, 0, 1.0)
    after = np.column_stack([truth[:, :2] @ matrix, truth[:, 2]])
    runs = [
        core.strain(remeasured(network, truth, k), remeasured(network, after, 100 + k), A_PRIORI) for k in range(40)
    ]
    errors = [
        [
            (run.principal[:, 0] - 2e-4) / run.sd["e1"],
            (run.shear - 2e-4) / run.sd["shear"],
            (run.azimuth - 1) / run.sd["azimuth"],
        ]
        for run in runs
    ]
    assert np.sqrt(np.mean(np.square(errors), axis=(0, 2))) == pytest.approx(1, abs=0.15)


def test_slivers_are_left_out_and_named():
    networks = deformed(np.eye(2))
    every, sound = (core.strain(*networks, A_PRIORI, least_angle=np.radians(angle)) for angle in (0, 20))
    assert len(sound.slivers) == len(every.corners) - len(sound.corners) > 0 and "below 20°" in " ".join(sound.warnings)
    with pytest.raises(core.NetworkError, match="three points"):
        core.strain(*deformed(np.eye(2), kinds=[Kind.HEIGHT_DIFF]))
