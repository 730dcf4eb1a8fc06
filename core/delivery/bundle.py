"""The bundle itself. Its tables and its report are built only when they are asked for."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Callable

import numpy as np

from ..errors import NetworkError, listing
from ..notices import as_notice
from ..reading import Reading
from ..report import Document, Run, Verdict, add_changes, add_readings, listing_all, source_files
from ..results import Sheet
from ..units import Units
from .settings import idle_settings

Builders = Mapping[str, Callable[[], Sheet]]


@dataclass(frozen=True, eq=False)
class Results:
    """What the Processing algorithm writes, under the names of its outputs and in the units of the input tables."""

    verdict: Verdict
    warnings: Sequence[str]
    values: dict[str, Any]
    """Plain numbers and texts. A truth value is 1 or 0, and what does not apply is None."""
    builders: Builders = field(repr=False)
    document: Callable[[], Document] | None = field(default=None, repr=False)

    readings: Sequence[Reading] = field(default=(), repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "verdict", self.verdict.led_by(self.warnings))
        self.values.update({name: _plain(value) for name, value in self.values.items()})

    @property
    def table_names(self) -> list[str]:
        return list(self.builders)

    def table(self, name: str) -> Sheet:
        """One of `table_names`, such as 'OUTPUT_POINTS'."""
        if name not in self.builders:
            raise NetworkError(f"There is no table {name}. Choose one of {listing(self.builders)}.")
        return self.builders[name]()

    def findings(self) -> Sheet:
        """The verdict and the warnings as a table. A cure is JSON: parameters to set, or cells to change."""
        notices = sorted(map(as_notice, dict.fromkeys(self.warnings)), key=lambda each: not each.leads)
        columns = {
            "finding": [
                "good" if self.verdict.good else "bad",
                *("doubt" if each.leads else "warning" for each in notices),
            ],
            "text": [self.verdict.words, *map(str, notices)],
            "settings": [None, *(json.dumps(dict(each.settings)) if each.settings else None for each in notices)],
            "edits": [None, *(json.dumps(list(each.edits)) if each.edits else None for each in notices)],
        }
        return Sheet(columns, "table", Units())

    def html(self, run: Run | None = None) -> str:
        """The report, as one self-contained page. `run` adds the caller's title and settings to it."""
        read = (columns for each in self.readings for columns in (each.point_columns, each.observation_columns))
        run = run or Run(files=[columns.table.name for columns in read if columns and len(columns.table)])
        idle = idle_settings(self.readings)
        run = run._replace(
            settings=[row for row in run.settings if row[0] not in idle],
            files=[*source_files(self.readings), *run.files],
        )
        with listing_all(run.full_listing):
            document = self.document() if self.document else Document("NetAdjust", self.verdict)
            document.verdict = document.verdict.led_by(self.warnings)
            add_changes(document, self.readings)
            add_readings(document, self.readings)
            return document.html(list(dict.fromkeys(self.warnings)), run)


def _plain(value: Any) -> Any:
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, bool):
        return int(value)
    return None if isinstance(value, float) and np.isnan(value) else value
