"""Which settings and rows reach each member of a model, what is doubtful about that, and what reaches none."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ...checks.judging.codes import OLD_GRADE
from ...checks.model.cause import Answer, Cause, Question
from ...checks.model.steel import Grade, find_grade
from ...ifc_mapping.beams.member import Member
from ...ifc_mapping.schema.materials import says_no_more_than_steel
from ...ifc_mapping.schema.phases import Phase
from ..inputs.loads.selection import BeamRows, rows_for, unmatched_rows, unmatched_storeys, unread_rows
from ..inputs.loads.table import LoadsTable
from ..inputs.matching import Matcher, Names
from ..inputs.settings.reading import BeamSettings, Settings
from ..inputs.text import quoted
from ..results import codes
from ..results.picking import names_of

_FIRE = Question(
    codes.FIRE_RATING,
    "It has a fire rating. With openings it fails at a lower temperature, and may need more protection.",
    (Answer("it is specified for the beams with their openings", (("fire.openings_protected", True),)),),
    ask="Does the fire protection allow for the openings?",
    everywhere=True,
)
_CRANE = (
    Answer("it carries none", (("loads.crane", "none"),)),
    Answer("its openings have been checked for moving loads and fatigue", (("loads.crane", "checked"),)),
)


@dataclass(frozen=True, slots=True, eq=False)
class Matched:
    """Each mapping has every member, by its id."""

    members: tuple[Member, ...]  # Each with any doubt of whether what was meant for it has reached it.
    settings: Mapping[int, BeamSettings]
    rows: Mapping[int, BeamRows]
    unmatched_entries: tuple[Cause, ...]
    unmatched_rows: tuple[Cause, ...]  # And their storeys, or that the table is empty.


def match_inputs(
    members: Sequence[Member], storeys: Iterable[str], settings: Settings, table: LoadsTable | None
) -> Matched:
    """`members` are all of a model's, parts included, with their labels. An incomplete slab is an InputError."""
    names = {member.id: names_of(member) for member in members}
    beams = list(names.values())
    own = dict(zip(names, settings.for_beams(beams), strict=True))
    rows = dict(zip(names, rows_for(table, beams, storeys) if table else [BeamRows()] * len(beams), strict=True))

    # A part counts as on the storey of its whole. What a nameless beam would get there does not name the part.
    parts = [(member.id, member.part_of) for member in members if member.part_of in names]
    as_parts = {part: names[part]._replace(storey=names[whole].storey) for part, whole in parts}
    asked = [*beams, *as_parts.values(), *{Names(storey=part.storey) for part in as_parts.values()}]
    entries = dict(zip(asked, settings.entries_for(asked), strict=True))

    doubts = {key: list(map(codes.ROW_STOREY, found.doubts)) for key, found in rows.items()}
    for part, whole in parts:
        # A part is checked only with its beam, so what names the part alone has no effect.
        named = as_parts[part]
        told = f"its part {named.name or named.global_id}, and not the whole beam, so it is not used."
        if rows[part].targets and not rows[whole].targets:
            doubts[whole].append(codes.PART_NAMED(f"The loads table names {told}"))
        if entries[named] not in (entries[names[whole]], entries[Names(storey=named.storey)]):
            doubts[whole].append(codes.PART_NAMED(f"A [[beams]] entry names {told}"))

    members, unused = _with_materials(members, settings)
    members = [_with_phase(member, own[member.id]) for member in members]
    # Beside new steel, the grade of the whole model is meant for that.
    has_new = any(member.section and member.phase is not Phase.EXISTING for member in members)
    for member in members:
        its = own[member.id]
        is_graded = not has_new or any(settings.beams[i].steel.grade for i in entries[names[member.id]])
        doubts[member.id] += [*_of_its_material(member, its), *_of_its_age(member, its, is_graded)]
        doubts[member.id] += of_its_use(member, its)
    loaded = [rows[member.id] for member in members if member.part_of is None or member.id in as_parts]
    return Matched(
        tuple(member.doubted(doubts[member.id]) for member in members),
        own,
        rows,
        tuple(map(codes.UNMATCHED_SETTING, [*settings.unmatched(entries.values()), *unused])),
        tuple(_unmatched(table, loaded, rows.values(), beams)) if table else (),
    )


def _with_materials(members: Sequence[Member], settings: Settings) -> tuple[list[Member], list[str]]:
    """With the grades that `[[materials]]` gives them, the last entry winning. Then the entries that match nothing."""
    entries = settings.materials
    matcher = Matcher((text, i) for i, entry in enumerate(entries) for text in entry.match)
    found = {name: matcher.matching("", name) for name in {member.material for member in members}}
    grades = {name: _stated(name, entries[max(numbers)].make()) for name, numbers in found.items() if numbers}
    unused = [
        f"{settings.name}: [[materials]] entry {i + 1} (match = {quoted(entries[i].match[0])}) matches no material."
        for i in sorted(set(range(len(entries))).difference(*found.values()))
    ]
    return [
        replace(member, grade=grades[member.material], bottom_grade=None, grade_stated=True)
        if member.material in grades
        else member
        for member in members
    ], unused


def _stated(material: str, grade: Grade) -> Grade:
    """To give the strength of an old steel does not say that it can be welded."""
    named = find_grade(material)
    return replace(grade, old=True) if named and named.old else grade


def _with_phase(member: Member, own: BeamSettings) -> Member:
    """Steel of an old grade stands already, unless something says that it does not."""
    if own.steel.existing is None:
        is_old = not member.phase and any(g and g.old for g in (member.grade, *own.steel.grades(member.grade)))
        return replace(member, phase=Phase.EXISTING) if is_old else member
    return replace(member, phase=Phase.EXISTING if own.steel.existing else Phase.NEW)


def _of_its_material(member: Member, own: BeamSettings) -> Iterator[Cause]:
    """`steel.grade` is for beams whose model names none, and does not say what a name that is not known means."""
    is_stated = own.steel.fy is not None or (own.steel.grade and own.steel.override)
    if not (member.grade or member.obstacle or is_stated or says_no_more_than_steel(member.material)):
        name = quoted(member.material)
        answer = Answer("it is steel of this yield strength, in MPa", (("materials.fy", None),))
        text = f"Its material, {name}, names no grade that is known."
        yield Question(codes.UNKNOWN_MATERIAL, text, (answer,), match=member.material, ask=f"What is {name}?").cause()


def _of_its_age(member: Member, own: BeamSettings, is_graded: bool) -> Iterator[Cause]:
    """Old steel may be weaker than any that is made today, so no grade bounds it.

    `is_graded` says whether a `steel.grade` is meant for it.
    """
    is_stated = own.steel.fy is not None or (own.steel.grade and (is_graded or own.steel.override))
    top, bottom = own.steel.grades(member.grade, member.bottom_grade)
    if unsure := next((grade for grade in (top, bottom) if grade and not grade.sure), None):
        text = f"The strength of {unsure.name} turns on its year, and is not known for this one."
    elif (
        member.phase is Phase.EXISTING and not (member.grade or is_stated) and says_no_more_than_steel(member.material)
    ):
        taken = top.name if top else "S235"
        text = f"It stands already, and has no grade of its own. It may be weaker than the {taken} that is taken."
    else:
        return
    by_name = unsure is not None and unsure == find_grade(member.material)
    key, match = ("materials.fy", member.material) if by_name else ("steel.fy", member.global_id)
    ask = f"How strong is {quoted(member.material) if by_name else 'the steel of ' + member.known_as}?"
    answer = Answer("records or tests give its yield strength, in MPa", ((key, None),))
    if not member.obstacle:
        yield Question(OLD_GRADE, text, (answer,), match=match, ask=ask).cause()


def of_its_use(member: Member, own: BeamSettings) -> Iterator[Cause]:
    if member.fire_rating and not own.fire.openings_protected:
        yield _FIRE.cause(f"The model gives it {quoted(member.fire_rating)}.")
    if member.crane and own.loads.crane is None:
        text = f"{member.crane} Its openings are not checked for moving loads or fatigue."
        ask = f"Does {member.known_as} carry a crane or a hoist?"
        yield Question(codes.CRANE, text, _CRANE, match=member.global_id, ask=ask).cause()


def _unmatched(
    table: LoadsTable, loaded: Iterable[BeamRows], every: Iterable[BeamRows], beams: Sequence[Names]
) -> Iterator[Cause]:
    """`loaded` leaves out the parts of a beam that is not listed, since nothing else would tell of their rows."""
    if not table.entries:
        yield codes.EMPTY_TABLE(f"{table.name} gives no loads.")
    yield from map(codes.UNMATCHED_ROW, unmatched_rows(table, loaded))
    yield from map(codes.UNMATCHED_STOREY, unmatched_storeys(table, every))
    yield from map(codes.UNREAD_ROWS, unread_rows(table, beams))
