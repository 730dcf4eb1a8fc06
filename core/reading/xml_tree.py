"""A small XML tree with line numbers. Entities are never expanded and nothing outside the text is read."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any
from xml.parsers import expat

from .. import limits
from ..errors import NetworkError
from .records import RecordError, number


@dataclass
class Element:
    tag: str
    attributes: dict[str, str]
    line: int
    children: list[Element] = field(default_factory=list)
    text: list[str] = field(default_factory=list)

    @property
    def content(self) -> str:
        return "".join(self.text)

    def descendants(self, tag: str) -> Iterator[Element]:
        """The outermost ones of this name."""
        for child in self.children:
            yield from [child] if child.tag == tag else child.descendants(tag)

    def word(self, name: str) -> str:
        if not self.attributes.get(name):
            raise RecordError(f"<{self.tag}> lacks `{name}`. Add it.")
        return self.attributes[name]

    def number(self, name: str, default: float | None = None) -> float:
        if default is not None and name not in self.attributes:
            return default
        return number(self.word(name), f"`{name}`")


def parse_xml(text: str, name: str) -> Element:
    parser = expat.ParserCreate("utf-8")
    path = [Element("", {}, 0)]

    def start(tag: str, attributes: dict[str, str]) -> None:
        limits.refuse_above(
            limits.XML_DEPTH,
            len(path),
            f"nested elements at line {parser.CurrentLineNumber} of {name}",
            "Check the file.",
        )
        element = Element(
            tag.rpartition(":")[2], {k: v.strip() for k, v in attributes.items()}, parser.CurrentLineNumber
        )
        path[-1].children.append(element)
        path.append(element)

    def refuse_entity(entity: str, *_: Any) -> None:
        raise NetworkError(
            f"Line {parser.CurrentLineNumber} of {name} has the entity {entity}. Entities are not expanded: write its "
            "text in place."
        )

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda tag: path.pop()
    parser.CharacterDataHandler = lambda data: path[-1].text.append(data)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse_entity
    try:
        parser.Parse(text.lstrip(" \t").encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        raise NetworkError(
            f"Line {error.lineno} of {name} is not well-formed XML ({expat.ErrorString(error.code)}). Correct it."
        ) from error
    return path[0].children[0]
