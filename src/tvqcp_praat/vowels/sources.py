"""One recording or track with its labels: which clock, which channel, whose voice, and its rows."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cache, cached_property
from itertools import groupby

from ..analysis import Tracking
from ..audio.channels import compare_channels
from ..audio.recordings import Audio
from ..errors import TvqcpError, inform, listed, naming, warn
from ..inputs import Labels, Source
from ..labels.alphabets import settle_alphabet, tell_unplaced, unplaced_among
from ..labels.textgrid import Grid
from ..labels.tiers import VOWELS, measured_tiers
from ..labels.tokens import Token, count_labels, find_tokens
from ..speakers.lists import entry_for
from ..speakers.precedence import Origin, Speaker, speakers_of
from ..tables.writing import Columns
from ..tracks import Track
from .doubt import judged
from .finding import FOUND_TIER, found_grid, without_values
from .plan import Plan
from .rows import token_rows

_SLACK = 0.1  # seconds by which aligners' grids differ from their recordings
_SAME_CLOCK = 0.002
_LEAST_LABELLED = 0.6  # of a recording, for a label file that does not state its length


class LabelledSource:
    """With no `labels`, the plan must ask for the vowels to be found."""

    def __init__(self, source: Source, labels: Labels | None, plan: Plan, tracking: Tracking, origin: Origin) -> None:
        self.source, self.plan, self.origin = source, plan, origin
        self.tracking = tracking
        if labels and source.audio:
            self.tracking = _on_labels_clock(tracking, source.audio, labels.grid)
        self.track_on: Callable[[int | None], Track] = cache(self._track_on)
        self.unplaced: list[str] = []
        if plan.find:
            labels = Labels(self._found_grid(labels), source.name)
        assert labels
        self.grid, self.grid_name = labels.grid, labels.name

    @cached_property
    def speakers(self) -> dict[int, Speaker]:
        """By the index of each measured tier."""
        with naming(self.grid_name):
            tiers = measured_tiers(self.grid, self.plan.tier)
        return dict(zip(tiers, speakers_of(self.origin, list(tiers.values())), strict=True))

    @cached_property
    def tokens(self) -> list[Token]:
        plan, grid = self.plan, self.grid
        if plan.find and not grid.tiers[0].items:
            return [Token("", FOUND_TIER, 0, 1, self.origin.label, grid.start, grid.end)]
        if plan.find:
            return find_tokens(grid, 1, None)
        with naming(self.grid_name):
            alphabet = self._settled_alphabet() if plan.labels == VOWELS else plan.alphabet
            return find_tokens(grid, plan.tier, plan.labels, alphabet, plan.word_tier, plan.extra_tier)

    def columns(self) -> Columns:
        by_tier = groupby(self.tokens, lambda token: token.tier_index)
        parts = {index: self._tier_rows(list(tokens), index) for index, tokens in by_tier}
        self._check_speakers(list(parts))
        self.check_length(self.track_on(self.speakers[min(parts)].channel))
        titles = next(iter(parts.values()))
        columns = {title: [v for part in parts.values() for v in part[title]] for title in titles}
        found_none = self.plan.find and not self.grid.tiers[0].items
        return without_values(columns) if found_none else columns

    def check_length(self, track: Track) -> None:
        """Another tool's track may cover only the speech, so only a recording can be too long."""
        grid = self.grid
        if self.source.audio:
            earliest = track.end - _SLACK if grid.states_length else _LEAST_LABELLED * track.end
            fits = earliest <= grid.end <= track.end + _SLACK
        else:
            fits = grid.end <= track.end + 10 * _SLACK
        if not fits:
            warn(
                f"{self.grid_name}: the labels end at {grid.end:.3f} s, but {self.source.name} at "
                f"{track.end:.3f} s; if it was cut or resampled after labelling, the wrong "
                "stretches were measured"
            )

    def _tier_rows(self, tokens: list[Token], index: int) -> Columns:
        speaker = self.speakers[index]
        entry, channel = speaker.entry, speaker.channel
        facts = self.origin.facts | (entry.facts if entry else {})
        owned = [replace(one, speaker=speaker.name, extras=one.extras | facts) for one in tokens]
        sharing = [other for other in self.speakers.values() if other.channel == channel]
        has_own_channel = bool(entry and entry.tier and channel) and len(sharing) == 1
        return token_rows(self.track_on(channel), owned, self.plan, self.origin.file, has_own_channel)

    def _settled_alphabet(self) -> str:
        counts = count_labels(self.grid, self.plan.tier)
        alphabet = settle_alphabet(counts, self.plan.alphabet, self.grid_name)
        self.unplaced = unplaced_among(counts, alphabet)
        if not self.origin.in_corpus:  # a corpus names them once for all its files
            tell_unplaced(self.unplaced, alphabet, self.grid_name)
        return alphabet

    def _track_on(self, channel: int | None) -> Track:
        if self.source.audio is None:
            return judged(self.source.track(self.tracking), self.source.name)
        return self.source.track(self.tracking.changed(channel=channel) if channel else self.tracking)

    def _found_grid(self, given: Labels | None) -> Grid:
        if given or self.source.audio is None:
            raise TvqcpError(
                f"{self.source.name}: find needs a recording and no TextGrid; leave find or the labels out"
            )
        entry = entry_for(self.origin.entries, FOUND_TIER, "")
        track = self.track_on(entry.channel if entry else None)
        return found_grid(self.source.audio, track, self.plan.find == "one", self.origin.label)

    def _check_speakers(self, indices: list[int]) -> None:
        speakers = [self.speakers[index] for index in indices]
        tiers = [self.grid.tiers[index].name for index in indices]
        unlisted = [repr(tier) for tier, one in zip(tiers, speakers, strict=True) if not one.entry]
        n_speakers = len({speaker.name for speaker in speakers})
        if self.origin.entries and unlisted:
            warn(f"{self.grid_name}: the list of speakers has no row for the tier {listed(unlisted)}; add it")
        elif n_speakers < len(tiers) == len(unlisted):
            tell = warn if self.plan.normalize else inform
            tell(f"{self.grid_name}: the tiers {listed(tiers)} were taken as one speaker's; part them with --speakers")
        audio = self.source.audio
        lacks_channel = not self.tracking.settings.channel and not all(s.channel for s in speakers)
        may_have_own = audio and audio.channels > 1 and n_speakers > 1 and lacks_channel
        if audio and may_have_own and compare_channels(audio.read(), audio.rate).unrelated:
            warn(
                f"{audio.name}: its channels differ and it has several speakers, who were all "
                "measured in the same sound; if each has a channel, list file, tier, speaker and "
                "channel for --speakers"
            )


def _on_labels_clock(tracking: Tracking, audio: Audio, grid: Grid) -> Tracking:
    """A TextGrid is as long as the sound that it was drawn on, which shows an MP3's decoder."""
    if not audio.clocks or tracking.settings.mp3_clock != "auto":
        return tracking
    for clock, placed in sorted(audio.clocks.items(), reverse=True):
        if grid.states_length and abs(grid.end - placed.duration) < _SAME_CLOCK:
            inform(f"{audio.name}: by its TextGrid's length, this MP3 is on the clock {clock}; see --mp3-clock")
            return tracking.changed(mp3_clock=clock)
    warn(
        f"{audio.name}: its labels do not show where this MP3 begins, so Praat's clock was taken; "
        "if an aligner made them, say --mp3-clock gapless"
    )
    return tracking.changed(mp3_clock="praat")
