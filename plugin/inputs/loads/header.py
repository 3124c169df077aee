"""What each column of a loads table means."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches
from functools import lru_cache
from typing import Any

from ..matching import folded
from ..quantities import Unit, find_units, heading_of
from ..text import quoted, word_of

# The headings of each column. Those of the beam are in order of preference, since a table may have several.
_WORDS: dict[str, str] = {
    "beam": "beam globalid guid ifcguid beamid tag beamtag mark beammark member element beamname name id frame label",
    "case": "case loadcase lc combination combo loadcombination outputcase",
    "kind": "kind loadkind loadtype",
    "value": "value load magnitude startvalue",
    "position": "position pos x start from startposition distance station",
    "end": "end to endposition",
    "end_value": "endvalue valueend value2",
    "unit": "unit units",
    "V": "v vz ved shear shearforce",
    "M": "m my med moment bendingmoment",
    "N": "n nx ned axial axialforce",
    "add": "add adds",
    "starts at": "startsat",
}
_ROLES = {word: role for role, words in _WORDS.items() for word in words.split()}
_BEAM = _WORDS["beam"].split()
_STOREY = ("storey", "story", "buildingstorey", "storeyname", "level", "floor")  # In order of preference.
_CASES = {
    "G": re.compile(r"gk?\d?|(?:superimposed)?dead(?:loads?)?|permanent(?:loads?)?|s?dl"),
    "Q": re.compile(r"qk?\d?|(?:imposed|live|variable)(?:loads?)?|ll"),
    "S": re.compile(r"sk?|snow(?:loads?)?"),
}
# Signs tell directions apart, as in W+X and W-X.
_WIND = re.compile(
    r"wind(?:[ _]?loads?)?((?:[-+ _\d][-+ \w]*|[xyz][-+]?|up|uplift|down)?)|wk?([-+ _]*(?:\d*|[xyz]|up|down)[-+]?)"
)
# The minor-axis shear, the minor-axis moment and the torsion, in a table of forces.
_MINOR = (
    re.compile(r"(?:v[y3]|[fq]y)(?:ed)?|(?:minor|weak|lateral)\w*shear\w*|v(?:minor|weak)"),
    re.compile(r"m[z2](?:ed)?|(?:minor|weak|lateral)\w*moment|m(?:minor|weak)"),
    re.compile(r"(?:m[xt]|tx?)(?:ed)?|tors\w*|torque"),
)
_DESCRIPTIVE = re.compile(
    r"(?:storey|story|level|floor|length|span|notes?|comments?|remarks?|description|section|profile|grade|origin|source"
    r"|total|sum|capacity|mass|no|nr|row|index|rev|revision|date|type|unnamed\d*|endsat)"
)
# These may be in a unit of load and still add nothing.
_SUMMARY = re.compile(r"total|sum|capacity|mass|notes?|comments?|remarks?")
# A heading with one of these words describes the beam. Numbers under any other may be loads.
_ABOUT_THE_BEAM = re.compile(
    rf"{_DESCRIPTIVE.pattern}|camber|precamber|depth|height|thickness|size|diameter|elevation|slope|angle|grid|gridline"
    r"|bay|zone|phase|block|building|lot|sequence|ref|reference|id|number|num|node|joint|item|count|qty|quantity"
    r"|openings|holes|studs|utili[sz]ation|ratio|deflection|fy|version|sheet|page|drawing|year|cost|price|status|class"
    r"|group|material|step|project|job|code|selfweight"
)
_LOAD_WORDS = re.compile(r"load|udl|snow|wind|point|factor|dead|live|impos|finish|partition|clad|force|moment|shear")
_OTHER_AXES = re.compile(r"(?:m[xzt2]|v[y3]|[fq]y|tx?)(?:ed)?|tors\w*|torque|\w*(?:minor|weak|lateral)\w*")
_SYMBOL = re.compile(r"s|w[ _]?\d*")
_WIDTH = re.compile(r"trib|spacing|centres|^(?:load(?:ed)?|floor|bay|strip)?width")
_FORMS = "The header must be beam,case,kind,value,position or beam,G,Q or beam,case,x,V,M,N."
_OPTIONAL = ("add", "starts at")
NUMERIC = ("value", "position", "end", "end_value", "V", "M", "N")


@lru_cache(maxsize=1024)
def case_named(text: str) -> str | None:
    """G, Q, S, a direction of wind such as W2, or the name of a combination such as ULS2."""
    word = word_of(text)
    if wind := _WIND.fullmatch(folded(text).replace("−", "-")):
        return "W" + re.sub(r"[ _]|^-(?=\d)", "", wind[1] or wind[2] or "").upper()
    if word.startswith(("uls", "sls")):
        name = re.sub(r"^(ULS|SLS)[-_ ]*", r"\1", folded(text).upper().rstrip("."))
        return name if name.startswith(("ULS", "SLS")) and name.isprintable() else None
    return next((case for case, pattern in _CASES.items() if pattern.fullmatch(word)), None)


def known_case(text: str, subject: str = "") -> str:
    if case := case_named(text[:100]):
        return case
    raise ValueError(f"{subject}must be G, Q, S, W, W1, W2…, ULS, ULS1, ULS2… or SLS, not {quoted(text)}")


def _meaning(cell: Any) -> str | None:
    _, name, _, word = heading_of(cell if isinstance(cell, str) else "")
    # As headings, w and s are also the usual symbols of a line load and a spacing.
    return _ROLES.get(word) or (None if _SYMBOL.fullmatch(name) else case_named(name))


def known_columns(row: Sequence[Any]) -> int:
    return len({_meaning(cell) for cell in row[:1000]} - {None})


def is_header(row: Sequence[Any]) -> bool:
    meanings = {_meaning(cell) for cell in row[:1000]} - {None}
    return "beam" in meanings and any(
        meaning in ("value", "V", "M") or case_named(meaning or "") for meaning in meanings
    )


def is_later_header(row: Sequence[Any]) -> bool:
    """Quick enough to ask of every row."""
    return any(isinstance(cell, str) and cell.lower() in _BEAM for cell in row[:3]) and is_header(row)


def missing_header(rows: Sequence[Sequence[Any]]) -> str:
    """Why none of these rows is a header."""
    row = max(rows, key=known_columns, default=[])
    meanings = {_meaning(cell) for cell in row}
    if not known_columns(row) or any(re.fullmatch(r"[-\d.,]+", str(cell)) for cell in row):
        return f"no header row was found. {_FORMS}"
    lacking, expected = ("loads", ["value", "dead", "imposed"]) if "beam" in meanings else ("beam", ["beam"])
    near = [cell for cell in row if get_close_matches(heading_of(str(cell)).word, expected, 1, 0.7)]
    return f"the header has no {lacking} column{f', or it is misspelt as {quoted(near[0])}' if near else ''}. {_FORMS}"


@dataclass(slots=True)
class Header:
    """The columns by their places in a row. Raises ValueError for a header that cannot be used."""

    headings: list[str]
    roles: dict[str, int] = field(default_factory=dict)
    cases: dict[int, str] = field(default_factory=dict)  # The load columns of the short form.
    units: dict[int, tuple[Unit, ...]] = field(default_factory=dict)
    storey: int | None = None
    minor: dict[int, int] = field(default_factory=dict)  # Which of the three each column holds, as in `_MINOR`.

    def __post_init__(self) -> None:
        words = [heading_of(heading).word for heading in self.headings]
        beams = [i for i, word in enumerate(words) if word in _BEAM]
        self.roles["beam"] = min(beams, key=lambda i: _BEAM.index(words[i]))
        for i, heading in enumerate(self.headings):
            meaning = _meaning(heading)
            if meaning is None or (meaning == "beam" and words[i] != words[self.roles["beam"]]):
                continue
            first = self.roles.setdefault(meaning, i) if meaning in _WORDS else self._first_like(i, meaning, words)
            if first != i:
                raise ValueError(f"the columns {quoted(self.headings[first])} and {quoted(heading)} say the same thing")
            if meaning not in self.roles:
                self.cases[i] = meaning
        if "kind" not in self.roles and "value" in self.roles and "type" in words:
            self.roles["kind"] = words.index("type")
        # With a unit, a level is a height and a floor is a load.
        plain = [word_of(heading) for heading in self.headings]
        self.storey = next((plain.index(word) for word in _STOREY if word in plain), None)
        if "M" in self.roles:
            self.minor = {i: k for i in self.unused for k, kind in enumerate(_MINOR) if kind.fullmatch(words[i])}
        for i in self.numeric:
            self.set_unit(i, heading_of(self.headings[i]).unit)

    def _first_like(self, i: int, case: str, words: list[str]) -> int:
        """Columns of one case add up, unless their headings are the same."""
        return next((k for k, own in self.cases.items() if own == case and words[k] == words[i]), i)

    @property
    def numeric(self) -> list[int]:
        return sorted([*self.cases, *self.minor, *(self.roles[role] for role in NUMERIC if role in self.roles)])

    @property
    def unused(self) -> list[int]:
        used = {*self.cases, *self.minor, *self.roles.values()}
        return [i for i in range(len(self.headings)) if i not in used]

    def set_unit(self, i: int, text: str) -> None:
        if text in ("", "-") or (i in self.cases and case_named(text) == self.cases[i]):
            return
        units, is_position = find_units(text), i in (self.roles.get("position"), self.roles.get("end"))
        if units is None or any((unit.dimension == "length") != is_position for unit in units):
            per_area = re.search(r"(?i)m\^?[2²]|pa|psf", text)
            fix = "Use m, mm or ft" if is_position else "Use kN/m, kN, kNm, N/mm or kip/ft"
            fix = "Give a load per length of beam, or put floor loads in the settings" if per_area else fix
            raise ValueError(f"column {quoted(self.headings[i])} cannot be in {quoted(text)}. {fix}")
        is_line_load = any(unit.dimension == "line load" for unit in units)
        if "kind" not in self.roles and (i in self.cases or i == self.roles.get("value")) and not is_line_load:
            raise ValueError(f"column {quoted(self.headings[i])} is a line load, so it needs a unit such as kN/m")
        self.units[i] = units

    def check_form(self) -> None:
        roles = self.roles
        if self.cases and (both := [role for role in ("case", "value", "V", "M") if role in roles]):
            short = self.headings[next(iter(self.cases))]
            raise ValueError(
                f"the header has both {quoted(short)} and {quoted(self.headings[roles[both[0]]])}. {_FORMS}"
            )
        needed = [] if self.cases else ["case"] + (["position", "V", "M"] if roles.keys() & {"V", "M"} else [])
        for role in needed:
            if role not in roles:
                raise ValueError(f"the header has no {'x' if role == 'position' else role} column. {_FORMS}")

    def is_descriptive(self, i: int) -> bool:
        _, _, unit, word = heading_of(self.headings[i])
        if _is_load_unit(unit):
            return bool(_SUMMARY.fullmatch(word))
        return word in _BEAM or i == self.storey or bool(_DESCRIPTIVE.fullmatch(word)) or (i == 0 and not word)

    def doubt_about(self, i: int, has_numbers: bool) -> str | None:
        """Why an unused column that holds more than blanks and zeros looks like one that was meant to count."""
        (_, name, unit, word), heading = heading_of(self.headings[i]), quoted(self.headings[i])
        if has_numbers and _OTHER_AXES.fullmatch(word):
            return (
                f"column {heading} seems to hold minor-axis forces or torsion, which are read only as Vy, Mz and T, "
                "beside V and M. Rename it so, or check them separately and rename it note."
            )
        if has_numbers and _WIDTH.search(word):
            return (
                f"column {heading} seems to be a width of floor, but loads here are per length of beam. "
                "Multiply them by it if they are per area, then rename it note."
            )
        absent = [known for known, role in _ROLES.items() if role not in (*self.roles, *_OPTIONAL) and len(known) > 2]
        absent = [known for known in absent if (_ROLES[known] in NUMERIC) == has_numbers]
        if close := get_close_matches(word, absent + ["dead", "imposed", "live", "uls"] * has_numbers, 1, 0.74):
            return f"column {heading} is not known. Did you mean {_ROLES.get(close[0]) or case_named(close[0])}?"
        half_short_form = len({"G", "Q"} & set(self.cases.values())) == 1
        if has_numbers and (half_short_form or _may_be_load(name, unit)):
            fix = "Add them to G or Q" if self.cases else "Give them as rows of their own"
            fix = "Only V, M and N are read: include them there" if "M" in self.roles else fix
            return f"column {heading} is not known, and seems to hold loads. {fix}, or rename it note."
        return None


def _is_load_unit(text: str) -> bool:
    return any(unit.dimension != "length" for unit in find_units(text) or ())


def _may_be_load(name: str, unit: str) -> bool:
    word = word_of(name)
    if _is_load_unit(unit) or _LOAD_WORDS.search(word):
        return True
    parts = [word, *re.findall(r"[a-z]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())]
    return bool(word) and not find_units(unit) and not any(map(_ABOUT_THE_BEAM.fullmatch, parts))
