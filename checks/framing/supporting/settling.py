"""Who carries whom. Support spreads from the columns and walls, by the surest joints first."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from .. import codes
from .. import tolerances as tol
from ..connecting.contacts import post_contacts, wall_contacts
from ..connecting.joints import Joint, JointKind, Meetings, meetings
from ..nearby import CrowdedError, groups
from ..parts import Bars, Structure
from .beams import Carrier, Link, Support, SupportAnswer, SupportedBeam, Via
from .columns_and_walls import ColumnsAndWalls, stops_short
from .continuity import ask_about_moments
from .joining import Piece, joined

SIMPLE_SPAN = "Nothing in the model supports it, so it is taken as simply supported at its ends."
_EITHER_WAY = "It is not clear whether it carries {} at {}, or rests on it."


@dataclass(frozen=True, slots=True)
class Framing:
    structure: Structure
    meetings: Meetings
    beams: list[SupportedBeam]  # One for each bar.
    # The bars that are joined into longer ones, which come last.
    pieces: dict[int, Piece] = field(default_factory=dict)


def settle(structure: Structure) -> Framing:
    """Every bar of a structure on its supports. If some are pieces of one beam, it is settled again with that beam."""
    try:
        found = _settle(structure, meetings(structure.bars))
        structure, pieces = joined(structure, found.meetings, found.beams)
        if pieces:
            found = _settle(structure, meetings(structure.bars))
        for i, piece in pieces.items():
            found.beams[i] = piece.beam(structure.bars[i], found.beams[piece.whole])
        return replace(found, pieces=pieces)
    except CrowdedError as error:
        unmet = Meetings(Bars.of(structure.bars), members=np.zeros(0, np.intp), joints=[], riders=[], overlaps=[])
        apart = _settle(Structure(structure.bars, units=structure.units), unmet)
        for beam in apart.beams:
            beam.notes, beam.doubts = [], [codes.SUPPORTS_NOT_SOUGHT(f"Its supports were not looked for. {error}")]
        return apart


def _settle(structure: Structure, met: Meetings) -> Framing:
    sizes = zip(structure.bars, met.bars.length.tolist(), met.bars.end_zone.tolist(), strict=True)
    beams = [SupportedBeam(bar, length, end_zone, units=structure.units) for bar, length, end_zone in sizes]
    posts = post_contacts(structure, met.bars, met.members)
    walls = wall_contacts(structure.walls, met.bars, met.members)
    uprights = ColumnsAndWalls(structure, beams)
    uprights.add_sure_supports(posts, walls)
    joints, offered = _open_joints(met.joints, beams, met.bars.bracing.tolist()), defaultdict(list)
    for joint in joints:
        if joint.shows_carrier:
            offered[joint.first].append(joint.first_x)
    uprights.add_last_resorts(posts, walls, offered)
    _Settling(beams, joints).run(np.argsort(met.bars.rank).tolist())
    _add_burdens(beams, met)
    ask_about_moments(structure, met, beams)
    return Framing(structure, met, beams)


def _add_burdens(beams: Sequence[SupportedBeam], met: Meetings) -> None:
    """Doubt the loads of beams that carry a level I-beam which is named as bracing, and of beams that overlap."""
    for i in np.flatnonzero(met.bars.bracing & met.bars.checked & (np.abs(met.bars.slope) <= tol.RAKE)).tolist():
        text = f"It carries {beams[i].name}, which is named as bracing but may be a floor beam."
        for support in beams[i].supports_by(Carrier.BEAM):
            if not beams[support.number].held_at(support.carrier_x):
                beams[support.number].burdens.append(codes.UNWEIGHED_LOAD(text))
    for overlap in met.overlaps:
        for i, other in ((overlap.bar, overlap.host), (overlap.host, overlap.bar)):
            if not met.bars.bracing[other]:
                text = f"It overlaps {beams[other].name} along its length, so their shares of load are unclear."
                beams[i].burdens.append(codes.OVERLAPPING_BEAMS(text))


def _open_joints(joints: Iterable[Joint], beams: Sequence[SupportedBeam], bracing: Sequence[bool]) -> list[Joint]:
    """The joints that load may pass through: not those at a column or wall, and none onto bracing."""
    result = []
    for joint in joints:
        if bracing[joint.second] and not bracing[joint.first]:
            joint = joint.reversed()
        first, second = beams[joint.first], beams[joint.second]
        if bracing[joint.first]:
            if bracing[joint.second] or joint.loose or not first.is_end(joint.first_x):
                continue
            joint = joint._replace(kind=JointKind.RAKES if first.steep else JointKind.FRAMES_IN)
        elif joint.kind not in (JointKind.SPLICE, JointKind.RAKES) and not joint.loose:
            first.meetings.append(joint.first_x)
            second.meetings.append(joint.second_x)
        if joint.kind == JointKind.RAKES and not (second.is_end(joint.second_x) or second.held_at(joint.second_x)):
            second.burdens.append(codes.UNWEIGHED_LOAD(f"It is braced by {first.name}, whose force is not known."))
            second.braces.append(first.name)
        if not first.held_at(joint.first_x):
            result.append(joint)
        elif not (second.held_at(joint.second_x) or joint.loose or bracing[joint.first]):
            # The first has a support just behind the joint, so it can only be the carrier.
            result.append(joint._replace(kind=JointKind.CORNER) if joint.shows_carrier else joint)
    return result


class _Settling:
    """Rests bars on one another. A bar is stable once it can stand, and only then does it carry others."""

    def __init__(self, beams: list[SupportedBeam], joints: Sequence[Joint]) -> None:
        self.beams = beams
        self.stable = [False] * len(beams)
        # Each bar's joints, with itself first: those that should carry it, those it should carry, and the others.
        self.onto: dict[int, list[Joint]] = defaultdict(list)
        self.under: dict[int, list[Joint]] = defaultdict(list)
        self.level: dict[int, list[Joint]] = defaultdict(list)
        self.used: set[tuple[int, int]] = set()  # The first of each pair rests on the second.
        self.asked: set[tuple[int, int]] = set()  # It has been asked if the first carries the second.
        for joint in sorted(joints, key=lambda joint: (joint.loose, joint.kind)):
            if joint.shows_carrier:
                self._expect(joint)
            else:
                self.level[joint.first].append(joint)
                self.level[joint.second].append(joint.reversed())
        # The run of spliced bars that each is in, and the runs that something holds up.
        self.line = groups(len(beams), ((j.first, j.second) for j in joints if j.kind == JointKind.SPLICE))
        self.founded = {self.line[i] for i in range(len(beams)) if self._can_be_held(i)}

    def _expect(self, joint: Joint) -> None:
        """List a bar's likely carrier. Of two in one place, the tighter or the nearer to its middle is kept."""
        beam = self.beams[joint.first]
        near, middle = tol.SAME_SUPPORT * beam.end_zone + (tol.LOOSE_GAP if joint.loose else 0.0), beam.length / 2
        if rival := next((j for j in self.onto[joint.first] if abs(j.first_x - joint.first_x) <= near), None):
            if joint.loose or abs(rival.first_x - middle) <= tol.over_mm(abs(joint.first_x - middle)):
                return
            self.onto[joint.first].remove(rival)
            self.under[rival.second].remove(rival.reversed())
        self.onto[joint.first].append(joint)
        self.under[joint.second].append(joint.reversed())

    def run(self, order: Sequence[int]) -> None:
        """Make every bar stable. Whenever support stops spreading, the first rule that settles any bar is used."""
        touching, waiting = self.onto.keys() | self.under.keys() | self.level.keys(), []
        for i in order:
            if (beam := self.beams[i]).supports or i in touching:
                waiting.append(i)
            else:
                beam.supports, beam.notes = [Support(0.0), Support(beam.length)], [SIMPLE_SPAN, *beam.notes]
        self._spread([i for i in waiting if len(self.beams[i].supports) > 1])
        rules = (self._at_corners, self._plain_cantilever, self._stub, self._hung, self._cantilever, self._unsupported)
        while waiting := [i for i in waiting if not self.stable[i]]:
            for rule in (*rules, self._ring):
                if settled := [i for i in waiting if rule(i)]:
                    self._spread(settled)
                    break
        for i in order:
            self._doubt_unused(i)
            self._doubt_soft(i)

    def _spread(self, settled: list[int]) -> None:
        """Mark some bars as stable, rest on them all that they should carry, and go on from any that this settles."""
        for i in settled:
            self.stable[i] = True
        while settled:
            for joint in self.under.get(settled.pop(), ()):
                carried = self.beams[joint.second]
                if (joint.first, joint.second) in self.used or (carried.supports and carried.supports[0].fixed):
                    continue
                self._rest(joint.reversed())
                if len(carried.supports) > 1 and not self.stable[joint.second]:
                    self.stable[joint.second] = True
                    settled.append(joint.second)

    def _rest(self, joint: Joint, against_look: bool = False) -> None:
        """Let the second bar carry the first. It is `against_look` if the joint does not suggest that way round."""
        beam, carrier = self.beams[joint.first], self.beams[joint.second]
        self.used.add((joint.first, joint.second))
        if beam.held_at(joint.first_x):
            return
        may_be_reversed = self._may_be_reversed(joint, against_look)
        beam.add(self._support(joint))
        carrier.landings.append(joint.second_x)
        if spliced := self._spliced_to(joint):
            unclear = "and the splice may or may not carry moment."
            beam.doubt(codes.SPLICE, f"It is spliced to {spliced.name} at {beam.place(joint.first_x)}, {unclear}")
            spliced.doubt(codes.SPLICE, f"It is spliced to {beam.name}, {unclear}")
        elif joint.loose:
            beam.doubt(codes.SUPPORT_MISSED, stops_short(carrier.name))
        elif not carrier.bar.checked and carrier.bar.depth > tol.PANEL * carrier.bar.width:
            text = f"It ends at {carrier.name}, which may be a cladding panel rather than a support."
            beam.doubt(codes.WALL_SUPPORT, text)
        elif may_be_reversed:
            self._may_carry(joint, rests=True)

    def _may_be_reversed(self, joint: Joint, against_look: bool) -> bool:
        """Whether the first bar, which is about to rest on the second, might as well be carrying it."""
        beam, carrier = self.beams[joint.first], self.beams[joint.second]
        ratio = carrier.bar.depth / beam.bar.depth
        if ratio < (tol.AS_DEEP if against_look else tol.SHALLOW_CARRIER):
            return True
        on_tip = not (carrier.held_either_side(joint.second_x) or carrier.held_at(joint.second_x))
        if on_tip and beam.held_either_side(joint.first_x) and joint.shows_carrier and not against_look:
            return True
        if ratio >= tol.DEEPER or not (carrier.floating or (on_tip and beam.supports_by(Carrier.COLUMN))):
            return False
        return any(s.by != Carrier.BEAM or not self.beams[s.number].floating for s in beam.supports)

    def _spliced_to(self, joint: Joint) -> SupportedBeam | None:
        """The bar in line that takes the load at a joint, itself or through the end of a beam that it carries there."""
        carrier = self.beams[joint.second]
        if joint.kind == JointKind.SPLICE:
            return carrier
        in_line = {j.second for j in self.level.get(joint.first, ()) if j.kind == JointKind.SPLICE}
        for support in carrier.supports_by(Carrier.BEAM):
            if support.number in in_line and abs(support.x - joint.second_x) <= carrier.end_zone:
                return self.beams[support.number]
        return None

    def _support(self, joint: Joint) -> Support:
        """The one that the second bar gives the first."""
        name, seated = self.beams[joint.second].name, joint.kind == JointKind.RESTS_ON
        return Support(joint.first_x, Carrier.BEAM, name, joint.second, carrier_x=joint.second_x, seated=seated)

    def _may_carry(self, joint: Joint, rests: bool) -> None:
        """Ask whether the first bar carries the second. As they were found, it `rests` on it or stands by itself."""
        beam, other, x = self.beams[joint.first], self.beams[joint.second], joint.first_x
        if other.held_at(joint.second_x) or (joint.first, joint.second) in self.asked:
            return
        self.asked.add((joint.first, joint.second))
        usual = SupportAnswer(f"it {'rests on' if rests else 'does not carry'} {other.name}")
        link = Link(Via.RESTING, joint.second, x)
        carries = SupportAnswer("it carries that beam", drop=(x,) if rests else (), links=(link,))
        beam.ask(codes.WHO_CARRIES_WHOM, _EITHER_WAY.format(other.name, beam.place(x)), usual, carries)
        text, support = _EITHER_WAY.format(beam.name, other.place(joint.second_x)), self._support(joint.reversed())
        other.may_rest_on(codes.WHO_CARRIES_WHOM, text, support._replace(seated=False), usually=False)

    def _offers(self, i: int, joints: dict[int, list[Joint]]) -> list[Joint]:
        """Those of a bar's joints where a stable bar, which this one does not carry, could hold it."""
        stable = (joint for joint in joints.get(i, ()) if self.stable[joint.second])
        return [j for j in stable if (j.second, i) not in self.used and not self.beams[i].held_at(j.first_x)]

    def _pending(self, i: int) -> list[int]:
        """The bars that should carry this one and are not yet stable."""
        return [joint.second for joint in self.onto.get(i, ()) if not self.stable[joint.second]]

    def _can_be_held(self, i: int) -> bool:
        """Whether a bar has a support, or another that should carry it."""
        return bool(self.beams[i].supports) or i in self.onto

    def _splices(self, i: int, held: bool) -> list[Joint]:
        """The joints with bars in line with this one, at its supported or at its unsupported ends."""
        joints = self.level.get(i, ())
        return [j for j in joints if j.kind == JointKind.SPLICE and self.beams[i].held_at(j.first_x) == held]

    def _take(self, i: int, offers: list[Joint]) -> bool:
        """Rest a bar on every offer, if that makes it stable."""
        beam = self.beams[i]
        places = beam.places + [joint.first_x for joint in offers]
        least = max(tol.SAME_SUPPORT * beam.end_zone, tol.LEAST_SPREAD * beam.length)
        if not offers or max(places) - min(places) <= least:
            return False
        for joint in offers:
            self._rest(joint, against_look=joint.kind not in (JointKind.CORNER, JointKind.SPLICE))
        return len(beam.supports) > 1

    # The rules. Each takes the number of a bar, and returns whether it has made that bar stable.

    def _at_corners(self, i: int) -> bool:
        """A bar whose end meets the end of a stable one."""
        offers = [joint for joint in self._offers(i, self.level) if joint.kind == JointKind.CORNER]
        if not offers or any(map(self._can_be_held, self._pending(i))):
            return False
        return self._take(i, offers if self.beams[i].supports else offers + self._offers(i, self.under))

    def _plain_cantilever(self, i: int) -> bool:
        """A bar on one column, whose free end meets nothing that could ever hold it up."""
        return not any(map(self._can_be_held, self._pending(i))) and self._cantilever(i)

    def _stub(self, i: int) -> bool:
        """A short bar on the side of a beam, opposite a back span."""
        beam = self.beams[i]
        if [support.by for support in beam.supports] != [Carrier.BEAM] or any(j in self.onto for j in self._pending(i)):
            return False
        backs = [self.beams[joint.second] for joint in self._splices(i, held=True)]
        backs = [back.name for back in backs if beam.length <= tol.STUB_LENGTH * back.length]
        if not backs or self._splices(i, held=False):
            return False
        root = beam.supports[0] = beam.supports[0]._replace(fixed=True)
        beam.notes.append(f"It is taken as a cantilever from {root.name}, which needs a moment joint to {backs[0]}.")
        return True

    def _hung(self, i: int) -> bool:
        """A bar carried by those that seem to rest on it, as an edge beam is by the tips of cantilevers."""
        return not self._pending(i) and self._take(i, self._offers(i, self.under) + self._offers(i, self.level))

    def _cantilever(self, i: int) -> bool:
        """A bar on one column. Whatever it seemed to rest on may be carried by it instead."""
        beam = self.beams[i]
        if [support.by for support in beam.supports] != [Carrier.COLUMN] or self._splices(i, held=False):
            return False
        root = beam.supports[0] = beam.supports[0]._replace(fixed=True)
        beam.notes.append(f"Only {root.name} supports it, so it is taken as a cantilever, fixed there.")
        for joint in self.onto.get(i, ()):
            other = self.beams[joint.second]
            if not beam.held_at(joint.first_x) and (other.supports or other.bar.depth > tol.DEEPER * beam.bar.depth):
                self._may_carry(joint.reversed(), rests=False)
        return True

    def _unsupported(self, i: int) -> bool:
        """A bar that waits for no other."""
        return not self._pending(i) and self._assume_ends(i)

    def _ring(self, i: int) -> bool:
        """Bars that each wait for another, as in a pinwheel round a void."""
        for joint in self.onto.get(i, ()):
            self._rest(joint)
        return len(self.beams[i].supports) > 1 or self._assume_ends(i)

    def _assume_ends(self, i: int) -> bool:
        """Give a bar the supports that it lacks, and say why it needed them. This always settles it."""
        beam = self.beams[i]
        if not beam.supports and (offers := self._offers(i, self.level)):
            self._rest(offers[0])
        splices = self._splices(i, held=False) if self.line[i] in self.founded else []
        if splices:
            name = self.beams[splices[0].second].name
            beam.doubt(codes.SPLICE, f"It is spliced to {name} with no support there, so its true span is longer.")
        elif beam.supports:
            beam.doubt(codes.MAYBE_CANTILEVER, f"Only {beam.supports[0].name} supports it, so it may be a cantilever.")
        else:
            beam.notes.append(SIMPLE_SPAN)
        if beam.supports and not splices and not beam.is_end(beam.supports[0].x):
            beam.supports[0] = beam.supports[0]._replace(fixed=True)
        else:
            ends = [Support(x) for x in (0.0, beam.length) if not beam.held_at(x)]
            beam.supports = sorted(beam.supports + ends, key=lambda support: support.x)
        return True

    def _doubt_unused(self, i: int) -> None:
        """Two bars that touch, and each stand without the other, may still share load."""
        beam = self.beams[i]
        for joint in (*self.level.get(i, ()), *self.onto.get(i, ())):
            other = self.beams[joint.second]
            if (i, joint.second) in self.used or (joint.second, i) in self.used or joint.loose:
                continue
            free = not beam.held_at(joint.first_x) and (joint.shows_carrier or not other.held_at(joint.second_x))
            alike = tol.LIKE_DEPTH < beam.bar.depth / other.bar.depth < 1 / tol.LIKE_DEPTH
            if free and (alike or joint.kind != JointKind.CROSSES) and not (beam.floating and other.floating):
                self._may_carry(joint.reversed(), rests=False)
                self._may_carry(joint, rests=False)

    def _doubt_soft(self, i: int) -> None:
        """A bar that stands without the deeper one that it runs through may be the stiffer, and carry that."""
        beam = self.beams[i]
        for joint in self.onto.get(i, ()):
            through = joint.kind == JointKind.RUNS_THROUGH and (i, joint.second) in self.used
            own = beam.stiffness(joint.first_x) if through and beam.held_either_side(joint.first_x) else 0.0
            if own and self.beams[joint.second].is_too_soft(joint.second_x, own):
                self._may_carry(joint, rests=True)
