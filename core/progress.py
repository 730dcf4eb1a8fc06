"""Progress and cancellation, without Qt."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Callable


class Cancelled(Exception):
    """The user stopped the run."""


@dataclass(frozen=True)
class Progress:
    """Tells `report` the fraction of the whole run that is done, and stops once `cancelled` says so."""

    report: Callable[[float], None] | None = None
    cancelled: Callable[[], bool] | None = None
    start: float = 0.0
    stop: float = 1.0

    def check(self) -> None:
        if self.cancelled is not None and self.cancelled():
            raise Cancelled

    def reach(self, fraction: float) -> None:
        self.check()
        if self.report is not None:
            self.report(self._overall(fraction))

    def part(self, start: float, stop: float) -> Progress:
        """The progress of a step that fills this stretch of the present one."""
        return replace(self, start=self._overall(start), stop=self._overall(stop))

    def round(self, number: int) -> Progress:
        """The progress of round 0, 1, ... of a loop of unknown length: each takes a third of what is left."""
        return self.part(1 - (2 / 3) ** number, 1 - (2 / 3) ** (number + 1))

    def _overall(self, fraction: float) -> float:
        return self.start + (self.stop - self.start) * fraction


SILENT = Progress()
