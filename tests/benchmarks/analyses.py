"""The analyses over every pair of surveys, and wrong ids and swaps, as the tables of docs/validation.md."""

import sys
from collections import Counter
from itertools import product
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from checkout import load_package  # noqa: E402

load_package()
import matrix  # noqa: E402
import mistakes  # noqa: E402

from netadjust.core import Method  # noqa: E402

ROUNDS, MISTAKES, MOVE = 4, 100, 0.06


def pairs():
    runs = list(enumerate(matrix.CELLS * ROUNDS))
    print("| analysis | false alarms | planted point found | total 95 % regions that hold the truth |")
    alarms = [bool(matrix.deformation(cell, seed, 0)) for seed, cell in runs]
    found = ["P5" in matrix.deformation(cell, seed, MOVE) for seed, cell in runs[: len(matrix.CELLS)]]
    print(f"| deformation check | {np.mean(alarms):.1%} | {np.mean(found):.1%} | |", flush=True)
    for method in Method:
        quiet = [matrix.densification(cell, seed + 1000 * method, 0, method) for seed, cell in runs]
        found = [
            "P5" in matrix.densification(cell, seed, MOVE, method)[0]
            for seed, cell in runs[method : len(matrix.CELLS) : 2]
        ]
        alarms, covered = np.mean([bool(ids) for ids, _ in quiet]), np.mean([inside for _, inside in quiet])
        print(f"| densify, {method.name.lower()} | {alarms:.1%} | {np.mean(found):.1%} | {covered:.1%} |", flush=True)


def wrong_ids():
    kinds = ("mended", "refused", "doubted", "unseen", "wrong")
    print("| network | mistake |", *(f"{kind} |" for kind in kinds))
    for shape, mistake in product((mistakes.traverse, mistakes.free_stations), ("wrong id", "swap")):
        counts = Counter(mistakes.outcome(shape, mistake, seed) for seed in range(MISTAKES))
        print(
            f"| {shape.__name__.replace('_', ' ')} | {mistake} |", *(f"{counts[kind]} |" for kind in kinds), flush=True
        )


if __name__ == "__main__":
    for part in (pairs, wrong_ids):
        if part.__name__ in sys.argv or len(sys.argv) < 2:
            part()
