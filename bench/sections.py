"""Scores the sections that `forebeat add` proposes, on songs of known form.

MMA plays made-up chords in its styles. Each kind of section has its own chords, and in two songs of
three its own groove. The sound is FluidSynth's, and a guide track's voice is eSpeak's."""
import argparse
import os
import re
import subprocess
import tempfile
from dataclasses import dataclass
from multiprocessing import Pool
from pathlib import Path

import mido
import mma_styles
import numpy as np
import soundfile

RATE, SOUNDFONT, DRUMS = 22050, "/usr/share/sounds/sf2/FluidR3_GM.sf2", 9
NAMES = {"I": "Intro", "V": "Verse", "P": "Pre-chorus", "C": "Chorus", "B": "Bridge", "O": "Outro"}
FORMS = "IVCVCBCO IVVCVCO IVPCVPCBCO VCVCBC IVCVCBCCO IVCVC ICVCVCO IVPCVPCO".split()
LENGTHS = {"I": (4, 8), "V": (8, 8, 12, 16), "P": (4, 8), "C": (8, 8, 16), "B": (8,), "O": (4, 8)}
CONDITIONS = "mix", "drumless", "midi", "guide"

Sections = list[tuple[float, str]]  # the second at which each begins, and its name


@dataclass
class Song:
    midi: mido.MidiFile
    bar_s: float
    sections: Sections
    end_s: float


def write_song(style: Path, folder: Path, rng: np.random.Generator) -> Song | None:
    """Gives None for a style that is not in 4/4, or that MMA refuses."""
    text = style.read_text(errors="replace")
    grooves = re.findall(r"(?im)^\s*defgroove\s+(\S+)", text)
    grooves = [name for name in grooves if not re.search("(?i)end|fill|intro", name)]
    if set(re.findall(r"(?im)^\s*time\s+(\d+)", text)) != {"4"} or not grooves:
        return None
    bpm, key = int(rng.integers(88, 140)), int(rng.integers(12))
    grooves = rng.permutation(grooves).tolist()[: 1 if rng.random() < 1 / 3 else None]
    chords = {
        kind: np.resize(mma_styles.chord_lines(4, key, rng), rng.choice(lengths)).tolist()
        for kind, lengths in LENGTHS.items()
    }
    lines, sections, bars = [f"RndSeed {key}", f"Use {style}", f"Tempo {bpm}"], [], 0
    for kind in rng.choice(FORMS):
        sections.append((bars * 240 / bpm, NAMES[kind]))
        played = chords[kind] + chords[kind][-1:] * int(rng.choice(3, p=[0.86, 0.07, 0.07]))
        volume = "f" if kind == "C" and rng.random() < 0.7 else "m"
        groove = grooves[list(NAMES).index(kind) % len(grooves)]
        lines += [f"Groove {groove}", f"Volume {volume}", *played]
        bars += len(played)
    (folder / "song.mma").write_text("\n".join(lines) + "\n")
    settings = os.environ | {"PYTHONHASHSEED": "0"}
    made = subprocess.run(["mma", "song.mma"], cwd=folder, env=settings, capture_output=True)
    if made.returncode:
        return None
    midi = mido.MidiFile(folder / "song.mid", clip=True)
    is_whole = abs(midi.length * bpm / 240 - bars) < 1.5 and len(midi.tracks) > 3
    return Song(midi, 240 / bpm, sections, bars * 240 / bpm) if is_whole else None


def record(midi: mido.MidiFile, path: Path, has_drums: bool) -> None:
    pitched = [t for t in midi.tracks if all(getattr(m, "channel", 0) != DRUMS for m in t)]
    tracks = midi.tracks if has_drums else pitched
    mido.MidiFile(ticks_per_beat=midi.ticks_per_beat, tracks=tracks).save(path.with_name("notes"))
    command = "fluidsynth", "-ni", "-r", RATE, "-F", path, SOUNDFONT, path.with_name("notes")
    subprocess.run(list(map(str, command)), check=True, capture_output=True)
    path.with_name("notes").unlink()


def record_guide(song: Song, path: Path) -> None:
    """A click, with each section's name and a count in the bar before it."""
    sound, beat_s = np.zeros(int((song.end_s + 2) * RATE)), song.bar_s / 4
    for beat in range(round(song.end_s / beat_s)):
        ticks = np.arange(RATE // 40)
        click = np.sin(ticks * (0.5 if beat % 4 else 0.8)) * np.exp(-ticks / 100) / 2
        sound[int(beat * beat_s * RATE) :][: len(click)] += click
    for at_s, name in song.sections[1:]:
        for beat, text in enumerate((name, "2", "3", "4")):
            subprocess.run(["espeak-ng", "-s", "240", "-w", str(path), text], check=True)
            word = soundfile.read(path)[0] / 3
            sound[int((at_s + (beat - 4) * beat_s) * RATE) :][: len(word)] += word
    soundfile.write(path, sound, RATE)


def proposed(program: Path, folder: Path) -> Sections:
    """By the times of the bars that it found, which may themselves be wrong."""
    listed = folder.with_suffix(".txt")
    subprocess.run([program, "add", listed, folder], capture_output=True)
    beats = subprocess.run([program, "beats", folder], capture_output=True, text=True).stdout
    text = listed.read_text() if listed.exists() else ""
    start = re.search(r"(?m)^start = ([\d.]+)", text)
    rows = [[float(x) for x in line.split()] for line in beats.splitlines()]
    bars_s = [s for s, place in rows if place == 1 and s > (float(start[1]) if start else 0) - 0.1]
    items = ", ".join(re.findall(r"(?m)^sections = (.*)", text))
    found = re.findall(r"([\w-]+) (\d+)", items)
    return [(bars_s[int(bar) - 1], name) for name, bar in found if int(bar) <= len(bars_s)]


def score(song: Song, found: Sections) -> list[float]:
    """The shares of true and of proposed starts that the other has, and of bars rightly named."""
    true_s, found_s = (np.array([s for s, _ in each[1:]]) for each in (song.sections, found))
    is_near = abs(true_s[:, None] - found_s) < song.bar_s / 3
    times_s = np.arange(song.bar_s / 2, song.end_s, song.bar_s)
    names = [
        [next((name for s, name in reversed(each) if s < at_s), "") for at_s in times_s]
        for each in (song.sections, found)
    ]
    right = is_near.any(0).mean() if len(found_s) else 0
    return [is_near.any(1).mean(), right, np.mean(np.array(names[0]) == np.array(names[1]))]


def measure(program: Path, style: Path, seed: int, kept: Path) -> list[list[float]] | None:
    scratch = kept / str(seed)
    scratch.mkdir(exist_ok=True)
    song = write_song(style, scratch, np.random.default_rng(seed))
    if not song:
        return None
    folders = {name: scratch / name for name in CONDITIONS}
    for folder in folders.values():
        folder.mkdir(exist_ok=True)
    song.midi.save(folders["midi"] / "song.mid")
    record(song.midi, folders["mix"] / "song.wav", True)
    record(song.midi, folders["drumless"] / "song.wav", False)
    (folders["guide"] / "Keys.wav").symlink_to(folders["drumless"] / "song.wav")
    record_guide(song, folders["guide"] / "Guide.wav")
    return [score(song, proposed(program, folder)) for folder in folders.values()]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--first", type=int, default=0, help="of the styles, of which it takes few")
    options = parser.parse_args()
    styles = list(enumerate(mma_styles.styles()))[options.first :: 4]
    with tempfile.TemporaryDirectory() as scratch, Pool() as pool:
        jobs = [(options.build.resolve() / "forebeat", s, n, Path(scratch)) for n, s in styles]
        scores = [each for each in pool.starmap(measure, jobs, 1) if each]
    print(f"{len(scores)} songs\n{'':10}  found  right  named")
    for name, row in zip(CONDITIONS, np.mean(scores, 0)):
        print(f"{name:10}" + "".join(f"{share:7.2f}" for share in row))


if __name__ == "__main__":
    main()
