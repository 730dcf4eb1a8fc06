"""Staff readings, reduced to sections between benchmarks."""

from __future__ import annotations

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

from ...units import Units
from ..imported import Collector
from .entries import Level, LevelLine

# A level numbers its turning points itself, and begins again in each line.
_TURNING_POINT = re.compile(r"(TP|WP)?[-_ .]?\d+", re.I)
# Metres: the instrument rounds its heights to 0.1 mm at worst, and a set-up's two differences agree far better.
_ROUNDING, _STATION_DIFFERENCE = 2.5e-4, 1e-3
_MOVED = 0.005


class _Step(NamedTuple):
    """One set-up of the level."""

    back: str
    fore: str
    rise: float
    length: float | None
    line: int
    sides: list[tuple[Level, float, float | None]]
    """Each intermediate sight, with its rise and length from the backsight."""


def _set_ups(readings: list[Level]) -> Iterator[list[Level]]:
    """Whatever the order, such as BFFB or FB, a set-up ends where a staff is read on a third point."""
    current: list[Level] = []
    for reading in readings:
        own = {each.role: each.point for each in current}
        is_whole = "back" in own and "fore" in own
        same = [each.reading for each in current if each.role == reading.role]
        # Where all turning points have one name, only the readings show that the level has moved.
        has_moved = is_whole and own["back"] == own["fore"] and abs(reading.reading - [*same, 0][0]) > _MOVED
        is_full = len(same) >= 2 or has_moved
        if (
            reading.role != "side"
            and reading.role in own
            and (own[reading.role] != reading.point or (is_whole and is_full))
        ):
            yield current
            current = []
        current.append(reading)
    yield current


def _steps(out: Collector, line: LevelLine) -> Iterator[_Step]:
    height = line.start_height
    for readings in filter(None, _set_ups(line.readings)):
        backs, fores, sides = ([each for each in readings if each.role == role] for role in ("back", "fore", "side"))
        if not backs or not (fores or sides):
            out.note("The set-up lacks a backsight or a foresight, and is left out.", readings[0].line)
            continue

        def reach(*staves: list[Level]) -> float | None:
            distances = [[abs(each.distance) for each in staff if each.distance is not None] for staff in staves]
            return sum(map(fmean, distances)) if all(distances) else None

        back = fmean(each.reading for each in backs)
        rise = back - fmean(each.reading for each in fores or backs)
        if (
            len(backs) == len(fores) == 2
            and abs(backs[0].reading - fores[0].reading - backs[1].reading + fores[1].reading) > _STATION_DIFFERENCE
        ):
            out.note("The set-up's two height differences disagree by over 1 mm. Check them.", readings[0].line)
        after = next((each.height for each in fores if each.height is not None), None)
        if height is not None and after is not None and abs(after - height - rise) > _ROUNDING:
            words = (
                f"From {backs[0].point} to {fores[0].point}, the instrument's heights differ from the readings by "
                f"{(after - height - rise) * 1000:+.2f} mm"
            )
            out.note(f"{words}: a record was edited or lost. The readings are used.", readings[0].line)
        height = after if fores else height
        intermediate = [(side, back - side.reading, reach(backs, [side])) for side in sides]
        yield _Step(
            backs[0].point, (fores or backs)[0].point, rise, reach(backs, fores), readings[0].line, intermediate
        )


def _runs(out: Collector, line: LevelLine) -> Iterator[list[_Step]]:
    run: list[_Step] = []
    for step in _steps(out, line):
        if run and run[-1].fore != step.back:
            out.note(
                f"The backsight {step.back} is not the last foresight, {run[-1].fore}, so the line begins anew.",
                step.line,
            )
            yield run
            run = []
        run.append(step)
    yield from [run] * bool(run)


def reduce_levels(out: Collector, lines: list[LevelLine], units: Units) -> None:
    runs = [run for line in lines for run in _runs(out, line)]
    ends = {name for run in runs for name in (run[0].back, run[-1].fore)}
    sides = Counter(side.point for run in runs for step in run for side, _, _ in step.sides)
    sections = []

    def is_benchmark(name: str) -> bool:
        return not _TURNING_POINT.fullmatch(name) or name in out.job.benchmarks or name in out.job.aliases

    def observe(start: str, end: str, rise: float, length: float | None, set_ups: int, number: int) -> dict:
        size = None if length is None else round(length / units.length, 6)
        return out.observe(
            "height_diff",
            start,
            end,
            value=round(rise / units.length, 9),
            length=size,
            setups=set_ups,
            levelling_line=number,
        )

    numbered_ends = {name for name in ends if name.isdecimal() and not is_benchmark(name)}
    for number, run in enumerate(runs, 1):
        _suggest_benchmarks(out, run, numbered_ends)
        names = [run[0].back, *(step.fore for step in run)]
        kept = {k: name for k, name in enumerate(names) if k in (0, len(run)) or is_benchmark(name)}
        local = {k for k, step in enumerate(run) if step.sides}
        places = sorted({*kept, *local})
        # A loop needs a second point.
        local |= {(a + b) // 2 for a, b in zip(places, places[1:]) if names[a] == names[b] and b - a > 1}
        kept = {**{k: f"{names[k]} (line {number}{f'.{k}' * (names.count(names[k]) > 1)})" for k in local}, **kept}
        places = sorted(kept)
        for start, end in zip(places, places[1:]):
            steps, out.line = run[start:end], run[start].line
            lengths = [step.length for step in steps if step.length is not None]
            if kept[start] != kept[end] and (len(steps) > 1 or steps[0].back != steps[0].fore):
                total = sum(lengths) if len(lengths) == len(steps) else None
                sections.append(
                    observe(kept[start], kept[end], sum(step.rise for step in steps), total, len(steps), number)
                )
        for k, step in enumerate(run):
            for side, rise, length in step.sides:
                out.line, is_own = (
                    side.line,
                    is_benchmark(side.point) or (sides[side.point] == 1 and side.point not in ends),
                )
                observe(
                    kept[k], side.point if is_own else f"{side.point} ({out.noun} {side.line})", rise, length, 1, number
                )
    _compare_runs(sections)


def _suggest_benchmarks(out: Collector, run: list[_Step], candidates: set[str]) -> None:
    """A number that is out of its line's sequence was probably typed."""
    names = [run[0].back, *(step.fore for step in run)]
    numbers = [int(name[-9:]) if name.isdecimal() else math.nan for name in names]
    for k in range(1, len(run)):
        is_counted = any(abs(numbers[k] - other) <= 1 for other in (0, numbers[k - 1], numbers[k + 1]))
        if names[k] in candidates and not is_counted:
            out.note(
                f"{names[k]} is taken for a turning point, but a line begins or ends on that number. If it is the same "
                "mark, add it to BENCHMARKS.",
                run[k].line,
            )


def _compare_runs(sections: list[dict]) -> None:
    """Gives each section that was run back the sum of both runs, which should be zero."""
    runs = defaultdict(list)
    for section in sections:
        runs[section["station"], section["target"]].append(section["value"])
    for section in sections:
        if back := runs.get((section["target"], section["station"])):
            section["run_difference"] = round(section["value"] + fmean(back), 9)
