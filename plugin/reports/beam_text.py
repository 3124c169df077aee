"""A beam of a model as a beam file, with its supports, loads and restraint written out."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ...checks.model.beam import Beam
from ...checks.model.loads import AREA, AxialLoad, EndMoment, LineLoad, Load, MemberForces, PointLoad
from ...checks.model.opening import Opening, Shape
from ...checks.model.section import Section
from ...checks.model.slab import Slab
from ...checks.model.steel import Grade, find_grade
from ..inputs.text import printable
from .settings_text import value_item

Keys = dict[str, Any]
_IN_THE_BEARING = 30.0  # mm. A beam file takes a smaller distance for one in m.
# The tables that say how a beam is judged, and not what it is.
_BASIS = ("method", "units", "factors", "deflection", "rules", "research", "house_rules", "project")


def beam_text(name: str, beam: Beam, settings: Mapping[str, Any], doubts: Sequence[str], about: Sequence[str]) -> str:
    """`beam` is one reading. `settings` are those that were given for it, and `about` are lines of comment."""
    keys: Keys = {"name": name, "span_mm": beam.length, "doubts": list(doubts)}
    keys |= {key: settings[key] for key in _BASIS if key in settings}
    keys |= {"section": _section(beam.section), "steel": dict(settings.get("steel", {})) | _steel(beam)}
    keys |= {"supports": _supports(beam), "restraint": _restraint(beam), "web": _web(beam)}
    keys |= {"slab": beam.slab and _slab(beam.slab), "loads": _loads(beam)}
    keys |= {"notches": _notches(beam), "openings": list(map(_opening, beam.openings))}
    lines = [f"# {printable(line)}" for line in about]
    return "\n".join([*lines, "", *_lines(_tidied(keys), "")]) + "\n"


def _tidied(value: Any) -> Any:
    """Without what is empty, and without the noise that world coordinates leave in the last digits."""
    if isinstance(value, Mapping):
        inner = {key: _tidied(one) for key, one in value.items()}
        return {key: one for key, one in inner.items() if one not in (None, [], {})}
    if isinstance(value, list | tuple):
        return list(map(_tidied, value))
    if isinstance(value, float):
        value = float(f"{value:.6g}")
        return int(value) if value.is_integer() else value
    return value


def _lines(table: Keys, heading: str) -> Iterator[str]:
    for key, value in table.items():
        if isinstance(value, list) and isinstance(value[0], dict | str):
            yield from (f"{key} = [", *(f"  {value_item(one).as_string()}," for one in value), "]")
        elif heading or not isinstance(value, dict):
            yield f"{key} = {value_item(value).as_string()}"
    for key, value in table.items():
        if isinstance(value, dict) and not heading:
            yield from ("", f"[{key}]", *_lines(value, key))


def _section(section: Section) -> Keys:
    sizes = ("depth", "web_thickness", "top_width", "top_thickness", "bottom_width", "bottom_thickness", "root_radius")
    sizes += ("bottom_web_thickness", "bottom_root_radius")
    return {"name": section.name or None} | {f"{size}_mm": getattr(section, size) for size in sizes}


def _steel(beam: Beam) -> Keys:
    """Its section has lost what the settings take off already."""
    keys: Keys = dict.fromkeys(("grade", "fy", "bottom_grade", "bottom_fy", "override", "section_loss_mm"))
    (top, bottom), (top_fy, bottom_fy) = beam.grades, beam.strengths
    if all(find_grade(grade.name) and Grade.of(grade.name) == grade for grade in beam.grades):
        keys |= {"grade": top.name, "bottom_grade": None if bottom == top else bottom.name}
    else:
        keys |= {"fy": top_fy, "bottom_fy": None if bottom_fy == top_fy else bottom_fy}
    return keys | {"welded": beam.is_welded} | ({"existing": True, "weldable": beam.weldable} if beam.existing else {})


def _supports(beam: Beam) -> Keys:
    supports = beam.supports
    ends = supports[0].fixed, supports[-1].fixed and len(supports) > 1
    return {
        "positions_mm": [support.x for support in supports],
        "fixed": {(True, True): "both", (True, False): "start", (False, True): "end"}.get(ends),
        "seated": any(support.seated for support in supports) or None,
        "continuous": not any(support.hinged for support in supports[1:-1]) if len(supports) > 2 else None,
    }


def _restraint(beam: Beam) -> Keys:
    restraint, keys = beam.restraint, dict[str, Any](load_height=beam.options.load_height)
    flanges = {"top": restraint.top} if restraint.is_known else {}
    flanges |= {"bottom": restraint.bottom}
    flanges |= {"casting": beam.held_while_casting} if beam.slab and beam.slab.propped is False else {}
    for flange, places in flanges.items():
        if within := [x for x in places or () if _IN_THE_BEARING <= x <= beam.length]:
            keys[f"{flange}_positions_mm"] = within
        else:
            keys[flange] = "continuous" if places is None else "none"
    return keys


def _web(beam: Beam) -> Keys:
    web = beam.web
    flats = [{"x_mm": s.x, "width_mm": s.width, "thickness_mm": s.thickness, "sides": s.sides} for s in web.stiffeners]
    return {"bearing_mm": web.bearing or None, "stiffened": web.stiffened or None, "stiffeners": flats}


def _slab(slab: Slab) -> Keys:
    studs = [
        {
            "spacing_mm": group.spacing,
            "per_row": group.per_row,
            "start_mm": group.start if group.start > 0 else None,
            "end_mm": group.end if math.isfinite(group.end) else None,
        }
        for group in slab.studs
    ]
    narrow, wide = sorted(slab.widths)
    return {
        "depth_mm": slab.depth,
        "deck_height_mm": slab.deck_height if slab.deck_known else None,
        "deck_direction": slab.deck_direction,
        "rib_width_mm": slab.rib_width,
        "rib_pitch_mm": slab.rib_pitch,
        "fck": slab.fck,
        "density_kg_m3": slab.density,
        "reinforcement_ratio": slab.reinforcement_ratio or None,
        "beam_spacing_mm": 2 * wide,
        "edge_distance_mm": narrow if wide - narrow > 1 else None,
        "studs": studs,
        "studs_per_row": None if studs else 0,
        "stud_resistance_kn": slab.stud_resistance and slab.stud_resistance / 1000,
        "stud_diameter_mm": slab.stud_diameter,
        "stud_height_mm": slab.stud_height if slab.stud_height_known else None,
        "stud_fu": slab.stud_fu,
        "propped": slab.propped,
        "construction_kn_m2": slab.construction_load and slab.construction_load * 1000,
    }


def _loads(beam: Beam) -> Keys:
    loads = [load for load in beam.loads if load.case != AREA]
    forces = [
        {"case": load.case}
        | {
            key: [station[column] / unit for station in load.stations]
            for column, (key, unit) in enumerate(
                {"x_mm": 1, "shear_kn": 1e3, "moment_knm": 1e6, "axial_kn": 1e3}.items()
            )
        }
        for load in loads
        if isinstance(load, MemberForces)
    ]
    rows = [{"case": load.case} | row for load in loads if (row := _row(load, beam))]
    return {"assume_utilisation": beam.assume_utilisation, "rows": rows, "forces": forces}


def _row(load: Load, beam: Beam) -> Keys | None:
    def along(x: float) -> float:
        return 0.0 if 0 < x < _IN_THE_BEARING else x

    match load:
        case LineLoad(_, value, None, None, end_value):
            return {"kind": "udl", "value": value, "end_value": end_value}
        case LineLoad(_, value, start, end, end_value):
            first, last = beam.extent[0] if start is None else along(start), "end" if end is None else along(end)
            row = {"kind": "udl", "value": value, "end_value": end_value, "position_mm": first, "end_mm": last}
            return None if first == last else row
        case PointLoad(_, value, x):
            return {"kind": "point", "value": value / 1e3, "position_mm": along(x)}
        case EndMoment(_, value, at_start):
            return {"kind": "end_moment", "value": value / 1e6, "position_mm": "start" if at_start else "end"}
        case AxialLoad(_, value):
            return {"kind": "axial", "value": value / 1e3}
    return None


def _notches(beam: Beam) -> list[Keys]:
    return [
        {
            "end": "start" if cope.at_start else "end",
            "flange": "top" if cope.top else "bottom",
            "length_mm": max(cope.length, 10.0),
            "depth_mm": max(cope.depth, 10.0),
        }
        for cope in beam.copes
    ]


def _opening(opening: Opening) -> Keys:
    keys: Keys = {"x_mm": opening.x, "diameter_mm": opening.height}
    if opening.shape is not Shape.CIRCULAR:
        is_tapered = opening.shape in (Shape.HEXAGONAL, Shape.SINUSOIDAL)
        keys = {"x_mm": opening.x, "shape": opening.shape.value, "length_mm": opening.length}
        keys |= {"height_mm": opening.height, "corner_radius_mm": opening.corner_radius or None}
        keys |= {"top_length_mm": opening.widths[-1] * opening.length if is_tapered else None}
    if flat := opening.stiffener:
        sizes = {f"{size}_mm": getattr(flat, size) for size in ("width", "thickness", "anchorage", "offset", "weld")}
        keys["stiffener"] = sizes | {"sides": flat.sides, "fy": flat.fy}
    return keys | {"eccentricity_mm": round(opening.eccentricity, 2) or None}
