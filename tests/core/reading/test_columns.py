"""Every column is used or accounted for, and field books are read as people keep them."""

import re
import zipfile

import numpy as np
import pytest
from cases import OWN, rows, typed, typed_reading
from hypothesis import given, settings
from hypothesis import strategies as st

from netadjust import core
from netadjust.core import Kind, NetworkError
from netadjust.core.reading import read_workbook

POINTS = "id,east,north,height,role / A,0,0,10,fixed / B,100,0,10,fixed"
FOLDER = OWN / "faults" / "tables" / "prism-height"


def good_tables(listed):
    points, sights = rows(FOLDER / "points.csv"), rows(FOLDER / "observations.csv")
    if not listed:
        return points, [{**row, "sd_hz": "2", "sd_slope": "0.003"} for row in sights]
    kinds = {"direction": ("Hz", "2"), "zenith": ("Zenith", "4"), "slope_distance": ("Slope Distance", "0.003")}
    return points, [
        {
            "kind": kind,
            "station": row["Station"],
            "target": row["Target"],
            "value": row[field],
            "sd": sd,
            "hi": row["Instrument Height"],
            "ht": row["Prism Height"],
        }
        for row in sights
        for kind, (field, sd) in kinds.items()
    ]


def outcome(points, observations):
    tables = [
        core.Table(name, {f: [row[f] for row in given] for f in given[0]}, np.arange(1, len(given) + 1))
        for name, given in (("points", points), ("observations", observations))
    ]
    try:
        result = core.adjust(core.read_network(*tables).network)
    except NetworkError as error:
        return None, str(error)
    order = np.argsort(result.network.points.ids)
    return np.c_[result.coordinates, result.sd][order], " ".join(result.warnings)


def reformatted(cell, style):
    if style == "comma":
        return cell.replace(".", ",")
    if style == "padded":
        return f" {cell} "
    if style == "signs":
        return re.sub(r"^(\d+)-(\d+)-([\d.]+)$", "\\1°\\2'\\3\"", cell)
    return f"{cell} m" if re.fullmatch(r"[\d.]+", cell) else cell


@settings(max_examples=200)
@given(
    st.booleans(),
    st.integers(0, 1),
    st.integers(0, 8),
    st.sampled_from(["blank", "comma", "padded", "signs", "unit"])
    | st.from_regex(r"Q[a-z]{2,5}[0-9]?", fullmatch=True),
)
def test_a_changed_column_gives_the_same_result_or_is_named(listed, which, number, change):
    tables = list(good_tables(listed))
    before = outcome(*tables)[0]
    field = list(tables[which][0])[number % len(tables[which][0])]
    name = change if change.startswith("Q") else field
    tables[which] = [
        {
            name if f == field else f: c
            if f != field or name != field
            else ""
            if change == "blank"
            else reformatted(c, change)
            for f, c in row.items()
        }
        for row in tables[which]
    ]
    after, said = outcome(*tables)
    assert (after is not None and np.allclose(after, before, atol=1e-6, rtol=0)) or f"`{name}`" in said, (field, said)


def test_a_users_own_attributes_raise_no_warning():
    points, sights = good_tables(False)
    own = {
        "crew": "2",
        "temp": "12.5",
        "Date": "2026-03-04",
        "time": "10:31:07",
        "Notes": "windy",
        "visibility": "good",
        "mark_no": "1204",
    }
    assert outcome(points, [{**row, **own} for row in sights])[1] == outcome(points, sights)[1]


def test_an_unknown_height_column_leads_the_verdict():
    reading = typed_reading(
        POINTS, "station,target,hz,zenith,slope,hi,Latte / A,B,0,90,100,1.5,1.3 / A,P,30,90,50,1.5,1.3"
    )
    results = core.adjustment_results(core.adjust(reading.network), reading)
    assert not results.verdict.good and "`Latte`" in results.verdict.words[:40]
    assert "<td>Latte</td><td>not used</td>" in results.html()


@pytest.mark.parametrize(
    "table, kinds, values",
    [
        ("station,target,Hz (gon),Dist (ft) / A,P,100,100", [0, 1], [30.48, np.pi / 2]),
        ("station,target,hz_deg,hz_min,hz_sec / A,P,89,59,60.0", [1], [np.pi / 2]),
        ("station,target,Hz,,,HD / ,,d,m,s,m / A,P,90,0,0,5", [0, 1], [5, np.pi / 2]),
        ("station,target,Hz [dms] / A,P,89.596", [1], [np.pi / 2]),
        ("station,target,VA / A,P,-0-00-00.001 / A,Q,45", [6, 6], [np.pi / 2, np.pi / 4]),
        ("station,backsight,target,HA / A,B,P,90", [2], [np.pi / 2]),
        ("station,target,Horizontal Angle / A,P,90", [1], [np.pi / 2]),
        ("station,target,HA,ZA,SD,HD / A,P,0,90,12.345,12.345", [1, 5, 6], [0, 12.345, np.pi / 2]),
        ("station,target,hz,dist / A,P,90,0", [1], [np.pi / 2]),
        ("kind,station,target,value,unit / dist,A,P,5000,mm / dir,A,P,100,gon", [0, 1], [5, np.pi / 2]),
        ("kind,station,target,value,angle_unit / dir,A,B,90,degrees / dir,A,P,100,gon", [1, 1], [np.pi / 2] * 2),
        ("station,target,dist,hi / A,,,0 / ,P,5, / B,,,0 / ,P,96,", [0, 0], [5, 96]),
    ],
)
def test_a_field_book_is_read(table, kinds, values):
    observations = typed(POINTS, table, crs="EPSG:25832").observations
    assert observations.kind.tolist() == kinds
    assert observations.value == pytest.approx(values, abs=1e-7)


def test_a_station_written_anew_is_a_new_set():
    observations = typed(POINTS, "station,target,hz / A,B,0 / ,P,10 / B,A,0 / ,P,5 / A,B,90 / ,P,100").observations
    assert observations.set[0] == observations.set[1] != observations.set[4]


def test_a_compound_crs_gives_the_heights_their_unit():
    reading = typed_reading(
        "id,east,north,height,role / A,1e6,2e5,10,fixed",
        "station,target,dh,sd / A,P,3.280833333,0.01",
        crs="EPSG:2263+5703",
    )
    table = core.adjustment_results(core.adjust(reading.network), reading).table("OUTPUT_POINTS")
    assert table.columns["height"] == pytest.approx([10, 11])


def test_covariances_turn_with_their_crs():
    """At 12° E, 60° N, the norths of UTM 32 and 33 differ by twice atan(tan 3° sin 60°) = 5.197°."""
    columns = {"id": ["A"], "sd_e": [0.001], "sd_n": [0.01]}
    table = core.Table("list", columns, np.array([1]), [[(667294.8, 6655205.5)]], crs="EPSG:25833")
    points = core.read_points(table, core.Conventions("EPSG:25832")).network.points
    assert np.degrees(core.standard_ellipses(points.covariance).azimuth) == pytest.approx(180 - 5.197, abs=0.002)


def test_a_workbooks_merged_cells_and_times(tmp_path):
    def cell(text, more=""):
        return f"<table:table-cell {more}><text:p>{text}</text:p></table:table-cell>"

    covered, two = "<table:covered-table-cell/>", 'table:number-rows-spanned="2"'
    lines = [
        "".join(map(cell, ("station", "target", "hz", "dist"))),
        cell("A", two) + cell("P", two) + cell("", 'office:time-value="PT327H12M55.9S"') + cell("50", two),
        covered * 2 + cell("", 'office:time-value="PT147H12M56S"') + covered,
    ]
    with zipfile.ZipFile(tmp_path / "book.ods", "w") as archive:
        body = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
        archive.writestr("content.xml", f'<document><table:table table:name="s">{body}</table:table></document>')
    observations = core.read_network(
        core.Table.of("points", []), read_workbook(tmp_path / "book.ods")[0]
    ).network.observations
    assert observations.kind.tolist() == [Kind.DISTANCE, Kind.DIRECTION, Kind.DIRECTION]
    assert np.degrees(observations.value[1]) == pytest.approx(327 + 12 / 60 + 55.9 / 3600)


@pytest.mark.parametrize("cell, height, name", [("1.55", 1.55, ""), ("SX12", 0, "SX12"), ("2", 0, "2")])
def test_a_field_called_instrument_is_a_name_unless_it_holds_heights(cell, height, name):
    rows = typed("id,east,north / A,0,0", f"station,target,slope_distance,instrument / A,B,10,{cell}").observations
    assert (rows.hi[0], rows.optional("instrument")[0]) == (height, name)


def test_a_bare_distance_beside_a_zenith_angle_is_doubted_until_it_is_named():
    sights = "from,to,Hz,V,{} / A,B,0,90,100 / A,P,90,80,50"
    (doubt,) = (words for words in typed(POINTS, sights.format("Dist")).notes if "horizontal" in words)
    assert doubt.leads and "759.6 mm" in doubt and "slope_distance=Dist" in doubt
    for heading, named in (("HD", ""), ("distance", ""), ("Dist", "distance=Dist"), ("Dist", "slope_distance=Dist")):
        assert "horizontal" not in " ".join(typed(POINTS, sights.format(heading), observation_columns=named).notes)


@pytest.mark.parametrize(
    "heading, cell, pattern",
    [
        ("Prism const", -30, "`Prism const` is not applied"),
        ("Atm. ppm", 24, "`Atm. ppm` is not applied"),
        ("Prism const", 0, "^$"),
        ("Height of target", 1800, r"more than 30 m in rows 1 and 2.*`ht \(mm\)`"),
    ],
)
def test_corrections_and_heights_that_cannot_be_meant_so_are_named(heading, cell, pattern):
    sights = f"from,to,Hz,HD,{heading} / A,B,0,100,{cell} / A,P,90,50,{cell}"
    assert re.search(pattern, " ".join(typed(POINTS, sights).notes))


def test_no_data_marks_are_no_coordinates():
    points = "id,east,north,height,role / A,0,0,10,fixed / B,100,0,-9999,fixed / P,-9999,-9999,-9999,new"
    result = core.adjust(typed(points, "from,to,Hz,HD,dh / A,B,0,100,1 / A,P,90,50,2"))
    assert result.coordinates[1:] == pytest.approx(np.array([[100, 0, 11], [0, -50, 12]]))
    assert any("read as not known, at points B and P" in words for words in result.warnings)
