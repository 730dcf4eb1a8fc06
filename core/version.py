"""The release, as the plugin's metadata gives it."""

from __future__ import annotations

from configparser import ConfigParser
from pathlib import Path


def version() -> str:
    """Such as '1.0.0'."""
    metadata = ConfigParser(interpolation=None)
    metadata.read(Path(__file__).resolve().parent.parent / "metadata.txt", encoding="utf-8")
    return metadata["general"]["version"]
