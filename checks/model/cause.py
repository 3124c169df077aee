"""Why a beam has its status, as data that can be counted, grouped and answered."""

from dataclasses import dataclass, field, replace

from .opening import Opening
from .status import Status


@dataclass(frozen=True, slots=True)
class Cause:
    """One reason. `status` is what it alone would make the beam, and `opening` counts from 0."""

    code: str
    text: str
    status: Status
    opening: int | None = None
    x: float | None = field(default=None, repr=False)  # Its place, while the openings are not yet numbered.

    def __str__(self) -> str:
        return self.text

    def among(self, openings: tuple[Opening, ...]) -> "Cause":
        """With the number of the opening that it lies in."""
        if (x := self.x) is None:
            return self
        return replace(self, opening=next((i for i, o in enumerate(openings) if o.start <= x <= o.end), None))

    def prefixed(self, words: str) -> "Cause":
        return replace(self, text=f"{words} {self.text}")


@dataclass(frozen=True, slots=True)
class Code:
    """A kind of cause, with its row of the manual. Scripts depend on `name`, so it never changes.

    Each folder declares those that it raises in a module `codes`. Calling one gives a cause.
    """

    name: str
    status: Status
    meaning: str
    advice: str

    def __post_init__(self) -> None:
        if CODES.setdefault(self.name, self) != self:
            raise ValueError(f"two kinds of cause are named {self.name}")

    def __call__(self, text: str, opening: int | None = None, x: float | None = None) -> Cause:
        return Cause(self.name, text, self.status, opening, x)


CODES: dict[str, Code] = {}


def failure(name: str, meaning: str, advice: str) -> Code:
    return Code(name, Status.FAIL, meaning, advice)


def doubt(name: str, meaning: str, advice: str) -> Code:
    return Code(name, Status.REVIEW, meaning, advice)


def obstacle(name: str, meaning: str, advice: str) -> Code:
    return Code(name, Status.NOT_CHECKED, meaning, advice)


def remark(name: str, meaning: str, advice: str) -> Code:
    """It must be shown, but does not stop a beam from passing."""
    return Code(name, Status.PASS, meaning, advice)
