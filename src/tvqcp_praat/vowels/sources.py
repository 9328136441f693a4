"""One recording or track with its labels: which clock, which channel and whose voice, and then its rows."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cache, cached_property
from itertools import groupby
from typing import Any

from ..analysis import track_on_engine_frames
from ..audio.channels import compare_channels
from ..audio.recordings import open_audio
from ..errors import TvqcpError, inform, listed, naming, warn
from ..inputs import as_grid, as_track, grid_name, is_path, is_recording, name_of
from ..labels.alphabets import settle_alphabet, tell_unplaced, unplaced_among
from ..labels.label_files import labels_beside
from ..labels.textgrid import Grid
from ..labels.tiers import VOWELS
from ..labels.tokens import Token, count_labels, find_tokens
from ..settings import Settings
from ..speakers.lists import Entry, entry_for
from ..tracks import Track
from .doubt import judged
from .finding import FOUND_TIER, found_grid, without_values
from .plan import Columns, Plan
from .rows import token_rows

_SLACK = 0.1  # seconds by which aligners' grids differ from their recordings
_SAME_CLOCK = 0.002
_LEAST_LABELLED = 0.6  # of a recording, for a label file that does not state its length
_ANYBODY = re.compile(
    r"(spe?a?ke?r|talker|participant|subject|interviewe[er]|respondent|informant|sprecher|locuteur|hablante"
    r"|child|chi|mother|mot|left|right|channel)[ _-]?(\d*|[a-z])|[a-z]|\d",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Origin:
    """What is known of a file from outside it."""

    file: str
    speaker: str  # for tiers that name none
    in_corpus: bool = False
    entries: list[Entry] = field(default_factory=list)
    facts: dict[str, str] = field(default_factory=dict)  # further columns
    label: str = ""  # for vowels that are found


class LabelledSource:
    """The labels are read first, so that a mistake in them does not wait for the analysis."""

    def __init__(
        self, source: Any, grid: Any, plan: Plan, options: dict[str, Any], origin: Origin, name: str = "the track"
    ) -> None:
        self.source, self.plan, self.origin, self.options = source, plan, origin, dict(options)
        self.audio = open_audio(source, self.options.pop("sr", None)) if is_recording(source) else None
        self.name = self.audio.name if self.audio else str(source) if is_path(source) else name
        self.track_on: Callable[[int | None], Track] = cache(self._track_on)
        self.unplaced: list[str] = []
        self.channels: dict[str, int | None] = {}  # by tier
        if plan.find:
            self.grid, self.grid_name = self._found_grid(grid), self.name
            return
        if grid is None and not is_path(source):
            raise TvqcpError(f"{self.name}: no labels were given; give a TextGrid, or find='one' or 'all'")
        grid = labels_beside(source) if grid is None else grid
        self.grid_name = grid_name(grid)
        self.grid = as_grid(grid, *((self.audio.rate, self.audio.duration) if self.audio else ()))
        self._choose_clock()

    @cached_property
    def tokens(self) -> list[Token]:
        plan, alphabet = self.plan, self.plan.alphabet
        if plan.find:
            found = find_tokens(self.grid, 1, None) if self.grid.tiers[0].items else []
            return found or [Token("", FOUND_TIER, 0, 1, self.origin.label, self.grid.start, self.grid.end)]
        with naming(self.grid_name):
            if plan.labels == VOWELS:
                counts = count_labels(self.grid, plan.tier)
                alphabet = settle_alphabet(counts, alphabet, self.grid_name)
                self.unplaced = unplaced_among(counts, alphabet)
                if not self.origin.in_corpus:  # a corpus names them once for all its files
                    tell_unplaced(self.unplaced, alphabet, self.grid_name)
            return find_tokens(self.grid, plan.tier, plan.labels, alphabet, plan.word_tier, plan.extra_tier or ())

    def columns(self) -> Columns:
        parts = []
        tiers = [list(tokens) for _, tokens in groupby(self.tokens, lambda token: token.tier_index)]
        entries = [entry_for(self.origin.entries, tokens[0].tier, tokens[0].speaker) for tokens in tiers]
        channels = [entry.channel if entry else None for entry in entries]
        speakers = [self._speaker(tokens[0], entry) for tokens, entry in zip(tiers, entries, strict=True)]
        for tokens, entry, channel, speaker in zip(tiers, entries, channels, speakers, strict=True):
            facts = self.origin.facts | (entry.facts if entry else {})
            owned = [replace(token, speaker=speaker, extras=token.extras | facts) for token in tokens]
            alone = bool(entry and entry.tier and channel) and channels.count(channel) == 1
            parts.append(token_rows(self.track_on(channel), owned, self.plan, self.origin.file, alone))
            self.channels[tokens[0].tier] = channel
        self._check_speakers([tokens[0].tier for tokens in tiers], entries, speakers)
        self.check_length(self.track_on(channels[0]))
        columns = {name: [value for part in parts for value in part[name]] for name in parts[0]}
        return without_values(columns) if self.plan.find and not self.grid.tiers[0].items else columns

    def check_length(self, track: Track) -> None:
        """Another tool's track may cover only the speech, so only a recording can be too long."""
        grid = self.grid
        expected = track.end - _SLACK if grid.states_length else _LEAST_LABELLED * track.end
        if grid.end > track.end + (_SLACK if self.audio else 10 * _SLACK) or (self.audio and grid.end < expected):
            warn(
                f"{self.grid_name}: the labels end at {grid.end:.3f} s, but {self.name} at {track.end:.3f} s; "
                "if it was cut or resampled after labelling, the wrong stretches were measured"
            )

    def _track_on(self, channel: int | None) -> Track:
        if self.audio is None:
            return judged(as_track(self.source, **self.options), self.name)
        options = self.options | ({"channel": channel} if channel else {})
        running: dict[str, Any] = {
            name: options.pop(name) for name in ("closures", "jobs", "progress") if name in options
        }
        return track_on_engine_frames(self.audio, Settings.choose(**options), **running)

    def _found_grid(self, given: Any) -> Grid:
        if given is not None or self.audio is None:
            raise TvqcpError(f"{self.name}: find needs a recording and no TextGrid; leave find or the labels out")
        entry = entry_for(self.origin.entries, FOUND_TIER, "")
        track = self.track_on(entry.channel if entry else None)
        return found_grid(self.audio, track, self.plan.find == "one", self.origin.label)

    def _choose_clock(self) -> None:
        """A TextGrid is as long as the sound that it was drawn on, which shows the decoder."""
        if self.audio and self.audio.clocks and str(self.options.get("mp3_clock") or "auto").lower() == "auto":
            for clock, audio in sorted(self.audio.clocks.items(), reverse=True):
                if self.grid.states_length and abs(self.grid.end - audio.duration) < _SAME_CLOCK:
                    inform(f"{self.name}: by its TextGrid's length, this MP3 is on the clock {clock}; see --mp3-clock")
                    self.options["mp3_clock"] = clock
                    return
            warn(
                f"{self.name}: its labels do not show where this MP3 begins, so Praat's clock was taken; "
                "if an aligner made them, say --mp3-clock gapless"
            )
            self.options["mp3_clock"] = "praat"

    def _speaker(self, token: Token, entry: Entry | None) -> str:
        """A row for a whole file does not make one person of the several whom its tiers name."""
        if entry and (entry.tier or len({one.speaker for one in self.tokens}) == 1):
            return entry.speaker
        owner = entry.speaker if entry else self.origin.speaker
        if self.origin.in_corpus and _ANYBODY.fullmatch(token.speaker):
            return f"{owner}/{token.speaker}"
        return token.speaker or owner

    def _check_speakers(self, tiers: list[str], entries: list[Entry | None], speakers: list[str]) -> None:
        if self.origin.entries and None in entries:
            lacking = [repr(tier) for tier, entry in zip(tiers, entries, strict=True) if entry is None]
            warn(f"{self.grid_name}: the list of speakers has no row for the tier {listed(lacking)}; add it")
        elif len(set(speakers)) < len(speakers) and not any(entries):
            tell = warn if self.plan.normalize else inform
            tell(f"{self.grid_name}: the tiers {listed(tiers)} were taken as one speaker's; part them with --speakers")
        audio = self.audio
        mixed = audio and audio.channels > 1 and not self.options.get("channel") and None in self.channels.values()
        if audio and mixed and len(set(speakers)) > 1 and compare_channels(audio.read(), audio.rate).unrelated:
            warn(
                f"{self.name}: its channels differ and it has several speakers, who were all measured in the same "
                "sound; if each has a channel, list file, tier, speaker and channel for --speakers"
            )


def own_origin(source: Any, grid: Any) -> Origin:
    name = name_of(grid if is_path(grid) and not is_path(source) else source)
    return Origin(name, name)
