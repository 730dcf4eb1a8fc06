"""The NGS G-file (Blue Book, annex N).

Columns are fixed and decimals implied, and a session's vectors are all correlated.
"""

from __future__ import annotations

import re

import numpy as np

from ...reading.records import RecordError, number
from ...units import LengthUnit
from ..imported import Collector, Imported, Record
from ..job import Job
from .solutions import correlate, vector

SERIAL_LINE = re.compile(r"^(\S.{0,5}?) +(\d{4})(?: .*)?$", re.M)
_TENTH_MM = 1e-4


def read_serial_numbers(text: str) -> dict[str, str]:
    """The names of a G-file's stations, from the file that lists them."""
    return {serial: name for name, serial in SERIAL_LINE.findall(text)}


def read_gfile(text: str, name: str, job: Job | None = None) -> Imported:
    reader = _Reader(Collector(name, job))
    reader.out.each_line(text, reader.read)
    with reader.out.at(reader.out.line):
        reader.close_session()
    reader.out.note(
        "A G-file has no coordinates, and its formal sds are usually far too small. Adjust with CONTROL and "
        "VARIANCE_COMPONENTS.",
        1,
    )
    return reader.out.finish(length_unit=LengthUnit.METRE, ellipsoid=True)


class _Reader:
    def __init__(self, out: Collector) -> None:
        self.out, self.session, self.date = out, 0, ""
        self.rows: list[Record] = []
        self.sds: list[float] = []
        self.pairs: list[tuple[int, int, float, bool]] = []

    def read(self, line: str) -> None:
        code = line[0]
        if code == "B":
            self.close_session()
            day = line[1:9].replace(" ", "0")
            self.date = f"{day[:4]}-{day[4:6]}-{day[6:]}" if re.fullmatch(r"\d{8}", day) else ""
        elif code in "CF":
            self._vector(line, 11 if code == "C" else 13)
        elif code in "DE":
            width = 15 if code == "D" else 18
            for item in (line[at : at + width] for at in range(1, len(line), width)):
                if item[:6].strip(" 0"):
                    row, column, value = (
                        number(part, "A correlation's field") for part in (item[:3], item[3:6], item[6:])
                    )
                    self.pairs.append(
                        (int(row) - 1, int(column) - 1, value * (1e-7 if code == "D" else _TENTH_MM**2), code == "D")
                    )
        elif code not in "AI":
            self.out.unsupported(f"The record {code}")

    def _vector(self, line: str, width: int) -> None:
        starts = range(9, 9 + 3 * (width + 5), width + 5)
        components = [number(line[at : at + width], "A component") * _TENTH_MM for at in starts]
        sds = [number(line[at + width : at + width + 5], "An sd") * _TENTH_MM for at in starts]
        rejected = line[starts.stop : starts.stop + 1] == "R"
        if rejected:
            self.out.note("The vector is marked as rejected, and gets `use` = `no`.")
        ends = (part.strip().zfill(4) for part in (line[1:5], line[5:9]))
        self.rows.append(
            vector(
                self.out,
                next(ends),
                next(ends),
                np.round(components, 4).tolist(),
                use="no" if rejected else None,
                epoch=self.date or None,
            )
        )
        self.sds += sds

    def close_session(self) -> None:
        rows, sds, pairs = self.rows, self.sds, self.pairs
        self.rows, self.sds, self.pairs = [], [], []
        if rows:
            self.session += 1
            covariance = np.diag(np.square(sds))
            for row, column, value, is_correlation in pairs:
                if not (0 <= row < len(sds) and 0 <= column < len(sds)):
                    raise RecordError(
                        f"The session that ends here correlates row {max(row, column) + 1}, but has only {len(sds)}. "
                        "Correct it."
                    )
                covariance[row, column] = covariance[column, row] = value * (
                    sds[row] * sds[column] if is_correlation else 1
                )
            correlate(rows, covariance, f"session {self.session}")
