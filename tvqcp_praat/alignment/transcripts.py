"""A transcript of any format as utterances."""

from pathlib import Path

from ..audio.audio import Audio
from ..errors import TvqcpError, inform, naming
from ..files import PathLike, holds_audio, read_bytes
from ..inputs import open_labels
from ..labels.elan import is_elan
from ..labels.label_files import TRANSCRIPT_SUFFIXES, is_alignment, links_of, stem_of
from ..labels.tiers import TierChoice
from ..praat_files import object_class
from ..text import decode_and_warn
from .plain_text import read_plain_text
from .subtitles import has_cues, read_subtitles
from .timed_rows import read_timed_rows
from .transcript_tiers import utterances_on
from .utterances import Utterance


def transcript_beside(recording: Path) -> Path:
    beside, stem = sorted(recording.parent.iterdir()), stem_of(recording)
    namesakes = (one for one in beside if stem_of(one) == stem)
    if found := [one for one in namesakes if one.suffix.lower() in TRANSCRIPT_SUFFIXES]:
        return best_transcript(found)
    if found := [one for one in beside if stem in map(stem_of, links_of(one))]:
        inform(f"{recording}: its transcript was taken from {found[0].name}, which links it")
        return found[0]
    raise TvqcpError(f"{recording}: no transcript of the same name lies beside it; name one")


def best_transcript(paths: list[Path]) -> Path:
    """Of one recording's. Times are better than none, and an alignment's words come last."""
    ranked = sorted(paths, key=lambda path: TRANSCRIPT_SUFFIXES.index(path.suffix.lower()))
    originals = [path for path in ranked if len(paths) == 1 or not is_aligned_grid(path)]
    best, *others = originals or ranked
    if others:
        inform(f"{best}: it was aligned, and not the {others[0].suffix}; name that to override it")
    return best


def is_aligned_grid(path: Path) -> bool:
    return path.suffix.lower() in (".textgrid", ".eaf") and is_alignment(path)


def read_transcript(
    path: PathLike, audio: Audio, tier: TierChoice, is_ipa: bool
) -> list[Utterance]:
    """A file is judged by its content, since people rename them."""
    content, suffix = read_bytes(path), Path(path).suffix.lower()
    with naming(path):
        if object_class(content) or is_elan(content) or suffix in (".textgrid", ".eaf"):
            return utterances_on(open_labels(path, audio).grid, tier, str(path))
        is_document = content.startswith((b"PK\x03\x04", b"%PDF", b"{\\rtf", b"\xd0\xcf"))
        if is_document or holds_audio(path):
            raise TvqcpError("this is no plain text; save the transcript as .txt")
        text = decode_and_warn(content, path)
        if has_cues(text):
            return read_subtitles(text)
        if suffix in (".srt", ".vtt"):
            raise TvqcpError("it has no times such as 00:01.5 --> 00:03.0; export it again")
        return read_timed_rows(text) or read_plain_text(text, is_ipa)
