"""Field aliases with their units."""

from __future__ import annotations

from qgis.core import QgsVectorLayer

from ..translation import tr
from .look import Look


def _aliases(look: Look) -> dict[str, str]:
    units = look.units
    length, small = units.length_name, units.small_angle_name
    angle = ("°", "gon", "DDD.MMSS")[units.angle]
    by_unit = {
        "": {
            "id": tr("Point"),
            "role": tr("Role"),
            "role_h": tr("Role of the height"),
            "east": tr("East"),
            "north": tr("North"),
            "kind": tr("Kind"),
            "station": tr("Station"),
            "target": tr("Target"),
            "backsight": tr("Backsight"),
            "row": tr("Row"),
            "set": tr("Direction set"),
            "group": tr("Group"),
            "use": tr("Use"),
            "status": tr("Status"),
            "redundancy": tr("Redundancy"),
            "w": tr("Test value w"),
            "twins": tr("Cannot be told from rows"),
            "magnify": tr("Magnification"),
            "ratio": tr("Precision 1:N"),
            "passed": tr("Within the limit"),
            "moved": tr("Moved"),
            "test": tr("Test value"),
            "critical": tr("Critical value"),
            "checked": tr("Checked by other observations"),
            "variance_factor": tr("Variance factor"),
            "scale_factor": tr("Scale factor"),
            "epoch": tr("Epoch"),
            "trend": tr("Trend"),
            "onset": tr("Onset"),
            "alarm": tr("Level reached"),
            "strained": tr("Strained"),
        },
        length: {
            "height": tr("Height"),
            "geoid": tr("Geoid height"),
            "d_east": tr("Shift east"),
            "d_north": tr("Shift north"),
            "d_height": tr("Shift in height"),
            "sd_e": tr("Sd east"),
            "sd_n": tr("Sd north"),
            "sd_h": tr("Sd height"),
            "sd_de": tr("Sd of the east difference"),
            "sd_dn": tr("Sd of the north difference"),
            "sd_dh": tr("Sd of the height difference"),
            "sd_major": tr("Standard semi-major axis"),
            "sd_minor": tr("Standard semi-minor axis"),
            "semi_major": tr("Semi-major axis"),
            "semi_minor": tr("Semi-minor axis"),
            "major_95": tr("95 % semi-major axis"),
            "radius_95": tr("95 % circle radius"),
            "ci_h": tr("Height confidence interval"),
            "limit": tr("Limit"),
            "reliability": tr("Shift by an undetected error"),
            "reliability_h": tr("Height shift by an undetected error"),
            "length": tr("Length"),
            "detectable": tr("Smallest detectable movement"),
            "hi": tr("Instrument height"),
            "ht": tr("Target height"),
            "grid_distance": tr("Grid distance"),
            "height_reduction": tr("Height reduction"),
            "rms_major": tr("RMS semi-major axis"),
            "rms_minor": tr("RMS semi-minor axis"),
            "mean_position_error": tr("Mean position error"),
            "mean_height_error": tr("Mean height error"),
            "check_rmse": tr("RMSE of the check lines"),
        },
        f"{length}²": {"cov_en": tr("Covariance east, north"), "cov_den": tr("Covariance of the differences")},
        f"{length}, {angle}": {"value": tr("Observed"), "adjusted": tr("Adjusted")},
        f"{length}, {small}": {
            "sd": tr("Sd"),
            "sd_used": tr("Sd used"),
            "residual": tr("Residual"),
            "mdb": tr("Minimal detectable bias"),
            "est_error": tr("Estimated error"),
        },
        small: {"arc_to_chord": tr("Arc-to-chord correction")},
        "°": {
            "azimuth": tr("Azimuth of the major axis"),
            "bearing": tr("Bearing"),
            "convergence": tr("Meridian convergence"),
        },
        tr("{0} a year").format(length): {
            "v_east": tr("Velocity east"),
            "v_north": tr("Velocity north"),
            "v_height": tr("Velocity in height"),
        },
        "ppm": {
            "e1": tr("Greater principal strain"),
            "e2": tr("Lesser principal strain"),
            "dilatation": tr("Dilatation"),
            "shear": tr("Shear"),
        },
        "%": {"confidence": tr("Confidence")},
    }
    aliases = {
        name: f"{label} ({unit})" if unit else label
        for unit, labels in by_unit.items()
        for name, label in labels.items()
    }
    if look.style in ("observations", "plan"):
        del aliases["azimuth"], aliases["bearing"]  # There they are the user's own measurements.
    return aliases


def name_fields(layer: QgsVectorLayer, look: Look) -> None:
    aliases = _aliases(look)
    for index, name in enumerate(layer.fields().names()):
        if name in aliases:
            layer.setFieldAlias(index, aliases[name])
