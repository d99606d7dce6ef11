"""The app under load, in real time. docs/performance.md has the method."""
import argparse
import json
import os
import socket
import subprocess
import tempfile
import threading
import time
import urllib.request
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
import websocket
from feeder import print_table
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.by import By

SERVER, RATE, PERIOD, PORT = "forebeat-bench", 48000, 256, 8471
SCREENS, SONGS, LIBRARY_SONGS, ROUNDS, ROUND_S, BPM = 20, 300, 1000, 8, 10, 123
URL = f"http://127.0.0.1:{PORT}/"
FLAGS = "headless disable-gpu disable-quic disable-background-networking disable-component-update"

# Notes when each lamp is lit, by the time of day and not by the page's idea of the server's clock.
NOTE_BEATS = """
window.lit = [];
new MutationObserver((changes) => {
  if (changes.some((change) => change.target.className)) lit.push(Date.now() / 1000);
}).observe(document.getElementById('beats'), {subtree: true, attributes: true});
"""
Span = tuple[float, float]


def ask(path: str, body: object = None, method: str = "POST") -> Any:
    data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
    request = urllib.request.Request(f"{URL}api/{path}", data, method=method)
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as answer:
        return json.load(answer)


def get(path: str) -> Any:
    return ask(path, None, "GET")


def wait_until(condition: Callable[[], object], step_s: float = 0.005) -> None:
    deadline = time.monotonic() + 120
    while time.monotonic() < deadline:
        with suppress(OSError):
            if condition():
                return
        time.sleep(step_s)
    raise TimeoutError


def write_songs(folder: Path) -> None:
    """Three minutes of noise that is struck on each beat, as MP3, under many names."""
    seconds = np.arange(180 * 44100) / 44100
    noise = np.random.default_rng(1).uniform(-0.3, 0.3, (len(seconds), 2))
    soundfile.write(folder / "a.wav", noise * np.exp(-8 * (seconds % (60 / BPM)))[:, None], 44100)
    subprocess.run("ffmpeg -v error -i a.wav -b:a 192k a.mp3".split(), cwd=folder, check=True)
    library = "forebeat-library = 1\n"
    for n in range(LIBRARY_SONGS):
        os.link(folder / "a.mp3", folder / f"{n}.mp3")
        library += f"[Song {n}]\nclip = {n}.mp3\ntempo = {BPM}\nsections = A 1, B 33\n"
    (folder / "songs.txt").write_text(library)
    for name, numbers in (("long", range(SONGS)), ("short", [SONGS])):
        songs = "".join(f"[Song {n}]\n" for n in numbers)
        (folder / f"{name}.txt").write_text(f"library = songs.txt\nthen = next\n{songs}")


@contextmanager
def running(*words: object, **variables: str) -> Iterator[None]:
    quiet = subprocess.DEVNULL
    process = subprocess.Popen(
        list(map(str, words)), env={**os.environ, **variables}, stdout=quiet, stderr=quiet
    )
    try:
        yield
    finally:
        process.terminate()
        process.wait()


class Screen(threading.Thread):
    """Notes when each message about the stage comes."""

    def __init__(self) -> None:
        super().__init__()
        self.socket = websocket.create_connection(
            f"ws://127.0.0.1:{PORT}/api/socket", skip_utf8_validation=True
        )
        self.seen: list[tuple[float, str]] = []
        self.start()

    def run(self) -> None:
        with suppress(websocket.WebSocketException, OSError):
            while text := self.socket.recv():
                if text.endswith('"stage"}'):
                    self.seen.append((time.monotonic(), text))

    def first_sight_s(self, words: str, since_s: float) -> float:
        return next(at_s for at_s, text in self.seen if at_s > since_s and words in text)


@contextmanager
def load(folder: Path) -> Iterator[list[Screen]]:
    """The screens, and imports one after another."""
    is_over = threading.Event()
    track = (folder / "a.mp3").read_bytes()

    def keep_importing() -> None:
        while not is_over.is_set():
            drop = ask("drops", 0)["drop"]
            for n in range(4):
                ask(f"drops/{drop}?name=Take+{drop}.{n}.mp3", track, "PUT")
            ask(f"drops/{drop}")
            wait_until(
                lambda: (news := get("topics/import"))["drop"] == drop and news["is_done"], 0.1
            )

    small = [(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)]
    deaf = websocket.create_connection(f"ws://127.0.0.1:{PORT}/api/socket", sockopt=small)
    screens = [Screen() for _ in range(SCREENS - 1)]
    importer = threading.Thread(target=keep_importing)
    importer.start()
    try:
        yield screens
    finally:
        is_over.set()
        importer.join()
        deaf.shutdown()
        for screen in screens:
            screen.socket.abort()
            screen.join()


def play_round() -> Span:
    ask("controls/go", 1)
    start_s = time.monotonic()
    time.sleep(ROUND_S)
    ask("controls/stop", 1)
    time.sleep(0.5)
    return start_s, start_s + ROUND_S


def time_commands(screens: list[Screen]) -> list[float]:
    """From sending each to its showing on the last screen."""
    sent = []
    for n in range(30):
        for symbol, value, words in (
            ("go", 1, '"next_beat"'),
            ("repeat", 1, '"repeat":true'),
            ("repeat", 0, '"repeat":false'),
            ("next_song", 1, f'"title":"Song {n + 1}"'),
        ):
            sent.append((time.monotonic(), words))
            ask(f"controls/{symbol}", value)
            time.sleep(0.257)
    return [max(each.first_sight_s(words, at_s) for each in screens) - at_s for at_s, words in sent]


@contextmanager
def browser(folder: Path) -> Iterator[webdriver.Chrome]:
    options = webdriver.ChromeOptions()
    for flag in [*FLAGS.split(), f"user-data-dir={folder}/browser"] + ["no-sandbox"] * (
        not os.geteuid()
    ):
        options.add_argument(f"--{flag}")
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    options.add_argument("--window-size=1280,800")
    driver = webdriver.Chrome(service=Service("chromedriver"), options=options)
    try:
        yield driver
    finally:
        driver.quit()


def time_opening(folder: Path, page: webdriver.Chrome) -> list[float]:
    """Until the page lists every song, and the first is ready to play."""
    rows = "return document.querySelectorAll('#songs li').length"
    page.get(f"{URL}#set")
    times_s = []
    for _ in range(5):
        for name, title, count in (("short", f"Song {SONGS}", 1), ("long", "Song 0", SONGS)):
            time.sleep(1)
            start_s = time.monotonic()
            ask("lists", {"path": str(folder / f"{name}.txt")})
            wait_until(lambda: page.execute_script(rows) == count)
            wait_until(
                lambda: (song := get("topics/stage")["song"])["is_ready"] and song["title"] == title
            )
        times_s.append(time.monotonic() - start_s)
    return times_s


def time_library(page: webdriver.Chrome) -> tuple[list[float], list[float]]:
    """From a click on it until its songs are shown, and from typing until only the one is."""
    first = "return document.querySelector('#found li')?.textContent ?? ''"
    opening_s, searching_s = [], []
    for number in range(LIBRARY_SONGS - 5, LIBRARY_SONGS):
        page.refresh()
        time.sleep(2)
        start_s = time.monotonic()
        page.find_element(By.CSS_SELECTOR, "#library summary").click()
        wait_until(lambda: "Song 0" in page.execute_script(first))
        opening_s.append(time.monotonic() - start_s)
        start_s = time.monotonic()
        page.find_element(By.ID, "search").send_keys(f"song {number}")
        wait_until(lambda: f"Song {number}" in page.execute_script(first))
        searching_s.append(time.monotonic() - start_s)
    return opening_s, searching_s


def watch_beats(page: webdriver.Chrome) -> list[float]:
    page.get(f"{URL}#stage")
    time.sleep(2)
    page.execute_script(NOTE_BEATS)
    for _ in range(3):
        play_round()
    return [at_s - time.time() + time.monotonic() for at_s in page.execute_script("return lit")]


def spread(values: Any, scale: float) -> list[str]:
    return [
        str(len(values)),
        *(f"{scale * x:.0f}" for x in np.percentile(values, (0, 50, 99, 100))),
    ]


def report_blocks(log: np.ndarray, rounds: dict[str, list[Span]]) -> None:
    rows = {}
    for name, spans in rounds.items():
        each = [1e6 * log[(log[:, 0] > start) & (log[:, 0] < end), 1] for start, end in spans]
        median, high = np.percentile(np.concatenate(each), (50, 99.9))
        worst = ", ".join(f"{us:.0f}" for us in sorted(map(max, each)))
        held = sum(np.count_nonzero(log[(log[:, 0] > a) & (log[:, 0] < b), 3]) for a, b in spans)
        rows[name] = [f"{median:.0f}", f"{high:.0f}", worst, str(held)]
    print_table("A block, µs", ["median", "99.9 %", "the worst of each round", "held up"], rows)


def measure(build: Path, folder: Path) -> None:
    rounds: dict[str, list[Span]] = defaultdict(list)
    words = (
        "app",
        folder / "long.txt",
        "--no-browser",
        "--port",
        PORT,
        "--outputs",
        4,
        "-s",
        "ears_db=-60",
    )
    variables = {"LD_PRELOAD": f"{build}/block-timer.so", "BLOCK_LOG": f"{folder}/blocks"}
    homes = {"XDG_STATE_HOME": str(folder), "XDG_DATA_HOME": str(folder)}
    start_s = time.monotonic()
    with running(build / "forebeat", *words, **variables, **homes):
        wait_until(lambda: get("topics/stage")["song"]["is_ready"])
        started_s = time.monotonic() - start_s
        with browser(folder) as page:
            opening_s = time_opening(folder, page)
            library_s, searching_s = time_library(page)
            with load(folder):
                lit_s = watch_beats(page)
        for _ in range(ROUNDS):
            rounds["Alone"].append(play_round())
            with ExitStack() as loops:
                for _ in os.sched_getaffinity(0):
                    loops.enter_context(running("sh", "-c", "while :; do :; done"))
                rounds["Beside empty loops"].append(play_round())
            with load(folder):
                rounds["Under load"].append(play_round())
        with load(folder) as screens:
            commands_s = time_commands(screens)
    log = np.loadtxt(folder / "blocks")
    clicks_s = log[(log[:, 2] > lit_s[0] - 0.1) & (log[:, 2] < lit_s[-1] + 0.1), 2]
    late_s = [min(np.array(lit_s) - click_s, key=abs) for click_s in clicks_s]
    report_blocks(log, rounds)
    rows = {
        "A command reaches every screen": spread(commands_s, 1000),
        "The page's beat, after the click": spread(late_s, 1000),
        f"A list of {SONGS} songs opens": spread(opening_s, 1000),
        f"Its library of {LIBRARY_SONGS} songs is shown": spread(library_s, 1000),
        "A search of that finds its song": spread(searching_s, 1000),
        "The app starts with that list": spread([started_s], 1000),
    }
    print_table("ms", ["count", "least", "median", "99 %", "most"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    build = parser.parse_args().build.resolve()
    os.environ.update(JACK_DEFAULT_SERVER=SERVER, JACK_NO_AUDIO_RESERVATION="1")
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        write_songs(folder)
        stack.enter_context(
            running(*f"jackd --name {SERVER} -d dummy -r {RATE} -p {PERIOD} -P 4".split())
        )
        subprocess.run(["jack_wait", "--wait", "--timeout=10"], capture_output=True, check=True)
        measure(build, folder)


if __name__ == "__main__":
    main()
