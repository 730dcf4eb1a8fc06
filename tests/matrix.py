"""Deformation checks and densifications between any two kinds of survey, from tables to results."""

from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from simulation import grid_pairs, grid_points, sights

from netadjust import core
from netadjust.core import Kind, Method
from netadjust.core.estimation.model import Model
from netadjust.core.progress import SILENT

SURVEYS = {
    "plane": (Kind.DIRECTION, Kind.DISTANCE),
    "levelling": (Kind.HEIGHT_DIFF,),
    "3D": (Kind.DIRECTION, Kind.SLOPE_DISTANCE, Kind.ZENITH),
    "GNSS": (Kind.VECTOR_X,),
}
SURFACES = {"plane": {}, "local": {"local": True, "project_height": 0.0}, "ellipsoid": {"ellipsoid": True}}
COMPARABLE = [pair for pair in product(SURVEYS, repeat=2) if set(pair) != {"plane", "levelling"}]
CELLS = list(product(COMPARABLE, SURFACES, (1.0, 1200 / 3937)))
CONTROL, CONTROL_SD, IDS = [0, 3, 5, 10, 12, 15], 0.005, [f"P{k}" for k in range(16)]


@dataclass
class Site:
    surface: str
    unit: float
    rng: np.random.Generator

    def __post_init__(self):
        self.truth = grid_points(4, 4, self.rng, 300.0) * [1, 1, 0.3] + [300_000, 60_000, 0]
        feet = self.unit != 1
        crs = ("EPSG:2263" if feet else "EPSG:32118") if self.surface == "ellipsoid" else None
        self.conventions = core.Conventions(
            crs, length_unit=core.LengthUnit(3 if feet else 1), **SURFACES[self.surface]
        )

    def points(self, coordinates, chosen=range(16), **more):
        fields = ("east", "north", "height")
        rows = (
            {"id": IDS[k], **{f: x for f, x in zip(fields, coordinates[k] / self.unit) if x == x}, **more}
            for k in chosen
        )
        return core.Table.of("points", rows)

    def observations(self, survey, truth):
        rows = sights(*grid_pairs(4, 4), SURVEYS[survey])
        rows = replace(rows, value=np.zeros(len(rows)))
        network = core.Network(core.Points.of(IDS, truth), rows, self.conventions.frame()[0].settled(self.truth))
        model = Model(network, np.ones((16, 3), dtype=bool), truth, core.Options(), SILENT)
        value = (
            model.linearise(model.start(truth), model.figure(truth)).computed
            + self.rng.normal(size=len(rows)) * rows.sd
        )
        size, records = np.where(rows.angular, np.pi / 180, self.unit), []
        for k in rows.leaders:
            kind, scale = Kind(rows.kind[k]), 3600 if rows.angular[k] else 1
            values = (
                dict(zip(("dx", "dy", "dz"), value[k : k + 3] / self.unit))
                if kind == Kind.VECTOR_X
                else {"value": value[k] / size[k]}
            )
            records.append(
                {
                    "kind": kind.label,
                    "station": IDS[rows.station[k]],
                    "target": IDS[rows.target[k]],
                    "sd": rows.sd[k] / size[k] * scale,
                    **values,
                }
            )
        return core.Table.of("observations", records)

    def rough(self):
        return self.points(self.truth + self.rng.uniform(-0.05, 0.05, self.truth.shape))


def planted(pair, size):
    return [0, 0, -size] if "levelling" in pair else [0.6 * size, 0.8 * size, 0]


def deformation(cell, seed, size):
    """The ids found, when P5 moves by `size`."""
    pair, site = cell[0], Site(*cell[1:], np.random.default_rng(seed))
    after, points = site.truth.copy(), site.rough()
    after[5] += planted(pair, size)
    readings = [
        core.read_network(points, site.observations(survey, truth), site.conventions)
        for survey, truth in zip(pair, (site.truth, after))
    ]
    results = core.deformation_results(core.check_deformation(*(reading.network for reading in readings)), readings)
    assert len(results.table("OUTPUT_POINTS")) == 16
    return core.split_ids(results.values["MOVED"])


def densification(cell, seed, size, method):
    """The unstable ids; and whether each new point's total 95 % region holds the truth, in the control's dimensions."""
    (old_survey, survey), site = cell[0], Site(*cell[1:], np.random.default_rng(seed))
    has = np.array([old_survey != "levelling"] * 2 + [old_survey != "plane"])
    if method == Method.RIGOROUS:  # The old survey rests on two corners, and is as good as its sds.
        old = core.read_network(
            site.points(site.truth),
            site.observations(old_survey, site.truth),
            replace(site.conventions, fixed=("P0", "P15")),
        ).network
        network = old.with_points(
            coordinates=np.where(has, core.adjust(old).coordinates, site.truth if old_survey == "plane" else np.nan)
        )
        if old_survey == "plane":  # Its heights were levelled, and are error-free.
            network = network.with_roles(network.points.role, core.Role.FIXED)
        others = ~np.isin(np.arange(16), CONTROL)
        network = network.with_points(ids=np.where(others, "old " + network.points.ids, network.points.ids))
    else:
        published = np.where(has, site.truth + site.rng.normal(0, CONTROL_SD, site.truth.shape), np.nan)
        sds = dict.fromkeys(("sd_e", "sd_n", "sd_h"), CONTROL_SD / site.unit)
        network = core.read_points(site.points(published, CONTROL, **sds), site.conventions).network
    truth = site.truth.copy()
    truth[5] += planted(cell[0], size)
    reading = core.read_network(site.rough(), site.observations(survey, truth), site.conventions)
    result = core.densify(reading.network, core.OldControl(network), method)
    core.densification_results(result, reading, shows_total=True).table("OUTPUT_POINTS")
    new = np.setdiff1d(np.arange(16), CONTROL)
    axes = [2] if "levelling" in cell[0] else [0, 1]
    errors, covariance = (
        (result.adjustment.coordinates[:16] - truth)[new][:, axes],
        result.total.covariance[new][:, axes][:, :, axes],
    )
    forms = np.einsum("ni,nij,nj->n", errors, np.linalg.inv(covariance), errors)
    return result.unstable_ids, forms < core.confidence_factor(0.95, len(axes)) ** 2
