"""Utterances and their recording become a grid."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import soxr

from ..audio.audio import Audio
from ..audio.excerpts import Excerpts
from ..errors import TvqcpError, listed, warn
from ..labels.textgrid import Grid, Item, Tier
from ..labels.tier_names import POOR_FIT
from ..speakers.channels import Voice, loudest_channels
from ..tracks import Array
from .decoder import RATE, Decoder, Placed
from .fit import TOO_MUCH, limit_among, misfit_of
from .lexicon import Lexicon
from .stretches import LONGEST, in_order, pieces, together, with_margins
from .utterances import Utterance
from .words import words_of

_LONGEST_UNTIMED = 15 * 60  # seconds; the decoder's memory grows with them
_SHORTEST = 0.03
_POOR, _FAILED = "fits its transcript badly", "could not be aligned"


class Aligned(NamedTuple):
    utterance: Utterance
    words: list[Item]
    phones: list[Item]
    misfit: float  # infinite if it has words that could not be placed


def aligned_grid(
    audio: Audio,
    utterances: Sequence[Utterance],
    lexicon: Lexicon,
    channel: int | None,
    advance: Callable[[int], object],
) -> Grid:
    """`advance` is told of each stretch's seconds."""
    if not any(words_of(one.text, lexicon.is_ipa) for one in utterances):
        raise TvqcpError(f"{audio.name}: its transcript holds no words; write what was said")
    if audio.read_span is None:
        audio = replace(audio, duration=audio.counted_duration())
    start, end = audio.start, audio.start + audio.duration
    if not utterances[0].is_timed:
        with Excerpts(audio, channel) as excerpts:
            utterances = _Aligner(excerpts, lexicon).timed(utterances, start, end)
    speakers: dict[str, list[Utterance]] = {}
    for utterance in utterances:
        speakers.setdefault(utterance.speaker, []).append(utterance)
    if late := [one for one in utterances if one.start >= end or one.end <= start]:
        raise TvqcpError(
            f"{audio.name}: it ends at {end:.1f} s, but its transcript has speech at "
            f"{late[0].start:.1f} s; check that they belong together"
        )
    channels, tiers = _channels(audio, speakers) if channel is None else {}, []
    for speaker, own in speakers.items():
        with Excerpts(audio, channels.get(speaker, channel)) as excerpts:
            aligned = list(_Aligner(excerpts, lexicon).all_of(own, advance))
        prefix = f"{speaker or 'unnamed'} - " if speaker or len(speakers) > 1 else ""
        for name, items in _tiers(aligned).items():
            tiers.append(Tier(prefix + name, start, end, False, _within(items, start, end)))
    _tell_poor_fits(audio.name, tiers, sum(len(tier.items) for tier in tiers[2::4]))
    return Grid(start, end, tiers)


class _Aligner:
    def __init__(self, excerpts: Excerpts, lexicon: Lexicon) -> None:
        self.excerpts, self.lexicon, self.decoder = excerpts, lexicon, Decoder()
        audio = excerpts.audio
        self.start, self.end = audio.start, audio.start + audio.duration

    def timed(self, said: Sequence[Utterance], start: float, end: float) -> list[Utterance]:
        """Utterances that lie somewhere in a stretch, as pieces that are short enough."""
        whole = Utterance(" ".join(one.text for one in said), start, end, said[0].speaker)
        if end - start <= LONGEST and all(one.speaker == whole.speaker for one in said):
            return [whole]
        if end - start > _LONGEST_UNTIMED:
            raise TvqcpError(
                f"{self.excerpts.audio.name}: {(end - start) / 60:.1f} minutes of its transcript "
                f"have no times, and {_LONGEST_UNTIMED // 60} is the most; give utterances with "
                "times, as a TextGrid, .eaf, .srt or .vtt"
            )
        words = [one._replace(text=word) for one in said for word in self._words(one)]
        pronunciations = [self.lexicon.pronunciations(word.text) for word in words]
        placed = words and self.decoder.words_in(self._samples(start, end), pronunciations)
        return pieces(words, placed, start) if placed else [whole]

    def all_of(
        self, utterances: Sequence[Utterance], advance: Callable[[int], object]
    ) -> Iterator[Aligned]:
        """One speaker's."""
        short = [part for one in in_order(utterances) for part in self.timed([one], *one[1:3])]
        for group in together(with_margins(short)):
            aligned = list(self._placed(group))
            # One wrong utterance would spoil its neighbours.
            if len(group) > 1 and any(one.misfit > TOO_MUCH for one in aligned):
                aligned = [next(self._placed([one])) for one in group]
            yield from aligned
            advance(round(group[-1].end - group[0].start))

    def _placed(self, group: list[Utterance]) -> Iterator[Aligned]:
        start, end = max(group[0].start, self.start), min(group[-1].end, self.end)
        words = [self._words(one) for one in group]
        pronunciations = [self.lexicon.pronunciations(word) for own in words for word in own]
        placed: list[Placed] = []
        if pronunciations and _SHORTEST < end - start < LONGEST + 1:
            samples = self._samples(start, end)
            placed = self.decoder.phones_in(samples, pronunciations)
        for utterance, own in zip(group, words, strict=True):
            found, placed = placed[: len(own)], placed[len(own) :]
            if not found:
                yield Aligned(utterance, [], [], math.inf if own else 0)
                continue
            labels = zip(found, map(self.lexicon.key, own), strict=True)
            named = _moved([Item(one.start, one.end, label) for one, label in labels], start, end)
            phones = _moved([phone for one in found for phone in one.phones], start, end)
            misfit = misfit_of(found, samples, utterance.start - start, utterance.end - start)
            spoken = utterance._replace(start=named[0].start, end=named[-1].end)
            yield Aligned(spoken, named, phones, misfit)

    def _words(self, utterance: Utterance) -> list[str]:
        return words_of(utterance.text, self.lexicon.is_ipa)

    def _samples(self, start: float, end: float) -> Array:
        """A minute at a time, so that a long recording is never held at its own rate."""
        resampler = soxr.ResampleStream(self.excerpts.audio.rate, RATE, 1)
        parts = []
        for first in np.arange(start, end, 60).tolist():
            samples = self.excerpts.between(first, min(first + 60, end)).astype(np.float32)
            parts.append(resampler.resample_chunk(samples, last=first + 60 >= end))
        return np.concatenate(parts)


def _channels(audio: Audio, speakers: dict[str, list[Utterance]]) -> dict[str, int]:
    if len(speakers) < 2 or not audio.choice.differ:
        return {}
    voices = {
        n: Voice(name, name, [(t, t) for one in own for t in np.arange(one.start, one.end, 0.1)])
        for n, (name, own) in enumerate(speakers.items())
    }
    loudest = loudest_channels(audio, voices, "--channel")
    return {voices[n].speaker: channel for n, channel in loudest.items()}


def _tiers(aligned: list[Aligned]) -> dict[str, list[Item]]:
    limit = limit_among([one.misfit for one in aligned])
    poor = [one for one in aligned if one.misfit > limit]
    return {
        "words": [word for one in aligned for word in one.words],
        "phones": [phone for one in aligned for phone in one.phones],
        "utterances": [Item(*one.utterance[1:3], one.utterance.text) for one in aligned],
        POOR_FIT: [Item(*one.utterance[1:3], _POOR if one.words else _FAILED) for one in poor],
    }


def _moved(items: list[Item], start: float, end: float) -> list[Item]:
    """Onto the recording's clock. A phone may have begun in the decoder's padding."""
    times = np.clip([(item.start + start, item.end + start) for item in items], start, end)
    pairs = zip(times.tolist(), items, strict=True)
    return [Item(first, last, item.text) for (first, last), item in pairs]


def _within(items: list[Item], start: float, end: float) -> list[Item]:
    """As Praat needs them: none overlaps the one before, and each has a length."""
    kept = []
    for item in items:
        first, last = max(round(item.start, 4), start), min(round(item.end, 4), end)
        if first < last:
            kept.append(Item(first, last, item.text))
            start = last
    return kept


def _tell_poor_fits(name: str, tiers: list[Tier], total: int) -> None:
    poor = sorted(item for tier in tiers if tier.name.endswith(POOR_FIT) for item in tier.items)
    if poor:
        places = listed([f"{item.start:.1f}" for item in poor], 5)
        warn(
            f"{name}: the transcript fits badly in {len(poor)} of {total} utterances, at "
            f"{places} s; see the tier {POOR_FIT!r}, and check their words and times"
        )
