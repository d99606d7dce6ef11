"""Writes the files of a small gig: a set list, its clips, and what the drummer plays."""
import math
import struct
import wave

from harness import BPM

NEXT_SONG, LAST_SECTION = 90, 91
PADS = f"next_song=note{NEXT_SONG} last_section=note{LAST_SECTION}"
KICK, STICKS, SNARE, HAT, CRASH, RIDE = 36, 37, 38, 42, 49, 51
BALLAD_KEY, SEVENS_KEY, OUT_KEY = 60, 62, 64
TICKS = 480

SET_LIST = """[Opener]
clip = opener.wav
tempo = 150
sections = Verse 1, Chorus 3

[Ballad]
clip = ballad.mid
mute = 10

[Sevens]
clip = sevens.mid
sections = Head 1, Café 9
"""


def write_midi(path, notes, meter=(4, 4), tempi=()):
    """Each note is (quarter notes, channel, key). The meter's unit has the drummer's tempo, unless
    there are `tempi`, each (quarter notes, BPM)."""
    events = [
        (round(quarters * TICKS) + 60 * ended, bytes([0x90 + channel - 1, key, 100 * (not ended)]))
        for quarters, channel, key in notes
        for ended in (False, True)
    ]
    for quarters, bpm in tempi or [(0, BPM)]:
        quarter_us = 15_000_000 * meter[1] // bpm
        events.append((quarters * TICKS, b"\xff\x51\3" + quarter_us.to_bytes(3, "big")))
    track = b"\0\xff\x58\4" + bytes([meter[0], meter[1].bit_length() - 1, 24, 8])
    before = 0
    for tick, message in sorted(events, key=lambda each: (each[0], each[1][0] != 0xFF, each[1])):
        gap = tick - before
        track += bytes([0x80 | gap >> 14, 0x80 | gap >> 7 & 0x7F, gap & 0x7F]) + message
        before = tick
    track += b"\0\xff\x2f\0"
    path.write_bytes(struct.pack(">4sI3H4sI", b"MThd", 6, 0, 1, TICKS, b"MTrk", len(track)) + track)
    return path


def write_blips(path, bpm, beats, rate=44100):
    """Mono, with a short tone on each beat."""
    frames = range(rate * 60 // bpm)
    beat = b"".join(struct.pack("<h", round(9000 * math.sin(n / 3) / 1.01**n)) for n in frames)
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes(beat * beats)
    return path


def write_tone(path, hz, seconds, rate=8000):
    """Mono, at a tenth of full scale."""
    frames = range(round(seconds * rate))
    samples = (round(3277 * math.sin(2 * math.pi * hz * n / rate)) for n in frames)
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        file.writeframes(struct.pack(f"<{len(frames)}h", *samples))
    return path


def write_set(folder):
    """Audio; MIDI with drums of its own; and MIDI in 7/8. Each MIDI clip has one key a bar."""
    write_blips(folder / "opener.wav", 150, 32)
    ballad = [(4 * bar, *note) for bar in range(8) for note in ((2, BALLAD_KEY), (10, CRASH))]
    write_midi(folder / "ballad.mid", ballad)
    sevens = [(3.5 * bar, 2, SEVENS_KEY if bar < 8 else OUT_KEY) for bar in range(12)]
    write_midi(folder / "sevens.mid", sevens, (7, 8))
    (folder / "gig.txt").write_text(SET_LIST, encoding="utf-16")
    return folder / "gig.txt"


def song(start, beats_a_bar, bars, pads):
    """A bar's count and some bars, with pads at some beats from the first downbeat."""
    first = start + beats_a_bar
    notes = [(start + beat, STICKS) for beat in range(beats_a_bar)]
    for beat in range(bars * beats_a_bar):
        drum = SNARE if beat % beats_a_bar % 2 else KICK
        notes += [(first + beat, drum), (first + beat, HAT), (first + beat + 0.5, HAT)]
    return [(at, 10, key) for at, key in notes + [(first + at, pad) for at, pad in pads]]


def drummed(form, start=5):
    """A count of four, and each section's (cymbal, bars). A bar is its beats; None is a rest."""
    notes, at = [(start - 4 + beat, STICKS) for beat in range(4)], start
    for cymbal, bars in form:
        notes += [(at, CRASH)] * bool(cymbal)
        for beats in bars:
            for beat in range(beats if cymbal else 0):
                drum = SNARE if beat % 2 else KICK
                notes += [(at + beat, drum), (at + beat, cymbal), (at + beat + 0.5, cymbal)]
            notes += [(at + 2.5, KICK)] * bool(cymbal and beats > 2)
            at += beats
    return [(at, 10, key) for at, key in notes]


def opener(start=1):
    return song(start, 4, 3, [(11.7, NEXT_SONG)])


def the_rest(start=1):
    """Each count begins under a second after the pad. The last song skips to its last section."""
    return song(start, 4, 2, [(7.7, NEXT_SONG)]) + song(start + 14, 7, 3, [(10.2, LAST_SECTION)])
