"""Which utterances are aligned together, and on which stretch of the sound."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from .decoder import Placed
from .utterances import Utterance

LONGEST = 30.0  # seconds in which phones are found at once
MARGIN = 0.15  # by so much, people and programs cut into an utterance's first and last word
_PIECE, _PAUSE = 10.0, 0.15  # a long utterance is cut into such pieces, at such pauses


def in_order(utterances: Sequence[Utterance]) -> list[Utterance]:
    """One speaker's, with none inside another. A tier of single words becomes phrases."""
    result: list[Utterance] = []
    follows_word = False
    for one in sorted(utterances, key=lambda one: (one.start, one.end)):
        last, is_word = result[-1] if result else None, len(one.text.split()) == 1
        if last and (one.end <= last.end or (is_word and follows_word and _touch(last, one))):
            result[-1] = last._replace(text=f"{last.text} {one.text}", end=max(last.end, one.end))
        else:
            result.append(one._replace(start=max(one.start, last.end)) if last else one)
        follows_word = is_word
    return result


def with_margins(utterances: Sequence[Utterance]) -> list[Utterance]:
    """Each reaches a little further, but no more than halfway to its neighbours."""
    gaps = [min(MARGIN, (second.start - first.end) / 2) for first, second in pairwise(utterances)]
    sides = zip(utterances, [MARGIN, *gaps], [*gaps, MARGIN], strict=False)
    return [one._replace(start=one.start - early, end=one.end + late) for one, early, late in sides]


def together(utterances: Sequence[Utterance]) -> Iterator[list[Utterance]]:
    """Subtitles change in the middle of a word, so those that touch are aligned as one."""
    group: list[Utterance] = []
    for one in utterances:
        if group and (one.start > group[-1].end + 1e-6 or one.end - group[0].start > LONGEST):
            yield group
            group = []
        group.append(one)
    yield from [group] if group else []


def pieces(words: Sequence[Utterance], placed: Sequence[Placed], start: float) -> list[Utterance]:
    """Words whose places are known, as utterances that are cut at pauses and between speakers."""
    spans = ((start + place.start, start + place.end) for place in placed)
    timed = [
        Utterance(one.text, *span, one.speaker) for one, span in zip(words, spans, strict=True)
    ]
    turns = groupby(timed, lambda word: word.speaker)
    return [piece for _, turn in turns for piece in _cut(list(turn))]


def _cut(words: list[Utterance]) -> list[Utterance]:
    """At the longest pause, again and again. Of equal ones, the nearest to the middle."""
    result, waiting = [], [words]
    while waiting:
        own = waiting.pop()
        gaps = [second.start - first.end for first, second in pairwise(own)]
        if gaps and (own[-1].end - own[0].start > _PIECE or max(gaps) > 6 * _PAUSE):
            ranks = [(round(gap / _PAUSE), -abs(2 * n - len(gaps))) for n, gap in enumerate(gaps)]
            place = ranks.index(max(ranks)) + 1
            waiting += [own[place:], own[:place]]
        else:
            result.append(own[0]._replace(text=" ".join(one.text for one in own), end=own[-1].end))
    return result


def _touch(first: Utterance, second: Utterance) -> bool:
    return second.start - first.end < 2 * MARGIN and second.end - first.start <= LONGEST / 2
