"""The table of instruments, in the units of the parameters of the same names."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..errors import NetworkError, listing
from ..survey.options import Instrument
from .columns import Columns
from .table import Table

_MM = 1e-3
_FIELDS = {
    "sd_distance": ("distance", _MM),
    "sd_ppm": ("ppm", 1.0),
    **{f"sd_{name}": (name, None) for name in ("direction", "angle", "azimuth", "zenith")},
    "sd_levelling": ("levelling", _MM),
    "centring": ("centring", _MM),
    "centring_target": ("target_centring", _MM),
    "centring_height": ("height_centring", _MM),
}


def read_instruments(table: Table, usual: Instrument, small_angle: float) -> dict[str, Instrument]:
    """By name. An empty cell takes the `usual` value. `small_angle` is radians per unit of the angles' sds."""
    spellings = {
        name: f"{name} {name.replace('centring', 'centering').replace('levelling', 'leveling')}" for name in _FIELDS
    }
    columns = Columns(table, {"name": "name instrument", **spellings})
    columns.require("name", override=False)
    if strange := [field for field in columns.unread if field.casefold().startswith(("sd", "cent", "sigma"))]:
        raise NetworkError(f"In {table.name}, `{strange[0]}` is no property of an instrument. Use {listing(_FIELDS)}.")
    values = {key: columns.numbers(name) * (size or small_angle) for name, (key, size) in _FIELDS.items()}
    instruments = {}
    for index, name in enumerate(columns.texts("name")):
        own = {key: float(column[index]) for key, column in values.items() if np.isfinite(column[index])}
        if not name or name in instruments or min(own.values(), default=0) < 0:
            columns.complain(index, "the instrument needs a name of its own, and no negative sd. Correct it.")
        else:
            instruments[name] = replace(usual, **own)
    if columns.problems:
        raise NetworkError(*columns.problems)
    return instruments
