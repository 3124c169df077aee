"""Regenerate the tables and the plot of docs/validation.md: `python tests/benchmarks/validation.py [TABLE]...`.

The tables `safety`, `agreement` and `elastic` need the outside test data, for the finite-element results.
A table that has no marker in the page is only printed.
"""

import random
import re
import sys
from dataclasses import replace
from itertools import repeat
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parent.parent / "helpers"))

import american
import composite_tests
import elastic_beams
import lateral_model
import matplotlib.pyplot as plt
import numpy as np
import part_loads
import plane_stress
import plastic_outline
import published
import random_pairs
import reference_beams as reference
import shell_results
import shell_tables
from american import GUIDE_2, GUIDE_31, factored
from beamvoid.checks import Beam, Opening, Options, Restraint, Slab, Studs, check_beam
from beamvoid.checks.model.catalogue import find_section
from beamvoid.checks.model.cellular import Cells, cellular_beam
from beamvoid.checks.search.sizing import loads_by_span
from outside import ROOT
from random_pairs import load_factors

PAGE, PLOT = ROOT / "docs" / "validation.md", ROOT / "docs" / "images" / "validation.png"
METHODS = ("aisc", "en1993-1-13", "p355")
SOURCES = {
    "The thesis: five test beams": published.specimen_rows,
    "The article: a long opening": published.article_rows,
    "The P355 example: four openings": published.p355_rows,
    "EUR 21345, Table 5-1: web posts": published.report_rows,
    "The thesis: research options": published.research_rows,
}
# From EUR 21345 Tables 3-1 and 3-3: top and bottom sections, diameter, post, span, openings, and the load in kN/m.
PREDESIGN = (
    ("IPE330", None, 300, 100, 7, 17, 16.8),
    ("IPE330", None, 300, 100, 10, 24, 11.2),
    ("IPE330", None, 350, 70, 7, 16, 10.6),
    ("IPE330", None, 350, 150, 7, 13, 19.9),
    ("IPE330", None, 350, 150, 10, 19, 10.5),
    ("IPE360", None, 200, 70, 7, 25, 18.1),
    ("IPE360", None, 250, 100, 10, 28, 14.0),
    ("IPE360", None, 350, 150, 8, 15, 20.5),
    ("IPE360", None, 400, 100, 9, 17, 12.1),
    ("IPE400", None, 250, 70, 8, 24, 15.5),
    ("IPE400", None, 300, 100, 10, 24, 15.1),
    ("IPE300", "HEA260", 240, 50, 6, 20, 5.9),
    ("IPE360", "HEA300", 300, 60, 7, 19, 6.3),
    ("IPE450", "HEA400", 400, 80, 8, 16, 10.3),
    ("IPE500", "HEA450", 450, 90, 7, 12, 18.3),
    ("IPE600", "HEA700", 600, 120, 7, 9, 32.4),
    ("IPE400", "HEB320", 350, 70, 7, 16, 9.1),
)


def table(headings, rows):
    first, *others = (f"| {' | '.join(map(str, row))} |" for row in (headings, *rows))
    return "\n".join((first, "|---" * len(headings) + "|", *others))


def difference(ours, theirs):
    return f"{(ours / theirs - 1) * 100:+z.1f} %".replace("-", "−")


def published_values():
    for group in published.GROUPS:
        defaults = group("best") if group in published.WITHOUT_RESEARCH else repeat(None)
        for row, default in zip(group(), defaults, strict=False):
            ours = f"{row.computed:.4g}", difference(row.computed, row.published)
            by_default = difference(default.computed, row.published) if default else ""
            yield row.source, row.quantity, f"{row.published:g}", *ours, by_default, row.why


def largest_difference(rows):
    row = max(rows, key=lambda row: abs(row.computed / row.published - 1))
    return difference(row.computed, row.published)


def published_by_source():
    for name, group in SOURCES.items():
        rows = list(group())
        by_default = largest_difference(group("best")) if group in published.WITHOUT_RESEARCH else ""
        yield name, len(rows), largest_difference(rows), by_default


def design_examples():
    for quantity, theirs, ours in american.design_example_figures():
        yield quantity, theirs, f"{ours:.4g}", difference(ours, theirs)


def composite_failures():
    tests, variants = composite_tests.TESTS, composite_tests.VARIANTS
    found = [composite_tests.margins([*tests.values(), *variants], method)[0] for method in METHODS]
    for i, (name, row) in enumerate(tests.items()):
        yield f"Test {name}, {row[-1]:g} kN", *(f"{margins[i]:.2f}" for margins in found)
    for name, has_slab in (("with a slab", True), ("of bare steel", False)):
        own = [len(tests) + i for i, row in enumerate(variants) if bool(row[1]) == has_slab]
        yield f"{len(own)} analyses {name}", *(f"{one[own].min():.2f} to {one[own].max():.2f}" for one in found)


def with_and_without_distortion(beams):
    with lateral_model.undistorted():
        rigid = elastic_beams.critical_factors(beams)
    return rigid, elastic_beams.critical_factors(beams)


def spread(ratios):
    return "{1:.2f} ({0:.2f} to {2:.2f})".format(*np.quantile(ratios, [0, 0.5, 1]))


def distortion():
    rows = [*shell_results.read("elastic"), *shell_results.read("short")]
    rows += [row for lot in ("study", "fresh") for row in shell_results.read(lot) if row["family"] == "Unrestrained"]
    families, critical = (np.array([row[key] for row in rows]) for key in ("family", "critical"))
    ours = with_and_without_distortion(shell_results.beams_of(rows))
    for family in dict.fromkeys(families):
        own = families == family
        yield family, own.sum(), *(spread((factors / critical)[own]) for factors in ours)


def elastic():
    rows = elastic_beams.read_rows()
    ours, depths = with_and_without_distortion(elastic_beams.beams_of(rows)), rows["span"] / rows["h"]
    # In the strongest steel, which buckling leaves the least in hand.
    strong = [elastic_beams.beams_of(rows, 440, method=method) for method in ("en1993-1-13", "aisc")]
    passing = [shell_results.passes(beams, [0.8] * len(rows)) for beams in strong]
    for low, high in ((5, 7.5), (7.5, 12), (12, 20)):
        own = (depths > low) & (depths <= high)
        above = (percent(np.mean(factors[own] > 1.05)) for factors in ours)
        medians = (f"{np.median(factors[own]):.2f}" for factors in ours)
        yield f"{low} to {high}", f"{own.sum():,}", *medians, *above, sum(one[own].sum() for one in passing)


def physical_tests(classes="best"):
    specimens = [
        (
            f"Thesis {n}",
            published.SPECIMEN_TESTS[n],
            published.capacity(replace(b, options=Options(tee_classes=classes))),
        )
        for n, b in published.SPECIMENS.items()
    ]
    return specimens + [
        (f"Report {n}", t[-1], published.post_test_prediction(n, classes)) for n, t in published.POST_TESTS.items()
    ]


def agreement(title, name, scope, every=1, **options):
    rows = reference.read_rows(scope, every)
    ratio = reference.capacities(reference.beams_of(rows, **options)) / rows[name]
    shares = np.mean(np.abs(ratio - 1) <= 0.03), np.mean(ratio > 1.03), np.mean(ratio < 0.97)
    return (
        title,
        f"{len(rows):,}",
        f"{np.median(ratio):.3f}",
        *map(percent, shares),
    )


def safety(method, scope):
    rows = reference.read_rows(scope)
    beams = reference.beams_of(rows, method=method)
    capacity = reference.capacities(beams)
    highest = reference.highest_passing(beams, capacity, steps=8)
    bare, passing = capacity > rows["w_fe"] / 0.95, reference.passes(beams, rows["w_fe"] / 0.95)
    margin = np.mean(rows["w_fe"][highest > 0] / highest[highest > 0])
    cells = (
        method,
        f"{len(rows):,}",
        f"{100 * bare.mean():.1f} %",
        f"{100 * passing.mean():.2f} %",
        f"{margin:.3f}",
        np.sum(highest == 0),
    )
    return cells, (rows["w_fe"], (capacity, bare), (highest, passing))


def deflections():
    for name in plane_stress.CASES:
        beam = plane_stress.loaded(name)
        ours, theirs = check_beam(beam).check("deflection").effect, plane_stress.deflection(beam, 20)
        yield name.capitalize(), f"{theirs:.2f}", f"{ours:.2f}", difference(ours, theirs)


def predesign():
    options = Options(gamma_m0=1.1, gamma_m1=1.1, imposed_deflection_ratio=1, least_frequency=0.01)
    for top, bottom, diameter, post, metres, count, load in PREDESIGN:
        span, cells = 1000 * metres, Cells(diameter, post, count=count)
        section, openings = cellular_beam(find_section(top), cells, span, bottom and find_section(bottom))
        # The report gives no stud spacing, so there is one in each rib.
        slab = bottom and Slab(120, 58, 25, (span / 8, span / 8), (Studs(207),), stud_height=100, rib_width=81)
        (row,) = loads_by_span(
            [Beam(span, section, "S235", tuple(openings), slab=slab, options=options, restraint=Restraint())]
        )
        name = f"{top} on {bottom}, composite" if bottom else top
        yield (
            name,
            f"{diameter} / {post}",
            metres,
            load,
            f"{row.load:.1f}",
            f"{row.load / load:.2f}",
            f"`{row.governing}`",
        )


def predesign_by_check():
    ratios = {}
    for name, *_, ratio, check in predesign():
        ratios.setdefault(("Composite" if "composite" in name else "Steel", check), []).append(float(ratio))
    for key, own in ratios.items():
        yield *key, len(own), f"{min(own):.2f} to {max(own):.2f}"


def plot(tests, finite_elements):
    figure, axes = plt.subplots(1, 3, figsize=(12, 4.2), layout="constrained")
    for name, test, predicted in tests:
        axes[0].plot(test, predicted, "o" if name.startswith("Thesis") else "s", color="#1f5f8b")
        axes[0].annotate(name.split()[1], (test, predicted), xytext=(-3, -12), textcoords="offset points", fontsize=8)
    axes[0].set(title="Tests: thesis A to E, report 1 to 8", xlabel="Failure load, kN", ylabel="Resistance, kN")
    axes[0].set(xlim=(200, 1050), ylim=(70, 1050), xscale="log", yscale="log")
    axes[0].set_xticks([200, 300, 500, 1000], labels=[200, 300, 500, 1000])
    axes[0].set_yticks([100, 200, 500, 1000], labels=[100, 200, 500, 1000])
    axes[0].minorticks_off()
    failure, *predictions = finite_elements
    titles = "Finite elements: the resistance, with no cautions", "Finite elements: the highest load that is PASS"
    for ax, (loads, unsafe), title in zip(axes[1:], predictions, titles, strict=True):
        ax.loglog(failure[~unsafe], loads[~unsafe], ".", markersize=2, color="#1f5f8b", alpha=0.3)
        ax.loglog(
            failure[unsafe],
            loads[unsafe],
            "x",
            markersize=3,
            color="#c0392b",
            label=f"{unsafe.sum()} unsafe by over 5 %",
        )
        ax.set(title=title, xlabel="Failure load, kN/m", ylabel="Resistance, kN/m", xlim=(6, 400), ylim=(6, 400))
        ax.legend(loc="upper left", frameon=False)
    for ax in axes:
        ax.plot(ax.get_xlim(), ax.get_xlim(), color="black", linewidth=0.8)
        ax.title.set_fontsize(10)
    figure.savefig(PLOT, dpi=90, metadata={"Software": None})


def percent(share):
    return f"{100 * share:.1f} %"


def is_held_beside_a_support(beam):
    places = (*(beam.restraint.top or ()), *(beam.restraint.bottom or ()))
    return any(1 < abs(x - support.x) < beam.length / 48 for x in places for support in beam.supports)


def lateral():
    beams = list(lateral_model.slender_beams(600, seed=2))
    with lateral_model.undistorted():
        critical, allowed = lateral_model.shares_of_due(beams)
    kinds = np.array([4 if is_held_beside_a_support(beam) else i % 4 for i, beam in enumerate(beams)])
    for kind, name in enumerate(("Simple span", "Overhang", "Two spans", "Cantilever", "Held just beside a support")):
        errors = [difference(extreme(critical[kinds == kind]), 1) for extreme in (np.nanmin, np.nanmax)]
        shares = allowed[kinds == kind]
        yield name, len(shares), " to ".join(errors), f"{shares.max():.3f}", percent(np.mean(shares >= 0.85))


def less_steel():
    pairs = random_pairs.pairs(3000, seed=8)
    for name, classes in (("Default", "best"), ("Literal", "literal")):
        before, after = (
            np.array(load_factors([replace(b, options=replace(b.options, tee_classes=classes)) for b in beams]))
            for beams in zip(*pairs, strict=True)
        )
        yield name, f"{len(pairs):,}", np.sum(after > 1.03 * before), f"{max(after / before):.2f}"


def small_hole():
    rng = random.Random(11)
    beams = [random_pairs.solid_beam(rng) for _ in range(3000)]
    holed = [replace(beam, openings=(Opening.circle(beam.length / 2, 0.1 * beam.section.depth),)) for beam in beams]
    cost = 1 - np.array(load_factors(holed)) / load_factors(beams)
    for method in ("en1993-1-13", "p355"):
        for kind in ("Steel", "Composite"):
            own = cost[[(b.options.method, bool(b.slab)) == (method, kind == "Composite") for b in beams]]
            yield kind, method, f"{len(own):,}", percent(np.median(own)), percent(own.max()), np.sum(own > 0.05)


def judges():
    tapered, loaded = plastic_outline.tapered_beams(200, seed=3), list(part_loads.loaded_beams(400, seed=6))
    placed = [check_beam(part_loads.placed_every_way(beam)).load_factor for beam in loaded]
    for name, beams, theirs in (
        (
            "Sinusoids and hexagons, against plastic collapse",
            tapered,
            list(map(plastic_outline.collapse_factor, tapered)),
        ),
        ("Q on part of a span, against every placing", loaded, placed),
    ):
        shares = np.array(load_factors(beams)) / theirs
        yield name, len(beams), *(f"{share:.3f}" for share in np.quantile(shares, [0, 0.5, 0.99, 1]))


def tests_table():
    for (name, test, literal), (_, _, best) in zip(physical_tests("literal"), physical_tests(), strict=True):
        yield name.replace("Report", "EUR 21345,"), test, f"{best:.0f}", f"{test / best:.2f}", f"{test / literal:.2f}"


def safety_table():
    """Draws the plot too."""
    (en, finite_elements), (p355, _) = safety("en1993-1-13", "en_in_scope"), safety("p355", "p355_in_scope")
    plot(physical_tests(), finite_elements)
    return en, p355, safety("aisc", "en_in_scope")[0]


def composite():
    examples = {f"Design Guide 2, {name}": GUIDE_2[name][0] for name in "34"}
    for name, beam in (examples | {f"Design Guide 31, {n}": factored(GUIDE_31[n]) for n in ("4.3", "4.4")}).items():
        own, *others = (check_beam(replace(beam, options=Options(method=m))).udl_capacity for m in METHODS)
        yield name, f"{own:.1f}", *(f"{load:.1f} ({difference(load, own)})" for load in others)


def agreements():
    yield agreement("EN 1993-1-13, literal", "w_en", "en_in_scope", tee_classes="literal")
    yield agreement("EN 1993-1-13, default", "w_en", "en_in_scope", tee_classes="best")
    yield agreement("P355, literal", "w_p355", "p355_in_scope", method="p355", tee_classes="literal")
    yield agreement(
        "Radial method, literal", "w_en_radial", "en_in_scope", every=11, circular="radial", tee_classes="literal"
    )


# Each table's rows, and its headings.
TABLES = {
    "published": (published_by_source, "Source; Values; Largest difference, literal; By default"),
    "published-values": (published_values, "Source; Quantity; Published; Literal; Difference; By default; Why"),
    "design-examples": (design_examples, "Quantity; Published; beamvoid; Difference"),
    "composite-failures": (composite_failures, "Failure load over resistance; `aisc`; `en1993-1-13`; `p355`"),
    "distortion": (distortion, "Family; Beams; Without distortion; With distortion"),
    "elastic": (
        elastic,
        "Span over depth; Beams; Median without distortion; With; Over 1.05 without distortion; With; PASS at 0.8",
    ),
    "tests": (tests_table, "Test; Failure load, kN; Resistance, kN; Ratio; Ratio, literal"),
    "lateral": (
        lateral,
        "Kind; Beams; Difference in critical load; Greatest ratio of resistances; Ratio at least 0.85",
    ),
    "less-steel": (less_steel, "Tee classes; Pairs; Stronger by over 3 %; Greatest ratio"),
    "small-hole": (small_hole, "Beam; Method; Beams; Median loss; Greatest loss; Lose over 5 %"),
    "judges": (judges, "Ratio of load factors; Beams; Least; Median; 99th percentile; Greatest"),
    "deflection": (deflections, "Beam; Plane stress, mm; beamvoid, mm; Difference"),
    "predesign": (predesign_by_check, "Beams; Governing check; Count; beamvoid's load over the table's"),
    "predesign-beams": (predesign, "Section; Diameter / post; Span, m; EUR 21345; beamvoid; Ratio; Governing"),
    "safety": (safety_table, "Method; Beams; Unsafe without cautions; Unsafe and PASS; Mean margin; Never PASS"),
    "agreement": (agreements, "Method; Beams; Median ratio; Within 3 %; Higher; Lower"),
    "composite": (composite, "Example; `aisc`, kN/m; `en1993-1-13`; `p355`"),
} | shell_tables.TABLES


def main(names):
    for name in names or TABLES:
        rows, headings = TABLES[name]
        content = table(headings.split("; "), list(rows()))
        print(content, end="\n\n", flush=True)
        text = PAGE.read_text(encoding="utf-8")
        text = re.sub(rf"(<!-- {name} -->\n).*?(<!-- end -->)", rf"\1{content}\n\2", text, flags=re.DOTALL)
        PAGE.write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main(sys.argv[1:])
