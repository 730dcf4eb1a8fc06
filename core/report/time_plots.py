"""Inline SVG: one point's displacement over time."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..arrays import Array
from ..survey.ellipses import round_down
from .palette import BLUE, GREY, PALE, VERMILION
from .plots import WIDTH, svg_of, svg_text

_TOP, _HEIGHT, _LEFT, _RIGHT = 22, 130, 46, 14
_MOST_DOTS = 150


def _path(x: Array, y: Array) -> str:
    return " ".join(f"{a:.1f},{b:.1f}" for a, b in zip(x, y))


def time_plot(name: str, years: Array, ends: Sequence[str], shifts: Array, bands: Array, curve: Array) -> str:
    """A panel for each axis that has values (epochs, 3), all at one scale. `ends` name the first and the last time."""
    shifts, bands, curve = shifts * 1000, bands * 1000, curve * 1000
    axes = np.flatnonzero(np.isfinite(shifts).any(axis=0))
    low, high = min(np.nanmin(shifts - bands), -0.5), max(np.nanmax(shifts + bands), 0.5)
    step, width, parts = round_down((high - low) / 2.5), WIDTH / len(axes), []

    def y_of(values: Array) -> Array:
        return _TOP + (high - values) / (high - low) * _HEIGHT

    for panel, axis in enumerate(axes):
        left, right, seen = panel * width + _LEFT, (panel + 1) * width - _RIGHT, np.isfinite(shifts[:, axis])
        x, own, band = left + years[seen] / years[-1] * (right - left), shifts[seen, axis], bands[seen, axis]
        parts.append(svg_text(left, 12, f"{name}: {('east', 'north', 'height')[axis]} (mm)"))
        for tick in step * np.arange(np.ceil(low / step), high / step):
            y, colour = float(y_of(tick)), PALE if tick else GREY
            parts.append(f'<path d="M{left:.0f} {y:.1f}H{right:.0f}" stroke="{colour}" stroke-width=".6"/>')
            parts.append(svg_text(left - 5, y + 4, f"{tick + 0.0:g}", GREY, "end"))
        outline = _path(np.r_[x, x[::-1]], y_of(np.r_[own + band, (own - band)[::-1]]))
        parts.append(f'<polygon points="{outline}" fill="{BLUE}" fill-opacity=".18"/>')
        parts.append(f'<polyline points="{_path(x, y_of(own))}" fill="none" stroke="{BLUE}"/>')
        parts += [
            f'<circle cx="{a:.1f}" cy="{b:.1f}" r="1.8" fill="{BLUE}"/>'
            for a, b in zip(x, y_of(own))
            if len(x) <= _MOST_DOTS
        ]
        if np.isfinite(curve[seen, axis]).all():
            trend = _path(x, y_of(curve[seen, axis]))
            parts.append(f'<polyline points="{trend}" fill="none" stroke="{VERMILION}" stroke-width="1.5"/>')
        parts += [
            svg_text(at, _TOP + _HEIGHT + 15, end[:16], GREY, side)
            for at, end, side in zip((left, right), ends, ("start", "end"))
        ]
    return svg_of(_TOP + _HEIGHT + 26, f"Displacement of {name} over time", parts)
