"""Monitoring's false alarms, coverage and trends, as the table of docs/validation.md."""

import sys
from collections import Counter
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from checkout import load_package  # noqa: E402

load_package()
from series import series  # noqa: E402

from netadjust import core  # noqa: E402

SIZE = 0.01
MOVES = {5: ("linear", [SIZE, 0, 0]), 6: ("step", [0, SIZE, 0]), 9: ("accelerating", [SIZE, 0, 0])}
TRENDS = {5: core.Trend.LINEAR, 6: core.Trend.STEP, 9: core.Trend.ACCELERATING}


def row(epochs, missed, still, moving):
    alarms, covered, named = [], [], Counter()
    for seed in range(still):
        found = core.monitor(
            series(epochs, seed, missed=missed), reference=[f"P{k}" for k in range(0, 16, 3)] * (seed % 2)
        )
        sd = np.sqrt(np.diagonal(found.velocity_covariance, axis1=1, axis2=2)[:, :2])
        alarms.append(found.moved.any())
        covered.append(np.mean(np.abs(found.velocity[:, :2]) < 1.96 * sd))
    for seed in range(moving):
        found = core.monitor(series(epochs, seed, MOVES, missed=missed))
        named.update(
            point
            for point, trend in TRENDS.items()
            if found.trends.kind[found.network.points.index[f"P{point}"]] == trend
        )
    rates = " | ".join(f"{named[point] / moving:.0%}" for point in TRENDS)
    print(
        f"| {epochs} | {missed:.0%} | {np.mean(alarms):.1%} of {still} | {np.mean(covered):.1%} | {rates} |", flush=True
    )


if __name__ == "__main__":
    print("| epochs | points missed | false alarms | velocities covered | creep | step | acceleration |")
    for case in ((5, 0, 600, 100), (5, 0.06, 600, 100), (50, 0, 200, 50), (50, 0.06, 200, 50)):
        row(*case)
