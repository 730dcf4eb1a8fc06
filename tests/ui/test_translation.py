import re
import runpy

from checkout import ROOT
from qgis.core import QgsApplication

from netadjust.ui.translation import install_translator, remove_translator, tr

SCRIPT = runpy.run_path(str(ROOT / "scripts" / "translations.py"))


def test_every_text_has_its_korean_in_the_compiled_file(qgis):
    korean = SCRIPT["translations"](ROOT / "ui" / "i18n" / "netadjust_ko.ts")
    assert sorted(korean) == SCRIPT["source_texts"]() and all(korean.values())
    assert all(sorted(re.findall(r"\{\d\}", a)) == sorted(re.findall(r"\{\d\}", b)) for a, b in korean.items())
    translator = install_translator("ko_KR")
    try:
        assert {text: tr(text) for text in korean} == korean
        algorithm = QgsApplication.processingRegistry().createAlgorithmById("netadjust:adjust")
        assert algorithm.parameterDefinition("POINTS").description() == korean["Points"]
    finally:
        remove_translator(translator)
    assert tr("Points") == "Points"


def test_a_language_without_a_translation_stays_english(qgis):
    assert install_translator("fi") is None
