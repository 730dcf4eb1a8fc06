"""netadjust:design"""

from __future__ import annotations

from typing import TYPE_CHECKING

from ... import core
from ...ui.translation import tr
from .. import compat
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
            shared.observations(label=tr("Planned observations")),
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
                shared.reading(),
            ),
            sink(
                "OUTPUT_PROPOSALS",
                tr("Proposed observations"),
                tr("In order of benefit, ready to append to the plan."),
                compat.LINES,
            ),
            shared.relative_output(),
            *shared.adjustment_outputs(),
        ]

    def compute(self, inputs: Inputs, outputs: Outputs) -> None:
        reading, on_points = inputs.reading(), inputs.choice("LIMIT_ON") == 1
        design = core.design(
            reading.network,
            inputs.options(),
            inputs.tolerance(),
            _candidates(inputs, reading),
            on_points,
            inputs.progress,
        )
        outputs.deliver(core.design_results(design, reading, on_points, *inputs.presentation()))


def _candidates(inputs: Inputs, reading: core.Reading) -> core.Observations | None:
    from shapely import wkb

    obstacles = [wkb.loads(bytes(geometry.makeValid().asWkb())) for geometry in inputs.geometries("OBSTACLES")]
    if inputs.given("CANDIDATES"):
        if inputs.number("RANGE"):
            raise core.NetworkError("Both CANDIDATES and RANGE are set. Choose one.")
        table = core.reading.with_default_kind(inputs.table("CANDIDATES"), inputs.conventions)
        sights = reading.read_sights(table, inputs.conventions).network.observations
    elif inputs.number("RANGE"):
        sights = core.sights_in_range(reading.network, inputs.number("RANGE"))
    else:
        return None
    return core.unobstructed(reading.network, sights, obstacles, inputs.progress)
