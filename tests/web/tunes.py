"""A song whose every beat says which bar it is in, takes to play it by, and ways to listen."""

import wave

import numpy as np

from harness import RATE

FILE_RATE = 44100
KICK, STICKS = 36, 37


def hz_of(bar):
    """From 1. They come round again after 32."""
    return 3000 + 150 * ((bar - 1) % 32)


def write(path, *channels):
    path.parent.mkdir(parents=True, exist_ok=True)
    with wave.open(str(path), "wb") as file:
        file.setparams((len(channels), 2, FILE_RATE, 0, "NONE", ""))
        file.writeframes((32767 * np.stack(channels, 1)).astype("<i2").tobytes())
    return path


def stems(bpm, bars):
    """A bass that marks beat one, and keys with a blip on each beat."""
    beats, time_s = np.divmod(np.arange(round(bars * 240 / bpm * FILE_RATE)) / FILE_RATE, 60 / bpm)
    root_hz = 110 * 2 ** (np.array([0, -4, 3, -2])[(beats // 4 % 4).astype(int)] / 12)
    swell = np.minimum(time_s / 0.01, 1) * np.exp(-12 * time_s) * np.where(beats % 4, 0.1, 0.25)
    keys = 0.2 * np.exp(-40 * time_s) * np.sin(2 * np.pi * hz_of(beats // 4 + 1) * time_s)
    return swell * np.sin(2 * np.pi * root_hz * time_s), keys


def write_song(folder, bpm, bars):
    for name, sound in zip(("bass", "keys"), stems(bpm, bars)):
        write(folder / f"{name}.wav", sound, sound)
    return folder


def blips(sound, least=0.02):
    """The start of each, in seconds, and its bar."""
    spectrum = np.fft.rfft(sound)
    spectrum *= np.clip(np.fft.rfftfreq(len(sound), 1 / RATE) / 500 - 4.5, 0, 1)
    high = np.fft.irfft(spectrum, len(sound))
    loud = np.flatnonzero(np.abs(high) > max(least, 0.4 * np.abs(high).max()))
    starts = loud[np.diff(loud, prepend=-RATE) > RATE // 10]
    hz = [np.abs(np.fft.rfft(high[at : at + RATE // 20], RATE)).argmax() for at in starts]
    return starts / RATE, np.round((np.array(hz) - hz_of(1)) / 150).astype(int) + 1


def height(sound, hz):
    """The most that a tone reaches in any 20 ms."""
    spans = sound[: len(sound) // 960 * 960].reshape(-1, 960) * np.hanning(960)
    return np.abs(spans @ np.exp(2j * np.pi * hz * np.arange(960) / RATE)).max() / 240


def counted(hits, bpm, bars):
    """A take's first bars after a count of four, so that bar 1 is at beat 4."""
    beat_s = 60 / bpm
    count = [(beat * beat_s, STICKS, 90) for beat in range(4)]
    return count + [
        (4 * beat_s + at, *rest) for at, *rest in hits if at < (4 * bars - 0.1) * beat_s
    ]


def downbeats_s(hits, bpm, bars):
    """Of a counted take, as it was played: a drummer runs ahead of the click, and falls behind."""
    beats = np.array([at for at, *_ in hits]) * bpm / 60
    off = beats - beats.round()
    ones = 4 * np.arange(1, bars + 1)
    near = [(abs(off) < 0.15) & (abs(beats - one + 1) < 1.5) for one in ones]
    return (ones + [np.median(off[each]) for each in near]) * 60 / bpm


def rock(bpm, bars):
    drums = [(beat * 60 / bpm, 38 if beat % 2 else 36, 100) for beat in range(4 * bars)]
    return counted(drums + [(half * 30 / bpm, 42, 80) for half in range(8 * bars)], bpm, bars)
