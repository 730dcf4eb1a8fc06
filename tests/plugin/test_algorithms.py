"""Each algorithm's outputs, as a script or a model sees them."""

import numpy as np
import pyproj
import pytest
from cases import OWN, from_import, need, numbers, rows
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsGeometry,
    QgsProcessingException,
    QgsProcessingModelAlgorithm,
    QgsVectorLayerUtils,
)
from running import by_id, inputs, memory, opened, records, report, run, vertices, write, write_network, write_rows
from shapely import wkt
from simulation import grid

from netadjust.core import Kind, adjust
from netadjust.core.formats import import_file

pytestmark = pytest.mark.usefixtures("project")
SIXTEEN, DENSIFY, YEU = (
    OWN / "papers" / "sixteen-combined",
    OWN / "densify" / "two-disturbed",
    OWN / "deformation" / "yeu-jeong-lee",
)


def one_point(crs, x, y, major=0.03, minor=0.01, azimuth=30):
    sin, cos = np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))
    sds = np.hypot(major * sin, minor * cos), np.hypot(major * cos, minor * sin), (major**2 - minor**2) * sin * cos
    return memory(
        f"Point?crs={crs}&field=sd_e:double&field=sd_n:double&field=cov_en:double",
        [(f"Point({x} {y})", *map(float, sds))],
    )


@pytest.mark.parametrize(
    "crs, x, y",
    [
        ("EPSG:32633", 5e5, 5e6),
        ("EPSG:5186", 2e5, 5e5),
        ("EPSG:31467", 35e5, 55e5),
        ("EPSG:2263", 984250, 2e5),
        ("EPSG:4326", 179.9999, -77),
    ],
    ids=["east first", "north first", "Gauss-Krüger", "US feet", "geographic"],
)
def test_the_drawn_polygon_has_the_ellipses_axes_and_azimuth(crs, x, y):
    ellipse = records(
        run("confidenceellipse", POINTS=one_point(crs, x, y), MAGNIFY=1000, CONFIDENCE=99)["OUTPUT_ELLIPSES"]
    )[0]
    ring = vertices(ellipse)
    reach, azimuth = np.hypot(*(ring - (x, y)).T), np.degrees(np.arctan2(*(ring - (x, y)).T))
    if crs == "EPSG:4326":
        azimuth, _, reach = pyproj.Geod(ellps="WGS84").inv(np.full(len(ring), x), np.full(len(ring), y), *ring.T)
    assert (reach.max(), reach.min()) == pytest.approx((91.05, 30.35), rel=1e-3)
    assert azimuth[reach.argmax()] % 180 == pytest.approx(30, abs=0.01) and ellipse["geometry"].isGeosValid()
    assert [
        ellipse[name] for name in ("semi_major", "semi_minor", "azimuth", "magnify", "confidence")
    ] == pytest.approx([0.09105, 0.03035, 30, 1000, 99], rel=1e-3)


@pytest.mark.parametrize(
    "crs, unit, drawn", [("EPSG:2263", 1, 3937 / 1200), ("EPSG:2222", 1, 1 / 0.3048), ("EPSG:32633", 2, 0.3048)]
)
def test_ellipses_are_true_where_lengths_and_coordinates_differ_in_unit(crs, unit, drawn):
    ellipse = records(
        run("confidenceellipse", POINTS=one_point(crs, 7e5, 9e5), MAGNIFY=1, LENGTH_UNIT=unit)["OUTPUT_ELLIPSES"]
    )[0]
    assert np.hypot(*(vertices(ellipse) - (7e5, 9e5)).T).max() == pytest.approx(ellipse["semi_major"] * drawn, rel=1e-7)


def test_fisher_scaling_needs_the_redundancy():
    point = one_point("EPSG:32633", 5e5, 5e6)
    assert records(run("confidenceellipse", POINTS=point, SCALING=1, REDUNDANCY=5)["OUTPUT_ELLIPSES"])[0][
        "factor"
    ] == pytest.approx(3.402, abs=1e-3)
    with pytest.raises(QgsProcessingException, match="Fill in REDUNDANCY"):
        run("confidenceellipse", POINTS=point, SCALING=1)


def test_relative_ellipses_pass_or_fail_at_95_percent():
    adjusted = run("adjust", **inputs(OWN / "papers" / "sixteen-triangulation"))
    layers = {"POINTS": adjusted["OUTPUT_POINTS"], "OBSERVATIONS": adjusted["OUTPUT_OBSERVATIONS"]}
    results, points = run("confidenceellipse", **layers, LIMIT_MM=2, LIMIT_PPM=15), by_id(adjusted["OUTPUT_POINTS"])
    pairs = records(results["OUTPUT_RELATIVE"])
    assert len(pairs) == 33 and 0 < results["FAILED_COUNT"] == sum(not pair["passed"] for pair in pairs) < 33
    for pair in pairs:
        ends = np.array([vertices(points[pair[end]])[0] for end in ("station", "target")])
        length = np.hypot(*(ends[1] - ends[0]))
        assert (pair["limit"], pair["ratio"]) == pytest.approx((0.002 + 15e-6 * length, length / pair["semi_major"]))
        assert pair["passed"] == (pair["semi_major"] <= pair["limit"])
        np.testing.assert_allclose(vertices(pair)[:-1].mean(axis=0), ends.mean(axis=0))
    assert (
        run("confidenceellipse", **layers, LIMIT_MM=2, LIMIT_PPM=15, CONFIDENCE=50)["FAILED_COUNT"]
        == results["FAILED_COUNT"]
    )
    assert run("confidenceellipse", **layers, STANDARD=1)["FAILED_COUNT"] == 0
    assert run("confidenceellipse", POINTS=layers["POINTS"], LIMIT_MM=1)["FAILED_COUNT"] == 14


def test_a_check_line_without_a_value_gives_the_relative_precision_of_any_pair(tmp_path):
    extra = [
        {"kind": "distance", "station": "2", "target": "15", "use": "check"},
        {"kind": "distance", "station": "2", "target": "3", "value": "?", "use": "no"},
    ]
    observations = write_rows(tmp_path / "o.csv", [*rows(SIXTEEN / "observations.csv"), *extra])
    results = run(
        "adjust",
        POINTS=SIXTEEN / "points.csv",
        OBSERVATIONS=observations,
        COVARIANCE_POINTS="2, 15",
        OUTPUT_COVARIANCE="memory:",
    )
    check, unused = records(results["OUTPUT_OBSERVATIONS"])[-2:]
    table = {(row["id1"], row["id2"]): row for row in records(results["OUTPUT_COVARIANCE"])}
    assert (check["status"], check["residual"], unused["status"], unused["value"], len(table)) == (
        "check",
        None,
        "unused",
        "?",
        4,
    )
    assert check["adjusted"] == pytest.approx(check["geometry"].length())
    assert check["sd_de"] ** 2 == pytest.approx(
        table["2", "2"]["cov_ee"] + table["15", "15"]["cov_ee"] - 2 * table["2", "15"]["cov_ee"]
    )
    assert table["2", "15"]["cov_en"] == pytest.approx(table["15", "2"]["cov_ne"])


def test_only_the_input_layers_are_required():
    import processing

    results = processing.run("netadjust:adjust", {key: str(path) for key, path in inputs(SIXTEEN).items()})
    assert results["REDUNDANCY"] == 63 and not results.get("OUTPUT_POINTS")


def test_a_projected_crs_on_the_ellipsoid_reports_its_reductions():
    results = run("adjust", **inputs(OWN / "ellipsoid" / "bessel-projected"), CRS="EPSG:2097", SURFACE=1)
    line = records(results["OUTPUT_OBSERVATIONS"])[0]
    assert (
        line["grid_distance"]
        == pytest.approx(line["geometry"].length())
        == pytest.approx((line["adjusted"] + line["height_reduction"]) * line["scale_factor"])
    )
    assert by_id(results["OUTPUT_POINTS"])["T01"]["convergence"] == pytest.approx(
        -0.263, abs=0.001
    ) and "Reductions to the grid" in report(results)


def test_points_in_space_get_a_confidence_ellipsoid():
    point = by_id(run("adjust", **inputs(OWN / "ellipsoid" / "mountain-3d"), CRS="EPSG:4258")["OUTPUT_POINTS"])["M2"]
    assert np.linalg.norm([point[f"axis_{n}"] for n in (1, 2, 3)]) == pytest.approx(
        2.7955 * np.linalg.norm([point[f"sd_{a}"] for a in "enh"]), rel=1e-4
    )


def test_arrows_and_ellipses_share_a_magnification_and_lone_points_are_listed(tmp_path):
    second = write_rows(
        tmp_path / "second.csv",
        [row for row in rows(YEU / "epoch2.csv") if "11" not in (row["station"], row["target"])],
    )
    results = run("deformationcheck", POINTS=YEU / "points.csv", EPOCH_1=YEU / "epoch1.csv", EPOCH_2=second)
    arrows, points = by_id(results["OUTPUT_DISPLACEMENTS"]), by_id(results["OUTPUT_POINTS"])
    assert (
        len(
            {
                row["magnify"]
                for name in ("DISPLACEMENTS", "ELLIPSES", "SCALE")
                for row in records(results[f"OUTPUT_{name}"])
            }
        )
        == 1
    )
    np.testing.assert_allclose(
        np.diff(vertices(arrows["6"]), axis=0)[0],
        np.multiply([arrows["6"]["d_east"], arrows["6"]["d_north"]], arrows["6"]["magnify"]),
    )
    assert [points[name]["status"] for name in ("1", "6", "11")] == ["stable", "moved", "epoch 1 only"] and len(
        arrows
    ) == 10


def test_the_metro_tunnel_runs_in_3d():
    before, after = (need(f"heights/2020-barta-phase-{number}-1tk") for number in (0, 1))
    epochs = {
        "POINTS": before / "points.csv",
        "EPOCH_1": before / "observations.csv",
        "EPOCH_2": after / "observations.csv",
        "ANGLE_UNIT": 1,
    }
    everything, marks = run("deformationcheck", **epochs), run("deformationcheck", **epochs, EXCLUDE="4901,4902")
    assert everything["MOVED"] == "4901,4902," + marks["MOVED"] and "EXCLUDE" in everything["LOG"]
    assert np.abs(numbers(records(marks["OUTPUT_DISPLACEMENTS"]), "d_height")).max() < 0.001


def test_levelling_without_positions_is_compared(tmp_path):
    points = write(tmp_path / "p.csv", "id,height / A,10")
    loop = (
        "from,to,dh,sd / A,B,1.0001,.0002 / B,C,1,.0002 / C,D,{},.0002 / D,A,{},.0002 / A,C,2.0003,.0002 / B,D,{},.0002"
    )
    epochs = {
        f"EPOCH_{n}": write(tmp_path / f"{n}.csv", loop.format(1 + d, -3 - d, 2 + d)) for n, d in ((1, 0), (2, -0.005))
    }
    results = run("deformationcheck", POINTS=points, **epochs)
    assert results["MOVED"] == "D" and by_id(results["OUTPUT_DISPLACEMENTS"])["D"]["d_height"] == pytest.approx(-0.005)
    assert "D by 5.0 mm" in report(results)


@pytest.mark.parametrize("fit", [0, 1])
def test_two_adjusted_layers_are_compared_approximately(fit):
    lists = [
        run("adjust", POINTS=YEU / "points.csv", OBSERVATIONS=YEU / f"epoch{n}.csv")["OUTPUT_POINTS"] for n in (1, 2)
    ]
    results = run("comparecoordinates", POINTS_1=lists[0], POINTS_2=lists[1], HELMERT=fit)
    assert (
        {"6", "8"} <= set(results["MOVED"].split(","))
        and "approximate" in results["LOG"]
        and "approximate test" in report(results)
    )
    assert not fit or results["MOVED"] == "6,8"


def test_densify_takes_a_large_control_layer_in_another_crs():
    to_degrees = pyproj.Transformer.from_crs(5186, 4737, always_xy=True).transform
    marks = [
        ("Point({} {})".format(*to_degrees(float(row["east"]), float(row["north"]))), row["id"])
        for row in rows(DENSIFY / "control.csv")
    ]
    control = memory(
        "Point?crs=EPSG:4737&field=id:string",
        [*marks, *((f"Point({126 + n / 1000} 35)", f"X{n // 2}") for n in range(2000))],
    )
    results = run(
        "densify",
        CONTROL=control,
        OBSERVATIONS=DENSIFY / "observations.csv",
        CRS="EPSG:5186",
        ANGLE_UNIT=1,
        CONTROL_SD="0.008, 0.002, 0.1",
    )
    points = by_id(results["OUTPUT_POINTS"])
    assert results["UNSTABLE"] == "C02,C04" and len(points) == 52 and abs(results["SCALE_PPM"]) < 1
    assert points["N01"]["east"] == pytest.approx(float(rows(DENSIFY / "expected_fixed.csv")[16]["east"]), abs=1e-4)
    assert "Stable points at each assumed sd" in report(results) and len(records(results["OUTPUT_DISPLACEMENTS"])) == 16


def test_an_adjustments_covariance_table_makes_weighted_rigorous():
    old = run(
        "adjust",
        POINTS=DENSIFY / "control.csv",
        OBSERVATIONS=DENSIFY / "control_observations.csv",
        ANGLE_UNIT=1,
        VARIANCE=1,
        OUTPUT_COVARIANCE="memory:",
    )
    results = run(
        "densify",
        **inputs(DENSIFY),
        CONTROL=old["OUTPUT_POINTS"],
        CONTROL_COVARIANCE=old["OUTPUT_COVARIANCE"],
        METHOD=2,
        ANGLE_UNIT=1,
    )
    expected, points = rows(DENSIFY / "expected_rigorous.csv"), by_id(results["OUTPUT_POINTS"])
    np.testing.assert_allclose(
        [points[row["id"]]["north"] for row in expected], numbers(expected, "north"), atol=1e-5, rtol=0
    )


@pytest.mark.parametrize("candidates", ["range", "layer"])
def test_designs_proposals_once_appended_meet_the_limit(tmp_path, candidates):
    files = write_network(tmp_path, grid(4, kinds=[Kind.DIRECTION])[0])
    plan = [
        {"kind": row["kind"], "station": row["station"], "target": row["target"], "set": "first"}
        for row in rows(files["OBSERVATIONS"])
    ]
    wall = "Polygon((140 120, 160 120, 160 180, 140 180, 140 120))"
    every_pair = " / ".join(f"P{a},P{b}" for a in range(16) for b in range(a))
    offer = (
        {"RANGE": 260}
        if candidates == "range"
        else {"CANDIDATES": write(tmp_path / "c.csv", "from,to / " + every_pair)}
    )
    settings = {"POINTS": files["POINTS"], "LIMIT_MM": 4.5}
    results = run(
        "design",
        **settings,
        **offer,
        OBSERVATIONS=write_rows(tmp_path / "plan.csv", plan),
        OBSTACLES=memory("Polygon", [(wall,)]),
    )
    proposals = records(results["OUTPUT_PROPOSALS"])
    assert results["FAILED_COUNT"] > 0 == results["FAILED_AFTER"] and "proposed observation" in report(results)
    assert not any(wkt.loads(row["geometry"].asWkt()).crosses(wkt.loads(wall)) for row in proposals)
    added = [{key: row[key] for key in plan[0]} for row in proposals]
    assert run("design", **settings, OBSERVATIONS=write_rows(tmp_path / "more.csv", plan + added))["FAILED_COUNT"] == 0


@pytest.mark.parametrize(
    "name, crs",
    [
        ("gama/jezerka-ang.gkf", None),
        ("gama/krumm-height-dyn.gkf", None),
        ("starnet/gnss.dat", "EPSG:2953"),
        ("gsi/network.gsi", None),
    ],
)
def test_imported_geopackages_adjust_as_the_core_does(tmp_path, name, crs):
    path = need(f"formats/{name}")
    imported = run(
        "importnetwork", INPUT=path, CRS=crs, OUTPUT_POINTS=tmp_path / "p.gpkg", OUTPUT_OBSERVATIONS=tmp_path / "o.gpkg"
    )
    settings = {key: imported[key] for key in ("ANGLE_UNIT", "LENGTH_UNIT", "SURFACE")}
    results = run("adjust", POINTS=imported["OUTPUT_POINTS"], OBSERVATIONS=imported["OUTPUT_OBSERVATIONS"], **settings)
    assert results["VARIANCE_FACTOR"] == pytest.approx(adjust(from_import(import_file(path), crs)).variance_factor)


def test_an_import_that_yields_nothing_is_an_error(tmp_path):
    for name, text in (("empty.csv", ""), ("notes.txt", "nothing to see / here"), ("header.csv", "id,east,north")):
        with pytest.raises(QgsProcessingException, match="yields no"):
            run("importnetwork", INPUT=write(tmp_path / name, text))


def test_a_new_network_has_forms_and_can_be_digitised_into_and_adjusted(tmp_path):
    results = run("newnetwork", CRS=QgsCoordinateReferenceSystem("EPSG:32633"), OUTPUT=tmp_path / "net.gpkg")
    points, lines = (opened(f"{tmp_path / 'net.gpkg'}|layername={name}") for name in ("points", "observations"))
    assert points.featureCount() == 0 and lines.editorWidgetSetup(lines.fields().indexOf("kind")).type() == "ValueMap"
    drawn = [
        (points, "Point(500000 5000000)", {"id": "A", "role": "fixed"}),
        (points, "Point(500030 5000040)", {"id": "B"}),
        (lines, "LineString(500000 5000000, 500030 5000040)", {"value": "50"}),
        (lines, "LineString(500000 5000000, 500030 5000040)", {"kind": "azimuth", "value": "36-52-11.63"}),
    ]
    for layer, shape, values in drawn:
        attributes = {layer.fields().indexOf(name): value for name, value in values.items()}
        assert layer.dataProvider().addFeature(
            QgsVectorLayerUtils.createFeature(layer, QgsGeometry.fromWkt(shape), attributes)
        )
    assert by_id(run("adjust", POINTS=points, OBSERVATIONS=lines)["OUTPUT_POINTS"])["B"]["east"] == pytest.approx(
        500030, abs=1e-5
    )
    with pytest.raises(QgsProcessingException, match="exists"):
        run("newnetwork", OUTPUT=results["OUTPUT"])


def test_every_algorithm_and_parameter_has_help():
    for algorithm in QgsApplication.processingRegistry().providerById("netadjust").algorithms():
        assert algorithm.shortHelpString(), algorithm.id()
        is_model = isinstance(algorithm, QgsProcessingModelAlgorithm)
        for parameter in algorithm.parameterDefinitions():
            assert parameter.help() or (is_model and parameter.isDestination()), (algorithm.id(), parameter.name())
