"""Errors that tell a surveyor what is wrong, where, and what to do."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from numpy.linalg import LinAlgError

MOST_PROBLEMS_SHOWN = 50


class NetworkError(ValueError):
    """The input cannot give a trustworthy result. `problems` holds one sentence or two for each cause."""

    def __init__(self, *problems: str) -> None:
        self.problems = list(dict.fromkeys(problems))
        count = len(self.problems)
        if count == 1:
            super().__init__(self.problems[0])
            return
        lines = [f"{count} problems:", *(f"- {problem}" for problem in self.problems[:MOST_PROBLEMS_SHOWN])]
        if count > MOST_PROBLEMS_SHOWN:
            lines.append(f"... and {count - MOST_PROBLEMS_SHOWN} more.")
        super().__init__("\n".join(lines))

    def with_problems(self, *problems: str) -> NetworkError:
        """The same kind of error in other words."""
        error = type(self).__new__(type(self))
        error.__dict__.update(self.__dict__)
        NetworkError.__init__(error, *problems)
        return error


class UndeterminedError(NetworkError):
    """The observations do not fix some points. The rest might be solved without `points` (indices)."""

    def __init__(self, points: Iterable[int], *problems: str) -> None:
        super().__init__(*problems)
        self.points = list(points)


class DivergenceError(NetworkError):
    """The iteration did not settle."""


@contextmanager
def numerical_failure_refused() -> Iterator[None]:
    try:
        yield
    except (ArithmeticError, LinAlgError) as error:
        raise DivergenceError(
            f"The computation broke down ({error}), as it does when the given coordinates are far from what the "
            "observations say. Check that the control and the approximate coordinates are in one frame and unit, and "
            "the sds."
        ) from error


def listing(items: Iterable[object], most: int = 10) -> str:
    """'a, b and c', cut short after `most` items."""
    texts = [str(item) for item in items]
    if len(texts) > most:
        return f"{', '.join(texts[:most])} and {len(texts) - most} more"
    return " and ".join(filter(None, [", ".join(texts[:-1]), *texts[-1:]]))


def named(noun: str, items: Iterable[object], most: int = 10) -> str:
    """'row 3', or 'rows 3 and 8'."""
    distinct = list(dict.fromkeys(items))
    return f"{noun}{'s' if len(distinct) != 1 else ''} {listing(distinct, most)}"


def counted(count: int, noun: str) -> str:
    """'1 point', or '1,200 points'."""
    return f"{count:,} {noun}{'s' if count != 1 else ''}"
