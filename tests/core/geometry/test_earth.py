"""The curved surfaces against an independent globe, their derivatives, and the audit."""

from dataclasses import replace
from itertools import permutations

import numpy as np
import pyproj
import pytest
from cases import need, rows, typed
from globe import SECOND, Globe

from netadjust import core
from netadjust.core import Kind, NetworkError, Options
from netadjust.core.estimation.model import Model
from netadjust.core.progress import SILENT
from netadjust.core.survey.plumb import with_plumb_sights

SITE = "+proj=stere +lat_0=40 +lon_0=7 +R=6371000 +k_0={} +x_0=1000 +y_0=900"
TRUTH = {"A": (0, 0, 900), "B": (2000, 1800, 1100), "P": (1500, 200, 1400), "Q": (300, 1300, 700)}


def moved(east, north):
    return {name: (e + east, n + north, h) for name, (e, n, h) in TRUTH.items()}


def network(globe, observations, fixed="AB", plumb=None, **conventions):
    points = [
        {
            "id": name,
            **dict(zip(("east", "north", "height"), place if name in fixed else ())),
            "role": "fixed" if name in fixed else "new",
        }
        | (dict(zip(("geoid", "xi", "eta"), np.array(plumb(*place[:2])) / [1, SECOND, SECOND])) if plumb else {})
        for name, place in globe.points.items()
    ]
    return core.read_network(
        core.Table.of("p", points), core.Table.of("o", observations), core.Conventions(**conventions)
    ).network


def sights(globe):
    return [globe.sight(*pair) for pair in permutations("ABPQ", 2)]


def error(globe, adjustment):
    return np.abs(adjustment.coordinates[:4] - list(globe.points.values())).max()


def test_the_local_surface_is_a_stereographic_sphere():
    globe = Globe(SITE.format(1 + 1000 / 6_371_000), TRUTH)
    adjustment = core.adjust(network(globe, sights(globe), local=True))
    assert error(globe, adjustment) < 1e-6 and np.abs(adjustment.residuals).max() < 1e-6


@pytest.mark.parametrize("crs, east, north", [("EPSG:25832", 700_000, 5_250_000), ("EPSG:28355", 300_000, 5_800_000)])
def test_the_ellipsoid_with_plumb_lines_azimuths_and_antennas(crs, east, north):
    def plumb(e, n):
        return 40 + 5e-5 * (e - east), (7 + (n - north) / 1000) * SECOND, -10 * SECOND

    globe = Globe(crs, moved(east, north), plumb)
    aimed = {"station": "A", "target": "P", "azimuth": globe.sight("A", "P")["direction"]}
    observations = [*sights(globe), aimed, globe.vector("A", "Q"), globe.vector("B", "P", enu=True)]
    adjustment = core.adjust(network(globe, observations, "A", plumb, crs=crs, ellipsoid=True))
    assert error(globe, adjustment) < 5e-5  # The refraction's radius differs with the azimuth.
    assert abs(adjustment.residuals[adjustment.network.observations.are(Kind.AZIMUTH)]) < 0.01 * SECOND


def test_a_rasters_slope_gives_the_deflections():
    def undulation(e, n):
        return 30 + 4e-5 * e - 3e-5 * n + 2e-9 * e * n

    grid = f"+proj=stere +lat_0=0 +lon_0=7 +R=6371000 +k_0={1 + 1000 / 6_371_000} +x_0=1000 +y_0=900"
    mean = np.mean([undulation(*place[:2]) for place in TRUTH.values()])
    globe = Globe(grid, TRUTH, lambda e, n: (undulation(e, n) - mean, 3e-5 - 2e-9 * e, -4e-5 - 2e-9 * n))
    nodes = np.arange(-100, 2500, 500.0)
    geoid = core.Geoid(undulation(nodes, nodes[:, None]), (-100, -100), (500, 500))
    assert error(globe, core.adjust(network(globe, sights(globe), local=True, geoid=geoid))) < 5e-5
    with pytest.raises(NetworkError, match="GEOID has no value at point B"):
        core.adjust(network(globe, sights(globe), local=True, geoid=core.Geoid(np.zeros((3, 3)), (0, 0), (700, 700))))


@pytest.mark.parametrize("old", ["EPSG:2056", "EPSG:21781"])
def test_a_modern_geoid_is_brought_onto_an_older_ellipsoid(old):
    globe = Globe("EPSG:32632", moved(400_000, 5_200_000), lambda east, north: (50, 0, 0))
    to_old = pyproj.Transformer.from_crs(pyproj.CRS(32632).to_3d(), pyproj.CRS("EPSG:2056").to_3d())
    shift = [0, 0] if old == "EPSG:2056" else [2e6, 1e6]
    observations = [*sights(globe), *({**globe.vector("A", end), "frame": "EPSG:4978"} for end in "BPQ")]
    globe.points = {
        name: (*np.subtract(to_old.transform(e, n, h + 50)[:2], shift), h) for name, (e, n, h) in globe.points.items()
    }
    geoid = core.Geoid(np.full((3, 3), 50), (7, 46), (1, 1), "EPSG:4326")
    adjustment = core.adjust(network(globe, observations, "A", crs=old, ellipsoid=True, geoid=geoid))
    assert error(globe, adjustment) < 2e-4 and "brought onto the latter" in " ".join(adjustment.warnings)


def test_a_geoid_in_an_unknown_datum_is_doubted_and_a_terrain_model_refused():
    globe = Globe(SITE.format(1), TRUTH)
    given = {"crs": SITE.format(1), "ellipsoid": True}
    geoid = core.Geoid(np.zeros((3, 3)), (6, 39), (1, 1), "EPSG:4326")
    assert "taken as above" in " ".join(core.adjust(network(globe, sights(globe), geoid=geoid, **given)).warnings)
    hills = core.Geoid(np.arange(9).reshape(3, 3) * 10, (0, 0), (1500, 1500))
    with pytest.raises(NetworkError, match="steeper at points A and B than any geoid"):
        core.adjust(network(globe, sights(globe), geoid=hills, **given))


@pytest.mark.parametrize("conventions", [{"local": True}, {"crs": "EPSG:3035", "ellipsoid": True}, {}], ids=str)
def test_derivatives_agree_with_finite_differences(conventions):
    net = typed(
        "id,east,north,height,xi,eta / A,4400000,3300000,500,4,-6 / B,4400900,3300300,650,5,-5 / "
        "U,4400000.01,3300000,540,4,-6",
        "kind,station,backsight,target,value,dx,dy,dz,hi,ht,frame / grid_azimuth,A,,B,70,,,,,, / "
        "azimuth,B,,A,250,,,,,, / vertical_angle,A,,B,9,,,,1.5,2, / zenith,A,,U,0,,,,1.5,0, / "
        "vector,A,,B,,900,300,150,1.5,2,enu / vector,B,,U,,1,2,3,1,2, / azimuth,A,,M,10,,,,,, / angle,A,M,B,60,,,,,,",
        **conventions,
    )
    net = with_plumb_sights(replace(net, surface=net.surface.settled(net.points.coordinates)))
    curved = net.surface.curved
    options = Options(
        scale_groups=("vector",), rotation_groups=("vector",), refraction_groups=("vertical_angle",) * curved
    )
    model = Model(net, np.zeros((4, 3), dtype=bool), net.points.coordinates, options, SILENT)
    state = model.start(net.points.coordinates)
    figure = model.figure(state.coordinates)
    design = model.linearise(state, figure).design.toarray()
    scale = np.abs(design[:, model.index[model.index >= 0]]).max(axis=1)
    for unknown in range(model.size):
        step = np.eye(model.size)[unknown] * (0.01 if unknown in model.index else 1e-5)
        ahead, behind = (
            model.linearise(s, model.figure(s.coordinates)).residuals
            for s in (model.moved(state, figure, d) for d in (step, -step))
        )
        # Left out on purpose: the plumb sight's lean times its change of length, and the turn of the antennas.
        tolerance = (
            np.where(net.observations.are(Kind.ZENITH, Kind.AZIMUTH, Kind.ANGLE), 5e-4, 2e-6) * scale
            + 1e-7 * np.abs(design[:, unknown])
            + 1e-9
        )
        assert (np.abs((ahead - behind) / (2 * step.sum()) - design[:, unknown]) <= tolerance).all(), unknown


def test_a_groups_refraction_rotations_and_scale_are_recovered():
    globe = Globe("EPSG:25832", moved(500_000, 5_250_000), k=-0.4)
    turn = np.array([2, -3, 5]) * SECOND
    vectors = [globe.vector(*pair, hi=0, ht=0) for pair in ("AB", "AP", "BQ", "PQ")]
    for row in vectors:
        true = np.array([row["dx"], row["dy"], row["dz"]])
        row.update(zip(("dx", "dy", "dz"), (true + np.cross(turn, true)) * (1 + 7e-6)))
    options = Options(scale_groups=("vector",), rotation_groups=("vector",), refraction_groups=("zenith",))
    found = core.adjust(network(globe, sights(globe) + vectors, crs="EPSG:25832", ellipsoid=True), options).calibrations
    assert [each.value for each in found] == pytest.approx([*turn, 7e-6, -0.4], rel=5e-3)
    assert all(each.significant for each in found)


def test_rotations_need_three_control_points():
    globe = Globe("EPSG:25832", moved(500_000, 5_250_000))
    vectors = [globe.vector(*pair) for pair in permutations("ABPQ", 2)]
    with pytest.raises(NetworkError, match="ROTATION_GROUPS|loose"):
        core.adjust(
            network(globe, vectors, "A", crs="EPSG:25832", ellipsoid=True), Options(rotation_groups=("vector",))
        )


def test_the_audits_size_is_the_error_that_the_plane_makes():
    globe = Globe(SITE.format(1 + 900 / 6_371_000), TRUTH)
    one_way = [globe.sight("A", end) for end in "BPQ"] + [
        {"station": "A", "target": "B", "azimuth": np.degrees(np.arctan2(2000, 1800))}
    ]
    plane = core.adjust(network(globe, one_way, "A"))
    assert plane.effects[0].size == pytest.approx(error(globe, plane), rel=0.1)
    assert "curvature" in plane.effects[0].warning and plane.effects[0].warning.settings == {"SURFACE": 2}


def test_distances_that_fit_the_grid_raise_no_warning():
    points = "id,east,north,height,role / A,500000,5e6,0,fixed / B,500600,5e6,0,fixed / C,500000,5000800,0,fixed"
    distances = "station,target,distance,sd / A,P,1000,0.002 / B,P,800,0.002 / C,P,600,0.002 / A,B,600,0.002"
    adjustment = core.adjust(typed(points, distances, crs="EPSG:25832"))
    assert not any("ppm" in words for words in adjustment.warnings) and "already" in adjustment.effects[0].treatment


def test_a_distant_mark_orients_a_set_and_a_grid_azimuth_counts_from_the_grid():
    points = "id,east,north,role / A,700000,5500000,fixed"
    sighted = (
        "kind,station,target,value / grid_azimuth,M,A,210 / direction,A,M,10 / direction,A,P,70 / distance,A,P,100"
    )
    adjustment = core.adjust(typed(points, sighted, crs="EPSG:25832", ellipsoid=True))
    assert adjustment.coordinates[2, 1] == pytest.approx(5_500_000, abs=1e-4) and np.isnan(adjustment.coordinates[1, 0])


def test_a_plumb_sight_alone_locates_a_point():
    adjustment = core.adjust(
        typed("id,east,north,height,role / A,5,6,10,fixed", "station,target,zenith,slope / A,P,180,25", local=True)
    )
    assert adjustment.coordinates[1] == pytest.approx([5, 6, -15], abs=1e-6)
    assert adjustment.sd[1, 0] == pytest.approx(25 * 5 * SECOND, rel=1e-3)


def test_a_geocentric_crs_is_refused():
    with pytest.raises(NetworkError, match="geocentric"):
        typed("id,x,y,z / A,4e6,1e6,4.8e6", "station,target,dx,dy,dz / A,B,1,2,3", crs="EPSG:4978")


def test_melbourne_agrees_with_dynadjust_under_its_sign_of_the_deflection():
    """The version that made these values subtracted the deflection from zenith angles: DynAdjust's issue 160."""
    folder = need("faults/earth/dynadjust-urban")
    net = core.read_network(
        *(core.read_csv(folder / f"{name}.csv") for name in ("points", "observations")), core.Conventions("EPSG:4283")
    ).network
    given, expected = net.observations, rows(folder / "expected_points.csv")
    east, north = (net.points.coordinates[given.target] - net.points.coordinates[given.station])[:, :2].T
    azimuth, (xi, eta) = np.arctan2(east * np.cos(np.radians(37.8)), north), net.points.deflection[given.station].T
    net = net.with_observations(
        value=given.value - 2 * given.are(Kind.ZENITH) * (xi * np.cos(azimuth) + eta * np.sin(azimuth))
    )
    adjustment = core.adjust(net, Options(refraction=0))
    found = adjustment.coordinates[net.points.numbers(row["id"] for row in expected)] * [180 / np.pi, 180 / np.pi, 1]
    assert (
        np.abs(found - [[float(row[f]) for f in ("east", "north", "height")] for row in expected])
        * [88_000, 111_000, 1]
    ).max() < 5e-4
    assert adjustment.redundancy == 742 and 0.8445 < adjustment.variance_factor < 0.846
