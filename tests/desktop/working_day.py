"""From a field file and a control list, through two blunders, to a PDF plan. Then QGIS is closed."""

import shutil

from qgis.core import QgsPointXY
from qgis.PyQt.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from qgis.PyQt.QtGui import QDragEnterEvent, QDropEvent
from qgis.PyQt.QtTest import QTest
from qgis.PyQt.QtWidgets import QApplication, QPushButton
from stage import OUT, click, findings, iface, installed, photograph, play, project, settle, tree


def drop(panel, *paths):
    findings["actions"].append("drop the files")
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(str(path)) for path in paths])
    rest = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    for event in (QDragEnterEvent(QPoint(50, 50), *rest), QDropEvent(QPointF(50, 50), *rest)):
        QApplication.sendEvent(panel, event)


def accept_file_dialog():
    findings["actions"].append("accept the file's name")
    QTest.keyClick(QApplication.activeModalWidget().focusWidget(), Qt.Key.Key_Return)


def cell(view, row, column):
    return view.visualRect(view.model().index(row, column))


def retype(view, row, column, text):
    for act in (QTest.mouseClick, QTest.mouseDClick):
        act(view.viewport(), Qt.MouseButton.LeftButton, pos=cell(view, row, column).center())
    editor = view.indexWidget(view.model().index(row, column))
    QTest.keyClicks(editor, text)
    QTest.keyClick(editor, Qt.Key.Key_Return)
    settle()


def day():
    menu, examples = installed()
    folder = shutil.copytree(examples / "field-day", OUT / "office")
    click("open the panel", menu.toolbar.widgetForAction(menu.toolbar.actions()[0]))
    panel, verdicts = menu.panel, findings.setdefault("verdicts", [])
    photograph("1-empty")

    def adjusted(name):
        settle(lambda: panel.runner.busy)
        photograph(name)
        verdicts.append(panel.view.verdict.text())

    drop(panel, folder / "quarry-road.gt7", folder / "control.csv")
    adjusted("2-dropped")
    view, pages, layers = panel.view, panel.view.pages, set(project.mapLayers())
    click("take the cure", next(each for each in pages.findings.findChildren(QPushButton) if each.text() == "Correct"))
    photograph("3-stale")
    findings["stale"] = [view.stale.isVisible(), view.deliverables.isEnabled(), tree()]
    click("adjust again", view.adjust)
    adjusted("4-relabelled")
    table = pages.observation_view
    click("switch the worst off", table.viewport(), cell(table, 0, 0).topLeft() + QPoint(9, 11))
    click("adjust again", view.adjust)
    adjusted("5-clean")
    QTimer.singleShot(700, accept_file_dialog)
    click("PDF", view.deliverables.pdf)
    findings["day"] = list(findings["actions"])
    findings["same layers"] = set(project.mapLayers()) == layers

    whole = iface.mapCanvas().extent()
    click("look at the worst", table.viewport(), cell(table, 0, 1).center())
    photograph("6-zoomed")
    findings["zoomed"] = [iface.mapCanvas().extent() != whole, pages.detail.text()]
    iface.mapCanvas().setExtent(whole)
    retype(table, 0, 4, "0.5")
    retype(table, 0, 3, "twelve")
    findings["typed"] = [pages.observations.rows[0]["sd"], view.stale.isVisible(), panel.message.text()]
    click("undo", panel.toolbar.widgetForAction(panel.undo))
    findings["undone"] = [pages.observations.rows[0]["sd"], view.stale.isVisible()]

    pages.setCurrentIndex(1)
    click("pick", pages.pick)
    canvas = iface.mapCanvas()
    place = canvas.getCoordinateTransform().transform(QgsPointXY(5165.92, 2228.63)).toQPointF().toPoint()
    click("free CP3", canvas.viewport(), place + QPoint(3, 2))
    photograph("7-control")
    findings["held"] = [row["id"] for row in pages.control.rows if pages.control.is_ticked(row)]
    click("hold CP3", canvas.viewport(), place)

    pages.setCurrentIndex(2)
    settings = pages.settings
    click("edit the instrument", settings.edit_instrument)
    QTest.keyClicks(settings.dialog.name, "Total station 3")
    settings.dialog.form.editors["SD_ZENITH"].setFocus()
    QTest.keyClicks(settings.dialog.form.editors["SD_ZENITH"], "4.5")
    photograph("8-instrument", settings.dialog)
    click("save", settings.dialog.buttons.buttons()[0])
    for name, text in (("TITLE", "Quarry road [% 1 + 1 %]"), ("SURVEYOR", "Crew 2")):
        QTest.keyClicks(settings.main.editors[name], text + "\r")
    photograph("9-settings")
    pages.setCurrentIndex(0)
    click("adjust again", view.adjust)
    adjusted("10-titled")
    QTimer.singleShot(700, accept_file_dialog)
    click("PNEZD", view.deliverables.coordinates)
    settle(lambda: panel.runner.busy)
    click("plan sheet", view.deliverables.plan)
    settle(least=1.5)
    designer = iface.openLayoutDesigners()[0]
    photograph("11-plan", designer.window())
    findings["title"] = [item.currentText() for item in designer.layout().items() if hasattr(item, "currentText")]
    designer.close()
    project.write(str(folder / "project.qgz"))


play(day, then_quit=True)
