"""Jobs, packages and what is handed over."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from checkout import ROOT
from qgis.core import QgsProcessingException, QgsProcessingModelAlgorithm
from running import by_id, inputs, opened, records, report, run, write, write_network
from simulation import grid

from netadjust.core import Kind
from netadjust.ui.job_file import JobError, JobFile

pytestmark = pytest.mark.usefixtures("project")
DAY, SIXTEEN = ROOT / "examples" / "field-day", inputs(ROOT / "examples" / "sixteen-points")
FEET = ".UNITS FEETUS\nC A 0 0 ! !\nC B 0 60 ! !\nD A-P 80 .01\nD B-P 100 .01\nA A-B-P 270-00-00 3\n"


def tables(path):
    with closing(sqlite3.connect(path)) as database:
        return {name for (name,) in database.execute("SELECT table_name FROM gpkg_contents")} - {"layer_styles"}


def adjusted(path, **more):
    job = JobFile(str(path))
    layers = {table.upper(): job.uri(table) for table in ("points", "observations", "control") if job.fields(table)}
    return run("adjust", **layers, **job.settings(), **more)


def test_a_package_takes_every_layer_and_keeps_its_other_tables(tmp_path):
    path = run("newjob", **SIXTEEN, OUTPUT=tmp_path / "job.gpkg")["OUTPUT"]
    before, own = JobFile(path).fingerprint(), tables(path)
    for _ in range(2):
        results = adjusted(path, OUTPUT_PACKAGE=path, OUTPUT_SCALE=tmp_path / "scale.shp")
    assert tables(path) - own == {f"adjust_{name}" for name in ("points", "observations", "ellipses", "scale")}
    assert JobFile(path).fingerprint() == before and results["OUTPUT_POINTS"] == f"{path}|layername=adjust_points"
    assert (
        len(records(results["OUTPUT_SCALE"])) == 1
        and opened(results["OUTPUT_POINTS"]).renderer().type() == "RuleRenderer"
    )
    with pytest.raises(QgsProcessingException, match="would overwrite the input POINTS"):
        run("adjust", POINTS=results["OUTPUT_POINTS"], OBSERVATIONS=SIXTEEN["OBSERVATIONS"], OUTPUT_PACKAGE=path)


def test_a_job_adjusts_as_its_layers_did(tmp_path):
    points = write(tmp_path / "points.csv", "id,east,north,role,Owner / 007,0,0,fixed,x / B,60,0,fixed,y")
    book = write(
        tmp_path / "book.csv", "from,to,Hz [gon],HD,Crew / 007,B,0,60.001,1 / 007,P,300.0002,80,1 / B,P,,100.001,2"
    )
    direct = run("adjust", POINTS=points, OBSERVATIONS=book)
    for number, given in enumerate(({"POINTS": points, "OBSERVATIONS": book}, {"INPUTS": [str(points), str(book)]})):
        path = run("newjob", **given, OUTPUT=tmp_path / f"job{number}.gpkg")["OUTPUT"]
        results = adjusted(path)
        assert results["VARIANCE_FACTOR"] == pytest.approx(direct["VARIANCE_FACTOR"], rel=1e-6)
        assert by_id(results["OUTPUT_POINTS"])["007"]["Owner"] == "x" and results["LOG"] == direct["LOG"]
        assert [row["value"] for row in records(f"{path}|layername=observations")][2:4] == ["80", "300.0002"]


def test_a_job_is_never_overwritten_and_takes_a_later_control_list(tmp_path):
    given = {"INPUTS": [str(DAY / "quarry-road.gt7")], "OUTPUT": tmp_path / "job.gpkg"}
    path = run("newjob", **given)["OUTPUT"]
    with pytest.raises(QgsProcessingException, match="may hold a job with your corrections"):
        run("newjob", **given)
    run("newjob", CONTROL=DAY / "control.csv", OUTPUT=path)
    assert by_id(adjusted(path, OUTLIERS=1)["OUTPUT_POINTS"])["CP2"]["east"] == 5312.48


def test_a_later_format_and_a_plain_geopackage_are_refused(tmp_path):
    path = run("newjob", **SIXTEEN, OUTPUT=tmp_path / "job.gpkg")["OUTPUT"]
    JobFile(path).store({"format": 3})
    with pytest.raises(JobError, match="later NetAdjust"):
        JobFile(path)
    with pytest.raises(JobError, match="is no job"):
        JobFile(shutil.copy(ROOT / "tests" / "reference" / "release-1" / "imported.gpkg", tmp_path))


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "csv", "geojson", "xlsx"])
def test_layers_carry_their_units_through_a_native_algorithm_and_a_file(tmp_path, suffix):
    import processing

    imported, layers = run("importnetwork", INPUT=write(tmp_path / "job.dat", FEET)), {}
    assert (
        imported["OUTPUT_OBSERVATIONS"]
        .editorWidgetSetup(imported["OUTPUT_OBSERVATIONS"].fields().indexOf("use"))
        .type()
        == "ValueMap"
    )
    for name in ("POINTS", "OBSERVATIONS"):
        given = {
            "INPUT": imported[f"OUTPUT_{name}"],
            "EXPRESSION": "TRUE",
            "OUTPUT": str(tmp_path / f"{name}.{suffix}"),
        }
        layers[name] = processing.run("native:extractbyexpression", given)["OUTPUT"]
    # GeoJSON is always in degrees, so a site grid cannot stay in it.
    layers["POINTS"] = imported["OUTPUT_POINTS"] if suffix == "geojson" else layers["POINTS"]
    point = by_id(run("adjust", **layers)["OUTPUT_POINTS"])["P"]
    assert (point["north"], point["length_unit"]) == (pytest.approx(80), "us_survey_foot")


def test_the_report_has_its_title_its_sources_and_the_users_changes(tmp_path):
    files = [str(DAY / name) for name in ("quarry-road.gt7", "control.csv")]
    path = run("newjob", INPUTS=files, TITLE="Road <2>", SURVEYOR="Crew 2", OUTPUT=tmp_path / "job.gpkg")["OUTPUT"]
    layer = opened(f"{path}|layername=observations")
    use, target = (layer.fields().indexOf(name) for name in ("use", "target"))
    assert layer.dataProvider().changeAttributeValues(
        {57: {use: "no"}, **{fid: {target: "P10"} for fid in (85, 86, 87)}}
    )
    results = adjusted(path)
    page = report(results)
    assert results["GLOBAL_TEST_PASSED"] and "<h1>Road &lt;2&gt;</h1>" in page and "Surveyor: Crew 2" in page
    assert "Source files: quarry-road.gt7" in page and '<a href="#s1">Network</a>' in page
    assert (
        page.count("target was P11, is P10") == 3
        and "line 45</td><td>switched off" in page
        and ">321-38-21.40<" in page
    )


def test_the_full_listing_leaves_no_row_out(tmp_path):
    given = write_network(tmp_path, grid(8)[0])
    short, full = (report(run("adjust", **given, FULL_LISTING=wanted)) for wanted in (False, True))
    assert "worst 500 of 630" in short and "These are the worst" not in full
    assert full.count("<tr") - short.count("<tr") == 130


def test_levelling_without_positions_gets_a_schematic_and_no_empty_layer(project, tmp_path):
    import processing

    network = grid(3, kinds=[Kind.HEIGHT_DIFF], rough=None)[0]
    given = write_network(
        tmp_path, network.with_points(coordinates=network.points.coordinates * [float("nan"), float("nan"), 1])
    )
    outputs = dict.fromkeys(
        ("OUTPUT_POINTS", "OUTPUT_ELLIPSES", "OUTPUT_SCALE", "OUTPUT_SCHEMATIC", "REPORT"), "TEMPORARY_OUTPUT"
    )
    results = processing.runAndLoadResults("netadjust:adjust", {**{k: str(v) for k, v in given.items()}, **outputs})
    layers = {layer.name(): layer for layer in project.mapLayers().values()}
    assert set(layers) == {"Adjusted points", "Schematic of the levelling"} and "Schematic of the network" in report(
        results
    )
    assert not any(feature.hasGeometry() for feature in layers["Adjusted points"].getFeatures())
    lengths = [row["geometry"].length() for row in records(layers["Schematic of the levelling"]) if row["station"]]
    assert len(lengths) == 20 and max(lengths) < 2 * min(lengths)


def test_pnezd_leaves_out_what_was_not_adjusted(tmp_path):
    points = write(
        tmp_path / "p.csv", "id,east,north,height,role,code / A,0,0,5,fixed,=1 / B,60,0,,fixed, / P,1,79,, / U,5,5,,"
    )
    sights = write(tmp_path / "o.csv", "kind,station,target,value / distance,A,P,80 / distance,B,P,100")
    results = run(
        "exportpoints",
        POINTS=run("adjust", POINTS=points, OBSERVATIONS=sights)["OUTPUT_POINTS"],
        OUTPUT=tmp_path / "x.csv",
    )
    assert (tmp_path / "x.csv").read_text().splitlines() == [
        "A,0.0000,0.0000,5.0000,'=1",
        "B,0.0000,60.0000,,",
        "P,80.0000,0.0000,,",
    ]
    assert "point U" in results["LOG"] and "height of point A is as given" in results["LOG"]


def test_the_plan_sheet_is_to_scale_and_is_kept(project, tmp_path):
    results = run("adjust", **SIXTEEN)
    layers = project.addMapLayers(
        [results[f"OUTPUT_{name}"] for name in ("POINTS", "SCALE", "ELLIPSES", "OBSERVATIONS")]
    )
    for note in ("first", "second"):
        name = run("plansheet", LAYERS=layers, TITLE="Dam", NOTE=note, OUTPUT=tmp_path / "plan.pdf")["LAYOUT"]
    (layout,) = project.layoutManager().layouts()
    texts = [item.currentText() for item in layout.items() if hasattr(item, "currentText")]
    assert name == "Dam" and "second" in texts and (tmp_path / "plan.pdf").stat().st_size > 10_000
    frame = layout.itemById("map")
    assert frame.scale() == pytest.approx(5000) and frame.extent().width() == pytest.approx(frame.rect().width() * 5)
    assert any(text.endswith("000, so 1 mm on paper is 1 mm") for text in texts)


@pytest.mark.parametrize("path", sorted((ROOT / "plugin" / "models").glob("*.model3")), ids=lambda path: path.stem)
def test_the_shipped_models_are_valid_and_their_boxes_apart(path):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(path)) and model.validate() == (True, [])
    steps = list(model.childAlgorithms().values())
    boxes = [
        *model.parameterComponents().values(),
        *steps,
        *(o for step in steps for o in step.modelOutputs().values()),
    ]
    places = [box.position() for box in boxes]
    assert all(abs(a.x() - b.x()) > 200 or abs(a.y() - b.y()) > 30 for k, a in enumerate(places) for b in places[:k])
