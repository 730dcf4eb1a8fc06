import re

import pytest
from checkout import ROOT
from running import inputs, report, run, write_network
from simulation import grid, spoilt

pytestmark = pytest.mark.usefixtures("project")


def test_the_report_is_self_contained_and_begins_with_the_verdict():
    page = report(run("adjust", **inputs(ROOT / "examples" / "sixteen-points"), OUTLIER_ALPHA=0.2))
    assert not re.search(r"<script|<link|<img|\bsrc=|\bhref=.(?!#)|url\((?!#)|@import", page)
    assert re.search(
        r'</h1>\s*<p class="note">.*</p>\s*<p class="verdict bad">The adjustment fails the global test', page
    )
    headings = re.findall(r"<h2>(.*?)</h2>", page)
    assert headings[:3] == ["Please note", "Network", "Standardised residuals"] and page.count("<svg") == 2
    assert headings[-1] == "Settings and versions"
    assert re.search(r"OUTLIER_ALPHA</td><td>[^<]*</td><td>0.2<", page) and re.search(r"QGIS \d.*numpy \d", page)


def test_a_large_networks_report_shows_the_worst_rows_and_stays_small(tmp_path):
    network = spoilt(grid(30)[0], [10_000], [0.05])
    page = report(run("adjust", **write_network(tmp_path, network)))
    assert len(page.encode()) < 1e6 and "These are the worst 500 of 10,266." in page
    assert (
        re.search(r'<h2>Observations</h2>.*?<tbody>\s*<tr class="bad"><td class="n">(\d+)<', page, re.S)[1] == "10001"
    )
