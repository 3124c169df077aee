"""The beams that a command is given by name."""

from collections.abc import Iterable
from difflib import get_close_matches

from ...checks.analysis.model import listed
from ...checks.model.errors import InputError
from ..inputs.matching import Labels, Matcher, label_key
from ..inputs.text import quoted
from .results import CheckedBeam, Results


def picked(results: Results, keys: Iterable[str]) -> dict[str, list[CheckedBeam]]:
    """Each key is a GlobalId, Tag, Name, label or mark. It must name a beam, and only one unless it has a wildcard."""
    keys, members = [key.strip() for key in keys], [beam.member for beam in results.beams]
    matcher = Matcher((key, number) for number, key in enumerate(keys) if key)
    matcher.learn(Labels(((m.global_id, m.tag, m.name), (m.label, m.mark)) for m in members))
    found: dict[str, list[CheckedBeam]] = {key: [] for key in keys}
    for beam, member in zip(results.beams, members, strict=True):
        # Here a wildcard reaches labels too, so that "*, Level 2, *" is a storey.
        for key in {keys[n] for n in matcher.matching(member.global_id, member.tag, member.name, member.label)}:
            found[key].append(beam)
    return {key: _meant(key, beams, results) for key, beams in found.items()}


def _meant(key: str, beams: list[CheckedBeam], results: Results) -> list[CheckedBeam]:
    if not beams:
        known = {label_key(name): beam.label for beam in results.beams for name in (beam.label, beam.member.mark)}
        close = [known[name] for name in get_close_matches(label_key(key)[:200], known, 1, 0.75)]
        hint = f" Did you mean {quoted(close[0])}?" if close else ""
        raise InputError(f"{results.name}: no beam has the label, mark, name, tag or GlobalId {quoted(key)}.{hint}")
    if len(beams) == 1 or "*" in key or "?" in key:
        return beams
    if labelled := [beam for beam in beams if label_key(beam.label) == label_key(key)]:
        return labelled
    raise InputError(
        f"{results.name}: {quoted(key)} names {len(beams):,} beams: {listed([beam.label for beam in beams])}. "
        "Give a label, or add * to mean them all."
    )
