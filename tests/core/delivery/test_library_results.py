"""A library user gets what the algorithm writes."""

import csv
import io
import re

import pytest
from cases import typed_reading
from checkout import ROOT
from running import inputs, records, report, run

from netadjust import core

FOLDER = ROOT / "examples" / "sixteen-points"


def test_tables_numbers_and_report_are_the_algorithms(project):
    written = run("adjust", **inputs(FOLDER), OUTPUT_COVARIANCE="TEMPORARY_OUTPUT")
    reading = core.read_network(*map(core.read_csv, inputs(FOLDER).values()))
    results = core.adjustment_results(core.adjust(reading.network), reading)
    assert results.values == {name: written[name] for name in results.values}
    for name in results.table_names:
        layer = [{k: v for k, v in record.items() if k != "geometry"} for record in records(written[name])]
        assert results.table(name).records() == layer and (layer or name == "OUTPUT_SCHEMATIC")
    pages = (re.sub(r"\d{4}-\d\d-\d\d \d\d:\d\d", "", page) for page in (results.html(), report(written)))
    own, theirs = (page.partition("<h2>Settings and versions")[0] for page in pages)
    assert own == theirs


def test_csv_keeps_every_digit_and_runs_no_formula():
    reading = typed_reading("id,height,role / =A1,10,fixed", "kind,station,target,value,sd / dh,=A1,B,0.1234567891,1")
    results = core.adjustment_results(core.adjust(reading.network), reading)
    first, second = csv.DictReader(io.StringIO(results.table("OUTPUT_POINTS").csv()))
    assert (first["id"], first["east"]) == ("'=A1", "")
    assert float(second["height"]) == pytest.approx(10.1234567891, abs=1e-12)
    with pytest.raises(core.NetworkError, match="OUTPUT_POINTS"):
        results.table("points")
