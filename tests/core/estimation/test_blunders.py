from dataclasses import replace

import numpy as np
import pytest
from cases import OWN, network, typed
from simulation import grid, remeasured, sights, spoilt, survey

from netadjust.core import (
    Instrument,
    Kind,
    NetworkError,
    Options,
    Outliers,
    OutlierTest,
    Use,
    adjust,
    external_reliability,
    misclosures,
)
from netadjust.core.quality import reliability as reliability_module
from netadjust.core.units import ARC_SECOND

REJECT, ROBUST = Options(outliers=Outliers.REJECT), Options(outliers=Outliers.ROBUST)


def rejected(adjustment):
    return np.flatnonzero(adjustment.status == "rejected").tolist()


@pytest.mark.parametrize("test", OutlierTest)
def test_rejection_equals_leaving_the_rows_out(test):
    wrong = [3, 90, 200, 250]
    bad = spoilt(grid(6, seed=2)[0], wrong, [1e-4, -2e-4, 3e-4, 0.03])
    found = adjust(bad, replace(REJECT, outlier_test=test))
    clean = adjust(replace(bad, observations=bad.observations.without(np.isin(np.arange(330), wrong))))
    assert rejected(found) == wrong and found.redundancy == clean.redundancy
    np.testing.assert_allclose(found.coordinates, clean.coordinates, atol=1e-8)
    np.testing.assert_allclose(found.estimated_error[wrong], [1e-4, -2e-4, 3e-4, 0.03], rtol=0.25)


@pytest.mark.parametrize("rough", [0.05, None], ids=["given", "computed"])
@pytest.mark.parametrize("options", [REJECT, ROBUST], ids=["reject", "robust"])
@pytest.mark.parametrize("error", ["face", "60 degrees", "swapped targets", "100 m"])
def test_a_gross_error_wrecks_neither_the_start_nor_the_iteration(error, options, rough):
    clean, truth = grid(4, seed=1, rough=rough)
    rows = clean.observations
    # A swap in a set of three leaves no majority to say which two are wrong.
    for entry in np.flatnonzero(np.bincount(rows.station[:84])[rows.station[:42]] >= 5)[::6]:
        other = np.flatnonzero(
            rows.are(Kind.DIRECTION) & (rows.station == rows.station[entry]) & (np.arange(126) != entry)
        )[0]
        gap = rows.value[other] - rows.value[entry]
        entries, errors = {
            "face": ([entry], [np.pi]),
            "60 degrees": ([entry], [np.pi / 3]),
            "swapped targets": ([entry, other], [gap, -gap]),
            "100 m": ([84 + entry], [100]),
        }[error]
        adjustment = adjust(spoilt(clean, entries, errors), options)
        assert np.abs(adjustment.coordinates - truth)[:, :2].max() < 0.006
        assert set(entries) <= set(rejected(adjustment)) and len(rejected(adjustment)) <= len(entries) + 1


def test_without_rejection_a_gross_error_is_named_first():
    for entry in range(0, 84, 9):
        try:
            words = next(
                w
                for w in adjust(spoilt(grid(4, seed=1, rough=None)[0], [entry], [np.pi / 3])).warnings
                if "Suspect" in w
            )
        except NetworkError as error:
            words = str(error)
        assert f"(row {entry + 1})" in words


def test_a_wrong_first_distance_does_not_outvote_the_right_ones():
    truth = np.array([[0, 0, 0], [0, 500, 0], [600, 550, 0], [550, -40, 0]], dtype=float)
    rows = sights(*np.triu_indices(4, 1), [Kind.DISTANCE, Kind.DIRECTION]).joined(sights([0], [1], [Kind.AZIMUTH]))
    network = survey(truth, rows, np.random.default_rng(0), fixed=[0], rough=None)
    for entry in range(6):
        adjustment = adjust(spoilt(network, [entry], [600]), REJECT)
        assert rejected(adjustment) == [entry]
        assert np.abs(adjustment.coordinates - truth)[:, :2].max() < 0.03


def test_a_vector_is_rejected_whole():
    network = grid(4, seed=2, kinds=[Kind.VECTOR_X])[0]
    assert adjust(network).outlier_count == 0
    adjustment = adjust(spoilt(network, [31], [0.05]), REJECT)
    assert rejected(adjustment) == [30, 31, 32] and adjustment.outlier_count == 1


def test_robust_reweighting_keeps_part_of_a_marginal_observation():
    adjustment = adjust(network(OWN / "blunders" / "sixteen-misread-angles"), ROBUST)
    share = adjustment.solution.weights.share
    assert (np.flatnonzero(share < 1) + 1).tolist() == [3, 24, 36] and share[2] == share[23] == 0 < share[35]


def test_an_error_of_one_mdb_is_found_four_times_in_five_and_a_good_row_rarely_flagged():
    clean, truth = grid(3, seed=4)
    mdb, found, alarms = adjust(clean).mdb, [], []
    for seed in range(240):
        noisy, entry = remeasured(clean, truth, seed), seed % 60
        found.append(adjust(spoilt(noisy, [entry], [mdb[entry]])).suspects[entry])
        alarms.append(adjust(noisy).suspects.mean())
    assert np.mean(found) == pytest.approx(0.8, abs=0.07) and np.mean(alarms) < 0.0025


LOOP = (
    "id,height,role / A,0,fixed",
    "kind,station,target,value,sd / dh,A,B,1,.001 / dh,B,C,1,.001 / dh,C,A,-2.03,.001 / dh,C,D,5,.001",
)


@pytest.mark.parametrize("options", [Options(), REJECT], ids=["flag", "reject"])
def test_the_lines_of_one_loop_cannot_be_told_apart_and_a_spur_is_unchecked(options):
    adjustment = adjust(typed(*LOOP), options)
    assert adjustment.twins[0] == [1, 2] and "cannot be told apart" in " ".join(adjustment.warnings)
    assert np.isnan(adjustment.w[3]) and np.isnan(adjustment.mdb[3])
    assert np.isinf(external_reliability(adjustment).height[3])


def test_external_reliability_is_the_largest_shift_by_one_mdb(monkeypatch):
    clean = grid(3, seed=4, fixed=())[0]
    adjustment = adjust(clean)
    shifts = [
        adjust(spoilt(clean, [entry], [mdb])).coordinates - adjustment.coordinates
        for entry, mdb in enumerate(adjustment.mdb)
    ]
    largest = np.linalg.norm(shifts, axis=2).max(axis=0)
    np.testing.assert_allclose(external_reliability(adjustment).position, largest, rtol=1e-3)
    monkeypatch.setattr(reliability_module, "EXACT_UP_TO", 0)
    local = external_reliability(adjustment)
    assert not local.exact and (local.position <= largest * 1.001).all() and (local.position > 0.6 * largest).all()


def test_misclosures_are_sums_of_the_observed_values():
    sixteen = network(OWN / "blunders" / "sixteen-misread-angles")
    worst, count = misclosures(adjust(sixteen, REJECT), 3)
    assert count == 18 and [figure.figure for figure in worst] == ["triangle"] * 3
    for figure in worst:
        assert figure.value == pytest.approx(sixteen.observations.value[figure.entries].sum() - np.pi, abs=1e-12)
        assert figure.sd == pytest.approx(8 * ARC_SECOND * np.sqrt(3))
    loop, reciprocal, repeated = misclosures(
        adjust(typed(LOOP[0], LOOP[1] + " / dh,D,C,-5.004,.001 / dh,A,B,1.001,.001"))
    )[0]
    assert (loop.figure, reciprocal.figure, repeated.figure) == ("levelling loop", "reciprocal", "repeated")
    assert [abs(loop.value), abs(reciprocal.value), repeated.value] == pytest.approx([0.03, 0.004, 0.001])


@pytest.mark.parametrize("kind, entry, error", [(Kind.DIRECTION, 7, 1e-3), (Kind.VECTOR_X, 16, 0.5)])
def test_the_worst_misclosure_holds_the_blunder(kind, entry, error):
    figure = misclosures(adjust(spoilt(grid(4, kinds=[kind])[0], [entry], [error])))[0][0]
    assert entry in figure.entries and abs(figure.value) == pytest.approx(error, rel=0.1)


@pytest.mark.parametrize("wrong", [(5, 0.2), (0.2, 5), (0.2, 1)])
@pytest.mark.parametrize("outliers", [Outliers.FLAG, Outliers.REJECT])
def test_variance_components_recover_sds_misstated_by_five(wrong, outliers):
    true = grid(9, seed=3)[0]
    misstated = true.with_observations(sd=true.observations.sd * np.where(true.observations.angular, *wrong))
    blunders = [600] * (outliers == Outliers.REJECT)
    adjustment = adjust(spoilt(misstated, blunders, 0.1), Options(variance_components=True, outliers=outliers))
    np.testing.assert_allclose([group.factor for group in adjustment.groups], 1 / np.array(wrong), rtol=0.1)
    assert adjustment.variance_factor == pytest.approx(1, abs=0.01)
    assert set(blunders) <= set(rejected(adjustment)) and len(rejected(adjustment)) <= 4


def test_a_scale_and_a_constant_are_estimated_with_their_significance():
    true = grid(7, fixed=(0, 6, -7, -1))[0]
    rows, both = true.observations, Options(scale_groups=("distance",), constant_groups=("distance",))
    scale, constant = adjust(spoilt(true, ~rows.angular, rows.value[~rows.angular] * 80e-6 + 0.01), both).calibrations
    assert abs(scale.value - 80e-6) < 3 * scale.sd and abs(constant.value - 0.01) < 3 * constant.sd
    assert (
        scale.significant and constant.significant and not any(c.significant for c in adjust(true, both).calibrations)
    )
    with pytest.raises(NetworkError, match="scale of the group distance cannot be estimated"):
        adjust(grid(4, fixed=())[0], both)


def test_check_lines_are_compared_but_have_no_weight():
    whole = spoilt(grid(4, seed=1)[0], [100, 110], [0.03, -0.04])
    checks = np.isin(np.arange(126), [100, 110])
    adjustment = adjust(whole.with_observations(use=checks * Use.CHECK))
    np.testing.assert_allclose(
        adjustment.coordinates,
        adjust(replace(whole, observations=whole.observations.take(~checks))).coordinates,
        atol=1e-9,
    )
    np.testing.assert_allclose(adjustment.residuals[checks], [-0.03, 0.04], atol=0.005)
    assert adjustment.check_rmse() == pytest.approx(0.035, abs=0.004) and adjustment.outlier_count == 0


def test_the_instrument_gives_the_textbook_sds():
    points = "id,east,north,height,role / A,0,0,0,fixed / B,0,100,0,fixed / C,50,0,0,new"
    observations = (
        "kind,station,backsight,target,value,length / distance,A,,C,50 / angle,A,B,C,90 / azimuth,A,,C,90 / "
        "dh,A,,C,0,4000 / dh,A,,B,0"
    )
    instrument = Instrument(
        0.003, 20, 2 * ARC_SECOND, None, ARC_SECOND, levelling=0.002, centring=0.001, target_centring=0.002
    )
    expected = [
        np.sqrt(0.004**2 + 5e-6),
        np.sqrt(8 * ARC_SECOND**2 + 5e-6 * (1 / 100**2 + 1 / 50**2)),
        np.sqrt(ARC_SECOND**2 + 5e-6 / 50**2),
        0.004,
        0.002 * np.sqrt(0.1),
    ]
    np.testing.assert_allclose(
        adjust(typed(points, observations), Options(instrument=instrument)).stated_sd, expected, rtol=1e-6
    )
