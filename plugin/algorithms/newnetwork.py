"""netadjust:newnetwork"""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsFields, QgsProcessingContext, QgsProcessingOutputVectorLayer, QgsVectorFileWriter, QgsWkbTypes

from ... import core
from ...core.reading import COVARIANCE_FIELDS, VECTOR_FIELDS
from ...ui.styles import Look
from ...ui.translation import tr
from .. import compat
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..inputs import Inputs
from ..outputs import Outputs, Written
from ..parameters import Parameter, crs, file_output
from ..writing.destinations import Destination

# `value` is text, so that angles can be typed in degrees, minutes and seconds.
_LAYERS = {
    "points": ("Point", ("id", "role", "role_h"), ("height", "geoid", "sd_e", "sd_n", "cov_en", "sd_h")),
    "observations": (
        "LineString",
        ("kind", "station", "target", "backsight", "value", "set", "group", "use"),
        ("sd", "hi", "ht", "length", *VECTOR_FIELDS, *COVARIANCE_FIELDS),
    ),
}


class NewNetwork(Algorithm):
    key, family = "newnetwork", "data"

    def displayName(self) -> str:
        return tr("New network")

    def summary(self) -> list[str]:
        return [
            tr("Makes an empty GeoPackage with a point and an observation layer, with forms and drop-down lists."),
            tr(
                "Draw an observation from its station to its target; draw an angle from its backsight through its "
                "station to its target."
            ),
        ]

    def declare(self) -> list[Parameter]:
        self.addOutput(QgsProcessingOutputVectorLayer("OUTPUT_POINTS", tr("Points")))
        self.addOutput(QgsProcessingOutputVectorLayer("OUTPUT_OBSERVATIONS", tr("Observations")))
        return [
            crs(tr("CRS"), tr("That of the new layers.")),
            shared.angle_unit(),
            file_output("OUTPUT", tr("GeoPackage"), tr("A file that does not exist yet."), "GeoPackage (*.gpkg)"),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        path, context = Path(outputs.path("OUTPUT")).with_suffix(".gpkg"), inputs.context
        if path.exists() and path.stat().st_size:
            raise core.NetworkError(f"{path} exists, and may hold a network. Choose a new file.")
        path.parent.mkdir(parents=True, exist_ok=True)
        actions = QgsVectorFileWriter.ActionOnExistingFile
        for (name, (shape, words, numbers)), action in zip(
            _LAYERS.items(), (actions.CreateOrOverwriteFile, actions.CreateOrOverwriteLayer)
        ):
            fields, options = QgsFields(), QgsVectorFileWriter.SaveVectorOptions()
            for field in (*words, *numbers):
                fields.append(compat.field(field, str if field in words else float))
            options.driverName, options.layerName, options.actionOnExistingFile = "GPKG", name, action
            writer = QgsVectorFileWriter.create(
                str(path), fields, getattr(QgsWkbTypes.Type, shape), inputs.crs, context.transformContext(), options
            )
            problem = writer.errorMessage()
            del writer
            if problem:
                Destination(str(path)).remove()
                raise core.NetworkError(f"{path} cannot be written ({problem}). Choose another place.")
            output, uri = f"OUTPUT_{name.upper()}", f"{path}|layername={name}"
            outputs.results[output] = uri
            outputs.written.append(
                Written(
                    output,
                    uri,
                    Look("points" if name == "points" else "plan", inputs.conventions.frame()[1], form=True),
                )
            )
            if context.project() is not None:
                context.addLayerToLoadOnCompletion(
                    uri, QgsProcessingContext.LayerDetails(name, context.project(), output)
                )
        outputs.results["OUTPUT"] = str(path)
