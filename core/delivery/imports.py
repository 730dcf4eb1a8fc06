"""The results of an import."""

from __future__ import annotations

from ..errors import counted, listing
from ..formats import Imported
from ..geometry.surface import EARTH_RADIUS
from ..ids import join_ids
from ..notices import Notice
from ..report import Verdict, import_report, suggested_sds
from ..results.imported import imported_sheets
from ..survey.options import Options
from .bundle import Results


def import_results(imported: Imported) -> Results:
    """What `netadjust:importnetwork` writes, in the units that its values name."""
    points, observations = imported_sheets(imported)
    surface = 1 if imported.ellipsoid else 2 if imported.local else 0
    settings = [f"the angle unit {imported.angle_unit.name.lower()}"]
    settings += [f"the length unit {imported.length_unit.name.lower()}"] * bool(imported.length_unit)
    settings += [f"SURFACE {('plane', 'ellipsoid', 'local')[surface]}"] * bool(surface)
    settings += [f"{name} {value:.10g}" for name, value in imported.settings.items()]
    words = (
        f"Imported {counted(len(points), 'point')} and {counted(len(observations), 'observation')}. Adjust them with "
        f"{listing(settings)}."
    )
    verdict, notes = (
        Verdict(not imported.unsupported, f"{words} {suggested_sds(imported)}".strip()),
        list(imported.notes),
    )
    aliases = ", ".join("=".join(join_ids([name]) for name in pair) for pair in imported.suggested_aliases.items())
    if aliases:
        notes.append(
            Notice(
                f"Some marks seem to be booked under two names. If they are, import again with ALIASES: {aliases}",
                settings={"ALIASES": aliases},
            )
        )
    values = {
        "ANGLE_UNIT": int(imported.angle_unit),
        "LENGTH_UNIT": int(imported.length_unit),
        "SURFACE": surface,
        "VARIANCE": imported.a_priori,
        "UNSUPPORTED_COUNT": imported.unsupported,
        "REFRACTION": Options.refraction,
        "EARTH_RADIUS": EARTH_RADIUS,
        "PROJECT_HEIGHT": None,
        **imported.settings,
    }
    builders = {"OUTPUT_POINTS": lambda: points, "OUTPUT_OBSERVATIONS": lambda: observations}
    return Results(verdict, notes, values, builders, lambda: import_report(imported, verdict))
