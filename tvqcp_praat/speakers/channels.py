"""On which channel each tier's speaker is heard, where the user has not said."""

from ..audio.audio import Audio
from ..audio.turns import own_channel
from ..errors import inform, listed
from ..labels.tokens import Token
from .precedence import Speaker


def loudest_channels(
    audio: Audio, tokens: dict[int, list[Token]], speakers: dict[int, Speaker]
) -> dict[int, int]:
    """All three go by the tier's index. A tier that no one channel is loudest for is left out."""
    loudest = {}
    for index, own in tokens.items():
        spans = [(one.start - audio.start, one.end - audio.start) for one in own]
        is_open = not speakers[index].channel
        if is_open and (row := own_channel(audio.speech_levels, spans)) is not None:
            loudest[index] = audio.choice.speech[row] + 1
    n_speakers = len({speakers[index].name for index in loudest})
    if n_speakers > 1 and len(set(loudest.values())) == 1:
        return {}  # someone speaks on the other channel, so one of these is wrong
    if heard := [f"{tokens[index][0].tier!r} on channel {n}" for index, n in loudest.items()]:
        kind = f"{audio.sound_tracks} sound tracks" if audio.sound_tracks > 1 else "channels"
        inform(
            f"{audio.name}: its {kind} hold different speech, so each tier was measured where "
            f"it is loudest: {listed(heard)}; --channel or --speakers overrides that"
        )
    return loudest
