"""CONTROL beside, or in place of, the points."""

import pytest
from checkout import ROOT
from qgis.core import QgsCoordinateReferenceSystem, QgsCoordinateTransform, QgsPointXY, QgsProcessingException
from running import by_id, memory, records, report, run, write

pytestmark = pytest.mark.usefixtures("project")
SIGHTS = (
    "kind,station,target,value,sd / distance,A,P,80,.002 / distance,B,P,100,.002 / direction,A,B,0,3 / "
    "direction,A,P,270,3"
)


@pytest.fixture
def sights(tmp_path):
    return write(tmp_path / "sights.csv", SIGHTS)


def place(results, name="P"):
    point = by_id(results["OUTPUT_POINTS"])[name]
    return point["east"], point["north"]


def test_control_alone_is_fixed_and_keeps_its_columns(tmp_path, sights):
    control = write(tmp_path / "control.txt", "A,500,100,,PIN / B,500,160,,BOLT / Z,0,0,,FAR")
    results = run("adjust", OBSERVATIONS=sights, CONTROL=control, POINT_COLUMNS="id,north,east,height,description")
    points = by_id(results["OUTPUT_POINTS"])
    assert place(results) == pytest.approx((100, 580))
    assert [(p["role"], p["description"]) for p in points.values()] == [
        ("fixed", "PIN"),
        ("fixed", "BOLT"),
        ("new", None),
    ]
    assert "control point Z" in results["LOG"]


def test_control_replaces_an_instruments_frame_and_brings_its_points_along(tmp_path):
    points = write(tmp_path / "points.csv", "id,east,north / A,0,0 / B,0,60 / P,-80,0")
    control = write(tmp_path / "control.csv", "name,E,N / A,100,500 / B,160,500")
    distances = write(tmp_path / "distances.csv", SIGHTS.partition(" / direction")[0])
    results = run("adjust", POINTS=points, OBSERVATIONS=distances, CONTROL=control)
    assert place(results) == pytest.approx((100, 580)) and "moved along" in results["LOG"]


def test_a_point_held_in_another_frame_opens_the_verdict(tmp_path, sights):
    points = write(tmp_path / "points.csv", "id,east,north,role / A,0,0,new / B,60,0,fixed")
    control = write(tmp_path / "control.csv", "id,east,north / A,3,0")
    results = run("adjust", POINTS=points, OBSERVATIONS=sights, CONTROL=control, OUTPUT_FINDINGS="TEMPORARY_OUTPUT")
    assert "yet point B of theirs" in records(results["OUTPUT_FINDINGS"])[0]["text"]


def test_a_benchmark_gives_its_height_alone_and_roles_count(tmp_path):
    points = write(tmp_path / "points.csv", "id,east,north,height,role / A,0,0,9.9,fixed / B,60,0,,new / P,1,79,,new")
    control = write(
        tmp_path / "control.csv", "id,east,north,height,role,sd_e,sd_n / A,,,10,fixed / B,60,0,,weighted,.01,.01"
    )
    sights = write(tmp_path / "sights.csv", SIGHTS + " / height_diff,A,P,2,.001")
    found = by_id(run("adjust", POINTS=points, OBSERVATIONS=sights, CONTROL=control)["OUTPUT_POINTS"])
    assert (found["A"]["east"], found["B"]["role"], found["P"]["height"]) == (0, "weighted", pytest.approx(12))


def test_control_in_another_crs_is_transformed(project, sights):
    grid, degrees = QgsCoordinateReferenceSystem("EPSG:5186"), QgsCoordinateReferenceSystem("EPSG:4737")
    transform = QgsCoordinateTransform(grid, degrees, project)
    rows = [
        (transform.transform(QgsPointXY(200_000 + east, 500_000)).asWkt(), name) for name, east in (("A", 0), ("B", 60))
    ]
    results = run("adjust", OBSERVATIONS=sights, CONTROL=memory("Point?crs=EPSG:4737&field=id:string", rows), CRS=grid)
    assert place(results) == pytest.approx((200_000, 500_080), abs=1e-5, rel=0)


def test_a_list_without_units_is_in_the_feet_of_the_job(tmp_path):
    sights = write(
        tmp_path / "feet.csv", SIGHTS.replace(" /", ",foot /").replace("sd,foot", "sd,length_unit") + ",foot"
    )
    control, points = (
        write(tmp_path / "control.csv", "id,east,north / A,0,0 / B,60,0"),
        write(tmp_path / "p.csv", "id / P"),
    )
    for given in ({}, {"POINTS": points}):
        results = run("adjust", OBSERVATIONS=sights, CONTROL=control, **given)
        assert place(results) == pytest.approx((0, 80), abs=1e-6) and "East (ft)" in report(results)


def test_control_that_nothing_names_is_an_error(tmp_path, sights):
    with pytest.raises(QgsProcessingException, match="name no point of control.csv, which has X"):
        run("adjust", OBSERVATIONS=sights, CONTROL=write(tmp_path / "control.csv", "id,east,north / X,1,2"))


def test_design_needs_only_stations_and_a_range():
    stations = ROOT / "examples" / "densification" / "control.csv"
    results = run("design", POINTS=stations, RANGE=3000, DATUM=1, LIMIT_MM=50)
    sights = records(results["OUTPUT_OBSERVATIONS"])
    assert max(row["geometry"].length() for row in sights) <= 3000 and results["REDUNDANCY"] > 20
    assert [row["kind"] for row in sights[:3]] == ["distance", "direction", "direction"]
    assert len(records(results["OUTPUT_ELLIPSES"])) == 16 and "value" not in results["LOG"]
    with pytest.raises(QgsProcessingException, match="No sight within 100 m reaches points C01"):
        run("design", POINTS=stations, RANGE=100)
