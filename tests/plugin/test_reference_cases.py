"""Every reference network through processing.run, to the tolerances that come with the cases."""

import numpy as np
import pyproj
import pytest
from cases import OWN, case, numbers, own, rows, shared
from running import by_id, inputs, records, report, run

pytestmark = pytest.mark.usefixtures("qgis")
CASES = [
    *own("papers/*"),
    *own("ellipsoid/*"),
    *shared("plane/*"),
    *shared("heights/*"),
    *shared("ellipsoid/czech-gnss"),
]


def within(found, expected, field, limit):
    wanted = numbers(expected, field)
    compared = np.isfinite(wanted)
    assert (np.abs(numbers(found, field) - wanted) <= limit)[compared].all(), field


@pytest.mark.parametrize("folder", CASES)
def test_adjustment_matches_the_reference(folder):
    given = case(folder)
    position, relative = (
        given.get("tolerance", {}).get(key, usual) for key, usual in (("position", 2e-5), ("relative", 0.002))
    )
    results = run("adjust", **inputs(folder), **given["parameters"])
    for name, value in given["expected"].items():
        assert results[name] == pytest.approx(value, rel=relative if name == "VARIANCE_FACTOR" else 0)

    expected, points = rows(folder / "expected_points.csv"), by_id(results["OUTPUT_POINTS"])
    found = [points[row["id"]] for row in expected]
    if "CRS" in given["parameters"] and pyproj.CRS(given["parameters"]["CRS"]).is_geographic:
        ends = (numbers(side, axis) for side in (found, expected) for axis in ("east", "north"))
        assert pyproj.Geod(ellps="GRS80").inv(*ends)[2].max() <= position
    else:
        within(found, expected, "east", position)
        within(found, expected, "north", position)
    within(found, expected, "height", position)
    for field in ("sd_e", "sd_n", "sd_h", "sd_major", "sd_minor"):
        within(found, expected, field, np.maximum(relative * numbers(expected, field), 1e-6))
    turn = (numbers(found, "azimuth") - numbers(expected, "azimuth") + 90) % 180 - 90
    assert not (np.abs(turn) > 0.2)[numbers(expected, "sd_major") >= 1.05 * numbers(expected, "sd_minor")].any()
    printed = 1e-5 if "seoul" in folder.name else 1e-4
    for field in ("major", "minor"):
        assert not (np.abs(numbers(found, f"sd_{field}") - numbers(expected, f"paper_{field}")) > printed).any()

    observations = records(results["OUTPUT_OBSERVATIONS"])
    assert [record["row"] for record in observations] == list(range(1, len(rows(folder / "observations.csv")) + 1))
    if (folder / "expected_observations.csv").exists():
        expected = rows(folder / "expected_observations.csv")
        found = [observations[int(row["row"]) - 1] for row in expected]
        within(found, expected, "residual", 0.01 * numbers(found, "sd_used"))
        within(found, expected, "redundancy", 0.002)
    assert "Settings and versions" in report(results)


@pytest.mark.parametrize("folder", own("blunders/*"))
@pytest.mark.parametrize("test", [0, 1], ids=["baarda", "pope"])
def test_exactly_the_misread_rows_are_rejected(folder, test):
    given = case(folder)
    results = run("adjust", **inputs(folder), **given["parameters"], OUTLIER_TEST=test)
    rejected = [record["row"] for record in records(results["OUTPUT_OBSERVATIONS"]) if record["status"] == "rejected"]
    if test and "seoul" in folder.name:
        # With five degrees of freedom tau cannot exceed 2.24, and the second blunder keeps it under its critical value.
        assert rejected == [] and not results["GLOBAL_TEST_PASSED"]
    elif test:
        # Tau scales by the variance factor, which is low here: it also fails the two worst distances.
        assert rejected == [*given["rejected_rows"], 60, 87]
    else:
        assert rejected == given["rejected_rows"]
        assert results["OUTLIER_COUNT"] == len(rejected)


@pytest.mark.parametrize("folder", own("deformation/*"))
def test_deformation_matches_the_reference(folder):
    given = case(folder)
    epochs = {f"EPOCH_{number}": folder / f"epoch{number}.csv" for number in (1, 2)}
    results = run("deformationcheck", POINTS=folder / "points.csv", **epochs, **given["parameters"])
    assert results["MOVED"] == given["expected"]["MOVED"]
    expected, arrows = rows(folder / "expected_displacements.csv"), by_id(results["OUTPUT_DISPLACEMENTS"])
    for field in ("d_east", "d_north"):
        within([arrows[row["id"]] for row in expected], expected, field, 2e-5)
    for step in given.get("congruence_steps", []):
        assert (
            f'>{step["statistic"]:.4f}</td><td class="n">{step["critical"]:.4f}</td><td class="n">{step["rank"]}<'
            in report(results)
        )


@pytest.mark.parametrize("method, name", enumerate(["fixed", "constrained", "weighted", "helmert", "rigorous"]))
def test_densification_matches_the_reference(method, name):
    folder = OWN / "densify" / "two-disturbed"
    old = {"CONTROL_OBSERVATIONS": folder / "control_observations.csv"} if name == "rigorous" else {}
    results = run("densify", **inputs(folder), CONTROL=folder / "control.csv", **old, METHOD=method, ANGLE_UNIT=1)
    assert results["UNSTABLE"] == "C02,C04"
    expected, points = rows(folder / f"expected_{name}.csv"), by_id(results["OUTPUT_POINTS"])
    assert len(points) == len(expected)
    for field in ("east", "north"):
        within([points[row["id"]] for row in expected], expected, field, 1e-4)
    assert [points[name]["class"] for name in ("C01", "C02", "N01")] == ["stable control", "unstable control", "new"]


def test_compare_reproduces_the_three_datums():
    folder = OWN / "deformation" / "yeu-jeong-lee"
    expected = rows(folder / "expected_datums.csv")
    datums = " | ".join(row["datum"] for row in expected)
    results = run(
        "compare",
        POINTS=folder / "points.csv",
        OBSERVATIONS=folder / "epoch2.csv",
        DATUMS=datums,
        RMS_POINTS="2,5,6,7,8,9",
    )
    table = {record["datum"]: record for record in records(results["OUTPUT_TABLE"])}
    for field in ("rms_major", "rms_minor"):
        within([table[row["datum"]] for row in expected], expected, field, 1e-6)
    assert results["BEST"] == "free / all"


def test_compare_reproduces_the_five_seoul_control_pairs():
    first = OWN / "papers" / "seoul-control-pair-1"
    control = [row["id"] for row in rows(first / "points.csv") if row["east"]]
    results = run("compare", **inputs(first), DATUMS="pairs: " + ",".join(control))
    table, ellipses = (
        {row["datum"]: row for row in records(results["OUTPUT_TABLE"])},
        records(results["OUTPUT_ELLIPSES"]),
    )
    assert len(table) == 10
    for folder in sorted(OWN.glob("papers/seoul-control-pair-*")):
        row = table[", ".join(point["id"] for point in rows(folder / "points.csv") if point["role"] == "fixed")]
        assert row["variance_factor"] == pytest.approx(case(folder)["expected"]["VARIANCE_FACTOR"], rel=0.002)
        drawn = {e["id"]: e["semi_major"] / e["factor"] for e in ellipses if e["variant"] == row["variant"]}
        assert drawn == pytest.approx(
            {e["id"]: float(e["paper_major"]) for e in rows(folder / "expected_points.csv")}, abs=1e-5
        )
