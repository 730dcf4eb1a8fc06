"""The files that ship with the plugin."""

from __future__ import annotations

from pathlib import Path

from qgis.PyQt.QtGui import QIcon

ROOT = Path(__file__).resolve().parent.parent
MAGNIFY_VARIABLE = "netadjust_magnify"
"""The project variable that redraws all ellipses and arrows."""


def icon(name: str) -> QIcon:
    """That of an algorithm or an action, else the plugin's."""
    path = ROOT / "ui" / "icons" / f"{name}.svg"
    return QIcon(str(path if path.exists() else path.with_name("netadjust.svg")))
