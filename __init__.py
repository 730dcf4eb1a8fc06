"""NetAdjust: least squares adjustment of survey control networks, as a QGIS plugin and a library."""


def classFactory(iface: object) -> object:
    """QGIS's entry point. The import stays inside, so that `netadjust.core` works without QGIS."""
    from .plugin.lifecycle import NetAdjustPlugin

    return NetAdjustPlugin(iface)
