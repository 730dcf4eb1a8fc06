"""Detection and false-alarm rates by seeded simulation, as the tables of docs/validation.md."""

import sys
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from checkout import load_package  # noqa: E402

load_package()
from simulation import grid, remeasured, spoilt  # noqa: E402

from netadjust.core import Options, Outliers, OutlierTest, Strategy, adjust, check_deformation  # noqa: E402

QUIET_RUNS, RUNS = 1000, 400
REFERENCE = [f"P{point}" for point in (0, 2, 4, 10, 14, 20, 22, 24)]


def blunders():
    network, truth = grid(5)
    mdb, count = adjust(network).mdb, len(network.observations)
    print("| method | good observations flagged | blunder of 1 MDB found | of 2 MDB | of 60° or 100 m |")
    methods = {
        "reject, Baarda": Options(outliers=Outliers.REJECT),
        "reject, Pope": Options(outliers=Outliers.REJECT, outlier_test=OutlierTest.POPE),
        "robust": Options(outliers=Outliers.ROBUST),
    }
    for name, options in methods.items():
        alarms, found = [], []
        for seed in range(RUNS):
            noisy, entry = remeasured(network, truth, seed), seed * 7 % count
            alarms.append(adjust(noisy, options).suspects.mean())
            sizes = [
                mdb[entry],
                2 * mdb[entry],
                *[np.pi / 3 if noisy.observations.angular[entry] else 100] * (seed < RUNS / 4),
            ]
            found.append(
                [adjust(spoilt(noisy, [entry], [size]), options).suspects[entry] for size in sizes]
                + [np.nan] * (3 - len(sizes))
            )
        print(
            f"| {name} | {np.mean(alarms):.2%} |", *(f"{rate:.0%} |" for rate in np.nanmean(found, axis=0)), flush=True
        )


def movement():
    network, truth = grid(5, fixed=())

    def moved(seed, strategy, count=0, size=0.0, reference=()):
        rng, after = np.random.default_rng(seed), truth.copy()
        chosen, turn = rng.choice(25, count, replace=False), rng.uniform(0, 2 * np.pi, count)
        after[chosen, :2] += size * np.column_stack([np.sin(turn), np.cos(turn)])
        epochs = remeasured(network, truth, 2 * seed + 10**6), remeasured(network, after, 2 * seed + 10**6 + 1)
        return check_deformation(*epochs, reference=reference, strategy=strategy).displacements.moved, np.isin(
            np.arange(25), chosen
        )

    print(
        "| strategy | false alarms | with reference points | one point, 3 mm | one, 5 mm | eight, 10 mm: found | "
        "exactly those |"
    )
    for strategy in Strategy:
        rates = [
            np.mean([moved(seed, strategy, reference=ids)[0].any() for seed in range(QUIET_RUNS)])
            for ids in ((), REFERENCE)
        ]
        for count, size in ((1, 0.003), (1, 0.005), (8, 0.01)):
            runs = [moved(seed, strategy, count, size) for seed in range(RUNS)]
            rates.append(np.mean([found[true].mean() for found, true in runs]))
        rates.append(np.mean([(found == true).all() for found, true in runs]))
        print(f"| {strategy.value} |", *(f"{rate:.1%} |" for rate in rates), flush=True)


if __name__ == "__main__":
    blunders()
    movement()
