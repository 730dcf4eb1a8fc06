"""The files that ship with the plugin, and the names that its parts share."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtGui import QIcon

ROOT = Path(__file__).resolve().parent.parent
MAGNIFY_VARIABLE = "netadjust_magnify"
"""The project variable that redraws all ellipses and arrows."""


OF_JOB = "netadjust/of_job"
"""The property of the layers of the panel's job, by which a saved project finds it again."""
PROPOSED_SETTINGS = "Proposed settings: "
"""Opens the line of a failed run's log that gives a cure, in JSON."""


def icon(name: str) -> QIcon:
    """That of an algorithm or an action, else the plugin's."""
    path = ROOT / "ui" / "icons" / f"{name}.svg"
    return QIcon(str(path if path.exists() else path.with_name("netadjust.svg")))


def package_table(algorithm: str, output: str) -> str:
    """The table of OUTPUT_PACKAGE that takes an output: `adjust_points` for adjust's OUTPUT_POINTS."""
    return f"{algorithm}_{output.removeprefix('OUTPUT_').lower()}"
