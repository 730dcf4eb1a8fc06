"""The datum defect: which motions of the whole network the observations and the held coordinates leave free."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from scipy import linalg, sparse

from .. import limits
from ..arrays import Array, connected_parts, members, transposed
from ..errors import NetworkError, UndeterminedError, listing, named
from ..geometry.plane import PlaneFigure
from ..geometry.surface import Quantity
from ..survey.diagnosis import explain_points
from ..survey.roles import Control
from .calibrations import ROTATIONS, Unknown
from .model import Model, State

MOTIONS = ("shift east", "shift north", "shift in height", "tilt about east", "tilt about north", "rotation", "scale")
_KINDS_OF_MOTION = {"rotation": [5], "scale": [6], "tilt": [3, 4]}
# A computed approximation has no say in where the network lies, unless the given coordinates cannot settle it.
_SAY_OF_COMPUTED = 1e-8
# A motion is free if it strains the observations by no more than rounding does. These are squares.
_NO_STRAIN = 1e-13
# Of a unit motion: a smaller displacement is rounding.
_MOVES = 1e-9
# A mix of motions whose mean square is below this moves none of the points in question.
_NO_SPREAD = 1e-12
# A smaller part of a free motion is not named to the user.
_WORTH_NAMING = 1e-4


def similarity_motions(offsets: Array) -> Array:
    """(n, 3, 7): the displacement of points at these offsets under each of MOTIONS; rotation is clockwise."""
    east, north, up = offsets.T
    zero, one = np.zeros(len(offsets)), np.ones(len(offsets))
    rows = [[one, zero, zero, zero, up, north, east], [zero, one, zero, -up, zero, -east, north]]
    rows.append([zero, zero, one, north, -east, zero, up])
    return np.stack([np.column_stack(row) for row in rows], axis=1)


@dataclass(frozen=True, eq=False)
class Defect:
    """`pins` are unknowns whose holding removes the defect and no more. The rest is given for each unknown.

    The solution is the one nearest to `reference` under `anchors`; its cofactors have the least trace on `carriers`.
    """

    pins: Array
    carriers: Array
    anchors: Array
    reference: Array
    loose: list[str]
    parts: int

    @property
    def size(self) -> int:
        return len(self.pins)


def find_defect(model: Model, control: Control, state: State) -> Defect:
    """Tries the similarity motions on each connected part of the network.

    The test is made on a flat chart without instrument heights, where a free motion changes the observations by
    exactly nothing. On the ellipsoid it would change them slightly, and no threshold would suit every network.
    """
    network = model.network
    flat = model.figure(state.coordinates).chart().coordinates
    design = model.linearise(state, _Unraised(flat)).design[network.observations.used]
    design = design[np.diff(design.indptr) > 0]
    first_unknown = design.indices[design.indptr[:-1]]
    part = connected_parts(model.size, np.repeat(first_unknown, np.diff(design.indptr)), design.indices)
    model.check_cancelled()
    motions, recipes = _independent_motions(model, part, np.nan_to_num(flat))
    model.check_cancelled()
    strain = _strain(model, design, motions)
    model.check_cancelled()
    grams = _grams(strain, part[first_unknown], len(recipes))
    unused = ~recipes.any(axis=1)
    values, vectors = np.linalg.eigh(grams + unused[:, :, None] * np.eye(len(MOTIONS)))
    free = values < _NO_STRAIN * values.max(axis=1, initial=1)[:, None]

    carriers, reserves = model.per_unknown(control.carriers), model.per_unknown(control.reserves)
    links = np.bincount(design.indices, minlength=model.size)
    pins, loose, problems, stranded = [], [], [], []
    free_parts = np.flatnonzero(free.any(axis=1))
    unknowns_of = members(part) if len(free_parts) else []
    for number in free_parts:
        unknowns, mix = unknowns_of[number], vectors[number][:, free[number]]
        null, recipe = motions[unknowns] @ mix, recipes[number] @ mix
        if _untaken(null, carriers[unknowns]).size:
            carriers[unknowns] = np.maximum(carriers, reserves)[unknowns]
        left = _untaken(null, carriers[unknowns])
        if left.size:
            points = np.unique(model.owner[unknowns[np.abs(null @ left).max(axis=1) > _MOVES]])
            problems += _loose_part(model, points, _name_motions(recipe @ left))
            stranded += points.tolist()
            continue
        _refuse_loose_scale(model, design, unknowns, null)
        # Pins go on well-observed points far apart, so that a weak point shows as weak itself.
        sturdy = np.where(links[unknowns] >= np.median(links[unknowns]), 1, 1e-3)
        by_leverage = linalg.qr((null * sturdy[:, None]).T, pivoting=True, mode="r")[1]
        pins += unknowns[by_leverage[: null.shape[1]]].tolist()
        loose += _name_motions(recipe)
    if problems:
        raise UndeterminedError(
            stranded if 2 * len(set(stranded)) < network.observed.any(axis=1).sum() else [], *problems
        )
    limits.refuse_above(
        limits.FREE_PARTS, len(free_parts), "unconnected free parts", "Connect them, or adjust each alone."
    )
    given = np.isfinite(network.points.coordinates)
    return Defect(
        np.array(pins, dtype=np.int64),
        carriers,
        carriers * np.maximum(model.per_unknown(given), _SAY_OF_COMPUTED),
        np.where(given, network.points.coordinates, state.coordinates),
        list(dict.fromkeys(loose)),
        max(len(np.intersect1d(part[axis[axis >= 0]], free_parts)) for axis in model.index.T),
    )


class _Unraised(PlaneFigure):
    def vector(self, station: Array, target: Array, hi: Array, ht: Array, axis: int) -> Quantity:
        return super().vector(station, target, 0 * hi, 0 * ht, axis)

    def slope_distance(self, station: Array, target: Array, hi: Array, ht: Array) -> Quantity:
        return super().slope_distance(station, target, 0 * hi, 0 * ht)

    def zenith(self, station: Array, target: Array, hi: Array, ht: Array, refraction: float) -> Quantity:
        return super().zenith(station, target, 0 * hi, 0 * ht, refraction)


def _grams(rows: Array, part: Array, count: int) -> Array:
    """(count, k, k): rows.T @ rows within each part."""
    if count == 1:
        return (rows.T @ rows)[None]
    summing = sparse.csr_matrix((np.ones(len(part)), (part, np.arange(len(part)))), shape=(count, len(part)))
    return np.stack([summing @ (rows * column[:, None]) for column in rows.T], axis=1)


def _independent_motions(model: Model, part: Array, flat: Array) -> tuple[Array, Array]:
    """Orthonormal motions (u, 7) of each part's unknown coordinates, and how each is mixed from MOTIONS."""
    points, axes = np.nonzero(model.index >= 0)
    unknowns = model.index[points, axes]
    mine, count = part[unknowns], part.max(initial=0) + 1
    size = np.maximum(np.bincount(mine, minlength=count), 1)
    level, upright = (np.bincount(mine, chosen, count) > 0 for chosen in (axes < 2, axes == 2))
    # A part without heights has no tilt, and one without positions no rotation.
    offsets = flat[points] * np.column_stack([level, level, upright])[mine]
    offsets -= np.column_stack([np.bincount(mine, column, count) / size for column in offsets.T])[mine]
    radius = np.sqrt(np.bincount(mine, (offsets**2).sum(axis=1), count) / size)
    raw = similarity_motions(offsets / np.maximum(radius, 1e-3)[mine, None])[np.arange(len(axes)), axes]
    values, vectors = np.linalg.eigh(_grams(raw, mine, count) / size[:, None, None])
    recipes = vectors * np.where(values > _NO_SPREAD, 1 / np.sqrt(np.maximum(values, _NO_SPREAD)), 0)[:, None, :]
    motions = np.zeros((model.size, len(MOTIONS)))
    motions[unknowns] = raw @ recipes[0] if count == 1 else (transposed(recipes)[mine] @ raw[:, :, None])[:, :, 0]
    return motions, recipes


def _followers(model: Model) -> Array:
    """The unknowns besides orientations that can follow a motion of the points."""
    following = (*ROTATIONS, Unknown.SCALE, Unknown.BEARING)
    return model.calibration_index[np.array([c.what in following for c in model.calibrations], dtype=bool)]


def _strain(model: Model, design: sparse.csr_matrix, motions: Array) -> Array:
    """How each motion changes each observation, as a displacement, once the followers have followed."""
    change = np.hstack([design @ motions, design[:, _followers(model)].toarray()])
    sets = design[:, model.orientation_index]
    if sets.nnz:
        change -= sets @ (sets.T @ change / np.maximum(sets.power(2).sum(axis=0).A.T, 1e-300))
    model.check_cancelled()
    change, following = np.split(change, [motions.shape[1]], axis=1)
    if following.size:
        following /= np.maximum(np.linalg.norm(following, axis=0), 1e-300)
        change -= following @ np.linalg.lstsq(following, change, rcond=1e-10)[0]
    squares = sparse.csr_matrix((design.data**2, design.indices, design.indptr), shape=design.shape)
    size = np.sqrt(squares @ model.per_unknown(model.index >= 0))
    # A sight between held points has no derivatives, but it holds its set's orientation like any other.
    bearings = model.calibration_index[np.array([c.what == Unknown.BEARING for c in model.calibrations], dtype=bool)]
    angular = design[:, np.r_[model.orientation_index, bearings]].getnnz(axis=1) > 0
    typical = np.median(size[angular & (size > 0)]) if (angular & (size > 0)).any() else 1.0
    return change / np.where(angular, typical, np.where(size > 0, size, 1))[:, None]


def _untaken(null: Array, carriers: Array) -> Array:
    """The mixes of the free motions that move no carrier."""
    values, vectors = np.linalg.eigh((null * carriers[:, None]).T @ null)
    return vectors[:, values < _NO_SPREAD * max(values.max(), 1)]


def _name_motions(recipe: Array) -> list[str]:
    recipe = recipe / np.linalg.norm(recipe, axis=0)
    names = [name for name, rows in _KINDS_OF_MOTION.items() if np.abs(recipe[rows]).max() > _WORTH_NAMING]
    shifts = recipe[:3] @ linalg.null_space(np.round(recipe[3:], 4))
    moves = np.abs(shifts).max(axis=1, initial=0) > _WORTH_NAMING
    return ["position"] * int(moves[:2].any()) + ["height"] * int(moves[2]) + names


def _loose_part(model: Model, points: Array, loose: list[str]) -> list[str]:
    if len(points) == 1:
        return explain_points(model.network, points)
    cures = {
        "position": "fix a point, or connect them to the control",
        "height": "fix a height, or level to a benchmark",
        "rotation": "fix a second point, or observe an azimuth",
        "scale": "fix a second point, or measure a distance",
        "tilt": "fix three heights, or observe zenith angles",
    }
    advice = "; ".join(f"for the {name}, {cures[name]}" for name in loose)
    return [
        (
            f"The datum is loose: nothing holds the {listing(loose)} of "
            f"{named('point', model.network.points.ids[points])}. Give more points with coordinates the role datum, "
            f"or: {advice}."
        )
    ]


def _refuse_loose_scale(model: Model, design: sparse.csr_matrix, unknowns: Array, null: Array) -> None:
    for unknown, calibration in zip(model.calibration_index, model.calibrations):
        if calibration.what in (Unknown.SCALE, *ROTATIONS) and unknown in unknowns:
            distances = design[design[:, unknown].nonzero()[0]][:, unknowns]
            if np.abs(distances @ null).max() > 10 * _MOVES:
                raise NetworkError(
                    f"The {calibration.what.value} of the group {calibration.group} cannot be estimated: nothing else "
                    f"gives the network one. Fix {'two' if calibration.what == Unknown.SCALE else 'three'} points, or "
                    f"take the group out of {calibration.parameter}."
                )
