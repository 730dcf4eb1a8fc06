"""What users stored with a release gives the same results in every later one."""

import shutil

import pytest
from cases import OWN, rows
from qgis.core import QgsProcessingModelAlgorithm
from running import Log, by_id, opened, records, run

from netadjust.ui.job_file import INPUTS, RESULT_POINTS, JobFile

pytestmark = pytest.mark.usefixtures("project")


@pytest.fixture
def stored(tmp_path):
    """A copy, since merely opening a GeoPackage may touch it."""
    return shutil.copytree(OWN / "release-1", tmp_path / "release-1")


def assert_as_in_release_1(layer, name):
    points = by_id(layer)
    expected = [row for row in rows(OWN / "release-1" / "expected_points.csv") if row["file"] == name]
    assert len(points) == len(expected)
    for row in expected:
        for field in ("east", "north", "sd_e", "sd_n"):
            assert points[row["id"]][field] == pytest.approx(float(row[field]), rel=0, abs=1e-6)


@pytest.mark.parametrize(
    "name, unit, factor", [("imported", 1, 1.39624), ("adjusted", 1, 1.39624), ("digitised", 0, 0.60991)]
)
def test_release_1s_geopackages_adjust_as_they_did(stored, name, unit, factor):
    layers = {key: f"{stored / name}.gpkg|layername={key.lower()}" for key in ("POINTS", "OBSERVATIONS")}
    results = run("adjust", **layers, ANGLE_UNIT=unit)
    assert results["VARIANCE_FACTOR"] == pytest.approx(factor, abs=1e-5)
    assert_as_in_release_1(results["OUTPUT_POINTS"], name)
    assert opened(layers["POINTS"]).renderer().type() == "RuleRenderer"


def test_release_1s_model_runs_on_its_export(stored):
    import processing

    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(stored / "import_adjust_test.model3"))
    outputs = {d.description(): d.name() for d in model.destinationParameterDefinitions()}
    given = {"INPUT": str(stored / "sixteen.gkf"), **dict.fromkeys(outputs.values(), "TEMPORARY_OUTPUT")}
    results = processing.run(model, given, feedback=Log())
    assert_as_in_release_1(results[outputs["Adjusted points"]], "imported")
    assert len(records(results[outputs["Adjusted observations"]])) == 91


def test_release_2s_job_opens_with_its_results_and_adjusts_as_it_did(tmp_path):
    job = JobFile(shutil.copy(OWN / "release-2" / "job.gpkg", tmp_path))
    assert job.stored("results_of") == job.fingerprint()
    assert "passes the global test" in job.stored("report") and job.stored("instrument") == "Total station 3"
    layers = {table.upper(): job.uri(table) for table in INPUTS}
    expected = rows(OWN / "release-2" / "expected_points.csv")
    for layer in (job.uri(RESULT_POINTS), run("adjust", **layers, **job.settings())["OUTPUT_POINTS"]):
        points = by_id(layer)
        assert len(points) == len(expected)
        for row in expected:
            for field in ("east", "north", "height", "sd_e", "sd_n", "sd_h"):
                assert points[row["id"]][field] == pytest.approx(float(row[field]), rel=0, abs=1e-6)
