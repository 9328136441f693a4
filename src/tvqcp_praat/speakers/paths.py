"""What the names of a corpus's files tell: the speaker, and any fields that the user's template names."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence

from ..corpus.pairing import own_folders
from ..errors import TvqcpError
from ..files import AUDIO_SUFFIXES

_FIELD = re.compile(r"\{([^{}:]*)(?::(\d+))?\}|\*")
_COUNTED_THING = re.compile(
    r"(take|rec|recording|item|word|trial|block|list|session|part|utt|sent|file|track|day)\d+|\d{6,}", re.I
)


class Template:
    """`{speaker}_{label}`. A field may have a width, as in `{speaker:3}`; `*` is any text, and `/` a folder."""

    def __init__(self, text: str) -> None:
        self.text = text
        text = unicodedata.normalize("NFC", text.replace("\\", "/"))
        text = next((text[: -len(suffix)] for suffix in AUDIO_SUFFIXES if text.lower().endswith(suffix)), text)
        self.fields = [found[1].strip() for found in _FIELD.finditer(text) if found[1]]
        if not self.fields or len(set(self.fields)) < len(self.fields) or re.search("[{}]", _FIELD.sub("", text)):
            raise TvqcpError(f"names cannot be {self.text!r}; give each field once, as in {{speaker}}_{{label}}")
        if re.search(r"\{[^:}]*\}\{[^:}]*\}", text):
            raise TvqcpError(f"in {self.text!r} two fields touch; give one its width, as in {{speaker:3}}{{label}}")
        pattern, reached = "", 0
        for found in _FIELD.finditer(text):
            # A field never holds a separator, so that a name with one field too many is reported and not misread.
            separators = re.escape("".join(set(re.findall(r"[\W_]", _FIELD.sub("", text)))) + "/")
            body = "[^/]*" if found[0] == "*" else f"[^/]{{{found[2]}}}" if found[2] else f"[^{separators}]+"
            pattern += re.escape(text[reached : found.start()]) + (f"({body})" if found[1] else body)
            reached = found.end()
        self.pattern = re.compile(f"(?:^|/){pattern}{re.escape(text[reached:])}$", re.IGNORECASE)

    def read(self, name: str) -> dict[str, str] | None:
        found = self.pattern.search(unicodedata.normalize("NFC", name))
        return dict(zip(self.fields, found.groups(), strict=True)) if found else None


def speakers_by_name(names: Sequence[str], pattern: str | None) -> tuple[list[str], str]:
    """Each file's speaker, and what that rests on."""
    if pattern:
        return [_matched(pattern, name) for name in names], "--speaker-pattern"
    folders = ["/".join(own_folders(name.split("/")[:-1])) for name in names]
    stems = [name.rpartition("/")[2] for name in names]
    loose = [stem for stem, folder in zip(stems, folders, strict=True) if not folder]
    # An anonymous speaker's code has a digit, and begins several names.
    prefixes = Counter(re.split(r"[-_ ]", stem)[0] for stem in loose)
    by_prefix = len(prefixes) < len(loose) and all(
        re.search(r"\d", p) and not _COUNTED_THING.fullmatch(p) for p in prefixes
    )
    own = [re.split(r"[-_ ]", stem)[0] if by_prefix else stem for stem in stems]
    reasons = ["subfolders"] * any(folders) + ["the beginnings of the files' names" if by_prefix else "files"] * bool(
        loose
    )
    return [folder or stem for folder, stem in zip(folders, own, strict=True)], " and ".join(reasons)


def _matched(pattern: str, name: str) -> str:
    try:
        found = re.search(pattern, name)
    except re.error as cause:
        raise TvqcpError(f"speaker_pattern is not a regular expression ({cause}); try one like ^[^_]+") from None
    if not found:
        raise TvqcpError(f"{name}: speaker_pattern {pattern!r} finds nothing in this name; widen it")
    return found[1 if found.groups() else 0] or name
