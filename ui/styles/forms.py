"""The forms of points and observations: short, with drop-down lists, and the rarer fields folded away."""

from __future__ import annotations

from qgis.core import (
    QgsAttributeEditorContainer,
    QgsAttributeEditorField,
    QgsDefaultValue,
    QgsEditFormConfig,
    QgsEditorWidgetSetup,
    QgsFieldConstraints,
    QgsVectorLayer,
)

from ...core import AngleUnit, Kind, LengthUnit, Role, Use
from ...core.reading import unit_fields
from ..translation import tr
from .look import Look

_ROLES = [role.name.lower() for role in Role]
_LISTS = {
    "role": _ROLES,
    "role_h": [role for role in _ROLES if not role.startswith("fixed_")],
    "kind": [kind.label for kind in Kind if kind <= Kind.VECTOR_X or kind >= Kind.GRID_AZIMUTH],
    "use": [use.name.lower() for use in Use],
    "angle_unit": [unit.name.lower() for unit in AngleUnit],
    "length_unit": [unit.name.lower() for unit in LengthUnit if unit],
}
_MAIN = ("id", "role", "east", "north", "height", "kind", "station", "backsight", "target", "value", "sd", "use")


def set_up_form(layer: QgsVectorLayer, look: Look) -> None:
    defaults = {"role": "new", "kind": "distance", "use": "yes", **unit_fields(look.units)}
    for index, name in enumerate(layer.fields().names()):
        if name in _LISTS:
            layer.setEditorWidgetSetup(
                index, QgsEditorWidgetSetup("ValueMap", {"map": [{word: word} for word in _LISTS[name]]})
            )
        else:  # A spin box would round a measurement.
            layer.setEditorWidgetSetup(index, QgsEditorWidgetSetup("TextEdit", {}))
        if defaults.get(name):
            layer.setDefaultValueDefinition(index, QgsDefaultValue(repr(defaults[name])))
        if name in ("east", "north"):
            layer.setDefaultValueDefinition(index, QgsDefaultValue("$x" if name == "east" else "$y"))
        if name == "id":
            layer.setFieldConstraint(index, QgsFieldConstraints.Constraint.ConstraintUnique)
            layer.setFieldConstraint(index, QgsFieldConstraints.Constraint.ConstraintNotNull)
        if name == "sd":
            layer.setConstraintExpression(
                index, '"sd" IS NULL OR "sd" > 0', tr("Leave the sd empty, or give a positive one.")
            )
    _lay_out(layer)


def _lay_out(layer: QgsVectorLayer) -> None:
    form, names = layer.editFormConfig(), layer.fields().names()
    form.clearTabs()
    form.setLayout(QgsEditFormConfig.EditorLayout.TabLayout)
    main = [name for name in _MAIN if name in names]
    for title, own in ((tr("Main"), main), (tr("More"), [name for name in names if name not in (*main, "fid")])):
        tab = QgsAttributeEditorContainer(title, form.invisibleRootContainer())
        tab.setIsGroupBox(False)
        for name in own:
            tab.addChildElement(QgsAttributeEditorField(name, names.index(name), tab))
        form.addTab(tab)
    layer.setEditFormConfig(form)
