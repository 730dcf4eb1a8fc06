"""A colleague opens a copy of the job, and then of the project."""

from stage import OUT, click, findings, iface, installed, photograph, play, settle, tree


def next_day():
    menu, _ = installed()
    panel = menu.show_panel()
    panel.take([str(OUT / "alone.gpkg")])
    photograph("reopened")
    view = panel.view
    rows = view.pages.observations.rows
    findings.update(
        verdict=view.verdict.text(), stale=view.stale.isVisible(), tree=tree(), scale=iface.mapCanvas().scale()
    )
    findings["mended"] = [
        [row["station"], row["target"], row["use"]]
        for row in rows
        if row["use"] == "no" or row["target"] != row["target_original"]
    ]
    view.pages.setCurrentIndex(2)
    findings["instrument"] = [view.pages.settings.instrument.currentText(), view.session.settings()["SD_ZENITH"]]
    click("adjust again", view.adjust)
    settle(lambda: panel.runner.busy)
    findings["again"] = view.verdict.text()
    iface.newProject(False)
    iface.addProject(str(OUT / "office" / "project.qgz"))
    settle()
    findings["project"] = [panel.view.verdict.text(), panel.view.stale.isVisible(), tree()]


play(next_day)
