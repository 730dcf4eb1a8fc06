"""The parameters that several algorithms share. Their names and the order of their choices are public."""

from __future__ import annotations

from ..ui.translation import tr
from .parameters import Parameter, choice, crs, field, number, optional, raster, source, switch, text

OVERRIDES = ("id", "role", "kind", "station", "target", "backsight", "value", "sd")
ADJUSTMENT_NUMBERS = (
    "VARIANCE_FACTOR",
    "REDUNDANCY",
    "DEFECT",
    "GLOBAL_TEST_PASSED",
    "MEAN_POSITION_ERROR",
    "MEAN_HEIGHT_ERROR",
    "OUTLIER_COUNT",
    "CHECK_RMSE",
)


def points() -> Parameter:
    help = tr("A layer or table with id, coordinates and role (new, fixed, fixed_e, fixed_n, datum or weighted).")
    return source("POINTS", tr("Points"), help, True)


def control() -> Parameter:
    help = tr("A list in any CRS whose coordinates replace those of the points. They are fixed, unless it has roles.")
    return source("CONTROL", tr("Control list"), help, True)


def observations(name: str = "OBSERVATIONS", label: str = "") -> Parameter:
    help = tr("A line layer or table with kind, station, target, value and sd. Lines without ids snap to the points.")
    return source(name, label or tr("Observations"), help)


def angle_unit() -> Parameter:
    help = tr("An angle's sd and residual are in arc seconds, or in mgon with gon. A unit that the layer states wins.")
    return choice(
        "ANGLE_UNIT", tr("Angle unit"), help, [tr("Degrees (35.0513 or 35-03-04.6)"), tr("Gon"), tr("Packed DDD.MMSS")]
    )


def surface() -> Parameter:
    help = tr(
        "The plane takes observations as they are. The other two take ground observations: the ellipsoid in a CRS, "
        "the local surface on a site grid. A geographic CRS always means the ellipsoid."
    )
    return choice(
        "SURFACE", tr("Surface"), help, [tr("Plane"), tr("Ellipsoid"), tr("Local (site grid with curvature)")]
    )


def earth() -> list[Parameter]:
    return [
        number(
            "PROJECT_HEIGHT",
            tr("Project height (length unit)"),
            tr(
                "That of points without a height. A local grid is true to scale there; if not set, at the mean given "
                "height."
            ),
            None,
            -1e5,
            1e5,
        ),
        raster(
            "GEOID",
            tr("Geoid model"),
            tr(
                "Undulations in metres. Its slope gives the deflection of the vertical. The fields geoid, xi and eta "
                "win."
            ),
        ),
        optional(number("EARTH_RADIUS", tr("Earth radius (m)"), tr("Of the local surface."), 6_371_000)),
        number(
            "REFRACTION",
            tr("Refraction coefficient (k)"),
            tr("Bends a sight by k D / 2R, except on the plane. SNAP and STAR*NET state half of this k."),
            0.13,
            -10,
            10,
        ),
    ]


def datum() -> Parameter:
    options = [tr("By the points' roles"), tr("Free network"), tr("One point and one direction")]
    return choice("DATUM", tr("Datum"), tr("What holds the network in place."), options)


def origin() -> list[Parameter]:
    return [
        text("ORIGIN", tr("Held point"), tr("For one point and one direction: the id of the point that is held.")),
        text(
            "TOWARDS",
            tr("Held direction towards"),
            tr("For one point and one direction: the id of the point that the direction leads to."),
        ),
    ]


def confidence() -> Parameter:
    return number(
        "CONFIDENCE", tr("Confidence (%)"), tr("Of the ellipses and of the tests of the whole network."), 95, 0, 100
    )


def outliers() -> Parameter:
    options = [tr("Flag only"), tr("Reject one at a time"), tr("Reweight robustly")]
    return choice("OUTLIERS", tr("Outliers"), tr("What to do with observations that fail the outlier test."), options)


def scaling() -> Parameter:
    help = tr("Fisher allows for a variance factor that rests on little redundancy.")
    return choice("SCALING", tr("Ellipse scaling"), help, [tr("Chi-square"), tr("Fisher")])


def magnify() -> Parameter:
    help = tr("0 picks a round factor that suits the network; 1 is true size. The fields always hold true sizes.")
    return number("MAGNIFY", tr("Magnification on the map (×)"), help, 0)


def levels() -> Parameter:
    return text("LEVELS", tr("Further confidence levels to draw (%)"), tr("Comma-separated, such as 39.35, 99."))


def point_level() -> Parameter:
    help = tr("Tested alone at 95 %, one stable point in twenty is called moved.")
    return optional(
        choice("POINT_LEVEL", tr("The confidence holds for"), help, [tr("The whole network"), tr("Each point alone")])
    )


def precision() -> Parameter:
    help = tr("The total adds the stated error of the control. A densification's fields hold both.")
    return optional(
        choice("PRECISION", tr("Precision to draw and test"), help, [tr("Relative to the control"), tr("Total")])
    )


def outlier_alpha() -> Parameter:
    return number(
        "OUTLIER_ALPHA", tr("Outlier test level (%)"), tr("The chance that a good observation is flagged."), 0.1, 0, 100
    )


def variance() -> Parameter:
    options = [tr("A posteriori variance factor"), tr("A priori variance factor")]
    return choice("VARIANCE", tr("Scale precisions by"), tr("A priori takes the sds as they are given."), options)


def statistics() -> list[Parameter]:
    return [
        variance(),
        scaling(),
        outlier_alpha(),
        choice(
            "OUTLIER_TEST",
            tr("Outlier test"),
            tr("Baarda's w trusts the given sds; Pope's tau estimates their scale."),
            [tr("Baarda's w"), tr("Pope's tau")],
        ),
        switch(
            "VARIANCE_COMPONENTS",
            tr("Estimate variance components"),
            tr("Rescales the sds of each group until they suit its residuals."),
        ),
        text(
            "SCALE_GROUPS",
            tr("Groups with an unknown scale"),
            tr("Comma-separated groups of distances or vectors. A row's group is its kind unless it names one."),
        ),
        text(
            "CONSTANT_GROUPS",
            tr("Groups with an unknown additive constant"),
            tr("Comma-separated groups of distances. A row's group is its kind unless it names one."),
        ),
        text(
            "ROTATION_GROUPS",
            tr("Groups with unknown rotations"),
            tr("Comma-separated groups of vectors, whose frame is turned against the control's."),
        ),
        text(
            "REFRACTION_GROUPS", tr("Groups with an unknown refraction"), tr("Comma-separated groups of zenith angles.")
        ),
        set_aside(),
    ]


def set_aside() -> Parameter:
    return switch(
        "SET_ASIDE", tr("Set undeterminable points aside"), tr("Marks them and solves the rest, instead of stopping.")
    )


def instrument() -> list[Parameter]:
    for_empty = tr("For observations whose sd is empty.")
    angular = tr("For observations whose sd is empty, in arc seconds, or in mgon with gon. If not set: {0}.")
    return [
        number("SD_DISTANCE", tr("Distance sd (mm)"), for_empty, 2),
        number("SD_PPM", tr("Distance sd (ppm, added)"), for_empty, 2),
        number("SD_DIRECTION", tr("Direction sd (″; mgon with gon)"), angular.format("3″")),
        number("SD_ANGLE", tr("Angle sd (″; mgon with gon)"), angular.format("√2 × SD_DIRECTION")),
        number("SD_AZIMUTH", tr("Azimuth sd (″; mgon with gon)"), angular.format("5″")),
        number("SD_ZENITH", tr("Zenith angle sd (″; mgon with gon)"), angular.format("5″")),
        number("SD_LEVELLING", tr("Levelling sd (mm per root km)"), for_empty, 1),
        number("CENTRING", tr("Centring sd (mm)"), for_empty, 0),
        number(
            "CENTRING_TARGET",
            tr("Target centring sd (mm)"),
            tr("If not set, the target is centred as well as the instrument."),
        ),
        optional(number("CENTRING_HEIGHT", tr("Sd of instrument and target heights (mm)"), for_empty, 0)),
        source(
            "INSTRUMENTS",
            tr("Instruments"),
            tr(
                "A table with name and any of sd_distance, sd_ppm, sd_direction and so on, for the rows that name an "
                "instrument."
            ),
            True,
        ),
        *earth(),
    ]


def encoding() -> Parameter:
    return text(
        "ENCODING",
        tr("Text encoding"),
        tr("The code page of text files that are not Unicode, such as cp949 or cp1252."),
    )


def length_unit(help: str) -> Parameter:
    return choice(
        "LENGTH_UNIT",
        tr("Length unit"),
        help,
        [tr("That of the CRS"), tr("Metres"), tr("International feet"), tr("US survey feet")],
    )


def point_reading(layer: str = "POINTS") -> list[Parameter]:
    return [
        crs(tr("CRS of tables"), tr("For points that have no CRS of their own. None is fine on the plane.")),
        length_unit(tr("Of measured lengths, heights and their sds. Metres where the CRS is geographic or missing.")),
        encoding(),
        field("ID_FIELD", tr("Id field"), tr("Only needed if its name is unusual."), layer),
        point_columns(),
    ]


def point_columns() -> Parameter:
    help = tr(
        "Such as east=Y, north=X. For a file without a header, its columns in order: id,north,east,height,description."
    )
    return text("POINT_COLUMNS", tr("Columns of the points"), help)


def observation_columns() -> Parameter:
    help = tr(
        "Such as ht=Pole, unused=Crew. For a file without a header, its columns in order: station,target,distance."
    )
    return text("OBSERVATION_COLUMNS", tr("Columns of the observations"), help)


def fixed() -> Parameter:
    return text("FIXED", tr("Points to hold"), tr("Comma-separated ids that are fixed, whatever their role."))


def reading(layer: str = "OBSERVATIONS", point_layer: str = "POINTS") -> list[Parameter]:
    labels = [
        tr("Kind field"),
        tr("Station field"),
        tr("Target field"),
        tr("Backsight field"),
        tr("Value field"),
        tr("Sd field"),
    ]
    unusual = tr("Only needed if its name is unusual.")
    return [
        *point_reading(point_layer),
        field("ROLE_FIELD", tr("Role field"), unusual, point_layer),
        *(field(f"{name.upper()}_FIELD", label, unusual, layer) for name, label in zip(OVERRIDES[2:], labels)),
        observation_columns(),
        fixed(),
        number(
            "SNAP_TOLERANCE",
            tr("Snapping tolerance (m)"),
            tr("How far from a point the end of a line without ids may lie."),
            1,
        ),
    ]


def naming_of_marks() -> list[Parameter]:
    return [
        text(
            "ALIASES",
            tr("Marks booked under two names"),
            tr("Such as 1087=103, 1093=104. The report suggests them."),
        ),
        text(
            "BENCHMARKS",
            tr("Numbered benchmarks"),
            tr("Comma-separated ids inside levelling lines that are no turning points."),
        ),
    ]


def limits() -> list[Parameter]:
    help = tr("The 95 % semi-major axis passes if it is within the constant plus the ppm of the line's length.")
    return [
        choice(
            "STANDARD",
            tr("Accuracy standard"),
            tr("A preset limit, in place of your own."),
            [tr("Own limit, or none"), tr("ALTA/NSPS (20 mm + 50 ppm)")],
        ),
        number("LIMIT_MM", tr("Limit (mm)"), help, 0),
        number("LIMIT_PPM", tr("Limit (ppm)"), help, 0),
    ]


def limit_ratio() -> Parameter:
    return number("LIMIT_RATIO", tr("Limit as a ratio (1:N)"), tr("The N, in place of a constant and ppm."), 0)


def strategy() -> Parameter:
    options = [
        tr("Stepwise global test"),
        tr("Point tests, a priori variance"),
        tr("Point tests, a posteriori variance"),
        tr("Robust similarity transformation"),
    ]
    return choice("STRATEGY", tr("Strategy"), tr("How the moved points are singled out."), options)


def reference() -> Parameter:
    return text(
        "REFERENCE",
        tr("Reference points"),
        tr("Comma-separated ids believed stable; they are tested too. Empty means all."),
    )


def epochs() -> list[Parameter]:
    return [observations("EPOCH_1", tr("First survey")), observations("EPOCH_2", tr("Second survey"))]


def exclude() -> Parameter:
    return text(
        "EXCLUDE",
        tr("Points not to compare"),
        tr("Comma-separated ids, such as free stations that were set up anew."),
    )


def comparison() -> list[Parameter]:
    return [
        switch(
            "HOLD_CONTROL",
            tr("Compare in the datum of the roles"),
            tr(
                "Holds the fixed points instead of searching for stable ones. If one of them moved, the result "
                "misleads."
            ),
        ),
        optional(
            switch(
                "FREE_SCALE",
                tr("A change of scale is no movement"),
                tr("Such as from a wrong air temperature in one survey."),
            )
        ),
    ]


def of_lists() -> list[Parameter]:
    fits = [tr("None"), tr("Helmert (shift, rotation and scale)"), tr("Shift and rotation"), tr("Shift")]
    return [
        number(
            "ASSUMED_SD",
            tr("Assumed sd (length unit)"),
            tr("For each coordinate that has no sd of its own. Usually in metres."),
        ),
        choice(
            "HELMERT",
            tr("Fit the lists first"),
            tr("Takes out a difference of datum, fitted on the stable points."),
            fits,
        ),
    ]


def covariance_points() -> Parameter:
    return text("COVARIANCE_POINTS", tr("Points of the covariance table"), tr("Comma-separated ids. Empty means all."))
