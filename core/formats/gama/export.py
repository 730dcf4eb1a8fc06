"""A network as gama-local XML, with x north, y east, and clockwise angles in gon."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from html import escape

import numpy as np
from scipy import sparse

from ...arrays import Array, connected_parts, look_up, members
from ...errors import NetworkError, named
from ...estimation.approximation import approximate
from ...estimation.faces import reduce_faces, settle_faces
from ...estimation.model import direction_sets
from ...pipeline import compute
from ...progress import SILENT
from ...survey.network import Network
from ...survey.options import Datum, Options, Outliers, Variance
from ...survey.plumb import with_plumb_sights
from ...survey.roles import Control, read_roles
from ...survey.validation import validate
from ...survey.vocabulary import COORDINATES, VECTORS, Kind, Role
from ...survey.weights import clusters, standard_deviations
from ...units import GON
from .reader import HELD_COORDINATE

_TAGS = ("distance", "direction", "angle", "azimuth", "dh", "s-distance", "z-angle")
# Square millimetres: three micrometres for the held coordinate, and ten metres for the other.
_HELD, _LOOSE = 1e-5, 1e8
# gama-local takes a cluster whose variances lie further apart for singular.
_WIDEST_RATIO = 1e14


def gama_xml(network: Network, options: Options | None = None) -> tuple[str, list[str]]:
    """The file's text, and notes on what the format cannot hold. Lengths are written in metres."""
    options = options or Options()
    if network.surface.curved:
        raise NetworkError("gama-local computes on the plane. Reproject the layers to a projected CRS first.")
    if re.search("[\0-\x08\x0b-\x1f\ufffe\uffff]", "".join(network.points.ids)):
        raise NetworkError("A point id holds a control character, which XML cannot. Retype the ids.")
    original, control = network, read_roles(network, options)
    validate(control)
    network, two_faced = reduce_faces(control.network)
    observations, given = network.observations, network.points.coordinates
    if network.distant.any() or with_plumb_sights(network) is not network:
        raise NetworkError(
            "Gama has no plumb sights, and no marks without coordinates. Set `use` to `no` in those rows."
        )
    try:
        coordinates = compute(
            original, replace(options, outliers=Outliers.FLAG, variance_components=False), SILENT
        ).coordinates
    except NetworkError:
        coordinates = (
            approximate(network, given, SILENT)[0]
            if len(two_faced) or np.isnan(observations.sd[observations.used]).any()
            else given
        )
    # gama-local drops an observation that misses the approximate coordinates by a metre. Only the datum's must stay.
    kept = (control.held | control.carriers | (network.points.coordinate_roles == Role.WEIGHTED)) & np.isfinite(given)
    control = replace(control, network=control.network.with_points(coordinates=np.where(kept, given, coordinates)))
    network = settle_faces(network, two_faced, coordinates)
    network = network.with_observations(
        sd=standard_deviations(network, coordinates, options.instrument, options.instruments)
    )

    notes = list(network.notes)
    if not observations.used.all():
        notes.append(
            "Gama has no unused or check observations, so the file leaves out "
            f"{named('row', observations.row[~observations.used])}."
        )
    half_held = control.held[:, 0] != control.held[:, 1]
    if half_held.any():
        notes.append(
            f"Gama cannot hold one coordinate, so {named('point', network.points.ids[half_held])} is written as "
            "observed very tightly along one axis. gama-local then counts one more degree of freedom for each; an "
            "import restores the role."
        )
    if options.datum == Datum.POINT_AND_DIRECTION:
        notes.append("One point and one direction is written as a fixed point and a constrained one.")
    sigma = "apriori" if options.variance == Variance.A_PRIORI else "aposteriori"
    lines = [
        '<?xml version="1.0" encoding="utf-8"?>',
        '<gama-local xmlns="http://www.gnu.org/software/gama/gama-local">',
        '<network axes-xy="ne" angles="left-handed">',
        _tag("parameters", {"sigma-apr": 10, "conf-pr": options.confidence, "tol-abs": 1e6, "sigma-act": sigma}),
        "<points-observations>",
        *_points(control, half_held),
        *(line for entries in _sections(network) for line in _section(network, entries)),
        "</points-observations>",
        "</network>",
        "</gama-local>",
    ]
    return "\n".join(lines) + "\n", notes


def _tag(name: str, attributes: dict[str, object], end: str = "/>") -> str:
    texts = {
        key: escape(value).replace("\n", "&#10;").replace("\t", "&#9;")
        if isinstance(value, str)
        else format(value, ".15g")
        for key, value in attributes.items()
        if value is not None and value != "" and value == value
    }
    return f"<{name}" + "".join(f' {key}="{text}"' for key, text in texts.items()) + end


def _points(control: Control, half_held: Array) -> Iterator[str]:
    points, observed = control.network.points, control.network.observed
    for point, (name, (east, north, height)) in enumerate(zip(points.ids, points.coordinates)):
        fix = adj = ""
        for letters, axes in (("xy", slice(0, 2)), ("z", slice(2, 3))):
            if control.held[point, axes].all():
                fix += letters
            elif observed[point, axes].any():
                adj += letters.upper() if control.carriers[point, axes].any() else letters
        yield _tag("point", {"id": name, "x": north, "y": east, "z": height, "fix": fix, "adj": adj})
        if half_held[point]:
            role, variances = ("fixed_e", (_LOOSE, _HELD)) if control.held[point, 0] else ("fixed_n", (_HELD, _LOOSE))
            yield _tag("coordinates", {"extern": HELD_COORDINATE + role}, ">")
            yield _tag("point", {"id": name, "x": north, "y": east})
            yield '<cov-mat dim="2" band="0">{:g} {:g}</cov-mat>\n</coordinates>'.format(*variances)


def _sections(network: Network) -> list[Array]:
    """The used entries that must share a section: a direction set, a vector, a point's coordinates, a cluster."""
    observations = network.observations
    every, set_of = np.arange(len(observations)), direction_sets(observations)[0]
    cluster = clusters(observations)
    owner = np.where(observations.are(*COORDINATES), observations.station, -1)
    mates = [look_up(cluster, cluster), observations.leader]
    mates += [np.where(labels >= 0, look_up(labels, labels), every) for labels in (set_of, owner)]
    part = connected_parts(len(every), np.tile(every, len(mates)), np.concatenate(mates))
    used = np.flatnonzero(observations.used)
    sections = [used[chosen] for chosen in members(part[used])]
    for entries in (entries for entries in sections if len(entries) > 1):
        family = np.digitize(observations.kind[entries], [Kind.VECTOR_X, Kind.COORDINATE_E])
        family[observations.kind[entries] == Kind.HEIGHT_DIFF] = -1
        if len(set(family)) > 1 or len(set(set_of[entries]) - {-1}) > 1:
            raise NetworkError(
                f"Gama cannot correlate {named('row', observations.row[entries])}: one of its clusters holds a single "
                "direction set, or only height differences, or only vectors, or only coordinates. Split the cluster."
            )
    return sections


def _section(network: Network, entries: Array) -> Iterator[str]:
    rows, ids = network.observations.take(entries), network.points.ids
    north_first = np.array([1, 0, 2])
    if rows.are(*VECTORS).any():
        name, order = "vectors", (np.arange(0, len(rows), 3)[:, None] + north_first).ravel()
        body = [
            _tag(
                "vec",
                {
                    "from": ids[rows.station[x]],
                    "to": ids[rows.target[x]],
                    "dx": rows.value[x],
                    "dy": rows.value[y],
                    "dz": rows.value[z] + rows.hi[z] - rows.ht[z],
                },
            )
            for x, y, z in order.reshape(-1, 3)
        ]
    elif rows.are(*COORDINATES).any():
        place = north_first[rows.kind - Kind.COORDINATE_E]
        name, order = "coordinates", np.lexsort((place, rows.station))
        body = []
        for own in members(rows.station):
            if sorted(place[own]) not in ([0, 1], [2], [0, 1, 2]):
                raise NetworkError(
                    f"Gama observes x and y together and once, but point {ids[rows.station[own[0]]]} does not. Change "
                    "its rows."
                )
            body.append(
                _tag(
                    "point",
                    {
                        "id": ids[rows.station[own[0]]],
                        **{"xyz"[place[e]]: rows.value[e] for e in own[np.argsort(place[own])]},
                    },
                )
            )
    else:
        name, order = "height-differences" if rows.are(Kind.HEIGHT_DIFF).all() else "obs", np.arange(len(rows))
        body = [_observation(network, entry) for entry in entries]
    directions = rows.station[rows.are(Kind.DIRECTION)]
    yield _tag(name, {"from": ids[directions[0]] if len(directions) else None}, ">")
    yield from body
    correlation = rows.correlation if rows.correlation is not None else sparse.csr_matrix((len(rows), len(rows)))
    if correlation.nnz or name in ("vectors", "coordinates"):
        # A second-face zenith angle is written in the first face, which turns its correlations round.
        sd = (
            rows.sd
            / np.where(rows.angular, GON / 10_000, 1e-3)
            * np.where(rows.are(Kind.ZENITH) & (rows.value > np.pi), -1, 1)
        )
        matrix = ((correlation.toarray() + np.eye(len(rows))) * np.outer(sd, sd))[np.ix_(order, order)]
        if np.diag(matrix).max() > _WIDEST_RATIO * np.diag(matrix).min():
            raise NetworkError(
                f"The sds of {named('row', rows.row)} lie too far apart for one of Gama's clusters. Split it, or "
                "round the extremes."
            )
        band = int(np.ptp(np.nonzero(matrix), axis=0).max())
        yield _tag("cov-mat", {"dim": len(rows), "band": band}, ">")
        yield from (" ".join(f"{value:.15g}" for value in row[at : at + band + 1]) for at, row in enumerate(matrix))
        yield "</cov-mat>"
    yield f"</{name}>"


def _observation(network: Network, entry: int) -> str:
    rows, ids = network.observations, network.points.ids
    kind, value, sd = Kind(rows.kind[entry]), rows.value[entry], rows.sd[entry] * 1000
    if rows.angular[entry]:
        value, sd = value % (2 * np.pi) / GON, sd * 10 / GON
    attributes: dict[str, object] = {"from": None if kind == Kind.DIRECTION else ids[rows.station[entry]]}
    if kind == Kind.ANGLE:
        attributes["bs"] = ids[rows.backsight[entry]]
    attributes["fs" if kind == Kind.ANGLE else "to"] = ids[rows.target[entry]]
    attributes.update(val=min(value, 400 - value) if kind == Kind.ZENITH else value, stdev=sd)
    if kind in (Kind.SLOPE_DISTANCE, Kind.ZENITH):
        attributes.update(from_dh=rows.hi[entry] or None, to_dh=rows.ht[entry] or None)
    return _tag(_TAGS[kind], attributes)
