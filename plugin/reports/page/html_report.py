"""The results as one page that works offline.

A model's working runs to millions of lines, so the page holds each formula once and each beam's numbers in compressed
blocks. Its scripts unpack a block, and set out the sheet, when a beam is opened.
"""

import base64
import hashlib
from collections.abc import Iterator
from importlib.resources import files

import jinja2

from ....checks.formulas.methods import METHODS
from ....checks.model.status import PAINTS
from ....checks.model.units import AMERICAN
from ...results.actions import Action
from ...results.penetrations import numbers_told
from ...results.results import Results
from ..accounts import (
    OUTCOME_WORDS,
    STATUS_WORDS,
    acceptance,
    analyses,
    by_owner,
    plans,
    remedies,
    standing,
    tallied,
    verdict,
)
from ..legible import legible
from ..run_facts import inputs_digest
from ..settings_text import entry_lines, reply_text, settings_listed
from . import floors
from .details import BEAMS_TO_A_BLOCK, MOST_PLACES_TO_MOVE, Details
from .overview import overview
from .packing import pack

SCRIPTS = (
    *("elements", "data", "table", "plan", "layers", "drawing"),
    *("sheet", "checks", "shell", "beam", "overview", "paper", "pack", "main"),
)
_MOST_LISTED_WITHOUT_SCRIPTS = 500


def report(results: Results) -> Iterator[bytes]:
    script = '"use strict";\n' + "\n".join(asset(f"{name}.js") for name in SCRIPTS)
    details = Details(results)
    method, not_at_hand = METHODS[results.method].title, METHODS[results.method].not_at_hand
    words = {"statuses": STATUS_WORDS, "outcomes": OUTCOME_WORDS, "method": method, "notAtHand": not_at_hand}
    words["american"] = AMERICAN if results.units.name == "us" else None
    words["run"] = f"beamvoid {results.version}, inputs {inputs_digest(results)[:12]}"
    sizes = {"blockSize": BEAMS_TO_A_BLOCK, "mostMoves": MOST_PLACES_TO_MOVE}
    page = jinja2.Environment(autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined)
    parts = page.from_string(asset("report.html")).generate(
        results=results,
        single=results.is_single or results.trial is not None,
        method=method,
        units=results.units,
        questions=[(q, [(reply_text(a), entry_lines(a.entries)) for a in q.answers]) for q in results.questions],
        owners=_owners(results),
        standing=standing(results),
        digest=inputs_digest(results),
        settings=settings_listed(results),
        unresolved=sum(not crossing.resolved for crossing in results.crossings),
        unused=len(results.unused_openings()),
        tallies=list(map(tallied, results.tallies)),
        analyses=analyses(results),
        accepted=sum(beam.is_accepted for beam in results.beams),
        missed=[cause for cause in results.untested if not results.allows(cause)],
        listed=_listed(results),
        colours={status: " ".join(str(round(255 * part)) for part in rgb) for status, rgb in PAINTS.items()},
        style=asset("report.css") + asset("paper.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        blocks=details.blocks(),
        index=lambda: pack(overview(results) | floors.plans(results) | details.shared() | words | sizes),
        statuses=STATUS_WORDS,
    )
    return (legible(part).encode() for part in parts)


def asset(name: str) -> str:
    return files(__package__ or __name__).joinpath(name).read_text(encoding="utf-8")


def _owners(results: Results) -> dict[str, list[tuple[int, Action, str]]]:
    """Each one's actions, with their places among them all, and their penetrations."""
    places = {id(action): place for place, action in enumerate(results.actions)}
    return {
        owner: [(places[id(action)], action, numbers_told(action.penetrations)) for action in own]
        for owner, own in by_owner(results.actions).items()
    }


def _listed(results: Results) -> list[tuple[str, list[str]]]:
    """For viewers that run no scripts, as the previews of mail programs and CI servers do not."""
    beams = map(results.advised, results.worst_first()[:_MOST_LISTED_WITHOUT_SCRIPTS])
    return [(verdict(beam), [*beam.reasons, acceptance(beam), *plans(beam), *remedies(beam)]) for beam in beams]
