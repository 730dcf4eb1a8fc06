"""Made-up files of each format, the shared reduction, and jobs of several files."""

import numpy as np
import pytest
from cases import from_import, typed

from netadjust import core
from netadjust.core import Job, NetworkError, import_files
from netadjust.core.units import ARC_SECOND


def sdr(code, *fields):
    return code + "".join(f"{field:>16}" if isinstance(field, str) else f"{field:<16}" for field in fields)


def m5(information, *values):
    blocks = [f"{key:<2} {value:>14} {unit:<4}" for key, value, unit in values] + [" " * 22] * 3
    return f"For M5|Adr 00001|{information:<31}|" + "|".join(blocks[:3]) + "|"


def staff(role, point, reading):
    return m5(f"KD1 {point:>8}", (role, reading, "m"), ("HD", 20, "m"))


def jobxml(target, circle):
    return (
        f'<PointRecord ID="{target}"><Name>{target}</Name><Circle>'
        f"<HorizontalCircle>{circle}</HorizontalCircle><VerticalCircle>80.5</VerticalCircle>"
        "<EDMDistance>50.029</EDMDistance></Circle><StationID>s</StationID><TargetID>t</TargetID></PointRecord>"
    )


# Each holds a set-up on S with hi 1.5, and a sight to P with ht 1.8, 45.5 degrees, 80.5 degrees and 50 m.
ONE_SIGHT = {
    "rw5": "MO,AD0,UN1,SF1,EC0,EO0.0,AU0\nOC,OPS,N 1,E "
    "2,EL3,--\nLS,HI1.5,HR1.8\nFR,OPS,FPP,AR225.3000,ZE279.3000,SD50,--a, b",
    "sdr": "\n".join(
        [
            "00NMSDR33 V04-04.02     11-FEB-21 13:37 113111",
            sdr("02TP", "S", 1, 2, 3, 1.5),
            sdr("03NM", 1.8),
            sdr("09F1", "S", "P", 50, 80.5, 45.5),
        ]
    ),
    "nikon": "CO,Nikon RAW data format V2.00\nCO,Zero VA: "
    "Horizon\nST,S,,,,1.5,0,0\n*SS,P,1.8,9,1,1,0,\nSS,P,1.8,50,45.3000,9.3000,0,",
    "gts6": "_'S_(_)1.500_+P_ ?+00050000m0803000+0453000d+00049314t60+00+00103_*_,1.800_",
    "gts7": "UNITS   M,D\nSTN     S,1.5,\nSS      P,1.8,\nSD      45.30000,80.30000,50",
    "m5": "\n".join(
        [
            m5("PI1           S               S", ("Y", 0, "m"), ("X", 0, "m")),
            m5("TI", ("th", 1.8, "m"), ("ih", 1.5, "m")),
            m5(f"PI1 {'P':>27}", ("SD", 50, "m"), ("Hz", "45.3000", "DMS"), ("V1", "80.3000", "DMS")),
        ]
    ),
    "jobxml": '<JOBFile><FieldBook><AtmosphereRecord ID="a"><PPM>19.98841</PPM></AtmosphereRecord>'
    '<StationRecord ID="s"><StationName>S</StationName>'
    "<TheodoliteHeight>1.5</TheodoliteHeight><AtmosphereID>a</AtmosphereID></StationRecord>"
    '<TargetRecord ID="t"><PrismConstant>-0.03</PrismConstant>'
    f"<TargetHeight>1.8</TargetHeight></TargetRecord>{jobxml('P', 45.5)}</FieldBook></JOBFile>",
}


@pytest.fixture
def read(tmp_path):
    def read(*texts, **job):
        for number, text in enumerate(texts):
            (tmp_path / f"file{number}").write_bytes(text.replace(" / ", "\n").encode("latin-1"))
        return import_files([tmp_path / f"file{number}" for number in range(len(texts))], Job(**job))

    return read


@pytest.mark.parametrize("name", ONE_SIGHT)
def test_one_sight_in_each_format(name, read):
    columns = read(ONE_SIGHT[name]).observations.columns
    assert columns["value"] == pytest.approx([45.5, 80.5, 50], abs=1e-6)
    assert [columns[field][2] for field in ("station", "target", "hi", "ht")] == ["S", "P", 1.5, 1.8]
    assert columns["source_line"][0].startswith("file0, ")


def test_a_set_ups_collimation_and_index_error(read):
    sights = "".join(
        f"SS,{name},0,50,{hz}.0010,80.0004,0, / SS,{name},0,50,{hz + 180}.0000,280.0002,0, / "
        for name, hz in zip("PQR", (10, 20, 30))
    )
    summary = read("CO,Nikon RAW data format V2.00 / ST,S,,,,1.5,0,0 / " + sights).set_ups[0]
    assert np.array(
        [summary.collimation, summary.index_error, summary.spreads["direction"]]
    ) / ARC_SECOND == pytest.approx([5, 3, 0], abs=1e-4)


def test_turning_points_of_different_lines_stay_apart(read):
    def line(start, end, first, second):
        return [
            m5("TO  Start-Line"),
            staff("Rb", start, first),
            staff("Rf", "1", 1),
            staff("Rb", "1", second),
            staff("Rf", end, 1),
        ]

    columns = read("\n".join(line("A", "B", 1.5, 1.2) + line("B", "A", 0.1, 1.199))).observations.columns
    assert columns["value"] == pytest.approx([0.7, -0.701]) and columns["run_difference"] == pytest.approx([-0.001] * 2)
    assert (columns["length"], columns["setups"]) == ([80, 80], [2, 2])


def test_files_in_different_units_make_one_job_under_aliases(read):
    control = ".UNITS FEETINT / C S 0 0 10 ! ! ! / B S-R 0-00-00 ! / D S-R 100 / A S-R-PP 45-30-00 # \xa9"
    imported = read(ONE_SIGHT["gts7"], control, aliases={"PP": "P"})
    adjustment = core.adjust(from_import(imported))
    north, placed = adjustment.coordinates[imported.points.columns["id"].index("R"), 1], adjustment.coordinates[1]
    assert north == pytest.approx(30.48) and placed[2] == pytest.approx(3.048 - 0.3 + 50 * np.cos(np.radians(80.5)))
    assert "PP" not in imported.points.columns["id"]


@pytest.mark.parametrize("form", ["L COVA", "U CORR", "L INFO"])
def test_sinex_differences_take_the_cross_covariance(form, read):
    covariance = np.kron([[4, 3], [3, 9]], np.eye(3)) * 1e-6
    sd = np.sqrt(np.diag(covariance))
    matrix = {
        "COVA": covariance,
        "INFO": np.linalg.inv(covariance),
        "CORR": covariance / np.outer(sd, sd) - np.eye(6) + np.diag(sd),
    }[form[2:]]
    values = [4e6, 1e6, 4.85e6, 4e6 + 10, 1e6, 4.85e6]
    estimates = [
        f" {k + 1} STA{'XYZ'[k % 3]} {'AB'[k // 3]} A 1 20:001:00000 m 2 {values[k]:.14E} {sd[k]}" for k in range(6)
    ]
    elements = [
        f" {i + 1} {j + 1} {matrix[i, j]:.14E}"
        for i in range(6)
        for j in range(6)
        if (j <= i if form[0] == "L" else j >= i)
    ]
    text = "\n".join(
        [
            "%=SNX 2.02",
            "+SOLUTION/ESTIMATE",
            *estimates,
            "-SOLUTION/ESTIMATE",
            f"+SOLUTION/MATRIX_ESTIMATE {form}",
            *elements,
        ]
    )
    columns = read(text).observations.columns
    assert (columns["dx"][0], columns["cxx"][0], columns["epoch"][0]) == (
        pytest.approx(10),
        pytest.approx(7e-6),
        "2020-01-01",
    )


def test_starnet_includes_aliases_and_positions(read, tmp_path):
    (tmp_path / "Sub").mkdir()
    (tmp_path / "Sub" / "More.dat").write_text(".ALIAS NAME A A1\nD A1-B 100 'iron pin")
    imported = read("P A 45-00-00 -9-00-00 ! ! / .INCLUDE sub\\more.DAT", crs="EPSG:25832")
    assert (
        imported.points.columns["east"][0] == pytest.approx(500_000)
        and imported.points.columns["description"][1] == "iron pin"
    )
    assert (imported.observations.columns["station"], imported.observations.columns["source_line"]) == (
        ["A"],
        ["More.dat, line 2"],
    )
    for target, why in (("file0", "in turn"), ("../elsewhere.dat", "not beside or below")):
        with pytest.raises(NetworkError, match=why):
            read(f"C A 1 2 / .INCLUDE {target}")


def test_sideshots_change_nothing_and_may_repeat_a_name():
    points = "id,east,north / A,0,0 / B,100,0 / C,0,100"
    network = (
        "kind,station,backsight,target,value,use / dist,A,,B,100.003, / dist,B,,C,141.42, / dist,A,,C,100, / "
        "angle,A,C,B,90,"
    )
    shots = " / angle,A,C,M,45,sideshot / dist,A,,M,10,sideshot / angle,B,A,M,10,sideshot / dist,B,,M,900,sideshot"
    plain, more = (
        core.adjust(typed(points, text), core.Options(core.Datum.FREE)) for text in (network, network + shots)
    )
    assert more.network.points.ids.tolist() == ["A", "B", "C", "M", "M (2)"] and more.sd[4, 1] > more.sd[3, 1] > 0
    assert more.covariance[:3, :2, :2] == pytest.approx(plain.covariance[:, :2, :2], abs=1e-12)
    assert (more.redundancy, more.mean_position_error) == (plain.redundancy, pytest.approx(plain.mean_position_error))


@pytest.mark.parametrize("turned", ["AR100.0000", "AL270.0000", "DL90.0000", "DR270.0000", "AZ45.0000", "BRN45.0000E"])
def test_every_way_to_book_an_rw5_angle_gives_the_same_one(turned, read):
    text = f"MO,AD0,UN1,AU0 / OC,OPS / BK,OPS,BPB,BS315.0000,BC10.0000 / SS,OPS,FPP,{turned},ZE90,SD50"
    columns = read(text).observations.columns
    circle = {t: value for kind, t, value in zip(*map(columns.get, ("kind", "target", "value"))) if kind == "direction"}
    assert circle == pytest.approx({"B": 10, "P": 100})


@pytest.mark.parametrize("bearing, azimuth", [("N30E", 30), ("S30E", 150), ("S30W", 210), ("N30W", 330)])
def test_rw5_bearings_without_a_backsight_stay_apart_from_angles(bearing, azimuth, read):
    text = f"MO,AD0,UN1,AU0 / OC,OPS / SS,OPS,FPP,BR{bearing},HD50 / SS,OPS,FPQ,AR5,HD50"
    columns = read(text).observations.columns
    assert columns["value"][0] == pytest.approx(azimuth) and columns["set"][0] != columns["set"][2]


def test_m5_reads_the_german_distances_and_names_any_other_value(read):
    assert read(ONE_SIGHT["m5"].replace("|SD", "|D ")).observations.columns["value"] == pytest.approx([45.5, 80.5, 50])
    assert "line 3: The value V4 of a sight" in " ".join(read(ONE_SIGHT["m5"].replace("|V1", "|V4")).notes)
    line = [staff("Rb", "A", 1.5), staff("Rf", "B", 1), staff("R", "C", 1)]
    assert "A staff reading outside a line" in " ".join(read("\n".join(line)).notes)


def test_a_nikon_face_without_an_id_is_to_the_backsight(read):
    text = "CO,Nikon RAW data format V2.00 / ST,S,,B,,1.5,0,0 / F1,,1.7,20,0.0004,90,0 / SS,P,1.8,50,45,90,0,"
    assert read(text).observations.columns["target"] == [*"BBBPPP"]


def test_a_jobxml_offset_point_is_named(read):
    text = ONE_SIGHT["jobxml"].replace("</Circle>", "</Circle><DistanceOffset><InOut>1</InOut></DistanceOffset>")
    assert "measured by an offset" in " ".join(read(text).notes)


def levelled(*names, rise=0.1):
    steps = enumerate(zip(names, names[1:]), 1)
    readings = [each for k, (back, fore) in steps for each in (staff("Rb", back, 1 + k * rise), staff("Rf", fore, 1))]
    return "\n".join([m5("TO  Start-Line"), *readings, ""])


def test_turning_points_of_one_name_are_not_averaged(read):
    columns = read(levelled("A", "0", "0", "0", "B")).observations.columns
    assert columns["value"] == pytest.approx([1.0]) and columns["setups"] == [4]


def test_a_numbered_mark_within_a_line_is_suggested(read):
    text = levelled("A", "1", "205", "2", "3", "B") + levelled("205", "1", "2", "C")
    (note,) = (words for words in read(text).notes if "BENCHMARKS" in words)
    assert "205 is taken for a turning point" in note
    named = read(text, benchmarks=("205",))
    assert named.observations.columns["target"] == ["205", "B", "C"] and "BENCHMARKS" not in " ".join(named.notes)
