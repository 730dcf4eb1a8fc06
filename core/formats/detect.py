"""Tells the formats apart."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

from ..reading.spellings import heading_count
from ..reading.textfile import decode, parse_csv, read_bytes
from ..units import AngleUnit
from .gama.reader import read_gama
from .instruments.gsi import read_gsi
from .imported import Imported
from .starnet.options import StarNetOptions
from .starnet.reader import read_starnet
from .tables import import_tables

FORMATS = ("gama", "starnet", "gsi", "table")


def import_file(
    path: str | Path,
    format: str = "",
    encoding: str = "",
    starnet: StarNetOptions | None = None,
    angle_unit: AngleUnit = AngleUnit.DEGREES,
) -> Imported:
    """Reads Gama XML, STAR*NET, Leica GSI or delimited text. `format` is one of FORMATS, or empty to detect it.

    `angle_unit` is for tables; the other formats state their own.
    """
    name, data = Path(path).name, read_bytes(path)
    declared = re.match(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w-]+)", data)
    text, notes = decode(
        data, name, encoding or (declared[1].decode().lower().replace("cp-", "cp") if declared else "")
    )
    format = format or _detect(text[:20_000], Path(path).suffix.lower())
    if format == "gama":
        imported = read_gama(text, name)
    elif format == "gsi":
        imported = read_gsi(text, name)
    elif format == "starnet":
        imported = read_starnet(text, name, starnet or StarNetOptions())
    else:
        imported = import_tables([parse_csv(text, name)], angle_unit)
    return replace(imported, notes=(*notes, *imported.notes))


def _detect(start: str, suffix: str) -> str:
    if start.lstrip().startswith("<"):
        return "gama"
    if suffix == ".gsi" or re.match(r"\s*\*?\d\d[\d.]{4}[+-]\S{8}", start):
        return "gsi"
    first = next((line for line in start.splitlines() if line.strip() and not line.lstrip().startswith("#")), "")
    records = re.search(
        r"^\s*(\.[a-z\d]{2,}|([ADVLBM]|DV|BM|SS|G1)\s+\S+-\S+\s+\S|C\s+\S+\s+[-\d])", start, re.I | re.M
    )
    is_table = suffix in (".csv", ".tsv") or (heading_count(re.split(r"[\s,;|]+", first)) > 2 and not records)
    return "starnet" if not is_table and (records or suffix in (".dat", ".gps")) else "table"
