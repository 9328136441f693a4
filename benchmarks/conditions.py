"""What the field does to a recording. Levels are measured against the whole file's power."""

import io
import zlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
import soundfile
import soxr
from scipy.signal import butter, fftconvolve, sosfilt, sosfiltfilt

from tvqcp_praat.tracks import Array

from .truth import Utterance

Condition = Callable[[Utterance], Utterance]
_EDGE = 0.035  # seconds that Burg needs on either side of a frame


def seeded(utterance: Utterance) -> np.random.Generator:
    return np.random.default_rng(zlib.crc32(utterance.name.encode()))


def mixed(utterance: Utterance, noise: Array, decibels: float) -> Utterance:
    gain = np.sqrt(np.mean(utterance.samples**2) / np.mean(noise**2) / 10 ** (decibels / 10))
    return replace(utterance, samples=utterance.samples + gain * noise)


def clean(utterance: Utterance) -> Utterance:
    return utterance


def white(utterance: Utterance, decibels: float) -> Utterance:
    return mixed(utterance, seeded(utterance).normal(size=len(utterance.samples)), decibels)


def low_noise(utterance: Utterance, decibels: float, corner: float, order: int) -> Utterance:
    noise = seeded(utterance).normal(size=len(utterance.samples) + utterance.rate)
    low = sosfilt(butter(order, corner, fs=utterance.rate, output="sos"), noise)
    return mixed(utterance, low[utterance.rate :], decibels)


def hum(utterance: Utterance) -> Utterance:
    random, harmonics = seeded(utterance), np.arange(1, 11)[:, None]
    turns = harmonics * random.choice([50, 60]) * np.arange(len(utterance.samples)) / utterance.rate
    return mixed(
        utterance,
        (np.sin(2 * np.pi * (turns + random.random((10, 1)))) / harmonics).sum(axis=0),
        15,
    )


def offset(utterance: Utterance) -> Utterance:
    return replace(utterance, samples=utterance.samples + 0.5 * np.abs(utterance.samples).max())


def clipped(utterance: Utterance) -> Utterance:
    limit = 0.5 * np.abs(utterance.samples).max()
    return replace(utterance, samples=utterance.samples.clip(-limit, limit))


def mp3(utterance: Utterance) -> Utterance:
    return replace(
        utterance, samples=_coded(utterance.samples, utterance.rate, "MP3", "MPEG_LAYER_III")
    )


def opus(utterance: Utterance) -> Utterance:
    """As in a video call."""
    import av

    stream, peak = io.BytesIO(), np.abs(utterance.samples).max()
    with av.open(stream, "w", "ogg") as container:
        coder = container.add_stream(
            "libopus", utterance.rate, {"application": "voip"}, layout="mono", bit_rate=16000
        )
        frame = av.AudioFrame.from_ndarray(
            np.int16(29000 * utterance.samples / peak)[None], "s16", "mono"
        )
        frame.sample_rate, frame.pts = utterance.rate, 0
        container.mux([*coder.encode(frame), *coder.encode(None)])
    stream.seek(0)
    samples, rate = soundfile.read(stream)
    return replace(utterance, samples=samples, rate=rate)


def room(utterance: Utterance) -> Utterance:
    times = np.arange(round(0.4 * utterance.rate)) / utterance.rate
    response = (
        seeded(utterance).normal(size=len(times)) * 10 ** (-3 * times / 0.4) * (times > 0.004)
    )
    response *= 0.5 / np.linalg.norm(response)
    response[0] = 1
    return replace(
        utterance, samples=fftconvolve(utterance.samples, response)[: len(utterance.samples)]
    )


def telephone(utterance: Utterance) -> Utterance:
    narrow = soxr.resample(utterance.samples, utterance.rate, 8000)
    band = sosfiltfilt(butter(4, (250, 3600), "bandpass", fs=8000, output="sos"), narrow)
    return replace(utterance, samples=_coded(band, 8000, "WAV", "ULAW"), rate=8000)


def no_pause(utterance: Utterance) -> Utterance:
    first = max(0, round((utterance.times[0] - _EDGE) * utterance.rate))
    samples = utterance.samples[first : round((utterance.times[-1] + _EDGE) * utterance.rate)]
    return replace(utterance, samples=samples, times=utterance.times - first / utterance.rate)


def _coded(samples: Array, rate: int, format: str, subtype: str) -> Array:
    stream = io.BytesIO()
    soundfile.write(stream, 0.9 * samples / np.abs(samples).max(), rate, subtype, format=format)
    stream.seek(0)
    return soundfile.read(stream)[0]


NOISES: dict[str, Condition] = {
    "clean": clean,
    "white noise at 20 dB": partial(white, decibels=20),
    "white noise at 10 dB": partial(white, decibels=10),
}
FIELD: dict[str, Condition] = {
    "mains hum at 15 dB": hum,
    "rumble at 0 dB": partial(low_noise, decibels=0, corner=50, order=4),
    "DC offset of half the peak": offset,
    "clipped at half the peak": clipped,
    "MP3": mp3,
    "Opus at 16 kbit/s": opus,
    "room: RT60 0.4 s, direct sound 6 dB above": room,
    "telephone: 8 kHz, band-passed, mu-law": telephone,
    "cut to the vowel, with no pause": no_pause,
}
