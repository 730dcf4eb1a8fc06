"""Imports run one way: down the core's stages, and from the plugin through ui to the core."""

import ast

import pytest
from checkout import ROOT

from netadjust import core

STAGES = [
    {"delivery"},
    {"report", "results"},
    {"formats"},
    {"planning", "densification", "monitoring"},
    {"deformation"},
    {"reading"},
    {"pipeline"},
    {"quality"},
    {"estimation"},
    {"survey"},
    {"geometry", "solver"},
    {"ids", "limits", "notices", "progress", "units", "version"},
    {"arrays", "errors"},
]
RANK = {name: rank for rank, names in enumerate(STAGES) for name in names}


def imports(folder):
    """Each module's path, with the absolute name of each module that it imports."""
    for path in sorted((ROOT / folder).rglob("*.py")):
        package = path.relative_to(ROOT).parts[:-1]
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path, tuple(alias.name.split("."))) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                base = package[: len(package) - node.level + 1] if node.level else ()
                if node.module:
                    yield path, (*base, *node.module.split("."))
                else:
                    yield from ((path, (*base, alias.name)) for alias in node.names)


def test_the_cores_imports_run_down_its_stages():
    for path, module in imports("core"):
        own = path.relative_to(ROOT / "core").parts[0].removesuffix(".py")
        assert module[0] not in ("plugin", "ui", "qgis", "PyQt5", "PyQt6", "osgeo"), path
        if module[0] == "core" and own not in ("__init__", "public") and module[1] != own:
            assert RANK[module[1]] > RANK[own], f"{path} imports {'.'.join(module)}"


@pytest.mark.parametrize("folder", ["plugin", "ui"])
def test_the_core_is_used_through_its_packages(folder):
    for path, module in imports(folder):
        assert folder == "plugin" or module[0] != "plugin", path
        if module[0] == "core":
            assert len(module) <= 2 and ROOT.joinpath(*module).is_dir(), f"{path} imports {'.'.join(module)}"


def test_every_public_name_has_a_docstring_of_its_own():
    for name in core.__all__:
        text = getattr(core, name).__doc__
        assert text and not text.startswith(f"{name}("), name
