"""Songs with a form, made of real bars. Each playing takes other bars and other fills."""
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import mido
import numpy as np
from gig import EARLY_BEATS, FIRST_KEY, Gig, Track, take_hits
from scenes import CRASH, FILL, KICK, RIDE, backbeat_takes

HAT, LOW_TOM, HATS, RIDES = 42, 43, (22, 26, 42, 46), (51, 53, 59)
MOST_SONGS, REHEARSAL_SEED = 40, 1000
Section = tuple[str, list[int]]  # its name, and the beats of each bar
Hit = tuple[float, int, int]


@dataclass
class Bar:
    section: str
    index: int  # in its section
    beats: int
    hits: list[Hit]


@dataclass
class Song:
    grooves: dict[str, tuple[Path, dict[int, int]]]  # a section's take, and the notes that it moves
    bpm: float
    form: list[Section]

    @property
    def drummer(self) -> str:
        """Of the verse."""
        return self.grooves["Verse"][0].parts[-3]

    def groove(self, section: str, bar: int, beats: int) -> list[Hit]:
        take, moved = self.grooves[section]
        hits = [(b - 4 * bar, moved.get(note, note), v) for b, note, v in take_hits(take)]
        return [hit for hit in hits if 0 <= hit[0] + EARLY_BEATS < beats]

    def bars(self, form: list[Section], seed: int) -> Iterator[Bar]:
        rng = np.random.default_rng(seed)
        for name, lengths in form:
            drummed = name in self.grooves
            first, crash, fill = 4 * rng.integers(4), rng.random() < 0.7, rng.choice([0, 1, 2, 2])
            for index, beats in enumerate(lengths):
                hits = self.groove(name, first + index, beats) if drummed else []
                if drummed and index == len(lengths) - 1:
                    hits = [hit for hit in hits if hit[0] + EARLY_BEATS < beats - fill]
                    filled = [hit for hit in FILL if hit[0] >= 4 - fill and rng.random() < 0.8]
                    hits += [(b + beats - 4, note, v) for b, note, v in filled]
                if index == 0 and (name in ("Break", "End") or drummed and crash):
                    hits = [hit for hit in hits if hit[0] > EARLY_BEATS]
                    hits += [(0, KICK, 115), (0, CRASH, 115)]
                yield Bar(name, index, beats, hits)

    def play(self, program: Path, form: list[Section], seed: int) -> tuple[Gig, list[Bar]]:
        """After a count-in, up to 5 % from the song's tempo, and wandering by 2 % with drums."""
        gig, bars = Gig(program, Path(), self.bpm, seed), list(self.bars(form, seed))
        gig.bpm = tempo = self.bpm * gig.rng.uniform(0.95, 1.05)
        gig.count()
        for played, bar in enumerate(bars):
            if bar.section in self.grooves:
                gig.bpm = tempo * (1 + 0.02 * np.sin(played / 5))
            gig.bar(bar.hits, bar.beats, 0.003)
        return gig, bars

    def clip(self, drums: bool) -> Track:
        """In 480ths: meters, markers, a key for each bar, and perhaps one playing's drums."""
        track, at = [(0, mido.MetaMessage("set_tempo", tempo=round(6e7 / self.bpm)))], 0
        for number, bar in enumerate(self.bars(self.form, REHEARSAL_SEED)):
            track.append((at, mido.MetaMessage("time_signature", numerator=bar.beats)))
            track += [(at, mido.MetaMessage("marker", text=bar.section))] * (bar.index == 0)
            notes = [(0.0, 1, FIRST_KEY + number, 90)]
            notes += [(b, 9, note, v) for b, note, v in bar.hits if drums]
            for beat, channel, note, velocity in notes:
                on = mido.Message("note_on", channel=channel, note=note, velocity=velocity)
                tick = max(0, at + round(480 * beat))
                track += [(tick, on), (tick + 60, on.copy(velocity=0))]
            at += 480 * bar.beats
        return track


def songs(folder: Path) -> list[Song]:
    """The chorus is mostly the verse's groove on the ride. Some have an odd bar, or a rest."""
    rows, made = backbeat_takes(folder, MOST_SONGS), []
    takes = [(folder / row["midi_filename"], float(row["bpm"])) for row in rows]
    for seed, (take, bpm) in enumerate(takes):
        rng, eight = np.random.default_rng(seed), [4] * 8
        other, third = (takes[(seed + n) % len(takes)][0] for n in (1, 2))
        grooves = {
            "Verse": (take, dict.fromkeys(RIDES, HAT)),
            "Chorus": (take if seed % 3 else other, dict.fromkeys(HATS, RIDE)),
            "Bridge": (third, dict.fromkeys(HATS + RIDES, LOW_TOM)),
        }
        verse = ("Verse", eight + [int(rng.choice([2, 3]))] * (rng.random() < 0.4))
        chorus = ("Chorus", eight)
        form = [("Intro", [4] * 4)] * (rng.random() < 0.3) + [verse, chorus] * 2
        form += [("Bridge", eight)] + [("Break", [4] * 4)] * (rng.random() < 0.5)
        made.append(Song(grooves, bpm, form + [chorus, ("End", [4])]))
    return made
