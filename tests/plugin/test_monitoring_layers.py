from datetime import datetime

import pytest
from cases import need
from checkout import ROOT
from qgis.core import QgsDateTimeRange, QgsVectorLayerTemporalContext
from qgis.PyQt.QtCore import QDate, QDateTime
from running import by_id, inputs, memory, opened, records, report, run

pytestmark = pytest.mark.usefixtures("project")
SLOPE, PAIR = inputs(ROOT / "examples" / "slope"), ROOT / "examples" / "monitoring"


def test_the_series_plays_on_the_temporal_controller(project, tmp_path):
    results = run("monitor", **SLOPE, WARN_MM=9, ALARM_MM=25, OUTPUT_PACKAGE=tmp_path / "slope.gpkg")
    points, layer = by_id(results["OUTPUT_POINTS"]), project.addMapLayer(opened(results["OUTPUT_SERIES"]))
    assert (results["MOVED"], results["ALARM_COUNT"], results["WARN_COUNT"], layer.featureCount()) == (
        "S2,S3,S5",
        1,
        2,
        143,
    )
    assert [points[name]["trend"] for name in ("R1", "S2", "S3", "S5")] == ["stable", "linear", "step", "accelerating"]
    assert points["S3"]["onset"] == datetime(2024, 11, 15) and points["S2"]["v_north"] == pytest.approx(
        -0.017 / 2.75, abs=5e-4
    )
    context = QgsVectorLayerTemporalContext()
    context.setLayer(layer)
    frame = QgsDateTimeRange(QDateTime(datetime(2024, 12, 1)), QDateTime(datetime(2024, 12, 2)))
    shown = layer.getFeatures(layer.temporalProperties().createFilterString(context, frame))
    assert [feature["epoch"].date() for feature in shown] == [QDate(2024, 11, 15)] * 12
    assert report(results).count("Displacement of S") == 3


def test_date_fields_and_feet():
    rows = [
        (None, name, QDate(2020 + year, 1, 1), 100 - 0.05 * year * (name == "B"), "foot")
        for year in range(4)
        for name in "AB"
    ]
    lists = memory("None?field=id:string&field=epoch:date&field=height:double&field=length_unit:string", rows)
    results = run("monitor", POINTS=lists, ASSUMED_SD=0.003, ALARM_MM=40)
    assert by_id(results["OUTPUT_POINTS"])["B"]["v_height"] == pytest.approx(-0.05, rel=1e-3)
    assert [row["alarm"] for row in records(results["OUTPUT_SERIES"]) if row["id"] == "B"] == [
        None,
        None,
        None,
        "alarm",
    ]


@pytest.mark.parametrize("helmert", [0, 2])
def test_a_real_day_of_lists(helmert):
    results = run(
        "monitor", POINTS=need("series/one-day.csv"), POINT_COLUMNS="id,east,north,height,epoch", HELMERT=helmert
    )
    lengths = [row["length"] for row in records(results["OUTPUT_SERIES"])]
    assert len(lengths) == 15 * 46 and (
        max(lengths) < 0.05 if helmert else max(lengths) == pytest.approx(0.182, abs=1e-3)
    )
    assert ("may be the instrument that moved" in results["LOG"]) != bool(helmert)


@pytest.mark.parametrize("level, rings", [(25, True), (50, False)])
def test_the_model_ends_in_its_alarm_branch(level, rings):
    assert (
        "ALARM: points at the alarm level: 1" in run("monitor_raise_alarm", **SLOPE, ALARM_MM=level)["LOG"]
    ) == rings


def test_strain_lies_around_the_points_that_moved():
    results = run("strain", POINTS=PAIR / "points.csv", EPOCH_1=PAIR / "epoch1.csv", EPOCH_2=PAIR / "epoch2.csv")
    triangles, axes = records(results["OUTPUT_TRIANGLES"]), records(results["OUTPUT_AXES"])
    strained = [row for row in triangles if row["strained"]]
    assert strained and all({row["id1"], row["id2"], row["id3"]} & {"6", "8"} for row in strained)
    assert [row["strain"] for row in axes] == [row[name] for row in triangles for name in ("e1", "e2")]
    assert [row["geometry"].length() for row in axes] == pytest.approx(
        [2 * abs(row["strain"]) * row["m_per_ppm"] for row in axes]
    )
