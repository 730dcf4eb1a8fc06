import pytest
from qgis.core import QgsGeometry, QgsProcessingException, QgsVectorLayer
from running import by_id, run, write

POINTS = "id,east,north,role / A,0,0,fixed / B,60,0,fixed / P,1,79,new"
DISTANCES = "station,target,distance / A,P,80 / B,P,100"


def test_typed_coordinates_and_the_geometry_follow_each_other(project, tmp_path):
    tables = {"POINTS": write(tmp_path / "p.txt", POINTS), "OBSERVATIONS": write(tmp_path / "o.csv", DISTANCES)}
    layer = project.addMapLayer(
        QgsVectorLayer(run("adjust", **tables, OUTPUT_POINTS=tmp_path / "a.gpkg")["OUTPUT_POINTS"])
    )
    first, second = (feature.id() for feature in list(layer.getFeatures())[:2])
    layer.startEditing()
    layer.beginEditCommand("type")
    layer.changeAttributeValue(first, layer.fields().lookupField("east"), 0.25)
    layer.endEditCommand()
    assert layer.getFeature(first).geometry().asPoint().x() == 0.25
    layer.changeGeometry(second, QgsGeometry.fromWkt("Point (61 2)"))
    assert layer.commitChanges()
    assert (by_id(layer)["B"]["east"], by_id(layer)["B"]["north"]) == (61, 2)


def test_an_invalid_layer_is_an_error(project, tmp_path):
    broken = QgsVectorLayer(str(tmp_path / "gone.gpkg"), "gone", "ogr")
    with pytest.raises(QgsProcessingException, match="gone"):
        run("adjust", POINTS=broken, OBSERVATIONS=write(tmp_path / "o.csv", DISTANCES))
