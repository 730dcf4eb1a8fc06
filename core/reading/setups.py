"""Field books as people keep them: each fact once for a set-up, and zero for what was not measured."""

from __future__ import annotations

import re
from collections.abc import Container
from typing import Any

import numpy as np

from ..arrays import Array, runs, text_array
from ..units import AngleUnit
from .columns import Columns
from .conversion import ANGLE_FIELDS
from .headings import plain
from .spellings import SIGHT_KINDS

# Metres: an instrument rounds what it derives to a millimetre, and so the distance that it derives it from.
_DERIVED = 1.1e-3


def _previous(filled: Array) -> Array:
    """For each row, the last filled one up to it, or -1."""
    return np.maximum.accumulate(np.where(filled, np.arange(len(filled)), -1))


def _fill_down(columns: Columns, name: str, setup: Array, wanted: Array) -> Array:
    """Only where the column never repeats itself: otherwise an empty cell is an omission. Returns the rows filled."""
    filled = columns.filled(name)
    if not filled.any() or not (wanted & ~filled).any():
        return np.zeros(len(filled), dtype=bool)
    texts, above = columns.texts(name), _previous(filled)
    gaps = wanted & ~filled & (above >= 0) & (setup[above] == setup)
    repeats = filled[1:] & (texts[1:] == texts[:-1]) & (setup[1:] == setup[:-1])
    if repeats.any() or not gaps.any():
        return np.zeros(len(filled), dtype=bool)
    cells = columns.cells(name)
    columns.restate(name, [cells[source] for source in np.where(gaps, above, np.arange(len(gaps))).tolist()])
    columns.tell(name, f"is written once for each set-up, and is carried down to {columns.rows_named(gaps)}.")
    return gaps


def fill_setups(columns: Columns) -> None:
    count, shapes = len(columns.table), columns.table.shapes
    if not count or "station" not in columns:
        return
    written = columns.filled("station")
    # A drawn line takes its missing ids from the map.
    undrawn = ~written
    if shapes is not None:
        undrawn[undrawn] = [not shapes[index] for index in np.flatnonzero(undrawn).tolist()]
    carried = _fill_down(columns, "station", np.zeros(count), undrawn)
    if not any(name in columns for name in ("set", "hi", "backsight")) and not carried.any():
        return
    stations = columns.texts("station")
    starts = written if carried.any() else np.r_[True, stations[1:] != stations[:-1]]
    setup = np.cumsum(starts)
    wide, every = "kind" not in columns, np.ones(count, dtype=bool)
    kinds = every if wide else columns.texts("kind")

    def of_kind(*words: str) -> Array:
        return every if wide else np.isin(kinds, [text for text in set(kinds) if plain(text).startswith(words)])

    _fill_down(columns, "set", setup, of_kind("dir", "hz", "ha"))
    _fill_down(columns, "hi", setup, of_kind("slope", "zen", "za", "vert", "sd"))
    if wide:
        _fill_down(columns, "backsight", setup, columns.filled("angle"))
    if carried.any():
        _number_setups(columns, stations, setup)
    measured = [name for name in ("target", "kind", "value", "dx", *(k.label for k in SIGHT_KINDS)) if name in columns]
    heads = starts & ~np.any([columns.filled(name) for name in measured] or [every], axis=0)
    heads &= np.r_[setup[1:] == setup[:-1], False]
    if heads.any() and shapes is None:
        columns.tell("station", f"stands alone in {columns.rows_named(heads)}: read as the start of a set-up.")
        columns.keep(~heads)


def _number_setups(columns: Columns, stations: Array, setup: Array) -> None:
    """A station that is written anew was set up anew, and has an orientation of its own."""
    firsts = stations[runs(setup)[0]].tolist()
    if "set" not in columns and len(set(firsts)) < len(firsts):
        columns.found["set"] = columns.found["station"]
        columns.restate("set", setup.tolist())


def blank_zeros(columns: Columns, unit: AngleUnit) -> None:
    """In a whole sight, a distance of zero was not measured; nor was a zenith angle of zero without one."""
    if "kind" in columns:
        return
    values = {
        k.label: columns.peek(k.label, unit if k.label in ANGLE_FIELDS else None)
        for k in SIGHT_KINDS
        if k.label in columns
    }
    if len(values) < 2:
        return
    nothing = np.full(len(columns.table), np.nan)
    for name, value in values.items():
        zero = value == 0
        if name == "zenith":
            # Straight up is a true zero. It has a length, and no direction to speak of.
            turned = np.nan_to_num(values.get("direction", values.get("angle", nothing))) != 0
            zero &= ~(values.get("slope_distance", nothing) > 0) | turned | (zero | np.isnan(value)).all()
        elif name not in ("distance", "slope_distance"):
            doubtful = zero.sum() > 1 and name == "height_diff"
            if not (zero | np.isnan(value)).all() or zero.sum() < 3:
                if doubtful:
                    columns.say(
                        name,
                        f"is exactly 0 in {columns.rows_named(zero)}, and is used as measured. If it was not, leave "
                        "it empty.",
                    )
                continue
        if zero.any():
            columns.restate(name, [None if blank else cell for blank, cell in zip(zero.tolist(), columns.cells(name))])
            columns.tell(name, f"is 0 in {columns.rows_named(zero)}: read as not measured.")


def drop_derived(columns: Columns, unit: AngleUnit, length: float) -> None:
    """An instrument lists the horizontal distance and the rise beside what it measured. They would count twice."""
    upright = next(filter(columns.__contains__, ("zenith", "vertical_angle")), None)
    if upright is None or "slope_distance" not in columns or not ("distance" in columns or "height_diff" in columns):
        return
    slope, zenith = columns.peek("slope_distance"), columns.peek(upright, unit)
    zenith = zenith if upright == "zenith" else np.pi / 2 - zenith
    lift = np.nan_to_num(columns.peek("hi")) - np.nan_to_num(columns.peek("ht"))
    rise = slope * np.cos(zenith)
    for name, forms in (("distance", [slope * np.abs(np.sin(zenith))]), ("height_diff", [rise, rise + lift])):
        if name not in columns or name in columns.named:
            continue
        value = columns.peek(name)
        both = np.isfinite(value + rise)
        copied = both.sum() > 2 and any((np.abs(value - form)[both] * length < _DERIVED).all() for form in forms)
        if both.any() and (copied or plain(columns.found[name]) == "hd"):
            columns.restate(name, [None if blank else cell for blank, cell in zip(both.tolist(), columns.cells(name))])
            columns.tell(name, "follows from the slope distance and the zenith angle, and is not used beside them.")
            columns.remarks[columns.found[name]] = "derived: used only where a sight has no slope distance"


def whole_ids(columns: Columns, name: str, others: Container[Any]) -> Array:
    """The ids of a column.

    A spreadsheet makes 1.0 of 1: where all its numbers end so, and `others` lacks them, undone.
    """
    ids = columns.texts(name)
    numeric = list(filter(re.compile(r"\d+(\.\d*)?").fullmatch, set(ids.tolist())))
    if not numeric or not all(re.fullmatch(r"\d+\.0+", text) and text not in others for text in numeric):
        return ids
    whole = {text: text.partition(".")[0] for text in numeric}
    ids = text_array(whole.get(text, text) for text in ids)
    columns.restate(name, ids.tolist())
    columns.tell(name, f"has ids such as {min(numeric)}, which all end in .0 and are read without that.")
    return ids
