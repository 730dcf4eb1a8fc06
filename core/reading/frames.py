"""The frame and the epoch that a vector states."""

from __future__ import annotations

from contextlib import suppress
from datetime import datetime

import numpy as np

from ..arrays import Array
from ..errors import NetworkError
from ..survey.network import Network
from ..survey.vocabulary import Frame
from .columns import Columns
from .dates import DateOrder, parse_date, settled_order
from .notation import NotationError

_WORDS = {"": Frame.UNSTATED, "enu": Frame.HORIZON, "geocentric": Frame.GEOCENTRIC, "ecef": Frame.GEOCENTRIC}
# Metres: what ten years may change in a vector before its epoch is asked for.
_DRIFT = 5e-4


def stated_frames(columns: Columns, is_vector: Array, network: Network) -> Array:
    texts = columns.texts("frame")
    frames = np.zeros(len(texts), dtype=np.int8)
    for text in set(texts[is_vector]):
        frames[is_vector & (texts == text)] = _WORDS.get(text.casefold(), Frame.TRANSFORMED)
    if network.surface.name != "ellipsoid" and (frames >= Frame.GEOCENTRIC).any():
        raise NetworkError(
            f"The vectors in {columns.table.name} are geocentric, as their field `frame` says. Set SURFACE to "
            "ellipsoid, and give the points' CRS."
        )
    return frames


def _years(columns: Columns, chosen: Array) -> Array:
    texts = columns.texts("epoch")
    years = np.full(len(texts), np.nan)
    # A few months make no difference to a vector, so an open order of day and month is not worth a question.
    order = DateOrder.DAY_FIRST
    with suppress(NetworkError):
        order = settled_order(set(texts), DateOrder.ASK)
    for text in set(texts[chosen]) - {""}:
        try:
            day = parse_date(text, order)
            years[texts == text] = day.year + (day - datetime(day.year, 1, 1)).total_seconds() / 86_400 / 365.25
        except NotationError:
            columns.complain(
                int(np.argmax(texts == text)),
                f"`epoch` is '{text[:40]}'. Give a date like 2024-03-17, or a year like 2024.21.",
            )
    return years


def transform_vectors(columns: Columns, frames: Array, components: Array, network: Network, station: Array) -> None:
    """Brings `components` into the datum of the CRS. A frame from which PROJ knows no way there is marked as unsure."""
    projection, coordinates = network.surface.projection, network.points.coordinates
    chosen, placed = (frames == Frame.TRANSFORMED) & np.isfinite(components).all(axis=1), np.isfinite(coordinates[:, 0])
    if projection is None or not chosen.any() or not placed.any():
        return
    texts, years = columns.texts("frame"), _years(columns, chosen)
    anchors = coordinates[np.where(placed[station], station, np.argmax(placed))]
    for frame in sorted(set(texts[chosen])):
        rows = chosen & (texts == frame)
        # PROJ takes an infinite time for the transformation's own epoch.
        moved = projection.from_frame(frame, anchors[rows], components[rows], np.nan_to_num(years[rows], nan=np.inf))
        if moved is None or not np.isfinite(moved).all():
            frames[rows] = Frame.GEOCENTRIC
            columns.say(
                "frame",
                f"is {frame}, from which PROJ knows no transformation to the datum of {projection.name} here. Those "
                "vectors are taken as they are.",
            )
            continue
        if (undated := rows & np.isnan(years)).any():
            then, later = (
                projection.from_frame(frame, anchors[undated], components[undated], np.full(undated.sum(), y))
                for y in (2015.0, 2025.0)
            )
            if then is not None and later is not None and (drift := np.abs(later - then).max()) > _DRIFT:
                columns.say(
                    "epoch",
                    f"is empty in {columns.rows_named(undated)}. In {frame}, ten years change those vectors by up to "
                    f"{drift * 1000:.1f} mm. Fill in the date.",
                )
        components[rows] = moved
