"""Results into a model: into its file's own bytes, or into the model in memory. Earlier results always go first."""

import re
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass, replace

import ifcopenshell
from ifcopenshell import entity_instance as Entity

from ...checks.model.errors import InputError
from ...checks.model.status import PAINTS, most_pressing
from ..geometry.errors import MALFORMED
from ..schema.units import Units
from ..step.links import attribute, entity_with_id
from ..step.model_file import Model, model_from
from ..step.scanning import Data
from ..step.source import Source
from .changes.applying import make
from .changes.change import Change
from .changes.extracting import extracted
from .changes.roots import Roots
from .changes.splicing import spliced
from .changes.stamps import PROPERTY_SETS, is_ours
from .colours.colouring import Colouring, has_body_of_type
from .colours.styles import Styles
from .elements.marks import Mark, Provision, Work
from .elements.property_sets import PropertySets
from .elements.provisions import Provisions
from .elements.steelwork import Steelwork
from .undoing.additions import find_provisions, lost_with_provisions
from .undoing.clearing import clear, coloured_elements, parted_from_types

# In the Reference View an opening cuts nothing, so a model that is cut can no longer claim to be in that view.
_REFERENCE_VIEW = re.compile(r"(ViewDefinition\s*\[[^\]']{0,200}?)Reference_?View[\w.]*", re.IGNORECASE)
_CUT_VIEW = r"\1DesignTransferView"


@dataclass(frozen=True, slots=True)
class Applied:
    """The ids of the elements that a viewer must draw again, draw for the first time, and stop drawing."""

    recoloured: frozenset[int]
    added: frozenset[int]
    removed: frozenset[int]
    uncoloured: frozenset[int] = frozenset()  # Those that have results, and keep the body and colour of their type.
    warnings: tuple[str, ...] = ()


def written(
    model: Model, marks: Iterable[Mark], provisions: Iterable[Provision] = (), style_assignment: bool = False
) -> Iterable[bytes]:
    """The whole output file, in pieces that can be gone through once. The model itself is left as it is."""
    marks, provisions = list(marks), list(provisions)
    if not (marks or provisions):
        source, data = bytes_of(model)
        return source.wrapped(spliced(data, _clearing(model)))
    model, read = cleared(model, again=True), model
    if model is not read:
        _need_all(model, {mark.element for mark in marks} | {provision.beam for provision in provisions})
    source, data = bytes_of(model)
    return source.wrapped(spliced(data, _results(model, marks, provisions, style_assignment)))


def _need_all(model: Model, elements: set[int]) -> None:
    """A statement with an open quote is read differently once the old results after it are gone."""
    if lost := [number for number in elements if entity_with_id(model.file, number) is None]:
        raise InputError(f"{model.path}: #{min(lost)} is not valid STEP, so no results can be written.")


def cleared(model: Model, again: bool = False) -> Model:
    """Reading the cleared text afresh makes a second check give the very bytes that a first one does."""
    return _changed(model, _clearing(model, again))


def with_work(model: Model, works: Iterable[Work]) -> Model:
    """A new model: the same bytes, with the statements of the openings and plates after the last of its own."""
    change, (source, data) = _work(model, works), bytes_of(model)
    if not change:
        return model
    assert model.path
    text, end = b"".join(spliced(data, change)), data.pieces[0].start
    head = _REFERENCE_VIEW.sub(_CUT_VIEW, text[:end].decode("latin-1")).encode("latin-1")
    return model_from(model.path, replace(source, text=head + text[end:]))


def _work(model: Model, works: Iterable[Work]) -> Change:
    change = no_change(model)
    if works := list(works):
        units_of(model)
        Steelwork(model.file, change).write(works)
    return change


def as_it_is(model: Model) -> Iterable[bytes]:
    source, _ = bytes_of(model)
    return source.wrapped([source.text])


def provisions_alone(model: Model, provisions: Iterable[Provision], style_assignment: bool = False) -> Iterable[bytes]:
    """Plain IFC, in the model's schema, units and axes."""
    return extracted(model.file, bytes_of(model)[1], _results(model, [], list(provisions), style_assignment))


def bytes_of(model: Model) -> tuple[Source, Data]:
    if not (model.path and model.source and model.data):
        raise ValueError("a model that was not opened from a file has no bytes to write into; use apply")
    return model.source, model.data


def _clearing(model: Model, again: bool = False) -> Change:
    change = no_change(model)
    try:
        clear(model.file, change, again)
    except InputError as error:
        raise InputError(f"{model.path}: {error}") from None
    return change


def _changed(model: Model, change: Change) -> Model:
    source, data = bytes_of(model)
    assert model.path
    return model_from(model.path, replace(source, text=b"".join(spliced(data, change)))) if change else model


def apply(
    file: ifcopenshell.file,
    marks: Iterable[Mark],
    provisions: Iterable[Provision] = (),
    style_assignment: bool = False,
    keep_types: bool = False,
) -> Applied:
    """Change the model in memory as `written` changes its file. With `keep_types`, no body leaves its type."""
    model, marks, provisions = Model(file), list(marks), list(provisions)
    again, was_coloured = bool(marks or provisions), coloured_elements(file)
    warnings = (*parted_from_types(file), *(() if again else lost_with_provisions(file)))
    # One that is kept for what others added to it is replaced, or is left with no body.
    removed = frozenset(provision.id() for provision in find_provisions(file).provisions)
    clearing = no_change(model)
    clear(file, clearing, again)
    make(file, clearing)
    typed = frozenset(n for n in _colours(marks) if keep_types and has_body_of_type(file, file.by_id(n)))
    added = make(file, _results(model, marks, provisions, style_assignment, typed))
    new = frozenset(entity.id() for entity in added if is_ours(entity))
    return Applied(frozenset(was_coloured | coloured_elements(file)) - removed - new, new, removed, typed, warnings)


def apply_work(file: ifcopenshell.file, works: Iterable[Work]) -> list[Entity]:
    """Change the model in memory as `with_work` does. Gives the new openings and plates."""
    added = [entity for entity in make(file, _work(Model(file), works)) if entity.is_a("IfcElement")]
    if added:
        about = file.header.file_description
        about.description = tuple(_REFERENCE_VIEW.sub(_CUT_VIEW, line) for line in about.description)
    return added


def no_change(model: Model) -> Change:
    # ifcopenshell 0.8 has the second name.
    highest = getattr(model.file, "get_max_id" if hasattr(type(model.file), "get_max_id") else "getMaxId")()
    return Change(max(highest, model.damage.highest_id) + 1)


def _results(
    model: Model,
    marks: Sequence[Mark],
    provisions: Sequence[Provision],
    style_assignment: bool,
    uncoloured: Container[int] = (),
) -> Change:
    file, change = model.file, no_change(model)
    if not (marks or provisions):
        return change
    units = units_of(model)
    roots, styles = Roots(file, change), Styles(file, change, style_assignment)
    sets = PropertySets(file, change, roots, units.length)
    for mark in {(mark.element, mark.property_set): mark for mark in marks}.values():
        if mark.property_set not in PROPERTY_SETS:
            raise ValueError(f"a property set named {mark.property_set!r} would not be cleared again")
        global_id = attribute(file.by_id(mark.element), 0)
        sets.attach(mark.element, str(global_id), mark.property_set, mark.properties)
    colouring = Colouring(file, change, styles)
    for number, paint in _colours(marks).items():
        if number not in uncoloured:
            colouring.colour(file.by_id(number), paint)
    Provisions(file, change, roots, sets, styles, units).write(provisions, find_provisions(file).provisions)
    return change


def units_of(model: Model) -> Units:
    try:
        return Units(model.file)
    except MALFORMED:
        raise InputError(f"{model.path or 'The model'}: the project's units are damaged and cannot be read.") from None


def _colours(marks: Sequence[Mark]) -> dict[int, str]:
    """A part that has two verdicts shows the worse."""
    colours: dict[int, str] = {}
    for mark in marks:
        if mark.colour is not None and mark.colour in PAINTS:
            for number in (mark.element, *mark.parts):
                colours[number] = most_pressing(mark.colour, colours.get(number, mark.colour))
    return colours
