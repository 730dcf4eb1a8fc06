"""netadjust:design"""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ... import core
from ...ui.translation import tr
from .. import compat, shared_outputs
from .. import shared_parameters as shared
from ..algorithm import Algorithm
from ..parameters import Parameter, advanced, choice, number, sink, source

if TYPE_CHECKING:
    from ..inputs import Inputs
    from ..outputs import Outputs


class Design(Algorithm):
    key, family = "design", "planning"
    numbers = (*shared.ADJUSTMENT_NUMBERS, "FAILED_COUNT", "FAILED_AFTER", "PROPOSED_COUNT")

    def displayName(self) -> str:
        return tr("Design network")

    def summary(self) -> list[str]:
        return [
            tr(
                "Predicts the precision and reliability of a planned network from its drawn geometry and the "
                "instrument."
            ),
            tr(
                "With a limit and candidate sights, it proposes a small set of added observations that meets the "
                "limit, best first."
            ),
        ]

    def declare(self) -> list[Parameter]:
        return [
            shared.points(),
            source(
                "OBSERVATIONS",
                tr("Planned observations"),
                tr(
                    "Lines or a table with kind, station and target. Without them, the plan is every sight within "
                    "range."
                ),
                True,
            ),
            *shared.limits(),
            source(
                "CANDIDATES",
                tr("Candidate sights"),
                tr("Observations that could be added. A line without a kind is a distance."),
                optional=True,
            ),
            number(
                "RANGE",
                tr("Or all sights up to (m)"),
                tr("Makes every pair of points within this range a candidate. 0 makes none."),
                0,
            ),
            *advanced(
                source(
                    "OBSTACLES",
                    tr("Obstacles"),
                    tr("Polygons that the sights within range may not cross."),
                    True,
                    compat.POLYGONS,
                ),
                shared.limit_ratio(),
                choice(
                    "LIMIT_ON",
                    tr("The limit applies to"),
                    tr("Lines are judged by their relative ellipses, points by their own."),
                    [tr("Lines"), tr("Points")],
                ),
                shared.angle_unit(),
                shared.instrument(),
                shared.datum(),
                shared.origin(),
                shared.surface(),
                shared.confidence(),
                shared.outlier_alpha(),
                shared.magnify(),
                shared.levels(),
                shared.set_aside(),
                shared.covariance_points(),
                shared.control(),
                _without_values(shared.reading()),
            ),
            sink(
                "OUTPUT_PROPOSALS",
                tr("Proposed observations"),
                tr("In order of benefit, ready to append to the plan."),
                compat.LINES,
            ),
            shared_outputs.relative_output(),
            *shared_outputs.adjustment_outputs(),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        is_drawn, on_points = len(inputs.table("OBSERVATIONS")) > 0, inputs.choice("LIMIT_ON") == 1
        reading = inputs.reading() if is_drawn else inputs.read(_all_in_range(inputs))
        design = core.design(
            reading.network,
            inputs.options(),
            inputs.tolerance(),
            _candidates(inputs, reading) if is_drawn or inputs.given("CANDIDATES") else None,
            on_points,
            inputs.progress,
        )
        outputs.deliver(core.design_results(design, reading, on_points, *inputs.presentation()))


def _without_values(parameters: list[Parameter]) -> list[Parameter]:
    for parameter in parameters:
        if parameter.name() == "VALUE_FIELD":
            parameter.setFlags(parameter.flags() | compat.HIDDEN)
    return parameters


def _obstacles(inputs: Inputs) -> list[Any]:
    from shapely import wkb

    return [wkb.loads(bytes(geometry.makeValid().asWkb())) for geometry in inputs.geometries("OBSTACLES")]


def _all_in_range(inputs: Inputs) -> core.Table:
    if not inputs.number("RANGE"):
        raise core.NetworkError(
            "There is no plan. Give the planned OBSERVATIONS, or the RANGE within which all are sighted."
        )
    stations = core.read_points(inputs.table("POINTS"), inputs.conventions).network
    if inputs.given("CONTROL"):
        control = core.read_points(inputs.point_table("CONTROL"), inputs.conventions).network.points
        own = stations.points.take(control.numbers(stations.points.ids) < 0)
        stations = replace(stations, points=own.joined(control))
    return core.plan_in_range(stations, inputs.number("RANGE"), _obstacles(inputs), inputs.progress)


def _candidates(inputs: Inputs, reading: core.Reading) -> core.Observations | None:
    if inputs.given("CANDIDATES"):
        if inputs.number("RANGE") and len(inputs.table("OBSERVATIONS")):
            raise core.NetworkError("Both CANDIDATES and RANGE are set. Choose one.")
        table = core.reading.with_default_kind(inputs.table("CANDIDATES"), inputs.conventions)
        sights = reading.read_sights(table, inputs.conventions).network.observations
    elif inputs.number("RANGE"):
        sights = core.sights_in_range(reading.network, inputs.number("RANGE"))
    else:
        return None
    return core.unobstructed(reading.network, sights, _obstacles(inputs), inputs.progress)
