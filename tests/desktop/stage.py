"""What the scripts in this folder share. `qgis --code` runs one; it leaves findings.json and screenshots.

NETADJUST_ZIP names the ZIP to install, and NETADJUST_OUT the folder for the results.
"""

import faulthandler
import json
import os
import sys
import time
import traceback
from pathlib import Path

import pyplugin_installer
from qgis import utils
from qgis.core import QgsProject
from qgis.PyQt.QtCore import QEvent, QEventLoop, Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QMessageBox

OUT = Path(os.environ["NETADJUST_OUT"])
iface, project, findings = utils.iface, QgsProject.instance(), {"actions": []}


def settle(busy=lambda: False, least=0.4):
    start = time.monotonic()
    while time.monotonic() < start + least or (
        (busy() or iface.mapCanvas().isDrawing()) and time.monotonic() < start + 60
    ):
        loop = QEventLoop()
        QTimer.singleShot(25, loop.quit)
        loop.exec()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def photograph(name, widget=None):
    settle()
    (widget or iface.mainWindow()).grab().save(str(OUT / f"{name}.png"))


def tree(node=None):
    groups = (node or project.layerTreeRoot()).findGroups()
    own = [[group.name(), [child.name() for child in group.children()]] for group in groups]
    return own + [inner for group in groups for inner in tree(group)]


def click(what, widget, place=None):
    """With the mouse. It counts as one of the user's actions."""
    assert widget.isVisible() and widget.isEnabled(), what
    findings["actions"].append(what)
    QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=place or widget.rect().center())
    QApplication.processEvents()


def installed():
    """The plugin's menu, and its folder of examples."""
    iface.mainWindow().resize(1400, 860)
    if "netadjust" not in utils.plugins:
        pyplugin_installer.instance().installFromZipFile(os.environ["NETADJUST_ZIP"])
    iface.messageBar().clearWidgets()
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()
    settle()
    return utils.plugins["netadjust"].menu, Path(sys.modules["netadjust"].__file__).parent / "examples"


def _confirm():
    """QGIS takes any layer in the folder for temporary files as one that would be lost."""
    if question := QApplication.activeModalWidget():
        question.button(QMessageBox.StandardButton.Yes).click()


def play(script, then_quit=False):
    """With `then_quit`, QGIS is closed as a user would close it."""

    def main():
        faulthandler.enable(sys.__stderr__)
        utils.showException = lambda *details, **more: findings.setdefault("errors", []).append(
            "".join(traceback.format_exception(*details[:3]))
        )
        try:
            script()
        except Exception:
            findings.setdefault("errors", []).append(traceback.format_exc())
        findings["messages"] = [item.text() for item in iface.messageBar().items() if item.level() in (1, 2)]
        (OUT / "findings.json").write_text(json.dumps(findings))
        if not then_quit or "errors" in findings:
            os._exit(0)
        project.setDirty(False)
        QTimer.singleShot(500, _confirm)
        iface.actionExit().trigger()

    QTimer.singleShot(500, main)
