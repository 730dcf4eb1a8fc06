"""Running algorithms as a user's script would."""

import csv

import numpy as np
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsVectorLayer,
)

from netadjust.core import Role
from netadjust.core.survey.vocabulary import KIND_LABELS
from netadjust.plugin.compat import python_value


class Log(QgsProcessingFeedback):
    def __init__(self):
        super().__init__()
        self.warnings = []

    def pushWarning(self, words):
        self.warnings.append(words)

    def reportError(self, words, fatal=False):
        self.warnings.append(words)


def run(name, feedback=None, **parameters):
    """Every output that the dialog would make is made in memory, unless it is given. `LOG` holds the warnings."""
    import processing

    algorithm = QgsApplication.processingRegistry().algorithmById(f"netadjust:{name}")
    outputs = {d.name(): "TEMPORARY_OUTPUT" for d in algorithm.destinationParameterDefinitions() if d.createByDefault()}
    given = {key: str(value) if hasattr(value, "suffix") else value for key, value in parameters.items()}
    feedback = feedback or Log()
    return {
        **processing.run(algorithm.id(), {**outputs, **given}, feedback=feedback),
        "LOG": " ".join(feedback.warnings),
    }


def inputs(folder):
    return {"POINTS": folder / "points.csv", "OBSERVATIONS": folder / "observations.csv"}


def opened(layer):
    return layer if isinstance(layer, QgsVectorLayer) else QgsVectorLayer(str(layer), "layer", "ogr")


def records(layer):
    layer = opened(layer)
    names = layer.fields().names()
    return [
        {**dict(zip(names, map(python_value, f.attributes()))), "geometry": f.geometry()} for f in layer.getFeatures()
    ]


def by_id(layer):
    return {record["id"]: record for record in records(layer)}


def vertices(record):
    return np.array([(vertex.x(), vertex.y()) for vertex in record["geometry"].vertices()])


def report(results):
    with open(results["REPORT"], encoding="utf-8") as file:
        return file.read()


def memory(definition, rows):
    """Each row is a WKT or None, then the attributes."""
    layer = QgsVectorLayer(definition, "drawn", "memory")
    for wkt, *attributes in rows:
        feature = QgsFeature(layer.fields())
        feature.setAttributes(attributes)
        if wkt:
            feature.setGeometry(QgsGeometry.fromWkt(wkt))
        assert layer.dataProvider().addFeature(feature)
    return layer


def selection(layer):
    return QgsProcessingFeatureSourceDefinition(layer.id(), selectedFeaturesOnly=True)


def write(path, text):
    """In the text, ' / ' also ends a line."""
    path.write_text(text.replace(" / ", "\n"), encoding="utf-8")
    return path


def write_rows(path, rows):
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, list(dict.fromkeys(key for row in rows[:100] for key in row)))
        writer.writeheader()
        writer.writerows(rows)
    return path


def write_network(folder, network, name="observations"):
    """As CSV files with angles in gon. It has no angles at three points and no vectors."""
    ids, rows = network.points.ids, network.observations
    points = [
        {
            "id": point,
            **{key: "" if np.isnan(value) else value for key, value in zip(("east", "north", "height"), place)},
            "role": Role(role).name.lower(),
        }
        for point, place, role in zip(ids, network.points.coordinates.tolist(), network.points.role)
    ]
    unit = np.where(rows.angular, np.pi / 200, 1)
    columns = (
        KIND_LABELS[rows.kind],
        ids[rows.station],
        ids[rows.target],
        np.round(rows.value / unit, 7),
        np.round(rows.sd / unit * np.where(rows.angular, 1000, 1), 9),
    )
    observations = [
        dict(zip(("kind", "station", "target", "value", "sd"), row))
        for row in zip(*(column.tolist() for column in columns))
    ]
    return {
        "POINTS": write_rows(folder / "points.csv", points),
        "OBSERVATIONS": write_rows(folder / f"{name}.csv", observations),
        "ANGLE_UNIT": 1,
    }
