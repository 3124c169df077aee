"""Which rows or entries name a beam, by GlobalId, Tag, Name, label or mark, with `*` and `?` as wildcards."""

import fnmatch
import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

# A shorter start, such as "1*", would catch GlobalIds by chance.
_GLOBAL_ID_START = re.compile(r"[0-3][0-9A-Za-z_$]{7,21}[*?]")
_WILDCARD = re.compile(r"[*?]")


def folded(name: str) -> str:
    """A name without the differences that people do not see: letter case, spacing and how accents are stored."""
    return " ".join((name if name.isascii() else unicodedata.normalize("NFKC", name)).casefold().split())


def label_key(label: str) -> str:
    """A label without what people type differently: letter case, spaces and the kind of dash."""
    return re.sub("[‐-―−]", "-", folded(label)).replace(" ", "")


class Names(NamedTuple):
    """All that a beam can be selected by."""

    global_id: str = ""
    tag: str = ""
    name: str = ""
    storey: str = ""
    label: str = ""
    mark: str = ""

    @property
    def own(self) -> tuple[str, str, str]:
        """Those that it has in the model."""
        return self.global_id, self.tag, self.name

    @property
    def plain(self) -> str:
        return self.name or self.tag or self.global_id


class Patterns:
    """Patterns filed under their literal start, or else their end, so that a name is tried against few of them."""

    def __init__(self) -> None:
        # By the slice of a name that must be the literal, and then by that. Each has its longest literal too.
        self._filed: dict[tuple[int, int | None], dict[str, list[tuple[str, re.Pattern[str], int]]]] = {}

    def add(self, text: str, number: int) -> None:
        pattern, pieces = re.compile(fnmatch.translate(text.replace("[", "[[]"))), _WILDCARD.split(text)
        start, end = pieces[0], pieces[-1]
        part, literal = ((0, len(start)), start) if len(start) >= len(end) else ((-len(end), None), end)
        self._filed.setdefault(part, {}).setdefault(literal, []).append((max(pieces, key=len), pattern, number))

    def matching(self, name: str) -> list[int]:
        likely = (one for (start, end), filed in self._filed.items() for one in filed.get(name[start:end], ()))
        return [number for literal, pattern, number in likely if literal in name and pattern.match(name)]


class Matcher:
    """Finds the numbers of the selectors that name a beam. Letter case counts in a GlobalId only.

    A selector without wildcards may also be the label or mark of one of the `beams`.
    """

    def __init__(self, selectors: Iterable[tuple[str, int]], beams: Sequence[Names] = ()) -> None:
        self._ids: dict[str, list[int]] = {}
        self._names: dict[str, list[int]] = {}
        self._id_patterns, self._name_patterns = Patterns(), Patterns()
        for text, number in selectors:
            if "*" in text or "?" in text:
                self._name_patterns.add(folded(text), number)
                if _GLOBAL_ID_START.match(text):
                    self._id_patterns.add(text, number)
            else:
                self._ids.setdefault(text, []).append(number)
                self._names.setdefault(folded(text), []).append(number)
        self._labelled = _by_label(self._names, beams) if self._names else {}

    def matching(self, global_id: str, *names: str | None) -> set[int]:
        """Without any names, only by the GlobalId itself."""
        found = {*self._ids.get(global_id, ()), *self._id_patterns.matching(global_id)}
        found.update(self._labelled.get(global_id, ()) if names else ())
        for name in names:
            # Some exporters repeat the GlobalId as the Tag, where its letter case still counts.
            key = folded(name) if name and name != global_id else ""
            found.update(self._names.get(key, ()), self._name_patterns.matching(key))
        return found


def _by_label(selectors: Mapping[str, list[int]], beams: Sequence[Names]) -> dict[str, list[int]]:
    """The numbers of the selectors that are a beam's label or mark, by its GlobalId.

    A text that is some beam's Tag or Name is no label, so that what named one beam never comes to name another.
    """
    taken = {folded(name) for beam in beams for name in beam.own}
    by_key: dict[str, list[int]] = {}
    for text in selectors.keys() - taken:
        by_key.setdefault(label_key(text), []).extend(selectors[text])
    found: dict[str, list[int]] = {}
    for beam in beams if by_key else ():
        for label in filter(None, (beam.label, beam.mark)):
            found.setdefault(beam.global_id, []).extend(by_key.get(label_key(label), ()))
    return found
