"""Each failure names its culprit and a cure."""

from dataclasses import replace

import numpy as np
import pytest
from cases import OWN, network, typed
from simulation import grid, spoilt

from netadjust.core import (
    AngleUnit,
    Cancelled,
    Datum,
    Instrument,
    Kind,
    NetworkError,
    Options,
    Outliers,
    Progress,
    Role,
    adjust,
    limits,
)

POINTS = "id,east,north,role / A,0,0,fixed / B,100,0,fixed / C,50,80,new / BM12,50,-60,new"
OBSERVATIONS = (
    "kind,station,backsight,target,value,sd / distance,A,,C,94.340,.002 / distance,B,,C,94.340,.002 / "
    "distance,A,,BM12,78.102,.002 / distance,B,,BM12,78.102,.002 / distance,C,,BM12,140.001,.002"
)
ISLAND = " / distance,X,,Y,30,.002 / distance,Y,,Z,40,.002 / distance,X,,Z,50,.002"


def failure(points, observations, options=None, **conventions):
    with pytest.raises(NetworkError) as caught:
        adjust(typed(points, observations, **conventions), options)
    return str(caught.value)


FAULTS = {
    "too few": (
        "",
        " / distance,C,,Q,20,.002",
        r"Point Q cannot be located: its only observation is the distance from C to Q \(row 6\). Add a direction",
    ),
    "too few, with coordinates": (
        " / Q,50,100,new",
        " / distance,C,,Q,20,.002 / distance,Q,,C,20,.002",
        "Point Q cannot be located",
    ),
    "collinear": (
        " / Q,200,0,new",
        " / distance,A,,Q,200,.002 / distance,B,,Q,100,.002",
        "Point Q cannot be located.*free to move",
    ),
    "lone direction": (" / Q,50,100,new", " / distance,C,,Q,20,.002 / direction,A,,Q,5,1", "Point Q cannot be located"),
    "misspelt": ("", " / distance,C,,BM21,140,.002", "Is BM21 a misspelling of BM12"),
    "misspelt case": ("", " / distance,A,,c,94.34,.002", "Is c a misspelling of C"),
    "unconnected": (" / X,500,0, / Y,530,0, / Z,530,40,", ISLAND, "No observation connects points X, Y and Z"),
    "hinged": (
        " / Y,80,80, / Z,80,120,",
        ISLAND.replace("X", "C"),
        "(?s)Point Y cannot be located.*Point Z cannot be located",
    ),
    "coincident": (
        " / Q,50,80,new",
        " / distance,Q,,C,5,.002 / distance,Q,,A,94,.002",
        r"Points Q and C coincide.*row 6",
    ),
    "sight to itself": ("", " / distance,C,,C,5,.002", r"from C to C \(row 6\) is a sight to itself"),
    "duplicate": (" / C,1,1,new", "", r"point C\): the id is a duplicate, in rows 3 and 5"),
    "zero sd": ("", " / distance,A,,C,94.34,0", r"\(row 6\) has an sd that is zero or negative"),
    "negative sd": ("", " / distance,A,,C,94.34,-1", r"\(row 6\) has an sd that is zero or negative"),
    "missing sd": ("", " / dh,C,,Q,1,", "height_diff in row 6 has no sd.*length"),
    "missing value": ("", " / distance,A,,C,,.002", r"\(row 6\) has no value"),
    "negative distance": ("", " / distance,A,,C,-94.34,.002", r"\(row 6\) is not longer than zero"),
    "text": ("", " / distance,A,,C,94.3x,.002", "Row 6 of observations: `value` is '94.3x', which is not a number"),
    "NaN": (" / Q,NaN,5,new", "", r"Row 5 of points \(point Q\): `east` is 'NaN'"),
    "infinity": ("", " / distance,A,,C,94.34,inf", "Row 6 of observations: `sd` is 'inf'"),
    "unknown kind": ("", " / distanse,A,,C,94.34,.002", "Row 6.*'distanse', which is unknown. Did you mean distance"),
    "unknown role": (" / Q,1,5,fixd", "", "point Q.*'fixd', which is unknown. Did you mean fixed"),
    "no backsight": ("", " / angle,A,,C,30,2", "Row 6 of observations: `backsight` is empty"),
    "half a position": (" / Q,1,,new", "", "point Q.*only one of `east` and `north`"),
    "control without coordinates": (
        " / Q,,,fixed",
        " / distance,C,,Q,20,.002",
        "Point Q is control, but has no coordinates",
    ),
    "weighted without sd": (
        " / Q,50,100,weighted",
        " / distance,C,,Q,20,.002",
        "Point Q is weighted, but its `sd_e` is empty",
    ),
}


@pytest.mark.parametrize("name", FAULTS)
def test_the_error_names_the_culprit(name):
    points, observations, pattern = FAULTS[name]
    with pytest.raises(NetworkError, match=pattern):
        adjust(typed(POINTS + points, OBSERVATIONS + observations))


def test_a_misspelt_id_that_makes_a_second_point_on_one_mark_is_warned_of():
    polar = " / distance,A,,BM21,78.102,.002 / angle,A,B,BM21,50.1944,3"
    assert "BM21=BM12" in " ".join(adjust(typed(POINTS, OBSERVATIONS + polar)).warnings)


def test_a_trilateration_on_two_points_has_a_mirror_image():
    with pytest.raises(NetworkError, match="^The observations fit points P1, P2.* and their mirror image equally well"):
        adjust(grid(4, kinds=[Kind.DISTANCE], rough=None)[0])


def test_one_run_lists_all_problems():
    more = (
        " / distance,A,,C,x,.002 / leap,A,,C,1,1 / distance,B,,C,94.34,0 / distance,C,,C,1,1 / distance,A,,Q,20,.002"
        + ISLAND
    )
    words = failure(POINTS + " / A,1,1,new", OBSERVATIONS + more)
    assert words.startswith("7 problems")
    for part in ("duplicate", "Row 6", "Row 7", "(row 8)", "(row 9)", "Point Q", "X, Y and Z"):
        assert part in words


@pytest.mark.parametrize(
    "kinds, loose",
    [
        ([Kind.DISTANCE], "the rotation of"),
        ([Kind.AZIMUTH], "the scale of"),
        ([Kind.DIRECTION], "the rotation and scale of"),
    ],
)
@pytest.mark.parametrize("role", [Role.FIXED, Role.DATUM])
def test_a_loose_datum_says_what_is_loose(kinds, loose, role):
    with pytest.raises(NetworkError, match=f"datum is loose: nothing holds {loose} points P"):
        adjust(grid(3, kinds=kinds)[0].with_roles(np.eye(9)[0] * role))


def test_a_weak_point_in_a_free_network_is_named_alone():
    words = failure(
        POINTS.replace("fixed", "new") + " / Q,900,0,new",
        OBSERVATIONS + " / distance,A,,B,100,.002 / distance,A,,Q,900,.002 / distance,B,,Q,800,.002",
    )
    assert words.startswith("Point Q cannot be located")


def test_two_free_parts_are_solved_with_a_warning():
    adjustment = adjust(
        typed(POINTS + " / X,500,0, / Y,530,0, / Z,530,40,", OBSERVATIONS + ISLAND), Options(Datum.FREE)
    )
    assert adjustment.defect == 6 and "2 unconnected parts" in " ".join(adjustment.warnings)


@pytest.mark.parametrize("given", ["", " / P,1,-99,new"])
def test_the_danger_circle(given):
    circle = "id,east,north,role / A,-100,0,fixed / B,0,100,fixed / C,100,0,fixed"
    sights = "kind,station,target,value,sd / direction,P,A,0,2 / direction,P,B,45.0004,2 / direction,P,C,89.9997,2"
    assert "Point P lies on or near the danger circle" in failure(circle + given, sights)


def test_a_covariance_that_is_not_positive_definite():
    vector = "kind,station,target,dx,dy,dz,cxx,cxy,cxz,cyy,cyz,czz / vector,A,B,1,2,3,1e-6,2e-6,0,1e-6,0,1e-6"
    assert "Row 1 of observations: the vector's covariance is not positive definite" in failure(
        "id,east,north,height,role / A,0,0,0,fixed", vector
    )
    cluster = (
        "kind,station,target,value,sd,member,correlated / dh,A,B,1,1,1, / dh,A,B,1,1,2,1:0.9 / dh,A,B,1,1,3,1:0.9 "
        "2:-0.9"
    )
    assert "(row 1) and those correlated with it is not positive definite" in failure(
        "id,height,role / A,0,fixed", cluster
    )


def test_an_instrument_of_zero_leaves_the_sd_missing():
    words = failure(POINTS, OBSERVATIONS + " / distance,A,,C,94.34,", Options(instrument=Instrument(0, 0)))
    assert "row 6 has no sd" in words and "SD_DISTANCE" in words


def test_a_run_that_does_not_converge_is_an_error():
    apart = " / distance,A,,Q,40,.002 / distance,B,,Q,40,.002"
    assert "does not converge: points Q" in failure(POINTS + " / Q,50,1,new", OBSERVATIONS + apart)


@pytest.mark.parametrize("rough", [0.05, None], ids=["given", "computed"])
@pytest.mark.parametrize("outliers", [Outliers.FLAG, Outliers.REJECT])
def test_the_cause_is_recognised_when_everything_is_off(rough, outliers):
    good = grid(4, fixed=(0, 3, -1), rough=rough)[0]
    rows = good.observations
    mistakes = {
        "East and north seem to be swapped": good.with_points(coordinates=good.points.coordinates[:, [1, 0, 2]]),
        "seem to be in gon, not degrees": good.with_observations(
            value=rows.value * np.where(rows.angular, 400 / 360, 1)
        ),
        "seem to be in feet": good.with_observations(value=rows.value / np.where(rows.angular, 1, 0.3048)),
        "seem to be in degrees, not gon": replace(
            good, units=replace(good.units, angle=AngleUnit.GON)
        ).with_observations(value=rows.value * np.where(rows.angular, 0.9, 1)),
    }
    for words, wrong in mistakes.items():
        with pytest.raises(NetworkError, match=words):
            adjust(wrong, Options(outliers=outliers))


def test_packed_angles_read_as_decimal_degrees_are_recognised():
    good = network(OWN / "papers" / "sixteen-combined")
    rows = good.observations
    packed = replace(good.units, angle=AngleUnit.PACKED).values(rows.value, rows.angular)
    with pytest.raises(NetworkError, match="seem to be in packed"):
        adjust(good.with_observations(value=np.where(rows.angular, np.radians(packed), rows.value)))


def test_sds_in_millimetres_are_recognised():
    assert "seem to be in millimetres" in " ".join(adjust(typed(POINTS, OBSERVATIONS.replace(",.002", ",2"))).warnings)


def test_undeterminable_points_can_be_set_aside():
    more = " / distance,C,,Q,20,.002 / distance,Q,,R,20,.002 / distance,A,,M,70,.002 / distance,B,,M,70,.002" + ISLAND
    adjustment = adjust(typed(POINTS, OBSERVATIONS + more), Options(set_aside=True))
    assert sorted(adjustment.network.points.ids[adjustment.set_aside]) == ["M", "Q", "R", "X", "Y", "Z"]
    assert adjustment.status.tolist() == ["used"] * 5 + ["unused"] * 7
    np.testing.assert_allclose(adjustment.coordinates[:4], adjust(typed(POINTS, OBSERVATIONS)).coordinates)


def test_too_large_a_network_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "POINTS", 3)
    assert "There are 4 points; the limit is 3" in failure(POINTS, OBSERVATIONS)


def test_progress_is_reported_and_cancel_stops_the_run():
    seen, bad = [], spoilt(grid(8, rough=None)[0], [5], [1.0])
    adjust(bad, Options(outliers=Outliers.REJECT), Progress(seen.append))
    assert len(set(seen)) > 10 and seen[-1] == max(seen) == 1
    for calls in (1, len(seen) // 2):
        seen.clear()
        with pytest.raises(Cancelled):
            adjust(
                bad, Options(outliers=Outliers.REJECT), Progress(seen.append, lambda calls=calls: len(seen) >= calls)
            )
