"""The words that were spoken, in a transcript's text."""

import re
import unicodedata

# Notes such as [laughs], {NS}, <noise> and (coughs). FAVE's ((double)) brackets hold unsure words.
_NOTE = re.compile(r"\[[^\]]*\]|\{[^}]*\}|<[^>]*>|(?<!\()\([^()]*\)(?!\))|\*\w+\*")
_NOISE = re.compile(r"laugh|cough|noise|breath|music|pause|sil|inaud|unclear|sigh", re.IGNORECASE)
_APOSTROPHES = str.maketrans("’‘ʼ`´‐‑", "'''''--")
_BETWEEN = re.compile(r"\s+|--+|[–—…/。，、！？；：]|\.{2,}|(?<=[^\W\d])[,;!?](?=\w)")
_SAID = "%$€£&"  # signs that stand for words
_UNHEARD = re.compile(r"x{2,}|\?{2,}", re.IGNORECASE)


def words_of(text: str, is_ipa: bool) -> list[str]:
    """As they are written, less their punctuation. A broken-off word keeps its hyphen."""
    text = unicodedata.normalize("NFC", text)
    if is_ipa:
        return _transcribed(text)
    pieces = _BETWEEN.split(_NOTE.sub(" ", text.translate(_APOSTROPHES)))
    return [word for word in map(_bare, pieces) if word]


def is_fragment(word: str) -> bool:
    """Broken off, or marked as not understood."""
    return word.endswith("-") or _UNHEARD.fullmatch(word) is not None


def _bare(piece: str) -> str:
    places = [n for n, c in enumerate(piece) if c in _SAID or unicodedata.category(c)[0] in "LMN"]
    if not places:
        return ""
    first, past = places[0], places[-1] + 1
    return piece[first : past + (piece[past : past + 1] == "-")]


def _transcribed(text: str) -> list[str]:
    """Square brackets hold a transcription too, unless plain letters stand among other words."""
    is_all_bracketed = not re.search(r"\w", _NOTE.sub("", text))

    def kept(note: re.Match[str]) -> str:
        is_plain = note[0].isascii() and (_NOISE.search(note[0]) or not is_all_bracketed)
        return note[0][1:-1] if note[0][0] in "[(" and not is_plain else " "

    pieces = (piece.strip('/.,;!?"“”()[]|‖') for piece in _NOTE.sub(kept, text).split())
    return [piece for piece in pieces if any(sign.isalpha() for sign in piece)]
