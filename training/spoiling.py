"""Rooms, noises and microphones, all synthetic, so that measured ones remain a fair test."""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator
from scipy.fft import irfft, next_fast_len, rfft, rfftfreq
from scipy.signal import butter, oaconvolve, sosfilt

from tvqcp_praat.engine.signals import change_rate
from tvqcp_praat.tracks import Array

from .clips import RATE

_RESPONSE_SIZE = 1024
_OCTAVES = np.log2(np.maximum(rfftfreq(_RESPONSE_SIZE, 1 / RATE), 40) / 1000)  # from 1 kHz


def spoiled(samples: Array, voices: Sequence[Array], random: Generator) -> Array:
    """The samples as recorded in some poor place. `voices` are other people, for babble."""
    if random.random() < 0.75:
        samples = _filtered(samples, room(random))
    noise_first = random.random() < 0.5  # else the microphone's colour is the speaker's alone
    colour = microphone(random) if random.random() < 0.55 else np.ones(1)
    if not noise_first:
        samples = _filtered(samples, colour)
    if random.random() < 0.85:
        din = noise(len(samples), voices, random)
        decibels = random.uniform(1, 28)
        samples = samples + din * (samples.std() / din.std() * 10 ** (-decibels / 20))
    return _filtered(samples, colour) if noise_first else samples


def narrowed(samples: Array, random: Generator) -> tuple[Array, int]:
    """Through a telephone, or at a low sampling rate. Gives the samples and their rate."""
    if random.random() < 0.5:
        line = butter(4, (300, 3400), "bandpass", fs=RATE, output="sos")
        return change_rate(sosfilt(line, samples), RATE, 8000), 8000
    rate = int(random.choice([8000, 10000, 11025]))
    return change_rate(samples, RATE, rate), rate


def room(random: Generator) -> Array:
    """The direct sound, a few early echoes, and a tail whose high part dies first."""
    decay_time = np.exp(random.uniform(np.log(0.15), np.log(1.1)))  # RT60
    times = np.arange(round(min(decay_time, 0.7) * RATE)) / RATE
    hiss = random.normal(size=len(times))
    low = sosfilt(butter(1, random.uniform(500, 2500), fs=RATE, output="sos"), hiss)
    high_decay_time = decay_time * random.uniform(0.5, 1.1)
    tail = low * 1e-3 ** (times / decay_time) + (hiss - low) * 1e-3 ** (times / high_decay_time)
    tail *= np.clip((times - 0.001) / random.uniform(0.001, 0.02), 0, 1)
    tail /= np.linalg.norm(tail)
    count = random.integers(0, 9)
    delays = np.exp(random.uniform(np.log(0.0006), np.log(0.025), count))
    tail[np.round(delays * RATE).astype(int)] += random.uniform(0.1, 0.6) * random.normal(
        size=count
    )
    tail = _filtered(tail, _minimum_phase(_uneven(random, random.uniform(0, 4))))
    direct_decibels = random.uniform(-5, 14)
    response = tail / np.linalg.norm(tail) * 10 ** (-direct_decibels / 20)
    response[0] += 1
    return response


def microphone(random: Generator) -> Array:
    """An uneven response. A small microphone also lacks bass, and one held close adds it."""
    decibels = _uneven(random, random.uniform(1.5, 6))
    decibels += random.normal(0, 1.2) * _OCTAVES
    for _ in range(random.integers(0, 4)):  # resonances of the housing
        centre, width = random.uniform(-1.8, 2.3), random.uniform(0.08, 0.4)
        decibels += random.normal(0, 5) / (1 + ((_OCTAVES - centre) / width) ** 2)
    corner = random.uniform(-3.3, -0.8)
    bass = random.random()
    if bass < 0.5:
        order = random.integers(1, 4)
        decibels -= 10 * np.log10(1 + 4.0 ** (order * (corner - _OCTAVES)))
    elif bass < 0.7:
        decibels += random.uniform(3, 12) / (1 + 16.0 ** (_OCTAVES - corner))
    return _minimum_phase(decibels)


def noise(count: int, voices: Sequence[Array], random: Generator) -> Array:
    """A steady noise or babble, at times with clatter or whistles on top."""
    din = _coloured(count, random)
    if random.random() < 0.35:
        din = _babble(count, voices, random) + random.uniform(0, 0.7) * din
    if random.random() < 0.5:
        swell = random.normal(0, random.uniform(0.05, 0.4), 2 + 2 * count // RATE)
        din *= np.exp(np.interp(np.linspace(0, len(swell) - 1, count), range(len(swell)), swell))
    if random.random() < 0.3:
        din += random.uniform(0.2, 1.5) * _events(count, random)
    return din


def _coloured(count: int, random: Generator) -> Array:
    decibels = random.uniform(-9, 1.5) * _OCTAVES + _uneven(random, random.uniform(0, 5))
    decibels -= np.maximum(random.uniform(-5, -1.5) - _OCTAVES, 0) * 12
    size = next_fast_len(count, real=True)
    lines = rfftfreq(size)
    gain = np.interp(lines, rfftfreq(_RESPONSE_SIZE), 10 ** (decibels / 20))
    din = irfft(rfft(random.normal(size=size)) * gain, size)[:count]
    return din / din.std()


def _babble(count: int, voices: Sequence[Array], random: Generator) -> Array:
    din = np.zeros(count)
    for index in random.integers(len(voices), size=random.integers(4, 14)):
        voice = voices[index]
        talk = voice.take(random.integers(len(voice)) + np.arange(count), mode="wrap")
        din += talk / voice.std() * random.uniform(0.5, 1)
    response = room(random)
    response[0] *= 0.2  # the others sit far from the microphone
    din = _filtered(din, response)
    return din / (din.std() + 1e-9)


def _events(count: int, random: Generator) -> Array:
    """Clicks, clinks and chirps."""
    din = np.zeros(count)
    are_tones = random.random() < 0.5
    for start in random.integers(count, size=1 + round(random.uniform(1, 8) * count / RATE)):
        length = random.uniform(0.03, 0.25) if are_tones else random.uniform(0.002, 0.04)
        share = np.linspace(0, 1, round(length * RATE))[: count - start]
        if are_tones:
            pitch = random.uniform(1000, 6000) * (1 + random.normal(0, 0.12) * share)
            sound = np.sin(2 * np.pi * np.cumsum(pitch) / RATE) * np.sin(np.pi * share)
        else:
            sound = random.normal(size=len(share)) * np.exp(-5 * share)
        din[start : start + len(sound)] += sound * random.lognormal(0, 0.7)
    return din / (din.std() + 1e-9)


def _uneven(random: Generator, spread: float) -> Array:
    """A smooth random curve in dB, with a bend every quarter to one and a half octaves."""
    spacing = np.exp(random.uniform(np.log(0.25), np.log(1.5)))
    centres = np.arange(-5, 3.5, spacing) + random.uniform(0, spacing)
    bumps = np.exp(-(((_OCTAVES[:, None] - centres) / (0.8 * spacing)) ** 2))
    return spread * bumps @ random.normal(size=len(centres))


def _minimum_phase(decibels: Array) -> Array:
    """The response with this gain and the least delay, by folding its cepstrum."""
    cepstrum = irfft(decibels * np.log(10) / 20)
    cepstrum[1 : _RESPONSE_SIZE // 2] *= 2
    cepstrum[_RESPONSE_SIZE // 2 + 1 :] = 0
    return irfft(np.exp(rfft(cepstrum)))[: _RESPONSE_SIZE // 2]


def _filtered(samples: Array, response: Array) -> Array:
    return oaconvolve(samples, response)[: len(samples)]
