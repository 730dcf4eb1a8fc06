"""Real files of each format against their facts.json, and the real networks from file to coordinates."""

import json
import re
from contextlib import suppress
from dataclasses import replace

import numpy as np
import pytest
from cases import ABSENT, SHARED, from_import, need, rows
from hypothesis import given, settings
from hypothesis import strategies as st

from netadjust import core
from netadjust.core import Job, NetworkError, Role, import_files
from netadjust.core.reading import read_instruments
from netadjust.core.units import ARC_SECOND

FILES = [
    pytest.param(path.parent / entry["file"], entry["facts"], id=entry["file"])
    for path in sorted(SHARED.glob("formats/*/facts.json"))
    for entry in json.loads(path.read_text(encoding="utf-8"))["files"]
] or [pytest.param(None, None, marks=pytest.mark.skip(reason=ABSENT))]


def records(imported):
    columns = imported.observations.columns
    return [dict(zip(columns, row)) for row in zip(*columns.values())]


def facts_of(folder, number=0):
    return json.loads(need(f"formats/{folder}/facts.json").read_text(encoding="utf-8"))["files"][number]["facts"]


def held(network, coordinates):
    """`coordinates` are north, east and height by id."""
    points = network.points
    given, chosen = np.full((len(points), 3), np.nan), points.find(coordinates, "the test")
    given[chosen] = np.array(list(coordinates.values()))[:, [1, 0, 2]]
    return network.with_points(coordinates=given).with_roles(np.where(np.isfinite(given[:, 0]), Role.FIXED, Role.NEW))


@pytest.mark.parametrize("path, facts", FILES)
def test_a_file_reproduces_its_facts(path, facts, tmp_path):
    (tmp_path / "nameless").write_bytes(path.read_bytes())
    imported = import_files([tmp_path / "nameless"])
    found, metres = records(imported), imported.length_unit.metres(1)
    degrees = 0.9 if imported.angle_unit == core.AngleUnit.GON else 1

    def of_kind(kind):
        return [row for row in found if row["kind"] == kind]

    if "sights" in facts:
        assert sum(row["readings"] for row in of_kind("zenith")) == facts["sights"]
        # A mean of two faces with unequal counts is not quite the mean of all readings.
        assert sum(row["value"] * row["readings"] for row in of_kind("slope_distance")) * metres == pytest.approx(
            facts["sum_of_slope_m"], abs=0.01
        )
        assert len({summary.station for summary in imported.set_ups}) == facts["distinct_stations"]
        for sight in facts["observations"]:
            zenith = min(sight["zenith_deg"], 360 - sight["zenith_deg"])
            same = [
                row
                for row in of_kind("zenith")
                if row["target"].removesuffix(" (sighted)") == sight["target"]
                and row["station"] == (sight["station"] or "STATION_1")
            ]
            assert any(
                [row["value"] * degrees, (row["hi"] or 0) * metres, (row["ht"] or 0) * metres]
                == pytest.approx([zenith, sight["hi_m"], sight["ht_m"]], abs=0.009)
                for row in same
            )
            turned = [
                (row["value"] * degrees - sight["hz_deg"] + 90) % 180 - 90
                for row in of_kind("direction")
                if row["target"] == same[0]["target"]
            ]
            assert min(map(abs, turned)) < 0.009
    if "levelling_setups" in facts:
        assert sum(row["setups"] for row in found) == facts["levelling_setups"] + facts.get("intermediate_sights", 0)
        assert len({row["levelling_line"] for row in found}) == facts["lines"]
    if "baselines" in facts or "independent_baselines" in facts:
        assert len(of_kind("vector")) == facts.get("baselines", facts.get("independent_baselines"))
        for each in facts.get("observations") or [facts["first_baseline"]]:
            row = next(
                row for row in found if [row["dx"], row["dy"], row["dz"]] == pytest.approx(each["dxyz_m"], abs=1e-6)
            )
            own = [row[name] for name in ("cxx", "cxy", "cxz", "cyy", "cyz", "czz")]
            if "sd_m" in each:
                assert (
                    np.sqrt(own[::3] + own[5:]) == pytest.approx(each["sd_m"])
                    and (row["use"] == "no") == each["rejected"]
                )
            else:
                assert own == pytest.approx(
                    each.get("cov_xx_xy_xz_yy_yz_zz") or np.array(each["covariance_m2"])[np.triu_indices(3)].tolist(),
                    rel=1e-6,
                )


def test_jobxml_adjusts_to_the_instruments_own_coordinates():
    network = from_import(import_files([need("formats/jobxml/trimble_s7_network.jxl")]))
    adjustment = core.adjust(network)
    assert np.nanmax(np.abs(adjustment.corrections[:, :2])) < 0.02 and adjustment.redundancy > 100


def test_the_rw5_traverse_closes_on_the_aliases_that_the_import_suggests():
    path = need("formats/rw5/survce_traverse_19legs.rw5")
    imported = import_files([path])
    assert imported.unsupported == 4 and any("lines 547, 548, 555 and 556" in note for note in imported.notes)
    closing = {"1087": "103", "1093": "104", "1096": "121"}
    assert closing.items() <= imported.suggested_aliases.items()
    open_ended, closed = (
        core.adjust(from_import(each)) for each in (imported, import_files([path], Job(aliases=closing)))
    )
    assert closed.redundancy > open_ended.redundancy + 5


def test_the_sdr_network_gives_gamas_coordinates_and_its_blunder():
    facts, imported = facts_of("sdr33")["gama"], import_files([need("formats/sdr33/set600_network.sdr")])
    assert any("faces to M3 disagree" in note for note in imported.notes)
    adjustment = core.adjust(
        held(from_import(imported), facts["fixed_NEZ"]),
        core.Options(outliers=core.Outliers.REJECT, outlier_test=core.OutlierTest.POPE),
    )
    # Gama had each face by itself, under other weights, and no instrument heights.
    for name, (north, east, height) in facts["adjusted_NEZ"].items():
        assert adjustment.coordinates[adjustment.network.points.index[name]] == pytest.approx(
            [east, north, height - 0.4 * name.startswith("ST")], abs=0.005
        )


def test_the_nikon_network_names_its_blunders():
    imported = import_files([need("formats/nikon/npl322_network.raw")])
    assert any("Z7 disagree" in note for note in imported.notes)
    adjustment = core.adjust(from_import(imported), core.Options(outliers=core.Outliers.REJECT))
    assert imported.suggested_aliases.get("Z10") == "Z9" or any(
        "Z10 is probably Z9" in words for words in adjustment.warnings
    )
    first, second = adjustment.coordinates[adjustment.network.points.find(["Z6", "Z7"], "the test"), :2]
    assert np.hypot(*(first - second)) == pytest.approx(57.3825, abs=0.006)


def test_the_levelling_network_shows_its_faults_and_then_gives_the_reference():
    facts = facts_of("gsi-level")["reference_adjustment"]["line_17_starting_at_H"]
    imported = import_files([need("formats/gsi-level/dna03_bffb_network.gsi")])
    assert sum("heights differ from the readings" in note for note in imported.notes) == 2
    network = from_import(imported)
    points, in_line = network.points, np.array(imported.observations.columns["levelling_line"]) == 17
    heights = np.where(np.isin(points.ids, ["G", "P"]), 0, np.nan)
    network = network.with_points(coordinates=np.c_[points.coordinates[:, :2], heights]).with_roles(
        np.where(heights == 0, Role.FIXED, Role.NEW)
    )
    assert in_line[core.adjust(network).ranked_suspects[0]]
    mended = core.adjust(
        network.with_observations(station=np.where(in_line, points.index["H"], network.observations.station))
    )
    for name, height in {**facts["heights_m_G_is_0"], **facts["separate_part_heights_m_P_is_0"]}.items():
        assert mended.coordinates[points.index[name], 2] == pytest.approx(height, abs=1e-5)
    assert mended.redundancy == facts["dof"] and mended.variance_factor**0.5 == pytest.approx(
        facts["s0_mm_per_sqrt_km"], rel=1e-3
    )


def test_dynadjusts_network_gives_its_result():
    folder = need("formats/dynadjust")
    imported = import_files([folder / "gnss-network.stn", folder / "gnss-network.msr"])
    adjustment = core.adjust(from_import(imported, imported.crs))
    listing = (folder / "gnss.simult.adj.expected").read_text().partition("Adjusted Coordinates")[2]
    for name, place in zip(
        adjustment.network.points.ids, adjustment.network.figure(adjustment.coordinates).cartesian()
    ):
        assert place == pytest.approx(
            list(map(float, re.search(rf"^{name} .*", listing, re.M)[0].split()[6:9])), abs=5e-4
        )


def test_the_gfile_takes_its_names_from_the_serial_file_and_gives_adjusts_coordinates():
    folder, facts = need("formats/gfile"), facts_of("gfile")["adjust"]
    assert "AZPG" in import_files([folder / "grand_canyon.gfile", folder / "grand_canyon.serfil"]).points.columns["id"]
    network, crs = from_import(import_files([folder / "grand_canyon.gfile"]), "EPSG:6318"), core.Projection("EPSG:6318")
    longitude, latitude, height = np.ravel(crs.from_geocentric(np.array([facts["XYZ_by_ssn"]["0006"]])))
    adjustment = core.adjust(held(network, {"0006": (latitude, longitude, height)}))
    assert adjustment.redundancy == facts["dof"]
    assert network.figure(adjustment.coordinates).cartesian() == pytest.approx(
        np.array([facts["XYZ_by_ssn"][name] for name in network.points.ids]), abs=0.03
    )


def test_starnets_traverse_gives_its_listing():
    folder = need("formats/starnet")
    imported = import_files([folder / "traverse.dat"], Job("EPSG:2953"))
    instruments = read_instruments(core.read_csv(folder / "traverse-instruments.csv"), core.Instrument(), ARC_SECOND)
    adjustment = core.adjust(from_import(imported, "EPSG:2953"), core.Options(instruments=instruments, refraction=0.14))
    listing = (folder / "traverse.lst").read_text().partition("Adjusted Coordinates (")[2]
    for point in np.flatnonzero(adjustment.network.observed[:, 0]):
        listed = re.search(rf"^{adjustment.network.points.ids[point]} .*", listing, re.M)[0].split()[1:4]
        assert adjustment.coordinates[point, [1, 0, 2]] == pytest.approx(list(map(float, listed)), abs=2e-4)
    assert adjustment.redundancy == 1064 and len(rows(folder / "traverse-instruments.csv")) == 3


def test_starnets_design_project_gives_its_ellipses():
    folder = need("formats/starnet/camp-design")
    imported = import_files([folder / "camp-design.snproj"])
    adjustment = core.design(from_import(imported, imported.crs)).adjustment
    listing = (folder / "camp-design.lst").read_text().partition("Station Coordinate Error Ellipses (")[2]
    ellipses = adjustment.ellipses.scaled(adjustment.confidence_factor())
    for point in np.flatnonzero(adjustment.adjusted[:, 0]):
        listed = re.search(rf"^{adjustment.network.points.ids[point]} .*", listing, re.M)[0].split()[1:3]
        assert [ellipses.major[point], ellipses.minor[point]] == pytest.approx(list(map(float, listed)), rel=2e-3)


def test_coldstream_adjusts_without_two_heights():
    imported = import_files([need("formats/starnet/coldstream/coldstream.snproj")])
    adjustment = core.adjust(
        from_import(imported, imported.crs), replace(core.Options(), refraction=imported.settings["REFRACTION"])
    )
    assert np.isfinite(adjustment.coordinates[:, 0]).all() and np.isnan(adjustment.coordinates[:, 2]).sum() == 2


@pytest.mark.parametrize("path, facts", FILES)
@settings(max_examples=12)
@given(
    changes=st.dictionaries(
        st.integers(0, 5999),
        st.sampled_from([b"", *(bytes([c]) for c in b"0-9.,|_ \n*A\xff\0")]),
        min_size=1,
        max_size=6,
    )
)
def test_a_damaged_file_ends_in_a_result_or_a_clear_error(path, facts, changes, tmp_path_factory):
    data, damaged = path.read_bytes()[:6000], tmp_path_factory.mktemp("damaged") / path.name
    places = {at % len(data): letter for at, letter in changes.items()}
    damaged.write_bytes(b"".join(places.get(at, data[at : at + 1]) for at in range(len(data))))
    with suppress(NetworkError):
        assert core.import_results(import_files([damaged])).html()
