"""A malformed record of a file."""

from __future__ import annotations

from .notation import NotationError, parse_number


class RecordError(ValueError):
    """A record is malformed. The message says how, and what to do."""


def number(text: str, what: str) -> float:
    try:
        return parse_number(text)
    except NotationError:
        raise RecordError(f"{what} is '{text[:40]}', which is not a number. Correct it.") from None
