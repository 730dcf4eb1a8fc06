"""The results of an import."""

from __future__ import annotations

from ..errors import counted
from ..formats import Imported
from ..report import Verdict
from ..results.imported import imported_sheets
from .bundle import Results


def import_results(imported: Imported) -> Results:
    """What `netadjust:importnetwork` writes, in the units that its values name."""
    points, observations = imported_sheets(imported)
    length = f" and the length unit {imported.length_unit.name.lower()}" if imported.length_unit else ""
    words = (
        f"Imported {counted(len(points), 'point')} and {counted(len(observations), 'observation')}. "
        f"Adjust them with the angle unit {imported.angle_unit.name.lower()}{length}."
    )
    values = {
        "ANGLE_UNIT": int(imported.angle_unit),
        "LENGTH_UNIT": int(imported.length_unit),
        "SURFACE": imported.ellipsoid,
        "VARIANCE": imported.a_priori,
        "UNSUPPORTED_COUNT": imported.unsupported,
    }
    builders = {"OUTPUT_POINTS": lambda: points, "OUTPUT_OBSERVATIONS": lambda: observations}
    return Results(Verdict(not imported.unsupported, words), imported.notes, values, builders)
