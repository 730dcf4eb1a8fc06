"""Strain in the triangles between two surveys. It needs no datum, and so no stable point."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import Delaunay

from ..arrays import Array, transposed
from ..errors import NetworkError, counted, listing
from ..estimation.adjustment import Adjustment
from ..progress import SILENT, Progress
from ..survey.network import Network
from ..survey.options import Datum, Options
from .congruence import block_inverses, quadratic, refuse_too_many
from .displacements import single_level
from .epochs import Pair, compared_epochs, pooled_noise
from .matching import Match

# Of the spread of the points: less across their line than this, and they make no triangles.
_IN_LINE = 1e-6


@dataclass(frozen=True, eq=False)
class Strain:
    """For each triangle of `corners` (m, 3) among the points of `network`, as pure numbers: extension is positive.

    `components` (m, 3) are the dilatation e_ee + e_nn, and the shears e_nn - e_ee and 2 e_en. Where a survey has no
    scale, the dilatation is NaN. Angles are in radians.
    """

    epochs: tuple[Adjustment, Adjustment]
    network: Network
    corners: Array
    components: Array
    covariance: Array
    test: Array
    critical: float
    slivers: Array
    warnings: tuple[str, ...]

    @property
    def strained(self) -> Array:
        return self.test > self.critical

    @cached_property
    def shear(self) -> Array:
        """The greatest change of a right angle: e1 - e2."""
        return np.hypot(*self.components[:, 1:].T)

    @property
    def principal(self) -> Array:
        """(m, 2): e1 and e2."""
        return (self.components[:, :1] + self.shear[:, None] * [1, -1]) / 2

    @property
    def azimuth(self) -> Array:
        """Of e1, clockwise from north."""
        return np.arctan2(self.components[:, 2], self.components[:, 1]) / 2 % np.pi

    @cached_property
    def sd(self) -> dict[str, Array]:
        """Of e1, e2, azimuth, dilatation and shear.

        All but the dilatation's hold only for a shear well above its sd.
        """
        cos, sin = np.cos(2 * self.azimuth), np.sin(2 * self.azimuth)
        along, across, whole = (
            np.column_stack(row) for row in ((0 * cos, cos, sin), (0 * cos, -sin, cos), (1 + 0 * cos, 0 * cos, 0 * cos))
        )
        rates = {"e1": (whole + along) / 2, "e2": (whole - along) / 2, "dilatation": whole, "shear": along}
        rates["azimuth"] = across / 2 / np.maximum(self.shear, 1e-30)[:, None]
        sds = {name: np.sqrt(np.abs(quadratic(rate, self.covariance))) for name, rate in rates.items()}
        sds.update({name: sds[name] + 0 * self.components[:, 0] for name in ("e1", "e2", "dilatation")})
        return {**sds, "azimuth": np.minimum(sds["azimuth"], np.pi / 2)}


def strain(
    first: Network,
    second: Network,
    options: Options | None = None,
    excluded: Sequence[str] = (),
    least_angle: float = np.pi / 18,
    each_alone: bool = False,
    progress: Progress = SILENT,
) -> Strain:
    """The horizontal strain from the first survey to the second, in the Delaunay triangles of their common points.

    A triangle with an angle below `least_angle`, in radians, is left out. The confidence holds for all triangles
    together, unless `each_alone`.
    """
    options = replace(options or Options(), datum=Datum.BY_ROLE)
    first.points.find([name for name in excluded if name not in second.points.index], "EXCLUDE")
    surface = first.surface.settled(first.points.coordinates)
    first, second = replace(first, surface=surface), replace(second, surface=surface)
    refuse_too_many(int(Match(first, second, excluded).common.sum()))
    one, two = Pair(first, second, options, excluded).free((), progress.part(0, 0.5))
    loose = {*one.solution.defect.loose, *two.solution.defect.loose}
    if "tilt" in loose or max(each.solution.defect.parts for each in (one, two)) > 1:
        raise NetworkError(
            "A survey falls into unconnected parts, or nothing gives its vertical, so its horizontal strain is open. "
            "Connect the parts, or add zenith angles or levelling."
        )
    match, noise = Match(one.network, two.network, excluded), pooled_noise(one, two)[1]
    network, congruence = match.points_of(one), match.congruence(one, two, progress.part(0.5, 0.9))
    corners, sides, slivers = _triangles(network, match.common[:, 0], least_angle)

    # (m, 3, 2): how each corner's displacement enters the derivatives along east and north.
    rates = np.array([[-1.0, -1], [1, 0], [0, 1]]) @ transposed(np.linalg.inv(sides))
    unknowns = congruence.index[corners][:, :, :2]
    gradient = transposed(congruence.difference[unknowns]) @ rates
    # Green's strain, which a rotation of any size leaves at zero.
    tensor = (gradient + transposed(gradient) + transposed(gradient) @ gradient) / 2
    components = np.column_stack(
        [tensor[:, 0, 0] + tensor[:, 1, 1], tensor[:, 1, 1] - tensor[:, 0, 0], 2 * tensor[:, 0, 1]]
    )
    design = np.stack([rates, rates * [-1, 1], rates[:, :, ::-1]], axis=1).reshape(-1, 3, 6)
    notes = list(match.notes)
    if "scale" in loose:
        components[:, 0] = design[:, 0] = 0
        notes.append(
            "A survey has no distances, so only the shear is known: the dilatation and the principal strains are empty."
        )
    unknowns = unknowns.reshape(-1, 6)
    covariance = (
        noise.variance * design @ congruence.cofactors[unknowns[:, :, None], unknowns[:, None, :]] @ transposed(design)
    )
    rank = 3 - ("scale" in loose)
    test = quadratic(components * 1e6, block_inverses(covariance * 1e12)[0]) / rank
    components[:, 0] += np.nan if "scale" in loose else 0
    if len(slivers):
        ids = network.points.ids
        notes.append(
            f"Left out, with an angle below {np.degrees(least_angle):g}°: {counted(len(slivers), 'sliver')} "
            f"({listing(('-'.join(ids[each]) for each in slivers), 5)})."
        )
    critical = float(noise.critical(single_level(1 - options.confidence, 1 if each_alone else len(corners)), rank))
    return Strain(
        (one, two),
        network,
        corners,
        components,
        covariance,
        test,
        critical,
        slivers,
        (*compared_epochs(one, two)[2], *notes),
    )


def _triangles(network: Network, placed: Array, least_angle: float) -> tuple[Array, Array, Array]:
    """The corners, the two sides (m, 2, 2) from the first corner in ground metres, and the corners of the slivers."""
    coordinates, chosen = network.points.coordinates, np.flatnonzero(placed)
    flat = (
        network.surface.figure(coordinates[chosen]).chart().coordinates[:, :2] if len(chosen) > 2 else np.zeros((3, 2))
    )
    spread = np.linalg.svd(flat - flat.mean(axis=0), compute_uv=False)
    if not spread[1] > _IN_LINE * spread[0]:
        raise NetworkError(
            "Strain needs three points that both surveys place, and that are not in one line. Check the ids."
        )
    corners = chosen[np.sort(Delaunay(flat - flat.mean(axis=0)).simplices, axis=1)]
    corners = corners[np.lexsort(corners.T[::-1])]
    level = np.column_stack([coordinates[:, :2], np.nan_to_num(coordinates[:, 2])])
    sides = np.stack(
        [network.surface.figure(level[corners[:, k]]).offsets(level[corners[:, 0]])[:, :2] for k in (1, 2)], axis=1
    )
    lengths = np.sort(np.linalg.norm(np.concatenate([sides, sides[:, 1:] - sides[:, :1]], axis=1), axis=2), axis=1)
    # The smallest angle lies between the two longest sides.
    sound = np.abs(np.linalg.det(sides)) / lengths[:, 1] / lengths[:, 2] > max(np.sin(least_angle), _IN_LINE)
    if not sound.any():
        raise NetworkError(
            f"Every triangle has an angle below {np.degrees(least_angle):g}°. Lower MIN_ANGLE, or add points beside "
            "the line."
        )
    return corners[sound], sides[sound], corners[~sound]
