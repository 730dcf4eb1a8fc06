"""Judging a plan, and proposing the sights that would make it meet a limit."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .. import limits
from ..arrays import Array
from ..errors import NetworkError, counted, named
from ..estimation.adjustment import Adjustment
from ..progress import SILENT, Progress
from ..quality.acceptance import Acceptance, Tolerance, assess, judge
from ..survey.network import Network
from ..survey.observations import Observations
from ..survey.options import Options
from ..survey.vocabulary import Kind, Use
from .simulation import simulate
from .tableau import Tableau


@dataclass(frozen=True, eq=False)
class Design:
    """The plan as drawn; and where a limit fails and there are candidates, the sights to add, best first.

    `achievable` is False where even all candidates together would not meet the limit; nothing is proposed then.
    Sizes are in metres.
    """

    adjustment: Adjustment
    acceptance: Acceptance
    proposals: Observations
    failing_after: list[int]
    """How many lines or points still fail once each proposal, and those before it, are added."""
    achievable: bool
    failed_after: int
    notes: tuple[str, ...] = ()


def design(
    network: Network,
    options: Options | None = None,
    tolerance: Tolerance | None = None,
    candidates: Observations | None = None,
    on_points: bool = False,
    progress: Progress = SILENT,
) -> Design:
    """Judges a planned network, and picks from `candidates` (between its points) what it lacks.

    The tolerance and all sizes in the result are in metres.
    """
    options, tolerance = options or Options(), tolerance or Tolerance()
    if on_points and tolerance and not tolerance.constant:
        raise NetworkError(
            "A point has no length for ppm or a ratio to apply to. Give LIMIT_MM, or put the limit on lines."
        )
    if candidates is not None:
        advice = "Plan a smaller area, or leave out the candidates."
        limits.refuse_above(
            limits.DESIGN_UNKNOWNS, int(network.observed.sum()), "coordinates to propose sights for", advice
        )
        limits.refuse_above(limits.DESIGN_CANDIDATES, len(candidates), "candidate sights", advice)
    plan = simulate(network, options, progress.part(0, 0.3))
    acceptance = assess(plan, tolerance, on_points)
    failed = int(acceptance.failed.sum())
    result = Design(plan, acceptance, Observations.of([], [], []), [], not failed, failed)
    if candidates is None or not failed:
        return (
            result
            if tolerance or candidates is None
            else replace(result, notes=("No limit is set, so nothing is proposed.",))
        )
    return _Search(network, options, tolerance, candidates, on_points, progress.part(0.3, 1)).improve(result)


class _Search:
    """Adds the sight that most reduces the excess over the limit, by rank-one updates of a dense cofactor matrix."""

    def __init__(
        self,
        plan: Network,
        options: Options,
        tolerance: Tolerance,
        candidates: Observations,
        on_points: bool,
        progress: Progress,
    ) -> None:
        self.plan, self.options, self.tolerance, self.on_points, self.progress = (
            plan,
            options,
            tolerance,
            on_points,
            progress,
        )
        self.candidates = candidates.take(candidates.used)

    def _with(self, chosen: Array) -> Adjustment:
        """The plan with the chosen candidates. The others stay as unused rows, so that they have design rows."""
        added = replace(self.candidates, use=np.where(chosen, Use.YES, Use.NO).astype(np.int8))
        return simulate(
            replace(self.plan, observations=self.plan.observations.joined(added)),
            self.options,
            self.progress.part(0, 0),
        )

    def _failures(self, chosen: Array) -> int:
        return int(assess(self._with(chosen), self.tolerance, self.on_points).failed.sum())

    def improve(self, result: Design) -> Design:
        usable, notes = self._usable(result.adjustment)
        best = self._with(usable)
        pairs = result.acceptance.first, result.acceptance.second
        covariance = best.covariance[pairs[0]] if self.on_points else best.relative_covariance(*pairs)
        left = int(judge(best.network, best.coordinates, pairs, covariance, self.tolerance).failed.sum())
        order: list[int] = []
        while not left and (picks := self._pick(order, usable)):
            order += picks
        if left or self._failures(self._mask(order)):
            words = (
                f"No choice of the candidates meets the limit: with all {len(self.candidates.leaders):,} of them, "
                f"{left:,} would still fail."
            )
            if not left:
                words = (
                    "No choice of the candidates was found that meets the limit: the added lines fail it themselves."
                )
            return replace(
                result, notes=(*notes, f"{words} Allow longer sights, add control, or use a better instrument.")
            )
        order = self._pruned(order)
        after = self._replay(order)
        proposals = self.candidates.take(
            np.concatenate([np.flatnonzero(self.candidates.leader == leader) for leader in order])
        )
        return replace(result, proposals=proposals, failing_after=after, achievable=True, failed_after=0, notes=notes)

    def _usable(self, plan: Adjustment) -> tuple[Array, tuple[str, ...]]:
        rows, planned = self.candidates, self.plan.observations
        outside = rows.touching(~plan.network.observed[:, 0]) | (
            rows.touching(~plan.network.observed[:, 2]) & (rows.kind >= Kind.HEIGHT_DIFF)
        )
        sets = {
            *zip(
                planned.station[planned.used & planned.are(Kind.DIRECTION)],
                planned.set[planned.used & planned.are(Kind.DIRECTION)],
            )
        }
        outside |= rows.are(Kind.DIRECTION) & np.array(
            [key not in sets for key in zip(rows.station, rows.set)], dtype=bool
        )
        note = (
            f"{counted(len(set(rows.row[outside])), 'candidate')} ({named('row', rows.row[outside])}) cannot be "
            "proposed: a point, a height or the direction set is not in the plan. For a new set, draw an angle."
        )
        return ~outside, (note,) * bool(outside.any())

    def _mask(self, order: list[int]) -> Array:
        return np.isin(self.candidates.leader, order)

    def _tableau(self, order: list[int]) -> Tableau:
        return Tableau(
            self._with(self._mask(order)), len(self.plan.observations), self.candidates, self.tolerance, self.on_points
        )

    def _pick(self, order: list[int], usable: Array) -> list[int]:
        """Further picks until the updated matrix meets the limit. The caller asks again, from a true adjustment."""
        tableau = self._tableau(order)
        picks: list[int] = []
        open_to = usable & ~self._mask(order)
        while tableau.failures() and open_to.any():
            self.progress.round(len(picks) // 10).reach(0)
            picks.append(int(self.candidates.leader[np.argmax(np.where(open_to, tableau.benefits(), -np.inf))]))
            open_to &= ~self._mask(picks[-1:])
            tableau.change(picks[-1], 1)
        return picks

    def _pruned(self, order: list[int]) -> list[int]:
        """Without the early picks that later ones made needless."""
        tableau, kept = self._tableau(order), []
        for leader in order:
            self.progress.check()
            if not tableau.change(leader, -1):
                kept.append(leader)
            elif tableau.failures():
                tableau.change(leader, 1)
                kept.append(leader)
        return order if self._failures(self._mask(kept)) else kept

    def _replay(self, order: list[int]) -> list[int]:
        tableau, after = self._tableau([]), []
        for leader in order[:-1]:
            tableau.change(leader, 1)
            after.append(tableau.failures())
        return [*after, 0]
