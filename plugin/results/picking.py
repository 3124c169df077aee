"""The beams that a command is given by name."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from ...checks.model.errors import InputError
from ...checks.model.words import listed
from ...ifc_mapping.beams.member import Member
from ..inputs.matching import Matcher, Names, label_key
from ..inputs.text import quoted
from .beams import CheckedBeam
from .results import Results


def names_of(member: Member) -> Names:
    return Names(member.global_id, member.tag, member.name, member.storey, member.label, member.mark)


def picked(results: Results, keys: Iterable[str]) -> dict[str, list[CheckedBeam]]:
    places = places_named([beam.member for beam in results.beams], keys, results.name)
    return {key: [results.beams[place] for place in found] for key, found in places.items()}


def places_named(members: Sequence[Member], keys: Iterable[str], model: str) -> dict[str, list[int]]:
    """Each key is a GlobalId, Tag, Name, label or mark. It must name a beam, and only one unless it has a wildcard."""
    keys = [key.strip() for key in keys]
    matcher = Matcher(((key, number) for number, key in enumerate(keys) if key), list(map(names_of, members)))
    found: dict[str, list[int]] = {key: [] for key in keys}
    for place, member in enumerate(members):
        # Here a wildcard reaches labels too, so that "*, Level 2, *" is a storey.
        for key in {keys[n] for n in matcher.matching(member.global_id, member.tag, member.name, member.label)}:
            found[key].append(place)
    return {key: _meant(key, places, members, model) for key, places in found.items()}


def _meant(key: str, places: list[int], members: Sequence[Member], model: str) -> list[int]:
    if not places:
        known = {label_key(name): member.known_as for member in members for name in (member.known_as, member.mark)}
        close = [known[name] for name in get_close_matches(label_key(key)[:200], known, 1, 0.75)]
        hint = f" Did you mean {quoted(close[0])}?" if close else ""
        raise InputError(f"{model}: no beam has the label, mark, name, tag or GlobalId {quoted(key)}.{hint}")
    if len(places) == 1 or "*" in key or "?" in key:
        return places
    if labelled := [place for place in places if label_key(members[place].known_as) == label_key(key)]:
        return labelled
    raise InputError(
        f"{model}: {quoted(key)} names {len(places):,} beams: {listed([members[place].known_as for place in places])}. "
        "Give a label, or add * to mean them all."
    )
