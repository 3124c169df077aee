"""Trials: a hole, or a shift of a run, with the verdicts that would follow. Nothing here writes a file."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Annotated

import numpy as np
from pydantic import BaseModel, Field

from ...checks.model.errors import InputError
from ...checks.model.opening import Opening, Shape
from ...checks.model.status import Status, worst
from ...checks.model.units import INCH
from ...checks.model.words import counted, size_of
from ...checks.search.zoning.zones import Zones
from ...checks.services.passage import TOLERANCE
from ...checks.services.proposals import smallest_round
from ...checks.services.trouble import StraightRun
from ..inputs.typed_holes import Lengths
from ..project.project import Project
from ..project.requesting import misfit
from ..project.zoning import ready_for_more
from ..reports.accounts import OUTCOME_WORDS
from ..reports.page.overview import used
from ..reports.tables.json_beam import Record
from ..results.beams import CheckedBeam
from ..results.crossing_words import describe
from ..results.penetrations import causes_at, verdict_at
from .band import Band
from .desk import Shown
from .scene import outline
from .showing import by_name, places_of

_MOST_BANDS_KEPT = 8

Distance = Annotated[float, Field(ge=-1e6, le=1e6)]
Size = Annotated[float, Field(ge=10, le=10_000)]


class Hole(BaseModel):
    """In mm. `instead` is the number of a modelled opening whose place it takes."""

    round: bool
    x: Distance
    z: Distance
    length: Size
    height: Size
    instead: Annotated[int, Field(ge=0)] | None = None

    @property
    def opening(self) -> Opening:
        if self.round:
            return Opening.circle(self.x, self.height, self.z)
        return Opening.rectangle(self.x, self.length, self.height, self.z)


def _lengths(shown: Shown) -> Lengths:
    return Lengths(unit=INCH if shown.results.units.name == "us" else 1.0)


def typed_hole(shown: Shown, beam: CheckedBeam, size: str, at: str, above: str) -> Record:
    lengths, what = _lengths(shown), "size"
    try:
        opening, what = lengths.size(size), "position"
        x, what = lengths.place(at, beam.member.ruler), "height above mid-depth"
        z = lengths.length(above.replace("−", "-")) if above.strip() else 0.0
    except ValueError as error:
        raise InputError(f"The {what} {str(error).rstrip('.')}.".replace("?.", "?")) from None
    fitted(replace(opening, x=x, eccentricity=z), beam)
    return {
        "round": opening.shape is Shape.CIRCULAR,
        "x": x,
        "z": z,
        "length": opening.length,
        "height": opening.height,
    }


def fitted(opening: Opening, beam: CheckedBeam) -> Opening:
    if fault := misfit(opening, beam.member):
        raise InputError(fault[0].upper() + fault[1:])
    return opening


def _replaced(beam: CheckedBeam, hole: Hole) -> tuple[int, ...]:
    if hole.instead is None:
        return ()
    if hole.instead >= len(beam.openings) or beam.openings[hole.instead].proposed:
        raise InputError("Only a hole that is in the model can be tried in another place.")
    return beam.openings[hole.instead].existing


def _opening(beam: CheckedBeam, hole: Hole) -> Opening:
    """A hole that is only moved keeps its shape and its flats."""
    if replaced := _replaced(beam, hole):
        old = beam.member.openings[replaced[0]]
        if abs(old.length - hole.length) + abs(old.height - hole.height) < 0.1 and old.shape is not Shape.IRREGULAR:
            return fitted(replace(old, x=hole.x, eccentricity=hole.z), beam)
    return fitted(hole.opening, beam)


def _project(shown: Shown, quick: bool) -> Project:
    if quick and "in haste" not in shown.kept:
        shown.kept["in haste"] = shown.project.trying_in_haste(shown.results)
    return shown.kept["in haste"] if quick else shown.project


def try_hole(shown: Shown, place: int, hole: Hole, quick: bool) -> Record:
    """Its `status` is that of the beam's steel once every hole is cut, which is also what the band shows."""
    now = shown.beam(place)
    opening = _opening(now, hole)
    beam = _project(shown, quick).try_openings(now, [opening], instead_of=_replaced(now, hole))
    own = _nearest(beam, opening)
    status = worst(verdict_at(beam, own), beam.result.status if beam.result else beam.status)
    causes = [*causes_at(beam, own), *(beam.result.causes if beam.result else beam.causes)]
    checked, names = beam.openings[own], _names(beam, now)
    joined, names[own] = names.get(own, "another hole"), "this hole"
    step = shown.project.state.asked[now.member.id].settings.services.size_step_mm
    notes = []
    if _is_larger(checked.opening, opening):
        notes.append(f"It joins {joined}, to make one hole of {size_of(checked.opening, beam.units)}.")
    elif hole.instead is None and _is_larger(cut := smallest_round(np.array(opening.polygon()), step), opening):
        notes.append(f"As a request it would be cut at {size_of(cut, beam.units)}, the next size up.")
    if status is Status.FAIL and verdict_at(beam, own) is not Status.FAIL:
        notes.append("The failure is at another hole.")
    elif status is Status.FAIL and hole.instead is None:
        notes.append("If it is kept as a request, flats or a better shape are looked for.")
    return {
        "status": status.value,
        "used": used(checked.utilisation),
        "reason": by_name(next((cause for cause in causes if cause.status is status is not Status.PASS), ""), names),
        "text": f"{size_of(opening, beam.units)} at {beam.place(opening.x)}",
        "notes": " ".join(notes),
        "beams": [_tried(beam, now, place, (), names)],
    }


def _is_larger(one: Opening, other: Opening) -> bool:
    return max(one.length - other.length, one.height - other.height) > TOLERANCE


def _nearest(beam: CheckedBeam, opening: Opening) -> int:
    return min(range(len(beam.openings)), key=lambda number: _apart(beam.openings[number].opening, opening))


def _names(beam: CheckedBeam, now: CheckedBeam) -> dict[int, str]:
    """For each opening of a trial that is where a penetration is `now`, the number of that."""
    return {
        number: other.penetration
        for other in now.openings
        if other.penetration and beam.openings
        if not _apart(beam.openings[number := _nearest(beam, other.opening)].opening, other.opening)[0]
    }


def _apart(one: Opening, other: Opening) -> tuple[float, float]:
    """How far the centre of the `other` lies outside `one`, and how far their centres are apart."""
    return max(abs(one.x - other.x) - one.length / 2, 0.0), abs(one.x - other.x)


def _tried(beam: CheckedBeam, now: CheckedBeam, place: int, services: Sequence[str], names: dict[int, str]) -> Record:
    own = [crossing for crossing in beam.crossings if crossing.service in services]
    first = max(own, key=lambda crossing: crossing.outcome.severity, default=None)
    hole = None if first is None or first.opening is None or first.outcome.is_blocked else first.opening
    rejected = [checked.penetration for checked in now.openings if checked.state == "rejected"]
    return {
        "beam": place,
        "status": beam.status.value,
        "used": used(beam.utilisation),
        "reason": by_name(beam.leading_cause or "", names),
        "isClear": first is None,
        "outcome": OUTCOME_WORDS[first.outcome] if first else "Passes clear of it",
        "onceCut": None if hole is None else verdict_at(beam, hole).value,
        "detail": by_name(describe(first, beam.openings, beam.member), names) if first else "",
        "note": f"A trial leaves out the rejection of {', '.join(rejected)}." * bool(rejected),
        "openings": [
            {"outline": outline(one.opening), "status": one.status.value, "proposed": one.proposed}
            for one in beam.openings
        ],
    }


def band(shown: Shown, place: int, hole: Hole) -> Record:
    """Where along the beam a hole of this size and level would pass, or be amber. Ask again until it is `done`."""
    beam, state = shown.beam(place), shown.project.state
    opening, asked = _opening(beam, hole), state.asked.get(beam.member.id)
    bands: dict[object, Band | None] = shown.kept.setdefault("bands", {})
    if (key := (place, replace(opening, x=0.0), hole.instead)) not in bands:
        has_room = hole.instead is not None or not _fails(beam)
        ready = ready_for_more([asked.as_found(asked, beam)], state.loads) if asked and has_room else []
        bands[key] = Band(ready[0].beam, opening, hole.instead) if ready else None
        if len(bands) > _MOST_BANDS_KEPT:
            del bands[next(iter(bands))]
    if (found := bands[key]) is None:
        return {"ranges": [], "done": True}
    found.work(hole.x)
    return found.record()


def _fails(beam: CheckedBeam) -> bool:
    """With the holes that it has, so that it can take no more."""
    return beam.result is not None and beam.result.status is Status.FAIL


def _ranges(zones: Sequence[Zones]) -> list[Record]:
    return [{"status": one.status.value, "from": start, "to": end} for one in zones for start, end in one.ranges]


def zones(shown: Shown, places: Sequence[int], size: str, tell: Callable[[str], None]) -> Record:
    """As `beamvoid zones` gives them, for some of the beams. Those that may be alike are worked together."""
    try:
        opening = _lengths(shown).size(size)
    except ValueError as error:
        raise InputError(f"The size {str(error).rstrip('.')}.".replace("?.", "?")) from None
    lots: dict[object, set[str]] = defaultdict(set)
    for beam in (beam for beam in map(shown.beam, places) if beam.member.section and not _fails(beam)):
        lots[round(beam.member.depth), round(beam.member.length)].add(beam.global_id)
    every, found, left = places_of(shown.results), [], sum(map(len, lots.values()))
    for lot in lots.values():
        tell(f"Finding zones: {counted(left, 'beam')} to go")
        left -= len(lot)
        beams = shown.project.results(only=lot, zones=[opening]).beams
        found += [(every[beam.member.id], _ranges(beam.zones)) for beam in beams if beam.zones]
    return {"size": size_of(opening, shown.results.units), "beams": found}


def try_move(shown: Shown, services: Sequence[str], shift: tuple[float, float, float], quick: bool) -> Record:
    """`services` are the GlobalIds of any lengths of a run, or of each run of a bank."""
    if (key := ("run", *services)) not in shown.kept:
        shown.kept[key] = _run_of(shown, services), places_of(shown.results)
    run, places = shown.kept[key]
    results, beams = shown.results, _project(shown, quick).try_run(run, shift)
    tried = []
    for beam in beams:
        now = results.beams[place := places[beam.member.id]]
        tried.append(_tried(beam, now, place, run.segments, _names(beam, now)))
    told = results.grid.shift(shift, results.clash_points.get(services[0])) if any(shift) else ""
    return {"services": run.segments, "text": told, "beams": tried}


def _run_of(shown: Shown, services: Sequence[str]) -> StraightRun:
    runs: list[StraightRun] = []
    for service in services:
        if not any(service in run.segments for run in runs):
            runs.append(shown.project.state.crossings.run_of(service))
    boxes = np.array([run.box for run in runs])
    box = np.concatenate([boxes[:, :3].min(axis=0), boxes[:, 3:].max(axis=0)])
    return replace(runs[0], solids=[solid for run in runs for solid in run.solids], box=box)
