"""Speed and memory, as ratios to one SuperLU factorisation of the same run. Usage: scripts/benchmark [part ...]"""

import multiprocessing
import resource
import shutil
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
from scipy.sparse.linalg import splu

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from checkout import ROOT, load_package, start_qgis  # noqa: E402

load_package()
import cases  # noqa: E402
from installing import call, on_desktop  # noqa: E402
from series import series  # noqa: E402
from simulation import grid, remeasured, sights, spoilt, survey  # noqa: E402

from netadjust import core  # noqa: E402
from netadjust.core import Kind  # noqa: E402

RAILWAY = cases.SHARED / "plane" / "railway-survey"


def timed(work, repeats=1):
    """The least time of so many runs, and the last result."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    return min(times), result


def whole(network, options=None, progress=None):
    adjustment = core.adjust(network, options, progress or core.Progress())
    for name in ("ellipses", "line_covariance", "redundancy_numbers", "w", "mdb"):
        getattr(adjustment, name)
    return adjustment


def baseline(side):
    solution = core.adjust(grid(side)[0]).solution
    by_point = np.column_stack([solution.model.index[:, :2], solution.model.orientation_index]).ravel()
    design = solution.normals.design[:, by_point[by_point >= 0]]
    matrix = (design.T @ solution.weights.matrix @ design).tocsc()
    settings = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
    return timed(lambda: splu(matrix, **settings), 3 if side <= 100 else 1)[0]


def core_time(side, fixed=(0, -1)):
    network = grid(side, fixed=fixed)[0]
    return timed(lambda: whole(network), 3 if side <= 100 else 1)[0]


def plugin_time(side):
    """Also the longest time in which a cancel would have gone unnoticed, and the size of the report."""
    start_qgis()
    from running import Log, run, write_network

    polls = []

    class Watched(Log):
        def isCanceled(self):
            polls[-1].append(time.perf_counter())
            return False

    def adjust():
        polls.append([time.perf_counter()])
        package = folder / f"run{len(polls)}.gpkg"
        run("adjust", Watched(), **layers, OUTPUT_PACKAGE=package, REPORT=folder / "report.html")

    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        network = grid(side)[0]
        job = run("newjob", **write_network(folder, network), OUTPUT=folder / "input.gpkg")["OUTPUT"]
        layers = plain_layers(job)
        seconds = timed(adjust, 2)[0]
        return seconds, min(max(np.diff(each)) for each in polls), (folder / "report.html").stat().st_size


def plain_layers(job):
    """Point and line layers with only the fields that the network needs, and numbers as numbers."""
    from osgeo import gdal

    wanted = {
        "POINTS": "id, role, height",
        "OBSERVATIONS": "kind, station, target, CAST(value AS REAL) AS value, sd, angle_unit",
    }
    for name, fields in wanted.items():
        gdal.VectorTranslate(
            f"{job}.{name}.gpkg", job, SQLStatement=f"SELECT geom, {fields} FROM {name.lower()}", layerName=name
        )
    return {name: f"{job}.{name}.gpkg" for name in wanted}


def start_times():
    """The processor time of `qgis_process list` with the plugin, and its ratio to the run without it just before.

    Single runs differ by more than the plugin adds, so both are medians of many pairs.
    """
    with tempfile.TemporaryDirectory() as name:
        folders, times = [Path(name) / each for each in ("without", "with")], [[], []]
        program, plugins = shutil.which("qgis_process.bin") or "qgis_process", Path(name) / "plugins"
        shutil.copytree(ROOT, plugins / "netadjust", ignore=shutil.ignore_patterns(".*", "tests"))
        for folder in folders:
            folder.mkdir()
        call(program, "plugins", "enable", "netadjust", folder=folders[1], QGIS_PLUGINPATH=str(plugins))
        for _, which in product(range(25), (0, 1)):
            before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            listed = call(program, "list", folder=folders[which], QGIS_PLUGINPATH=str(plugins))
            times[which].append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
            assert ("netadjust:adjust" in listed) == bool(which)
    return np.median(times[1]), np.median(np.divide(times[1], times[0]))


def again_time():
    """On the desktop, from the click to the redrawn map; and the longest time in which no event was handled."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        shutil.copytree(RAILWAY, folder / "railway")
        call(ROOT / "scripts" / "build-zip", "--output", folder / "netadjust.zip", folder=folder)
        return min(on_desktop("adjust_again", folder / "netadjust.zip", folder)["rounds"])


def wrong_unit_times():
    """The railway's plain adjustment, and its refusal with its gon read as degrees."""
    tables = [core.read_csv(RAILWAY / f"{name}.csv") for name in ("points", "observations")]
    right, wrong = (
        core.read_network(*tables, core.Conventions(angle_unit=core.AngleUnit(unit))).network for unit in (1, 0)
    )

    def refused():
        try:
            core.adjust(wrong)
        except core.NetworkError as error:
            return str(error)

    seconds, words = timed(refused, 3)
    assert "seem to be in gon" in words
    return timed(lambda: core.adjust(right), 3)[0], seconds


def monitor_times(count):
    """Of all the plain adjustments, and of monitoring them, with 19 of the 200 points creeping."""
    epochs = series(count, 1, {point: ("linear", [0.02, 0, 0]) for point in range(50, 200, 8)}, side=(20, 10))
    return timed(lambda: [core.adjust(each).redundancy for each in epochs.values()], 2)[0], timed(
        lambda: core.monitor(epochs), 2
    )[0]


def shape_time(name):
    rng = np.random.default_rng(0)
    if name == "corridor":
        network = grid(3333, 3, fixed=np.r_[0:9999:300, -1])[0]
    elif name == "levelling without positions":
        network = grid(100, kinds=[Kind.HEIGHT_DIFF], rough=None)[0]
        network = network.with_points(coordinates=network.points.coordinates * [np.nan, np.nan, 1])
    elif name == "one station, 5,000 targets":
        rows = sights(np.zeros(5000, dtype=int), np.arange(1, 5001), [Kind.DIRECTION, Kind.DISTANCE])
        network = survey(rng.uniform(-500, 500, (5001, 3)), rows.take(rows.station == 0), rng, (0, 1), None)
    elif name == "no approximate coordinates":
        network = grid(100, rough=None)[0]
    else:
        network = cases.network(cases.SHARED / "ellipsoid" / name)
    return timed(lambda: whole(network), 2)[0]


def rejection_time():
    clean, rng = grid(100)[0], np.random.default_rng(1)
    entries = rng.choice(len(clean.observations), 50, replace=False)
    bad = spoilt(clean, entries, clean.observations.sd[entries] * rng.uniform(10, 100, 50))
    seconds, adjustment = timed(lambda: whole(bad, core.Options(outliers=core.Outliers.REJECT)), 2)
    return seconds, int(adjustment.fit.rejected[entries].sum()), adjustment.outlier_count


def deformation_time():
    (first, truth), rng = grid(50, 40, fixed=()), np.random.default_rng(1)
    moved = rng.choice(2000, 100, replace=False)
    turn = rng.uniform(0, 2 * np.pi, 100)
    truth[moved, :2] += rng.uniform(0.015, 0.04, (100, 1)) * np.column_stack([np.sin(turn), np.cos(turn)])
    second = replace(first, observations=remeasured(first, truth, 2).observations)
    seconds, result = timed(lambda: core.check_deformation(first, second))
    return seconds, int(result.displacements.moved[moved].sum()), int(result.displacements.moved.sum())


def _with_peak(function, *arguments):
    return function(*arguments), resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20


def apart(function, *arguments):
    """In a process of its own, so that its peak memory in GB is its own too."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, function, *arguments).result()


def show(name, seconds, base, peak, remark=""):
    ratio = f"{seconds / base:6.1f} baselines" if base else " " * 16
    print(f"{name:42} {seconds:7.2f} s {ratio} {f'{peak:5.1f} GB' if peak else '':8}  {remark}", flush=True)


def common(small):
    plain, peak = apart(core_time, 100)
    show("core, 10,000 points", plain, small, peak, "target 4")
    free, peak = apart(core_time, 100, ())
    show("core, free", free, small, peak, f"{free / plain:.2f} × fixed, target 1.5")
    (through, gap, size), peak = apart(plugin_time, 100)
    show(
        "GeoPackage to GeoPackage, 10,000 points",
        through,
        small,
        peak,
        f"target 8; cancel within {gap:.1f} s; report {size / 1e6:.1f} MB",
    )
    return plain, through


def shapes(small, plain):
    names = ["corridor", "levelling without positions", "one station, 5,000 targets", "no approximate coordinates"]
    for name in names + ["czech-gnss"] * cases.SHARED.exists():
        seconds, peak = apart(shape_time, name)
        show(name, seconds, small, peak)
    (seconds, found, count), peak = apart(rejection_time)
    show(
        "rejecting 50 blunders",
        seconds,
        small,
        peak,
        f"{seconds / plain:.1f} × plain, target 5; {found} found, {count} rejected",
    )
    (seconds, found, count), peak = apart(deformation_time)
    show("deformation, 100 of 2,000 moved", seconds, small, peak, f"target 40; {found} found, {count} reported")
    for count in (25, 100, 400):
        (adjusting, seconds), peak = apart(monitor_times, count)
        show(
            f"monitoring {count} epochs of 200 points",
            seconds,
            small,
            peak,
            f"{seconds / adjusting:.1f} × their adjustments, target 3",
        )


def felt(small):
    with_plugin, ratio = start_times()
    show(
        "processor time of starting qgis_process",
        with_plugin,
        None,
        0,
        f"{ratio - 1:+.1%} for the plugin, target 10 %",
    )
    if RAILWAY.exists():
        # So short a time is compared with a baseline from just before and after it.
        before, (seconds, gap), after = apart(baseline, 100)[0], again_time(), apart(baseline, 100)[0]
        show("adjust again, the railway", seconds, (before + after) / 2, 0, f"target 1.5; no event for {gap:.2f} s")
        (plain, seconds), peak = apart(wrong_unit_times)
        show("a wrong unit on the railway", seconds, small, peak, f"{seconds / plain:.1f} × plain, target 3")


def large(through):
    base, peak = apart(baseline, 317)
    show("baseline, 100,489 points", base, None, peak)
    plain, peak = apart(core_time, 317)
    show("core, 100,489 points", plain, base, peak, "target 2, and 3 GB")
    (seconds, gap, size), peak = apart(plugin_time, 317)
    remark = (
        f"{seconds / through:.1f} × 10,000, target 12; cancel within {gap:.1f} s, target 1; report {size / 1e6:.1f} MB"
    )
    show("GeoPackage to GeoPackage, 100,489 points", seconds, base, peak, remark)


def main(parts):
    small, peak = apart(baseline, 100)
    show("baseline, 10,000 points", small, None, peak)
    plain, through = common(small)
    if "shapes" in parts:
        shapes(small, plain)
    if "felt" in parts:
        felt(small)
    if "large" in parts:
        large(through)
    if "huge" in parts:
        seconds, peak = apart(core_time, 1000)
        show("core, 1,000,000 points", seconds, small, peak)


if __name__ == "__main__":
    main(sys.argv[1:] or ["shapes", "felt", "large"])
