"""netadjust:densify"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

from ... import core
from ...ui.translation import tr
from .. import compat, shared_outputs
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import Parameter, advanced, choice, number, sink, source, text

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs


class Densify(Algorithm):
    key, family = "densify", "movement"
    numbers, texts = (*shared.ADJUSTMENT_NUMBERS, "UNSTABLE_COUNT", "SCALE_PPM"), ("UNSTABLE",)

    def displayName(self) -> str:
        return tr("Densify control")

    def summary(self) -> list[str]:
        return [
            tr("Joins a new survey to existing control, after testing that control."),
            tr(
                "The survey is adjusted alone and compared with the control points of the same id. Those that "
                "disagree are treated as new, and the result rests on the others."
            ),
            tr(
                "The control's accuracy comes from a covariance table, its old observations, an assumed sd or its sd "
                "fields, in that order."
            ),
        ]

    def declare(self) -> list[Parameter]:
        methods = [
            tr("Fixed: keep the published coordinates"),
            tr("Constrained: keep the survey's shape"),
            tr("Weighted"),
            tr("Helmert"),
            tr("Rigorous: with the old observations"),
        ]
        return [
            source(
                "CONTROL",
                tr("Published control"),
                tr("Points with id, coordinates and, if known, sd_e, sd_n and sd_h. The role fixed means error-free."),
            ),
            shared.observations(label=tr("New observations")),
            shared.points(),
            choice(
                "METHOD",
                tr("Method"),
                tr("How the survey is put on the stable control. The report compares them all."),
                methods,
            ),
            text(
                "CONTROL_SD",
                tr("Assumed sd of the control (length unit)"),
                tr("Such as 0.01. With a comma-separated list, the first decides and the report compares them all."),
            ),
            shared.angle_unit(),
            shared.surface(),
            *advanced(
                source(
                    "CONTROL_OBSERVATIONS",
                    tr("Old observations"),
                    tr("Those from which the control was computed."),
                    optional=True,
                ),
                source(
                    "CONTROL_COVARIANCE",
                    tr("Covariance table of the control"),
                    tr("As an adjustment writes it."),
                    optional=True,
                ),
                number(
                    "CORRELATION_LENGTH",
                    tr("Correlation length of the assumed sd (m)"),
                    tr("Makes the error between control points grow with their distance. 0 makes them independent."),
                    0,
                ),
                text("FORCE_IN", tr("Always keep as control"), tr("Comma-separated ids of junction points.")),
                text("FORCE_OUT", tr("Never keep as control"), tr("Comma-separated ids of junction points.")),
                shared.strategy(),
                shared.outliers(),
                shared.confidence(),
                shared.magnify(),
                shared.levels(),
                shared.point_level(),
                shared.precision(),
                shared.statistics(),
                shared.instrument(),
                shared.covariance_points(),
                shared.reading(point_layer="CONTROL"),
            ),
            shared_outputs.displacement_output(),
            sink(
                "OUTPUT_JUNCTION_ELLIPSES",
                tr("Displacement ellipses"),
                tr("Magnified on the map, with true sizes in the fields."),
                compat.POLYGONS,
            ),
            *shared_outputs.adjustment_outputs(),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        register = inputs.point_table("CONTROL")
        reading, old = inputs.noted(_survey(inputs, register)), inputs.noted(_old_network(inputs, register))
        control = _control(inputs, old.network)
        result = core.densify(
            reading.network,
            control,
            core.Method(inputs.choice("METHOD")),
            inputs.options(),
            core.Strategy(inputs.choice("STRATEGY")),
            inputs.ids("FORCE_IN"),
            inputs.ids("FORCE_OUT"),
            inputs.progress,
            inputs.choice("POINT_LEVEL") == 1,
        )
        outputs.deliver(
            replace(
                core.densification_results(result, reading, *inputs.presentation(), inputs.choice("PRECISION") == 1),
                readings=[old, reading],
            )
        )


def _named_rows(inputs: Inputs, table: core.Table, *layers: str, also: Iterable[str] = ()) -> core.Table:
    return core.reading.named_rows(
        table, [inputs.table(layer) for layer in layers if inputs.given(layer)], inputs.conventions, also
    )


def _survey(inputs: Inputs, control: core.Table) -> core.Reading:
    """Lines without ids snap to the control too."""
    own = {
        name: field
        for name, field in inputs.conventions.fields.items()
        if name not in ("id", "role") or field in inputs.table("POINTS").columns
    }
    landmarks = core.read_points(_named_rows(inputs, control, "OBSERVATIONS"), inputs.conventions).network.points
    # The names of columns and the points to hold are those of the control, unless the points have such columns too.
    named = inputs.conventions.point_columns
    fields = [pair.partition("=")[2].strip() for pair in named.split(",")]
    named *= all(field in inputs.table("POINTS").columns for field in fields)
    conventions = replace(inputs.conventions, fields=own, point_columns=named, fixed=())
    return core.read_network(inputs.table("POINTS"), inputs.table("OBSERVATIONS"), conventions, landmarks)


def _old_network(inputs: Inputs, table: core.Table) -> core.Reading:
    is_sequential = inputs.given("CONTROL_COVARIANCE") and inputs.choice("METHOD") == core.Method.WEIGHTED
    correlated = (
        core.reading.read_covariance_table(inputs.table("CONTROL_COVARIANCE"), 1.0).first if is_sequential else ()
    )
    table = _named_rows(inputs, table, "OBSERVATIONS", "CONTROL_OBSERVATIONS", also=correlated)
    if inputs.given("CONTROL_OBSERVATIONS"):
        return core.read_network(table, inputs.table("CONTROL_OBSERVATIONS"), inputs.conventions)
    return core.read_points(table, inputs.conventions)


def _control(inputs: Inputs, network: core.Network) -> core.OldControl:
    length, text = network.units.length, inputs.text("CONTROL_SD")
    try:
        sds = [core.reading.parse_number(word) * length for word in text.replace(";", ",").replace(",", " ").split()]
    except core.reading.NotationError:
        sds = [0.0]
    if not all(sd > 0 for sd in sds):
        raise core.NetworkError(
            f"CONTROL_SD is '{text}'. Give positive numbers with decimal points, parted by commas: 0.01, 0.02."
        )
    if sds and sds[0] >= 1:
        inputs.notes.append(
            f"CONTROL_SD is {sds[0]:g} m, which hides any smaller disturbance. It is in the length unit, not in "
            "millimetres."
        )
    covariance = (
        core.reading.read_covariance_table(inputs.table("CONTROL_COVARIANCE"), length)
        if inputs.given("CONTROL_COVARIANCE")
        else None
    )
    return core.OldControl(network, covariance, sds, inputs.number("CORRELATION_LENGTH"))
