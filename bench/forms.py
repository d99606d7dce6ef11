"""How the backing keeps to a band that plays a known song, as written or not."""
import argparse
import subprocess
import tempfile
from dataclasses import dataclass
from multiprocessing import Pool
from pathlib import Path

import numpy as np
import room
import soundfile
from arrangements import REHEARSAL_SEED, Section, Song, songs
from feeder import Builds, parse_options, print_table
from gig import FIRST_KEY, Gig, render, write_midi
from takes import Performance, is_hit

SCENES = "as_written", "chorus_twice", "verse_longer", "verse_skipped"
BARS_TO_NOTICE = 2
KITS: list[room.Kit] = []  # by microphone; filled before the pool forks


@dataclass
class Result:
    copes: bool
    jumps: bool


def as_played(scene: str, form: list[Section]) -> tuple[list[Section], int]:
    """The sections that the band plays, and how often they surprise a listener."""
    at = [name for name, _ in form].index("Chorus")
    return {
        "as_written": (form, 0),
        "chorus_twice": (form[: at + 1] + form[at:], 1),
        "verse_longer": (form[:at] + [("Verse", [4] * 4)] + form[at:], 2),
        "verse_skipped": (form[: at + 1] + form[at + 3 :], 1),
    }[scene]


def record(gig: Gig, number: int, path: Path) -> Path:
    """A song has one kit, but the room and the balance differ from take to take."""
    if not KITS:
        gig.write(path)
        return path
    hits = np.array([(t, data[1], data[2]) for t, data in sorted(gig.messages) if is_hit(data)])
    beats, name = np.concatenate(gig.bars), f"{number} {path.name}"
    played = Performance(name, "", sorted(gig.messages), hits[4:], beats, beats, 0, gig.now)
    sound = room.record(played, KITS[number % len(KITS)])
    soundfile.write(path, sound, room.RATE, "FLOAT", format="WAV")
    return path


def prepare(program: Path, folder: Path, number: int, song: Song, source: str) -> Path:
    """A take that is refused leaves the song with no part."""
    write_midi(folder / "song.mid", song.clip(drums=source == "clip"), 480)
    listed = folder / "set.ini"
    listed.write_text("[Song]\nclip = song.mid\nmute = 10\nloop = off\nfollow = form\n")
    if source == "rehearsal":
        take = record(song.play(program, song.form, REHEARSAL_SEED)[0], number, folder / source)
        command = [program, "rehearse", take, "--set-list", listed, "--song", "1"]
        subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL)
    return listed


def play(program: Path, listed: Path, number: int, song: Song, scene: str) -> Result:
    """A bar is right if the backing plays that bar of a section of that name."""
    form, surprises = as_played(scene, song.form)
    (gig, bars), written = song.play(program, form, number), list(song.bars(song.form, 0))
    notes = render(program, record(gig, number, listed.with_name(scene)), "--set-list", listed)
    wrong = 0
    for bar, beats in zip(bars, gig.bars):
        keys = [key for t, key in notes if abs(t - beats[0]) < (beats[1] - beats[0]) / 2]
        is_free = (scene, bar.section) == ("verse_longer", "Verse")  # any of its bars will do
        wrong += not any(
            heard.section == bar.section and (is_free or heard.index == bar.index)
            for heard in (written[key - FIRST_KEY] for key in keys)
        )
    steps = np.diff([key for _, key in notes])
    return Result(wrong <= BARS_TO_NOTICE * surprises, bool(np.any((steps < 0) | (steps > 2))))


def play_all(builds: Builds, source: str, number: int, song: Song) -> list[Result]:
    program = builds.program("forebeat", song.drummer)
    with tempfile.TemporaryDirectory() as scratch:
        listed = prepare(program, Path(scratch), number, song, source)
        return [play(program, listed, number, song, scene) for scene in SCENES]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--microphone", action="store_true", help="on the kits not trained on")
    options = parse_options(parser)
    KITS.extend(room.left_out_kits().values() if options.microphone else ())
    repertoire, rows = list(enumerate(songs(options.data))), {}
    with Pool() as pool:
        for source in "clip", "rehearsal":
            jobs = [(options.builds, source, *numbered) for numbered in repertoire]
            scenes = list(zip(*pool.starmap(play_all, jobs, 1)))
            shares = [f"{np.mean([result.copes for result in scene]):.2f}" for scene in scenes]
            rows[source] = [*shares, str(sum(result.jumps for result in scenes[0]))]
    heading = f"{len(repertoire)} songs by {'microphone' if KITS else 'MIDI'}, with a part from"
    print_table(heading, [*SCENES, "false jumps"], rows)


if __name__ == "__main__":
    main()
