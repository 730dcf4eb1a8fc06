from contextlib import suppress

import numpy as np
import pytest
from cases import from_import, need, shared
from hypothesis import given, settings
from hypothesis import strategies as st

from netadjust.core import AngleUnit, NetworkError, adjust
from netadjust.core.formats import import_file
from netadjust.core.formats.instruments.gsi import read_gsi


def lines(*records, width=8):
    def word(head, data):
        return f"{head}{'-' if str(data).startswith('-') else '+'}{str(data).lstrip('-'):0>{width}} "

    return "\n".join("*" * (width == 16) + "".join(word(*item) for item in record.items()) for record in records)


STATION = {"110001": "S1", "84..10": 1000, "85..10": -2000, "86..10": 30, "88..10": 1500}


def sight(target, direction, zenith, slope):
    return {"110002": target, "21.322": direction, "22.322": zenith, "31..00": slope, "87..10": 1300}


@pytest.mark.parametrize("path", shared("formats/gsi/*.gsi"))
def test_files_import_whole(path):
    imported, text = import_file(path), path.read_text()
    columns = imported.observations.columns
    directions = sum(
        count for kind, count in zip(columns.get("kind", ()), columns.get("readings", ())) if kind == "direction"
    )
    assert directions == text.count(" 21.") and not imported.unsupported
    named = {
        line.split()[0].partition("+")[2].lstrip("0") for line in text.splitlines() if line.lstrip("*").startswith("11")
    }
    assert named <= set(imported.points.columns["id"])


def test_the_field_network_adjusts():
    adjustment = adjust(from_import(import_file(need("formats/gsi/network.gsi"))))
    assert len(adjustment.coordinates) == 22 and adjustment.redundancy == 216 and adjustment.mean_position_error < 0.003


@pytest.mark.parametrize("width", [8, 16])
@pytest.mark.parametrize("angle, direction", [("2", 5000000), ("3", 4500000), ("4", 4459600), ("5", 8000000)])
@pytest.mark.parametrize("length, slope", [("0", 30480), ("1", 100000), ("6", 304800), ("7", 1000000), ("8", 3048000)])
def test_every_unit(width, angle, direction, length, slope):
    record = {"110002": "T", f"21.32{angle}": direction, f"22.32{angle}": direction, f"31..0{length}": slope}
    rows = from_import(read_gsi(lines(record, width=width), "job.gsi")).observations
    np.testing.assert_allclose(rows.value, [np.pi / 4, np.pi / 4, 30.48], rtol=1e-11)


def test_two_faces_are_reduced_to_their_mean_across_zero():
    text = lines(
        STATION,
        sight("T", 39999900, 9900000, 50001),
        sight("T", 39999900, 9900000, 50001),
        sight("T", 20000300, 30100200, 50003),
    )
    imported = read_gsi(text, "job.gsi")
    columns = imported.observations.columns
    assert imported.angle_unit == AngleUnit.GON and columns["value"] == pytest.approx([0.001, 98.999, 50.002])
    assert (columns["station"][0], columns["hi"][1], columns["ht"][1], columns["readings"][0]) == ("S1", 1.5, 1.3, 3)
    assert [imported.points.columns[name][0] for name in ("east", "north", "height")] == [1, -2, 0.03]


def test_a_turned_circle_begins_a_set_and_a_reused_id_is_not_averaged():
    text = lines(
        STATION, sight("T", 0, 9900000, 50000), sight("T", 5000000, 9900000, 50000), sight("T", 100, 9000000, 20000)
    )
    imported = read_gsi(text, "job.gsi")
    assert imported.observations.columns["set"][::3] == ["1", "2", "2"]
    assert "line 3" in imported.notes[0] and "lines 3 and 4" in imported.notes[1]


def test_unsupported_and_broken_lines_are_named():
    imported = read_gsi(lines(STATION, {"410002": 7, "42....": "TREE"}, {"110003": "B", "611.08": 12345}), "job.gsi")
    assert (
        imported.unsupported == 2
        and "line 2: The code block 7" in imported.notes[0]
        and "line 3: Word 611" in imported.notes[1]
    )
    with pytest.raises(NetworkError, match="Line 2 of job.gsi.*cut short"):
        read_gsi(lines(STATION, sight("T", 0, 1, 2))[:-5], "job.gsi")


SAMPLE = lines(
    STATION,
    sight("T", 39999900, 9900000, 50001),
    {"410002": 21, "42....": "S2", "43....": 1400},
    sight("S1", 5, 30000000, 7),
)


@settings(max_examples=300)
@given(st.dictionaries(st.integers(0, len(SAMPLE) - 1), st.sampled_from(["", *"01459+-.* \nA²"]), max_size=4))
def test_a_damaged_file_ends_in_a_result_or_a_clear_error(changes):
    with suppress(NetworkError):
        assert len(read_gsi("".join(changes.get(at, letter) for at, letter in enumerate(SAMPLE)), "job.gsi").points)
