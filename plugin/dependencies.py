"""The Python packages that NetAdjust needs besides QGIS. They are imported only when an algorithm runs."""

from __future__ import annotations

import importlib.util
import sys
from pathlib import Path
from threading import Thread

from qgis.core import QgsProcessingException

from ..ui.translation import tr

# With the parts whose compiled code fails where a package does not fit the installed numpy.
REQUIRED = {
    "numpy": ("numpy.linalg",),
    "scipy": ("scipy.linalg", "scipy.sparse.csgraph", "scipy.spatial", "scipy.stats"),
    "shapely": ("shapely.geometry",),
    "pyproj": ("pyproj",),
}


def missing_packages() -> list[str]:
    return [name for name in REQUIRED if name not in sys.modules and importlib.util.find_spec(name) is None]


def broken_packages() -> dict[str, str]:
    """Imports them all, and gives the reason for each that fails."""
    broken = {}

    def load() -> None:
        for name, modules in REQUIRED.items():
            try:
                for module in modules:
                    importlib.import_module(module)
            except Exception as error:  # A half-broken package raises anything.
                broken[name] = f"{type(error).__name__}: {error}"

    # pyproj ties its context to the thread that imports it, which a task's thread would not survive.
    thread = Thread(target=load)
    thread.start()
    thread.join()
    return broken


def _python() -> Path:
    """Inside QGIS, `sys.executable` may be QGIS itself."""
    running, home = Path(sys.executable), Path(sys.exec_prefix)
    names = ("python{}.{}".format(*sys.version_info), "python3", "python", "python.exe")
    places = (folder / name for folder in (home / "bin", home, running.parent) for name in names)
    return running if running.name.lower().startswith("python") else next(filter(Path.is_file, places), Path("python3"))


def installation_advice(packages: list[str]) -> str:
    python = _python()
    command = f'"{python}" -m pip install --upgrade {" ".join(packages)}'
    if sys.platform == "win32":
        command = f"OSGeo4W Shell: {command}"
    elif python.parent == Path("/usr/bin") and Path("/etc/debian_version").exists():
        command = f"sudo apt install {' '.join(f'python3-{name}' for name in packages)}"

    return tr("NetAdjust needs these Python packages: {0}. Install them, then restart QGIS: {1}").format(
        ", ".join(packages), command
    )


def require_packages() -> None:
    if broken := broken_packages():
        raise QgsProcessingException(f"{installation_advice(list(broken))}\n{next(iter(broken.values()))}")
