"""The names by which fields and keywords are recognised. The first spelling of each is the format's own."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import TypeVar

from ..survey.network import Kind, Role, Use

Meaning = TypeVar("Meaning")

_SD = "sd sigma stdev stddev std standard_deviation std_err standard_error"


def _sds(*subjects: str) -> str:
    return " ".join(f"{sd}_{subject} {subject}_{sd}" for subject in subjects for sd in _SD.split()[:5])


POINT_FIELDS = {
    "id": "id point_id point_name name point pt pt_id pid point_no point_number pnt station mark number no nr",
    "east": "east easting e longitude lon long x",
    "north": "north northing n latitude lat y",
    "height": "height elevation elev h z altitude level",
    "geoid": "geoid undulation geoid_height",
    "role": "role fix fixed fixity",
    "role_h": "role_h role_height height_role",
    "role_given": "role_given",
    "sd_e": _sds("e", "east", "easting", "x"),
    "sd_n": _sds("n", "north", "northing", "y"),
    "sd_h": _sds("h", "height", "z", "u"),
    "cov_en": "cov_en cov_ne cov_xy",
    "corr_en": "corr_en correlation rho",
}

KIND_NAMES = {
    Kind.DISTANCE: "distance dist hd hdist horizontal_distance hor_dist d",
    Kind.DIRECTION: "direction dir hz horizontal_direction",
    Kind.ANGLE: "angle ang horizontal_angle a",
    Kind.AZIMUTH: "azimuth az azi bearing",
    Kind.HEIGHT_DIFF: "height_diff dh height_difference levelling leveling level elev_diff",
    Kind.SLOPE_DISTANCE: "slope_distance slope_dist sdist s_distance slope spatial_distance",
    Kind.ZENITH: "zenith zenith_angle zen za z_angle zenith_distance",
    Kind.VECTOR_X: "vector vec gnss gps baseline gnss_vector",
    Kind.COORDINATE_E: "coordinate_e",
    Kind.COORDINATE_N: "coordinate_n",
    Kind.COORDINATE_H: "coordinate_h",
}
SIGHT_KINDS = [kind for kind in Kind if kind <= Kind.ZENITH]
VECTOR_FIELDS = ("dx", "dy", "dz")
COVARIANCE_FIELDS = ("cxx", "cxy", "cxz", "cyy", "cyz", "czz")

OBSERVATION_FIELDS = {
    "kind": "kind type obs_type observation_type obs_kind",
    "station": "station at from from_id from_point from_station stn standpoint occupied start",
    "target": "target to to_id to_point to_station foresight fs end",
    "backsight": "backsight bs back",
    "value": "value val measurement measured observed observation obs reading",
    "sd": _SD,
    "set": "set setup set_id",
    "hi": "hi ih instrument_height from_dh",
    "ht": "ht th target_height hr reflector_height to_dh",
    "length": "length len line_length",
    "group": "group grp",
    "use": "use used enabled active",
    **{name: f"{name} delta_{name[1]}" for name in VECTOR_FIELDS},
    **{name: f"{name} cov_{name[1:]}" for name in COVARIANCE_FIELDS},
    **{name: name for name in ("factor_en", "factor_h", "frame", "cluster", "member", "correlated")},
}
SIGHT_FIELDS = {
    **{kind.label: " ".join(name for name in KIND_NAMES[kind].split() if len(name) > 1) for kind in SIGHT_KINDS},
    **{f"sd_{kind.label}": _sds(*KIND_NAMES[kind].split()[:3]) for kind in SIGHT_KINDS},
}
COVARIANCE_TABLE_FIELDS = {name: name for name in ("id1", "id2", *(f"cov_{a}{b}" for a in "enh" for b in "enh"))}

ROLE_NAMES = {
    Role.NEW: "new free unknown adjust adjusted unused no false 0",
    Role.FIXED: "fixed fix known control held hold yes true 1",
    Role.FIXED_E: "fixed_e fixed_east fix_e",
    Role.FIXED_N: "fixed_n fixed_north fix_n",
    Role.DATUM: "datum constrained",
    Role.WEIGHTED: "weighted stochastic",
}
USE_NAMES = {Use.YES: "yes y true t 1 used", Use.NO: "no n false f 0 unused", Use.CHECK: "check"}

_SHAPEFILE_NAME = 10


def plain(name: str) -> str:
    """A name without its letter case, punctuation, or a trailing '(m)'."""
    return re.sub(r"[(\[]m[)\]]\s*$|[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


def keywords(names: Mapping[Meaning, str]) -> dict[str, Meaning]:
    return {plain(name): meaning for meaning, spellings in names.items() for name in spellings.split()}


def matching_fields(fields: Iterable[str], spellings: str) -> list[str]:
    """The fields that these spellings name, best spelling first. A Shapefile cuts names to ten characters."""
    named = [(field, plain(field)) for field in fields]
    found = [
        field
        for name in spellings.split()
        for field, key in named
        if key == plain(name) or (len(field) == _SHAPEFILE_NAME and field.casefold() == name[:_SHAPEFILE_NAME])
    ]
    return list(dict.fromkeys(found))


_HEADINGS = {
    plain(name)
    for fields in (POINT_FIELDS, OBSERVATION_FIELDS, SIGHT_FIELDS, COVARIANCE_TABLE_FIELDS)
    for spellings in fields.values()
    for name in spellings.split()
}


def heading_count(cells: Iterable[object], others: Iterable[str] = ()) -> int:
    """How many of these cells are field names that NetAdjust knows, or is told of."""
    return len({plain(cell) for cell in cells if isinstance(cell, str)} & {*_HEADINGS, *map(plain, others)} - {""})
