"""The array type of the core, and the few column operations that numpy lacks."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

if TYPE_CHECKING:
    Array = np.ndarray[Any, np.dtype[Any]]
else:
    Array = np.ndarray

Label = TypeVar("Label", bound=Hashable)


def wrap(angle: Array) -> Array:
    """The same angle between -pi and pi; a small one keeps all its digits."""
    return angle - 2 * np.pi * np.round(angle / (2 * np.pi))


def positive(angle: Array, period: float = 2 * np.pi) -> Array:
    """The same angle from zero up to the period."""
    with np.errstate(invalid="ignore"):  # numpy 1.20 warns of a NaN here.
        return angle % period


def turn_and_scale(source: Array, target: Array) -> Any:
    """The complex factor that best lays one centred plane figure on another; zero if `source` has no extent."""
    return np.vdot(source, target) / (np.vdot(source, source) or 1)


def number_labels(labels: Iterable[Label]) -> tuple[Array, list[Label]]:
    """A number for each label, and the distinct labels in order of first appearance."""
    labels = list(labels)
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    return np.fromiter(map(numbers.__getitem__, labels), np.int64, len(labels)), list(numbers)


def broadcast(values: Any, count: int, dtype: type) -> Array:
    """A column of so many values, from one or from all."""
    return np.broadcast_to(np.asarray(values, dtype=dtype), (count,)).copy()


def text_array(texts: Iterable[str | None]) -> Array:
    texts = texts if isinstance(texts, list) else list(texts)
    array = np.empty(len(texts), dtype=object)
    array[:] = texts
    return array


def runs(sorted_keys: Array) -> tuple[Array, Array]:
    """The start and the length of each run of equal keys."""
    starts = np.flatnonzero(np.r_[True, sorted_keys[1:] != sorted_keys[:-1]][: len(sorted_keys)])
    return starts, np.diff(np.r_[starts, len(sorted_keys)])


def ranges(starts: Array, lengths: Array) -> Array:
    """`arange(start, start + length)` for each pair, end to end."""
    return np.repeat(starts - np.cumsum(lengths) + lengths, lengths) + np.arange(lengths.sum())


def members(labels: Array) -> list[Array]:
    """The indices that carry each distinct label, in the labels' sorted order."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, runs(labels[order])[0][1:]) if len(order) else []


def look_up(keys: Array, wanted: Array) -> Array:
    """The index of the first key equal to each wanted one, or -1."""
    if not len(keys):
        return np.full(len(wanted), -1)
    distinct, first = np.unique(keys, return_index=True)
    at = np.minimum(np.searchsorted(distinct, wanted), len(distinct) - 1)
    return np.where(distinct[at] == wanted, first[at], -1)


def graph(count: int, first: Array, second: Array) -> sparse.csr_matrix:
    """The directed graph of `count` nodes with an edge from each `first` to its `second`."""
    return sparse.csr_matrix((np.ones(len(first), dtype=bool), (first, second)), shape=(count, count))


def connected_parts(count: int, first: Array, second: Array) -> Array:
    """For each node, the number of the connected part that it belongs to."""
    return csgraph.connected_components(graph(count, first, second), directed=False)[1]


def transposed(matrices: Array) -> Array:
    return np.swapaxes(matrices, -1, -2)


def gather(values: Array, index: Array, absent: Any = 0) -> Array:
    """`values[index]`, with `absent` where the index is -1."""
    return np.concatenate([values, np.full((1, *values.shape[1:]), absent, dtype=values.dtype)])[index]
