"""Text files and spreadsheets as they are saved: any encoding, any separator, with titles and empty rows."""

from __future__ import annotations

import codecs
import csv
import io
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice
from pathlib import Path

from .. import limits
from ..errors import NetworkError
from ..progress import SILENT, Progress
from .grids import TITLE_ROWS, table_from_grid
from .spellings import heading_count
from .table import Table

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def refuse_large_file(path: str | Path) -> None:
    size = Path(path).stat().st_size if Path(path).is_file() else 0
    limits.refuse_above(limits.FILE_BYTES, size, f"bytes in {Path(path).name}", "Split the file.")


def read_bytes(path: str | Path) -> bytes:
    try:
        refuse_large_file(path)
        return Path(path).read_bytes()
    except OSError as error:
        raise NetworkError(f"{path} cannot be read ({error.strerror}). Check the path.") from error


def decode(data: bytes, name: str, encoding: str = "") -> tuple[str, list[str]]:
    """The text and notes on it. A mark in the file wins over `encoding`; only an evident code page is guessed."""
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), "")
    if not marked and data[:200].count(0) > len(data[:200]) / 4:
        marked = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
    notes = []
    try:
        text = data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        guess = "" if marked else encoding or _evident_code_page(data)
        try:
            text = data.decode(guess or "utf-8")
        except (LookupError, UnicodeError):
            line = data[: error.start].count(b"\n") + 1
            raise NetworkError(
                f"Line {line} of {name} is not {encoding or marked or 'UTF-8'} text, and its code page cannot be told. "
                "Set ENCODING (cp949, cp1252, cp1250, ...), or save the file as UTF-8."
            ) from None
        notes += (
            [] if encoding else [f"{name} is not UTF-8, and is read as {guess}. If its ids look wrong, set ENCODING."]
        )
    text = text.rstrip("\x1a\0").replace("\ufeff", "")
    if "\0" in text:
        raise NetworkError(f"{name} is not a text file. Choose another, or save it as text.")
    return re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text, notes


def decode_leniently(data: bytes, encoding: str = "") -> str:
    """For a field file, whose numbers are ASCII whatever its comments hold."""
    with suppress(NetworkError):
        return decode(data, "", encoding)[0]
    return decode(data.replace(b"\0", b"").removeprefix(codecs.BOM_UTF8).decode("latin-1").encode(), "")[0]


def _evident_code_page(data: bytes) -> str:
    with suppress(UnicodeDecodeError):
        if re.fullmatch(r"[\0-\x7f가-힣°′″]*", data.decode("euc_kr")):
            return "cp949"
    return "cp1252" if not re.search(rb"[^\0-\x7f\xa0\xb0\xb4\xba\x92\x94\x96]", data) else ""


def read_csv(path: str | Path, encoding: str = "", headings: Iterable[str] = (), progress: Progress = SILENT) -> Table:
    """A delimited text file as a table of text. `headings` are field names to look for besides the format's own."""
    text, notes = decode(read_bytes(path), Path(path).name, encoding)
    return parse_csv(text, Path(path).name, headings, notes, progress)


def parse_csv(
    text: str, name: str, headings: Iterable[str] = (), notes: Iterable[str] = (), progress: Progress = SILENT
) -> Table:
    headings = list(headings)

    def rows(separator: str, source: str) -> Iterator[list[str]]:
        return csv.reader(io.StringIO(source), delimiter=separator, skipinitialspace=True)

    def recognised(separator: str) -> tuple[int, int]:
        return max(
            ((heading_count(row, headings), len(row)) for row in islice(rows(separator, text[:20_000]), TITLE_ROWS)),
            default=(0, 0),
        )

    try:
        separator = max(",;\t|", key=recognised)
        if recognised(separator)[0] < 2:
            # Without a header, a comma may be a decimal one wherever another separator is on every line.
            lines_read = text[:20_000].splitlines()[:TITLE_ROWS]
            separator = next((s for s in ";\t|" if all(s in line for line in lines_read if line.strip())), separator)
        if recognised(separator)[0] < 2 and (recognised(" ")[0] >= 2 or recognised(separator)[1] < 2):
            separator = " "
        grid: list[tuple[str, ...]] = []
        reader, lines = rows(separator, text), text.count("\n") + 1
        # The garbage collector soon leaves tuples of text alone, but would scan a million lists again and again.
        while chunk := list(map(tuple, islice(reader, 20_000))):
            grid += chunk
            progress.reach(len(grid) / lines)
        return table_from_grid(name, grid, headings, notes)
    except csv.Error as error:
        raise NetworkError(f"{name} is not a readable table ({error}). Check its quotation marks.") from error
