"""Takes of real drummers, from the Groove MIDI Dataset if it lies beside the project."""
import csv
import subprocess

from harness import FOREBEAT, ROOT
from music import KICK

DRUMMERS = ROOT / "../shared/drummers"


def real_takes(folder=DRUMMERS):
    """Rock of over a minute at a middling tempo, each with that tempo. None without the data."""
    if not (folder / "info.csv").exists():
        return []
    with open(folder / "info.csv") as file:
        return [
            (folder / row["midi_filename"], float(row["bpm"]))
            for row in csv.DictReader(file)
            if row["style"].startswith("rock")
            and row["time_signature"] == "4-4"
            and 95 <= float(row["bpm"]) <= 135
            and float(row["duration"]) > 60
        ]


def real_hits(scratch, folder=DRUMMERS):
    """Of each that begins with a kick on beat one: the (seconds, note, velocity) of its hits."""
    for path, bpm in real_takes(folder):
        words = FOREBEAT, "render", path, "-o", "take.mid", "--events", "take.txt"
        subprocess.run(words, cwd=scratch, check=True, capture_output=True)
        rows = (line.split("\t") for line in (scratch / "take.txt").read_text().splitlines()[1:])
        heard = ((float(row[0]), *map(int, row[3].split())) for row in rows if row[2] == "in")
        hits = [(at, *data) for at, status, *data in heard if status >> 4 == 9 and data[1]]
        if any(note == KICK and at < 0.05 for at, note, _ in hits):
            yield hits, bpm
