"""A transcript with no times, and speakers who are named at the beginning of their turns."""

import re

from .utterances import Utterance

_NAMED = re.compile(r"\[?([^\W\d][^:\[\]!?]{0,39}?)\]?\s*:\s+(.*)")
_LEAST_NAMED = 0.3  # of the lines; a colon in fewer is only punctuation
_LONGEST_NAME = 4  # words


def read_plain_text(text: str, is_ipa: bool) -> list[Utterance]:
    """In the IPA, a colon marks length."""
    lines = [Utterance(line.strip()) for line in text.split("\n") if line.strip()]
    return lines if is_ipa else with_named_speakers(lines)


def with_named_speakers(utterances: list[Utterance]) -> list[Utterance]:
    """From `Ann: well`. A line with no name goes on with the last one."""
    named = [_name_in(one.text) for one in utterances]
    is_usual = sum(map(bool, named)) >= max(_LEAST_NAMED * len(named), 2 - utterances[0].is_timed)
    if not (is_usual and any(named[:3])) or any(one.speaker for one in utterances):
        return utterances
    result, speaker = [], ""
    for utterance, found in zip(utterances, named, strict=True):
        speaker, text = found or (speaker, utterance.text)
        result.append(utterance._replace(text=text, speaker=speaker))
    return result


def _name_in(text: str) -> tuple[str, str] | None:
    found = _NAMED.fullmatch(text)
    if not found:
        return None
    words = found[1].split()
    is_clause = len(words) > _LONGEST_NAME or (words[-1].islower() and not found[1].islower())
    return None if is_clause else (found[1], found[2])
