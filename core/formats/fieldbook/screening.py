"""Targets that one ray alone reaches. An instrument stores them, but they would stop an adjustment."""

from __future__ import annotations

from collections import defaultdict

from ..imported import Collector


def switch_off_lone_rays(out: Collector) -> None:
    partners, ranged, aimed = defaultdict(set), set[str](), set[str]()
    for row in out.observations:
        partners[row["target"]].add(row["station"])
        ranged.update([row["target"]] * (row["kind"] not in ("direction", "zenith", "azimuth")), [row["station"]])
        aimed.update([row["target"]] * (row["kind"] == "azimuth"))
    for row in out.observations:
        target = row["target"]
        is_lone = len(partners[target]) == 1 and target not in ranged and "east" not in out.points[target]
        # With an azimuth it is a distant mark, which orients the station.
        if is_lone and (row["kind"] == "zenith" or target not in aimed):
            row["use"] = "no"
            if target not in aimed:
                out.note(
                    "The target has angles from one station only, and no coordinates. Its rows get `use` = `no`; "
                    "switch them on if it is control.",
                    row["line"],
                )
