"""Build XML in which any text is safe."""

from typing import Any

from lxml import etree  # pyright: ignore[reportAttributeAccessIssue]

from .legible import legible

Element = Any


def root(tag: str, namespaces: dict[str | None, str] | None = None, /, **attributes: object) -> Element:
    return etree.Element(tag, _texts(attributes), namespaces)


def add(parent: Element, tag: str, text: object = None, /, **attributes: object) -> Element:
    child = etree.SubElement(parent, tag, _texts(attributes))
    if text is not None:
        child.text = legible(str(text))
    return child


def document(element: Element) -> bytes:
    return etree.tostring(element, encoding="UTF-8", xml_declaration=True, pretty_print=True)


def _texts(attributes: dict[str, object]) -> dict[str, str]:
    return {name: legible(str(value)) for name, value in attributes.items()}
