"""Lists of point ids as text. An id that holds a separator goes in double quotes."""

from __future__ import annotations

import re
from collections.abc import Iterable


def split_quoted(text: str, separators: str) -> list[str]:
    """The parts between the separators, with their quotes still on."""
    parts = re.findall(rf'(?:\s*"(?:[^"]|"")*"|[^{separators}])+', text)
    return [part.strip() for part in parts if part.strip()]


def split_ids(text: str) -> list[str]:
    """The distinct ids of a comma-separated list.

    >>> split_ids('A, "BM 1, old", B')
    ['A', 'BM 1, old', 'B']
    """
    parts = split_quoted(text, ",")
    return list(dict.fromkeys(p[1:-1].replace('""', '"') if re.fullmatch(r'".+"', p, re.S) else p for p in parts))


def join_ids(ids: Iterable[str]) -> str:
    """The list that `split_ids` reads."""
    return ",".join('"{}"'.format(name.replace('"', '""')) if re.search('[,"]', name) else name for name in ids)
