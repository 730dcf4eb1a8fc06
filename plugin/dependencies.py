"""The Python packages that NetAdjust needs besides QGIS."""

from __future__ import annotations

import importlib
import sys

from ..ui.translation import tr

REQUIRED = ("numpy", "scipy", "shapely", "pyproj")


def missing_packages() -> list[str]:
    missing = []
    for name in REQUIRED:
        try:
            importlib.import_module(name)
        except (ImportError, OSError):
            missing.append(name)
    return missing


def installation_advice(missing: list[str]) -> str:
    names = " ".join(missing)
    if sys.platform == "win32":
        command = f"OSGeo4W Shell: python -m pip install {names}"
    elif sys.platform == "darwin":
        command = f"/Applications/QGIS.app/Contents/MacOS/bin/python3 -m pip install {names}"
    else:
        command = f"sudo apt install {' '.join(f'python3-{name}' for name in missing)} (python3 -m pip install {names})"
    return tr("NetAdjust needs these Python packages: {0}. Install them, then restart QGIS: {1}").format(
        ", ".join(missing), command
    )
