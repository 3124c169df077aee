"""The page of rules: for each group of like beams, a dimensioned elevation and a table of its zones."""

from importlib.resources import files
from itertools import groupby

import jinja2

from ....checks.formulas.methods import METHODS
from ....checks.model.opening import Shape
from ....checks.search.zoning.hole_rules import Zone
from ...results.issued import RuleGroup, zone_names
from ...results.results import Results
from ..legible import legible
from ..run_facts import inputs_digest
from ..shop.figure import Figure
from . import words

# In the units of the page. The depth is drawn to a scale of its own, so that a long beam can be read.
_WIDTH, _LEFT, _RIGHT, _TOP, _DEPTH, _ROW = 1000.0, 110.0, 60.0, 24.0, 84.0, 27.0
_LETTER = 7.0


def report(results: Results) -> bytes:
    page = jinja2.Environment(autoescape=True, trim_blocks=True, undefined=jinja2.StrictUndefined)
    template = files(__package__ or __name__).joinpath("rules.html").read_text(encoding="utf-8")
    text = page.from_string(template).render(
        results=results,
        units=results.units,
        method=METHODS[results.method],
        project={key: value for key, value in results.settings.get("project", {}).items() if value},
        digest=inputs_digest(results),
        words=words,
        zone_names=zone_names,
        elevations=_elevations,
        zip=zip,
    )
    return legible(text).encode()


def _elevations(group: RuleGroup) -> list[Figure]:
    by_shape = groupby(group.rules.zones, key=lambda zone: zone.largest.shape)
    return [_elevation(group, shape, list(zones)) for shape, zones in by_shape]


def _elevation(group: RuleGroup, shape: Shape, zones: list[Zone]) -> Figure:
    beam, units, sizes = group.beam, group.beam.options.display, list(dict.fromkeys(zone.largest for zone in zones))
    section, bottom = beam.section, _TOP + _DEPTH
    figure = Figure(f"{shape.capitalize()} holes", _WIDTH, bottom + _ROW * len(sizes) + 16)

    def along(x: float) -> float:
        return _LEFT + x / beam.length * (_WIDTH - _LEFT - _RIGHT)

    def down(level: float) -> float:
        return _TOP + (0.5 - level / section.depth) * _DEPTH

    start, end, half = along(0), along(beam.length), section.depth / 2
    figure.box("web", (start, _TOP), (end, bottom))
    figure.box("steel", (start, _TOP), (end, down(half - section.top_thickness)))
    figure.box("steel", (start, bottom), (end, down(section.bottom_thickness - half)))
    for zone in reversed(zones):
        corners = (along(zone.start), down(zone.largest.top)), (along(zone.end), down(zone.largest.bottom))
        figure.box(f"zone {shape}", *corners)
    for opening in beam.openings:
        figure.outline("hole", [(along(x), down(z)) for x, z in opening.polygon()])
    figure.level_dimension(units.dimension(round(beam.length)), start, end, _TOP - 9, _TOP)
    figure.upright_dimension(units.dimension(round(section.depth)), _TOP, bottom, start - 14, start)
    figure.text("start", start + 4, _TOP - 12, "start", "soft")
    for row, size in enumerate(sizes, 1):
        y, own = bottom + _ROW * row, [zone for zone in zones if zone.largest == size]
        figure.text(words.largest(own[0], units), start - 8, y + 4, "end", "size")
        for zone in own:
            figure.line(f"reach {shape}", (along(zone.start), y), (along(zone.end), y))
            for x in (zone.start, zone.end):
                figure.line("thin", (along(x), down(size.bottom)), (along(x), y + 3))
            # Running dimensions from the start. A short zone has room for them only one above the other.
            first, last = units.dimension(zone.start), units.dimension(zone.end)
            is_short = along(zone.end) - along(zone.start) < _LETTER * (len(first) + len(last) + 2)
            figure.text(first, along(zone.start) + 3, y - 4, "start", "running")
            figure.text(last, along(zone.end) - 3, y + 12 if is_short else y - 4, "end", "running")
    return figure
