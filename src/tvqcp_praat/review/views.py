"""What the page shows of one token: its sound, spectrogram, labels, tracks and other readings."""

from __future__ import annotations

import base64
import io
from contextlib import suppress
from dataclasses import dataclass, fields
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from threadpoolctl import threadpool_limits

from ..audio.excerpts import Excerpts
from ..audio.recordings import open_audio
from ..decisions.review_file import STEP
from ..engine.blocks import Block
from ..engine.method import Method
from ..engine.pipeline import analyse
from ..errors import TvqcpError, collected_notices
from ..figures.wideband import wideband
from ..labels.alphabets import shown_label
from ..labels.label_files import read_labels
from ..labels.textgrid import Grid, Item
from ..labels.tier_names import roles_of, word_tiers
from ..settings import Settings
from ..tables.writing import Columns
from ..tracks import Array
from .readings import all_readings, distance, distinct
from .table import ReviewedTable
from .whereabouts import Whereabouts

_HEARD = 2.0  # seconds on either side that the engine is given
_SEEN = 0.15
_LONGEST = 30.0
_TOP = 5500
_COLUMNS = 600
_AS_IN_TABLE = 0.05


@dataclass(frozen=True)
class View:
    times: Array  # the frames of the vowel
    measured: Array  # (n_formants, n_frames)
    readings: list[Array]
    handles: list[float]  # the times at which a value can be changed
    page: dict[str, Any]


class Views:
    """Parselmouth must stay on one thread, so only one may call these methods."""

    def __init__(self, table: ReviewedTable, whereabouts: Whereabouts) -> None:
        self.table, self.whereabouts = table, whereabouts
        known = {setting.name for setting in fields(Settings)}
        recorded = table.record.get("settings") or {}
        if recorded:  # a table from before the compensator does not name it
            recorded = {"compensate": False} | recorded
        self.settings = Settings.choose(**{k: v for k, v in recorded.items() if k in known})
        self.view, self._grid = lru_cache(64)(self._view), lru_cache(4)(_read_grid)
        self._open: dict[tuple[Path, int | None], Excerpts] = {}

    def close(self) -> None:
        while self._open:
            self._open.popitem()[1].__exit__()

    def sound(self, number: int, with_context: bool) -> bytes:
        import soundfile

        token = self.table.token(number)
        excerpts, margin = self._excerpts(token), 0.5 if with_context else 0.005
        start = token["start"][0]
        samples, rate = (
            excerpts.between(start - margin, min(token["end"][0], start + _LONGEST) + margin),
            excerpts.audio.rate,
        )
        fade = np.minimum(1, np.arange(len(samples)) / (0.005 * rate))  # a cut would click
        stream = io.BytesIO()
        soundfile.write(
            stream, 0.7 * fade * fade[::-1] * samples / (np.abs(samples).max() + 1e-9), round(rate), format="WAV"
        )
        return stream.getvalue()

    def _view(self, number: int) -> View:
        token = self.table.token(number)
        start, end = token["start"][0], token["end"][0]
        if end - start > _LONGEST:
            raise TvqcpError(f"this interval lasts {end - start:.0f} s, too long to draw; accept or exclude it")
        with collected_notices(), threadpool_limits(1):  # the notices were given when the table was made
            excerpts = self._excerpts(token)
            offset = max(excerpts.audio.start, np.floor((start - _HEARD) * 20) / 20)
            block = Block(
                excerpts.between(offset, max(offset + 0.1, end + _HEARD)), excerpts.audio.rate, 0, (0, np.inf)
            )
            times = STEP * np.arange(np.floor(start / STEP + 1e-6), np.ceil(end / STEP - 1e-6) + 1)
            count = sum(f"F{n}" in token for n in range(1, 16))
            analysis = analyse(block, Method.of(self.settings))
            track, readings = analysis.track, all_readings(block, analysis, times - offset, count)
            first, last = start - max(_SEEN, (end - start) / 4), end + max(_SEEN, (end - start) / 4)
            darkness, top = wideband(excerpts, first, last, _TOP, _COLUMNS)
        own = np.pad(track.at(times - offset), ((0, count), (0, 0)), constant_values=np.nan)[:count]
        measured = self._as_in_table(token, times, [own, *(reading.frequencies for reading in readings)])
        is_points = self.table.position == "point"
        compared = token["time"] if is_points else start + (end - start) * np.array([0.25, 0.5, 0.75])
        others = distinct(readings, measured, np.abs(times[:, None] - compared).argmin(axis=0))
        near = (track.times + offset > first) & (track.times + offset < last) & track.voiced
        page = {name: token[name][0] if name in token else "" for name in ("file", "speaker", "word", "start", "end")}
        page |= {"label": shown_label(token["label"][0]), "from": first, "to": last, "top": top, "times": times}
        page |= {
            "picture": base64.b64encode(np.uint8(255 * (1 - darkness[::-1])).tobytes()).decode(),
            "columns": _COLUMNS,
        }
        page |= {"around": {"times": track.times[near] + offset, "values": track.frequencies[:count, near]}}
        page |= {"readings": others, "tiers": self._tiers(token, first, last)}
        handles = token["time"] if is_points else [(start + end) / 2]
        return View(times, measured, others, handles, page | {"handles": handles})

    def _as_in_table(self, token: Columns, times: Array, courses: list[Array]) -> Array:
        """The table's values are what is judged, though an excerpt may be tracked otherwise than the whole was."""
        if self.table.plan.dct:
            shares = (times - token["start"][0]) / max(token["end"][0] - token["start"][0], STEP)
            cosines = np.cos(np.pi * np.outer(token["coefficient"], shares.clip(0, 1)))
            return np.array([token[f"F{n + 1}"] for n in range(len(courses[0]))], float) @ cosines
        values = np.array([token[f"F{n + 1}"] for n in range(len(courses[0]))], float)
        misses = distance(np.array([[np.interp(token["time"], times, row) for row in one] for one in courses]), values)
        nearest = courses[0 if misses[0] < _AS_IN_TABLE else int(np.argmin(misses))]
        return np.array([through(times, row, token["time"], own) for row, own in zip(nearest, values, strict=True)])

    def _excerpts(self, token: Columns) -> Excerpts:
        path, heard = self.whereabouts.recording(token["file"][0]), self.whereabouts.entry(token["file"][0])
        key = path, heard.get("channels", {}).get(token["tier"][0]) or self.settings.channel
        if key not in self._open:
            if len(self._open) > 7:
                self._open.pop(next(iter(self._open))).__exit__()
            audio = open_audio(path)
            self._open[key] = Excerpts(
                audio.clocks.get(heard.get("mp3_clock") or self.settings.mp3_clock, audio), key[1]
            )
        return self._open[key]

    def _tiers(self, token: Columns, first: float, last: float) -> list[list[Item]]:
        """The phones and the words; from the table alone if the TextGrid has gone or changed."""
        own = Item(token["start"][0], token["end"][0], token["label"][0])
        tiers = [[own], [Item(first, last, token.get("word", [""])[0])]]
        grid = self._grid(self.whereabouts.grid(token["file"][0]), self._excerpts(token).audio.rate)
        roles = roles_of(grid)
        for tier, role in zip(grid.tiers, roles, strict=True):
            if tier.name == token["tier"][0] and any(abs(item.start - own.start) < 1e-4 for item in tier.items):
                words = word_tiers(roles).get(role.speaker, [])
                tiers = [tier.items, grid.tiers[words[0]].items if words else tiers[1]]
        return [
            [i._replace(text=shown_label(i.text)) for i in items if i.end > first and i.start < last] for items in tiers
        ]


def through(times: Array, course: Array, places: list[float], values: Any) -> Array:
    """The course, bent to pass through the values."""
    values = np.asarray(values, float)
    at, values, known = np.array(places)[~np.isnan(values)], values[~np.isnan(values)], ~np.isnan(course)
    if not len(at):
        return np.full(len(times), np.nan)
    course = np.interp(times, times[known], course[known]) if known.any() else np.zeros(len(times))
    for _ in range(8):  # a place lies between frames, so one bend does not quite reach it
        course = course + np.interp(times, at, values - np.interp(at, times, course))
    return course


def _read_grid(path: Path | None, rate: float) -> Grid:
    with suppress(TvqcpError), collected_notices():
        if path:
            return read_labels(path, rate)
    return Grid(0, 0, [])
