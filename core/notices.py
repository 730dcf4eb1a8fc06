"""Warnings that carry more than their words: their rank, and their cure."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from .errors import NetworkError


class Edit(NamedTuple):
    """A new value for one cell of the observation table."""

    row: int
    field: str
    value: Any


class Notice(str):
    """One that `leads` opens the verdict, which is then not good. One that `explains` is added to a later error.

    `settings` (parameter names and values) or `edits` would cure it.
    """

    leads: bool
    explains: bool
    settings: Mapping[str, Any]
    edits: Sequence[Edit]

    def __new__(
        cls,
        words: str,
        leads: bool = False,
        explains: bool = False,
        settings: Mapping[str, Any] | None = None,
        edits: Sequence[Edit] = (),
    ) -> Notice:
        notice = super().__new__(cls, words)
        notice.leads, notice.explains, notice.settings, notice.edits = leads, explains or leads, settings or {}, edits
        return notice


def as_notice(words: str) -> Notice:
    return words if isinstance(words, Notice) else Notice(words)


def prefixed(prefix: str, words: str) -> str:
    old = as_notice(words)
    return Notice(f"{prefix}: {words}", old.leads, old.explains, old.settings, old.edits)


def leading(warnings: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(words for words in warnings if as_notice(words).leads))


@contextmanager
def explained_by(notes: Iterable[str]) -> Iterator[None]:
    """A column that was not understood is the likely reason why the network then falls apart."""
    try:
        yield
    except NetworkError as error:
        doubts = [words for words in notes if as_notice(words).explains and words not in error.problems]
        if not doubts:
            raise
        raise error.with_problems(*doubts, *error.problems) from error
