"""The observation equations on both surfaces, and networks on the ellipsoid."""

from dataclasses import replace

import numpy as np
import pyproj
import pytest
from cases import OWN, network, typed
from simulation import grid_pairs, sights

from netadjust.core import (
    Datum,
    Ellipsoid,
    Kind,
    Network,
    Observations,
    Options,
    Plane,
    Points,
    Projection,
    Role,
    Variance,
    adjust,
    grid_reductions,
    simulate,
)
from netadjust.core.estimation.kinds import EQUATIONS
from netadjust.core.estimation.model import Model
from netadjust.core.progress import SILENT

BESSEL = OWN / "ellipsoid" / "bessel-projected"
OFFSETS = np.array([[0, 0, 300], [9000, 14000, 1900], [-12000, 5000, 40]])
PLACES = {
    "plane": (Plane(), OFFSETS * 1.0),
    "geographic": (Ellipsoid(Projection(4326)), OFFSETS * [4e-7, 1.6e-7, 1] + [np.pi - 1e-3, -1.2, 0]),
    "projected": (Ellipsoid(Projection(32633)), OFFSETS + [250e3, 6600e3, 0]),
    "not conformal": (Ellipsoid(Projection(3035)), OFFSETS + [2800e3, 2000e3, 0]),
}


@pytest.mark.parametrize("kind", EQUATIONS, ids=lambda kind: kind.name)
@pytest.mark.parametrize("place", PLACES)
def test_derivatives_equal_finite_differences(kind, place):
    surface, coordinates = PLACES[place]
    own = kind >= Kind.COORDINATE_E
    value = coordinates[0, kind - Kind.COORDINATE_E] if own else 1.0
    rows = Observations.of(
        kind, [0], [0 if own else 1], value, 1, backsight=2 if kind == Kind.ANGLE else -1, hi=1.6, ht=2.1
    )
    if kind == Kind.DIRECTION:
        rows = rows.joined(Observations.of(kind, [0], [2], 2.0, 1))
    model = Model(
        Network(Points.of("ABC", coordinates), rows, surface),
        np.zeros((3, 3), dtype=bool),
        coordinates,
        Options(),
        SILENT,
    )
    state, figure = model.start(coordinates), model.figure(coordinates)
    analytic = model.linearise(state, figure).design.toarray()[0]
    sizes = np.where(np.isin(np.arange(model.size), model.index), 0.5, 1e-5)
    ends = [[model.moved(state, figure, sign * step) for sign in (1, -1)] for step in np.diag(sizes)]
    values = np.array(
        [[model.linearise(end, model.figure(end.coordinates)).residuals[0] for end in pair] for pair in ends]
    )
    if own and place == "not conformal":
        # Grid east is not at right angles to grid north there, so only the coordinate's own axis is modelled.
        analytic, values, sizes = analytic[analytic != 0], values[analytic != 0], sizes[analytic != 0]
    scale = np.abs(analytic[sizes == 0.5]).max()
    np.testing.assert_allclose(analytic, (values[:, 0] - values[:, 1]) / (2 * sizes), rtol=1e-6, atol=2e-5 * scale)


def geodesic_network(longitude, latitude, crs=4326):
    """Error-free geodesics from pyproj among sixteen points some 20 km apart."""
    geod, rng = pyproj.CRS(crs).get_geod(), np.random.default_rng(0)
    east, north = (np.indices((4, 4)).reshape(2, -1) - 1.4 + rng.uniform(-0.2, 0.2, (2, 16))) * 20e3
    lon, lat, _ = geod.fwd(
        np.full(16, longitude), np.full(16, latitude), np.degrees(np.arctan2(east, north)), np.hypot(east, north)
    )
    rows = sights(*grid_pairs(4, 4), [Kind.DIRECTION, Kind.DISTANCE, Kind.AZIMUTH])
    azimuth, _, length = geod.inv(lon[rows.station], lat[rows.station], lon[rows.target], lat[rows.target])
    rows = replace(
        rows, value=np.where(rows.angular, np.radians(azimuth) + rows.are(Kind.DIRECTION) * rows.station, length)
    )
    return Network(Points.of(map(str, range(16)), np.radians([lon, lat]).T), rows, Ellipsoid(Projection(crs)))


@pytest.mark.parametrize("place", [(180, -17), (-179.99, 65), (166, -78), (20, -89), (0, 0)], ids=str)
def test_points_without_coordinates_are_found_anywhere_on_earth(place):
    truth = geodesic_network(*place)
    given = np.where(np.arange(16)[:, None] == 0, truth.points.coordinates, np.nan)
    adjustment = adjust(truth.with_points(coordinates=given).with_roles(np.eye(16)[0] * Role.FIXED))
    offsets = truth.surface.figure(adjustment.coordinates).offsets(truth.points.coordinates)
    assert np.abs(offsets[:, :2]).max() < 1e-5


@pytest.mark.parametrize(
    "kinds, defect", [((Kind.DISTANCE,), 3), ((Kind.DIRECTION,), 4), ((Kind.DISTANCE, Kind.AZIMUTH), 2)]
)
def test_a_free_network_on_the_ellipsoid_has_the_defect_of_the_plane(kinds, defect):
    truth = geodesic_network(180, -40)
    rough = truth.points.coordinates + np.random.default_rng(1).normal(size=(16, 3)) * 1e-7
    adjustment = adjust(
        replace(truth, observations=truth.observations.take(truth.observations.are(*kinds))).with_points(
            coordinates=rough
        )
    )
    assert adjustment.defect == defect and adjustment.solution.square_sum < 1e-4
    assert np.abs(adjustment.corrections[:, :2].mean(axis=0)).max() < 0.01


def test_the_plane_with_the_reported_reductions_agrees_with_the_ellipsoid():
    ground = network(BESSEL)
    on_ellipsoid, rows = adjust(ground), ground.observations
    to_grid = grid_reductions(on_ellipsoid)
    value = np.where(
        rows.angular,
        rows.value + to_grid.arc_to_chord - rows.are(Kind.AZIMUTH) * to_grid.convergence[rows.station],
        (rows.value + to_grid.height_reduction) * to_grid.scale_factor,
    )
    on_plane = adjust(replace(ground, surface=Plane()).with_observations(value=value))
    assert np.abs(on_plane.coordinates - on_ellipsoid.coordinates)[:, :2].max() < 0.001
    crs = pyproj.CRS(2097)
    where = pyproj.Transformer.from_crs(crs, crs.geodetic_crs, always_xy=True).transform(
        *on_ellipsoid.coordinates[:, :2].T
    )
    np.testing.assert_allclose(
        np.degrees(to_grid.convergence), pyproj.Proj(crs).get_factors(*where).meridian_convergence, atol=1e-6
    )


def test_the_free_network_is_more_precise_than_one_point_and_one_direction():
    ground = network(BESSEL)
    ground = replace(ground, observations=ground.observations.without(ground.observations.are(Kind.AZIMUTH)))
    free, held = adjust(ground, Options(Datum.FREE)), adjust(ground, Options(Datum.POINT_AND_DIRECTION, "T01", "T02"))
    assert free.mean_position_error < held.mean_position_error / 2
    assert free.variance_factor == pytest.approx(held.variance_factor, rel=1e-4)


def test_normal_sections_explain_the_difference_from_snap():
    """SNAP sights along normal sections, as NetAdjust does once points have heights; geodesics differ by 0.3 mm."""
    ground = network(BESSEL)
    assert adjust(
        ground.with_points(coordinates=np.nan_to_num(ground.points.coordinates))
    ).variance_factor == pytest.approx(0.949, abs=1e-4)


def test_a_held_grid_coordinate_stays_exactly():
    ground = network(BESSEL)
    roles = ground.points.role.copy()
    roles[5] = Role.FIXED_E
    adjustment = adjust(ground.with_roles(roles))
    assert (
        adjustment.coordinates[5, 0] == ground.points.coordinates[5, 0]
        and adjustment.sd[5, 0] == 0 < adjustment.sd[5, 1]
    )


def checked_residuals(points, observations, **options):
    held = "kind,station,target,value,use / height_diff,A,B,0,yes / "
    observations = held.replace("0,yes", "0,yes,1").replace("use", "use,sd") + observations
    return adjust(typed(points, observations, crs=4326), Options(**options)).solution.computed[1:]


def test_curvature_refraction_and_the_geoid_enter_as_in_the_textbook():
    length, radius = 6378137 * np.radians(0.05), 6378137
    level = "id,east,north,height,geoid,role / A,0,0,0,0,fixed / B,0.05,0,0,0,fixed"
    bent = checked_residuals(level, "zenith,A,B,,check", refraction=0.13)
    assert bent[0] - np.pi / 2 == pytest.approx((1 - 0.13) * length / (2 * radius), rel=1e-6)
    high = "id,east,north,height,geoid,role / A,0,0,950,50,fixed / B,0.05,0,950,,fixed"
    assert checked_residuals(high, "distance,A,B,,check")[0] == pytest.approx(length * (1 + 1000 / radius), abs=1e-6)


def test_geocentric_vectors_give_back_pyprojs_coordinates():
    lon, lat, height = [179.9, -179.8, 179.7], [-80, -80.1, -79.9], [2800, 3100, 10]
    xyz = np.column_stack(pyproj.Transformer.from_crs(4979, 4978, always_xy=True).transform(lon, lat, height))
    rows = sights(np.array([0, 1, 0]), np.array([1, 2, 2]), [Kind.VECTOR_X])
    rows = replace(rows, value=(xyz[rows.target] - xyz[rows.station])[np.arange(9), rows.kind - Kind.VECTOR_X])
    points = Points.of(
        "ABC", [[*np.radians([179.9, -80]), 2820], [np.nan] * 3, [np.nan] * 3], [Role.FIXED, 0, 0], geoid=-20
    )
    found = adjust(Network(points, rows, Ellipsoid(Projection(4326))))
    np.testing.assert_allclose(np.degrees(found.coordinates[:, :2]), np.array([lon, lat]).T, atol=1e-10)
    np.testing.assert_allclose(found.coordinates[:, 2], np.add(height, 20), atol=1e-6)
    assert (
        simulate(
            found.network.with_points(coordinates=found.coordinates), Options(Datum.FREE, variance=Variance.A_PRIORI)
        ).defect
        == 3
    )


def test_the_plane_warns_of_a_scale_error_above_the_sd():
    points, distance = (
        "id,east,north,role / A,500000,5000000,fixed / B,501000,5000000,fixed_n",
        "kind,station,target,value,sd / distance,A,B,1000,",
    )
    assert "400 ppm" in " ".join(adjust(typed(points, distance + "0.005", crs=32633)).warnings)
    assert "ppm" not in " ".join(adjust(typed(points, distance + "0.5", crs=32633)).warnings)
