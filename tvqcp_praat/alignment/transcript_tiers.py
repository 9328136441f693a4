"""The tiers of a TextGrid or an .eaf that hold what was said."""

import re

from ..errors import TvqcpError, inform, listed
from ..labels.textgrid import Grid
from ..labels.tier_names import PHONE_NAMES, UTTERANCE_NAMES, WORD_NAMES, clean, roles_of
from ..labels.tiers import TierChoice, check_faults, choose_tiers, listing
from .utterances import Utterance

_SAID = (*UTTERANCE_NAMES, *WORD_NAMES)  # where a speaker has several, the first wins
_NOT_SAID = re.compile(
    r"\b(note|comment|transl|gloss|noise|style|topic|task|ref|gesture|english|free|doubtful)"
    r"|\b(ft|ge|mb|nt|ps|poor fit)\b"
)


def utterances_on(grid: Grid, choice: TierChoice, name: str) -> list[Utterance]:
    roles = roles_of(grid)
    # A tier that is not named after its content is named after its speaker.
    speakers = [
        role.speaker or ("" if role.content in _SAID else clean(tier.name))
        for tier, role in zip(grid.tiers, roles, strict=True)
    ]
    indices = choose_tiers(grid, choice) if choice else _guessed(grid, speakers, name)
    check_faults(grid, indices, name)
    items = ((item, speakers[index]) for index in indices for item in grid.tiers[index].items)
    said = (Utterance(item.text.strip(), item.start, item.end, who) for item, who in items)
    return [utterance for utterance in said if utterance.text]


def _guessed(grid: Grid, speakers: list[str], name: str) -> list[int]:
    """One tier for each speaker."""
    contents = [role.content for role in roles_of(grid)]
    of_intervals = (n for n, tier in enumerate(grid.tiers) if not tier.has_points)
    filled = [n for n in of_intervals if any(item.text.strip() for item in grid.tiers[n].items)]
    spoken = [n for n in filled if not _NOT_SAID.search(contents[n].replace("_", " "))]
    spoken = [n for n in spoken if contents[n] not in PHONE_NAMES]
    if any(contents[n] in _SAID and not speakers[n] for n in spoken):  # one speaker's file
        spoken = [n for n in spoken if contents[n] in _SAID]
    best: dict[str, int] = {}
    for index in sorted(spoken, key=lambda n: (*_SAID, contents[n]).index(contents[n])):
        best.setdefault(speakers[index], index)
    if not best:
        raise TvqcpError(f"no tier seems to hold speech; choose with --tier from {listing(grid)}")
    if len(filled) > 1:
        names = listed([repr(grid.tiers[index].name) for index in sorted(best.values())])
        inform(f"{name}: the transcript was taken from {names}; --tier overrides that")
    return sorted(best.values())
