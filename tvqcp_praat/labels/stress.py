"""Stress marks in labels."""

import re
from collections.abc import Iterable

from .symbols import ARPABET_VOWELS

_DIGIT = re.compile(r"([A-Z]{2})([012])(_[BEIS])?")
_LOWER_DIGIT = re.compile(rf"({ARPABET_VOWELS.lower()})([012])(_[BEISbeis])?")
# These may also be tones in pinyin and Jyutping, or a class of Plotnik's.
_ALSO_OTHERS = re.compile(r"(aa|ao|er)[012]|ay0")
_TONE = re.compile(r"[a-zü]+[3-9]")
_SECONDARY, _PRIMARY = ("ˌ", "%", "\\'2"), ("ˈ", '"', "'", "\\'1")


def split_stress(labels: Iterable[str]) -> dict[str, tuple[str, str]]:
    """Each label's vowel and its stress: 1, 2 or 0, or empty where the label does not say.

    A digit after small letters may be a tone, so the labels are judged together.
    """
    labels = set(labels)
    with_digits = filter(_LOWER_DIGIT.fullmatch, labels)
    is_arpabet = not all(map(_ALSO_OTHERS.fullmatch, with_digits))
    reads_lower_case = is_arpabet and not any(map(_TONE.fullmatch, labels))
    return {label: _split(label, reads_lower_case) for label in labels}


def without_stress(labels: Iterable[str]) -> dict[str, str]:
    return {label: vowel for label, (vowel, _) in split_stress(labels).items()}


def _split(label: str, reads_lower_case: bool) -> tuple[str, str]:
    found = _DIGIT.fullmatch(label) or (_LOWER_DIGIT.fullmatch(label) if reads_lower_case else None)
    if found:
        # Stress does not make another vowel, though ARPAbet's unstressed AH is schwa.
        is_schwa = label.upper().startswith("AH0")
        return label if is_schwa else found[1], found[2]
    for marks, stress in ((_SECONDARY, "2"), (_PRIMARY, "1")):
        for mark in marks:
            if label.startswith(mark):
                return label.removeprefix(mark) or label, stress
    return label, ""
