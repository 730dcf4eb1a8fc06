"""Makes this checkout importable as `netadjust`, whatever its folder is called, and starts a headless QGIS."""

import atexit
import functools
import importlib.util
import os
import shutil
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def load_package():
    if "netadjust" not in sys.modules:
        spec = importlib.util.spec_from_file_location(
            "netadjust", ROOT / "__init__.py", submodule_search_locations=[str(ROOT)]
        )
        sys.modules["netadjust"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules["netadjust"])
    return sys.modules["netadjust"]


@functools.cache
def start_qgis():
    profile = tempfile.mkdtemp(prefix="netadjust-")
    atexit.register(shutil.rmtree, profile, ignore_errors=True)
    os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=profile, XDG_RUNTIME_DIR=profile)
    from qgis.core import QgsApplication

    application = QgsApplication([], True)
    application.initQgis()
    sys.path.append(str(Path(application.pkgDataPath()) / "python" / "plugins"))
    from processing.core.Processing import Processing

    Processing.initialize()
    plugin = load_package().classFactory(None)
    plugin.initProcessing()
    return application, plugin
