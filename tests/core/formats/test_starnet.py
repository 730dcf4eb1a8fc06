import re
from contextlib import suppress

import numpy as np
import pytest
from cases import from_import, need
from hypothesis import given, settings
from hypothesis import strategies as st

from netadjust.core import Instrument, LengthUnit, NetworkError, Options, Role, adjust, read_network
from netadjust.core.formats import StarNetOptions, import_file
from netadjust.core.formats.starnet.reader import read_starnet
from netadjust.core.units import ARC_SECOND

LISTED = {
    "leveling": (None, Instrument(levelling=0.0015), "Adjusted Elevations", [2], 49, 40.156),
    "underground": (
        None,
        Instrument(0.001, 1, angle=0.5 * ARC_SECOND, centring=0.0005, target_centring=0),
        "Adjusted Coordinates",
        [1, 0],
        134,
        149.176,
    ),
    "gnss": (2953, Instrument(), "Adjusted Coordinates", [1, 0, 2], 27, 40.545),
}


def read(text, **options):
    return read_starnet(text.replace(" / ", "\n"), "job.dat", StarNetOptions(**options))


@pytest.mark.parametrize("name", LISTED)
def test_files_adjust_to_their_listings(name):
    crs, instrument, heading, axes, redundancy, square_sum = LISTED[name]
    path = need(f"formats/starnet/{name}.dat")
    imported = import_file(path)
    adjustment = adjust(from_import(imported, crs), Options(instrument=instrument))
    listing = path.with_suffix(".lst").read_text().partition(heading)[2]
    for point, found in zip(adjustment.network.points.ids, adjustment.coordinates):
        listed = re.search(rf"^\s*{point}\s+(.*)", listing, re.M)[1].split()[: len(axes)]
        # The listing has four decimals. For gnss, see the next test.
        np.testing.assert_allclose(found[axes], list(map(float, listed)), atol=2e-4 if name == "gnss" else 6e-5, rtol=0)
    assert adjustment.redundancy == redundancy and not imported.unsupported
    assert name == "gnss" or adjustment.solution.square_sum == pytest.approx(square_sum, rel=0.002)


def test_the_gnss_listing_was_made_with_a_factor_that_its_data_file_lacks():
    """The listed correlations of V28 and V29 are those of a horizontal factor of 1.2, where the file says 1."""
    text = re.sub(r"FACTOR 1 (VERT 1\s+G0 'V2[89])", r"FACTOR 1.2 \1", need("formats/starnet/gnss.dat").read_text())
    assert adjust(from_import(read(text), 2953)).solution.square_sum == pytest.approx(LISTED["gnss"][-1], rel=0.002)


CONTROL = "C A 1000 2000 10 ! ! ! / C B 1100 2000 10 !!! / "
PLACED_AT_P = {
    "angle and distance": "A A-B-P 90-00-00 / D A-P 50",
    "anticlockwise": "M A-B-P -270-00-00 50 2 0.01",
    "from-at-to": ".ORDER FROMATTO / M B-A-P 90-00-00 50",
    "packed": "SS A-B-P 89.5960 50 'iron pin",
    "bearing": "B A-P N90-00-00E ! / D P-A 50 &",
    "bearing and measures": "BM P-A S90-00-00W 50",
    "direction set": "DB A / DN B 10-00-00 / DM P 100-00-00 50 / DE",
    "gon": ".UNITS GONS / M A-B-P 100 50",
    "feet": ".UNITS FEETINT / M A-B-P 90-00-00 164.04199",
    "multiplier": ".MULT 0.5 / M A-B-P 90-00-00 100",
    "scale": ".SCALE 0.9996 / M A-B-P 90-00-00 50.020008",
    "separator": ".SEP _ / M A_B_P 90-00-00 50",
    "switched off": ".DATA OFF / D A-P 77 / .DATA ON / M A-B-P 90-00-00 50 # D A-P 3",
    "reduced to 2D": ".3R / M A-B-P 90-00-00 100 30-00-00",
    "3D": "M A-B-P 90-00-00 100 30-00-00 1.5/1.7",
    "3D with deltas": ".3D / .DELTA ON / M A-B-P 90-00-00 50 2 1.5/1.7",
    "missing value": ".3D / M A-B-P 90-00-00 ? ? / DV A-P 100 30-00-00",
    "traverse": "TB B / T A 45-00-00 70.710678 / T Q 315-00-00 50 / TE P 270-00-00 A",
    "traverse between bearings": "TB N10-00-00E / T A 35-00-00 70.710678 / T Q 315-00-00 50 / TE P 30-00-00 N30-00-00E",
    "map mode": ".MAP ON / TB / T A N45-00-00E 70.710678 / T Q S0-00-00E 50 / TE P",
}


@pytest.mark.parametrize("name", PLACED_AT_P)
def test_each_way_of_writing_one_point(name):
    imported = read(".UNITS METERS / " + CONTROL + PLACED_AT_P[name])
    adjustment = adjust(from_import(imported))
    found = adjustment.coordinates[adjustment.network.points.index["P"]]
    np.testing.assert_allclose(found[:2], [2050, 1000], atol=1e-4, rtol=0)
    assert adjustment.solution.square_sum < 1e-3 and not imported.unsupported
    if name in ("3D", "3D with deltas"):
        assert found[2] == pytest.approx(9.8 + (86.60254 if name == "3D" else 2), abs=1e-4)


def test_fixity_sds_order_and_units_of_coordinates():
    imported = read(
        ".UNITS FEETUS / .ORDER EN / C A 1 2 ! * / C B 3 4 5 0.1 0.2 ! / E C 7 0.3 / C D 1 1 ! 0.5 / D A-B 3 * / L "
        "B-C 2 500"
    )
    network = from_import(imported)
    assert imported.length_unit == LengthUnit.US_SURVEY_FOOT
    assert network.points.role.tolist() == [Role.FIXED_E, Role.WEIGHTED, Role.NEW, Role.FIXED_E]
    assert network.points.role_h.tolist()[1:3] == [Role.FIXED, Role.WEIGHTED]
    assert [imported.points.columns[name][1] for name in ("east", "north", "sd_e", "sd_n")] == [3, 4, 0.1, 0.2]
    assert imported.observations.columns["kind"] == ["coordinate_n", "distance", "height_diff"]
    assert imported.observations.columns["use"][1] == "check"


def test_vectors_by_standard_errors_and_never_on_the_plane():
    imported = read(CONTROL + ".GPS WEIGHT STDERRCORR / G1 A-P 1 2 3 / G2 0.1 0.2 0.3 / G3 0.5 0 -0.5")
    assert [imported.observations.columns[name][0] for name in ("cxx", "cxy", "cyz")] == pytest.approx(
        [0.01, 0.01, -0.03]
    )
    with pytest.raises(NetworkError, match="geocentric"):
        read_network(imported.points, imported.observations)


def test_unsupported_and_malformed_lines_are_named():
    imported = read(CONTROL + "XY X 45 / .PRISM 30")
    assert imported.unsupported == 2 and "line 3: The record XY" in imported.notes[0] and "line 4" in imported.notes[1]
    with pytest.raises(NetworkError, match="(?s)3 problems.*Line 3.*Line 4.*Line 5"):
        read(CONTROL + "D A 5 / A A-B-C 10-70-00 / DN B 0")
    with pytest.raises(NetworkError, match="yields no"):
        read("# nothing")


WORDS = [
    "C",
    "E",
    "A",
    "D",
    "V",
    "DV",
    "B",
    "M",
    "BM",
    "SS",
    "TB",
    "T",
    "TE",
    "DB",
    "DN",
    "DM",
    "DE",
    "L",
    "G1",
    "G2",
    "G3",
    ".3D",
    ".2D",
    ".3R",
    ".DELTA",
    ".UNITS",
    ".GPS",
    ".SCALE",
    ".SEP",
    ".MAP",
    ".",
    "FACTOR",
    "OFF",
    "A-B",
    "A-B-C",
    "1",
    "0",
    "-5",
    "9-9-9",
    "!",
    "*",
    "&",
    "?",
    "1/2",
    "/",
    "'",
    "N1-2E",
]


@settings(max_examples=400)
@given(st.lists(st.tuples(st.sampled_from(WORDS[:31]), st.lists(st.sampled_from(WORDS[31:]), max_size=5)), max_size=5))
def test_any_lines_end_in_a_result_or_a_clear_error(lines):
    with suppress(NetworkError):
        assert len(
            read_starnet(
                "\n".join(" ".join([code, *words]) for code, words in lines), "job.dat", StarNetOptions()
            ).points
        )
