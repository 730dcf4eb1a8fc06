"""Translation through Qt. scripts/translations collects every `tr` of a literal string."""

from __future__ import annotations

from qgis.core import QgsApplication
from qgis.PyQt.QtCore import QCoreApplication, QTranslator

from .resources import ROOT


def tr(text: str) -> str:
    # Qt's lookup takes bytes, and PyQt would refuse to make ASCII of a sign such as ±.
    return QCoreApplication.translate("NetAdjust", text.encode())


def install_translator(locale: str = "") -> QTranslator | None:
    translator = QTranslator()
    if not translator.load(f"netadjust_{locale or QgsApplication.locale()}", str(ROOT / "ui" / "i18n")):
        return None
    QCoreApplication.installTranslator(translator)
    return translator


def remove_translator(translator: QTranslator | None) -> None:
    if translator is not None:
        QCoreApplication.removeTranslator(translator)
