"""Builds the ZIP that QGIS installs. The plugin repository also wants the four contact options."""

from __future__ import annotations

import argparse
import io
from configparser import ConfigParser
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

ROOT = Path(__file__).resolve().parent.parent
CONTACT = ("email", "repository", "tracker", "homepage")
FOLDERS = ("core", "plugin", "ui", "docs", "examples")
SUFFIXES = (".py", ".model3", ".svg", ".qm", ".css", ".md", ".png", ".csv", ".gt7")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name in CONTACT:
        parser.add_argument(f"--{name}")
    parser.add_argument("--output", type=Path, help="default: dist/netadjust-VERSION.zip")
    arguments = vars(parser.parse_args())

    metadata, text = ConfigParser(interpolation=None), io.StringIO()
    metadata.optionxform = str  # type: ignore[assignment, method-assign]
    metadata.read(ROOT / "metadata.txt", encoding="utf-8")
    metadata["general"].update({name: arguments[name] for name in CONTACT if arguments[name]})
    metadata.write(text, space_around_delimiters=False)

    output = arguments["output"] or ROOT / "dist" / f"netadjust-{metadata['general']['version']}.zip"
    output.parent.mkdir(parents=True, exist_ok=True)
    files = [ROOT / name for name in ("__init__.py", "LICENSE", "README.md")]
    files += sorted(path for folder in FOLDERS for path in (ROOT / folder).rglob("*") if path.suffix in SUFFIXES)
    with ZipFile(output, "w", ZIP_DEFLATED, strict_timestamps=False) as archive:
        archive.writestr("netadjust/metadata.txt", text.getvalue())
        for path in files:
            archive.write(path, f"netadjust/{path.relative_to(ROOT).as_posix()}")
    print(output)
    if missing := [f"--{name}" for name in CONTACT if not arguments[name]]:
        print(f"QGIS can install this ZIP. To publish it in the plugin repository, also give {' '.join(missing)}.")


if __name__ == "__main__":
    main()
