"""Real layers of every provider, in and out."""

import shutil
from zipfile import ZipFile

import numpy as np
import pytest
from cases import OWN, rows
from osgeo import gdal
from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransform,
    QgsGeometry,
    QgsProcessingException,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QDate
from running import by_id, inputs, memory, opened, records, report, run, selection, write

pytestmark = pytest.mark.usefixtures("project")
SEOUL, SIXTEEN = OWN / "papers" / "seoul-control-pair-1", OWN / "papers" / "sixteen-combined"
PLACES = {"1": (500000, 5000000), "2": (500100, 5000000), "3": (500050, 5000080)}


def drawn_points(id_type="integer"):
    definition = f"Point?crs=EPSG:32633&field=Name:{id_type}&field=ROLE:string&field=status:string&field=visited:date"
    cast = int if id_type == "integer" else str
    rows = [
        (f"Point({e} {n})", cast(name), "new" if name == "3" else "fixed", "buried", QDate(2020, 1, 2))
        for name, (e, n) in PLACES.items()
    ]
    return memory(definition, [*rows, ("Point(0 0)", cast("9"), "fixed", None, None)])


def typed_distances():
    return memory(
        "None?field=from:string&field=to:string&field=distance:double",
        [(None, "1", "3", 94.35), (None, "2", "3", 94.35)],
    )


def third_point(results):
    point = by_id(results["OUTPUT_POINTS"])["3"]
    assert point["geometry"].asPoint().x() == point["east"]
    return point["east"], point["north"]


EXPECTED = pytest.approx((500050, 5000000 + np.sqrt(94.35**2 - 2500)), abs=1e-6)


def test_integer_ids_match_text_and_the_users_fields_are_carried():
    points = drawn_points()
    before = [feature.attributes() for feature in points.getFeatures()]
    results = run("adjust", POINTS=points, OBSERVATIONS=typed_distances())
    found = by_id(results["OUTPUT_POINTS"])
    assert third_point(results) == EXPECTED and results["OUTPUT_POINTS"].crs().authid() == "EPSG:32633"
    assert (found["3"]["status_in"], found["3"]["visited"]) == ("buried", QDate(2020, 1, 2))
    assert (found["9"]["role"], found["9"]["status"], found["9"]["role_given"], found["9"]["east"]) == (
        "unused",
        "unused",
        "fixed",
        0,
    )
    assert [feature.attributes() for feature in points.getFeatures()] == before
    assert results["VARIANCE_FACTOR"] is None and "no redundancy" in results["LOG"]


def test_lines_in_another_crs_snap_to_the_points(project):
    to_degrees = QgsCoordinateTransform(
        QgsCoordinateReferenceSystem("EPSG:32633"), QgsCoordinateReferenceSystem("EPSG:4326"), project
    )

    def line(*names, off=0.2):
        geometry = QgsGeometry.fromWkt(
            f"LineString({', '.join(f'{PLACES[n][0] + off} {PLACES[n][1]}' for n in names)})"
        )
        geometry.transform(to_degrees)
        return geometry.asWkt()

    definition = "LineString?crs=EPSG:4326&field=kind:string&field=value:double"
    angle = np.degrees(np.arccos(50 / 94.35))
    results = run(
        "adjust",
        POINTS=drawn_points(),
        OBSERVATIONS=memory(
            definition, [(line("1", "3"), "distance", 94.35), (line("3", "1", "2"), "angle", float(angle))]
        ),
    )
    assert third_point(results) == EXPECTED
    assert [records(results["OUTPUT_OBSERVATIONS"])[1][end] for end in ("backsight", "station", "target")] == [
        "3",
        "1",
        "2",
    ]
    with pytest.raises(QgsProcessingException, match=r"Row 1 .* is 5.00 m from the nearest point, 1"):
        run(
            "adjust",
            POINTS=drawn_points(),
            OBSERVATIONS=memory(definition, [(line("1", "3", off=-5), "distance", 94.35)]),
        )


def test_selected_features_keep_their_row_numbers(project):
    layer = project.addMapLayer(opened(SEOUL / "observations.csv"))
    layer.selectByIds([feature.id() for feature in layer.getFeatures()][1:])
    results = run("adjust", POINTS=SEOUL / "points.csv", OBSERVATIONS=selection(layer))
    assert [record["row"] for record in records(results["OUTPUT_OBSERVATIONS"])] == list(range(2, 14)) and results[
        "REDUNDANCY"
    ] == 4


def test_geometry_z_is_the_height():
    points = memory(
        "PointZ?crs=EPSG:32633&field=id:string&field=role:string", [("PointZ(500000 5000000 12.5)", "A", "fixed")]
    )
    levelled = memory(
        "None?field=station:string&field=target:string&field=dh:double&field=length:double",
        [(None, "A", "B", 1.0, 4000.0)],
    )
    found = by_id(run("adjust", POINTS=points, OBSERVATIONS=levelled)["OUTPUT_POINTS"])["B"]
    assert (found["height"], found["east"], found["geometry"].isNull()) == (13.5, None, True)
    assert (found["sd_h"], found["ci_h"]) == pytest.approx((0.002, 0.00392), abs=1e-6)


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "csv"])
@pytest.mark.parametrize("name", ["papers/sixteen-combined", "ellipsoid/mountain-3d"])
def test_one_runs_output_is_the_next_ones_input(tmp_path, suffix, name):
    crs = {"CRS": "EPSG:4258"} if "ellipsoid" in name else {"CRS": "EPSG:5186"} if suffix == "geojson" else {}
    files = {key: tmp_path / f"{key}.{suffix}" for key in ("OUTPUT_POINTS", "OUTPUT_OBSERVATIONS")}
    first = run("adjust", **inputs(OWN / name), **files, **crs)
    again = run("adjust", POINTS=first["OUTPUT_POINTS"], OBSERVATIONS=first["OUTPUT_OBSERVATIONS"], **crs)
    assert again["VARIANCE_FACTOR"] == pytest.approx(first["VARIANCE_FACTOR"], rel=1e-5)
    assert np.abs([record["d_north"] for record in records(again["OUTPUT_POINTS"])]).max() < 1e-5


def test_a_shapefiles_short_names(tmp_path, project):
    sights = memory(
        "LineString?crs=EPSG:32633&field=station:string&field=target:string&field=distance:double&field=sd_distance:double",
        [("LineString(0 0, 1 1)", name, "3", 94.35, 0.007) for name in "12"],
    )
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName = "ESRI Shapefile"
    QgsVectorFileWriter.writeAsVectorFormatV3(sights, str(tmp_path / "sights.shp"), project.transformContext(), options)
    results = run("adjust", POINTS=drawn_points("string"), OBSERVATIONS=tmp_path / "sights.shp")
    assert third_point(results) == EXPECTED and records(results["OUTPUT_OBSERVATIONS"])[0]["sd_used"] == 0.007


def test_delimited_text_keeps_leading_zeros_and_drops_no_row(tmp_path):
    def delimited(text):
        path = write(tmp_path / f"{len(text)}.csv", text)
        return QgsVectorLayer(
            f"{path.as_uri()}?type=csv&xField=east&yField=north&crs=EPSG:32633", "marks", "delimitedtext"
        )

    marks = "id,east,north,role / 001,500000,5000000,fixed / 002,500100,5000000,fixed / 3,500050,5000080,"
    distances = write(tmp_path / "distances.csv", "from,to,distance / 001,3,94.35 / 002,3,94.35")
    assert third_point(run("adjust", POINTS=delimited(marks), OBSERVATIONS=distances)) == EXPECTED
    with pytest.raises(QgsProcessingException, match="leaves line 5 of the file out"):
        run("adjust", POINTS=delimited(marks + " / 4,5ooo,1,"), OBSERVATIONS=distances)


@pytest.mark.parametrize("encoding", ["cp949", "utf-16", "utf-8-sig"])
@pytest.mark.parametrize("which", ["POINTS", "OBSERVATIONS"])
def test_text_files_that_qgis_would_garble(tmp_path, encoding, which):
    text = inputs(SEOUL)[which].read_text(encoding="utf-8").replace(",", ";").replace(".", ",")
    path = tmp_path / "saved.csv"
    path.write_bytes(f"측량 성과\n\n{text}".encode(encoding))
    results = run("adjust", **{**inputs(SEOUL), which: path})
    assert results["VARIANCE_FACTOR"] == pytest.approx(6.625263) and "신설점" in by_id(results["OUTPUT_POINTS"])
    imported = run("importnetwork", INPUT=path)[f"OUTPUT_{which}"]
    assert run("adjust", **{**inputs(SEOUL), which: imported})["VARIANCE_FACTOR"] == pytest.approx(6.625263)


def test_a_layer_with_the_wrong_encoding_is_sent_to_the_importer(tmp_path):
    path = tmp_path / "points.csv"
    path.write_bytes((SEOUL / "points.csv").read_text(encoding="utf-8").encode("cp949"))
    layer = QgsVectorLayer(f"{path.as_uri()}?type=csv&geomType=none", "marks", "delimitedtext")
    with pytest.raises(QgsProcessingException, match="row 1 of the layer marks is garbled.*Import network"):
        run("adjust", POINTS=layer, OBSERVATIONS=SEOUL / "observations.csv")


@pytest.mark.parametrize("suffix", ["xlsx", "ods"])
def test_a_workbook_with_title_rows(tmp_path, suffix):
    path = tmp_path / f"book.{suffix}"
    for name in ("points", "observations"):
        table = rows(SIXTEEN / f"{name}.csv")
        width = len(table[0])
        lines = [
            ["Survey of 1991", *(f"_{i}" for i in range(1, width))],
            [""] * width,
            list(table[0]),
            *(row.values() for row in table),
        ]
        sheet = write(tmp_path / f"{name}.csv", " / ".join(map(",".join, lines)))
        gdal.VectorTranslate(
            str(path), str(sheet), format=suffix.upper(), accessMode="update" if path.exists() else None
        ).FlushCache()
    imported = run("importnetwork", INPUT=path)
    sources = [
        (imported["OUTPUT_POINTS"], imported["OUTPUT_OBSERVATIONS"]),
        (f"{path}|layername=points", f"{path}|layername=observations"),
    ]
    for points, observations in sources:
        assert run("adjust", POINTS=points, OBSERVATIONS=observations)["VARIANCE_FACTOR"] == pytest.approx(1.396243)


def test_field_overrides(tmp_path):
    points = write(
        tmp_path / "p.csv", "Punkt,east,north,Art / 1,500000,5000000,fixed / 2,500100,5000000,fixed / 3,500050,5000080,"
    )
    sights = write(tmp_path / "o.csv", "Typ,Von,Nach,Wert,Fehler / distance,1,3,94.35,0.1 / distance,2,3,94.35,0.1")
    fields = {
        "ID": "Punkt",
        "ROLE": "Art",
        "KIND": "Typ",
        "STATION": "Von",
        "TARGET": "Nach",
        "VALUE": "Wert",
        "SD": "Fehler",
    }
    assert (
        third_point(run("adjust", POINTS=points, OBSERVATIONS=sights, **{f"{k}_FIELD": v for k, v in fields.items()}))
        == EXPECTED
    )


def test_users_text_stays_text(tmp_path):
    names = ["<b>x</b>", "=A1", 'O\'Neil "&"']
    points = memory(
        "None?field=id:string&field=east:double&field=north:double&field=role:string",
        [(None, n, float(e), float(y), "datum") for n, (e, y) in zip(names, PLACES.values())],
    )
    sights = memory(
        "None?field=from:string&field=to:string&field=distance:double",
        [(None, names[a], names[b], d) for a, b, d in ((0, 1, 100.0), (0, 2, 94.3), (1, 2, 94.3), (2, 1, 94.4))],
    )
    results = run("adjust", POINTS=points, OBSERVATIONS=sights, OUTPUT_POINTS=tmp_path / "points.xlsx")
    assert "<b>" not in report(results) and "&lt;b&gt;x&lt;/b&gt;" in report(results)
    with ZipFile(tmp_path / "points.xlsx") as book:
        assert b"<f>" not in book.read("xl/worksheets/sheet1.xml") and b"=A1" in book.read("xl/sharedStrings.xml")
    exported = run("exportgama", POINTS=points, OBSERVATIONS=sights)["OUTPUT"]
    assert list(by_id(run("importnetwork", INPUT=exported)["OUTPUT_POINTS"])) == names


def test_a_formula_like_id_stays_text_in_a_csv_output(tmp_path):
    points = write(tmp_path / "p.csv", "id,height,role / =A1,0,fixed")
    results = run(
        "adjust",
        POINTS=points,
        OBSERVATIONS=write(tmp_path / "o.csv", "from,to,dh,sd / =A1,B,1,1"),
        OUTPUT_POINTS=tmp_path / "out.csv",
    )
    assert rows(tmp_path / "out.csv")[0]["id"] == "'=A1" and "apostrophe" in results["LOG"]
    again = run("adjust", POINTS=tmp_path / "out.csv", OBSERVATIONS=tmp_path / "o.csv")
    assert list(by_id(again["OUTPUT_POINTS"])) == ["=A1", "B"]


def test_a_geoid_in_feet_gives_the_same_heights(tmp_path):
    folder = OWN / "faults" / "earth" / "geoid-raster"
    metres, feet = shutil.copy(folder / "geoid.tif", tmp_path), str(tmp_path / "feet.tif")
    converted = gdal.Translate(feet, metres, scaleParams=[[0, 0.3048, 0, 1]])
    converted.GetRasterBand(1).SetUnitType("ft")
    del converted
    first, second = (
        by_id(run("adjust", **inputs(folder), SURFACE=1, CRS="EPSG:25832", GEOID=path)["OUTPUT_POINTS"])["C"]["height"]
        for path in (metres, feet)
    )
    assert second == pytest.approx(first, abs=1e-6)


def test_epochs_in_two_units_share_their_points(tmp_path):
    points = write(tmp_path / "p.csv", "id,east,north,role / A,0,0,fixed / B,60,0,fixed / P,0,80,new")
    metres = write(tmp_path / "m.csv", "station,target,distance / A,P,80 / B,P,100 / A,B,60")
    feet = write(
        tmp_path / "f.csv",
        f"station,target,distance [ft] / A,P,{80.05 / 0.3048} / B,P,{100.04 / 0.3048} / A,B,{60 / 0.3048}",
    )
    results = run("deformationcheck", POINTS=points, EPOCH_1=metres, EPOCH_2=feet, HOLD_CONTROL=True, VARIANCE=1)
    assert by_id(results["OUTPUT_POINTS"])["P"]["d_north"] == pytest.approx(0.05, abs=1e-4)
    assert "do not state the same length unit" in results["LOG"]
