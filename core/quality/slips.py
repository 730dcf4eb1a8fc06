"""Slips in the input that leave no trace in the residuals."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..arrays import runs
from ..errors import named
from ..estimation.adjustment import Adjustment
from ..notices import Notice
from ..units import FOOT

# So many readings in succession do not repeat earlier ones to the last digit by chance.
_COPIED = 10
_HEIGHT_SLIPS = {
    -1.0: "upside down. A height difference is the target's height less the station's: check the signs",
    1 / FOOT: "3.28 times as far apart. Check whether the height differences are in feet",
    FOOT: "0.305 times as far apart. Check whether the given heights are in feet",
    100.0: "100 times as far apart. Check whether the height differences are in centimetres",
    1000.0: "1,000 times as far apart. Check whether the height differences are in millimetres",
}
# The share of their spread within which the heights must then agree.
_ALIKE = 0.1


def copied_rows(adjustment: Adjustment) -> Iterator[str]:
    rows = adjustment.network.observations
    entries = np.flatnonzero(rows.used & (rows.row > 0))
    if adjustment.planned or len(entries) < 2:
        return
    keys = rows.value[entries].view(np.int64)
    for column in (rows.kind, rows.station, rows.target, rows.backsight):
        keys = keys * 1_000_003 + column[entries]
    again = np.ones(len(entries), dtype=bool)
    again[np.unique(keys, return_index=True)[1]] = False
    starts, sizes = runs(again)
    is_whole = again.sum() >= max(3, len(again) / 2)
    if (copies := again if is_whole else np.repeat(again[starts] & (sizes >= _COPIED), sizes)).any():
        yield (
            f"The values in {named('row', np.unique(rows.row[entries[copies]]), 4)} repeat earlier ones to the last "
            "digit. If they were entered or imported twice, remove them: they make the result seem more precise."
        )


def misread_heights(adjustment: Adjustment) -> Iterator[str]:
    """Where one height is held, any sign or unit fits. Only the approximate heights show it."""
    given, found = adjustment.network.points.coordinates[:, 2], adjustment.coordinates[:, 2]
    both = adjustment.network.observed[:, 2] & np.isfinite(given)
    if len(np.unique(given[both])) < 3:
        return
    given, found = given[both] - given[both].mean(), found[both] - found[both].mean()
    for factor, words in _HEIGHT_SLIPS.items():
        if np.linalg.norm(found / factor - given) < _ALIKE * np.linalg.norm(given):
            yield Notice(f"The adjusted heights are like the given ones, but {words}.", leads=True)
