"""Numbers, angles and tables as people type and save them."""

import math
from contextlib import suppress

import numpy as np
import pytest
from cases import OWN, typed
from hypothesis import given, settings
from hypothesis import strategies as st

from netadjust.core import (
    AngleUnit,
    Kind,
    LengthUnit,
    NetworkError,
    Role,
    Units,
    adjust,
    limits,
    read_csv,
    read_network,
)
from netadjust.core.reading.notation import NotationError, parse_angle, parse_number

DMS = 35 + 3 / 60 + 4.6 / 3600


@pytest.mark.parametrize(
    "text", ["1234.5", "1234,5", " 1 234,5 ", "1\u00a0234.5", "1,234.5", "1.234,5", "1'234.5", "+1.2345E3"]
)
def test_numbers(text):
    assert parse_number(text) == 1234.5 == -parse_number("−" + text.strip(" +"))


@pytest.mark.parametrize("text", ["nan", "inf", "1_0", "1.2.3", "12 34", "1,23,4", "5 m", "0x10", "1e999", "--1", True])
def test_what_is_no_number(text):
    with pytest.raises(NotationError):
        parse_number(text)


@pytest.mark.parametrize(
    "text, degrees",
    [
        *(
            (text, DMS)
            for text in (
                "35-03-04.6",
                "35 03 04.6",
                "35°03'04.6\"",
                "35° 3′ 4,6″",
                "35:03:04.6",
                "35d03m04.6s",
                "35º03’04.6''",
                "35도03분04.6초",
            )
        ),
        ("35°", 35),
        ("35,5", 35.5),
        ("35°30.5'", 35 + 30.5 / 60),
        ("-0°12'14\"", -(12 / 60 + 14 / 3600)),
        ("-0-00-30", -30 / 3600),
        ("10-59-60", 11),
        ("N 45-30-10 E", 45.5 + 10 / 3600),
        ("S45-30E", 134.5),
        ("s 10°00'00\" w", 190),
        ("N45.5W", 314.5),
        ("100 gon", 90),
    ],
)
def test_angles(text, degrees):
    assert math.degrees(parse_angle(text, AngleUnit.DEGREES)) == pytest.approx(degrees, abs=1e-12)


@pytest.mark.parametrize("text", ["35-61-00", "35-10-61", "35.5-10-00", "N 95 E", "35-03-04-05", "north", "2004-03-05"])
def test_what_is_no_angle(text):
    with pytest.raises(NotationError):
        parse_angle(text, AngleUnit.DEGREES)


def test_packed_angles_never_slip():
    for seconds in range(0, 1_296_000, 420):
        degrees, minutes = divmod(seconds // 60, 60)
        for cell in (f"{degrees}.{minutes:02d}", float(f"{degrees}.{minutes:02d}")):
            assert math.degrees(parse_angle(cell, AngleUnit.PACKED)) * 3600 == pytest.approx(seconds, abs=1e-7)
    assert Units(AngleUnit.PACKED).values(np.radians([133.8]), np.array([True])) == pytest.approx(133.48, abs=1e-12)
    with pytest.raises(NotationError, match="more than 60"):
        parse_angle(10.75, AngleUnit.PACKED)
    with pytest.raises(NotationError, match="ANGLE_UNIT is gon"):
        parse_angle("35-03-04", AngleUnit.GON)


@settings(max_examples=300)
@given(st.text("0123456789-+.,°'\" NSEWdegm:−", max_size=14) | st.text(max_size=6), st.sampled_from(AngleUnit))
def test_any_text_is_an_angle_or_a_clear_error(text, unit):
    with suppress(NotationError):
        assert math.isfinite(parse_angle(text, unit))


SEOUL = OWN / "papers" / "seoul-control-pair-1"
FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.replace(",", "\t").encode("utf-16"),
    "UTF-16 without a mark": lambda text: text.encode("utf-16-be"),
    "CP949": lambda text: text.replace("\n", "\r\n").encode("cp949"),
    "semicolons and decimal commas": lambda text: text.replace(",", ";").replace(".", ",").encode(),
    "title and empty rows": lambda text: (
        "Survey of 1994, sheet 2\n\n" + text.replace("\n", "\n,,,\n", 3) + "\n\n"
    ).encode(),
    "padding and capitals": lambda text: text.upper().replace(",", " , ").encode(),
    "separator hint": lambda text: ("sep=;\r" + text.replace(",", ";").replace("\n", ";\r")).encode(),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("which", ["points.csv", "observations.csv"])
def test_a_saved_form_gives_the_clean_files_result(tmp_path, form, which):
    (tmp_path / which).write_bytes(FORMS[form]((SEOUL / which).read_text(encoding="utf-8")))
    clean, saved = (
        adjust(
            read_network(
                *(read_csv((folder if name == which else SEOUL) / name) for name in ("points.csv", "observations.csv"))
            ).network
        )
        for folder in (SEOUL, tmp_path)
    )
    assert saved.network.points.ids.tolist() == clean.network.points.ids.tolist()
    assert saved.network.observations.row.tolist() == clean.network.observations.row.tolist()
    np.testing.assert_array_equal(saved.coordinates, clean.coordinates)


def test_an_unknown_code_page_is_asked_for(tmp_path):
    path = tmp_path / "points.csv"
    path.write_bytes("id,east,north\nA,1,2\nŽižkov,3,4\n".encode("cp1250"))
    with pytest.raises(NetworkError, match="Line 3 of points.csv .* Set ENCODING"):
        read_csv(path)
    assert read_csv(path, "cp1250").columns["id"][1] == "Žižkov"


def test_too_large_a_file_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 100)
    with pytest.raises(NetworkError, match="bytes in points.csv; the limit is 100"):
        read_csv(SEOUL / "points.csv")


AB = "id,east,north,role / A,0,0,fixed / B,0,100,fixed"


@pytest.mark.parametrize(
    "observations, pattern",
    [
        (
            'kind,station,target,value / distance,A,B,"1,234" / distance,A,B,1234.5',
            "Row 1.*decimal comma or a thousands separator",
        ),
        ("kind,station,target,value / distance,A,B,100,002", "Row 1 of observations has 5 cells, but the header has 4"),
        ("kind,station,target,value,value / distance,A,B,1,2", "two fields named `value`"),
        ("station,target,x1 / A,B,1", "no field `kind`.*KIND_FIELD"),
        ("kind,target,value / distance,B,1", "no field `station`.*STATION_FIELD"),
        ("station,target,direction,distance,sd / A,B,1,2,3", "cannot serve several kinds"),
    ],
)
def test_an_ambiguous_table_is_refused(observations, pattern):
    with pytest.raises(NetworkError, match=pattern):
        typed(AB, observations)


def test_common_spellings_overrides_and_short_names():
    network = typed(
        "Name,Easting (m),NORTHING,Elevation,Role / 007,1,2,3,Known / 7,4,5,6,",
        "Type,From,To,Messung,Sigma / Slope Distance,007,7,5.2,0.01",
        fields={"value": "messung"},
    )
    assert network.points.ids.tolist() == ["007", "7"] and network.points.role.tolist() == [Role.FIXED, Role.NEW]
    assert network.points.coordinates.tolist() == [[1, 2, 3], [4, 5, 6]]
    assert (network.observations.kind[0], network.observations.value[0], network.observations.sd[0]) == (
        Kind.SLOPE_DISTANCE,
        5.2,
        0.01,
    )
    short = typed(AB, "station,target,slope_dist,sd_slope_d,height_dif / A,B,100,0.003,1").observations
    assert short.kind.tolist() == [Kind.HEIGHT_DIFF, Kind.SLOPE_DISTANCE] and short.sd[1] == 0.003
    assert typed("id,east,north / 1,0,0 / 2,0,5", "from,to,distance / 1.0,2.0,5").observations.target[0] == 1
    turned = typed(AB, "kind,at,from,to,value / angle,A,B,C,10").observations
    assert (turned.station[0], turned.backsight[0], turned.target[0]) == (0, 1, 2)


HIGH = "id,east,north,height,role / A,0,0,0,fixed / B,0,100,0,fixed / C,100,0,0,fixed"
TWO_FACES = {
    "whole sights": (
        "station,target,direction,zenith,slope_distance / A,B,359.9999,90,100 / A,C,270,270,100 / A,P,225,315,70.7107 "
        "/ A,P,45,45,70.7107"
    ),
    "rows": (
        "kind,station,target,value / direction,A,B,359.9999 / direction,A,B,180.0001 / direction,A,P,225 / "
        "direction,A,P,45 / direction,A,C,90 / zenith,A,P,315 / slope_distance,A,P,70.7107 / direction,B,A,0 / "
        "direction,B,P,331.3249 / distance,B,P,73.6813"
    ),
}


@pytest.mark.parametrize("form", TWO_FACES)
def test_second_face_readings_and_directions_around_zero(form):
    adjustment = adjust(typed(HIGH, TWO_FACES[form]))
    np.testing.assert_allclose(adjustment.coordinates[3], [35.3553, 35.3553, 50], atol=1e-3)
    assert adjustment.outlier_count == 0


def test_lengths_follow_the_crs_unless_a_unit_is_chosen():
    row = "kind,station,target,value,sd / distance,A,B,100,1"
    feet, metres = typed(AB, row, crs=2263), typed(AB, row, crs=2263, length_unit=LengthUnit.METRE)
    assert feet.observations.value[0] == pytest.approx(120000 / 3937, abs=1e-12) and metres.observations.value[0] == 100
    assert metres.points.coordinates[1, 1] == pytest.approx(120000 / 3937, abs=1e-12)


CELLS = [
    "",
    "A",
    "B",
    "C",
    "0",
    "-1",
    "50",
    "1e-9",
    "1e11",
    "x",
    "1,5",
    "10-20-30",
    "no",
    "check",
    *(kind.label for kind in Kind),
]


@settings(max_examples=250)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(CELLS[14:]),
            *[st.sampled_from(CELLS[:4])] * 3,
            *[st.sampled_from(CELLS[:12])] * 2,
            st.sampled_from(["", "", "no", "check"]),
        ),
        max_size=6,
    )
)
def test_any_table_ends_in_a_result_or_a_clear_error(rows):
    text = "kind;station;backsight;target;value;sd;use / distance;A;;B;100;1; / " + " / ".join(map(";".join, rows))
    with suppress(NetworkError):
        adjustment = adjust(typed("id,east,north,height,role / A,0,0,0,fixed / B,0,100,1,fixed", text))
        assert np.isfinite(adjustment.coordinates[adjustment.network.observed]).all()
