"""What a GeoPackage looks like when it is opened later."""

import numpy as np
import pytest
from checkout import ROOT
from qgis.core import (
    QgsExpression,
    QgsExpressionContext,
    QgsExpressionContextUtils,
    QgsMapRendererSequentialJob,
    QgsMapSettings,
)
from qgis.PyQt.QtCore import QSize
from qgis.PyQt.QtGui import QColor
from running import inputs, opened, run

from netadjust.core.report.palette import BLUE, VERMILION

pytestmark = pytest.mark.usefixtures("project")
SIXTEEN, MONITORING = inputs(ROOT / "examples" / "sixteen-points"), ROOT / "examples" / "monitoring"
EPOCHS = {"POINTS": MONITORING / "points.csv", **{f"EPOCH_{n}": MONITORING / f"epoch{n}.csv" for n in (1, 2)}}


def stored(tmp_path, algorithm, output, **parameters):
    return opened(run(algorithm, **parameters, **{output: tmp_path / f"{output}.gpkg"})[output])


def pixels(layer, colour):
    """How many have this colour, on a map of the layer's extent and as much again."""
    settings, extent = QgsMapSettings(), layer.extent()
    extent.scale(2)
    settings.setLayers([layer])
    settings.setOutputSize(QSize(900, 900))
    settings.setOutputDpi(200)
    settings.setExtent(extent)
    settings.setExpressionContext(QgsExpressionContext(QgsExpressionContextUtils.globalProjectLayerScopes(layer)))
    job = QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    image = job.renderedImage()
    return int(
        (np.frombuffer(image.constBits().asstring(image.sizeInBytes()), np.uint32) == QColor(colour).rgba()).sum()
    )


def legend(layer):
    return [item.label() for item in layer.renderer().legendSymbolItems()]


def test_points_have_the_symbols_that_occur_and_aliases_with_units(tmp_path):
    points = stored(tmp_path, "adjust", "OUTPUT_POINTS", **SIXTEEN, LENGTH_UNIT=3)
    assert legend(points) == ["Fixed", "New"] and points.labelsEnabled()
    assert points.fields().field("sd_e").alias() == "Sd east (US ft)"


def test_a_second_run_replaces_the_stored_style(tmp_path):
    table = f"ogr:dbname='{tmp_path / 'out.gpkg'}' table=\"points\" (geom)"
    for datum, symbols in ((0, ["Fixed", "New"]), (1, ["Datum point"])):
        assert legend(opened(run("adjust", **SIXTEEN, DATUM=datum, OUTPUT_POINTS=table)["OUTPUT_POINTS"])) == symbols


def test_outliers_are_drawn_in_the_strong_colour_and_nothing_else_is(tmp_path):
    assert pixels(stored(tmp_path, "adjust", "OUTPUT_OBSERVATIONS", **SIXTEEN), VERMILION) > 100
    calm = stored(tmp_path, "adjust", "OUTPUT_OBSERVATIONS", **SIXTEEN, VARIANCE_COMPONENTS=True)
    assert pixels(calm, VERMILION) == 0


def test_moved_points_are_labelled_in_millimetres(tmp_path):
    arrows = stored(tmp_path, "deformationcheck", "OUTPUT_DISPLACEMENTS", **EPOCHS)
    label, context, texts = QgsExpression(arrows.labeling().settings().fieldName), QgsExpressionContext(), []
    for feature in arrows.getFeatures():
        context.setFeature(feature)
        texts.append(label.evaluate(context))
    assert list(filter(None, texts)) == ["6: 20.6 mm", "8: 19.5 mm"]
    assert pixels(arrows, VERMILION) > 100


def test_a_models_outputs_are_styled_too():
    results = run(
        "adjust_check_deformation", POINTS=EPOCHS["POINTS"], OBSERVATIONS=EPOCHS["EPOCH_1"], EPOCH_2=EPOCHS["EPOCH_2"]
    )
    arrows = next(layer for name, layer in results.items() if name.lower().endswith("displacements"))
    assert legend(opened(arrows)) == ["Moved", "No movement found"]


def test_the_project_variable_redraws_ellipses_at_another_size(project, tmp_path):
    ellipses = stored(tmp_path, "adjust", "OUTPUT_ELLIPSES", **SIXTEEN, MAGNIFY=2000)
    outline = pixels(ellipses, BLUE)
    QgsExpressionContextUtils.setProjectVariable(project, "netadjust_magnify", 4000)
    assert pixels(ellipses, BLUE) == pytest.approx(2 * outline, rel=0.2) and outline > 100
