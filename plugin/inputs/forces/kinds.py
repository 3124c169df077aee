"""What kind each load case and combination is: by the settings, else by the file, else by its name."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ....checks.analysis.model import Analysis, Kind, Loading
from ..matching import Matcher
from ..settings.forces_table import ForceSettings
from ..text import quoted

# Where a name fits several lists, the first of these wins.
_LISTS = (
    ("ignore", Kind.IGNORED),
    ("ultimate", Kind.ULTIMATE),
    ("service", Kind.SERVICE),
    ("permanent", Kind.PERMANENT),
    ("imposed", Kind.VARIABLE),
)


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![a-z])(?:{pattern})(?![a-z])", re.IGNORECASE)


_STATES = (
    (_words("uls|elu|slu|gzt|ugt|sgn|ultimate|strength|lrfd"), Kind.ULTIMATE),
    (_words("sls|els|sle|gzg|bgt|sgu|serviceability|deflection"), Kind.SERVICE),
)
_WIND = re.compile(r"wind|^W[XYL]?[-+\d]*(?:\s|$)", re.IGNORECASE)
_ACTIONS = (
    (re.compile(r"dead|permanent|(?:self|own)\W?weight|^(?:G|S?I?DL|SW)k?[_\d]*(?:\s|$)", re.I), Kind.PERMANENT),
    (re.compile(r"live|(?<!super)(?<!super.)imposed|snow|^(?:Q|LL)k?[_\d]*(?:\s|$)", re.I), Kind.VARIABLE),
    (_WIND, Kind.VARIABLE),
    (re.compile(r"seism|quake|therm|temperature|fire|accident|^EQ|^E[XY](?![a-z])", re.I), Kind.OTHER),
    (re.compile(r"^modal", re.I), Kind.IGNORED),
)


def with_kinds(analysis: Analysis, settings: ForceSettings) -> Analysis:
    matcher = _matcher(settings)
    loadings = [_with_kind(loading, matcher) for loading in analysis.loadings]
    listed = analysis.all_cases_listed or bool(settings.permanent)
    return replace(analysis, loadings=loadings, all_cases_listed=listed)


def unmatched(analyses: Sequence[Analysis], settings: ForceSettings) -> list[str]:
    """A warning for each entry of the settings that names nothing."""
    entries = [(key, text) for key, _ in _LISTS for text in getattr(settings, key)]
    matcher = Matcher((text, i) for i, (_, text) in enumerate(entries))
    loadings = (loading for analysis in analyses for loading in analysis.loadings)
    used = {i for loading in loadings for i in matcher.matching("", loading.name, loading.description)}
    return [
        f"forces.{key} names {quoted(text)}, which is no load case or combination of the analysis."
        for i, (key, text) in enumerate(entries)
        if i not in used
    ]


def _matcher(settings: ForceSettings) -> Matcher:
    """A name in full comes before any pattern."""
    return Matcher(
        (text, rank + len(_LISTS) * ("*" in text or "?" in text))
        for rank, (key, _) in enumerate(_LISTS)
        for text in getattr(settings, key)
    )


def _with_kind(loading: Loading, matcher: Matcher) -> Loading:
    ranks = matcher.matching("", loading.name, loading.description)
    if loading.kind == Kind.IGNORED:
        return loading
    text = f"{loading.name} {loading.description}"
    kind = _LISTS[min(ranks) % len(_LISTS)][1] if ranks else _by_name(loading, text)
    # The wind blows one way at a time, but the pressure inside acts with any of them.
    outside = _WIND.search(text) and not re.search("cpi|int|inside", text, re.IGNORECASE)
    return replace(loading, kind=kind, group=loading.group or "wind" * bool(outside))


def _by_name(loading: Loading, text: str) -> Kind:
    """A name that fits two kinds says nothing."""
    if loading.kind not in (Kind.CASE, Kind.COMBINATION, Kind.UNSAID):
        return loading.kind
    kinds = {kind for pattern, kind in _STATES if pattern.search(text)}
    is_sum = re.search(r"\+\s*\w|\d[.,]\d", loading.name)
    if not kinds and loading.kind != Kind.COMBINATION and not is_sum:
        texts = (loading.name, loading.description.strip())
        kinds = {kind for pattern, kind in _ACTIONS if any(map(pattern.search, texts))}
    if len(kinds) == 1:
        return kinds.pop()
    return Kind.COMBINATION if loading.kind == Kind.UNSAID else loading.kind
