"""The lines of a STAR*NET job, with those of the files that it includes."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from ... import limits
from ...errors import NetworkError
from ...reading.textfile import decode_leniently, read_bytes
from .options import option_name
from .sights import SYMBOLS


class Line(NamedTuple):
    file: str
    number: int
    words: list[str]
    description: str


def beside(folder: Path, written: str) -> Path | None:
    """The file in or below the folder, whatever the letter case or the slashes of the machine that wrote its name."""
    parts = [part for part in re.split(r"[\\/]", written.strip().strip('"')) if part not in ("", ".")]
    is_absolute = re.match(r'"?([A-Za-z]:|[\\/])', written.strip())
    path = folder
    for part in parts[-1:] if is_absolute else parts:
        others = sorted(path.iterdir()) if path.is_dir() else []
        path = next((p for test in (str, str.casefold) for p in others if test(p.name) == test(part)), path / "\0")
        if path.name == "\0":
            return None
    return path if path.is_file() and folder.resolve() in path.resolve().parents else None


def job_lines(text: str, name: str, path: Path | None, encoding: str) -> list[Line]:
    seen: list[Path] = []

    def lines(text: str, name: str, path: Path | None, open_files: tuple[Path, ...]) -> Iterator[Line]:
        reading = True
        for number, content in enumerate(text.split("\n"), 1):
            data, *remarks = re.split(r"(?:^|(?<=\s))['‘\"]", content.partition("#")[0], maxsplit=1)
            words = data.replace(",", " ").split()
            option = option_name(words[0]) if words and words[0].startswith(".") else ""
            reading = [word.upper() for word in words[1:2]] != ["OFF"] if option == "DATA" else reading
            if option == "INCLUDE" and reading:
                written = content.partition("#")[0].strip()[len(words[0]) :].strip()
                other = None if path is None else beside(path.parent, written)
                if other is None or other.resolve() in open_files:
                    why = (
                        "is not beside or below that file. Copy it there"
                        if other is None
                        else "includes this one in turn. Remove the loop"
                    )
                    raise NetworkError(f"Line {number} of {name} includes {written[:80]}, which {why}.")
                seen.append(other)
                limits.refuse_above(limits.INCLUDED_FILES, len(seen), "included files", "Join them.")
                limits.refuse_above(
                    limits.FILE_BYTES,
                    sum(each.stat().st_size for each in seen),
                    "bytes in included files",
                    "Split the job.",
                )
                yield from lines(
                    decode_leniently(read_bytes(other), encoding), other.name, other, (*open_files, other.resolve())
                )
            elif words and option != "INCLUDE":
                words[2:] = [part for word in words[2:] for part in (word if set(word) <= set(SYMBOLS) else [word])]
                yield Line(name, number, words, "".join(remarks).strip())

    return list(lines(text, name, path, () if path is None else (path.resolve(),)))
