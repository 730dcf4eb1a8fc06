"""GeoPackages are read and written in bulk. The general path, feature by feature, must give the same."""

import sqlite3
from contextlib import closing
from datetime import date, datetime

import pytest
from qgis.core import QgsFeatureRequest, QgsProcessingContext, QgsRectangle
from qgis.PyQt.QtCore import QDate, QDateTime, Qt, QTime
from running import memory, opened, records, run, selection, write_network
from simulation import grid

from netadjust.core.progress import SILENT
from netadjust.plugin.geopackage_rows import read_columns
from netadjust.plugin.origins import Origin

LAYERS = ("OUTPUT_POINTS", "OUTPUT_OBSERVATIONS", "OUTPUT_ELLIPSES", "OUTPUT_SCALE")


def plain(layer):
    return [{**row, "geometry": bytes(row["geometry"].asWkb()), "fid": None} for row in records(layer)]


@pytest.fixture
def stored(project, tmp_path):
    """3,000 lines make a tree of three levels."""
    given = write_network(tmp_path, grid(17)[0])
    return given, run("adjust", **given, CRS="EPSG:5186", OUTPUT_PACKAGE=tmp_path / "first.gpkg")


def test_bulk_writing_gives_what_a_sink_gets(stored):
    given, bulk = stored
    general = run("adjust", **given, CRS="EPSG:5186")
    for name in LAYERS:
        assert plain(bulk[name]) == plain(general[name])
        assert opened(bulk[name]).extent().toString(9) == general[name].extent().toString(9)
        assert opened(bulk[name]).featureCount() == general[name].featureCount()


def test_the_packed_index_is_sound_finds_every_line_and_follows_edits(stored):
    layer, box = opened(stored[1]["OUTPUT_OBSERVATIONS"]), QgsRectangle(310, 420, 620, 505)

    def check():
        found = {feature.id() for feature in layer.getFeatures(QgsFeatureRequest(box))}
        assert found >= {feature.id() for feature in layer.getFeatures() if feature.geometry().intersects(box)}
        with closing(sqlite3.connect(stored[1]["OUTPUT_PACKAGE"])) as database:
            assert database.execute("SELECT rtreecheck('rtree_adjust_observations_geom')").fetchone() == ("ok",)
            assert database.execute("SELECT count(*) FROM rtree_adjust_observations_geom").fetchone() == (
                layer.featureCount(),
            )
        return found

    found = check()
    assert layer.hasSpatialIndex() == 2 and 20 < len(found) < 300
    assert layer.dataProvider().deleteFeatures(list(found)) and not check()


def test_bulk_reading_gives_what_a_selection_of_all_gives(project, stored):
    layers = {name: project.addMapLayer(opened(stored[1][f"OUTPUT_{name}"])) for name in ("POINTS", "OBSERVATIONS")}
    context = QgsProcessingContext()
    context.setProject(project)
    for layer in layers.values():
        layer.selectAll()
        whole, selected = (
            read_columns(Origin.of(each, context), layer.fields().names(), 1, SILENT)
            for each in (layer, selection(layer))
        )
        assert selected is None and whole[0] == [
            [row[name] for row in records(layer)] for name in layer.fields().names()
        ]
    bulk, general = run("adjust", **layers), run("adjust", **{name: selection(layer) for name, layer in layers.items()})
    assert all(plain(bulk[name]) == plain(general[name]) for name in LAYERS) and bulk["LOG"] == general["LOG"]


def test_dates_and_times_are_carried_both_ways(project, tmp_path):
    own = QDate(2024, 3, 17), QTime(9, 5, 1), QDateTime(QDate(2024, 3, 17), QTime(9, 5, 1), Qt.TimeSpec.UTC)
    fields = "None?field=id:string&field=height:double&field=day:date&field=clock:time&field=stamp:datetime"
    points = memory(fields, [(None, "A", 1.0, *own), (None, "B", 2.0, None, None, None)])
    lines = memory(
        "None?field=station:string&field=target:string&field=dh:double&field=sd:double", [(None, "A", "B", 1.0, 0.001)]
    )
    for output in ("TEMPORARY_OUTPUT", tmp_path / "points.gpkg"):
        first, second = records(run("adjust", POINTS=points, OBSERVATIONS=lines, OUTPUT_POINTS=output)["OUTPUT_POINTS"])
        assert (first["day"], first["stamp"].replace(tzinfo=None)) == (
            date(2024, 3, 17),
            datetime(2024, 3, 17, 9, 5, 1),
        )
        assert str(first["clock"]) == "09:05:01" and second["day"] is second["stamp"] is None
