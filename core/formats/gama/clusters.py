"""Gama's banded covariance matrices, as the sds and correlations of rows."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ... import limits
from ...arrays import Array, connected_parts, members, ranges
from ...reading.records import RecordError, number
from ...reading.spellings import COVARIANCE_FIELDS
from ...reading.xml_tree import Element
from ..imported import Record


@dataclass
class Value:
    """One row of a cluster's matrix. `unit` turns Gama's sd into ours, and is negative where the value was mirrored."""

    record: Record
    unit: float
    axis: int = 0
    sd: float | None = None


def weigh(values: list[Value], matrix: Element, cluster: str) -> bool:
    """Writes the sds, each vector's own covariance, and the correlations between rows. Says if there are any."""
    first, second, given = _band_matrix(matrix, len(values))
    units = np.array([value.unit for value in values])
    covariance = given * units[first] * units[second]
    variance = covariance[first == second]
    if not (variance > 0).all():
        raise RecordError("<cov-mat> has a variance that is not positive. Correct it.")
    sd = np.sqrt(variance)
    starts: dict[int, int] = {}
    leader = np.array([starts.setdefault(id(value.record), at) for at, value in enumerate(values)])
    for value, own in zip(values, sd.tolist()):
        value.record.update(dict.fromkeys(COVARIANCE_FIELDS, 0.0) if value.record["kind"] == "vector" else {"sd": own})
    lists: dict[int, list[list[str]]] = {}
    for a, b, element in zip(first.tolist(), second.tolist(), covariance.tolist()):
        one, other = values[a], values[b]
        if one.record is other.record and one.record["kind"] == "vector":
            one.record["c" + "".join(sorted("xyz"[one.axis] + "xyz"[other.axis]))] = element
        elif a != b and element:
            parts = lists.setdefault(int(leader[b]), [[], [], []])
            parts[other.axis].append(f"{leader[a] + one.axis + 1}:{element / (sd[a] * sd[b]):.15g}")
    linked = (leader[first] != leader[second]) & (covariance != 0)
    for group in members(connected_parts(len(values), leader[first[linked]], leader[second[linked]])):
        for at in group.tolist() if len(group) > 1 else []:
            text = "|".join(" ".join(part) for part in lists.get(at, [])).rstrip("|")
            values[at].record.update(cluster=cluster, member=at + 1, correlated=text or None)
    return bool(linked.any())


def _band_matrix(element: Element, size: int) -> tuple[Array, Array, Array]:
    """Rows, columns and values of the upper band, which the file lists row by row."""
    band = element.number("band")
    if element.number("dim") != size or band != int(band) or band < 0 or not size:
        raise RecordError(
            f"<cov-mat> must have dim {size}, the number of its cluster's values, and a whole band. Correct it."
        )
    if band > 2:
        limits.refuse_above(
            limits.OBSERVATIONS, int(size * min(band, size)), "numbers in one <cov-mat>", "Split the cluster."
        )
    widths = np.minimum(int(band) + 1, size - np.arange(size))
    words = "".join(element.text).split()
    if len(words) != widths.sum():
        raise RecordError(
            f"<cov-mat> has {len(words)} numbers, but its dim and band call for {widths.sum()}. Correct it."
        )
    values = np.array([number(word, "A number in <cov-mat>") for word in words])
    return np.repeat(np.arange(size), widths), ranges(np.arange(size), widths), values
