"""The report of monitoring: what moved and since when, then each moving point over time."""

from __future__ import annotations

import numpy as np

from ..arrays import Array
from ..errors import counted, listing, named
from ..monitoring import Monitoring, Trend
from .document import Column, Document, Verdict, row_limit, worst_rows
from .plots import NetworkPlot
from .time_plots import time_plot

_MOST_NAMED, _MOST_PLOTTED = 6, 30
_HOW = {
    Trend.LINEAR: "steadily since",
    Trend.STEP: "in one step by",
    Trend.ACCELERATING: "ever faster since",
    Trend.OTHER: "irregularly since",
}
# Years: a shorter series says nothing of a speed in millimetres a year.
_A_MONTH = 1 / 12


def _sizes(found: Monitoring) -> Array:
    """(epochs, n): the length of each displacement in space."""
    return found.by_epoch(np.linalg.norm(np.nan_to_num(found.displacements.shift), axis=1))


def _worst_first(found: Monitoring, chosen: Array) -> Array:
    return np.flatnonzero(chosen)[np.argsort(-np.fmax.reduce(_sizes(found), axis=0, initial=0)[chosen], kind="stable")]


def monitoring_verdict(found: Monitoring, levels: Array) -> Verdict:
    ids, names, amount = found.network.points.ids, found.names, found.network.units.amount
    sizes, worst = _sizes(found), found.highest(levels)
    span = (
        f"in {counted(len(names), 'epoch')} from {names[0]} to {names[-1]}, at "
        f"{found.displacements.confidence * 100:g} % confidence"
    )

    def story(point: int) -> str:
        trend, own = Trend(found.trends.kind[point]), sizes[found.seen[:, point], point]
        how = "since" if len(own) == 2 else _HOW[trend]
        peak = f" (at most {amount(own.max(), False)})" * bool(trend == Trend.OTHER and own.max() > 1.2 * own[-1])
        return f"{ids[point]} by {amount(own[-1], False)}{peak}, {how} {names[found.trends.onset[point]]}"

    moved = _worst_first(found, found.moved)
    stories = [*map(story, moved[:_MOST_NAMED]), *[f"and {len(moved) - _MOST_NAMED} more"] * (len(moved) > _MOST_NAMED)]
    words = (
        f"Movement is found at {len(moved):,} of {counted(len(ids), 'point')} {span}: {'; '.join(stories)}."
        if len(moved)
        else f"No movement is found among {counted(len(ids), 'point')} {span}."
    )
    for level, name in ((1, "warning"), (2, "alarm")):
        if (worst == level).any():
            unproven = ids[(worst == level) & ~found.moved]
            aside = f" (at {listing(unproven, 5)} within the noise)" * bool(len(unproven))
            words = (
                f"The {name} level is reached at {named('point', ids[_worst_first(found, worst == level)])}{aside}. "
                f"{words}"
            )
    return Verdict(not len(moved) and not worst.any(), words)


def monitoring_report(found: Monitoring, levels: Array, limits: tuple[float, float], magnifications: Array) -> Document:
    document, worst = (
        Document("Monitoring", monitoring_verdict(found, levels)),
        found.highest(levels),
    )
    notable = _worst_first(found, found.moved | (worst > 0))
    if len(notable):
        document.heading("What moved, and since when")
        stated = [f"{name} level {size * 1000:g} mm" for name, size in zip(("warning", "alarm"), limits) if size]
        document.note(
            "In mm, since the point's first epoch. The speed is that of its trend at the "
            f"end.{f' Levels: {listing(stated)}.' * bool(stated)}"
        )
        _add_points(document, found, notable[: row_limit()], worst, len(notable))
    _add_map(document, found, magnifications)
    _add_plots(document, found, notable)
    _add_velocities(document, found)
    if found.surveys:
        document.heading("The surveys")
        names, counts, redundancies, factors, rejected, largest = list(zip(*found.surveys))[:6]
        document.table(
            [
                Column("Epoch", names),
                Column("Observations", counts, 0),
                Column("Redundancy", redundancies, 0),
                Column("Variance factor", factors, 3),
                Column("Rejected", [count or None for count in rejected], 0),
                Column("Largest |w|", [size for size, _ in largest], 1),
                Column("at the", [words for _, words in largest]),
            ]
        )
    return document


def _per_time(found: Monitoring) -> tuple[str, float]:
    """The unit of the speeds, and its size in metres a year."""
    return ("mm a year", 1e-3) if found.years[-1] > _A_MONTH else ("mm a day", 365.25e-3)


def _add_points(document: Document, found: Monitoring, points: Array, worst: Array, count: int) -> None:
    shift, names, (unit, size) = found.displacements.shift[found.latest[points]] * 1000, found.names, _per_time(found)
    rates = found.trends.rate[points]
    document.table(
        [
            Column("Point", found.network.points.ids[points]),
            Column("Trend", [Trend(kind).name.lower() for kind in found.trends.kind[points]]),
            Column("Since", [names[k] if k >= 0 else "" for k in found.trends.onset[points]]),
            *(Column(name, column, 1) for name, column in zip(("East", "North", "Height"), shift.T)),
            Column("Largest", np.fmax.reduce(_sizes(found), axis=0, initial=0)[points] * 1000, 1),
            Column(
                f"Speed ({unit})",
                np.where(np.isnan(rates).all(axis=1), np.nan, np.linalg.norm(np.nan_to_num(rates), axis=1) / size),
                1,
            ),
            Column("Level", [("", "warning", "alarm")[int(level)] for level in worst[points]]),
        ],
        worst[points] == 2,
        count,
    )


def _add_map(document: Document, found: Monitoring, magnifications: Array) -> None:
    coordinates, latest = found.network.points.coordinates, found.latest
    if np.isfinite(coordinates[:, 0]).any():
        plot = NetworkPlot(found.network, coordinates, float(magnifications.max()))
        plot.arrows(np.arange(len(latest)), found.displacements.shift[latest], magnifications[latest], found.moved)
        plot.points(np.zeros(len(latest), dtype=bool), found.moved)
        document.heading("Horizontal movement")
        document.note("Up to each point's last epoch. Moved points are orange.")
        document.picture(plot.svg())


def _add_plots(document: Document, found: Monitoring, points: Array) -> None:
    if not len(points):
        return
    rows, shown = found.displacements, points[: row_limit(_MOST_PLOTTED)]
    shifts = found.by_epoch(rows.shift)
    bands = found.by_epoch(np.sqrt(np.abs(np.diagonal(rows.covariance, axis1=1, axis2=2)))) * rows.confidence_factor(1)
    document.heading("Each moving point over time")
    document.note(
        f"The band holds each displacement with {rows.confidence * 100:g} % confidence. The orange line is the trend, "
        "which does not rest on the first epoch alone."
        + f" These are the largest {len(shown)} of {len(points):,}; FULL_LISTING plots all."
        * (len(shown) < len(points))
    )
    for point in shown:
        ends, name = (found.names[0], found.names[-1]), found.network.points.ids[point][:24]
        document.picture(
            time_plot(name, found.years, ends, shifts[:, point], bands[:, point], found.trends.curve[:, point])
        )


def _add_velocities(document: Document, found: Monitoring) -> None:
    rows, (unit, size) = worst_rows(found.excess), _per_time(found)
    sd = np.sqrt(np.abs(np.diagonal(found.velocity_covariance, axis1=1, axis2=2)))
    datum = (
        f"the {counted(int(found.stable.sum()), 'point')} marked as datum"
        if found.stable.any()
        else "the datum as given"
    )
    columns = [Column("Point", found.network.points.ids[rows]), Column("Epochs", found.seen.sum(axis=0)[rows], 0)]
    for axis, name in enumerate(("East", "North", "Height")):
        columns += [Column(name, found.velocity[rows, axis] / size, 2), Column("Sd", sd[rows, axis] / size, 2)]
    verdicts = np.select([found.moved, found.stable], ["moved", "datum"], "no movement found")
    document.heading("Velocities")
    document.note(f"In {unit}, over the whole series, relative to {datum}.")
    document.table(
        [*columns, Column("Test over critical", found.excess[rows], 2), Column("Verdict", verdicts[rows])],
        found.moved[rows],
        len(found.moved),
    )
