"""Columns of the observation table that the run may lack, and cells that have no effect."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..arrays import Array, gather, look_up, number_labels
from ..survey.network import Network
from ..survey.observations import Observations
from ..survey.vocabulary import LENGTHS, SPATIAL, TURNS, VECTORS, Kind
from .account import Stranger, as_listed, doubt, strangers
from .columns import Columns
from .headings import plain, stem
from .spellings import (
    COVARIANCE_FIELDS,
    OBSERVATION_FIELDS,
    SIGHT_FIELDS,
    SIGHT_KINDS,
    USE_NAMES,
    VECTOR_FIELDS,
    keywords,
)
from .table import is_empty

# Metres: the longest prism pole, and the largest sd that a length is likely to have.
_POLE, _LARGEST_SD = 6.0, 0.2
# Metres: no tripod or mast is higher; and the least change of a distance that shows in the coordinates.
_TOWER, _SHOWS = 30.0, 0.001
# Radians: readings of one target that lie further apart in both faces belong to different orientations.
_REORIENTED = 0.01
_HEIGHTS = {"hi": "instrument height", "ht": "target height"}
_SD_WORDS = r"sd|sig|std|stab|acc|prec|err|rms|uncert|mf|genau"
_CORRECTION_WORDS = r".*(const|konst|offset|eccent|exzent|correction|korrektur|ppm|상수|보정)|pc$"
_ANY_DISTANCE = ("distance", "dist", "distanz", "strecke", "거리")


def doubt_observations(columns: Columns, network: Network) -> None:
    rows = network.observations.take(network.observations.used)
    for stranger in strangers(columns):
        for what, meaning, leads in _could_be(stranger, columns, network, rows):
            doubt(columns, stranger, what, meaning, "OBSERVATION_COLUMNS", leads)
            break
        else:
            _unapplied_correction(columns, stranger, rows)
    _empty_columns(columns, rows)
    _missing_heights(columns, rows)
    _towering_heights(columns, network.units.length)
    _unnamed_distances(columns, network)
    _idle_cells(columns, rows)


def _unapplied_correction(columns: Columns, stranger: Stranger, rows: Observations) -> None:
    if stranger.called(_CORRECTION_WORDS) and stranger.numbers.any() and rows.are(*LENGTHS).any():
        columns.say(
            stranger.field,
            "is not applied: the observations are taken as corrected already. If they are not, correct them; if they "
            f"are, set OBSERVATION_COLUMNS to unused={as_listed(stranger.field)}.",
        )


def _towering_heights(columns: Columns, length: float) -> None:
    for name, words in _HEIGHTS.items():
        if name in columns and (tall := np.abs(np.nan_to_num(columns.peek(name))) * length > _TOWER).any():
            columns.say(
                name,
                f"makes the {words} more than {_TOWER:g} m in {columns.rows_named(tall)}. If it has a unit of its own, "
                f"put that in the heading, as in `{name} (mm)`.",
                True,
            )


def _unnamed_distances(columns: Columns, network: Network) -> None:
    """Beside a zenith angle, a bare `Dist` is as often the slope distance. Only the format's own name is sure."""
    field, rows = columns.found.get("distance", "distance"), network.observations
    if field == "distance" or plain(field) not in _ANY_DISTANCE or "distance" in columns.named:
        return
    distances, zeniths = (rows.take(rows.used & rows.are(kind)) for kind in (Kind.DISTANCE, Kind.ZENITH))
    zenith = gather(zeniths.value, look_up(zeniths.row, distances.row), np.pi / 2)
    shorter = np.nan_to_num(distances.value * (1 - np.abs(np.sin(zenith)))).max(initial=0)
    if shorter > _SHOWS and not rows.are(Kind.SLOPE_DISTANCE).any():
        columns.say(
            "distance",
            f"is read as horizontal. If it is the slope distance, it is up to {network.units.amount(shorter, False)} "
            f"too long: set OBSERVATION_COLUMNS to slope_distance={as_listed(field)}, or else to "
            f"distance={as_listed(field)}.",
            True,
        )


def _table_rows(columns: Columns, rows: Observations, *kinds: Kind) -> Array:
    return np.isin(columns.table.rows, rows.row[rows.are(*kinds)])


def _could_be(
    stranger: Stranger, columns: Columns, network: Network, rows: Observations
) -> Iterator[tuple[str, str, bool]]:
    """What the column could be, its meaning, and whether the coordinates would then be wrong; the likeliest first."""
    length, wide = network.units.length, "kind" not in columns

    def lacks(name: str) -> bool:
        return not columns.filled(name).any()

    def has(*kinds: Kind) -> bool:
        return bool(rows.are(*kinds).any())

    for name, spellings in {**OBSERVATION_FIELDS, **(SIGHT_FIELDS if wide else {})}.items():
        if (
            stem(stranger.field) in keywords({name: spellings})
            and len(stem(stranger.field)) > 1
            and name not in ("unit", "kind")
        ):
            if lacks(name):
                yield f"the {_HEIGHTS.get(name, name.replace('_', ' '))}", name, True
            elif name in SIGHT_FIELDS:
                yield f"a second {name.replace('_', ' ')}, such as the other face (give each its own row)", name, False
    unweighted = rows.take(np.isnan(rows.sd))
    sd_field = "sd" if not wide or not len(unweighted) else f"sd_{Kind(unweighted.given_kind[0]).label}"
    if len(unweighted) and len(stranger.numbers) and stranger.called(_SD_WORDS):
        yield "the sd", sd_field, False
    for name, words in _HEIGHTS.items():
        if (
            has(*SPATIAL)
            and lacks(name)
            and stranger.within(-_POLE / length, _POLE / length)
            and np.abs(stranger.numbers).max() * length > 0.03
        ):
            yield f"the {words}", name, True
    if wide and stranger.called("vd|vdist|vertdist|verticaldist") and has(Kind.ZENITH):
        return
    if wide and (stranger.sexagesimal or stranger.decimals(3)) and not stranger.within(0, _LARGEST_SD / length):
        yield from _measurements(stranger, rows)
    if has(*VECTORS) and stranger.within(-1, 1):
        yield from (("an element of the vectors' covariance", name, False) for name in COVARIANCE_FIELDS if lacks(name))
    if has(*VECTORS) and stranger.decimals(2):
        yield from (("a component of the vectors", name, True) for name in VECTOR_FIELDS if lacks(name))
    if not wide and lacks("value") and (stranger.sexagesimal or len(stranger.numbers)):
        yield "the value", "value", True
    if lacks("use") and stranger.among(keywords(USE_NAMES)) and len(set(stranger.texts)) > 1:
        yield "the switch that leaves rows out", "use", False
    if len(unweighted) and _could_be_sd(stranger, columns, unweighted, length):
        yield "the sd", sd_field, False
    if unweighted.are(Kind.HEIGHT_DIFF).any() and lacks("length") and stranger.within(1e-3, 1e6):
        yield "the length of the levelling line", "length", False
    if lacks("set") and len(set(stranger.texts)) > 1 and _reoriented(rows) and not stranger.decimals(2):
        yield "the direction set", "set", True
    if (
        lacks("backsight")
        and has(*TURNS)
        and not len(stranger.numbers)
        and set(stranger.texts) <= network.points.index.keys()
    ):
        yield "the backsight", "backsight", False


def _measurements(stranger: Stranger, rows: Observations) -> Iterator[tuple[str, str, bool]]:
    numbers, angle = stranger.numbers, stranger.sexagesimal or stranger.within(-400, 400)
    upright, signed = rows.are(Kind.ZENITH).any(), len(numbers) > 0 and numbers.min() < 0
    if not upright and len(numbers) and (np.abs(np.abs(numbers - 190) - 95) < 35).all():
        yield "the zenith angle", "zenith", True
    if not rows.are(*TURNS).any() and angle and not signed:
        yield "the direction", "direction", True
    if not rows.are(*LENGTHS).any() and stranger.within(0, 1e6) and rows.angular.any():
        yield "the distance", "slope_distance" if upright else "distance", True
    if not upright and (stranger.sexagesimal or (angle and rows.are(Kind.SLOPE_DISTANCE).any())):
        yield "the zenith angle", "zenith", True
    if not upright and not rows.are(Kind.HEIGHT_DIFF).any() and signed:
        yield "the height difference", "height_diff", False
    if stranger.sexagesimal:
        yield "a further angle", "azimuth", False


def _could_be_sd(stranger: Stranger, columns: Columns, unweighted: Observations, length: float) -> bool:
    if not stranger.within(1e-9, 60):
        return False
    linear = _table_rows(columns, unweighted, *LENGTHS, Kind.HEIGHT_DIFF, *VECTORS)
    of_lengths = Stranger("", [cell for cell, chosen in zip(stranger.cells, linear) if chosen])
    if of_lengths.within(0, _LARGEST_SD / length):
        return True
    # Seconds of arc look like any small number: only a table that has other sds, or only angles, raises the doubt.
    weighs_others = any(name.startswith("sd_") for name in columns.found)
    return bool(unweighted.angular.any()) and (weighs_others or not linear.any())


def _reoriented(rows: Observations) -> bool:
    directions = rows.take(rows.are(Kind.DIRECTION))
    sight = number_labels(zip(directions.station.tolist(), directions.target.tolist()))[0]
    first = np.unique(sight, return_index=True)[1][sight]
    return bool((np.abs(np.sin(directions.value - directions.value[first])) > _REORIENTED).any())


def _empty_columns(columns: Columns, rows: Observations) -> None:
    """A layer from New network has all fields, and most stay empty. So only those that change the result count."""

    def empty(name: str) -> bool:
        return name in columns and all(map(is_empty, columns.table.columns[columns.found[name]]))

    unweighted = {Kind(kind).label for kind in np.unique(rows.given_kind[np.isnan(rows.sd)])}
    for kind in SIGHT_KINDS:
        if empty(kind.label) and len(rows):
            columns.say(kind.label, "is empty throughout, so the run has none of these observations.")
        if empty(f"sd_{kind.label}") and kind.label in unweighted:
            columns.tell(f"sd_{kind.label}", "is empty throughout, so the instrument parameters give those sds.")
    if empty("set") and _reoriented(rows):
        columns.say("set", "is empty throughout, but some station was oriented more than once. Number its sets.")
    given = [name for name in COVARIANCE_FIELDS if columns.filled(name).any()]
    for name in COVARIANCE_FIELDS if len(given) > 3 else ():
        if name not in given:
            columns.say(name, "is empty or missing, so that covariance of the vectors is taken as zero.")


def _missing_heights(columns: Columns, rows: Observations) -> None:
    sighted = _table_rows(columns, rows, Kind.SLOPE_DISTANCE, Kind.ZENITH)
    if not sighted.any():
        return
    filled = {name: columns.filled(name) for name in _HEIGHTS}
    for name, words in _HEIGHTS.items():
        gaps = sighted & ~filled[name]
        if gaps.any() and (sighted & (filled["hi"] | filled["ht"])).any():
            state = f"is empty in {columns.rows_named(gaps)}" if name in columns else "is missing"
            columns.say(
                name, f"{state}, so the {words} is taken as zero. Fill it in, with 0 where that is meant.", True
            )
        elif gaps.any() and name in columns:
            columns.remarks[columns.found[name]] = "taken as zero"


def _idle_cells(columns: Columns, rows: Observations) -> None:
    live = np.isin(columns.table.rows, rows.row)
    spatial = _table_rows(columns, rows, *SPATIAL)
    # A sight that is listed kind by kind repeats its heights on the direction: that is no mistake.
    suspect = _table_rows(columns, rows, Kind.HEIGHT_DIFF, *[Kind.DISTANCE] * (not spatial.any())) & ~spatial
    for name, words in _HEIGHTS.items():
        if name in columns and suspect.any() and (idle := suspect & (np.nan_to_num(columns.peek(name)) != 0)).any():
            columns.say(
                name,
                f"is filled in {columns.rows_named(idle)}, where the {words} has no effect: height differences and "
                "horizontal distances run from mark to mark. If they are as sighted, reduce them or give their true "
                "kind; else empty it.",
            )
    vectors = _table_rows(columns, rows, *VECTORS)
    for name, applies, what in (
        (
            "backsight",
            ~_table_rows(columns, rows, Kind.DIRECTION, Kind.AZIMUTH) | _table_rows(columns, rows, Kind.ANGLE),
            "an angle has a backsight. If the value is turned from it, make it an `angle`",
        ),
        ("value", ~vectors, "`dx`, `dy` and `dz` make a vector"),
        *((name, vectors, "a vector has one") for name in (*VECTOR_FIELDS, *COVARIANCE_FIELDS)),
    ):
        if (
            name in columns
            and "adjusted" not in columns.table.columns
            and (idle := live & ~applies & columns.filled(name)).any()
        ):
            columns.say(name, f"is filled in {columns.rows_named(idle)}, where it has no effect: only {what}.")
