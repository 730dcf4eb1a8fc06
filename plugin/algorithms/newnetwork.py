"""netadjust:newnetwork"""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from qgis.core import QgsProcessingOutputVectorLayer

from ... import core
from ...ui.translation import tr
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import Parameter, crs, file_output
from ..writing.destinations import Place

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs

# `value` is text, so that angles can be typed in degrees, minutes and seconds.
_LAYERS = {
    "points": (
        "Point",
        ("id", "role", "role_h", "length_unit"),
        ("east", "north", "height", "geoid", "sd_e", "sd_n", "cov_en", "sd_h"),
    ),
    "observations": (
        "LineString",
        ("kind", "station", "target", "backsight", "value", "set", "group", "use", "angle_unit", "length_unit"),
        ("sd", "hi", "ht", "length", "dx", "dy", "dz", "cxx", "cxy", "cxz", "cyy", "cyz", "czz"),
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
        import numpy as np

        from ...ui.styles import Look

        path = Path(outputs.place("OUTPUT").path).with_suffix(".gpkg")
        if path.exists() and path.stat().st_size:
            raise core.NetworkError(f"{path} exists, and may hold a network. Choose a new file.")
        units, project = inputs.conventions.frame()[1], inputs.context.project()
        for name, (shape, words, numbers) in _LAYERS.items():
            columns = {**{field: [] for field in words}, **{field: np.zeros(0) for field in numbers}}
            look, output = Look("points" if name == "points" else "plan", units, form=True), f"OUTPUT_{name.upper()}"
            outputs.places[output] = Place(str(path), name)
            outputs.layer(output, core.Sheet(columns, look.style, units, shape), look)
            outputs.results[output] = outputs.places[output].uri
            if project is not None:
                outputs.load(output, project, name)
        outputs.results["OUTPUT"] = str(path)
