"""A new user's first look: the example, the manual, the dialogs, a batch and the model designer."""

from pathlib import Path

from qgis import utils
from qgis.core import QgsApplication, QgsGeometry, QgsProcessingModelAlgorithm, QgsVectorLayerUtils
from qgis.PyQt.QtCore import QUrl
from qgis.PyQt.QtWidgets import QDockWidget, QToolBar
from stage import OUT, findings, iface, installed, photograph, play, project, settle, tree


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
            "REPORT": OUT / f"{name}.html",
        }
        for key, path in values.items():
            column = panel.parameter_to_column[key]
            if key in ("OUTPUT_POINTS", "REPORT"):
                panel.tblParameters.cellWidget(row + 1, column).setValue(str(path))
            else:
                panel.wrappers[row][column].setParameterValue(str(path), createContext())
    dialog.runAlgorithm()
    settle(lambda: not dialog.runButton().isEnabled())
    dialog.close()
    return sorted(path.name for path in OUT.glob("epoch*.gpkg"))


def two_dialogs(menu):
    """They are closed in the order of opening."""
    dialogs = [menu.dialogs.open(name) for name in ("adjust", "confidenceellipse")]
    photograph("preselected", dialogs[0])
    chosen = [dialog.mainWidget().createProcessingParameters() for dialog in dialogs]
    findings["preselected"] = [
        [project.mapLayer(each[key]).name() for key in ("POINTS", "OBSERVATIONS")] for each in chosen
    ]
    for dialog in dialogs:
        dialog.close()
        settle()


def design_models(examples):
    from processing.modeler.ModelerDialog import ModelerDialog

    for path in sorted((examples.parent / "plugin" / "models").glob("*.model3")):
        model = QgsProcessingModelAlgorithm()
        model.fromFile(str(path))
        designer = ModelerDialog.create(model)
        designer.resize(1400, 880)
        designer.show()
        photograph(path.stem, designer)
        findings.setdefault("valid models", []).append(designer.model().validate())
        designer.setDirty(False)
        designer.close()


def new_network():
    run_dialog("newnetwork", OUTPUT=str(OUT / "new.gpkg"))
    points = project.mapLayersByName("Points")[0]
    points.startEditing()
    form = iface.getFeatureForm(points, QgsVectorLayerUtils.createFeature(points, QgsGeometry.fromWkt("Point (10 20)")))
    form.show()
    photograph("form", form)
    findings["new network"] = [project.snappingConfig().enabled(), form.feature()["east"], form.feature()["role"]]
    form.close()
    points.rollBack()


def session():
    menu, examples = installed()
    actions = {action.text(): action for action in menu.menu.actions() if action.text()}
    findings["menu"] = list(actions)
    actions["Open example"].trigger()
    settle(lambda: menu.panel.runner.busy)
    photograph("example")
    findings["example"], findings["scale"] = tree(), iface.mapCanvas().scale()
    findings["report"] = "Sixteen points" in Path(menu.panel.view.session.report()).read_text(encoding="utf-8")
    two_dialogs(menu)
    before = iface.mapCanvas().grab().toImage()
    menu.magnification.textActivated.emit("× 2000")
    photograph("magnified")
    findings["magnified"] = iface.mapCanvas().grab().toImage() != before
    actions["Help"].trigger()
    photograph("help", menu.manual)
    findings["help"] = menu.manual.browser.toPlainText()[:9]
    menu.manual.browser.setSource(QUrl("docs/tutorial-deformation.md"))
    photograph("tutorial", menu.manual)
    findings["tutorial"] = menu.manual.browser.toPlainText()[:9]
    menu.manual.browser.home()
    menu.manual.close()

    monitoring, densification = examples / "monitoring", examples / "densification"
    iface.newProject(False)
    findings["new project"] = [menu.magnification.currentText(), menu.panel.view is None]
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
    design_models(examples)
    iface.newProject(False)
    new_network()

    utils.unloadPlugin("netadjust")
    settle()
    findings["left behind"] = [
        QgsApplication.processingRegistry().providerById("netadjust") is not None,
        iface.mainWindow().findChild(QToolBar, "NetAdjustToolbar") is not None,
        iface.mainWindow().findChild(QDockWidget, "NetAdjustPanel") is not None,
        any(action.text() == "NetAdjust" for action in iface.pluginMenu().actions()),
    ]
    findings["reloaded"] = utils.loadPlugin("netadjust") and utils.startPlugin("netadjust")


play(session)
