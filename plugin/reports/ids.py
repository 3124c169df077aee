"""The QA gate as a buildingSMART Information Delivery Specification (IDS 1.0)."""

from ...checks.model.status import Status
from ..version import VERSION
from .xml_writing import Element, add, document, root

_IDS = "http://standards.buildingsmart.org/IDS"
_XS = "http://www.w3.org/2001/XMLSchema"
_XSI = "http://www.w3.org/2001/XMLSchema-instance"
# IDS does not match subtypes, and an element of any class may be a beam.
_CLASSES = "IFC.*"


def ids_file() -> bytes:
    ids = root(_tag("ids"), {None: _IDS, "xs": _XS, "xsi": _XSI})
    ids.set(f"{{{_XSI}}}schemaLocation", f"{_IDS} {_IDS}/1.0/ids.xsd")
    info = add(ids, _tag("info"))
    add(info, _tag("title"), "Web openings in steel beams")
    add(info, _tag("version"), VERSION)
    add(info, _tag("description"), "Apply this to the model that beamvoid check wrote. Any other fails.")
    specifications = add(ids, _tag("specifications"))
    _beams_have_passed(specifications)
    _model_was_checked(specifications)
    return document(ids)


def _beams_have_passed(parent: Element) -> None:
    told = "The Reason property of BeamVoid_Result says why a beam has not passed."
    specification = _specification(parent, "Every beam with a result has passed, or is accepted", told)
    # It applies to the beams that have not passed, so it is optional.
    applicability = add(specification, _tag("applicability"), minOccurs=0, maxOccurs="unbounded")
    name = add(add(applicability, _tag("entity")), _tag("name"))
    add(add(name, f"{{{_XS}}}restriction", base="xs:string"), f"{{{_XS}}}pattern", value=_CLASSES)
    status = add(_property(applicability, "BeamVoid_Result", "Status"), _tag("value"))
    problems = add(status, f"{{{_XS}}}restriction", base="xs:string")
    for problem in (Status.FAIL, Status.REVIEW, Status.NOT_CHECKED):
        add(problems, f"{{{_XS}}}enumeration", value=problem.value)
    _require(specification, "BeamVoid_Result", "Accepted", "IFCBOOLEAN", "true")


def _model_was_checked(parent: Element) -> None:
    told = "Run beamvoid check. If it was run, the Reason property of BeamVoid_Run says what it did not test."
    specification = _specification(parent, "The model was checked in full", told)
    applicability = add(specification, _tag("applicability"), minOccurs=1, maxOccurs="unbounded")
    _simple(add(applicability, _tag("entity")), "name", "IFCPROJECT")
    _require(specification, "BeamVoid_Run", "Complete", "IFCBOOLEAN", "true")


def _specification(parent: Element, name: str, instructions: str) -> Element:
    return add(
        parent, _tag("specification"), name=name, ifcVersion="IFC2X3 IFC4 IFC4X3_ADD2", instructions=instructions
    )


def _require(specification: Element, property_set: str, name: str, kind: str, value: str) -> None:
    requirements = add(specification, _tag("requirements"))
    _simple(_property(requirements, property_set, name, dataType=kind, cardinality="required"), "value", value)


def _tag(name: str) -> str:
    return f"{{{_IDS}}}{name}"


def _property(parent: Element, property_set: str, name: str, **attributes: str) -> Element:
    facet = add(parent, _tag("property"), **attributes)
    _simple(facet, "propertySet", property_set)
    _simple(facet, "baseName", name)
    return facet


def _simple(parent: Element, name: str, value: str) -> None:
    add(add(parent, _tag(name)), _tag("simpleValue"), value)
