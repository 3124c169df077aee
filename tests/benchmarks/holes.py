"""Cut one modest hole into every level I-beam of the public models, and count the verdicts. For docs/loads.md.

python tests/benchmarks/holes.py [MODEL...]
"""

import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "helpers"))

from beamvoid.checks import Opening, Status
from beamvoid.plugin import Project
from outside import OUTSIDE

STATED = {"assume_utilisation": 0.75}
FLOOR = {"dead_kn_m2": 3.0, "imposed_kn_m2": 3.0}
BASIS = {"frame": {"sway": "braced"}, "slab": {"enabled": False}, "restraint": {"top": "continuous"}}
SETTINGS = {
    "A stated utilisation of 0.75": {"loads": STATED},
    "And the design basis": {"loads": STATED} | BASIS,
    "And 3 + 3 kN/m²": {"loads": STATED | FLOOR} | BASIS,
    "And floors that span along X": {"loads": STATED | FLOOR | {"span_direction_deg": 0}} | BASIS,
}
SHOWN = (Status.PASS, Status.REVIEW, Status.FAIL)


def project_for(path, settings):
    return Project(path, settings=settings | {"remedies": {"enabled": False}})


def is_level_i_beam(member):
    level = member.placement and abs(member.placement.up[2]) > 0.999
    return level and member.section and not (member.obstacle or member.openings) and member.length > 6 * member.depth


def hole(beam):
    """Of 0.4 h, as near a third of the longest span as leaves it a depth clear of supports and incoming beams."""
    depth, (start, end) = beam.section.depth, max(beam.stretches, key=lambda stretch: stretch[1] - stretch[0])
    start, end = max(start, 0.0), min(end, beam.length)
    marks = [0.0, beam.length, *beam.landings, *(support.x for support in beam.supports)]
    places = (start + (end - start) / 3 + side * step * depth / 10 for step in range(40) for side in (1, -1))
    clear = (x for x in places if start < x < end and all(abs(x - mark) >= 1.2 * depth for mark in marks))
    return Opening.circle(next(clear, start + (end - start) / 3), 0.4 * depth)


def holes_for(path):
    loads = project_for(path, {}).state.loads
    members = {member.id: member for member in loads.matched.members if is_level_i_beam(member)}
    return {members[key].label: hole(loaded.beam) for key, loaded in loads.of(members).items()}


def checked(path, holes, settings):
    project = project_for(path, settings)
    return [project.try_openings(label, [opening]) for label, opening in holes.items()]


def blames_the_hole(beam):
    return beam.status is beam.result.solid.status is Status.FAIL and beam.causes[0].code != "solid_fails"


def row(name, beams):
    counts = Counter(beam.status for beam in beams)
    causes = Counter(beam.leading_cause.code for beam in beams if beam.leading_cause)
    shares = [f"{100 * counts[status] / len(beams):.0f} %" for status in SHOWN]
    leading = ", ".join(f"`{code}` {count}" for code, count in causes.most_common(3))
    contradicted = sum("utilisation_contradicted" in beam.codes for beam in beams if beam.status is Status.REVIEW)
    ambers = f"{contradicted} of {counts[Status.REVIEW]}"
    return f"| {name} | {len(beams)} | {' | '.join(shares)} | {ambers} | {leading} |"


def heading(first):
    return f"\n| {first} | Beams | PASS | REVIEW | FAIL | Contradicted | Leading causes |\n" + "|---" * 7 + "|"


def main(paths):
    """Print each model's counts as they come, and last the table of the page."""
    holes = {path: found for path in paths if (found := holes_for(path))}
    totals = {title: [] for title in SETTINGS}
    for title, settings in SETTINGS.items():
        print(heading(title))
        for path, own in holes.items():
            totals[title] += (beams := checked(path, own, settings))
            print(row(f"`{path.stem}`", beams), flush=True)
    print(heading("Given"), *(row(title, beams) for title, beams in totals.items()), sep="\n")
    blamed = sum(blames_the_hole(beam) for beams in totals.values() for beam in beams)
    print(f"\nFailures of the solid beam that are blamed on the hole: {blamed}")


if __name__ == "__main__":
    main(
        [Path(name) for name in sys.argv[1:]]
        or sorted(p for p in (OUTSIDE / "corpus").iterdir() if p.suffix in (".ifc", ".ifczip"))
    )
