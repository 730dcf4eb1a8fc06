import re
from contextlib import suppress
from xml.etree import ElementTree

import numpy as np
import pytest
from cases import OWN, from_import, network, own, shared, typed
from hypothesis import given, settings
from hypothesis import strategies as st
from simulation import grid

from netadjust.core import Kind, NetworkError, Options, Variance, adjust
from netadjust.core.formats import gama_xml, import_file
from netadjust.core.formats.gama.reader import read_gama

COMPASS = {"n": (0, 1), "s": (0, -1), "e": (1, 0), "w": (-1, 0)}


def document(body, attributes="", defaults=""):
    return (
        f"<gama-local>\n<network {attributes}>\n<points-observations "
        f"{defaults}>\n{body}</points-observations></network></gama-local>"
    )


@pytest.mark.parametrize("path", shared("formats/gama/*.gkf"))
def test_files_adjust_to_gamas_results(path):
    imported = import_file(path)
    adjustment = adjust(from_import(imported), Options(variance=Variance(imported.a_priori)))
    text = path.with_suffix(".result.xml").read_text()
    result = ElementTree.fromstring(re.sub(r'xmlns="[^"]*"', "", text))
    assert adjustment.redundancy == int(result.findtext(".//degrees-of-freedom"))
    square_sum = (
        float(result.findtext(".//sum-of-squares")) / float(result.findtext(".//standard-deviation/apriori")) ** 2
    )
    assert adjustment.solution.square_sum == pytest.approx(square_sum, rel=1e-4, abs=1e-12)
    axes = np.array([COMPASS[letter] for letter in result.find("network-general-parameters").get("axes-xy")])
    for point in result.find(".//adjusted"):
        given = {child.tag.lower(): child.text for child in point}
        found = adjustment.coordinates[adjustment.network.points.index[given["id"]]]
        for letter, value in zip("xyz", (*axes @ found[:2], found[2])):
            assert letter not in given or value == pytest.approx(float(given[letter]), abs=2e-5)
    for ellipse in result.iter("ellipse"):
        major = adjustment.ellipses.major[adjustment.network.points.index[ellipse.findtext("id")]]
        assert major == pytest.approx(float(ellipse.findtext("major")) / 1000, rel=0.002, abs=1e-6)
    assert_round_trip(from_import(imported))


def assert_round_trip(before):
    after = from_import(read_gama(gama_xml(before)[0], "exported"))
    one, two = adjust(before), adjust(after)
    order = after.points.numbers(before.points.ids)
    assert two.redundancy == one.redundancy and two.solution.square_sum == pytest.approx(
        one.solution.square_sum, rel=1e-6, abs=1e-9
    )
    np.testing.assert_allclose(two.coordinates[order], one.coordinates, atol=1e-6, rtol=0)
    np.testing.assert_allclose(two.covariance[order], one.covariance, rtol=1e-4, atol=1e-12)


@pytest.mark.parametrize("folder", own("papers/*"))
def test_export_then_import_gives_the_same_adjustment(folder):
    assert_round_trip(network(folder))


def test_export_keeps_space_vectors_weighted_points_clusters_and_odd_ids():
    assert_round_trip(
        grid(3, kinds=(Kind.DIRECTION, Kind.SLOPE_DISTANCE, Kind.ZENITH, Kind.HEIGHT_DIFF, Kind.AZIMUTH), fixed=())[0]
    )
    assert_round_trip(
        typed(
            "id,east,north,height,role,sd_e,sd_n,cov_en,sd_h / <b>&,0,0,0,weighted,.01,.02,1e-4,.03 / "
            "O'Neil,50,0,1,weighted,.01,.01,,.01",
            "kind,station,target,value,sd,dx,dy,dz,cxx,cxy,cxz,cyy,cyz,czz,member,correlated / "
            "vector,<b>&,O'Neil,,,50.01,.02,1,1e-4,2e-5,-1e-5,2e-4,3e-5,4e-4,1, / "
            "vector,O'Neil,C,,,5,7,1,1e-4,0,0,1e-4,0,1e-4,4,1:0.3|2:-0.2 3:0.1 / "
            "distance,<b>&,C,55.44,.01,,,,,,,,,,7, / dh,<b>&,C,2.01,.01,,,,,,,,,,, / "
            "distance,O'Neil,C,8.6,.01,,,,,,,,,,8,7:0.4",
        )
    )


def test_export_says_what_it_leaves_out_and_refuses_the_ellipsoid():
    checked = typed("id,height,role / A,0,fixed", "kind,station,target,value,sd,use / dh,A,B,1,1, / dh,A,B,1,1,check")
    assert "leaves out row 2" in gama_xml(checked)[1][0]
    with pytest.raises(NetworkError, match="on the plane"):
        gama_xml(network(OWN / "ellipsoid" / "bessel-geographic"))


@pytest.mark.parametrize("axes", ["ne", "sw", "es", "wn", "en", "nw", "se", "ws"])
@pytest.mark.parametrize("angles, turn", [("left-handed", 1), ("right-handed", -1)])
def test_every_orientation_and_both_senses_give_the_same_point(axes, angles, turn):
    def at(east, north, names=("x", "y")):
        return " ".join(f'{name}="{np.dot(COMPASS[letter], (east, north))}"' for name, letter in zip(names, axes))

    body = f"""<point id="A" {at(100, 200)} z="0" fix="xyz"/><point id="B" {at(100, 300)} fix="xy"/>
    <point id="P" adj="xyz"/>
    <obs from="A"><direction to="B" val="0"/><direction to="P" val="{turn * 50}"/>
    <azimuth to="P" val="{turn * 45}-00-00" stdev="3.24"/>
    <distance to="P" val="141.4213562"/></obs>
    <vectors><vec from="A" to="P" {at(100, 100, ("dx", "dy"))} dz="5"/>
    <cov-mat dim="3" band="1">4 1 4 0 4</cov-mat></vectors>"""
    imported = read_gama(
        document(body, f'axes-xy="{axes}" angles="{angles}"', 'direction-stdev="10" distance-stdev="2 10 2"'), "test"
    )
    adjustment = adjust(from_import(imported))
    np.testing.assert_allclose(adjustment.coordinates[2], [200, 300, 5], atol=1e-6)
    assert adjustment.solution.square_sum < 1e-6
    assert imported.observations.columns["sd"][:4] == pytest.approx([1, 1, 1, 0.0022])
    assert imported.observations.columns["cxy"][4] == pytest.approx(
        1e-6 * np.sum(COMPASS[axes[0]]) * np.sum(COMPASS[axes[1]])
    )


def test_an_unsupported_record_is_reported_with_its_line():
    imported = read_gama(document('<point id="A" z="1" fix="z"/>\n<obs from="A">\n<gravity val="9"/></obs>'), "test")
    assert (
        imported.notes == ("test, line 6: <gravity> is not supported, and was left out.",) and imported.unsupported == 1
    )


@pytest.mark.parametrize(
    "text, pattern",
    [
        ('<!DOCTYPE x [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>' + document("&b;"), "Entities are not expanded"),
        ('<!DOCTYPE x SYSTEM "missing.dtd">' + document("&outside;"), "Entities are not expanded"),
        ("<a>" * 5000, "nested elements.*limit is 20"),
        (document(""), "yields no coordinates and no observations"),
        (document("<obs>"), "Line 4 of test is not well-formed"),
        ("<kml/>", "not the input of gama-local"),
        (
            document('<point id="A" x="a" y="1"/>\n<obs from="A"><distance val="1"/></obs>'),
            "(?s)Line 4.*`x` is 'a'.*Line 5.*lacks `to`",
        ),
        (
            document('<obs from="A"><dh to="B" val="1"/><cov-mat dim="2" band="0">1 1</cov-mat></obs>'),
            "must have dim 1",
        ),
    ],
    ids=range(8),
)
def test_a_bad_file_is_a_clear_error(text, pattern):
    with pytest.raises(NetworkError, match=pattern):
        read_gama(text, "test")


SAMPLE = re.split(r'(?<=[" >])', gama_xml(grid(2, kinds=(Kind.DIRECTION, Kind.VECTOR_X, Kind.ZENITH))[0])[0])


@settings(max_examples=250)
@given(
    st.dictionaries(
        st.integers(0, len(SAMPLE) - 1),
        st.sampled_from(["", '"', '-1"', '0"', '1e99"', 'x"', "0 ", "<point>", '1-70-0"']),
        max_size=3,
    )
)
def test_a_damaged_file_ends_in_a_result_or_a_clear_error(changes):
    with suppress(NetworkError):
        assert len(
            from_import(read_gama("".join(changes.get(at, part) for at, part in enumerate(SAMPLE)), "test")).points
        )


def test_export_gives_gama_what_it_can_digest():
    points = "id,east,north,height,role / A,0,0,0,fixed / B,60,0,0,fixed / P,7,70,,new"
    measured = (
        "kind,station,target,value,sd,member,correlated / distance,A,P,80,.01,1, / distance,B,P,100,.01,, / "
        "dh,A,P,1,.01,2,"
    )
    text = gama_xml(typed(points, measured))[0]
    assert 'sigma-apr="10"' in text and re.search(r'id="P" x="(80|79.9999)', text)
    with pytest.raises(NetworkError, match="only height differences"):
        gama_xml(typed(points, measured + "1:0.4"))
