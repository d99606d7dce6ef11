"""Builds probe.c with the engine and a folder of tables, and calls it."""
import ctypes
import subprocess
from functools import cache
from pathlib import Path

import numpy as np
from excerpts import Excerpt

HERE = Path(__file__).resolve().parent
PLUGIN = HERE.parents[1] / "plugin"

# These match the plugin's; the compiler refuses the tables if they do not.
SLOTS, VOICES, DRUMS, MOST_BEATS = 8, 8, 8, 7
JUDGED_BEATS, BEAT_FEATURES, CONTEXT_INPUTS, JUDGE_HIDDEN = 8, 24, 20, 48
BEAT_INPUTS = SLOTS * VOICES + SLOTS + 4
FORECAST_INPUTS, FORECAST_HIDDEN = 60, 48
PHRASE_BEATS, PHRASE_FEATURES, PHRASE_HIDDEN = 8, 24, 48
PHRASE_INPUTS, PHRASE_CONTEXT, VOTES_KEPT = 75, 12, 0.99
METER_INPUT = 10  # where the context's "beats a bar" inputs begin

JUDGE_ROW = np.dtype(
    [
        ("beat_ends_s", "f8"),
        ("w", "f4"),
        ("score", "f4"),
        ("context", "f4", CONTEXT_INPUTS),
        ("beats", "u1", (JUDGED_BEATS, BEAT_INPUTS)),
    ],
    align=True,
)
FORECAST_ROW = np.dtype([("heard_s", "f8"), ("inputs", "f4", FORECAST_INPUTS)], align=True)
PHRASE_ROW = np.dtype(
    [("ends_s", "f8"), ("beat", "f4", PHRASE_INPUTS), ("context", "f4", PHRASE_CONTEXT)], align=True
)
ROOM = 20000


class Ramp(ctypes.Structure):
    _fields_ = [(name, ctypes.c_double) for name in ("time_s", "phi", "w")]


def compile_library(library: Path, *arguments: Path | str) -> None:
    language = ["-std=c11", "-D_GNU_SOURCE", f"-I{PLUGIN}"]
    speed = ["-O3", "-fno-math-errno", "-fno-semantic-interposition"]
    command = ["cc", *language, *speed, "-shared", "-fPIC", *arguments, "-o", library, "-lm"]
    subprocess.run([str(word) for word in command], check=True)


def build(tables: Path, library: Path) -> None:
    folders = "base system model midi listen track groove form song/count song part".split()
    folders += "setlist play announce engine".split()
    sources = [source for folder in folders for source in sorted((PLUGIN / folder).glob("*.c"))]
    compile_library(library, HERE / "probe.c", *sources, *sorted(tables.rglob("*.c")))


def build_microphone(library: Path) -> None:
    """With the detector's tables that are in the source."""
    query = ["pkg-config", "--cflags", "--libs", "kissfft-float"]
    flags = subprocess.check_output(query, text=True).split()
    compile_library(library, HERE / "mic_probe.c", *sorted((PLUGIN / "mic").rglob("*.c")), *flags)


@cache
def load(library: Path) -> ctypes.CDLL:
    return ctypes.CDLL(str(library))


def call(library: Path, name: str, excerpt: Excerpt, row: np.dtype, *more: object) -> np.ndarray:
    hits, rows = np.ascontiguousarray(excerpt.hits), np.empty(ROOM, row)
    filled = load(library)[name](
        ctypes.c_void_p(hits.ctypes.data),
        len(hits),
        excerpt.beats_per_bar,
        *more,
        ctypes.c_void_p(rows.ctypes.data),
        ROOM,
    )
    return rows[:filled]


def judge_rows(library: Path, excerpt: Excerpt) -> np.ndarray:
    return call(library, "probe_judge", excerpt, JUDGE_ROW)


def phrase_rows(library: Path, excerpt: Excerpt) -> np.ndarray:
    first_s = excerpt.hits[0, 0]
    position = np.interp(first_s, excerpt.beats, np.arange(len(excerpt.beats)))
    beat = Ramp(first_s, position, 1 / np.diff(excerpt.beats)[int(position)])
    return call(library, "probe_phrasing", excerpt, PHRASE_ROW, beat)


def forecast_rows(library: Path, excerpt: Excerpt, lead_ms: float) -> np.ndarray:
    return call(library, "probe_forecast", excerpt, FORECAST_ROW, ctypes.c_double(lead_ms))
