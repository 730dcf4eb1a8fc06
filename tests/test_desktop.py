"""The real desktop under Xvfb, with real clicks. Each run leaves its screenshots in its temporary folder."""

import shutil

from installing import on_desktop

RESULTS = ["Adjusted points", "Scale of ellipses and arrows", "Confidence ellipses", "Adjusted observations"]


def test_a_first_look(archive, tmp_path):
    found = on_desktop("first_use", archive, tmp_path)
    assert {"Import network…", "New network…"} < set(found["menu"]) and found["magnified"] and found["report"]
    assert (found["help"], found["tutorial"]) == ("NetAdjust", "Tutorial:")
    assert ["Results", RESULTS] in found["example"] and 2000 < found["scale"] < 10_000
    assert found["preselected"] == [["Points", "Observations"], ["Adjusted points", "Adjusted observations"]]
    assert found["new project"] == ["× as computed", True]
    assert found["deformation"] == [["Check deformation", ["Displacements", "Compared points", *RESULTS[1:3]]]]
    assert (found["moved"], found["unstable"]) == ("6,8", "C02,C04")
    assert found["batch"] == ["epoch1.gpkg", "epoch2.gpkg"] and (tmp_path / "epoch2.html").exists()
    assert all(valid for valid, _ in found["valid models"])
    assert found["new network"] == [True, 10, "new"]
    assert not any(found["left behind"]) and found["reloaded"]


def test_a_working_day_and_a_colleagues_next(archive, tmp_path):
    first, second = tmp_path / "first", tmp_path / "second"
    first.mkdir()
    found = on_desktop("working_day", archive, first)
    dropped, relabelled, clean, titled = found["verdicts"]
    assert "P11 is probably P10" in dropped and "fails the global test" in relabelled
    assert "passes the global test" in clean and "No observation is suspect" in clean
    assert len(found["day"]) == 8 and found["same layers"]
    assert found["stale"][:2] == [True, False] and ["Results (stale)", RESULTS] in found["stale"][2]
    assert (first / "office" / "quarry-road-plan.pdf").read_bytes().startswith(b"%PDF")
    assert "CP1,2000.0000,5000.0000,102.4100,PILLAR" in (first / "office" / "quarry-road-pnezd.csv").read_text()
    assert found["zoomed"][0] and "quarry-road.gt7, line " in found["zoomed"][1]
    assert found["typed"][:2] == [0.5, True] and "twelve" in found["typed"][2] and found["undone"] == [None, False]
    assert found["held"] == ["CP1", "CP2"]
    assert {"Quarry road [% 1 + 1 %]", titled} < set(found["title"])

    shutil.copytree(first / "office", second / "office")
    shutil.copy(first / "office" / "quarry-road.gpkg", second / "alone.gpkg")
    shutil.rmtree(first / "office")
    found = on_desktop("next_day", archive, second)
    assert found["verdict"] == found["again"] == titled and not found["stale"]
    assert ["Results", RESULTS] in found["tree"] and 1000 < found["scale"] < 5000
    assert sorted(found["mended"]) == [["P12", "P15", "no"], *[["P14", "P10", "yes"]] * 3]
    assert found["instrument"] == ["Total station 3", 4.5]
    assert found["project"][:2] == [titled, False] and found["project"][2][1:] == found["tree"][1:]


def test_a_bad_day(archive, tmp_path):
    found = on_desktop("bad_day", archive, tmp_path)
    assert found["unreadable"][0] and "notes.txt" in found["unreadable"][1]
    assert "seem to be in gon" in found["wrong unit"][0] and not found["wrong unit"][1]
    assert "passes the global test" in found["cured"] and found["crs"] == "EPSG:5186"
    assert found["listed"][0] and "global test" in found["listed"][1] and found["listed"][2] == 14
    assert found["edited"] == [True, False, 413]
    assert [len(names) for _, names in found["restored"]] == [2, 4, 3]
    assert found["cancelled"] == ["Cancelled. Nothing was written.", True]
