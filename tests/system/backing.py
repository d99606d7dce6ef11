"""Makes backing tracks with no drums, and click tracks, as lists of samples."""
import functools
import itertools
import math
import random
import struct
import wave

RATE = 11025
ROOTS = 45, 41, 48, 43  # a chord a bar


def beat_times(bpm, beats, start_s=0.0, speeding=0.0):
    """By its end it is faster by the share `speeding`."""
    periods = (60 / bpm / (1 + speeding * beat / beats) for beat in range(beats))
    return list(itertools.accumulate(periods, initial=start_s))


@functools.cache
def pluck(keys, seconds):
    turns = [2 * math.pi * 440 * 2 ** ((key - 69) / 12) / RATE for key in keys]
    return [
        sum(math.sin(k * turn * n) / 2 ** (k - 1) for turn in turns for k in (1, 2, 3))
        * math.exp(-4 * n / RATE / seconds)
        / len(keys)
        for n in range(round(seconds * RATE))
    ]


def place(notes, end_s):
    """Each is (seconds, gain, samples)."""
    sound = [0.0] * round(end_s * RATE)
    for at_s, gain, samples in notes:
        first = round(at_s * RATE)
        part = sound[first : first + len(samples)]
        sound[first : first + len(part)] = [a + gain * b for a, b in zip(part, samples)]
    return sound


def bass(times, meter=4, first=0):
    """From a beat of the times on."""
    notes = [
        (times[beat], 0.15 if beat % meter else 0.25, pluck((ROOTS[beat // meter % 4],), 0.45))
        for beat in range(first, len(times) - 1)
    ]
    return place(notes, times[-1])


def keys(times, meter=4, first=0):
    notes = []
    for beat in range(first, len(times) - 1):
        root = ROOTS[beat // meter % 4] + 12
        chord = root, root + (3 if root == 57 else 4), root + 7
        notes.append((times[beat], 0.2, pluck(chord, 0.4 if beat % meter else 1.6)))
    return place(notes, times[-1])


def band(times, meter=4, first=0):
    return mix(bass(times, meter, first), keys(times, meter, first))


def ballad(times):
    """In 6/8, with a time for each eighth."""
    notes = []
    for eighth, at in enumerate(times[:-1]):
        root = ROOTS[eighth // 6 % 4]
        third = 3 if root == 45 else 4
        notes.append((at, 0.08, pluck((root + 24 + (0, third, 7, 12, 7, third)[eighth % 6],), 0.8)))
        if eighth % 3 == 0:
            notes.append((at, 0.15 if eighth % 6 else 0.3, pluck((root,), 1)))
    return place(notes, times[-1])


def mix(*sounds):
    return [sum(samples) for samples in itertools.zip_longest(*sounds, fillvalue=0)]


def click(times, meter=4):
    def tick(hz):
        return [math.sin(2 * math.pi * hz * n / RATE) / 1.02**n for n in range(400)]

    high, low = tick(3000), tick(2400)
    notes = [(at, 0.5, low if beat % meter else high) for beat, at in enumerate(times[:-1])]
    return place(notes, times[-1])


def drums(times):
    noise = random.Random(0)
    hiss = [noise.uniform(-1, 1) / 1.006**n for n in range(1200)]
    kick = [math.sin(2 * math.pi * 60 * n / RATE) / 1.003**n for n in range(2000)]
    notes = [(at, *((0.3, hiss) if n % 2 else (0.4, kick))) for n, at in enumerate(times[:-1])]
    halves = times[:-1] + [(a + b) / 2 for a, b in zip(times, times[1:])]
    return place(notes + [(at, 0.08, hiss[:500]) for at in halves], times[-1])


def write(path, *channels, gain=1, rate=RATE):
    frames = itertools.zip_longest(*channels, fillvalue=0)
    samples = [round(32767 * gain * sample) for frame in frames for sample in frame]
    path.parent.mkdir(parents=True, exist_ok=True)
    with wave.open(str(path), "wb") as file:
        file.setparams((len(channels), 2, rate, 0, "NONE", ""))
        file.writeframes(struct.pack(f"<{len(samples)}h", *samples))
    return path


def read(path):
    with wave.open(str(path)) as file:
        samples = memoryview(file.readframes(file.getnframes())).cast("h")
        count = file.getnchannels()
        return [[sample / 32768 for sample in samples[n::count]] for n in range(count)]


def height(sound, hz, at_s, seconds=0.02, rate=RATE):
    """Of a sine, in a stretch of a sound."""
    part, turn = sound[round(at_s * rate) :][: round(seconds * rate)], 2 * math.pi * hz / rate
    sums = (sum(x * f(turn * n) for n, x in enumerate(part)) for f in (math.sin, math.cos))
    return 2 * math.hypot(*sums) / max(len(part), 1)


def level(sound, from_s, to_s):
    part = sound[round(from_s * RATE) : round(to_s * RATE)]
    return math.sqrt(sum(x * x for x in part) / len(part))
