import mistakes
import pytest
from cases import OWN

from netadjust import core


@pytest.mark.parametrize("shape", [mistakes.traverse, mistakes.free_stations])
@pytest.mark.parametrize("mistake", ["wrong id", "swap"])
def test_a_wrong_id_or_a_swap_is_never_passed_in_silence(shape, mistake):
    outcomes = [mistakes.outcome(shape, mistake, seed) for seed in range(4)]
    assert "wrong" not in outcomes and "mended" in outcomes


@pytest.mark.parametrize("outliers", list(core.Outliers))
def test_the_point_that_was_meant_is_named(outliers):
    tables = (
        core.read_csv(OWN / "faults" / "analyses" / "wrong-target" / f"{name}.csv")
        for name in ("points", "observations")
    )
    reading = core.read_network(*tables)
    try:
        said = core.adjustment_results(
            core.adjust(reading.network, core.Options(outliers=outliers)), reading
        ).verdict.words
    except core.NetworkError as error:
        said = str(error)
    assert "At P20, P11 is probably P10 (rows 33 and 34)" in said
