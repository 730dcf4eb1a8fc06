"""SINEX.

Stations with their full covariance, as vectors from the first. The solution's own datum is thereby left behind.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from datetime import date, timedelta

import numpy as np

from ... import limits
from ...arrays import Array
from ...reading.records import RecordError, number
from ...units import LengthUnit
from ..imported import Collector, Imported
from ..job import Job
from .solutions import correlate, geodetic, on_earth, place, vector

_AXES = ("STAX", "STAY", "STAZ")


def read_sinex(text: str, name: str, job: Job | None = None) -> Imported:
    reader = _Reader(Collector(name, job))
    on_earth(reader.out)
    reader.out.each_line(text, reader.read)
    with reader.out.at(reader.matrix_line or reader.out.line):
        reader.finish()
    return reader.out.finish(length_unit=LengthUnit.METRE, ellipsoid=True)


def _number(word: str) -> float:
    """The elements of a normal matrix exceed what a coordinate may be."""
    mantissa, _, exponent = word.upper().replace("D", "E").partition("E")
    return number(mantissa, "A value") * 10.0 ** min(number(exponent or "0", "An exponent"), 100)


def _date(epoch: str) -> str | None:
    parts = epoch.split(":")
    if (
        len(parts) != 3
        or not all(part.isdecimal() and len(part) < 6 for part in parts)
        or not 0 < int(parts[1]) < 367
        or int(parts[0]) > 9000
    ):
        return None
    year = int(parts[0]) + (0 if len(parts[0]) > 2 else 2000 if int(parts[0]) <= 50 else 1900)
    return (date(max(year, 1), 1, 1) + timedelta(int(parts[1]) - 1)).isoformat()


class _Reader:
    def __init__(self, out: Collector) -> None:
        self.out, self.block, self.form, self.matrix_line = out, "", "", 0
        self.sites: dict[tuple[str, ...], dict[str, tuple[int, float, float, int, str]]] = defaultdict(dict)
        self.elements: list[tuple[int, int, float]] = []

    def read(self, line: str) -> None:
        words = line[1:].split()
        if line[0] in "+-":
            self.block = words[0] if words and line[0] == "+" else ""
            if self.block == "SOLUTION/MATRIX_ESTIMATE":
                self.form, self.matrix_line = words[-1], self.out.line
        elif line[0] == " " and self.block == "SOLUTION/ESTIMATE":
            if len(words) < 9:
                raise RecordError("An estimate needs its index, type, site, epoch, value and sd. Correct it.")
            if words[1] in _AXES:
                self.sites[tuple(words[2:5])][words[1]] = (
                    int(number(words[0], "The index")),
                    _number(words[-2]),
                    _number(words[-1]),
                    self.out.line,
                    words[5],
                )
            else:
                self.out.note("Parameters other than the stations' coordinates, such as velocities, are left out.")
        elif line[0] == " " and self.block == "SOLUTION/MATRIX_ESTIMATE":
            if len(words) < 3:
                raise RecordError("A line of the matrix needs two indices and a value. Correct it.")
            row, column = (int(number(word, "An index")) for word in words[:2])
            self.elements += [(row, column + k, _number(word)) for k, word in enumerate(words[2:])]

    def _covariance(self, indices: list[int], sds: list[float]) -> Array:
        if not self.elements:
            self.out.note("There is no SOLUTION/MATRIX_ESTIMATE, so the coordinates are taken as uncorrelated.", 1)
            return np.diag(np.square(sds))
        every = sorted({*indices, *(row for row, _, _ in self.elements)}) if self.form == "INFO" else indices
        limits.refuse_above(limits.CLUSTER_MEMBERS, len(every), "parameters in the matrix", "Export fewer stations.")
        at, matrix = {index: k for k, index in enumerate(every)}, np.zeros((len(every),) * 2)
        for row, column, value in self.elements:
            if row in at and column in at:
                matrix[at[row], at[column]] = matrix[at[column], at[row]] = value
        if self.form == "CORR":
            sd = np.diag(matrix).copy()
            np.fill_diagonal(matrix, 1)
            return matrix * np.outer(sd, sd)
        if self.form not in ("COVA", "INFO"):
            raise RecordError(f"The matrix is of the form {self.form[:10]}. Export it as COVA, CORR or INFO.")
        wanted = [at[index] for index in indices]
        return (np.linalg.pinv(matrix, 1e-15, hermitian=True) if self.form == "INFO" else matrix)[
            np.ix_(wanted, wanted)
        ]

    def finish(self) -> None:
        out, sites = self.out, self.sites
        if partial := [key[0] for key, site in sites.items() if len(site) < 3]:
            raise RecordError(f"The station {partial[0]} lacks one of STAX, STAY and STAZ. Export the solution again.")
        codes = Counter(key[0] for key in sites)
        names = [key[0] if codes[key[0]] == 1 else "_".join(key) for key in sites]
        estimates = [[site[axis] for axis in _AXES] for site in sites.values()]
        positions = np.array([[axis[1] for axis in site] for site in estimates])
        for name, position in zip(names, positions):
            place(out, name, *geodetic(out, position.tolist()))
        if len(names) < 2:
            return
        limits.refuse_above(
            limits.CLUSTER_MEMBERS, 3 * len(names) - 3, "values in one correlated cluster", "Export fewer stations."
        )
        covariance = self._covariance(
            [axis[0] for site in estimates for axis in site], [axis[2] for site in estimates for axis in site]
        )
        difference = np.hstack([-np.tile(np.eye(3), (len(names) - 1, 1)), np.eye(3 * len(names) - 3)])
        rows = []
        for name, position, site in zip(names[1:], positions[1:], estimates[1:]):
            out.line = site[0][3]
            rows.append(vector(out, names[0], name, position - positions[0], epoch=_date(site[0][4])))
        correlate(rows, difference @ covariance @ difference.T, "solution")
