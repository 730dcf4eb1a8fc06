"""Tells the formats apart by their content, and reads one file."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ..errors import NetworkError, listing, named
from ..reading.spellings import heading_count
from ..reading.table import Table
from ..reading.textfile import decode, decode_leniently, parse_csv, read_bytes
from ..reading.workbooks import read_workbook
from .gama.reader import read_gama
from .gnss.dna import read_dna
from .gnss.gfile import SERIAL_LINE, read_gfile
from .gnss.sinex import read_sinex
from .gnss.trimble import read_trimble_exchange
from .imported import Imported
from .instruments.gsi import read_gsi
from .instruments.jobxml import read_jobxml
from .instruments.m5 import read_m5
from .instruments.nikon import read_nikon
from .instruments.rw5 import read_rw5
from .instruments.sdr import read_sdr
from .instruments.topcon import read_gts6, read_gts7
from .job import Job
from .starnet.project import read_project
from .starnet.reader import read_starnet
from .tables import import_tables

FORMATS = (
    "gama",
    "starnet",
    "gsi",
    "table",
    "jobxml",
    "rw5",
    "sdr",
    "nikon",
    "gts6",
    "gts7",
    "m5",
    "trimble",
    "gfile",
    "sinex",
    "dna",
    "snproj",
)
SERIAL_NUMBERS = "serial numbers"

# In the order in which they are tried.
_SIGNS = {
    "jobxml": r"\A\s*<(?s:.*?)<JOBFile\b|\A\s*<JOBFile\b",
    "gama": r"\A\s*<",
    "snproj": r"\A\*STAR\*NET|^\[DataFileList\]",
    "sinex": r"\A\s*%=SNX",
    "dna": r"\A\s*!#=DNA",
    "m5": r"^For[ _]M5\|",
    "trimble": r"^\[General\](?s:.*)^(Station|Vector)=",
    "sdr": r"^\x02?00[A-Z]{2}SDR",
    "gsi": r"\A\s*\*?\d\d[\d.]{4}[+-]\S{8}",
    "gts6": r"_\+[^_]*_ [?R<][+-]?\d{7}",
    "nikon": r"^CO,.*(RAW data|Raw data|Units:)|^ST,[^,]*,,(?s:.*?)^(SS|F1),",
    "rw5": r"^(--)?(JB,NM|MO,AD)|^(OC|SS|TR|BK),OP",
    "gts7": r"^STN +[^,\s]*,(?s:.*?)^(SD|HV|HD) +[\d.-]+,",
    "gfile": r"^[CF][ \d]{8}[ \d-]{11}[ \d]{5}[ \d-]{11}",
}
_READERS: dict[str, Callable[[str, str, Job], Imported]] = {
    "gsi": read_gsi,
    "jobxml": read_jobxml,
    "rw5": read_rw5,
    "sdr": read_sdr,
    "nikon": read_nikon,
    "gts6": read_gts6,
    "gts7": read_gts7,
    "m5": read_m5,
    "trimble": read_trimble_exchange,
    "gfile": read_gfile,
    "sinex": read_sinex,
    "dna": read_dna,
}
_STARNET = re.compile(
    r"^\s*(\.[a-z\d]+(\s|$)|([ADVLBM]|DV|BM|SS|G1)\s+\S+-\S+(\s|$)|(C|CH|E|P|PH)\s+\S+\s+[-\d]|(DB|TB)\s+\S)",
    re.I | re.M,
)


def text_of(data: bytes, encoding: str) -> str:
    declared = re.match(rb"\s*<\?xml[^>]{0,100}encoding\s*=\s*[\"']([\w-]+)", data)
    return decode_leniently(data, encoding or (declared[1].decode().lower().replace("cp-", "cp") if declared else ""))


def detect(text: str, suffix: str) -> str:
    """The extension decides only where the content does not."""
    start = text[:50_000]
    if found := next((name for name, sign in _SIGNS.items() if re.search(sign, start, re.M)), ""):
        return found
    lines = [line for line in start.splitlines() if line.strip() and not line.lstrip().startswith("#")]
    records = sum(bool(_STARNET.match(line)) for line in lines[:200])
    has_header = bool(lines) and not _STARNET.match(lines[0]) and heading_count(re.split(r"[\s,;|]+", lines[0])) > 2
    if records > min(len(lines), 200) / 20 and not has_header:
        return "starnet"
    if lines and all(SERIAL_LINE.match(line.rstrip()) and line[7:11].isdecimal() for line in lines):
        return SERIAL_NUMBERS
    return (
        {".gsi": "gsi", ".dat": "starnet", ".gps": "starnet"}.get(suffix, "table")
        if not has_header and "," not in "".join(lines[:1])
        else "table"
    )


def lone_table(path: Path, encoding: str) -> Table | None:
    """The file's table, if it holds one and nothing else."""
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        sheets = [sheet for sheet in read_workbook(path) if len(sheet)]
        return sheets[0] if len(sheets) == 1 else None
    if path.suffix.lower() == ".xls" or detect(text_of(data, encoding), path.suffix.lower()) != "table":
        return None
    text, notes = decode(data, path.name, encoding)
    return parse_csv(text, path.name, notes=notes)


def read_file(path: Path, format: str, job: Job) -> Imported:
    if format not in ("", *FORMATS):
        raise NetworkError(f"The format {format} is unknown. Choose one of {listing(FORMATS, 20)}.")
    data = read_bytes(path)
    if data.startswith(b"PK\x03\x04"):
        return import_tables(read_workbook(path), job.angle_unit, job)
    text = text_of(data, job.encoding)
    format = format or detect(text, path.suffix.lower())
    if format in ("table", SERIAL_NUMBERS):
        text, notes = decode(data, path.name, job.encoding)
        return import_tables([parse_csv(text, path.name, notes=notes)], job.angle_unit, job)
    if format == "gama":
        imported = read_gama(text, path.name)
    elif format == "starnet":
        imported = read_starnet(text, path.name, job.starnet, job, path)
    else:
        imported = read_project(text, path, job) if format == "snproj" else _READERS[format](text, path.name, job)
    foreign = [
        name for name in imported.points.columns.get("id", ()) if not name.isascii() and name.encode() not in data
    ]
    if foreign and not job.encoding and b"encoding" not in data[:100] and b"\0" not in data[:200]:
        return replace(
            imported,
            notes=(
                f"{path.name} is not UTF-8. If the ids of {named('point', foreign, 3)} look wrong, set ENCODING.",
                *imported.notes,
            ),
        )
    return imported
