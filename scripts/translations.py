"""Brings ui/i18n/netadjust_*.ts up to date with the source, and compiles them. Usage: translations.py [new locale]"""

from __future__ import annotations

import ast
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent


def source_texts() -> list[str]:
    """The literal argument of every call of `tr`."""
    trees = (
        ast.parse(path.read_text(encoding="utf-8"))
        for folder in ("plugin", "ui")
        for path in (ROOT / folder).rglob("*.py")
    )
    calls = (
        node
        for tree in trees
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr"
    )
    return sorted({str(call.args[0].value) for call in calls if isinstance(call.args[0], ast.Constant)})


def translations(path: Path) -> dict[str, str]:
    messages = ElementTree.parse(path).iter("message") if path.exists() else ()
    return {message.findtext("source", ""): message.findtext("translation", "") for message in messages}


def update(path: Path, known: dict[str, str]) -> None:
    root = ElementTree.Element("TS", version="2.1", language=path.stem.partition("_")[2])
    if path.stem.endswith("_ko"):
        root.append(ElementTree.Comment(" Model-written; no Korean speaker has reviewed it. "))
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = "NetAdjust"
    for text in source_texts():
        message = ElementTree.SubElement(context, "message")
        ElementTree.SubElement(message, "source").text = text
        ElementTree.SubElement(
            message, "translation", {} if known.get(text) else {"type": "unfinished"}
        ).text = known.get(text)
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(path, "utf-8", xml_declaration=True)
    subprocess.run(["/usr/lib/qt5/bin/lrelease", str(path)], check=True)


if __name__ == "__main__":
    folder = ROOT / "ui" / "i18n"
    for file in {*folder.glob("*.ts"), *(folder / f"netadjust_{locale}.ts" for locale in sys.argv[1:])}:
        update(file, translations(file))
