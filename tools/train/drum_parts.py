"""Gives a score a drum part: a real drummer's, or a usual beat with its fills."""
from dataclasses import dataclass

import numpy as np
from scores import DRUMS, START, Score

KICK, STICK, SNARE, CLAP, HAT, PEDAL, OPEN, CRASH, RIDE = 36, 37, 38, 39, 42, 44, 46, 49, 51
TOMS = (50, 47, 43)
VELOCITIES = {"X": 112, "x": 85, "?": 80, "g": 38, "o": 95}
# A beat's steps, its range of tempi, how usual it is, and then its kick, snare and cymbal. X is
# loud, x is plain, g is a ghost note, o is an open hi-hat, and some songs have a stroke at each ?.
BEATS = """
    2  85 175 9  X..?X?.?          ..X...X.          XxXxXxXx
    2 105 190 3  X..??X.?          ..X?..X.          X.X.X.X.
    2 150 215 3  X..?XX.?          ..X...X.          o.o.o.o.
    2 150 215 1  XxXxXxXx          ..X...X.          o.o.o.o.
    2 110 170 1  X?.?.X.?          X.X.X.X.          XxXxXxXx
    2 100 135 3  X.X.X.X.          ..X...X.          xoxoxoxo
    2  85 135 2  X.X.X.X?          .X.X.X.X          XxXxXxXx
    2 120 165 1  ?...X...          ....X.?.          x.Xxx.Xx
    4  60 115 7  X.??..??X?X?..?.  ....X..g.g..X..?  X.x.X.x.X.x.X.x.
    4  60 105 3  X..?..?.X.??....  ....X.......X...  XxxxXxxxXxxxXxxx
    4  78 112 5  X.??...?.?X?.?..  ....X..?....X...  X.x.X.x.X.x.X.x?
    4 108 142 5  X...X...X...X..?  ....X.......X...  x?o?x?o?x?o?x?o?
    4  62  92 1  ....X.......X...  ....X.?.?...X..?  x.X?x.X?x.X?x.X?
    4  85 130 1  X...X...X...X...  ggXgggXgggXgggXg  ..x...x...x...x.
    4  88 125 1  X..?X..?X..?X..?  ...X..X....X..X.  x.x?x.x?x.x?x.x?
    4 125 195 2  XxxxXxxxXxxxXxxx  ....X.......X...  o.?.o.?.o.?.o.?.
    4 130 195 2  X?X..?X?X?X...??  ....X.......X...  o...o...o...o...
    4 140 195 1  X.X.X.X.X.X.X.X.  ..X...X...X...X.  o...o...o...o...
    3  60 165 5  X.?..?X.?..?      ...X.....X..      X.xX.xX.xX.x
    3 100 215 3  g..?..g....?      ..?..g..?...      x..X.xx..X.x
    3  44 125 5  X....?X.?..?      ...X.....X..      XxxXxxXxxXxx"""


@dataclass
class Beat:
    division: int
    slowest: int
    fastest: int
    share: int
    rows: list[str]

    def suits(self, score: Score, division: int) -> bool:
        is_compound = self.division == 3 and "." not in self.rows[2]
        is_alike = (self.division, is_compound) == (division, score.is_compound)
        return is_alike and self.slowest <= score.bpm <= self.fastest


def usual_beats() -> list[Beat]:
    rows = (line.split() for line in BEATS.strip().splitlines())
    return [Beat(int(a), int(b), int(c), int(d), drums) for a, b, c, d, *drums in rows]


def division_of(notes: np.ndarray) -> int:
    """Whether its beats are played in halves, thirds or quarters."""
    shares = np.bincount((notes[:, START] % 1 * 12).round().astype(int), minlength=13) / len(notes)
    if shares[[4, 8]].sum() > shares[[3, 6, 9]].sum():
        return 3
    return 4 if shares[[3, 9]].sum() > 0.06 else 2


def figure(beat: Beat, beats_per_bar: int, rng: np.random.Generator) -> list[list[float]]:
    """Rows of (beat, note, velocity), for two bars."""
    backbeat, cymbal = rng.choice([SNARE] * 6 + [STICK, CLAP]), rng.choice([HAT] * 3 + [RIDE])
    beats = {2: (0, 1), 3: (0, 1, 3) if rng.random() < 0.6 else (0, 2, 3)}.get(beats_per_bar)
    rows, busy = [], rng.uniform(0.15, 0.6)
    for note, marks in zip((KICK, backbeat, cymbal), beat.rows):
        draws = rng.random(len(marks))
        for bar in range(2):
            draws = np.where(rng.random(len(marks)) < 0.15, rng.random(len(marks)), draws)
            for place, source in enumerate(beats or range(4)):
                for step in range(source * beat.division, (source + 1) * beat.division):
                    if marks[step] != "." and (marks[step] != "?" or draws[step] < busy):
                        at = bar * beats_per_bar + place + step / beat.division - source
                        struck = OPEN if marks[step] == "o" and note == HAT else note
                        rows.append([at, struck, VELOCITIES[marks[step]]])
    return rows


def fill(end: float, division: int, rng: np.random.Generator) -> np.ndarray:
    steps = np.arange(-rng.choice([1, 1, 2, 2, 4]), -0.01, 1 / max(division, rng.choice([2, 3])))
    drums = np.array([SNARE, *TOMS])[np.sort(rng.integers(rng.choice([1, 4]), size=len(steps)))]
    rows = np.c_[end + steps, drums, rng.uniform(80, 115, len(steps))]
    return np.asarray(rows[(rng.random(len(rows)) < 0.8) | (steps == steps[0])])


def programmed(score: Score, beats: list[Beat], rng: np.random.Generator) -> np.ndarray:
    """Four bars at a time, some of which end in a fill. A section may have another beat."""
    bar, parts, rows = score.beats_per_bar, [], np.zeros((0, 3))
    shares = np.array([beat.share for beat in beats])
    fills = rng.choice([0, 0.3, 0.6])
    for first in range(0, score.bars, 4):
        if first == 0 or first % 8 == 0 and rng.random() < 0.4:
            beat = beats[rng.choice(len(beats), p=shares / shares.sum())]
            rows = np.array(figure(beat, bar, rng))
        played = np.concatenate([rows + ((first + n) * bar, 0, 0) for n in (0, 2)])
        if rng.random() < fills:
            rolled = fill((first + 4) * bar, beat.division if beat.division > 2 else 4, rng)
            played = np.r_[played[played[:, 0] < rolled[0, 0]], rolled]
        if rng.random() < fills:
            played = np.r_[played, [[first * bar, CRASH, 110]]]
        parts.append(played)
    return np.concatenate(parts)


def drum_part(score: Score, drummers: list[Score], rng: np.random.Generator) -> np.ndarray:
    """Is empty if nothing suits the score's tempo and feel."""
    division = division_of(score.notes)
    takes = [
        take
        for take in drummers
        if take.beats_per_bar == score.beats_per_bar
        and abs(np.log(take.bpm / score.bpm)) < 0.12
        and (division_of(take.notes) == 3) == (division == 3)
    ]
    if takes and not score.is_compound and rng.random() < 0.4:
        take = takes[rng.integers(len(takes))]
        length = take.bars // 4 * 4 * take.beats_per_bar
        once = take.notes[take.notes[:, START] < length - 0.1]
        starts = range(0, score.bars * score.beats_per_bar, length)
        return np.concatenate([once + (start, 0, 0, 0, 0) for start in starts])
    if division == 2 and score.bpm < 125 and rng.random() < 0.4 or score.bpm < 85:
        division = 3 if division == 3 else 4
    beats = [beat for beat in usual_beats() if beat.suits(score, division)]
    hits = programmed(score, beats, rng) if beats else np.zeros((0, 3))
    return np.c_[hits[:, 0], np.full((len(hits), 2), (0.25, DRUMS)), hits[:, 1:]]
