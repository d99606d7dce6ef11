"""Has MMA arrange made-up chords in each style of its library."""
import os
import re
import subprocess
import tempfile
from pathlib import Path

import composer
import mido
import numpy as np
from scores import START, Score, read_midi

LIBRARY = Path("/usr/share/mma/lib")
NOTE_NAMES = "C Db D Eb E F Gb G Ab A Bb B".split()
SECTIONS = 8
SLOW, FAST = "slow|ballad|hymn|lullaby|serenade|ambient", "fast|jive|bebop|quick|twist|vienese"


def styles() -> list[Path]:
    folders = ("stdlib", "casio", "kara", "pflib", "yamaha", "alexis")
    paths = (path for folder in folders for path in sorted((LIBRARY / folder).glob("*.mma")))
    return [path for path in paths if not re.search("metronome|none|68|54", path.name)]


def chord_lines(beats_per_bar: int, key: int, rng: np.random.Generator) -> list[str]:
    scale = np.tile(composer.MAJOR if rng.random() < 0.65 else composer.MINOR, 2)
    sevenths, names = rng.random() < 0.35, []
    for degree in range(7):
        third, seventh = ((scale[degree + n] - scale[degree]) % 12 for n in (2, 6))
        kind = "m" * (third == 3) + ("7" if seventh == 10 else "M7") * sevenths
        names.append(NOTE_NAMES[(key + scale[degree]) % 12] + kind)
    bars = composer.section_roots(beats_per_bar, 1, rng).reshape(-1, beats_per_bar)
    return [
        " ".join("/" if i and root == bar[i - 1] else names[root] for i, root in enumerate(bar))
        for bar in bars
    ]


def likely_bpm(style: Path, score: Score, rng: np.random.Generator) -> float:
    """A style has no tempo, but its name and its sixteenths hint at one."""
    quarters = score.notes[:, START] % 1 * 4
    sixteenths = np.mean(np.minimum(abs(quarters - 1), abs(quarters - 3)) < 0.15)
    if re.search(SLOW, style.name):
        return rng.uniform(60, 105)
    if sixteenths > 0.08:
        return rng.uniform(78, 135)
    return rng.uniform(130, 195) if re.search(FAST, style.name) else rng.uniform(95, 165)


def arrange(style: Path, seed: int) -> Score | None:
    """Gives None for a style in another meter than 3/4 or 4/4, or one that MMA refuses."""
    rng, text = np.random.default_rng(seed), style.read_text(errors="replace")
    meters = set(re.findall(r"(?im)^\s*time\s+(\d+)", text))
    grooves = re.findall(r"(?im)^\s*defgroove\s+(\S+)", text)
    grooves = [name for name in grooves if not re.search("(?i)end|fill|intro", name)]
    if meters not in ({"3"}, {"4"}) or not grooves:
        return None
    beats_per_bar, key = int(meters.pop()), int(rng.integers(12))
    lines = [f"RndSeed {seed}", f"Use {style}"]
    for _ in range(SECTIONS):
        lines += [f"Groove {rng.choice(grooves)}", *chord_lines(beats_per_bar, key, rng)]
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "song.mma").write_text("\n".join(lines) + "\n")
        settings = os.environ | {"PYTHONHASHSEED": "0"}
        done = subprocess.run(["mma", "song.mma"], cwd=scratch, env=settings, capture_output=True)
        if done.returncode:
            return None
        score = read_midi(mido.MidiFile(Path(scratch, "song.mid"), clip=True), beats_per_bar)
    if len(score.notes) < 100 or abs(score.bars - SECTIONS * composer.SECTION_BARS) > 1:
        return None
    score.bpm = likely_bpm(style, score, rng)
    return score
