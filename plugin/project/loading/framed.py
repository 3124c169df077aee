"""The structure of a model, settled: who carries whom, with the supports and floors that the settings give."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from ....checks.framing import codes as framing_codes
from ....checks.framing.merging import merged
from ....checks.framing.parts import Structure
from ....checks.framing.settled.frame import SettledFrame
from ....checks.framing.supporting.settling import Framing, settle
from ....checks.model.cause import Cause
from ....ifc_mapping.beams.member import Member
from ....ifc_mapping.structure.reading import read_structure
from ....ifc_mapping.structure.shown import Heavy
from ....ifc_mapping.structure.weights import Stated
from ...inputs.matching import Matcher
from ...inputs.settings.reading import BeamSettings, Settings
from ...inputs.text import quoted
from ...results import codes
from ..matched import Matched
from ..members import Steelwork


class Framed(NamedTuple):
    frame: SettledFrame
    settings: Sequence[BeamSettings]  # Of every bar. The first bars are the straight members.
    failures: dict[int, str]  # Why the supports in the settings are impossible, by member id.


def structure_of(
    steelwork: Steelwork, members: Sequence[Member], odd: Sequence[Member], settings: Settings, shown: Sequence[Heavy]
) -> tuple[Structure, list[str], list[Cause]]:
    """With its warnings, and the `[[weights]]` entries that match nothing. Of several that match, the last holds."""
    entries, used = settings.weights, set[int]()
    matcher = Matcher((text, i) for i, entry in enumerate(entries) for text in entry.match)

    def stated(global_id: str, *names: str) -> Stated | None:
        numbers = matcher.matching(global_id, *names)
        used.update(numbers)
        entry = entries[max(numbers)] if numbers else None
        return entry and Stated(entry.total_kn, entry.face_kn_m2, entry.density_kn_m3)

    structure, parts, count, weights = Structure([]), [], 0, stated if entries else None
    for file in steelwork.files:
        own, own_odd = ([file.member_as_read(m) for m in some if file.holds(m.id)] for some in (members, odd))
        known = steelwork.elements_in(file) | steelwork.plates_in(file)
        parts.append(part := read_structure(file.bodies, file.shift, own, own_odd, weights, known))
        structure = merged(structure, part.structure, (count, len(own))) if file.number else part.structure
        count += len(own)
    for model in shown:
        parts.append(part := model.weighed(weights))
        structure = merged(structure, part.structure, (count, 0), for_reference=True)
    for plinths in filter(None, [part.plinths(structure.decks) for part in parts]):
        structure = merged(structure, Structure([], standing_loads=plinths), (count, 0))
    warnings = [warning for part in parts for warning in part.warnings]
    unmatched = [
        f"{settings.name}: [[weights]] entry {k + 1} (match = {quoted(entry.match[0])}) matches nothing."
        for k, entry in enumerate(entries)
        if k not in used
    ]
    return replace(structure, units=settings.options.display), warnings, list(map(codes.UNMATCHED_SETTING, unmatched))


def framed(
    structure: Structure, members: Sequence[Member], settings: Settings, matched: Matched, stated: Collection[int]
) -> Framed:
    """`members` are straight. Those that are `stated` have loads of their own, and so are never joined to others."""
    own = [matched.settings[member.id] for member in members]
    alone = {i for i, m in enumerate(members) if m.id in stated or own[i].supports.positions_mm is not None}
    bars = [bar._replace(stated=True) if i in alone else bar for i, bar in enumerate(structure.bars)]
    framing = settle(replace(structure, bars=bars))
    # Bracing and other bars that are not members take the settings of the whole model.
    own += [settings] * (len(framing.beams) - len(own))
    for i, piece in sorted(framing.pieces.items(), key=lambda item: own[item[0]].loads.floor or ()):
        own[piece.whole] = own[i]
    _doubt_unread(members, framing)
    failures = _overrule_supports(members, own, framing)
    spans, carries = [one.loads.way for one in own], [one.loads.carries_floor for one in own]
    voids = {i for i, one in enumerate(own) if one.loads.bare_bays_void}
    return Framed(SettledFrame.of(framing, spans, carries, voids), own, failures)


def _doubt_unread(members: Sequence[Member], framing: Framing) -> None:
    for i, beam in enumerate(framing.beams if framing.structure.unread_loads else ()):
        storey = members[i].storey if i < len(members) else ""
        if found := next((one for one in framing.structure.unread_loads if one.may_bear_on(beam.bar, storey)), None):
            beam.burdens.append(framing_codes.UNWEIGHED_LOAD(f"It may carry {found.name}, which cannot be read."))


def _overrule_supports(members: Sequence[Member], settings: Sequence[BeamSettings], framing: Framing) -> dict[int, str]:
    """Put in the supports that the settings give. Returns why that was impossible, by member id."""
    failures, wholes = {}, {piece.whole: i for i, piece in framing.pieces.items() if i < len(members)}
    for i in [*(i for i in range(len(members)) if i not in framing.pieces), *wholes]:
        given, beam = settings[i].supports, framing.beams[i]
        if not given.given:
            continue
        answers = ((framing_codes.CONTINUITY, given.continuous), (framing_codes.RIGID_JOINT, given.fixed))
        try:
            settled = [code for code, answer in answers if answer is not None]
            beam.overrule(given.make(beam.length, beam.model_supports), given.positions_mm is not None, settled)
        except ValueError as error:
            failures[members[wholes.get(i, i)].id] = str(error)
            beam.doubts.append(codes.IMPOSSIBLE_SUPPORTS(str(error)))
    return failures
