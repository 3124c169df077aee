"""Which rows or entries name a beam, by GlobalId, Tag, Name, label or mark, with `*` and `?` as wildcards."""

import fnmatch
import re
import unicodedata
from collections.abc import Iterable, Sequence

# A shorter start, such as "1*", would catch GlobalIds by chance.
_GLOBAL_ID_START = re.compile(r"[0-3][0-9A-Za-z_$]{7,21}[*?]")
_WILDCARD = re.compile(r"[*?]")

Pattern = tuple[re.Pattern[str], int]


def folded(name: str) -> str:
    """A name without the differences that people do not see: letter case, spacing and how accents are stored."""
    return " ".join((name if name.isascii() else unicodedata.normalize("NFKC", name)).casefold().split())


def label_key(label: str) -> str:
    """A label without what people type differently: letter case, spaces and the kind of dash."""
    return re.sub("[‐-―−]", "-", folded(label)).replace(" ", "")


class Labels:
    """The beams that each label or mark stands for. It is given each beam's GlobalId, Tag and Name, and those two."""

    def __init__(self, beams: Iterable[tuple[Sequence[str], Sequence[str]]]) -> None:
        self._taken: set[str] = set()
        self._ids: dict[str, list[str]] = {}
        for names, labels in beams:
            self._taken.update(map(folded, names))
            for key in {label_key(label) for label in labels if label}:
                self._ids.setdefault(key, []).append(names[0])

    def global_ids(self, text: str) -> Sequence[str]:
        """None for a text that is some beam's Tag or Name, so that what named one beam never comes to name another."""
        return () if folded(text) in self._taken else self._ids.get(label_key(text), ())


class Patterns:
    """Patterns filed under their literal start, or else their end, so that a name is tried against few of them."""

    def __init__(self) -> None:
        self._by_start: dict[int, dict[str, list[Pattern]]] = {}
        self._by_end: dict[int, dict[str, list[Pattern]]] = {}
        self._others: list[tuple[str, Pattern]] = []

    def add(self, text: str, number: int) -> None:
        pattern = re.compile(fnmatch.translate(text.replace("[", "[[]"))), number
        pieces = _WILDCARD.split(text)
        start, end = pieces[0], pieces[-1]
        if start and len(start) >= len(end):
            self._by_start.setdefault(len(start), {}).setdefault(start, []).append(pattern)
        elif end:
            self._by_end.setdefault(len(end), {}).setdefault(end, []).append(pattern)
        else:
            self._others.append((max(pieces, key=len), pattern))

    def matching(self, name: str) -> list[int]:
        if not (self._by_start or self._by_end or self._others):
            return []
        likely = [pattern for piece, pattern in self._others if piece in name]
        for size, filed in self._by_start.items():
            likely += filed.get(name[:size], ())
        for size, filed in self._by_end.items():
            likely += filed.get(name[-size:], ())
        return [number for pattern, number in likely if pattern.match(name)]


class Matcher:
    """Finds the numbers of the selectors that name a beam. Letter case counts in a GlobalId only."""

    def __init__(self, selectors: Iterable[tuple[str, int]]) -> None:
        self._ids: dict[str, list[int]] = {}
        self._names: dict[str, list[int]] = {}
        self._labelled: dict[str, list[int]] = {}
        self._id_patterns, self._name_patterns = Patterns(), Patterns()
        for text, number in selectors:
            if "*" in text or "?" in text:
                self._name_patterns.add(folded(text), number)
                if _GLOBAL_ID_START.match(text):
                    self._id_patterns.add(text, number)
            else:
                self._ids.setdefault(text, []).append(number)
                self._names.setdefault(folded(text), []).append(number)

    def learn(self, labels: Labels) -> None:
        """Let a selector without wildcards also be a label or a mark."""
        for name, numbers in self._names.items():
            for global_id in labels.global_ids(name):
                self._labelled.setdefault(global_id, []).extend(numbers)

    def matching(self, global_id: str, *names: str | None) -> set[int]:
        """Without any names, only by the GlobalId itself."""
        found = {*self._ids.get(global_id, ()), *self._id_patterns.matching(global_id)}
        found.update(self._labelled.get(global_id, ()) if names else ())
        for name in names:
            # Some exporters repeat the GlobalId as the Tag, where its letter case still counts.
            key = folded(name) if name and name != global_id else ""
            found.update(self._names.get(key, ()), self._name_patterns.matching(key))
        return found
