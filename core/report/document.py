"""An HTML page built from parts. Every text passes through `escape`, so a user's id stays text."""

from __future__ import annotations

import math
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import datetime
from html import escape
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Array
from ..errors import listing
from ..notices import leading
from ..version import version

MOST_ROWS = 500
_SETTINGS = "Settings and versions"
_MOST_WARNINGS, _MOST_LEADING = 60, 3
_FULL_LISTING = ContextVar("full listing", default=False)


class Verdict(NamedTuple):
    """A result in a few plain sentences. `good` is false where it needs the surveyor's attention."""

    good: bool
    words: str

    def led_by(self, warnings: Iterable[str]) -> Verdict:
        """With the warnings in front that put the whole result in doubt."""
        first = [words for words in leading(warnings) if words not in self.words]
        more = [f"{len(first) - _MOST_LEADING} more doubts follow below."] * (len(first) > _MOST_LEADING)
        return (
            Verdict(
                False,
                " ".join([*first[:_MOST_LEADING], *more, "Apart from that:", self.words[0].lower() + self.words[1:]]),
            )
            if first
            else self
        )


class Run(NamedTuple):
    """What it takes to repeat a run: the name, label and value of each setting, and the program that called."""

    algorithm: str = "netadjust.core"
    settings: Sequence[tuple[str, str, str]] = ()
    host: str = ""
    title: str = ""
    surveyor: str = ""
    files: Sequence[str] = ()
    full_listing: bool = False
    """No table of the report is cut short."""


class Column(NamedTuple):
    """With `digits` it holds numbers; a column whose cells are all empty is left out."""

    heading: str
    cells: Any
    digits: int | None = None


def figure(value: float, digits: int) -> str:
    if value is None or math.isnan(value):
        return ""
    text = "unchecked" if math.isinf(value) else f"{value:.{digits}f}"
    return text.removeprefix("-") if not text.strip("-0.") else text


@contextmanager
def listing_all(wanted: bool) -> Iterator[None]:
    token = _FULL_LISTING.set(wanted)
    try:
        yield
    finally:
        _FULL_LISTING.reset(token)


def row_limit(usual: int = MOST_ROWS) -> int:
    return sys.maxsize if _FULL_LISTING.get() else usual


def worst_rows(badness: Array, most: int = MOST_ROWS) -> Array:
    """All rows in their order if they are few enough, else the worst, worst first."""
    if len(badness) <= row_limit(most):
        return np.arange(len(badness))
    return np.argsort(-np.nan_to_num(badness, nan=-1), kind="stable")[:most]


class Document:
    def __init__(self, title: str, verdict: Verdict) -> None:
        self.title, self.verdict = title, verdict
        self._parts: list[str] = []
        self._headings: list[str] = []

    def heading(self, text: str) -> None:
        self._headings.append(text)
        self._parts.append(f'<a id="s{len(self._headings)}"></a><h2>{escape(text)}</h2>')

    def note(self, text: str) -> None:
        self._parts.append(f'<p class="note">{escape(text)}</p>')

    def picture(self, svg: str) -> None:
        self._parts.append(f"<div>{svg}</div>")

    def facts(self, facts: Iterable[tuple[str, str]]) -> None:
        rows = (f"<tr><td>{escape(name)}</td><td>{escape(value)}</td></tr>" for name, value in facts if value)
        self._parts.append(f"<table>{''.join(rows)}</table>")

    def table(self, columns: Sequence[Column], marked: Any = (), of: int = 0) -> None:
        """`marked` rows stand out. `of` is the number of rows that these were chosen from."""
        self._parts.append(_table(columns, marked))
        if of > len(columns[0].cells):
            self.note(
                f"These are the worst {len(columns[0].cells):,} of {of:,}. The layers hold the rest; FULL_LISTING "
                "lists all."
            )

    def html(self, warnings: Sequence[str], run: Run) -> str:
        most, now = row_limit(_MOST_WARNINGS), f"{datetime.now().astimezone():%Y-%m-%d %H:%M %z}"
        shown = [*warnings[:most], *["The log has further warnings."] * (len(warnings) > most)]
        about = (
            self.title * bool(run.title),
            run.surveyor and f"Surveyor: {run.surveyor}",
            now,
            run.files and f"Source files: {listing(dict.fromkeys(run.files), 50)}",
        )
        links = [f'<a href="#s{k}">{escape(text)}</a>' for k, text in enumerate([*self._headings, _SETTINGS], 1)]
        items = "".join(f"<li>{escape(warning)}</li>" for warning in shown)
        libraries = ", ".join(
            f"{name} {import_module(name).__version__}" for name in ("numpy", "scipy", "shapely", "pyproj")
        )
        programs = ", ".join(filter(None, (f"NetAdjust {version()}", run.host, libraries)))
        settings = [Column(*column) for column in zip(("Parameter", "Meaning", "Value"), zip(*run.settings))]
        return "\n".join(
            [
                '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">',
                f"<title>{escape(run.title or self.title)}</title>",
                f"<style>{Path(__file__).with_name('report.css').read_text(encoding='utf-8')}</style></head><body>",
                f"<h1>{escape(run.title or self.title)}</h1>",
                f'<p class="note">{escape(" · ".join(map(str, filter(None, about))))}</p>',
                f'<p class="verdict{"" if self.verdict.good else " bad"}">{escape(self.verdict.words)}</p>',
                f"<h2>Please note</h2><ul>{items}</ul>" if items else "",
                f"<nav><strong>Contents</strong>{''.join(links)}</nav>",
                *self._parts,
                f'<a id="s{len(links)}"></a><h2>{_SETTINGS}</h2>',
                f'<p class="note">{escape(run.algorithm)}, with {escape(programs)}.</p>',
                _table(settings, ()) if settings else "",
                "</body></html>\n",
            ]
        )


def _table(columns: Sequence[Column], marked: Any) -> str:
    heads, bodies = [], []
    for heading, cells, digits in columns:
        texts = [
            "" if cell is None else str(cell) if digits is None or isinstance(cell, str) else figure(cell, digits)
            for cell in (cells.tolist() if isinstance(cells, np.ndarray) else cells)
        ]
        if any(texts):
            style = "" if digits is None else ' class="n"'
            heads.append(f"<th{style}>{escape(heading)}</th>")
            bodies.append([f"<td{style}>{escape(text, False)}</td>" for text in texts])
    starts = ['<tr class="bad">' if mark else "<tr>" for mark in marked] or ["<tr>"] * len(columns[0].cells)
    rows = "\n".join(f"{start}{''.join(cells)}</tr>" for start, cells in zip(starts, zip(*bodies)))
    return f"<table><thead><tr>{''.join(heads)}</tr></thead><tbody>\n{rows}</tbody></table>"
