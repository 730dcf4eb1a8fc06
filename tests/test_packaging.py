"""The ZIP, the wheel and the models, each in a process and a profile of its own."""

import shutil
import sys
from configparser import ConfigParser
from zipfile import ZipFile

import pytest
from checkout import ROOT
from installing import call
from running import records

from netadjust.core import read_csv, read_network
from netadjust.core.formats import gama_xml

EXAMPLES = ROOT / "examples"
QGIS_PROCESS = shutil.which("qgis_process.bin") or shutil.which("qgis_process")
LIBRARY_USE = """
import sys
sys.modules["qgis"] = sys.modules["PyQt5"] = None
import netadjust
from pathlib import Path
from netadjust import core
folder = Path(netadjust.__file__).parent / "examples" / "sixteen-points"
tables = core.read_csv(folder / "points.csv"), core.read_csv(folder / "observations.csv")
print(folder, core.adjust(core.read_network(*tables).network).redundancy)
"""
MANUAL_USE = """
import doctest, sys
sys.modules["qgis"] = sys.modules["PyQt5"] = None
from importlib.resources import files
page = (files("netadjust") / "docs" / "python.md").read_text(encoding="utf-8").replace("```", "")
examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", None, 0)
failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
sys.exit(failed or not attempted)
"""


class Installation:
    def __init__(self, folder):
        self.folder, self.plugins = folder, folder / "plugins"

    def process(self, *arguments, **variables):
        return call(QGIS_PROCESS, *arguments, folder=self.folder, QGIS_PLUGINPATH=str(self.plugins), **variables)

    def run(self, name, **parameters):
        return self.process("run", f"netadjust:{name}", "--", *(f"{key}={value}" for key, value in parameters.items()))


@pytest.fixture(scope="module")
def installed(archive, tmp_path_factory):
    installation = Installation(tmp_path_factory.mktemp("installed"))
    shutil.unpack_archive(archive, installation.plugins)
    installation.process("plugins", "enable", "netadjust")
    return installation


def test_the_zip_meets_the_repositorys_rules(archive):
    with ZipFile(archive) as opened:
        names, metadata = opened.namelist(), ConfigParser(interpolation=None)
        metadata.read_string(opened.read("netadjust/metadata.txt").decode())
    assert (
        archive.stat().st_size < 25e6
        and all(name.startswith("netadjust/") for name in names)
        and "netadjust/LICENSE" in names
    )
    assert not [name for name in names if "test" in name.split("/")[1] or "/." in name or "__pycache__" in name]
    general = metadata["general"]
    assert all(general[key] for key in ("name", "description", "about", "version", "author"))
    assert (general["qgisMaximumVersion"], general["email"], general["tracker"]) == (
        "4.99",
        "given-email",
        "given-tracker",
    )
    assert f'version = "{general["version"]}"' in (ROOT / "pyproject.toml").read_text()


@pytest.mark.parametrize("name, failure", [("shapely", "ModuleNotFoundError"), ("scipy", "ValueError('dtype size')")])
def test_a_broken_package_is_named_with_its_cure(installed, tmp_path, name, failure):
    (tmp_path / f"{name}.py").write_text(f"raise {failure}")
    folder = EXAMPLES / "sixteen-points"
    given = f"POINTS={folder / 'points.csv'}", f"OBSERVATIONS={folder / 'observations.csv'}"
    words = installed.process("run", "netadjust:adjust", "--", *given, PYTHONPATH=str(tmp_path), check=False)
    assert f"NetAdjust needs these Python packages: {name}" in words and f"apt install python3-{name}" in words
    assert "Traceback" not in words


def test_loading_the_plugin_leaves_the_numerical_packages_alone(tmp_path):
    # QGIS 3.40 imports shapely itself.
    code = "import checkout, sys, qgis.core; had = {*sys.modules}; checkout.start_qgis(); print({*sys.modules} - had)"
    loaded = call(sys.executable, "-c", code, folder=tmp_path, PYTHONPATH=str(ROOT / "tests"))
    assert "'netadjust.plugin.provider'" in loaded
    assert not [name for name in ("scipy", "shapely", "pyproj") if f"'{name}'" in loaded]


@pytest.mark.parametrize("sd_factor, tested", [(1.2, True), (5, True), (0.3, False)])
def test_the_import_model_branches_on_the_global_test(qgis, installed, tmp_path, sd_factor, tested):
    network = read_network(
        *(read_csv(EXAMPLES / "sixteen-points" / f"{name}.csv") for name in ("points", "observations"))
    ).network
    (tmp_path / "net.gkf").write_text(gama_xml(network.with_observations(sd=network.observations.sd * sd_factor))[0])
    outputs = {
        "Test:Relative ellipses": tmp_path / "relative.gpkg",
        "Adjust:Report": tmp_path / "report.html",
        "Adjust:Adjusted points": tmp_path / "points.gpkg",
        "Adjust:Adjusted observations": tmp_path / "lines.gpkg",
    }
    words = installed.run(
        "import_adjust_test",
        INPUT=tmp_path / "net.gkf",
        STANDARD=1,
        **named_outputs(installed, "import_adjust_test", outputs),
    )
    assert (tmp_path / "report.html").exists() and (tmp_path / "relative.gpkg").exists() == tested
    assert ("the tolerance is not tested" in words) != tested
    assert not tested or [row["passed"] for row in records(tmp_path / "relative.gpkg")] == [True] * 37


def named_outputs(installed, model, outputs):
    """Newer versions of QGIS name a model's outputs without their step."""
    listed = installed.process("help", f"netadjust:{model}")
    return {
        key if key in listed else key.partition(":")[2].lower().replace(" ", "_"): path for key, path in outputs.items()
    }


def test_the_deformation_model(qgis, installed, tmp_path):
    folder = EXAMPLES / "monitoring"
    outputs = named_outputs(installed, "adjust_check_deformation", {"Check:Displacements": tmp_path / "arrows.gpkg"})
    installed.run(
        "adjust_check_deformation",
        POINTS=folder / "points.csv",
        OBSERVATIONS=folder / "epoch1.csv",
        EPOCH_2=folder / "epoch2.csv",
        **outputs,
    )
    assert [row["id"] for row in records(tmp_path / "arrows.gpkg") if row["moved"]] == ["6", "8"]


def test_the_densification_model(qgis, installed, tmp_path):
    folder = EXAMPLES / "densification"
    outputs = named_outputs(
        installed,
        "densify_draw_ellipses",
        {"Draw:Confidence ellipses": tmp_path / "ellipses.gpkg", "Densify:Adjusted points": tmp_path / "points.gpkg"},
    )
    installed.run(
        "densify_draw_ellipses",
        CONTROL=folder / "control.csv",
        OBSERVATIONS=folder / "observations.csv",
        ANGLE_UNIT=1,
        **outputs,
    )
    assert len(records(tmp_path / "ellipses.gpkg")) == 38


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_pip_gives_a_library_without_qgis_and_a_plugin_with_it(tmp_path, route):
    source, installation = tmp_path / "source", Installation(tmp_path)
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "build", "dist", "__pycache__", "*.egg-info"))
    pip, offline = (sys.executable, "-m", "pip"), ("--no-deps", "--no-build-isolation", "--no-index")
    if route == "wheel":
        call(*pip, "wheel", *offline, source, folder=tmp_path)
        wanted = next(tmp_path.glob("*.whl"))
    else:
        for words in (
            ["init"],
            ["add", "."],
            ["-c", "user.name=test", "-c", "user.email=test", "commit", "-m", "Test"],
        ):
            call("git", *words, folder=source)
        wanted = f"git+{source.as_uri()}"
    call(*pip, "install", *offline, "--target", installation.plugins, wanted, folder=tmp_path)
    shutil.rmtree(source)
    used = call(sys.executable, "-c", LIBRARY_USE, folder=tmp_path, PYTHONPATH=str(installation.plugins))
    assert used.strip() == f"{installation.plugins}/netadjust/examples/sixteen-points 63"
    call(sys.executable, "-c", MANUAL_USE, folder=tmp_path, PYTHONPATH=str(installation.plugins))
    installation.process("plugins", "enable", "netadjust")
    folder = EXAMPLES / "sixteen-points"
    words = installation.run(
        "adjust", POINTS=folder / "points.csv", OBSERVATIONS=folder / "observations.csv", REPORT=tmp_path / "r.html"
    )
    assert "REDUNDANCY:\t63" in words and (tmp_path / "r.html").exists()
    shipped = {
        path.relative_to(installation.plugins / "netadjust") for path in (installation.plugins / "netadjust").rglob("*")
    }
    ours = [path.relative_to(ROOT) for part in ("core", "plugin", "ui") for path in (ROOT / part).rglob("*.*")]
    assert not [path for path in ours if path not in shipped and path.suffix not in (".pyc", ".ts")]
