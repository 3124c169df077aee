"""The QA gate as a buildingSMART Information Delivery Specification (IDS 1.0)."""

from ...checks.model.status import Status
from ..version import VERSION
from .xml_writing import Element, add, document, root

_IDS = "http://standards.buildingsmart.org/IDS"
_XS = "http://www.w3.org/2001/XMLSchema"
_XSI = "http://www.w3.org/2001/XMLSchema-instance"
# IDS does not match subtypes. A pattern, unlike a list, may name classes that some schemas lack.
_CLASSES = "IFCBEAM|IFCBEAMSTANDARDCASE|IFCMEMBER|IFCMEMBERSTANDARDCASE|IFCELEMENTASSEMBLY"


def ids_file() -> bytes:
    ids = root(_tag("ids"), {None: _IDS, "xs": _XS, "xsi": _XSI})
    ids.set(f"{{{_XSI}}}schemaLocation", f"{_IDS} {_IDS}/1.0/ids.xsd")
    info = add(ids, _tag("info"))
    add(info, _tag("title"), "Web openings in steel beams")
    add(info, _tag("version"), VERSION)
    add(
        info,
        _tag("description"),
        "Apply this to the model that beamvoid check wrote. Any other has no results to test.",
    )
    specification = add(
        add(ids, _tag("specifications")),
        _tag("specification"),
        name="Every beam with a result has passed",
        ifcVersion="IFC2X3 IFC4 IFC4X3_ADD2",
        instructions="The Reason property of BeamVoid_Result says why a beam has not passed.",
    )
    # Optional, because a checked model whose beams have no openings has no results either.
    applicability = add(specification, _tag("applicability"), minOccurs=0, maxOccurs="unbounded")
    name = add(add(applicability, _tag("entity")), _tag("name"))
    add(add(name, f"{{{_XS}}}restriction", base="xs:string"), f"{{{_XS}}}pattern", value=_CLASSES)
    _status(applicability)
    required = _status(add(specification, _tag("requirements")), dataType="IFCLABEL", cardinality="required")
    _simple(required, "value", Status.PASS.value)
    return document(ids)


def _tag(name: str) -> str:
    return f"{{{_IDS}}}{name}"


def _status(parent: Element, **attributes: str) -> Element:
    facet = add(parent, _tag("property"), **attributes)
    _simple(facet, "propertySet", "BeamVoid_Result")
    _simple(facet, "baseName", "Status")
    return facet


def _simple(parent: Element, name: str, value: str) -> None:
    add(add(parent, _tag(name)), _tag("simpleValue"), value)
