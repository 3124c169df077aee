"""Which table a row of headings begins."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple

from ..quantities import Heading, heading_of
from ..text import word_of


@dataclass(frozen=True, eq=False)
class Layout:
    """One kind of table. `columns` has the headings of each, best first, as messages spell them."""

    program: str
    columns: Mapping[str, str]  # The headings of one column are parted by "|".
    signs: Sequence[str]  # The columns by which it is known.
    needed: Sequence[str] = ()  # The other columns that it must have.
    number: str = ""  # A column that has a number in every row.
    sheet: str = ""  # The sheet that it must be on, if it is known by that.
    unless: Sequence[str] = ()  # Headings that make it another table.
    # For a column whose heading varies too much to list.
    patterns: Mapping[str, Callable[[str], bool]] = field(default_factory=dict)

    def title_of(self, key: str) -> str:
        return self.columns[key].partition("|")[0]


@lru_cache(maxsize=1024)
def _words(headings: str) -> list[str]:
    return [word_of(heading) for heading in headings.split("|")]


class Found(NamedTuple):
    layout: Layout
    headings: list[Heading]
    columns: dict[str, int]


def recognise(row: Sequence[Any], layouts: Sequence[Layout]) -> Found | None:
    """The first of the layouts that this row is the headings of."""
    if any(cell.__class__ is not str or cell[:1].isdigit() for cell in row):
        return None
    headings = [heading_of(cell) for cell in row]
    places = {heading.word: i for i, heading in reversed(list(enumerate(headings)))}
    for layout in layouts:
        signs = (_column(layout, key, headings, places) is not None for key in layout.signs)
        if places.keys().isdisjoint(layout.unless) and all(signs):
            found = {key: _column(layout, key, headings, places) for key in layout.columns}
            return Found(layout, headings, {key: i for key, i in found.items() if i is not None})
    return None


def _column(layout: Layout, key: str, headings: Sequence[Heading], places: Mapping[str, int]) -> int | None:
    if fits := layout.patterns.get(key):
        return next((i for i, heading in enumerate(headings) if fits(heading.text)), None)
    return next((places[word] for word in _words(layout.columns[key]) if word in places), None)
