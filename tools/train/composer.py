"""Makes up songs: chords, and parts that repeat a figure over them, from pads to riffs."""
from dataclasses import dataclass

import numpy as np
from scores import Score

MAJOR, MINOR = (0, 2, 4, 5, 7, 9, 11), (0, 2, 3, 5, 7, 8, 10)
DEGREE_SHARES = np.array([5, 2, 1.5, 4, 4, 3.5, 1]) / 21
SECTION_BARS, SECTIONS = 8, 4

KEYS, GUITARS, BASSES = [*range(8), *range(16, 22)], [*range(24, 32)], [*range(32, 40)]
PADS, LEADS = [16, 19, *range(48, 55), *range(88, 96)], [40, 42, *range(56, 88)]
MALLETS = [*range(8, 14), 45, 46, 104, 105, 108, 114]


@dataclass
class Role:
    programs: list[int]
    lowest: int
    shapes: list[tuple[int, ...]]  # the steps of the scale that sound together
    roams: float  # the chance that a note is not on the chord's root
    density: tuple[float, float]
    holds: float  # the chance that its notes last until the next


TRIADS: list[tuple[int, ...]] = [(0, 2, 4), (0, 2, 4, 6), (2, 4, 7), (0, 4, 7, 9)]
BASS = Role(BASSES, 28, [(0,)], 0.3, (0.3, 2), 0.5)
CHORDS = Role(KEYS + GUITARS + [61, 62], 50, TRIADS, 0, (0.3, 2), 0.5)
PAD = Role(PADS + [0, 4, 29], 48, TRIADS, 0, (0, 0), 1)
ARPEGGIO = Role(KEYS + GUITARS + MALLETS + [80, 81], 52, [(0,)], 0.85, (2, 9), 0.6)
RIFF = Role([27, 28, 29, 29, 30, 30, 7, 81], 38, [(0,), (0, 4), (0, 4, 7)], 0.3, (0.8, 4), 0.5)
STRUM = Role([24, 25, 25, 25, 26, 27, 27, 105], 43, [(0, 4, 7, 9, 11)], 0, (1, 4), 0.9)
MELODY = Role(LEADS + KEYS + MALLETS + [53], 62, [(0,), (0,), (0, 2)], 0.9, (0.4, 1.3), 0.8)

# Who may play, each with a chance.
BAND = [(BASS, 0.8), (CHORDS, 0.5), (CHORDS, 0.15), (STRUM, 0.4), (PAD, 0.35), (ARPEGGIO, 0.35)]
BAND += [(RIFF, 0.15), (MELODY, 0.4), (MELODY, 0.1)]
HEAVY = [(RIFF, 1), (BASS, 0.6), (RIFF, 0.2), (PAD, 0.1), (MELODY, 0.15)]


@dataclass
class Feel:
    share: float
    beats_per_bar: int
    division: int
    slowest: float
    fastest: float
    heavy: float  # the chance of a band that plays riffs
    is_compound: bool = False


FEELS = [
    Feel(0.33, 4, 2, 85, 205, 0.25),
    Feel(0.28, 4, 4, 60, 142, 0.12),
    Feel(0.06, 4, 4, 135, 200, 1),
    Feel(0.09, 4, 3, 62, 190, 0.1),
    Feel(0.08, 3, 2, 75, 195, 0.03),
    Feel(0.02, 3, 3, 85, 180, 0),
    Feel(0.08, 2, 3, 42, 88, 0.05, True),
    Feel(0.02, 2, 3, 85, 135, 0.05, True),
    Feel(0.04, 4, 3, 48, 100, 0.1, True),
]


@dataclass
class Plan:
    beats_per_bar: int
    division: int  # steps a beat
    scale: np.ndarray  # semitones, for some octaves of degrees
    roots: np.ndarray  # the chord's degree at each step of the song
    is_compound: bool

    @property
    def bar(self) -> int:
        return self.beats_per_bar * self.division


def section_roots(beats_per_bar: int, division: int, rng: np.random.Generator) -> np.ndarray:
    """Some chords come an eighth early, as they do in pop."""
    bar, bars = beats_per_bar * division, int(rng.choice([2, 4, 4, 4, 8]))
    pace = rng.choice(4, p=[0.55, 0.17, 0.2, 0.08] if beats_per_bar > 2 else [0.8, 0, 0.2, 0])
    pushes = rng.choice([0, 0, 0, 0.5]) * (division % 2 == 0)
    roots = np.full(bars * bar, 0 if rng.random() < 0.7 else rng.choice(7, p=DEGREE_SHARES))
    for number in range(bars):
        halfway = number * bar + min(rng.choice([2, 2, 2, 2, 2, 3]), beats_per_bar - 1) * division
        changes = [number * bar] * bool(number and (pace < 2 or pace == 2 and number % 2 == 0))
        for step in changes + [halfway] * bool(rng.random() < (0.1, 0.8, 0, 0)[pace]):
            early = division // 2 * (rng.random() < pushes)
            roots[step - early :] = rng.choice(7, p=DEGREE_SHARES)
    return np.tile(roots, SECTION_BARS // bars)


def stress(plan: Plan) -> np.ndarray:
    """How strong each step of a bar is, from 0 to 1."""
    beat = {2: [0.6, 0.35], 3: [0.6, 0.1, 0.35], 4: [0.6, 0.1, 0.38, 0.16]}[plan.division]
    steps = np.tile([0.65, 0.3, 0.4] if plan.is_compound else beat, plan.beats_per_bar)
    steps[0] = 1
    steps[plan.bar // 2] += 0.12 * (plan.beats_per_bar == 4)
    return steps


def rhythm(role: Role, plan: Plan, bars: int, rng: np.random.Generator) -> np.ndarray:
    """Whether each step of a figure has a note."""
    steps, style = np.arange(bars * plan.bar), rng.random()
    if plan.is_compound and role in (CHORDS, STRUM, ARPEGGIO) and style < 0.6:
        return steps >= 0
    if role is CHORDS and style < 0.12:
        return steps % plan.division == (plan.division + 1) // 2
    if role is CHORDS and style < 0.24:
        return np.isin(steps % plan.bar / plan.division, (1, plan.beats_per_bar - 1))
    if role in (BASS, CHORDS, RIFF) and 0.24 < style < 0.34 and plan.division != 3:
        return steps % (plan.bar // rng.choice([1, 2])) % 3 == 0
    if role is BASS and style < 0.12:
        return steps % (plan.division * (3 if plan.beats_per_bar == 3 else 2)) == 0
    if role is not MELODY and style < 0.52:
        is_swung = plan.division == 3 and not plan.is_compound
        even = steps % max(plan.division // rng.choice([1, 2, 2, 4]), 1) == 0
        return even & ~(is_swung & (steps % 3 == 1))
    odds = np.tile(stress(plan), bars) ** rng.uniform(0.7, 2) * rng.uniform(*role.density) * 1.5
    draws = np.resize(rng.random(plan.bar * int(rng.choice([1, bars]))), len(steps))
    breathes = (role is MELODY) & (steps > len(steps) - plan.bar * rng.uniform(0.3, 1))
    return (draws < odds) & ~breathes


def section_notes(role: Role, plan: Plan, first: int, rng: np.random.Generator) -> np.ndarray:
    bars = int(rng.choice([2, 4] if role is MELODY else [1, 1, 2]))
    chugs = role is RIFF and rng.random() < 0.5  # its lowest note is muted with the palm
    roots, stresses = plan.roots[first:][: SECTION_BARS * plan.bar], stress(plan)
    struck = np.resize(rhythm(role, plan, bars, rng), len(roots))
    if role is PAD or role is not MELODY and rng.random() < 0.7:
        struck |= np.diff(roots, prepend=-1) != 0
    if role is MELODY:
        offsets = np.cumsum(rng.integers(-1, 2, bars * plan.bar)) % 9
    else:
        offsets = np.resize(rng.choice([2, 4, 4, 7, 7, 9, 6, 3], bars * plan.bar), len(roots))
        offsets *= np.resize(rng.random(bars * plan.bar), len(roots)) < role.roams
        offsets[:: plan.bar] *= rng.random() < 0.15
    steps, shape = np.flatnonzero(struck), role.shapes[rng.integers(len(role.shapes))]
    held, ring = rng.random() < role.holds, rng.choice([1, 1, 3]) if role is ARPEGGIO else 1
    accent, clipped, notes = rng.choice([0, 0, 15, 35]), rng.uniform(0.2, 0.5), []
    for step, gap in zip(steps, np.diff(steps, append=len(roots)) / plan.division):
        offset, strength = offsets[step % len(offsets)], stresses[step % plan.bar]
        if role is MELODY and strength > 0.5:
            offset -= offset % 2
        length = 0.97 * gap * ring if held else min(0.8 * gap, clipped)
        root, degrees = plan.scale[roots[step]], roots[step] + offset + np.array(shape)
        if chugs and not offset and strength < 0.7:
            length, degrees = min(length, 0.15), degrees[:1]
        for degree in degrees:
            pitch = role.lowest + (root - role.lowest) % 12 + plan.scale[degree] - root
            velocity = 88 + accent * (strength - 0.5)
            notes.append([(first + step) / plan.division, length, 0, pitch, velocity])
    return np.array(notes).reshape(-1, 5)


def compose(rng: np.random.Generator) -> Score:
    feel = FEELS[rng.choice(len(FEELS), p=[feel.share for feel in FEELS])]
    beats_per_bar, division = feel.beats_per_bar, feel.division
    mode = MAJOR if rng.random() < 0.6 else MINOR
    scale = rng.integers(12) + (12 * np.arange(4)[:, None] + mode).ravel()
    roots = [section_roots(beats_per_bar, division, rng) for _ in range(SECTIONS)]
    plan = Plan(beats_per_bar, division, scale, np.concatenate(roots), feel.is_compound)
    is_heavy = rng.random() < feel.heavy
    roles = [role for role, chance in (HEAVY if is_heavy else BAND) if rng.random() < chance]
    roles += [CHORDS] * all(role is PAD for role in roles)
    notes = []
    for part, role in enumerate(roles):
        for section in range(SECTIONS):
            if part == 0 or rng.random() < 0.8:
                notes.append(section_notes(role, plan, section * SECTION_BARS * plan.bar, rng))
                notes[-1][:, 2] = part
    programs = {part: int(rng.choice(role.programs)) for part, role in enumerate(roles)}
    bpm = rng.triangular(feel.slowest, (feel.slowest + feel.fastest) / 2 - 5, feel.fastest)
    return Score(np.concatenate(notes), programs, beats_per_bar, bpm, feel.is_compound)
