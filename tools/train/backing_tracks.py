"""Records half a minute of a score, as many bands might have played it."""
from dataclasses import dataclass, replace

import composer
import numpy as np
import recordings
import singer
import studio
from drum_parts import division_of, drum_part
from excerpts import SPLICES
from kits import RATE as KIT_RATE
from kits import SOUND_OF_NOTE, Kit
from scipy.signal import resample_poly
from scores import DRUMS, EARLY_BEATS, LENGTH, PART, PITCH, START, VELOCITY, Score
from synthesiser import RATE, SAMPLES, SECONDS, Synthesiser
from variations import vary

KITS = (0, 0, 8, 16, 24, 25, 32, 40)
FAMILIES = (composer.KEYS + composer.MALLETS, composer.GUITARS, composer.LEADS, composer.PADS)
OVERDRIVEN, CLEAN = (29, 30), (26, 27, 27, 28, 25)  # General MIDI's guitars


@dataclass
class Players:
    synthesiser: Synthesiser
    kits: list[Kit]
    drummers: list[Score]


@dataclass
class Track:
    band: np.ndarray
    drums: np.ndarray
    voice: np.ndarray
    beats: np.ndarray  # rows of (seconds, place in the bar from 0)
    is_compound: bool = False


def bars_to_play(score: Score, rng: np.random.Generator) -> np.ndarray:
    """Rows of (the score's beat, place in the bar). Some songs get another meter, or an odd bar."""
    length, order = score.beats_per_bar, np.arange(score.beats_per_bar)
    if length == 4 and not score.is_compound and rng.random() < 0.05:
        order = np.array(SPLICES[int(rng.choice([3, 3, 5, 5, 7]))])
    wanted = int(1.4 * SECONDS * score.bpm / 60 / len(order)) + 3
    first, odd_bar = rng.integers(max(score.bars - wanted, 0) + 1), rng.integers(12 * wanted)
    rows = []
    for bar in range(wanted):
        beats = (first + bar) % score.bars * length + order[: 2 if bar == odd_bar else None]
        rows.append(np.c_[beats, np.arange(len(beats))])
    return np.concatenate(rows)


def rearrange(notes: np.ndarray, beats: np.ndarray) -> np.ndarray:
    sources = np.floor(notes[:, START] + EARLY_BEATS)
    moved = [notes[sources == beat] + (i - beat, 0, 0, 0, 0) for i, beat in enumerate(beats)]
    return np.concatenate(moved)


def beat_times(count: int, bpm: float, rng: np.random.Generator) -> np.ndarray:
    wander = np.cumsum(rng.normal(0, rng.choice([0, 0, 0.002, 0.004, 0.01]), count))
    unsteady = rng.normal(0, rng.choice([0, 0, 0.005, 0.015]), count)
    if rng.random() < 0.03:  # a sudden change of tempo
        wander[rng.integers(count // 6, count // 2) :] += rng.uniform(-0.33, 0.33)
    start_s = rng.uniform(0, 3) if rng.random() < 0.25 else rng.uniform(-3, -1)
    return start_s + np.r_[0, np.cumsum(60 / bpm * np.exp(wander + unsteady))]


def strays(notes: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """How early or late each is: a chord's notes alike, each player in a way, the drummer least."""
    chords = np.unique(notes[:, [START, PART]], axis=0, return_inverse=True)[1]
    strayed = rng.normal(0, 1, len(notes))[chords] + rng.normal(0, 0.3, len(notes))
    strayed += rng.normal(0, 0.5, 16)[notes[:, PART].astype(int)]
    return np.asarray(strayed * np.where(notes[:, PART] == DRUMS, 0.4, 1))


def perform(notes: np.ndarray, times: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """From beats to seconds, with some swing, looseness and dynamics, in any key."""
    swing = rng.uniform(0.54, 0.68) if rng.random() < 0.1 and division_of(notes) != 3 else 0.5
    unit, looseness_s = rng.choice([1, 1, 0.5]), rng.choice([0, 0.003, 0.007, 0.013, 0.02])
    edges = np.c_[notes[:, START], notes[:, START] + notes[:, LENGTH]] / unit
    edges = unit * (edges // 1 + np.interp(edges % 1, (0, 0.5, 1), (0, swing, 1)))
    begins, ends = np.interp(edges, np.arange(len(times)), times).T
    played = notes.copy()
    played[:, START] = begins + looseness_s * strays(notes, rng)
    played[:, LENGTH] = ends - begins
    played[:, PITCH] += rng.integers(-4, 5) * (notes[:, PART] != DRUMS)
    swell = np.interp(begins, np.linspace(0, SECONDS, 4), rng.uniform(0.7, 1.15, 4))
    velocities = notes[:, VELOCITY] * swell + rng.normal(0, rng.choice([0, 4, 9]), len(notes))
    if rng.random() < 0.25:
        velocities[notes[:, PART] != DRUMS] = 95
    played[:, VELOCITY] = np.clip(velocities, 15, 127)
    end_s = rng.uniform(22, SECONDS) if rng.random() < 0.12 else SECONDS
    return played[(played[:, START] >= 0) & (played[:, START] < end_s)]


def strum(played: np.ndarray, beats: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Spreads a guitar's chords in time: down on the beats, and up between them."""
    played, string_s = played.copy(), rng.uniform(0.002, 0.012)
    chords = np.cumsum(np.diff(played[:, START], prepend=-1) > 0.04)
    for chord in np.unique(chords):
        notes = np.flatnonzero(chords == chord)
        place = np.interp(played[notes[0], START], beats, np.arange(len(beats)))
        is_up = abs(place - np.round(place)) > 0.15
        order = np.argsort(np.argsort(played[notes, PITCH] * (-1 if is_up else 1)))
        played[notes, START] += string_s * (order - 0.3 * order.max())
    return played[played[:, START] >= 0]


def choose_parts(score: Score, players: Players, rng: np.random.Generator) -> np.ndarray:
    """The live band plays some of the parts. Most scores with no drums are given some."""
    parts = np.unique(score.notes[:, PART])
    kept = (rng.random(len(parts)) < rng.choice([1, 1, 0.8, 0.55])) | (parts == DRUMS)
    chosen = score.notes[np.isin(score.notes[:, PART], parts[kept])]
    if (chosen[:, PART] != DRUMS).sum() < 4 * score.bars:
        chosen = score.notes
    if DRUMS in parts:
        return chosen
    return np.r_[chosen, drum_part(score, players.drummers, rng)]


def orchestrate(score: Score, rng: np.random.Generator) -> dict[int, int]:
    programs = {DRUMS: int(rng.choice(KITS))}
    for part, program in score.programs.items():
        family = next((each for each in (composer.BASSES, *FAMILIES) if program in each), None)
        if family and program not in OVERDRIVEN and rng.random() < 0.4:
            program = int(rng.choice(family))
        programs.setdefault(part, program)
    return programs


def play_band(
    played: np.ndarray, programs: dict[int, int], players: Players, rng: np.random.Generator
) -> np.ndarray:
    """Most overdriven guitars are clean ones through an amplifier."""
    driven = [part for part, each in programs.items() if each in OVERDRIVEN and rng.random() < 0.8]
    players.synthesiser.set_up(programs | {part: int(rng.choice(CLEAN)) for part in driven}, rng)
    band = studio.levelled(players.synthesiser.play(played[~np.isin(played[:, PART], driven)]))
    for part in np.intersect1d(driven, played[:, PART])[:2]:
        guitar = studio.amplified(players.synthesiser.play(played[played[:, PART] == part]), rng)
        band += studio.levelled(guitar) * studio.decibels(rng.normal(1, 4))
    return studio.levelled(band)


def play_drums(played: np.ndarray, players: Players, rng: np.random.Generator) -> np.ndarray:
    """On sampled kits, if they have nearly all that the part asks for."""
    is_known = np.isin(played[:, PITCH], list(SOUND_OF_NOTE))
    if not len(played) or is_known.mean() < 0.9 or rng.random() < 0.4:
        return studio.levelled(players.synthesiser.play(played))
    hits = played[is_known][:, [START, PITCH, VELOCITY]]
    kit = recordings.play(hits[np.argsort(hits[:, 0])], players.kits, 31 * KIT_RATE, rng)
    return studio.levelled(resample_poly(kit, RATE, KIT_RATE)[:SAMPLES])


def record(score: Score, players: Players, rng: np.random.Generator) -> Track:
    """The sound is dry. There are beats from the first note to the last."""
    score = replace(score, bpm=float(np.clip(score.bpm * rng.uniform(0.9, 1.1), 42, 210)))
    bars = bars_to_play(score, rng)
    times = beat_times(len(bars), score.bpm, rng)
    parts = vary(choose_parts(score, players, rng), score.beats_per_bar, rng)
    played = perform(rearrange(parts, bars[:, 0]), times, rng)
    played = played[np.argsort(played[:, START], kind="stable")]
    programs, is_drum = orchestrate(score, rng), played[:, PART] == DRUMS
    guitars = [part for part, program in programs.items() if program in composer.GUITARS]
    strummed = [strum(played[played[:, PART] == part], times, rng) for part in guitars]
    notes = np.concatenate([played[~np.isin(played[:, PART], [DRUMS, *guitars])], *strummed])
    band = play_band(notes, programs, players, rng)
    drums = play_drums(played[is_drum], players, rng)

    first_s, last_s = played[:, START].min(initial=SECONDS), played[:, START].max(initial=0)
    voice = np.zeros(SAMPLES, "f4")
    if len(notes) and rng.random() < 0.55:
        syllables = singer.phrases(np.flatnonzero(bars[:, 1] == 0), division_of(score.notes), rng)
        spans_s = np.interp(np.cumsum(syllables, 1), np.arange(len(times)), times)
        voice = studio.levelled(singer.sing(spans_s[spans_s[:, 0] < last_s], played, rng))
    heard = (times[:-1] > first_s - 0.05) & (times[:-1] < last_s + 0.5)
    return Track(band, drums, voice, np.c_[times[:-1], bars[:, 1]][heard], score.is_compound)
