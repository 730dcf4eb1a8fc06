"""What goes wrong in the panel: a list without a header, a wrong unit, edits made elsewhere, a cancel."""

from qgis.PyQt.QtCore import Qt, QTimer
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QPushButton
from stage import OUT, click, findings, installed, photograph, play, project, settle, tree


def press_return():
    QTest.keyClick(QApplication.activeModalWidget(), Qt.Key.Key_Return)


def day():
    menu, examples = installed()
    panel = menu.show_panel()

    def wait():
        for _ in range(2):
            settle(lambda: panel.runner.busy)

    def again():
        click("adjust again", panel.view.adjust)
        wait()
        return panel.view.verdict.text()

    (OUT / "notes.txt").write_text("no survey")
    panel.take([str(OUT / "notes.txt")])
    wait()
    photograph("unreadable")
    findings["unreadable"] = [panel.view is None, panel.message.text()]
    menu.dialogs.close()

    folder = examples / "densification"
    panel.start(
        {
            "OBSERVATIONS": str(folder / "observations.csv"),
            "POINTS": str(folder / "points.csv"),
            "CRS": "EPSG:5186",
            "OUTPUT": str(OUT / "job.gpkg"),
        }
    )
    wait()
    photograph("wrong-unit")
    findings["wrong unit"] = [panel.view.verdict.text(), panel.view.deliverables.isEnabled()]
    click("take the cure", panel.view.pages.findings.findChildren(QPushButton)[0])
    findings["cured"] = again()

    rows = [line.split(",") for line in (folder / "control.csv").read_text().splitlines()[1:]]
    (OUT / "list.txt").write_text(
        "".join(f"{row[0]},{row[2]},{row[1]},,PILLAR\n" for row in rows if row[0] not in ("C02", "C04"))
    )
    panel.take([str(OUT / "list.txt")])
    asked = QTimer()
    asked.timeout.connect(lambda: QApplication.activeModalWidget() and press_return())
    asked.start(300)
    wait()
    wait()
    asked.stop()
    findings["listed"] = [panel.view.stale.isVisible(), again(), len(panel.view.session.job.rows("control", ()))]
    findings["crs"] = project.crs().authid()
    photograph("controlled")

    layer = project.mapLayersByName("Observations")[0]
    layer.startEditing()
    layer.deleteFeature(3)
    findings["edited"] = [panel.view.stale.isVisible()]
    again()
    findings["edited"] += [
        panel.view.stale.isVisible(),
        project.mapLayersByName("Adjusted observations")[0].featureCount(),
    ]

    project.removeMapLayers([layer.id(), project.mapLayersByName("Confidence ellipses")[0].id()])
    again()
    findings["restored"] = tree()
    click("adjust again", panel.view.adjust)
    panel.runner.cancel()
    wait()
    findings["cancelled"] = [panel.view.verdict.text(), panel.view.deliverables.isEnabled()]


play(day)
