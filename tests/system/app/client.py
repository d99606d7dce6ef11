"""Starts the app, and talks to it as its page does."""
import http.client
import json
import os
import re
import signal
import urllib.parse
from pathlib import Path

import websocket

import backing
from app.browser import LAPTOP, Browser
from harness import BUILD, FOREBEAT, RATE, SERVER, Program, SystemTest, wait_for


class App(Program):
    """`forebeat app`."""

    address = "127.0.0.1"

    def wait_until_served(self):
        self.wait_for("Forebeat is at")
        self.port = int(re.search(r"is at http://127.0.0.1:(\d+)/", "\n".join(self.lines))[1])
        self.url = f"http://127.0.0.1:{self.port}/"
        return self

    def request(self, method, path, body=None, headers=None):
        """Gives the status, and the answer: as a value if it is JSON."""
        connection = http.client.HTTPConnection(self.address, self.port, timeout=60)
        try:
            is_raw = body is None or isinstance(body, bytes)
            connection.request(method, path, body if is_raw else json.dumps(body), headers or {})
            self.response = response = connection.getresponse()
            is_json = response.getheader("Content-Type") == "application/json"
            return response.status, json.loads(response.read()) if is_json else response.read()
        finally:
            connection.close()

    def _expect(self, method, path, body=None):
        status, answer = self.request(method, f"/api/{path}", body)
        assert status == 200, f"{method} {path}: {status} {answer}"
        return answer

    def get(self, path):
        return self._expect("GET", path)

    def post(self, path, body=None):
        return self._expect("POST", path, body)

    def press(self, symbol):
        self.post(f"controls/{symbol}", 1)

    def wait_until(self, topic, condition, seconds=60):
        """Gives the topic as it then is."""
        seen = [None]

        def holds():
            seen[0] = self.get(f"topics/{topic}")
            return condition(seen[0])

        try:
            wait_for(holds, topic, seconds)
        except AssertionError as failure:
            raise AssertionError(f"{failure}, which was last {str(seen[0])[:2000]}") from None
        return seen[0]

    def wait_for_song(self, title):
        return self.wait_until(
            "stage", lambda s: s["song"]["is_ready"] and s["song"]["title"] == title
        )

    def faults(self):
        return " | ".join(fault["text"] for fault in self.get("topics/stage")["faults"])

    def titles(self):
        return [song["title"] for song in self.get("topics/set")["songs"]]

    def try_edit(self, path, **fields):
        version = self.get("topics/set")["version"]
        return self.request("POST", f"/api/{path}", {"version": version, **fields})

    def edit(self, path, **fields):
        status, answer = self.try_edit(path, **fields)
        assert status == 200, f"{path} {fields}: {status} {answer}"

    def upload(self, drop, name, content, headers=None):
        query = urllib.parse.urlencode({"name": name})
        return self.request("PUT", f"/api/drops/{drop}?{query}", content, headers)

    def begin_import(self, files):
        drop = self.post("drops", sum(map(len, files.values())))["drop"]
        for name, content in files.items():
            status, answer = self.upload(drop, name, content)
            assert status == 200, f"{name}: {status} {answer}"
        self.post(f"drops/{drop}")
        return drop

    def drop(self, files):
        """Imports some contents by their names, and gives the news of that."""
        drop = self.begin_import(files)
        return self.wait_until("import", lambda news: news["drop"] == drop and news["is_done"], 120)

    def open_socket(self, query="", **options):
        url = f"ws://{self.address}:{self.port}/api/socket{query}"
        return websocket.create_connection(
            url, 10, suppress_origin="origin" not in options, **options
        )

    def kill(self):
        self.process.kill()
        self.process.wait()

    def children(self, command):
        return [each for each in children_of(self.process.pid) if command in words_of(each)]

    def child(self, command):
        """The id of its player, or of the process that runs its sound server."""
        return wait_for(lambda: self.children(command), command)[0]

    def crash(self, process):
        """Kills one that it plays by, and waits until it has another player."""
        old = self.child("app-player")
        os.kill(process, signal.SIGKILL)
        wait_for(lambda: self.child("app-player") != old, "another player")
        self.wait_until("stage", lambda stage: stage["is_running"])


def children_of(process):
    lists = Path(f"/proc/{process}/task").glob("*/children")
    try:
        return [int(child) for each in lists for child in each.read_text().split()]
    except OSError:  # a thread has ended
        return children_of(process)


def words_of(process):
    """Its command line; or none, once it has ended."""
    try:
        return Path(f"/proc/{process}/cmdline").read_text().split("\0")[:-1]
    except OSError:
        return []


def next_of(socket, kind):
    while (message := json.loads(socket.recv()))["type"] != kind:
        continue
    return message


def onsets(sound, threshold=0.02, gap_s=0.2):
    """In seconds of a recording from JACK."""
    times = []
    for frame, sample in enumerate(sound):
        if abs(sample) > threshold and (not times or frame / RATE > times[-1] + gap_s):
            times.append(frame / RATE)
    return times


class AppTest(SystemTest):
    def setUp(self):
        super().setUp()
        self.env["XDG_RUNTIME_DIR"] = str(self.folder)  # where there is no PipeWire
        self.env["ALSA_CONFIG_PATH"] = "/dev/null"  # and so no real sound card
        self.sets = self.folder / ".local/share/forebeat/sets"
        self.memory = self.folder / ".local/state/forebeat/app.json"

    def start_app(self, *options, program=(FOREBEAT,), server=SERVER):
        """With no `server`, it looks for any, and starts its own if there is none."""
        self.take_turn()  # or it might join another test's server
        words = *program, "app", "--no-browser", "--port", 0, *options
        named = ("--server", server) if server else ()
        return self.start(*words, *named, kind=App).wait_until_served()

    def start_running(self, *options, **named):
        app = self.start_app(*options, **named)
        app.wait_until("stage", lambda stage: stage["is_running"])
        return app

    def start_kit(self):
        device = self.start(BUILD / "fake-device", "usb", "TD-17")
        self.wait_for_port("usb:TD-17")
        return device

    def start_drummer(self, bars):
        """Counts in, and plays rock."""
        options = "--name", "kit", "--set", "enabled=0", "--tail", 0.2, "--out=forebeat:midi_in"
        return self.start(FOREBEAT, "run", *options, "--play", self.performance(bars))

    def open_page(self, url, size=LAPTOP):
        browser = Browser(self.folder / f"browser{len(self._cleanups)}", self.env, size)
        self.addCleanup(browser.close)
        self.addCleanup(lambda: self.assertEqual(browser.errors(), []))
        browser.open(url)
        return browser

    def record(self, seconds, *outputs):
        """Gives a function that waits for the end, and gives each output's sound."""
        path = self.folder / "recorded.wav"
        ports = [f"forebeat:{output}" for output in outputs]
        recorder = self.start("jack_rec", "-f", path, "-d", seconds, "-B", 1 << 22, *ports)
        wait_for(lambda: "jackrec" in self.call("jack_lsp", "-c", ports[-1]).stdout, "the recorder")

        def sounds():
            recorder.finish()
            return backing.read(path)

        return sounds

    def track(self, bpm=120, beats=16, speeding=0.0):
        """The bytes of a WAV file."""
        times = backing.beat_times(bpm, beats, 0.25, speeding)
        return backing.write(self.folder / "made.wav", backing.band(times)).read_bytes()

    def write_list(self, text, name="gig.txt"):
        (self.folder / name).write_text(text)
        return self.folder / name
