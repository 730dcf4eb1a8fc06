"""The manual's examples run, its links lead somewhere, and it names the whole interface."""

import doctest
import importlib
import json
import re

import pytest
from checkout import ROOT

from netadjust import core
from netadjust.core import limits
from netadjust.core.reading.textfile import parse_csv

PAGES = [ROOT / "README.md", ROOT / "examples" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
MODULES = [path for path in sorted((ROOT / "core").rglob("*.py")) if ">>>" in path.read_text(encoding="utf-8")]


def text(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.S)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name)
def test_the_examples_give_what_the_page_says(page, project, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path if page.name == "python.md" else ROOT)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "python")), {}, page.name, None, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert attempted and not failed


@pytest.mark.parametrize("path", MODULES, ids=lambda path: path.name)
def test_the_docstrings_examples(path):
    module = importlib.import_module(".".join(["netadjust", *path.relative_to(ROOT).with_suffix("").parts]))
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed


def test_the_layer_formats_examples_are_read():
    sight, cluster = (
        core.read_network(core.Table.of("points", []), parse_csv(block, "example")).network.observations
        for block in blocks(ROOT / "docs" / "layers.md", "csv")
    )
    assert sight.kind.tolist() == [core.Kind.DIRECTION, core.Kind.SLOPE_DISTANCE, core.Kind.ZENITH]
    assert cluster.correlation[0, 1] == -0.5


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_and_paths_exist(page):
    words = page.read_text(encoding="utf-8")
    assert not [link for link in re.findall(r"\]\((.*?)\)", words) if not (page.parent / link).exists()]
    paths = re.findall(r"`((?:core|plugin|ui|scripts|tests|examples)/[\w/.-]+)[ `]", words)
    assert not [path for path in paths if not (ROOT / path).exists()]


def test_every_parameter_output_field_and_limit_is_documented():
    interface = json.loads((ROOT / "tests" / "interface.json").read_text(encoding="utf-8"))
    names = {
        name
        for algorithm in interface["algorithms"].values()
        for name in (*algorithm["parameters"], *algorithm["outputs"])
    }
    names.update(field for fields in interface["fields"].values() for field in fields)
    missing = names - set(re.findall(r"\w+", text("algorithms.md") + text("layers.md")))
    assert not missing
    assert all(f" {value:,}" in text("algorithms.md") for name, value in vars(limits).items() if name.isupper())
