"""The outputs that several algorithms share."""

from __future__ import annotations

from ..ui.translation import tr
from . import compat
from .parameters import Parameter, advanced, file_output, optional, sink, switch, text


def completed(parameters: list[Parameter]) -> list[Parameter]:
    """With what every algorithm has that writes a report, or layers."""
    more = []
    if any(parameter.name() == "REPORT" for parameter in parameters):
        findings = sink(
            "OUTPUT_FINDINGS",
            tr("Findings"),
            tr("The verdict and the warnings, with their cures."),
            compat.ANY_TABLE,
            False,
        )
        listing = switch(
            "FULL_LISTING", tr("List everything in the report"), tr("Else a long table shows its worst rows.")
        )
        more += advanced(title_block(), optional(listing), findings)
    if any(parameter.type() == "sink" for parameter in parameters):
        help = tr("Takes all the layers of this run, as tables named after the algorithm. Its other tables are kept.")
        more.append(package_output("OUTPUT_PACKAGE", tr("One GeoPackage for all layers"), help, False))
    return [*parameters, *more]


def title_block() -> list[Parameter]:
    help = tr("For the report and the plan sheet.")
    return [text("TITLE", tr("Title"), help), text("SURVEYOR", tr("Surveyor"), help)]


def package_output(name: str, label: str, help: str, by_default: bool = True) -> Parameter:
    output = file_output(name, label, help, "GeoPackage (*.gpkg)")
    output.setCreateByDefault(by_default)
    output.setMetadata({"widget_wrapper": {"dontconfirmoverwrite": True}})
    return output


def ellipse_output() -> Parameter:
    return sink(
        "OUTPUT_ELLIPSES",
        tr("Confidence ellipses"),
        tr("Magnified on the map, with true sizes in the fields."),
        compat.POLYGONS,
    )


def relative_output() -> Parameter:
    return sink(
        "OUTPUT_RELATIVE",
        tr("Relative ellipses"),
        tr("One for each pair of points, at the middle of its line."),
        compat.POLYGONS,
    )


def displacement_output() -> Parameter:
    return sink(
        "OUTPUT_DISPLACEMENTS",
        tr("Displacements"),
        tr("Magnified on the map, with true sizes in the fields."),
        compat.LINES,
    )


def scale_output() -> Parameter:
    return sink(
        "OUTPUT_SCALE", tr("Scale of ellipses and arrows"), tr("A bar at the same magnification."), compat.LINES
    )


def report() -> Parameter:
    return file_output("REPORT", tr("Report"), tr("One self-contained HTML file."), "HTML (*.html)")


def adjustment_outputs() -> list[Parameter]:
    return [
        sink("OUTPUT_POINTS", tr("Adjusted points"), tr("Coordinates, sds and standard ellipses."), compat.POINTS),
        sink(
            "OUTPUT_OBSERVATIONS",
            tr("Adjusted observations"),
            tr("Residuals and the tests of each observation."),
            compat.LINES,
        ),
        ellipse_output(),
        scale_output(),
        sink(
            "OUTPUT_SCHEMATIC",
            tr("Schematic of the levelling"),
            tr("Drawn where the points have no positions. It is not to scale."),
            compat.LINES,
        ),
        sink(
            "OUTPUT_COVARIANCE",
            tr("Covariance table"),
            tr("The covariances between the chosen points."),
            compat.ANY_TABLE,
            False,
        ),
        report(),
    ]


def movement_outputs() -> list[Parameter]:
    points = sink("OUTPUT_POINTS", tr("Compared points"), tr("Every point with its verdict."), compat.POINTS)
    return [displacement_output(), ellipse_output(), points, scale_output(), report()]
