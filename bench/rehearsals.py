"""What `forebeat rehearse` finds in a take of a song of which nothing is written."""
import argparse
import csv
import re
import subprocess
import tempfile
from collections import Counter
from functools import partial
from multiprocessing import Pool
from pathlib import Path

import mido
import numpy as np
from arrangements import REHEARSAL_SEED, Song, songs
from feeder import Builds, parse_options, print_table
from gig import Gig
from takes import read

LONGEST_S = 1000


def rehearse(gig: Gig) -> tuple[str, list[int]] | None:
    """The list afterwards, and the quarter notes in each of the part's bars; or None if refused."""
    with tempfile.TemporaryDirectory() as scratch:
        take, listed = Path(scratch, "take.mid"), Path(scratch, "set.txt")
        gig.write(take)  # with none of the file's own tempo or meter
        listed.write_text("[Song]\n")
        command = [str(gig.program), "rehearse", str(take), "--set-list", str(listed), "--song=1"]
        if subprocess.run(command, capture_output=True).returncode:
            return None
        part, bars, meter, ticks = mido.MidiFile(Path(scratch, "Song.part.mid")), [], 4, 0
        for message in part.tracks[0]:
            whole, ticks = divmod(ticks + message.time, meter * part.ticks_per_beat)
            bars += [meter] * whole
            meter = message.numerator if message.type == "time_signature" else meter
        return listed.read_text(), bars


def meter_of(builds: Builds, folder: Path, row: dict[str, str]) -> tuple[str, bool]:
    """And whether it was given an odd bar."""
    gig = Gig(builds.program("forebeat", row["drummer"]), Path(), 0, 0)
    gig.messages = read(folder / row["midi_filename"], LONGEST_S)[0]
    learned = rehearse(gig)
    if not learned:
        return "refused", False
    return re.findall(r"meter = (.*)", learned[0])[0], len(set(learned[1])) > 1


def form_of(builds: Builds, song: Song) -> tuple[bool, bool, int, int, int]:
    """Whether it has odd bars, and all bars are found; and its sections: right, found, there."""
    gig, bars = song.play(builds.program("forebeat", song.drummer), song.form, REHEARSAL_SEED)
    text, lengths = rehearse(gig) or ("", [])
    listed = ", ".join(re.findall(r"sections = (.*)", text))
    found = {sum(lengths[: int(bar) - 1]) for bar in re.findall(r" (\d+)(?:,|$)", listed)} - {0}
    written = [bar.beats for bar in bars]
    there = {sum(written[:n]) for n, bar in enumerate(bars) if n and not bar.index}
    return len(set(written)) > 1, lengths == written, len(found & there), len(found), len(there)


def main() -> None:
    options = parse_options(argparse.ArgumentParser(description=__doc__))
    with open(options.data / "info.csv") as info:
        grooves = [row for row in csv.DictReader(info) if row["beat_type"] == "beat"]
    with Pool() as pool:
        meters = pool.map(partial(meter_of, options.builds, options.data), grooves, 1)
        forms = np.array(pool.map(partial(form_of, options.builds), songs(options.data), 1))
    rows = {}
    for meter in sorted({row["time_signature"] for row in grooves}):
        own = [found for row, found in zip(grooves, meters) if row["time_signature"] == meter]
        tally = Counter(name for name, _ in own).most_common()
        found = ", ".join(f"{count} {name}" for name, count in tally)
        rows[meter.replace("-", "/")] = [str(len(own)), found, str(sum(odd for _, odd in own))]
    print_table("Meter", ["Grooves", "Found", "Given an odd bar"], rows)
    rows = {}
    for has_odd_bars, name in enumerate(("Even", "With odd bars")):
        chosen = forms[forms[:, 0] == has_odd_bars]
        _, whole, right, proposed, there = chosen.sum(0)
        rows[name] = [str(len(chosen)), str(whole), f"{2 * right / (proposed + there):.2f}"]
    print_table("Songs", ["Count", "Every bar right", "F of section starts"], rows)


if __name__ == "__main__":
    main()
