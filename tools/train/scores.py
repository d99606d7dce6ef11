"""Music as notes on beats, to train the beat network on; and those scores that are MIDI files."""
import io
import struct
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import mido
import numpy as np

START, LENGTH, PART, PITCH, VELOCITY = range(5)
DRUMS = 9
WADS = Path("/usr/share/games/doom")
EARLY_BEATS = 0.07  # a note this far ahead of a beat belongs to it


@dataclass
class Score:
    notes: np.ndarray  # a row a note, with the columns above; times are in beats from bar 1
    programs: dict[int, int]  # General MIDI's, by part
    beats_per_bar: int
    bpm: float
    is_compound: bool = False  # as 6/8 and 12/8 are, and swing is not

    @property
    def bars(self) -> int:
        return int(self.notes[:, START].max() + EARLY_BEATS) // self.beats_per_bar + 1


def read_midi(file: mido.MidiFile, beats_per_bar: int) -> Score:
    """A channel's volume goes into its velocities. The tempo is the one that lasts longest."""
    notes: list[list[float]] = []
    sounding: dict[tuple[int, int], list[float]] = {}
    lasts: dict[float, float] = {}
    programs, volumes = dict.fromkeys(range(16), 0), dict.fromkeys(range(16), 100)
    now, bpm = 0.0, 120.0
    for message in mido.merge_tracks(file.tracks):
        now += message.time / file.ticks_per_beat
        lasts[bpm] = lasts.get(bpm, 0.0) + message.time
        if message.type == "set_tempo":
            bpm = mido.tempo2bpm(message.tempo)
        elif message.type == "program_change":
            programs[message.channel] = message.program
        elif message.type == "control_change" and message.control == 7:
            volumes[message.channel] = message.value
        elif message.type in ("note_on", "note_off"):
            if ended := sounding.pop((message.channel, message.note), None):
                ended[LENGTH] = now - ended[START]
            if message.type == "note_on" and message.velocity:
                velocity = message.velocity * min(volumes[message.channel] / 100, 1.1)
                notes.append([now, 1, message.channel, message.note, velocity])
                sounding[message.channel, message.note] = notes[-1]
    usual_bpm = max(lasts, key=lambda each: lasts[each])
    return Score(np.array(notes).reshape(-1, 5), programs, beats_per_bar, usual_bpm)


def keeps_to_its_bars(score: Score) -> bool:
    """Many files say 4/4 whatever they hold. In those that mean it, each stretch leans on one."""
    if len(score.notes) < 200 or not 60 <= score.bpm <= 190:
        return False
    bar, twelfths = 12 * score.beats_per_bar, np.round(score.notes[:, START] * 12).astype(int)
    leaning = []
    for stretch in np.unique(twelfths // (16 * bar)):
        inside = twelfths // (16 * bar) == stretch
        weights = np.minimum(score.notes[inside, LENGTH], 2) + 0.25
        by_place = np.bincount(twelfths[inside] % bar, weights, bar)
        leaning.append(by_place[0] >= max(0.9 * by_place.max(), 0.12 * by_place.sum()))
    return bool(np.mean(leaning) >= 0.8)


def midi_files_in(wad: bytes) -> list[bytes]:
    count, table = struct.unpack_from("<II", wad, 4)
    lumps = (struct.unpack_from("<II", wad, table + 16 * i) for i in range(count))
    return [wad[at : at + size] for at, size in lumps if wad[at : at + 4] == b"MThd"]


def usable_scores(files: Iterable[bytes]) -> list[Score]:
    """Those MIDI files that are in 3/4 or 4/4 throughout."""
    scores = []
    for data in files:
        try:
            file = mido.MidiFile(file=io.BytesIO(data), clip=True)
        except (OSError, EOFError, ValueError, mido.KeySignatureError):
            continue
        marks = (m for track in file.tracks for m in track if m.type == "time_signature")
        meters = {(mark.numerator, mark.denominator) for mark in marks} or {(4, 4)}
        if meters in ({(4, 4)}, {(3, 4)}):
            scores.append(read_midi(file, meters.pop()[0]))
    return [score for score in scores if keeps_to_its_bars(score)]


def game_scores() -> list[Score]:
    """Freedoom's music: rock, metal and film music by many hands."""
    wads = (WADS / f"{name}.wad" for name in ("freedoom1", "freedoom2", "freedm"))
    return usable_scores(sorted({data for wad in wads for data in midi_files_in(wad.read_bytes())}))
