"""SubRip's .srt and WebVTT, as Whisper, Zoom and Teams write them."""

import html
import re

from ..errors import TvqcpError
from .plain_text import with_named_speakers
from .utterances import Utterance

_TIME = r"(?:(\d+):)?(\d+):(\d+)(?:[.,:](\d+))?"
_CUE = re.compile(rf"\s*\[?{_TIME}\s*[-–—]{{1,2}}>\s*{_TIME}(?:\](.*)|.*)")
_VOICE = re.compile(r"<v(?:\.[^\s>]*)?\s+([^>]+)>")
_MARKUP = re.compile(r"</?[A-Za-z\d][^>]*>|\{\\[^}]*\}")


def has_cues(text: str) -> bool:
    return any(map(_CUE.fullmatch, text.split("\n")[:200]))


def read_subtitles(text: str) -> list[Utterance]:
    lines = [line.strip() for line in text.split("\n")]
    cues = [(number, cue) for number, line in enumerate(lines) if (cue := _CUE.fullmatch(line))]
    utterances = []
    for (number, cue), (following, _) in zip(cues, [*cues[1:], (len(lines), None)], strict=True):
        start, end = _seconds(*cue.groups("")[:4]), _seconds(*cue.groups("")[4:8])
        if end < start or any("-->" in line for line in lines[number + 1 : following]):
            raise TvqcpError(f"the times at or after line {number + 1} are damaged; repair them")
        body = "\n".join([cue[9] or "", *lines[number + 1 : following]]).strip(" ")
        if following < len(lines):
            body = re.sub(r"\n\d+\s*$", "", body)  # the next cue's number
        # What follows an empty line is a note, or the next cue's name.
        said = " ".join(body.lstrip("\n").split("\n\n")[0].split())
        voice = _VOICE.search(said)
        speaker = html.unescape(voice[1]).strip() if voice else ""
        utterances.append(Utterance(html.unescape(_MARKUP.sub("", said)), start, end, speaker))
    return with_named_speakers(utterances)


def _seconds(hours: str, minutes: str, seconds: str, fraction: str) -> float:
    return 3600 * int(hours or 0) + 60 * int(minutes) + float(f"{seconds}.{fraction}")
