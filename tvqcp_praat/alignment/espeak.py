"""From spelling to IPA, through the eSpeak synthesizer inside Parselmouth."""

import re
from functools import cache

from parselmouth import PraatError
from parselmouth.praat import call

from ..errors import TvqcpError
from .phones import Pronunciation, english_for

# eSpeak's own `en` is British, and ours is the American of the dictionary.
_OTHER_CODES = {"en-gb": "en", "zh": "cmn", "no": "nb", "en": "en-us", "english": "en-us"}
# Where this version of eSpeak gives a sign that is no IPA, or the IPA's sign for another sound.
_MENDS = {
    "de": {r"\?": "ʁ", "ɜ": "ɐ"},
    "fr": {r"y(?= i)": "ɥ"},
    "pt": {r"(?<=\S )y": "j"},
    "ru": {"y": "ɨ", "ɭ": "l"},
}
_OWN_MARKS = re.compile(r"\([\w-]+\)|[-.\"^\[\]#?`\d]")


def language_called(language: str) -> tuple[str, str]:
    """eSpeak's code and name for a code such as `de` or `pt-BR`, or for an English name."""
    wanted = language.strip().lower().replace("_", "-")
    for key in (wanted, wanted.split("-")[0]):
        key = _OTHER_CODES.get(key, key)
        for code, name in _languages():
            if key in (code, name.lower(), name.lower().split(" (")[0]):
                return code, name
    codes = " ".join(sorted({code.split("-")[0] for code, _ in _languages()}))
    raise TvqcpError(
        f"we cannot pronounce the language {language!r}; transcribe it and say ipa, "
        f"or choose from {codes}"
    )


class Speller:
    def __init__(self, language: str) -> None:
        code, name = language_called(language)
        self.base = code.split("-")[0]
        self._voice = call("Create SpeechSynthesizer", name, "Female1")
        call(self._voice, "Speech output settings", 22050, 0.01, 1.0, 1.0, 175, "IPA")

    def said(self, text: str) -> list[Pronunciation]:
        """Its parts, as of a number. Give one word at a time, since phones get lost in more."""
        try:
            made = call(self._voice, "To Sound", text, "yes")
        except PraatError:
            return []
        grid = next(one for one in made if one.class_name == "TextGrid")
        count = call(grid, "Get number of intervals", 4)
        labels = (call(grid, "Get label of interval", 4, n + 1) for n in range(count))
        spoken = " ".join(label or "|" for label in labels)
        if "(en)" in spoken and not any(map(str.isascii, text)):  # it only named the script
            return []
        for wrong, right in _MENDS.get(self.base, {}).items():
            spoken = re.sub(wrong, right, spoken)
        spoken = _OWN_MARKS.sub("", spoken).replace(" ʲ", "ʲ").replace(":", "ː")
        parts = (tuple(filter(english_for, part.split())) for part in spoken.split("|"))
        return [self._with_length(text, part) for part in parts if part]

    def _with_length(self, text: str, phones: Pronunciation) -> Pronunciation:
        """eSpeak does not tell the length of Finnish vowels, but their spelling does."""
        written = re.findall(r"([aeiouyäö])(\1?)", text.lower()) if self.base == "fi" else []
        result = []
        for phone in phones:
            count = sum(sign in "aɑeiɪouyæø" for sign in phone)
            own, written = written[:count], written[count:]
            result.append(phone + "ː" * (len(own) == 1 and bool(own[0][1]) and "ː" not in phone))
        return tuple(result)


@cache
def _languages() -> list[tuple[str, str]]:
    table = call("Extract espeak data", "Language properties")
    rows = range(1, call(table, "Get number of rows") + 1)
    codes, names = ([call(table, "Get value", n, title) for n in rows] for title in ("id", "name"))
    found = list(zip(map(str.lower, codes), names, strict=True))
    return sorted(found, key=lambda pair: len(pair[0]))
