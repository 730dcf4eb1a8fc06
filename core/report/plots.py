"""Inline SVG: the network, a histogram, and a bar chart."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from html import escape

import numpy as np
from scipy import stats

from ..arrays import Array
from ..estimation.adjustment import Adjustment
from ..geometry.plane import Plane
from ..quality.acceptance import distinct_pairs
from ..survey.ellipses import NO_SIZE, Ellipses, round_down, standard_ellipses
from ..survey.network import Network
from ..survey.schematic import needs_schematic, schematic_places
from .palette import BLACK, BLUE, GREY, PALE, SKY, VERMILION, WHITE

WIDTH, _MARGIN = 860, 60
_MOST_MARKS, _MOST_LINES, _MOST_LABELS = 2000, 8000, 120


def svg_of(height: float, label: str, parts: Sequence[str]) -> str:
    size = f'width="{WIDTH}" height="{height:.0f}" viewBox="0 0 {WIDTH} {height:.0f}"'
    return f'<svg {size} role="img" aria-label="{escape(label)}">{"".join(parts)}</svg>'


def svg_text(x: float, y: float, words: str, colour: str = BLACK, anchor: str = "start") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" fill="{colour}" text-anchor="{anchor}">{escape(words)}</text>'


def _thinned(indices: Array, most: int) -> Array:
    return indices[:: len(indices) // most + 1]


class NetworkPlot:
    """North is up. A large network is thinned, so that the report stays small."""

    def __init__(self, network: Network, coordinates: Array, magnify: float) -> None:
        self.network, self.coordinates, self.magnify = network, coordinates, magnify
        self.placed = np.flatnonzero(np.isfinite(coordinates[:, 0]))
        self._parts: list[str] = []
        self._labels: list[str] = []
        self._largest = 0.0
        flat = self._flat(coordinates)
        self._low, self._high = np.nanmin(flat, axis=0), np.nanmax(flat, axis=0)
        span = np.maximum(self._high - self._low, 1e-3)
        self._scale = min((WIDTH - 2 * _MARGIN) / span[0], 560 / span[1])
        self._height = span[1] * self._scale + 2 * _MARGIN + 30
        self.xy = self._page(flat)

    def _flat(self, coordinates: Array) -> Array:
        projection = self.network.surface.projection
        if projection is None or not projection.geographic:
            return coordinates[:, :2]
        return self.network.surface.figure(coordinates).chart().coordinates[:, :2]

    def _page(self, flat: Array) -> Array:
        x = WIDTH / 2 + (flat[:, 0] - (self._low[0] + self._high[0]) / 2) * self._scale
        return np.column_stack([x, _MARGIN + (self._high[1] - flat[:, 1]) * self._scale])

    def lines(self, first: Array, second: Array, colour: str, width: float) -> None:
        shown = _thinned(np.flatnonzero(np.isfinite(self.xy[first, 0] + self.xy[second, 0])), _MOST_LINES)
        path = "".join(
            "M{:.1f} {:.1f} {:.1f} {:.1f}".format(*ends)
            for ends in np.hstack([self.xy[first[shown]], self.xy[second[shown]]]).tolist()
        )
        self._parts.append(f'<path d="{path}" stroke="{colour}" stroke-width="{width}" fill="none"/>')

    def ellipses(self, points: Array, ellipses: Ellipses, colour: str = BLUE) -> None:
        """`ellipses` follow `points`."""
        shown = _thinned(np.flatnonzero((ellipses.major > NO_SIZE) & np.isfinite(self.xy[points, 0])), _MOST_MARKS)
        self._largest = max(self._largest, ellipses.major[shown].max(initial=0))
        self._parts.append(f'<g fill="{colour}" fill-opacity=".15" stroke="{colour}">')
        radii = [np.maximum(axis[shown] * self.magnify * self._scale, 0.1) for axis in (ellipses.minor, ellipses.major)]
        shapes = np.column_stack([*radii, self.xy[points[shown]], np.degrees(ellipses.azimuth[shown])])
        self._parts += [
            f'<ellipse rx="{rx:.1f}" ry="{ry:.1f}" transform="translate({x:.1f} {y:.1f})rotate({turn:.0f})"/>'
            for rx, ry, x, y, turn in shapes.tolist()
        ]
        self._parts.append("</g>")

    def arrows(self, points: Array, shifts: Array, magnifications: Array, moved: Array) -> None:
        self._largest = max(self._largest, np.nan_to_num(np.abs(shifts[:, :2])).max(initial=0))
        steps = np.nan_to_num(shifts[:, :2]) * magnifications[:, None] * self._scale * [1, -1]
        for each in np.r_[_thinned(np.flatnonzero(~moved), _MOST_MARKS), _thinned(np.flatnonzero(moved), _MOST_MARKS)]:
            (x, y), length = self.xy[points[each]], float(np.hypot(*steps[each]))
            if np.isfinite(x) and length > 0.5:
                colour, width = (VERMILION, 2) if moved[each] else (GREY, 1)
                head, turn = min(3 + 2 * width, length / 2), np.degrees(np.arctan2(steps[each, 1], steps[each, 0]))
                dashes = ' stroke-dasharray="4 3"' * bool(magnifications[each] != self.magnify)
                self._parts.append(
                    f'<path d="M0 0H{length:.1f}m{-head:.1f} {-head / 2:.1f}L{length:.1f} 0l{-head:.1f} '
                    f'{head / 2:.1f}" fill="none" '
                    f'stroke="{colour}" stroke-width="{width}"{dashes} transform="translate({x:.1f} '
                    f'{y:.1f})rotate({turn:.0f})"/>'
                )

    def strokes(self, middles: Array, arms: Array, colour: str, width: float) -> None:
        """From each of these coordinates to both sides, by so many ground metres (m, 2)."""
        flat = self._flat(np.vstack([self.coordinates, middles]))
        page = self._page(
            flat[len(self.coordinates) :]
            + np.nanmean(self._flat(self.coordinates) - flat[: len(self.coordinates)], axis=0)
        )
        ends = np.hstack([page - arms * self._scale * [1, -1], page + arms * self._scale * [1, -1]])[:_MOST_LINES]
        path = "".join("M{:.1f} {:.1f} {:.1f} {:.1f}".format(*each) for each in ends)
        self._parts.append(f'<path d="{path}" stroke="{colour}" stroke-width="{width}" fill="none"/>')

    def points(self, held: Array, alarming: Array | None = None, remarks: Sequence[str] = ()) -> None:
        alarming = np.zeros(len(held), dtype=bool) if alarming is None else alarming
        special = (held | alarming)[self.placed]
        for point in np.r_[_thinned(self.placed[~special], _MOST_MARKS), _thinned(self.placed[special], _MOST_MARKS)]:
            (x, y), colour = self.xy[point], VERMILION if alarming[point] else BLACK
            if held[point]:
                self._parts.append(f'<path d="M{x:.1f} {y - 7:.1f}l6 10.5h-12z" fill="{colour}"/>')
            else:
                radius = 2.2 if len(self.placed) < 500 or alarming[point] else 1
                self._parts.append(f'<circle cx="{x:.1f}" cy="{y:.1f}" r="{radius}" fill="{WHITE}" stroke="{colour}"/>')
            if len(self.placed) <= _MOST_LABELS or (alarming[point] and alarming.sum() <= _MOST_LABELS):
                self._labels.append(svg_text(x + 7, y + 13, self.network.points.ids[point][:24], colour))
                self._labels += [svg_text(min(x + 7, WIDTH - 120), y + 25, remarks[point], GREY)] if remarks else []

    def svg(self, to_scale: bool = True) -> str:
        if not to_scale:
            return svg_of(self._height - 30, "Schematic of the network", [*self._parts, *self._labels])
        base, bars = self._height - 12, []
        for x, factor, unit, name in (
            (_MARGIN, 1.0, 1, "m"),
            (WIDTH / 2, self.magnify, 1000, f"mm, for ellipses and arrows (× {self.magnify:g})"),
        ):
            if unit == 1 or self._largest:
                size = round_down(120 / (self._scale * factor))
                end = x + size * factor * self._scale
                bars += [
                    f'<path d="M{x} {base - 8:.0f}v5H{end:.1f}v-5" stroke="{BLACK}" fill="none"/>',
                    svg_text(end + 6, base - 2, f"{size * unit:,.6g} {name}"),
                ]
        return svg_of(
            self._height, "Plot of the network", [*self._parts, *self._labels, *bars, svg_text(WIDTH - 30, 20, "↑ N")]
        )


def plot_of(adjustment: Adjustment, magnify: float, covariance: Array | None = None) -> NetworkPlot | None:
    """Its observations and ellipses; the caller adds the points on top. None where no point has a position."""
    network, observations = adjustment.network, adjustment.network.observations
    coordinates = np.where(network.observed.any(axis=1)[:, None], adjustment.coordinates, np.nan)
    if needs_schematic(network):
        network = replace(network, surface=Plane())
        coordinates = np.column_stack([schematic_places(network), coordinates[:, 2]])
    if np.isnan(coordinates[:, 0]).all():
        return None
    plot = NetworkPlot(network, coordinates, magnify)
    plot.lines(*distinct_pairs(observations, observations.used), PALE, 0.8)
    plot.lines(*distinct_pairs(observations, adjustment.suspects), VERMILION, 2)
    standard = adjustment.ellipses if covariance is None else standard_ellipses(covariance)
    plot.ellipses(np.arange(len(standard.major)), standard.scaled(adjustment.confidence_factor()))
    return plot


def histogram(w: Array, critical: float) -> str:
    """Of the standardised residuals, against the normal curve that they should follow."""
    edges = np.arange(-5, 5.1, 0.5)
    counts = np.histogram(np.clip(w, -4.99, 4.99), edges)[0]
    curve = np.linspace(-5, 5, 101)
    expected = stats.norm.pdf(curve) * len(w) * 0.5
    top, step = max(counts.max(), expected.max()), (WIDTH - 2 * _MARGIN) / 10
    parts = []
    suspect = np.histogram(np.clip(w[np.abs(w) > critical], -4.99, 4.99), edges)[0]
    for left, count, beyond in zip(edges, counts, suspect):
        x = _MARGIN + (left + 5) * step
        for height, colour in ((160 * count / top, SKY), (160 * beyond / top, VERMILION)):
            size = f'width="{step / 2 - 2:.1f}" height="{height:.1f}"'
            parts.append(f'<rect x="{x + 1:.1f}" y="{180 - height:.1f}" {size} fill="{colour}"/>')
        parts.append(svg_text(x + step / 4, 176 - 160 * count / top, f"{count:,}" if count else "", GREY, "middle"))
    line = " ".join(f"{_MARGIN + (x + 5) * step:.1f},{180 - 160 * y / top:.1f}" for x, y in zip(curve, expected))
    parts.append(f'<polyline points="{line}" fill="none" stroke="{BLACK}"/>')
    ticks = ["≤ −5", *(f"{tick}".replace("-", "−") for tick in range(-4, 5)), "≥ 5"]
    parts += [svg_text(_MARGIN + number * step, 196, tick, anchor="middle") for number, tick in enumerate(ticks)]
    return svg_of(204, "Histogram of the standardised residuals", parts)


def bar_chart(labels: Sequence[str], values: Sequence[int], whole: int) -> str:
    parts = []
    for number, (label, value) in enumerate(zip(labels, values)):
        y, full = 6 + 24 * number, WIDTH - 300
        parts.append(svg_text(100, y + 13, label, anchor="end"))
        parts += [
            f'<rect x="110" y="{y}" width="{w:.1f}" height="18" fill="{c}"/>'
            for w, c in ((full, PALE), (full * value / whole, BLUE))
        ]
        parts.append(svg_text(118 + full, y + 13, f"{value} of {whole} stable"))
    return svg_of(12 + 24 * len(labels), "Stable points at each assumed sd", parts)
