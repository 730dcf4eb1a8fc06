"""A survey on a globe, in geocentric coordinates with plumb lines. It shares no code with the core."""

import numpy as np
import pyproj

SECOND = np.pi / 648_000


def frame(longitude, latitude):
    up = np.array([np.cos(latitude) * np.cos(longitude), np.cos(latitude) * np.sin(longitude), np.sin(latitude)])
    east = np.cross([0, 0, 1], up)
    east /= np.linalg.norm(east)
    return np.array([east, np.cross(up, east), up])


class Globe:
    """`grid` is a PROJ string or code; `plumb` gives undulation, xi and eta for an easting and northing."""

    def __init__(self, grid, points, plumb=lambda east, north: (0, 0, 0), k=0.13):
        crs = pyproj.CRS(grid)
        geod, self.points, self.k = crs.get_geod(), points, k
        self.xyz, self.axes, self.normal = {}, {}, {}
        for name, (east, north, height) in points.items():
            longitude, latitude = np.radians(pyproj.Proj(crs)(east, north, inverse=True))
            undulation, xi, eta = plumb(east, north)
            self.normal[name] = frame(longitude, latitude)
            self.radius = geod.a / np.sqrt(1 - geod.es * np.sin(latitude) ** 2)
            self.xyz[name] = (self.radius + height + undulation) * self.normal[name][2] - [
                0,
                0,
                geod.es * self.radius * np.sin(latitude),
            ]
            up = self.normal[name].T @ [eta, xi, 1]
            self.axes[name] = frame(np.arctan2(up[1], up[0]), np.arctan2(up[2], np.hypot(up[0], up[1])))

    def chord(self, station, target, hi, ht):
        return self.xyz[target] + ht * self.axes[target][2] - self.xyz[station] - hi * self.axes[station][2]

    def sight(self, station, target, hi=1.5, ht=1.8):
        east, north, up = self.axes[station] @ self.chord(station, target, hi, ht)
        level = np.hypot(east, north)
        return {
            "station": station,
            "target": target,
            "hi": hi,
            "ht": ht,
            "direction": np.degrees(np.arctan2(east, north)) % 360,
            "slope_distance": np.hypot(level, up),
            "zenith": np.degrees(np.arctan2(level, up) - self.k * level / (2 * self.radius)),
        }

    def vector(self, station, target, enu=False, hi=1.5, ht=2.0):
        chord = self.chord(station, target, hi, ht)
        parts = dict(zip(("dx", "dy", "dz"), self.normal[station] @ chord if enu else chord))
        return {"station": station, "target": target, "hi": hi, "ht": ht, **parts, "frame": "enu" if enu else None}
