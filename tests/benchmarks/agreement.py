"""How closely the reference networks agree, through processing.run: the first table of docs/validation.md."""

import sys
from pathlib import Path

import numpy as np
import pyproj

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from checkout import start_qgis  # noqa: E402

start_qgis()
from cases import OWN, SHARED, case, numbers, rows  # noqa: E402
from running import by_id, inputs, run  # noqa: E402

FAMILIES = [
    (OWN, "papers/*"),
    (SHARED, "plane/*"),
    (SHARED, "heights/*"),
    (SHARED, "ellipsoid/czech-gnss"),
    (OWN, "ellipsoid/mountain-3d"),
    (OWN, "ellipsoid/bessel-*"),
]


def differences(folder):
    """The largest in position and in an sd, in mm, and that of the variance factor in percent."""
    given = case(folder)
    results = run("adjust", **inputs(folder), **given["parameters"])
    expected, points = rows(folder / "expected_points.csv"), by_id(results["OUTPUT_POINTS"])
    found = [points[row["id"]] for row in expected]

    def gaps(*fields):
        return [numbers(found, field) - numbers(expected, field) for field in fields]

    position = gaps("east", "north", "height")
    if "CRS" in given["parameters"] and pyproj.CRS(given["parameters"]["CRS"]).is_geographic:
        ends = (numbers(side, axis) for side in (found, expected) for axis in ("east", "north"))
        position = [pyproj.Geod(ellps="GRS80").inv(*ends)[2], *gaps("height")]
    sd = gaps("sd_e", "sd_n", "sd_h", "sd_major", "sd_minor")
    factor = given["expected"].get("VARIANCE_FACTOR")
    relative = abs(results["VARIANCE_FACTOR"] / factor - 1) if factor else 0
    return [*(1000 * np.nan_to_num(np.abs(gap)).max() for gap in (position, sd)), 100 * relative]


if __name__ == "__main__":
    print("| networks | cases | coordinates (mm) | sds (mm) | variance factor (%) |")
    for root, pattern in FAMILIES:
        if folders := sorted(root.glob(pattern)):
            worst = np.max([differences(folder) for folder in folders], axis=0)
            print(f"| {pattern} | {len(folders)} |", *(f"{value:.4f} |" for value in worst), flush=True)
