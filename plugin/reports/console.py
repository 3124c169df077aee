"""What a run prints. Names from the model are shown as text: never as markup, and never as control codes."""

from collections import Counter
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from ...checks.forces.codes import NO_LOADS
from ...checks.formulas.finding import EXHAUSTED
from ...checks.formulas.methods import METHODS
from ...checks.judging.beam_result import BeamResult
from ...checks.judging.wording import to_two_places
from ...checks.model.status import Status
from ...checks.model.units import Units
from ...checks.model.words import counted, listed
from ...checks.search.sizing import SpanLoad
from ...ifc_mapping.schema.tally import Tally
from ..results.actions import Action
from ..results.beams import CheckedBeam
from ..results.changes import Changes
from ..results.gate import how_to_allow
from ..results.penetrations import numbers_told
from ..results.questions import OpenQuestion
from ..results.results import Problem, Results
from .accounts import (
    acceptance,
    analysed,
    analyses,
    by_owner,
    changes_listed,
    cost,
    standing,
    tallied,
    way_out,
)
from .settings_text import entry_lines, reply_text

_STYLES = {Status.FAIL: "bold red", Status.REVIEW: "bold yellow", Status.PASS: "green"}
_MOST_BEAMS, _MOST_WARNINGS, _MOST_DETAILS = 20, 10, 3
_MOST_QUESTIONS, _LONGEST_SETTING = 4, 300
_MOST_ACTIONS, _MOST_MOVES = 8, 20  # For one owner, and for all the services together.


def plain(text: object, style: str = "") -> Text:
    return Text("".join(letter if letter.isprintable() else " " for letter in str(text)), style)


def _status(status: Status) -> Text:
    return Text(status.value, _STYLES.get(status, "dim"))


def _used(utilisation: float | None) -> str:
    if utilisation is not None and utilisation >= EXHAUSTED:
        return "exhausted"
    return "" if utilisation is None else f"{to_two_places(utilisation):.2f}"


def _table(*headings: str) -> Table:
    """A heading that starts with > is of a column of numbers."""
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for heading in headings:
        table.add_column(heading.lstrip(">"), justify="right" if heading[0] == ">" else "left", overflow="fold")
    return table


def summary(console: Console, results: Results) -> None:
    """What each party has to do, then the beams and the changes behind that, then the counts."""
    actions = _actions(console, results)
    _beams(console, results, " ".join(action.text for action in actions))
    _problems(console, results.problems)
    _questions(console, [one for one in results.questions if all(one is not action.question for action in actions)])
    _since_the_register(console, results)
    if names := results.searches_cut_short:
        told = f"The search was cut short for {listed(names)}. There may be a remedy or a move that is not shown."
        console.print(plain(told), soft_wrap=True)
    untested = {cause.text for cause in results.untested}
    warnings(console, tuple(warning for warning in results.warnings if warning not in untested))
    _untested(console, results)
    tallies(console, results.tallies)
    if results.forces:
        console.print(plain(analyses(results)), soft_wrap=True)
    counts = [Text.assemble(f"{count} ", _status(status)) for status, count in results.counts.items() if count]
    heading = plain(f"{results.name}, {METHODS[results.method].title}: {counted(len(results.beams), 'beam')}. ")
    accepted = sum(beam.is_accepted for beam in results.beams)
    console.print(
        heading + Text(", ").join(counts) + Text(f" ({accepted} accepted)" * bool(accepted), "blue"), soft_wrap=True
    )
    if results.has_services:
        outcomes = Counter(crossing.outcome.value for crossing in results.crossings)
        kinds = "".join(f", {count} {name}" for name, count in sorted(outcomes.items()))
        unused = f" Openings that carry nothing: {len(results.unused_openings())}." * results._shows_use
        console.print(f"{counted(len(results.crossings), 'crossing')}{kinds}.{unused}", soft_wrap=True)
    if results.penetrations or results.gone:
        console.print(plain(standing(results)), soft_wrap=True)
    if results.changes:
        _changes(console, results.changes)


def _actions(console: Console, results: Results) -> list[Action]:
    """The first few of each owner. Returns those that it has shown."""
    shown: list[Action] = []
    for owner, own in by_owner(results.actions).items():
        is_services = own[0].party == "services"
        if is_services and len(shown) >= _MOST_MOVES:
            continue
        console.print(plain(f"For {owner}" if is_services else f"For the {owner.lower()}", "bold underline"))
        for action in sorted(own, key=lambda action: -action.status.severity)[:_MOST_ACTIONS]:
            console.print(
                Text.assemble("  ", _status(action.status), "  ", plain(action.title, "bold")), soft_wrap=True
            )
            numbers = f" ({numbers_told(action.penetrations)})" * bool(action.penetrations)
            _indented(console, [action.detail + numbers * (numbers.strip(" ()") not in action.detail)])
            if action.question:
                _answers(console, action.question)
            shown.append(action)
        console.print()
    if left := len(results.actions) - len(shown):
        console.print(f"… and {counted(left, 'more action')}: --html, --bcf and --json list them all.\n")
    return shown


def _beams(console: Console, results: Results, told: str) -> None:
    """The worst, but for those whose only trouble is a service. A plan that is `told` is not given again."""
    beams = sorted(results.worst_first(), key=lambda beam: (beam.status is Status.PASS, beam.is_accepted))
    troubled = [beam for beam in beams if beam.is_agreed or (beam.as_modelled or beam).leading_cause]
    shown = troubled[:_MOST_BEAMS] if troubled or results.actions else beams[:5]
    seen = set(map(id, shown))
    shown += [beam for beam in beams if analysed(beam) and id(beam) not in seen][:_MOST_BEAMS]
    seen = set(map(id, shown))
    for beam in shown:
        verdict(console, results.advised(beam), told)
    if shown and (left := Counter(beam.status for beam in beams if id(beam) not in seen)):
        more = ", ".join(f"{count} more {status}" for status, count in left.items())
        console.print(f"… and {more}: --html and --json list them all.\n")


def _since_the_register(console: Console, results: Results) -> None:
    lines = changes_listed(results.penetrations if results.revisions else (), results)
    for line in lines[:_MOST_WARNINGS]:
        console.print(plain(line), soft_wrap=True)
    if len(lines) > _MOST_WARNINGS:
        console.print(f"… and {len(lines) - _MOST_WARNINGS} more changes, which --html and --json list.")
    console.print(end="\n" * bool(lines))


def questions(console: Console, results: Results) -> None:
    _questions(console, results.questions)


def _questions(console: Console, found: Sequence[OpenQuestion]) -> None:
    for question in found[:_MOST_QUESTIONS]:
        console.print(Text.assemble(("Question: ", "bold yellow"), plain(question.text, "bold"), f" {question.worth}"))
        _answers(console, question)
        console.print()
    if (left := len(found) - _MOST_QUESTIONS) > 0:
        console.print(f"… and {counted(left, 'more question')}: `beamvoid init`, --html and --json list them all.\n")


def _answers(console: Console, question: OpenQuestion) -> None:
    """Each with the settings that give it."""
    for reply in question.answers:
        _indented(console, [reply_text(reply)])
        lines = entry_lines(reply.entries[:_MOST_DETAILS])
        left = len(reply.entries) - _MOST_DETAILS
        for line in lines + [f"# and {left} more, which `beamvoid init` writes"] * (left > 0):
            whole = len(line) <= _LONGEST_SETTING
            shown = line if whole else f"{line[:_LONGEST_SETTING]}… (`beamvoid init` writes it whole)"
            console.print(plain(f"        {shown}", "cyan"), soft_wrap=True)


def tallies(console: Console, found: Iterable[Tally]) -> None:
    for tally in found:
        console.print(plain(tallied(tally)), soft_wrap=True)


def _untested(console: Console, results: Results) -> None:
    causes = sorted(results.untested, key=results.allows)
    for cause in causes[:_MOST_WARNINGS]:
        heading = (
            Text("Not tested, as allowed: ", "dim") if results.allows(cause) else Text("Not tested: ", "bold yellow")
        )
        console.print(heading + plain(cause), soft_wrap=True)
    if len(causes) > _MOST_WARNINGS:
        console.print(f"… and {len(causes) - _MOST_WARNINGS} more that were not tested, which --json lists.")


def incomplete(console: Console, results: Results) -> None:
    """Why the gate is shut, if that is not only for its beams."""
    if not results.complete:
        told = Text("The run fails, as it did not test all that was asked. ", "bold red")
        console.print(told + Text(how_to_allow(results)), soft_wrap=True)


def _changes(console: Console, changes: Changes) -> None:
    kinds = changes.kinds
    console.print("Since the baseline: " + ", ".join(f"{len(found)} {kind}" for kind, found in kinds.items()) + ".")
    _indented(console, [f"Inputs: {'; '.join(map(str, changes.inputs)) or 'the same'}."])
    for kind, found in kinds.items():
        for c in found[:_MOST_BEAMS]:
            details = " ".join(c.details[:_MOST_DETAILS]) + " …" * (len(c.details) > _MOST_DETAILS)
            statuses = f"{c.old_status or 'absent'} to {c.status or 'absent'}"
            _indented(console, [f"{kind.capitalize()}: {c.label or c.name} ({statuses}). {details}"])
        _indented(console, [f"… and {len(found) - _MOST_BEAMS} more {kind}."] * (len(found) > _MOST_BEAMS))


def _problems(console: Console, problems: list[Problem]) -> None:
    table = _table(">Beams", "Status", "Cause", "Meaning")
    for code, beams in problems[:_MOST_BEAMS]:
        table.add_row(str(len(beams)), _status(code.status), code.name, plain(code.meaning))
    if problems:
        console.print(table, "")


def _headline(beam: CheckedBeam) -> str:
    """What gives a beam its status: its leading cause or, if it passes, its most used check."""
    cause = beam.leading_cause
    if cause and (cause.code != beam.governing or (beam.utilisation or 0) <= 1):
        return cause.code
    return " ".join(filter(None, (beam.governing, _used(beam.utilisation))))


def verdict(console: Console, beam: CheckedBeam, told: str = "") -> None:
    status = _status(beam.status) + Text(", accepted" * beam.is_accepted, "blue")
    console.print(Text.assemble(status, "  ", plain(beam.label, "bold"), "  ", plain(_headline(beam))))
    unloaded = [cause.text for cause in beam.causes[2:] if cause.code == NO_LOADS.name]
    ways = () if beam.plans and beam.plans[0].description in told and not beam.fabricators_plan else way_out(beam)
    more = (
        ()
        if beam.is_accepted
        else (
            *list(dict.fromkeys(beam.reasons))[1:2],
            *unloaded,
            cost(beam),
            analysed(beam),
            *ways,
        )
    )
    lines = [line for line in (*beam.reasons[:1], *more, acceptance(beam)) if line]
    _indented(console, lines)
    console.print(end="\n" * bool(lines))


def _indented(console: Console, lines: Iterable[str]) -> None:
    for line in lines:
        for part in plain(line).wrap(console, max(console.width - 4, 20)):
            part.rstrip()
            console.print(Text("    ") + part, soft_wrap=True)


def warnings(console: Console, messages: tuple[str, ...]) -> None:
    for message in messages[:_MOST_WARNINGS]:
        console.print(Text("Warning: ", "yellow") + plain(message), soft_wrap=True)
    if len(messages) > _MOST_WARNINGS:
        console.print(f"… and {len(messages) - _MOST_WARNINGS} more warnings, which --json lists.")


def one_beam(console: Console, beam: CheckedBeam) -> None:
    """The worst of each check, then the verdict."""
    amount = beam.units.amount
    table = _table("Check", "Opening", ">Effect", ">Resistance", ">Used", "Source")
    worst = {check.id: check for check in sorted(beam.checks, key=lambda check: check.utilisation)}
    for check in sorted(worst.values(), key=lambda check: (check.holds, check.kind == "limit", -check.utilisation)):
        if check.kind != "limit" or not check.holds:
            figures = amount(check.effect, check.unit), amount(check.resistance, check.unit)
            used = Text(_used(check.utilisation), "" if check.holds else "bold red")
            source = check.clause + f" ({check.basis})" * (check.basis in ("second-hand", "unconfirmed"))
            table.add_row(check.id, "–".join(str(n + 1) for n in check.openings), *figures, used, plain(source))
    if table.row_count:
        console.print(table, "")
    method = METHODS[beam.result.beam.options.method] if beam.result else None
    _indented(console, map(str, beam.premises))
    _indented(console, [*([method.not_at_hand] if method else []), *beam.notes])
    if beam.result and beam.result.load_factor is not None:
        capacity = amount(beam.result.udl_capacity, "kN/m")
        _indented(
            console, [f"Load factor {beam.result.load_factor:.2f}. It can carry a uniform design load of {capacity}."]
        )
    console.print()
    verdict(console, beam)


def sections(console: Console, found: list[tuple[str, BeamResult]], units: Units) -> None:
    if not found:
        console.print("No section in the catalogue passes with these openings and loads.")
        return
    table = _table("Section", f">{units.symbol('kg/m')}", f">Depth, {units.symbol('mm')}", ">Used", "Governing")
    for name, result in found:
        figures = (
            units.number(result.beam.mass, "kg/m", ".1f"),
            units.number(result.beam.section.depth, "mm"),
            _used(result.utilisation),
        )
        table.add_row(plain(name), *figures, result.governing)
    console.print(table)


def span_table(console: Console, name: str, rows: list[SpanLoad], units: Units) -> None:
    console.print()
    console.print(plain(f"{name}: imposed load in {units.symbol('kN/m')}, besides its own weight and that of any slab"))
    table = _table(
        f">Span, {units.symbol('m')}",
        ">Openings",
        f">End post, {units.symbol('mm')}",
        ">Resists",
        ">Passes",
        "Governing",
    )
    for row in rows:
        figures = units.number(row.span / 1000, "m", "g"), str(row.openings), units.number(row.end_post, "mm")
        table.add_row(
            *figures, *(units.number(load, "kN/m", ".1f") for load in (row.load, row.passing_load)), row.governing
        )
    console.print(table)
