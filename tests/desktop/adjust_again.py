"""For the benchmark: rounds of switching an observation off and adjusting the railway again."""

import time

from qgis.PyQt.QtCore import QTimer
from stage import OUT, click, findings, iface, installed, photograph, play, settle


def rounds():
    panel, canvas = installed()[0].show_panel(), iface.mapCanvas()
    tables = {name: str(OUT / "railway" / f"{name.lower()}.csv") for name in ("POINTS", "OBSERVATIONS")}
    panel.start({**tables, "ANGLE_UNIT": 1, "OUTPUT": str(OUT / "railway.gpkg")})
    settle(lambda: panel.runner.busy, 2)
    view, ticks, drawn, timer = panel.view, [], [], QTimer()
    timer.timeout.connect(lambda: ticks.append(time.perf_counter()))
    timer.start(20)
    canvas.mapCanvasRefreshed.connect(lambda: drawn.append(time.perf_counter()))
    for _ in range(6):
        rows = view.pages.observations
        view.session.change(rows.tick(rows.rows[0], False))
        settle()
        ticks[:], drawn[:] = [time.perf_counter()], []
        click("adjust again", view.adjust)
        settle(lambda: panel.runner.busy or not drawn)
        settle()
        assert not view.session.error and not view.session.stale
        gap = max(later - earlier for earlier, later in zip(ticks, ticks[1:]))
        findings.setdefault("rounds", []).append([drawn[-1] - ticks[0], gap])
    photograph("railway")


play(rounds)
