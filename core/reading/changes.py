"""What the user switched off, or changed from the value that a field named `..._original` keeps."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from ..survey.vocabulary import Use
from .columns import Columns
from .notation import is_number, parse_number
from .spellings import USE_NAMES, keywords, plain
from .table import as_text

ORIGINAL = "_original"
KEPT_FIELDS = ("station", "target", "backsight", "value", "sd")
"""Those whose originals a job keeps."""


class Change(NamedTuple):
    row: int
    observation: str
    source: str
    change: str


def _differ(old: Any, new: Any, numeric: bool) -> bool:
    if numeric and is_number(old) and is_number(new):
        return not np.isclose(parse_number(old), parse_number(new), rtol=1e-12, atol=0)
    return as_text(old) != as_text(new)


def changes(columns: Columns) -> list[Change]:
    table, found = columns.table, {}
    switched_off = {text for text in set(columns.texts("use")) if keywords(USE_NAMES).get(plain(text)) == Use.NO}
    for index in np.flatnonzero(np.isin(columns.texts("use"), list(switched_off))).tolist() if switched_off else ():
        found[index] = ["switched off"]
    for name, field in columns.found.items():
        for index, (old, new) in enumerate(zip(table.columns.get(name + ORIGINAL, ()), table.columns[field])):
            if old != new and _differ(old, new, name not in ("station", "target", "backsight")):
                found.setdefault(index, []).append(
                    f"{name} was {as_text(old) or 'empty'}, is {as_text(new) or 'empty'}"
                )
    kind, station, target, source = (
        columns.texts(name) if found else () for name in ("kind", "station", "target", "source_line")
    )
    return [
        Change(
            int(table.rows[k]), f"{kind[k] or 'sight'} from {station[k]} to {target[k]}", source[k], "; ".join(found[k])
        )
        for k in sorted(found)
    ]
