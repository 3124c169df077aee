"""Which rows of a table are for a beam: by its GlobalId, or else by its Tag or Name and any storey."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..matching import Labels, Matcher

Names = tuple[str, str, str]  # GlobalId, Tag and Name.


class Target(NamedTuple):
    """What a row says of the beams that it is for. With no storey it is for those of any."""

    beam: str
    storey: str = ""


class Selection:
    """Targets go by their places in the list. Until `locate` is called, no storey is known to select by."""

    def __init__(self, targets: Sequence[Target]) -> None:
        self.targets = targets
        self._by_beam = Matcher((target.beam, number) for number, target in enumerate(targets))
        self._storeys_of: dict[Names, set[str]] = defaultdict(set)
        self._meant: dict[str, set[str]] = defaultdict(set)  # The model's storeys, by the text that names them.

    def locate(self, storeys: Iterable[str], beams: Iterable[tuple[Names, str]]) -> None:
        """Learn the model's storeys, and the one that each beam is on."""
        texts = list({target.storey for target in self.targets} - {""})
        matcher = Matcher((text, number) for number, text in enumerate(texts))
        for storey in storeys:
            for number in matcher.matching("", storey):
                self._meant[texts[number]].add(storey)
        for names, storey in beams if texts else ():
            self._storeys_of[names].add(storey)

    def learn(self, labels: Labels) -> None:
        self._by_beam.learn(labels)

    def of(self, names: Names) -> set[int]:
        numbers = self._by_beam.matching(*names)
        return numbers - {number for number in self._by_storey(names, numbers) if self._is_elsewhere(number, names)}

    def unsure(self, names: Names) -> list[int]:
        """Those that are taken for a beam although their storey cannot be shown to be its own."""
        if not self._storeys_of:
            return []
        own = self._storeys_of[names]
        return sorted(
            n for n in self._by_storey(names, self.of(names)) if self.lacks_storey(n) or not own <= self._on(n)
        )

    def lacks_storey(self, number: int) -> bool:
        return bool(self.targets[number].storey) and not self._on(number)

    def _by_storey(self, names: Names, numbers: set[int]) -> set[int]:
        """Those in which the storey counts. A GlobalId wins over it."""
        stated = {number for number in numbers if self.targets[number].storey}
        return stated and stated - self._by_beam.matching(names[0])

    def _on(self, number: int) -> set[str]:
        return self._meant[self.targets[number].storey]

    def _is_elsewhere(self, number: int, names: Names) -> bool:
        """A beam that is on no storey may be on any."""
        own = self._storeys_of[names]
        return not self.lacks_storey(number) and "" not in own and own.isdisjoint(self._on(number))
