"""Our tracker and the others, each as a function from an utterance to a Track."""

from typing import Any

import parselmouth
from parselmouth.praat import call

import tvqcp_praat as tvqcp

from .truth import Tracker, Utterance

CEILINGS = {"man": 5000, "woman": 5500, "child": 6500}


def ours(utterance: Utterance, **settings: Any) -> tvqcp.Track:
    return tvqcp.track(utterance.samples, sr=utterance.rate, jobs=1, **settings)


def uncompensated(utterance: Utterance) -> tvqcp.Track:
    return ours(utterance, compensate=False)


def ours_told(utterance: Utterance) -> tvqcp.Track:
    return ours(utterance, maximum_formant=_ceiling(utterance))


def burg(utterance: Utterance) -> tvqcp.Track:
    return tvqcp.from_formant(_sound(utterance).to_formant_burg())


def burg_told(utterance: Utterance) -> tvqcp.Track:
    return tvqcp.from_formant(
        _sound(utterance).to_formant_burg(maximum_formant=_ceiling(utterance))
    )


def robust_told(utterance: Utterance) -> tvqcp.Track:
    arguments = 0, 5, _ceiling(utterance), 0.025, 50, 1.5, 5, 1e-6
    return tvqcp.from_formant(call(_sound(utterance), "To Formant (robust)", *arguments))


def formant_path(utterance: Utterance) -> tvqcp.Track:
    path = call(_sound(utterance), "To FormantPath (burg)", 0.005, 5, 5500, 0.025, 50, 0.05, 4)
    call(path, "Path finder", 0.5, 0.5, 0.5, 0.5, 5, 0.035, "3 3 3 3", 1.25)
    return tvqcp.from_formant(call(path, "Extract Formant"))


def fasttrack(utterance: Utterance) -> tvqcp.Track:
    """The smoothest candidate's formants.

    fasttrackpy expects one vowel, so it is given the measured span.
    """
    from fasttrackpy import CandidateTracks

    sound = _sound(utterance)
    span = max(0, utterance.times[0] - 0.04), min(sound.xmax, utterance.times[-1] + 0.04)
    winner = CandidateTracks(sound=sound.extract_part(*span)).winner
    return tvqcp.Track(winner.time_domain + span[0], winner.formants)


def _sound(utterance: Utterance) -> parselmouth.Sound:
    return parselmouth.Sound(utterance.samples, utterance.rate)


def _ceiling(utterance: Utterance) -> float:
    return CEILINGS[utterance.facts["voice"]]


TRACKERS: dict[str, Tracker] = {
    "TVQCP": ours,
    "Burg": burg,
    "Burg, told the voice": burg_told,
    "robust, told the voice": robust_told,
    "FormantPath": formant_path,
    "fasttrackpy": fasttrack,
}
