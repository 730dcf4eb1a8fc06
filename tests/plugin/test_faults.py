"""Ordinary jobs that invite a wrong result. tests/reference/README.md explains the keys of their case.json."""

import json
import re

import numpy as np
import pytest
from cases import ABSENT, OWN, SHARED, case, rows
from qgis.core import QgsProcessingException, QgsVectorLayer
from running import Log, by_id, records, run

from netadjust.core import split_ids

FAMILIES = sorted(path.name for path in (OWN / "faults").iterdir())
CASES = [path.parent for path in sorted(OWN.glob("faults/*/*/case.json"))]
BORROWED = [
    path.parent
    for family in FAMILIES
    for path in sorted(SHARED.glob(f"faults/{family}/*/case.json"))
    if "source" in json.loads(path.read_text(encoding="utf-8"))
    # Its values rest on a wrong sign in DynAdjust. core/geometry/test_earth.py reproduces them with that sign.
    and path.parent.name != "dynadjust-urban"
] or [pytest.param(OWN, marks=pytest.mark.skip(reason=ABSENT))]


def given(folder, value):
    if isinstance(value, dict):
        return QgsVectorLayer(
            f"{(folder / value['delimitedtext']).as_uri()}?{value['options']}", "text", "delimitedtext"
        )
    return folder / value if isinstance(value, str) and len(value) < 50 and (folder / value).is_file() else value


def run_steps(folder, log):
    results, inherited = {}, {}
    for step in case(folder)["steps"]:
        own = {name: given(folder, value) for name, value in step.items() if name != "algorithm"}
        results = run(step["algorithm"], log, **{**inherited, **own})
        inherited = {
            name: results[name] for name in ("ANGLE_UNIT", "LENGTH_UNIT", "SURFACE", "VARIANCE") if name in results
        }
        inherited.update({name: results.get(f"OUTPUT_{name}") for name in ("POINTS", "OBSERVATIONS")})
    return results


def agrees(found, expected):
    return (
        found is not None and expected[0] <= found <= expected[1] if isinstance(expected, list) else found == expected
    )


def check_points(folder, expected, results):
    points = expected.get("points", {})
    if (folder / "expected_points.csv").exists():
        points = {
            row.pop("id"): {k: float(v) for k, v in row.items() if v} for row in rows(folder / "expected_points.csv")
        }
    found = by_id(results["OUTPUT_POINTS"]) if points else {}
    for name, values in points.items():
        metres = (
            {"north": 111_200, "east": 111_200 * np.cos(np.radians(values.get("north", 0)))}
            if expected.get("degrees")
            else {}
        )
        for field, value in values.items():
            assert abs(found[name][field] - value) * metres.get(field, 1) <= expected["tolerance"], (name, field)


@pytest.mark.parametrize("folder", CASES + BORROWED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_the_case_holds(folder, project):
    expected, log = case(folder), Log()

    def warned(key):
        return [words for words in log.warnings if re.search(expected[key], words, re.I)]

    try:
        results = run_steps(folder, log)
    except QgsProcessingException as error:
        assert re.search(expected.get("or_refuses", "(?!)"), str(error), re.I), str(error)
        assert "Traceback" not in str(error)
        return
    if "or_warns" in expected and warned("or_warns"):
        return
    assert "warns" not in expected or warned("warns"), log.warnings
    assert "silent_on" not in expected or not warned("silent_on")
    for name, value in expected.get("values", {}).items():
        if isinstance(value, str):
            assert set(split_ids(results[name])) == set(split_ids(value)), log.warnings
        else:
            assert agrees(results[name], value), (name, results[name])
    check_points(folder, expected, results)
    for layer, wanted in expected.get("rows", {}).items():
        for fields in wanted:
            where, count = fields.pop("where"), fields.pop("count", None)
            matching = [row for row in records(results[layer]) if all(row[k] == v for k, v in where.items())]
            assert len(matching) == count if count is not None else matching
            assert all(agrees(matching[0][name], value) for name, value in fields.items()), matching[0]
