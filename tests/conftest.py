import pytest
from checkout import ROOT, load_package, start_qgis
from hypothesis import settings
from installing import call

load_package()
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=15)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--record-interface", action="store_true", help="add what is new to interface.json")


@pytest.fixture(scope="session")
def qgis():
    """Real QGIS, with the plugin loaded as QGIS loads it."""
    return start_qgis()


@pytest.fixture
def project(qgis):
    from qgis.core import QgsProject

    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture(scope="session")
def archive(tmp_path_factory):
    folder = tmp_path_factory.mktemp("zip")
    contact = [f"--{name}=given-{name}" for name in ("email", "repository", "tracker", "homepage")]
    call(ROOT / "scripts" / "build-zip", *contact, "--output", folder / "netadjust.zip", folder=folder)
    return folder / "netadjust.zip"
