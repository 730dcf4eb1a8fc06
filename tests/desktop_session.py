"""A new user's first session on the real desktop, run by `qgis --code`. It leaves findings.json and screenshots.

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
from qgis.core import (
    QgsApplication,
    QgsLayoutExporter,
    QgsLayoutItemLegend,
    QgsLayoutItemMap,
    QgsPrintLayout,
    QgsProject,
)
from qgis.PyQt.QtCore import QRectF, QTimer, QUrl
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QToolBar

OUT = Path(os.environ["NETADJUST_OUT"])
iface, project, findings = utils.iface, QgsProject.instance(), {}


def settle(busy=lambda: False):
    start = time.monotonic()
    while time.monotonic() < start + 0.6 or (
        (busy() or iface.mapCanvas().isDrawing()) and time.monotonic() < start + 60
    ):
        QApplication.processEvents()
        time.sleep(0.01)


def photograph(name, widget=None):
    settle()
    picture = (widget or iface.mainWindow()).grab()
    picture.save(str(OUT / f"{name}.png"))


def tree():
    return [
        [group.name(), [node.name() for node in group.children()]] for group in project.layerTreeRoot().findGroups()
    ]


def run_dialog(name, **parameters):
    """Presses Run, so that the algorithm runs in a background task and its layers are loaded."""
    import processing

    dialog = processing.createAlgorithmDialog(f"netadjust:{name}", parameters)
    dialog.resize(1000, 860)
    dialog.show()
    photograph(f"dialog-{name}", dialog)
    dialog.runButton().click()
    settle(lambda: not dialog.runButton().isEnabled())
    photograph(f"log-{name}", dialog)
    results = dialog.results()
    dialog.close()
    iface.mapCanvas().zoomToFullExtent()
    return results


def run_batch(folder):
    """Both epochs as two rows of a batch."""
    from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
    from processing.tools.dataobjects import createContext

    dialog = BatchAlgorithmDialog(
        QgsApplication.processingRegistry().createAlgorithmById("netadjust:adjust"), iface.mainWindow()
    )
    dialog.show()
    panel = dialog.mainWidget()
    panel.addRow()
    for row, name in enumerate(("epoch1", "epoch2")):
        values = {
            "POINTS": folder / "points.csv",
            "OBSERVATIONS": folder / f"{name}.csv",
            "OUTPUT_POINTS": OUT / f"{name}.gpkg",
        }
        for key, path in values.items():
            column = panel.parameter_to_column[key]
            if key.startswith("OUTPUT"):
                panel.tblParameters.cellWidget(row + 1, column).setValue(str(path))
            else:
                panel.wrappers[row][column].setParameterValue(str(path), createContext())
    dialog.runAlgorithm()
    settle(lambda: not dialog.runButton().isEnabled())
    dialog.close()
    return sorted(path.name for path in OUT.glob("epoch*.gpkg"))


def print_map():
    layout = QgsPrintLayout(project)
    layout.initializeDefaults()
    frame, legend = QgsLayoutItemMap(layout), QgsLayoutItemLegend(layout)
    frame.attemptSetSceneRect(QRectF(75, 5, 215, 200))
    frame.zoomToExtent(iface.mapCanvas().extent())
    legend.setLinkedMap(frame)
    for item in (frame, legend):
        layout.addLayoutItem(item)
    return (
        QgsLayoutExporter(layout).exportToPdf(str(OUT / "map.pdf"), QgsLayoutExporter.PdfExportSettings())
        == QgsLayoutExporter.ExportResult.Success
    )


def session():
    iface.mainWindow().resize(1360, 820)
    pyplugin_installer.instance().installFromZipFile(os.environ["NETADJUST_ZIP"])
    menu = utils.plugins["netadjust"].menu
    actions = [action for action in menu.menu.actions() if action.text()]
    findings["menu"] = [action.text() for action in actions]
    iface.messageBar().clearWidgets()
    iface.mainWindow().findChild(QDockWidget, "Browser").hide()
    actions[4].trigger()
    photograph("example")
    findings["example"] = tree()
    before = iface.mapCanvas().grab().toImage()
    menu.magnification.textActivated.emit("× 2000")
    photograph("magnified")
    findings["magnified"] = iface.mapCanvas().grab().toImage() != before
    menu.magnification.textActivated.emit(menu.magnification.itemText(0))
    findings["printed"] = print_map()
    actions[5].trigger()
    photograph("help", menu.manual)
    findings["help"] = menu.manual.browser.toPlainText()[:9]
    menu.manual.browser.setSource(QUrl("docs/tutorial-deformation.md"))
    photograph("tutorial", menu.manual)
    findings["tutorial"] = menu.manual.browser.toPlainText()[:9]
    menu.manual.browser.home()
    menu.manual.close()

    examples = Path(utils.plugins["netadjust"].menu.manual.browser.source().toLocalFile()).parent / "examples"
    monitoring, densification = examples / "monitoring", examples / "densification"
    iface.newProject(False)
    epochs = {f"EPOCH_{number}": str(monitoring / f"epoch{number}.csv") for number in (1, 2)}
    findings["moved"] = run_dialog("deformationcheck", POINTS=str(monitoring / "points.csv"), **epochs).get("MOVED")
    photograph("deformation")
    findings["deformation"] = tree()
    # With a CRS, and more than once: pyproj must survive QGIS's worker threads.
    for _ in range(3):
        iface.newProject(False)
        files = {name: str(densification / f"{name.lower()}.csv") for name in ("CONTROL", "OBSERVATIONS")}
        findings["unstable"] = run_dialog("densify", **files, ANGLE_UNIT=1, CRS="EPSG:5186").get("UNSTABLE")
    photograph("densification")

    findings["batch"] = run_batch(monitoring)

    utils.unloadPlugin("netadjust")
    settle()
    findings["left behind"] = [
        QgsApplication.processingRegistry().providerById("netadjust") is not None,
        iface.mainWindow().findChild(QToolBar, "NetAdjustToolbar") is not None,
        any(action.text() == "NetAdjust" for action in iface.pluginMenu().actions()),
    ]
    findings["reloaded"] = utils.loadPlugin("netadjust") and utils.startPlugin("netadjust")


def main():
    faulthandler.enable(sys.__stderr__)
    utils.showException = lambda *details, **more: findings.setdefault("errors", []).append(str(details[1]))
    try:
        session()
    except Exception:
        findings.setdefault("errors", []).append(traceback.format_exc())
    (OUT / "findings.json").write_text(json.dumps(findings))
    os._exit(0)


QTimer.singleShot(500, main)
