"""One network under several datums and several choices of observations."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import combinations, product

import numpy as np
from scipy import stats

from .. import limits
from ..arrays import Array
from ..errors import NetworkError, listing
from ..estimation.adjustment import Adjustment
from ..ids import split_ids, split_quoted
from ..pipeline import adjust
from ..progress import SILENT, Progress
from ..quality.acceptance import Tolerance, assess
from ..reading.spellings import KIND_NAMES, keywords, plain
from ..survey.network import Network
from ..survey.options import Datum, Options
from ..survey.validation import NOTHING_TO_ADJUST
from ..survey.vocabulary import ANGULAR, KIND_LABELS, LENGTHS, Kind, Role

_FAMILIES = {"all": tuple(Kind), "both": tuple(Kind), "angles": ANGULAR, "distances": LENGTHS}
# A variance factor that is so unlikely to be small by chance shows that the other observations are the worse.
_LUCK = 1e-4
_ROLES = {role.name.lower(): role for role in Role}


@dataclass(frozen=True, eq=False)
class Variant:
    """`adjustment` is None where the variant has no solution, and `problem` says why. Sizes are standard, in metres."""

    datum: str
    groups: str
    adjustment: Adjustment | None = None
    problem: str = ""
    rms_major: float = np.nan
    rms_minor: float = np.nan
    mean_position_error: float = np.nan
    mean_height_error: float = np.nan
    ratio: float = np.nan
    """The worst 1:N of any line, at 95 %."""
    left_out: list[int] = field(default_factory=list)
    ranked_error: float = np.nan
    judged: Array | None = None
    """The points that the position errors are taken over."""

    @property
    def name(self) -> str:
        return f"{self.datum} / {self.groups}"


def compare_variants(
    network: Network,
    datums: str = "roles | free",
    groups: str = "all",
    options: Options | None = None,
    judged: Sequence[str] = (),
    keep_control_lines: bool = False,
    progress: Progress = SILENT,
) -> list[Variant]:
    """Every datum with every choice of groups, best mean error first. Variants are parted by '|' or a new line.

    A datum is `roles`, `free`, `pairs`, `pairs: A, B, C`, fixed ids `A, B`, or roles as in `3 fixed; 4 fixed_n`.
    A choice of groups lists kinds or group names, or is `all`, `angles` or `distances`.
    The figures are taken over the `judged` points, else over all adjusted ones.
    They are in metres.
    """
    if not network.observations.used.any():
        raise NetworkError(NOTHING_TO_ADJUST)
    network = _located(network, options, progress.part(0, 0))
    choices = list(product(_datums(network, datums), _groups(network, groups)))
    limits.refuse_above(limits.VARIANTS, len(choices), "variants", "List fewer in DATUMS or GROUPS.")
    chosen = network.points.mask(judged, "RMS_POINTS") if judged else None
    variants = []
    for number, ((datum, held), (names, kept)) in enumerate(choices):
        observations, fixed = network.observations, held.points.role == Role.FIXED
        # Such a line measures the control, not the network, and would favour whichever pair it does not join.
        between = (
            observations.used & observations.are(*LENGTHS) & fixed[observations.station] & fixed[observations.target]
        )
        between &= kept & (datum != "roles") & (not keep_control_lines)
        trial = replace(held, observations=observations.without(observations.used & (~kept | between)))
        variant = Variant(datum, names, left_out=observations.row[between].tolist())
        try:
            stage = progress.part(number / len(choices), (number + 1) / len(choices))
            variants.append(
                _measured(variant, adjust(trial, replace(options or Options(), datum=Datum.BY_ROLE), stage), chosen)
            )
        except NetworkError as error:
            variants.append(replace(variant, problem=" ".join(error.problems[:3])))
    if not any(variant.adjustment for variant in variants):
        raise NetworkError(*(f"Variant {variant.name}: {variant.problem}" for variant in variants))
    variants = [replace(variant, ranked_error=_ranked_error(variant, variants)) for variant in variants]
    return sorted(
        variants, key=lambda v: tuple(np.nan_to_num([np.isnan(v.mean_position_error), v.ranked_error], nan=np.inf))
    )


def _ranked_error(variant: Variant, variants: list[Variant]) -> float:
    """Its mean error; under the variance factor of its datum's fullest variant, if its own is smaller by chance."""
    own = variant.adjustment
    if own is None:
        return np.nan
    fullest = max(
        (v.adjustment for v in variants if v.adjustment and v.datum == variant.datum), key=lambda a: a.redundancy
    )
    error = variant.mean_position_error if np.isfinite(variant.mean_position_error) else variant.mean_height_error
    if fullest.variance <= own.variance:
        return error
    by_chance = (
        not own.is_a_posteriori
        or stats.chi2.cdf(own.redundancy * own.variance / fullest.variance, own.redundancy) > _LUCK
    )
    return error * float(np.sqrt(fullest.variance / own.variance)) if by_chance and own.variance else error


def _located(network: Network, options: Options | None, progress: Progress) -> Network:
    """Missing coordinates from all observations together: distances alone could not tell a mirror image."""
    given = network.points.coordinates
    if (np.isnan(given) & network.observed).any():
        with suppress(NetworkError):  # Each variant then says for itself what it lacks.
            found = adjust(network, replace(options or Options(), datum=Datum.BY_ROLE), progress).coordinates
            return network.with_points(coordinates=np.where(np.isnan(given), found, given))
    return network


def _measured(variant: Variant, adjustment: Adjustment, chosen: Array | None) -> Variant:
    points = adjustment.adjusted[:, :2].any(axis=1) if chosen is None else chosen & adjustment.network.observed[:, 0]
    major, minor = (
        float(np.sqrt(np.mean(axis[points] ** 2))) if points.any() else np.nan for axis in adjustment.ellipses[:2]
    )
    ratios = assess(adjustment, Tolerance()).ratio
    return replace(
        variant,
        adjustment=adjustment,
        rms_major=major,
        judged=points,
        rms_minor=minor,
        mean_position_error=adjustment.root_mean_variance(slice(0, 2), chosen),
        mean_height_error=adjustment.root_mean_variance(slice(2, 3), chosen),
        ratio=float(np.fmin.reduce(ratios, initial=np.nan)),
    )


def _datums(network: Network, text: str) -> Iterator[tuple[str, Network]]:
    points = network.points
    for choice in split_quoted(text, "|\n") or ["roles"]:
        word, _, listed = choice.partition(":")
        if choice.lower() == "roles":
            yield "roles", network
        elif choice.lower() == "free":
            yield "free", network.with_roles(Role.DATUM)
        elif word.strip().lower() == "pairs":
            control = split_ids(listed) or list(points.ids[(points.role != Role.NEW) & network.observed.any(axis=1)])
            if len(control) < 2:
                raise NetworkError(
                    "DATUMS asks for pairs, but fewer than two points are control. List them, as in `pairs: A, B, C`."
                )
            limits.refuse_above(
                limits.VARIANTS, len(control) * (len(control) - 1) // 2, "pairs of control points", "List fewer."
            )
            for pair in combinations(control, 2):
                yield ", ".join(pair), network.with_roles(np.where(points.mask(pair, "DATUMS"), Role.FIXED, Role.NEW))
        else:
            roles = np.full(len(points), Role.NEW)
            for part in split_quoted(choice, ";"):
                ids, _, role = part.rpartition(" ")
                has_role = role.lower() in _ROLES and bool(ids)
                roles[points.find(split_ids(ids if has_role else part), "DATUMS")] = (
                    _ROLES[role.lower()] if has_role else Role.FIXED
                )
            yield choice, network.with_roles(roles)


def _groups(network: Network, text: str) -> Iterator[tuple[str, Array]]:
    observations = network.observations
    kinds = keywords(KIND_NAMES)
    for choice in split_quoted(text, "|;\n") or ["all"]:
        kept = np.zeros(len(observations), dtype=bool)
        for name in split_quoted(choice, ",+"):
            found = observations.group == name
            if not found.any() and plain(name) in _FAMILIES:
                found = observations.are(*_FAMILIES[plain(name)])
            elif not found.any() and plain(name).removesuffix("s") in kinds:
                found = KIND_LABELS[observations.kind] == kinds[plain(name).removesuffix("s")].label
            if not found.any():
                present = listing(dict.fromkeys([*observations.groups[1], *KIND_LABELS[np.unique(observations.kind)]]))
                raise NetworkError(
                    f"GROUPS names {name}, but no observation has that group or kind. There are {present}."
                )
            kept |= found
        yield choice, kept
