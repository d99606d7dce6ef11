"""The browser edition beside the native one: in Chromium, in real time, into a null sink.

It stands on the tests' own stand-ins, in tests/web and tests/system.
"""

import argparse
import gzip
import itertools
import os
import shutil
import time
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import mido
import numpy as np
import drummers
import tunes
import soundfile
from harness import BUILD, FOREBEAT, RATE, wait_for
from numpy.typing import NDArray
from web_site import BE_BUSY, CHANNELS, WebTest

Floats = NDArray[np.float64]
Hits = list[tuple[float, int, int]]
TAKES, TAKE_BARS = 4, 16
BPM, SONG_BARS, STEMS, TONE_HZ = 120, 150, 8, 700
DRUMMED_BPM, SPLICE_S = 125, 0.1
SONGS = 30


@contextmanager
def machine(channels: int = 2) -> Iterator[Any]:
    test = WebTest("setUp")
    test.programs = []
    try:
        test.setUp()
        test.start_pulse(channels)
        yield test
    finally:
        test.doCleanups()


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def write_hits(path: Path, hits: Hits) -> None:
    ticks = [
        (round(10000 * at) + late, note, velocity * (not late))
        for at, note, velocity in hits
        for late in (0, 200)
    ]
    track, last = mido.MidiTrack(), 0
    for tick, note, velocity in sorted(ticks):
        track.append(
            mido.Message("note_on", channel=9, note=note, velocity=velocity, time=tick - last)
        )
        last = tick
    mido.MidiFile(ticks_per_beat=5000, tracks=[track]).save(path)


def errors_ms(blips_s: Floats, hits: Hits, bpm: float) -> Floats:
    """Of the backing's beats, from each stroke that is on one. The first two bars are left out."""
    times, weights = np.array([(at, velocity) for at, _, velocity in hits]).T
    near = np.abs(times - np.arange(12, 4 + 4 * TAKE_BARS)[:, None] * 60 / bpm) < 0.06
    near = near[near.any(1)]
    strokes = (near * weights) @ times / (near @ weights)
    return np.array(1000 * (blips_s[np.abs(blips_s - strokes[:, None]).argmin(1)] - strokes))


def native_errors_ms(test: Any, hits: Hits, bpm: float) -> Floats:
    write_hits(test.folder / "hits.mid", hits)
    stems = "".join(f"stem = {path}\n" for path in test.folder.glob("Song*/*.wav"))
    test.write_list(f"[Song]\ntempo = {BPM}\n{stems}")
    words = "--set-list gig.txt -s anchor=0 -o out.mid --audio out.wav".split()
    test.call(FOREBEAT, "render", "hits.mid", *words)
    return errors_ms(tunes.blips(soundfile.read(test.folder / "out.wav")[0][:, 0])[0], hits, bpm)


def browser_errors_ms(test: Any, page: Any, hits: Hits, bpm: float) -> Floats:
    page.post("place", 1)
    page.wait_until_ready("Song")
    recording = test.record()
    start_s = page.drum(hits)
    time.sleep(start_s + hits[-1][0] + 0.5 - time.time())
    blips_s = tunes.blips(recording.end()[0])[0] + recording.start_s - start_s
    page.post("controls/stop", 1)
    time.sleep(2)
    return errors_ms(blips_s, hits, bpm)


def distance(data: Path) -> None:
    """A perfect drummer first gives the lead, as one would for Measure the delay."""
    with machine() as test:
        page = test.open_with(tunes.write_song(test.folder / f"Song {BPM}bpm", BPM, TAKE_BARS + 1))
        page.post("controls/anchor", 0)
        real = itertools.islice(drummers.real_hits(test.folder, data), TAKES)
        takes = [(tunes.counted(hits, bpm, TAKE_BARS), bpm) for hits, bpm in real]
        perfect = tunes.rock(BPM, TAKE_BARS), BPM
        leads_ms = browser_errors_ms(test, page, *perfect), native_errors_ms(test, *perfect)
        row("The lead that is left to set, ms", *(f"{np.median(each):.1f}" for each in leads_ms))
        page.post("controls/lead_ms", np.median(leads_ms[0]))
        native = np.concatenate([native_errors_ms(test, *take) for take in takes])
        for name in ("Median distance from the strokes, ms", "The same, with a busy page"):
            errors = np.concatenate([browser_errors_ms(test, page, *take) for take in takes])
            row(name, *(f"{np.median(np.abs(each)):.1f}" for each in (errors, native)))
            page.run(BE_BUSY)


def write_stems(folder: Path) -> Path:
    """Five minutes. The last is a steady tone, which ends where it began."""
    bass, keys = tunes.stems(BPM, SONG_BARS)
    noise = np.random.default_rng(0).normal(0, 0.003, len(bass))
    for number in range(1, STEMS):
        sound = (bass if number == 1 else keys / STEMS) + np.roll(noise, 1000 * number)
        tunes.write(folder / f"{'bass' if number == 1 else 'keys'} {number}.wav", sound, sound)
    tone = 0.2 * np.sin(2 * np.pi * TONE_HZ * np.arange(len(bass)) / tunes.FILE_RATE)
    return Path(tunes.write(folder / "pad.wav", tone, tone)).parent


def family(pid: int) -> list[int]:
    try:
        tasks = [path.read_text() for path in Path(f"/proc/{pid}/task").glob("*/children")]
    except OSError:
        return []
    return [pid, *(each for child in " ".join(tasks).split() for each in family(int(child)))]


def read_all(pid: int, pattern: str) -> dict[Path, str]:
    """Files of /proc, for a process and its descendants, as far as they last."""
    texts = {}
    for each in family(pid):
        try:
            texts.update({path: path.read_text() for path in Path(f"/proc/{each}").glob(pattern)})
        except OSError:
            continue
    return texts


def audio_cpu(pid: int, word: str, seconds: float = 20) -> str:
    """Of the busiest thread with that word in its name, once the song has begun."""
    time.sleep(4)
    before = read_all(pid, "task/*/schedstat")
    time.sleep(seconds)
    after, names = read_all(pid, "task/*/schedstat"), read_all(pid, "task/*/comm")
    spent_ns = max(
        int(after[path].split()[0]) - int(text.split()[0])
        for path, text in before.items()
        if path in after and word in names.get(path.with_name("comm"), "")
    )
    return f"{spent_ns / 1e7 / seconds:.1f}"


def timed(work: Callable[[], object]) -> str:
    """It first lets the last song be decoded, and its files be written."""
    os.sync()
    time.sleep(10)
    began_s = time.monotonic()
    work()
    return f"{time.monotonic() - began_s:.1f}"


def set_up_stems(api: Any) -> None:
    """They share the hall and the stems' outputs, and the tone has output 5 to itself."""
    song = api.get("songs/1")
    pairs = [
        (5, 5) if "pad" in stem["file"] else [(1, 2), (7, 8)][number % 2]
        for number, stem in enumerate(song["stems"])
    ]
    stems = [{"first": first, "last": last, "level": 0} for first, last in pairs]
    api.post("songs/1", {"version": song["version"], "stems": stems, "loop": "on"})
    api.post("controls/outputs", 4)


def gaps_s(tone: NDArray[np.float32]) -> Floats:
    """A gap or a jump in a sine leaves what no sine explains."""
    rest = tone[2:] + tone[:-2] - np.float32(2 * np.cos(2 * np.pi * TONE_HZ / RATE)) * tone[1:-1]
    spans = np.abs(tone[: len(tone) // 96 * 96]).reshape(-1, 96).max(1)
    faults = np.union1d(np.flatnonzero(np.abs(rest) > 0.01), 96 * np.flatnonzero(spans < 0.02))
    return np.array(faults[np.diff(faults, prepend=-RATE) > RATE // 10] / RATE)


def counted(times_s: Floats) -> str:
    return ", ".join([str(len(times_s)), *(f"at {each:.2f} s" for each in times_s)])


def play_bare_tone(test: Any, minutes: float) -> None:
    """On output 6, with the browser's latency. It shows the pauses of the machine itself."""
    second = 0.2 * np.sin(2 * np.pi * TONE_HZ * np.arange(RATE) / RATE)
    np.tile(second.astype("<f4"), round(60 * minutes)).tofile(test.folder / "tone.raw")
    words = "pacat --format=float32le --channels=1 --no-remix --latency-msec=64 tone.raw".split()
    test.start(*words, f"--rate={RATE}", f"--channel-map={CHANNELS[5]}")
    os.sync()
    time.sleep(2)


def drop(page: Any, path: Path) -> None:
    count = len(page.titles())
    page.drop(path)
    page.wait_until("set", lambda listed: len(listed["songs"]) > count, 300)


def import_while_playing(test: Any, page: Any, minutes: float, bar_one_s: float) -> None:
    """Where the song goes round, the tone is spliced to itself, and may cancel for a moment."""
    play_bare_tone(test, minutes + 1)
    recording = test.record(slice(4, 6))
    end_s, imports = time.time() + 60 * minutes, 0
    while time.time() < end_s:
        imports += 1
        track = shutil.copy(test.folder / "mix.mp3", test.folder / f"Track {imports}.mp3")
        drop(page, track)
        track.unlink()
        page.post("songs/3", {"version": page.get("topics/set")["version"], "remove": True})
    name = f"Dropouts in {minutes:g} minutes and {imports} imports; natively, in a bare tone"
    played_s, bare_s = (gaps_s(tone) + recording.start_s - bar_one_s for tone in recording.end())
    round_s = SONG_BARS * 240 / DRUMMED_BPM
    is_splice = np.abs(played_s - round_s * np.round(played_s / round_s)) < SPLICE_S
    row(name, counted(played_s[~is_splice]), counted(bare_s))
    row(f"Dips at the loop's splices, which come every {round_s:g} s", counted(played_s[is_splice]))


def native_costs(test: Any, stems: Path, mix: Path) -> list[str]:
    test.start_jack(synchronous=False, period=1024, outputs=8)
    app = test.start_running()
    files = {f"{stems.name}/{path.name}": path.read_bytes() for path in stems.iterdir()}
    costs = [timed(lambda: app.drop(files))]
    set_up_stems(app)
    costs.append(timed(lambda: app.drop({mix.name: mix.read_bytes()})))
    write_hits(test.folder / "hits.mid", tunes.rock(DRUMMED_BPM, 16))
    words = "--name kit --set enabled=0 --out=forebeat:midi_in --play hits.mid".split()
    test.start(FOREBEAT, "run", *words)
    costs.append(audio_cpu(app.process.pid, ""))
    for program in reversed(test.programs[2:]):
        program.end()
    return costs


def browser_costs(page: Any, stems: Path, mix: Path, minutes: float) -> tuple[list[str], float]:
    """It is left playing for so long. Also gives the time of day of bar 1."""
    costs = [timed(lambda: drop(page, stems))]
    set_up_stems(page)
    costs.append(timed(lambda: drop(page, mix)))
    page.click("Stage")
    count_s = page.drum(tunes.rock(DRUMMED_BPM, round((minutes + 2) * DRUMMED_BPM / 4)))
    costs.append(audio_cpu(page.driver.service.process.pid, "Audio"))
    return costs, count_s + 240 / DRUMMED_BPM


def costs(minutes: float) -> None:
    names = (
        "Importing eight WAV stems of five minutes, s",
        "Importing an MP3 of five minutes, s",
        "The audio thread, with those stems on eight outputs, % of a core",
    )
    with machine(8) as test:
        stems, mix = write_stems(test.folder / f"Song {BPM}bpm"), test.folder / "mix.mp3"
        test.call("ffmpeg", "-i", stems / "bass 1.wav", mix)
        native = native_costs(test, stems, mix)
        page = test.open_page()
        page.wait_until_ready()
        in_browser, bar_one_s = browser_costs(page, stems, mix, minutes)
        for cells in zip(names, in_browser, native):
            row(*cells)
        import_while_playing(test, page, minutes, bar_one_s)


def memory() -> None:
    """Each song is got ready in turn, and shown in Set."""
    with machine() as test:
        stems = write_stems(test.folder / "stems")
        test.call("ffmpeg", "-i", stems / "bass 1.wav", "mix.mp3")
        with zipfile.ZipFile(test.folder / "gig.zip", "w") as gig:
            for number in range(SONGS):
                gig.write(test.folder / "mix.mp3", f"tracks/{number}.mp3")
            listed = (f"[Song {n}]\nclip = tracks/{n}.mp3\ntempo = {BPM}\n" for n in range(SONGS))
            gig.writestr("gig.txt", "then = next\n" + "".join(listed))
        page = test.open_page()
        page.wait_until_ready()
        page.drop(test.folder / "gig.zip")
        page.wait_for("Imported")
        most_kb = 0
        for number in range(SONGS):
            page.click(f"Song {number}")
            page.post("place", number + 1)
            page.wait_until_ready(f"Song {number}")
            wait_for(lambda: not page.text("#wave-note"), "the waveform")
            time.sleep(1)
            shares = read_all(page.driver.service.process.pid, "smaps_rollup").values()
            most_kb = max(
                most_kb, sum(int(text.split("Pss:")[1].split()[0]) for text in shares if text)
            )
        row(
            f"The most memory of all Chromium, through {SONGS} songs of five minutes, in MB",
            most_kb // 1000,
            "",
        )


def main() -> None:
    parts = ["size", "distance", "costs", "memory"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("--minutes", type=float, default=30, help="of playing during imports")
    parser.add_argument("--only", nargs="*", choices=parts, default=parts)
    options = parser.parse_args()
    row(f"On {os.cpu_count()} cores", "Browser", "Native")
    row("---", "---", "---")
    if "size" in options.only:
        size = sum(len(gzip.compress(path.read_bytes())) for path in (BUILD / "web").iterdir())
        row("First load, compressed, in MB", f"{size / 1e6:.2f}", "")
    if "distance" in options.only:
        distance(options.data.resolve())
    if "costs" in options.only:
        costs(options.minutes)
    if "memory" in options.only:
        memory()


if __name__ == "__main__":
    main()
