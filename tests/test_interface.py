"""What scripts and models hold keeps working: all that interface.json records must still be there."""

import enum
import inspect
import json
import re

from cases import OWN
from checkout import ROOT
from qgis.core import QgsApplication, QgsProcessingModelAlgorithm, QgsProcessingParameterDefinition
from running import inputs, opened, run

from netadjust import core

RECORD = ROOT / "tests" / "interface.json"
RELEASED = sorted(OWN.glob("release-*/interface.json"))
"""Each release's own record, which nothing rewrites."""
EXAMPLES = ROOT / "examples"


def parameter(definition):
    optional = definition.flags() & QgsProcessingParameterDefinition.Flag.FlagOptional
    default = definition.defaultValue() if isinstance(definition.defaultValue(), (int, float, str)) else None
    words = f"{definition.type()}, {'optional' if optional else 'required'}, default {default}"
    return [words, *definition.options()] if definition.type() == "enum" else [words]


def algorithms():
    found = {}
    for algorithm in QgsApplication.processingRegistry().providerById("netadjust").algorithms():
        # QGIS names a model's outputs, and not alike in all versions.
        own = not isinstance(algorithm, QgsProcessingModelAlgorithm)
        found[algorithm.name()] = {
            "parameters": {
                d.name(): parameter(d) for d in algorithm.parameterDefinitions() if own or not d.isDestination()
            },
            "outputs": {output.name(): output.type() for output in algorithm.outputDefinitions() if own},
        }
    return found


def fields():
    sixteen, monitoring, densification = (EXAMPLES / name for name in ("sixteen-points", "monitoring", "densification"))
    points, first, second = (monitoring / f"{name}.csv" for name in ("points", "epoch1", "epoch2"))
    every = {"OUTPUT_COVARIANCE": "TEMPORARY_OUTPUT"}
    adjusted = run("adjust", **inputs(sixteen), **every, OUTLIERS=2, OUTLIER_TEST=1)
    layers = {"POINTS": adjusted["OUTPUT_POINTS"], "OBSERVATIONS": adjusted["OUTPUT_OBSERVATIONS"]}
    mountain, bessel = (inputs(OWN / "ellipsoid" / name) for name in ("mountain-3d", "bessel-projected"))
    runs = {
        "adjust": adjusted,
        "adjust in 3D": run("adjust", **mountain, **every, CRS="EPSG:4326"),
        "adjust to the grid": run("adjust", **bessel, CRS="EPSG:5174", SURFACE=1),
        "confidenceellipse": run("confidenceellipse", **layers, STANDARD=1),
        "deformationcheck": run("deformationcheck", POINTS=points, EPOCH_1=first, EPOCH_2=second),
        "comparecoordinates": run("comparecoordinates", POINTS_1=points, POINTS_2=points, ASSUMED_SD=0.01),
        "densify": run("densify", **inputs(densification), CONTROL=densification / "control.csv", ANGLE_UNIT=1),
        "design": run("design", POINTS=points, OBSERVATIONS=first, LIMIT_MM=5.5, RANGE=40),
        "compare": run("compare", **inputs(sixteen)),
        "monitor": run("monitor", **inputs(EXAMPLES / "slope")),
        "strain": run("strain", POINTS=points, EPOCH_1=first, EPOCH_2=second),
        "importnetwork": run("importnetwork", INPUT=first),
    }
    return {
        f"{name}: {key}": dict.fromkeys(opened(layer).fields().names(), True)
        for name, results in runs.items()
        for key, layer in results.items()
        if key.startswith("OUTPUT_")
    }


def public_names():
    def shape(thing):
        if isinstance(thing, enum.EnumMeta):
            return [member.name for member in thing]
        is_plain = inspect.isfunction(thing) or (inspect.isclass(thing) and not issubclass(thing, Exception))
        return list(inspect.signature(thing).parameters) if is_plain else []

    return {name: shape(getattr(core, name)) for name in core.__all__}


def lost(recorded, present, path=""):
    """A mapping may gain keys, and a list may grow at its end."""
    if isinstance(recorded, dict) and isinstance(present, dict):
        return [place for key, value in recorded.items() for place in lost(value, present.get(key), f"{path}/{key}")]
    kept = present[: len(recorded)] if isinstance(recorded, list) and isinstance(present, list) else present
    if isinstance(kept, list) and kept and isinstance(recorded, list) and recorded:
        # A required parameter may become optional.
        kept = [recorded[0], *kept[1:]] if kept[0] == recorded[0].replace("required", "optional") else kept
    return [] if kept == recorded else [path]


def test_a_parameter_that_is_added_to_a_released_algorithm_is_optional(project):
    """Else the model designer refuses every model that was saved before."""
    for record in RELEASED:
        for name, old in json.loads(record.read_text(encoding="utf-8"))["algorithms"].items():
            added = {
                key: words for key, words in algorithms()[name]["parameters"].items() if key not in old["parameters"]
            }
            assert not [key for key, words in added.items() if "optional" not in words[0]], name


def test_every_number_shows_its_unit(project):
    for algorithm in QgsApplication.processingRegistry().providerById("netadjust").algorithms():
        assert not [
            d.name() for d in algorithm.parameterDefinitions() if d.type() == "number" and "(" not in d.description()
        ]


def test_the_recorded_interface_is_kept(project, request):
    present = {"algorithms": algorithms(), "fields": fields(), "core": public_names()}
    for record in (*RELEASED, RECORD):
        assert not lost(json.loads(record.read_text(encoding="utf-8")), present), record
    if request.config.getoption("--record-interface"):
        text = json.dumps(present, indent=1, ensure_ascii=False)
        innermost = r"[\[{][^\[\]{}]*[\]}]"
        RECORD.write_text(re.sub(innermost, lambda part: " ".join(part[0].split()), text) + "\n", encoding="utf-8")
    assert not lost(present, json.loads(RECORD.read_text(encoding="utf-8"))), "run with --record-interface"
