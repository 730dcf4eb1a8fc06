"""Networks with known answers. Those that may not be copied are read from ../shared/reference, or skipped."""

import csv
import json

import numpy as np
import pytest
from checkout import ROOT

from netadjust import core
from netadjust.core.reading.textfile import parse_csv

OWN = ROOT / "tests" / "reference"
SHARED = ROOT.parent / "shared" / "reference"
ABSENT = "these cases belong to other projects, and ../shared/reference is absent"


def shared(pattern):
    """Parameters for each match, or one skipped parameter."""
    found = sorted(SHARED.glob(pattern))
    return [pytest.param(path, id=path.name) for path in found] or [
        pytest.param(None, id=pattern, marks=pytest.mark.skip(reason=ABSENT))
    ]


def own(pattern):
    return [pytest.param(path, id=path.name) for path in sorted(OWN.glob(pattern))]


def need(relative):
    if not (SHARED / relative).exists():
        pytest.skip(ABSENT)
    return SHARED / relative


def case(folder):
    return json.loads((folder / "case.json").read_text(encoding="utf-8"))


def rows(path):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def numbers(records, field):
    return np.array([np.nan if record.get(field) in (None, "") else float(record[field]) for record in records])


def network(folder, observations="observations.csv", points="points.csv"):
    given = case(folder)["parameters"]
    conventions = core.Conventions(
        given.get("CRS"), bool(given.get("SURFACE")), core.AngleUnit(given.get("ANGLE_UNIT", 0))
    )
    return core.read_network(core.read_csv(folder / points), core.read_csv(folder / observations), conventions).network


def typed(points, observations, **conventions):
    return typed_reading(points, observations, **conventions).network


def typed_reading(points, observations, **conventions):
    """A reading of two CSV texts, in which ' / ' also ends a line."""
    tables = (
        parse_csv(text.replace(" / ", "\n"), name)
        for text, name in ((points, "points"), (observations, "observations"))
    )
    return core.read_network(*tables, core.Conventions(**conventions))


def from_import(imported, crs=None):
    conventions = core.Conventions(crs, imported.ellipsoid, imported.angle_unit, imported.length_unit)
    return core.read_network(imported.points, imported.observations, conventions).network
