"""Whatever fails, inputs and earlier results stay as they were; and a success means that every output opens whole."""

import os
import resource
import shutil
import signal
import sqlite3
import subprocess
from contextlib import closing, contextmanager

import pytest
from cases import OWN
from osgeo import gdal
from qgis.core import QgsApplication, QgsProcessingException, QgsProcessingModelAlgorithm
from running import Log, inputs, opened, records, run

pytestmark = pytest.mark.usefixtures("project")
SEOUL, SIXTEEN = OWN / "papers" / "seoul-control-pair-1", OWN / "papers" / "sixteen-combined"
FORMATS = ["gpkg", "shp", "csv", "geojson", "xlsx", "ods", "gml", "fgb", "sqlite"]


def contents(folder):
    """Of every file. A GeoPackage counts by what it holds, since opening one may touch its header."""

    def of(path):
        if path.suffix not in (".gpkg", ".sqlite"):
            return path.is_file() and path.read_bytes()
        with closing(sqlite3.connect(path)) as database:
            tables = database.execute("SELECT name FROM sqlite_master WHERE sql LIKE 'CREATE TABLE%'").fetchall()
            return {name: database.execute(f'SELECT * FROM "{name}"').fetchall() for (name,) in tables}

    return {path: of(path) for path in sorted(folder.rglob("*")) if not path.name.endswith(("-wal", "-shm"))}


@contextmanager
def unchanged(folder, pattern):
    before = contents(folder)
    with pytest.raises(QgsProcessingException, match=pattern):
        yield
    assert contents(folder) == before


@contextmanager
def file_size_limit(size):
    handler, limits = signal.signal(signal.SIGXFSZ, signal.SIG_IGN), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


def collect(path, case=SEOUL):
    for name in ("points", "observations"):
        mode = "update" if path.exists() else None
        gdal.VectorTranslate(str(path), str(case / f"{name}.csv"), accessMode=mode).FlushCache()
    return {name.upper(): f"{path}|layername={name}" for name in ("points", "observations")}


@pytest.mark.parametrize(
    "output",
    [
        "{0}/job",
        "{0}/job.gpkg",
        "{0}/sub/../job.gpkg",
        "{0}/link.gpkg",
        "{0}/hard.gpkg",
        "{0}/job.gpkg|layername=POINTS",
        "{0}/job|layername=points",
        "ogr:dbname='{0}/job.gpkg' table=\"points\" (geom)",
    ],
)
def test_no_spelling_of_an_output_reaches_an_input(tmp_path, output):
    layers = collect(tmp_path / "job.gpkg")
    (tmp_path / "sub").mkdir()
    (tmp_path / "link.gpkg").symlink_to("job.gpkg")
    os.link(tmp_path / "job.gpkg", tmp_path / "hard.gpkg")
    with unchanged(tmp_path, "OUTPUT_POINTS would overwrite the input POINTS"):
        run("adjust", **layers, OUTPUT_POINTS=output.format(tmp_path))


@pytest.mark.parametrize("output", [{"OUTPUT_POINTS": "obs.shp"}, {"OUTPUT_POINTS": "obs.SHP"}, {"REPORT": "obs.dbf"}])
def test_a_sidecar_is_part_of_its_file(tmp_path, output):
    gdal.VectorTranslate(str(tmp_path / "obs.dbf"), str(SIXTEEN / "observations.csv")).FlushCache()
    output = {key: tmp_path / name for key, name in output.items()}
    with unchanged(tmp_path, "would overwrite the input OBSERVATIONS"):
        run("adjust", POINTS=SIXTEEN / "points.csv", OBSERVATIONS=tmp_path / "obs.dbf", **output)


def test_outputs_never_overwrite_each_other(tmp_path):
    with unchanged(tmp_path, "overwrite each other"):
        run("adjust", **inputs(SEOUL), OUTPUT_POINTS=tmp_path / "a.gpkg", OUTPUT_ELLIPSES=tmp_path / "a")


def test_tables_join_their_inputs_in_one_geopackage(tmp_path):
    layers = collect(tmp_path / "job.gpkg")
    before = contents(tmp_path)[tmp_path / "job.gpkg"]
    tables = {key: f"{tmp_path}/job.gpkg|layername={key[7:10]}" for key in ("OUTPUT_POINTS", "OUTPUT_ELLIPSES")}
    for points in (tmp_path / "job.gpkg", layers["POINTS"]):
        results = run("adjust", POINTS=points, OBSERVATIONS=layers["OBSERVATIONS"], **tables)
        assert results["OUTPUT_POINTS"] == tables["OUTPUT_POINTS"]
        assert len(records(results["OUTPUT_POINTS"])) == len(before["points"]) and records(results["OUTPUT_ELLIPSES"])
    after = contents(tmp_path)
    assert list(after) == [tmp_path / "job.gpkg"]
    assert all(after[tmp_path / "job.gpkg"][name] == before[name] for name in ("points", "observations"))


def test_a_collection_of_tables_is_not_replaced_by_one(tmp_path):
    layers = collect(tmp_path / "other.gpkg")
    results = run("adjust", **inputs(SIXTEEN), OUTPUT_POINTS=tmp_path / "other.gpkg")
    assert len(records(results["OUTPUT_POINTS"])) == 16 and records(layers["OBSERVATIONS"])
    assert "other tables are kept: observations and points" in results["LOG"]


@pytest.mark.parametrize("suffix", FORMATS)
def test_a_missing_folder_is_made_and_the_output_opens_whole(tmp_path, suffix):
    path = tmp_path / "new" / "deeper" / f"lines.{suffix}"
    assert len(records(run("adjust", **inputs(SIXTEEN), OUTPUT_OBSERVATIONS=path)["OUTPUT_OBSERVATIONS"])) == 91
    assert not list(path.parent.glob(".*"))


@pytest.mark.parametrize("share", [0.1, 0.7, 0.999])
@pytest.mark.parametrize("suffix", [*FORMATS, "gpkg|layername=lines"])
def test_a_file_size_limit_keeps_the_earlier_result(tmp_path, suffix, share):
    given = {"OUTPUT_OBSERVATIONS": f"{tmp_path}/lines.{suffix}", "REPORT": ""}
    run("adjust", **inputs(SIXTEEN), **given)
    size = max(path.stat().st_size for path in tmp_path.iterdir())
    run("adjust", **inputs(SEOUL), **given)
    before = contents(tmp_path)
    try:
        with file_size_limit(int(size * share)):
            results = run("adjust", **inputs(SIXTEEN), **given)
    except QgsProcessingException as error:
        assert "OUTPUT_OBSERVATIONS cannot be written" in str(error) and contents(tmp_path) == before
    else:
        # Only a GeoPackage's style comes after the rows, and may be left out.
        assert suffix.startswith("gpkg") and share > 0.5 and len(records(results["OUTPUT_OBSERVATIONS"])) == 91


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "xlsx", "geojson"])
def test_a_full_disk_keeps_the_earlier_result(tmp_path, suffix):
    if subprocess.run(["mount", "-t", "tmpfs", "-o", "size=1m", "tmpfs", tmp_path], capture_output=True).returncode:
        pytest.skip("a small disk cannot be mounted here")
    try:
        run("adjust", **inputs(SEOUL), OUTPUT_OBSERVATIONS=tmp_path / f"lines.{suffix}")
        before = contents(tmp_path)
        (tmp_path / "filler").write_bytes(bytes(shutil.disk_usage(tmp_path).free - 8192))
        with pytest.raises(QgsProcessingException, match="cannot be written"):
            run("adjust", **inputs(SIXTEEN), OUTPUT_OBSERVATIONS=tmp_path / f"lines.{suffix}")
        (tmp_path / "filler").unlink()
        assert contents(tmp_path) == before
    finally:
        subprocess.run(["umount", "--lazy", tmp_path], check=True)


def earlier_results(folder):
    files = {
        "OUTPUT_POINTS": folder / "p.shp",
        "OUTPUT_OBSERVATIONS": folder / "o.gpkg",
        "OUTPUT_ELLIPSES": f"{folder}/all.gpkg|layername=ellipses",
        "OUTPUT_SCALE": f"{folder}/all.gpkg|layername=scale",
        "REPORT": folder / "r.html",
    }
    run("adjust", **inputs(SEOUL), **files)
    return files


@pytest.mark.parametrize("percent", [5, 40, 65, 70, 73, 90, 98, 99])
def test_a_cancel_at_any_stage_keeps_the_earlier_results(tmp_path, percent):
    files, feedback = earlier_results(tmp_path), Log()
    feedback.progressChanged.connect(lambda done: done >= percent - 1e-6 and feedback.cancel())
    with unchanged(tmp_path, "Cancelled"):
        run("adjust", feedback, **inputs(SIXTEEN), **files, OUTPUT_COVARIANCE=tmp_path / "new" / "c.csv")


def test_an_unwritable_place_keeps_the_earlier_results(tmp_path):
    files = earlier_results(tmp_path)
    with unchanged(tmp_path, "OUTPUT_COVARIANCE cannot be written"):
        run("adjust", **inputs(SIXTEEN), **files, OUTPUT_COVARIANCE=tmp_path / "r.html" / "c.xlsx")


def test_what_was_already_replaced_is_put_back_when_the_last_file_is_locked(tmp_path):
    files = earlier_results(tmp_path)
    with closing(sqlite3.connect(tmp_path / "all.gpkg")) as other_program:
        other_program.execute("BEGIN IMMEDIATE")
        with unchanged(tmp_path, "all.gpkg.*locked"):
            run("adjust", **inputs(SIXTEEN), **files)


@pytest.mark.parametrize("name", ["p.gpkg", "all.gpkg|layername=p", "p.shp"])
def test_a_loaded_layer_shows_the_new_result_unless_it_has_unsaved_edits(project, tmp_path, name):
    path = run("adjust", **inputs(SEOUL), OUTPUT_POINTS=f"{tmp_path}/{name}")["OUTPUT_POINTS"]
    layer = project.addMapLayer(opened(path))
    assert len(records(layer)) < 16
    run("adjust", **inputs(SIXTEEN), OUTPUT_POINTS=path)
    assert len(records(layer)) == layer.featureCount() == len(records(path)) == 16
    assert layer.startEditing() and layer.deleteFeature(1)
    with unchanged(tmp_path, "unsaved edits"):
        run("adjust", **inputs(SEOUL), OUTPUT_POINTS=path)
    layer.rollBack()


def run_model(model, feedback=None, **given):
    import processing

    names = {d.description(): d.name() for d in model.destinationParameterDefinitions()}
    outputs = {name: str(given.pop(label.replace(" ", "_"), "TEMPORARY_OUTPUT")) for label, name in names.items()}
    return processing.run(model, {**outputs, **given}, feedback=feedback or Log())


@pytest.mark.parametrize("own", [False, True], ids=["shipped", "a user's copy"])
def test_a_model_never_overwrites_its_own_input(tmp_path, own):
    collect(tmp_path / "book.xlsx")
    model = QgsApplication.processingRegistry().createAlgorithmById("netadjust:import_adjust_test")
    if own:
        model = QgsProcessingModelAlgorithm()
        assert model.fromFile(str(OWN / "release-1" / "import_adjust_test.model3"))
    feedback = Log()
    with unchanged(tmp_path, "would overwrite|Error encountered"):
        run_model(model, feedback, INPUT=str(tmp_path / "book.xlsx"), Adjusted_points=tmp_path / "book.xlsx")


def test_a_model_whose_last_step_fails_puts_its_first_steps_results_back(tmp_path):
    model = QgsApplication.processingRegistry().createAlgorithmById("netadjust:adjust_check_deformation")
    run("adjust", **inputs(SEOUL), OUTPUT_OBSERVATIONS=tmp_path / "o.gpkg")
    layers = {key: str(path) for key, path in inputs(SIXTEEN).items()}
    with unchanged(tmp_path, "REFERENCE|Error encountered"):
        run_model(
            model, **layers, EPOCH_2=layers["OBSERVATIONS"], REFERENCE="none", Adjusted_observations=tmp_path / "o.gpkg"
        )
