"""XLSX and ODS workbooks, read here because GDAL hides merged cells and gives an angle typed as a time in days."""

from __future__ import annotations

import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from pathlib import Path
from typing import Any

from .. import limits
from ..errors import NetworkError
from .grids import table_from_grid
from .spellings import SIGHT_FIELDS, matching_fields
from .table import Table
from .textfile import refuse_large_file
from .xml_tree import Element, parse_xml

_WIDEST = 1024
_TIME_FORMATS, _DATE_FORMATS = {18, 19, 20, 21, 45, 46, 47}, {14, 15, 16, 17, 22}
_MEASUREMENTS = " ".join(["value", *(names for name, names in SIGHT_FIELDS.items() if not name.startswith("sd_"))])
Cells = dict[tuple[int, int], Any]
Merge = tuple[int, int, int]
"""A cell's row and column, and the last row that it covers."""


def read_workbook(path: str | Path, headings: Iterable[str] = (), sheet: str | None = None) -> list[Table]:
    """Every sheet as a table; or only that `sheet`, where an empty name means the first."""
    refuse_large_file(path)
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            limits.refuse_above(
                limits.FILE_BYTES, size, f"bytes unpacked from {Path(path).name}", "Split the workbook."
            )
            sheets = list((_ods if "content.xml" in archive.namelist() else _xlsx)(archive))
    except NetworkError:
        raise
    except (OSError, zipfile.BadZipFile, zlib.error, LookupError, ValueError, OverflowError, RuntimeError) as error:
        raise NetworkError(
            f"{Path(path).name} is not a readable workbook ({error}). Check it, or save it as CSV."
        ) from error
    if sheet is not None:
        sheets = [each for each in sheets if each[0].casefold() == sheet.casefold() or (not sheet and each[1])][:1]
    if not sheets:
        raise NetworkError(f"{Path(path).name} has no sheet {sheet or 'with cells'}. Check the file.")
    return [table_from_grid(f"the sheet {name}", _grid(cells, merges), headings) for name, cells, merges in sheets]


def _grid(cells: Cells, merges: list[Merge]) -> list[tuple[Any, ...]]:
    """A merged cell holds for all its rows, unless it is a measurement: that was made once."""
    rows = sorted({row for row, _ in cells})
    width = min(max((column for _, column in cells), default=-1) + 1, _WIDEST)
    measured = {
        c
        for (r, c), cell in cells.items()
        if r <= rows[min(len(rows) - 1, 5)] and matching_fields([str(cell)], _MEASUREMENTS)
    }
    present = set(rows)
    for row, column, last in merges:
        if column not in measured and (row, column) in cells:
            cells.update({(r, column): cells[row, column] for r in range(row, min(last, rows[-1]) + 1) if r in present})
    return [tuple(cells.get((row, column)) for column in range(width)) for row in rows]


def _time(seconds: float) -> str:
    """Hours are degrees to an angle."""
    hours, rest = divmod(round(abs(seconds), 4), 3600)
    return f"{'-' * (seconds < 0)}{hours:.0f}:{rest // 60:02.0f}:{rest % 60:07.4f}".rstrip("0").rstrip(".")


def _part(archive: zipfile.ZipFile, name: str) -> Element:
    return parse_xml(archive.read(name).decode("utf-8-sig"), name) if name in archive.namelist() else Element("", {}, 0)


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    return int(reference[len(letters) :]), sum((ord(c) - 64) * 26**k for k, c in enumerate(reversed(letters))) - 1


def _string(element: Element) -> str:
    runs = [child for child in element.children if child.tag != "rPh"]
    return "".join(t.content for run in runs for t in ([run] if run.tag == "t" else run.descendants("t")))


def _formats(styles: Element) -> list[str]:
    """For each cell style: 'time', 'date' or neither."""
    codes = {
        int(each.attributes["numFmtId"]): each.attributes.get("formatCode", "") for each in styles.descendants("numFmt")
    }
    kinds = []
    for style in (style for group in styles.descendants("cellXfs") for style in group.children):
        number = int(style.attributes.get("numFmtId", 0))
        code = re.sub(r'"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]', "", codes.get(number, "")).lower().replace("general", "")
        is_date, is_time = (
            number in _DATE_FORMATS or re.search("[yd]", code),
            number in _TIME_FORMATS or re.search("[hs]", code),
        )
        kinds.append("date" if is_date else "time" if is_time else "")
    return kinds


def _xlsx(archive: zipfile.ZipFile) -> Iterator[tuple[str, Cells, list[Merge]]]:
    strings = [_string(item) for item in _part(archive, "xl/sharedStrings.xml").children]
    formats, book = _formats(_part(archive, "xl/styles.xml")), _part(archive, "xl/workbook.xml")
    targets = {
        each.attributes["Id"]: each.attributes["Target"]
        for each in _part(archive, "xl/_rels/workbook.xml.rels").children
    }
    from_1904 = any(each.attributes.get("date1904") in ("1", "true") for each in book.descendants("workbookPr"))
    origin = datetime(1904, 1, 1) if from_1904 else datetime(1899, 12, 30)
    for sheet in book.descendants("sheet"):
        target = targets[next(value for key, value in sheet.attributes.items() if key.endswith(":id"))]
        root, cells, row = _part(archive, target[1:] if target.startswith("/") else f"xl/{target}"), {}, 0
        for line in root.descendants("row"):
            row, column = int(line.attributes.get("r", row + 1)), -1
            for cell in line.children:
                column = _place(cell.attributes["r"])[1] if "r" in cell.attributes else column + 1
                kind, text = cell.attributes.get("t", "n"), "".join(v.content for v in cell.children if v.tag == "v")
                value: Any = text
                if kind == "inlineStr":
                    value = "".join(map(_string, cell.descendants("is")))
                elif kind == "s":
                    value = strings[int(text)]
                elif kind == "b":
                    value = str(text == "1").lower()
                elif kind == "n" and text:
                    value, style = float(text), int(cell.attributes.get("s", 0))
                    if formats[style : style + 1] == ["time"]:
                        value = _time(value * 86_400)
                    elif formats[style : style + 1] == ["date"]:
                        value = (
                            (origin + timedelta(seconds=round(value * 86_400))).isoformat().removesuffix("T00:00:00")
                        )
                if value != "":
                    cells[row, column] = value
        spans = [list(map(_place, each.attributes["ref"].split(":"))) for each in root.descendants("mergeCell")]
        yield sheet.attributes["name"], cells, [(*span[0], span[-1][0]) for span in spans]


def _ods_value(cell: Element) -> Any:
    given = cell.attributes
    if duration := re.fullmatch(r"(-?)PT(\d+)H(\d+)M([\d.]+)S", given.get("office:time-value", "")):
        return _time(
            (-1 if duration[1] else 1) * (int(duration[2]) * 3600 + int(duration[3]) * 60 + float(duration[4]))
        )
    if "office:value" in given:
        return float(given["office:value"])
    text = " ".join(paragraph.content for paragraph in cell.children if paragraph.tag == "p")
    return given.get("office:date-value") or given.get("office:boolean-value") or text


def _ods(archive: zipfile.ZipFile) -> Iterator[tuple[str, Cells, list[Merge]]]:
    # Runs of spaces and changes of font are elements, which would tear the text of a cell apart.
    text = re.sub(
        r"</?text:(span|a)\b[^>]*>", "", re.sub(r"<text:s\b[^>]*/>", " ", archive.read("content.xml").decode())
    )
    for table in parse_xml(text, "content.xml").descendants("table"):
        cells: Cells = {}
        merges, row = [], 0
        for line in table.descendants("table-row"):
            down, column = int(line.attributes.get("table:number-rows-repeated", 1)), 0
            for cell in line.children:
                across, value = int(cell.attributes.get("table:number-columns-repeated", 1)), _ods_value(cell)
                if value != "" and cell.tag == "table-cell":
                    limits.refuse_above(
                        limits.OBSERVATIONS, len(cells) + down * across, "cells in a sheet", "Split it."
                    )
                    cells.update({(row + r, column + c): value for r in range(down) for c in range(across)})
                    merges.append((row, column, row + int(cell.attributes.get("table:number-rows-spanned", 1)) - 1))
                column += across
            row += down
        yield table.attributes.get("table:name", ""), cells, [merge for merge in merges if merge[2] > merge[0]]
