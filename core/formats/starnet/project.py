"""A STAR*NET project file (.snproj): its options, its instruments, and the data files that are switched on."""

from __future__ import annotations

import re
from dataclasses import replace
from pathlib import Path

from ...errors import NetworkError
from ...reading.records import RecordError, number
from ...reading.textfile import decode_leniently, read_bytes
from ...survey.options import Instrument
from ...units import ARC_SECOND, LengthUnit
from ..imported import Imported
from ..job import Job
from .lines import beside, job_lines
from .options import unit_size
from .reader import read_lines

# The project keeps lengths in metres and angles in seconds, whatever it shows.
_INSTRUMENT = {
    "distance_std_err": ("distance", 1.0),
    "edm_ppm": ("ppm", 1.0),
    **{f"{name}_std_err": (name, ARC_SECOND) for name in ("angle", "direction", "azimuth", "zenith")},
    "instrument_centering_error": ("centring", 1.0),
    "target_centering_error": ("target_centring", 1.0),
    "vertical_centering_error": ("height_centring", 1.0),
    "level_std_err": ("levelling", 1000**0.5),
}
_NOT_APPLIED = (
    "geoid_modeling",
    "vert_defl_modeling",
    "gps_factor",
    "gps_centering",
    "gps_transformations",
    "geoid_height",
    "vert_defl_north",
    "vert_defl_east",
)


def _crs(system: str) -> str | None:
    parts = re.fullmatch(r"UTM(83|84|27)(/CSRS)?-(\d\d?)([NS]?)", system)
    if parts is None or parts[2]:
        return parts and f"+proj=utm +zone={parts[3]} +ellps=GRS80 +units=m +no_defs"
    return f"EPSG:{ {'83': 26900, '27': 26700, '84': 32700 if parts[4] == 'S' else 32600}[parts[1]] + int(parts[3]) }"


def read_project(text: str, path: Path, job: Job) -> Imported:
    try:
        return _read(text, path, job)
    except RecordError as error:
        raise NetworkError(f"In {path.name}: {error}") from None


def _read(text: str, path: Path, job: Job) -> Imported:
    section, settings, files = "", dict[str, str](), []
    instruments: dict[str, dict[str, float]] = {"": {}}
    current = instruments[""]
    for line in map(str.strip, text.split("\n")):
        key, _, value = (part.strip() for part in line.replace("\t", " ").partition(" "))
        if line.startswith("["):
            section = line
        elif section == "[DataFileList]" and key.isdecimal():
            files += [value] * (int(key) % 2)
        elif key == "instrument_name":
            current = instruments.setdefault(value, {})
        elif key in _INSTRUMENT:
            current[_INSTRUMENT[key][0]] = number(value, key) * _INSTRUMENT[key][1]
        elif key:
            settings.setdefault(key, value)

    def value_of(key: str, default: float = 0.0) -> float:
        return number(settings[key], key) if settings.get(key) else default

    notes = [
        f"{path.name} sets {key}, which is not applied. Set its counterpart when you adjust."
        for key in _NOT_APPLIED
        if value_of(key)
    ]
    size, on_grid = unit_size(settings.get("linear_units", "Meters")) or 1.0, bool(value_of("local_or_grid_adjustment"))
    system = settings.get("coordinate_system_name", "")
    if on_grid and job.crs is None and not ((crs := _crs(system)) and job.adopt(crs)):
        notes.append(f"{path.name} is on the grid {system}, whose CRS is not known here. Set CRS.")
    turns = settings.get("level_section_type", "").upper().startswith("T")
    options = replace(
        job.starnet,
        east_first=settings.get("coordinate_order", "NE") in ("EN", "XY"),
        from_at_to=settings.get("angle_station_order", "").upper().startswith("FROM"),
        delta=not settings.get("3D_input_mode", "Slope").startswith("Slope"),
        dimensions=2 if settings.get("adjustment_type") == "2D" else 3,
        gon=settings.get("angle_output_units", "").upper().startswith("GON"),
        unit=LengthUnit.of(size),
        level_turns=turns,
        level_weight=instruments[""].get("levelling", 0) / 1000**0.5 / size if turns else None,
        west_positive=not value_of("longitude_convention"),
        refraction=value_of("index_of_refraction", 0.07),
        scale=1.0 if on_grid or value_of("local_default_datum") else value_of("scale_factor", 1.0),
    )
    lines = []
    for written in files:
        if (other := beside(path.parent, written)) is None:
            raise RecordError(f"The data file {written[:80]} is not beside or below it. Copy it there.")
        lines += job_lines(decode_leniently(read_bytes(other), job.encoding), other.name, other, job.encoding)
    imported = read_lines(lines, path.name, options, job, on_grid)
    stated = {"EARTH_RADIUS": value_of("earth_radius_meters", 6_372_000)} if imported.local else {}
    if on_grid and options.dimensions == 2:
        stated["PROJECT_HEIGHT"] = value_of("project_elevation") / size
    library = {name: Instrument(**{**instruments[""], **own}) for name, own in instruments.items()}
    return replace(
        imported, instruments=library, settings={**imported.settings, **stated}, notes=(*notes, *imported.notes)
    )
