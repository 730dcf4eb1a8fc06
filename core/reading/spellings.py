"""The names by which fields and keywords are recognised. The first spelling of each is the format's own."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TypeVar

from ..survey.vocabulary import Kind, Role, Use
from .headings import plain

Meaning = TypeVar("Meaning")

_SD = "sd sigma stdev stddev std standard_deviation std_err standard_error"


def _sds(*subjects: str) -> str:
    return " ".join(f"{sd}_{subject} {subject}_{sd}" for subject in subjects for sd in _SD.split()[:5])


POINT_FIELDS = {
    "id": "id point_id point_name name point pt pt_id pid point_no point_number pnt station mark number no nr pt_no "
    "pt_name punkt punktnummer punktnr punktname pkt pkt_nr pnr 점명 점번호 측점 측점명 점이름 기준점명 번호",
    "east": "east easting e longitude lon long x x_e y_e x_east y_east x_coord rechtswert rechts ostwert ost 경도 "
    "횡좌표 x좌표",
    "north": "north northing n latitude lat y y_n x_n y_north x_north y_coord hochwert hoch nordwert nord 위도 "
    "종좌표 y좌표",
    "height": "height elevation elev h z altitude level rl reduced_level z_coord höhe hoehe 표고 높이 지반고 z좌표",
    "geoid": "geoid undulation geoid_height geoid_separation geoidhöhe 지오이드고",
    "xi": "xi",
    "eta": "eta",
    "role": "role fix fixed fixity is_fixed rolle fest festpunkt 구분 고정 역할",
    "role_h": "role_h role_height height_role",
    "role_given": "role_given",
    "sd_e": _sds("e", "east", "easting", "x") + " s_e s_x",
    "sd_n": _sds("n", "north", "northing", "y") + " s_n s_y",
    "sd_h": _sds("h", "height", "z", "u", "elev") + " s_h s_z",
    "cov_en": "cov_en cov_ne cov_xy",
    "corr_en": "corr_en correlation rho",
    "length_unit": "length_unit",
    "epoch": "epoch",
}

KIND_NAMES = {
    Kind.DISTANCE: "distance dist hd hdist horizontal_distance hor_dist horiz_dist hz_dist horizontal_dist strecke "
    "horizontalstrecke horizontaldistanz distanz 수평거리 거리 d",
    Kind.DIRECTION: "direction dir hz horizontal_direction ha hz_angle h_angle har hcr horizontal_circle richtung "
    "horizontalrichtung horiz_circle 방향각 방향 수평방향",
    Kind.ANGLE: "angle ang horizontal_angle horiz_angle hor_angle angle_right winkel horizontalwinkel 수평각 교각 "
    "협각 ar a",
    Kind.AZIMUTH: "azimuth az azi bearing azimut 방위각",
    Kind.HEIGHT_DIFF: "height_diff dh height_difference levelling leveling level elev_diff delta_h höhenunterschied "
    "hoehenunterschied 고저차 비고차 표고차",
    Kind.SLOPE_DISTANCE: "slope_distance slope_dist sdist s_distance slope spatial_distance schrägstrecke "
    "schraegstrecke schrägdistanz 사거리 경사거리",
    Kind.ZENITH: "zenith zenith_angle zen za z_angle zenith_distance vz zenitwinkel zenitdistanz zenit ze 천정각 "
    "천정거리",
    Kind.VECTOR_X: "vector vec gnss gps baseline gnss_vector",
    Kind.COORDINATE_E: "coordinate_e",
    Kind.COORDINATE_N: "coordinate_n",
    Kind.COORDINATE_H: "coordinate_h",
    Kind.GRID_AZIMUTH: "grid_azimuth grid_bearing richtungswinkel",
    Kind.VERTICAL_ANGLE: "vertical_angle elevation_angle va v v_angle vert_angle vertikalwinkel höhenwinkel 연직각 "
    "수직각 고저각",
}
"""Many instruments call a zenith angle vertical, so the values decide between those two."""
SIGHT_KINDS = [kind for kind in Kind if kind <= Kind.ZENITH or kind >= Kind.GRID_AZIMUTH]
VECTOR_FIELDS = ("dx", "dy", "dz")
COVARIANCE_FIELDS = ("cxx", "cxy", "cxz", "cyy", "cyz", "czz")

OBSERVATION_FIELDS = {
    "kind": "kind type obs_type observation_type obs_kind art typ 종류 관측종류",
    "station": "station at from from_id from_point from_station stn standpoint occupied start occ station_id "
    "station_name from_pt standpunkt von 기계점 측점 시점",
    "target": "target to to_id to_point to_station foresight fs end target_id target_name to_pt zielpunkt ziel nach "
    "sighted 시준점 전시점 전시 종점",
    "backsight": "backsight bs back rückblick anschluss 후시점 후시",
    "value": "value val measurement measured observed observation obs reading wert messwert 관측값 측정값",
    "sd": f"{_SD} standardabweichung 표준편차",
    "set": "set setup set_id round satz 세트 대회",
    "hi": "hi ih instrument_height from_dh inst_height inst_ht instr_height station_height instrumentenhöhe "
    "gerätehöhe height_of_instrument 기계고",
    "ht": "ht th target_height hr reflector_height to_dh prism_height prism_ht rod_height pole_height target_ht rh "
    "rod_ht pole_ht reflector_ht height_of_target height_of_prism height_of_reflector "
    "zielhöhe reflektorhöhe prismenhöhe 시준고 프리즘고 목표고 타겟고",
    "length": "length len line_length section_length 노선길이",
    "group": "group grp",
    "use": "use used enabled active",
    **{name: f"{name} delta_{name[1]}" for name in VECTOR_FIELDS},
    **{name: f"{name} cov_{name[1:]}" for name in COVARIANCE_FIELDS},
    **{name: name for name in ("factor_en", "factor_h", "frame", "epoch", "cluster", "member", "correlated")},
    **{name: name for name in ("angle_unit", "length_unit", "instrument", "source_line")},
    "unit": "unit units einheit 단위",
}
SIGHT_FIELDS = {
    **{kind.label: " ".join(name for name in KIND_NAMES[kind].split() if name not in "ad") for kind in SIGHT_KINDS},
    **{f"sd_{kind.label}": _sds(*KIND_NAMES[kind].split()[:6]) for kind in SIGHT_KINDS},
}
COVARIANCE_TABLE_FIELDS = {name: name for name in ("id1", "id2", *(f"cov_{a}{b}" for a in "enh" for b in "enh"))}

ROLE_NAMES = {
    Role.NEW: "new free unknown adjust adjusted unused no false 0 n nein neu neupunkt 신점 미지점 신설",
    Role.FIXED: "fixed fix known control held hold yes true 1 y j ja fest festpunkt 고정 기지점 기지",
    Role.FIXED_E: "fixed_e fixed_east fix_e",
    Role.FIXED_N: "fixed_n fixed_north fix_n",
    Role.DATUM: "datum constrained",
    Role.WEIGHTED: "weighted stochastic",
}
USE_NAMES = {
    Use.YES: "yes y true t 1 used",
    Use.NO: "no n false f 0 unused",
    Use.CHECK: "check",
    Use.SIDESHOT: "sideshot ss",
}

WORD_FIELDS = {
    *("id", "role", "role_h", "role_given", "kind", "station", "target", "backsight", "set", "group", "use"),
    *(
        "frame",
        "epoch",
        "cluster",
        "correlated",
        "angle_unit",
        "length_unit",
        "unit",
        "unit_given",
        "instrument",
        "source_line",
    ),
}
_SHAPEFILE_NAME = 10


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
