"""The browser edition, served from a sub-folder by a plain server, with a private PulseAudio."""

import json
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path

import numpy as np

from app.browser import LAPTOP, Browser
from app.client import AppTest
from harness import BUILD, RATE, wait_for

CHANNELS = (
    "front-left front-right front-center lfe rear-left rear-right side-left side-right".split()
)
FAKE_MIDI = (Path(__file__).parent / "fake_midi.js").read_text()
BE_BUSY = "setInterval(() => { for (const end = Date.now() + 50; Date.now() < end; ); }, 70)"
ASK = """
const [method, path, body, done] = arguments;
import('./transport.js').then(({request}) => request(method, path, body ?? undefined))
  .then(done, (error) => done({error: error.message, status: error.status}));
"""


class Page(Browser):
    def ask(self, method, path, body=None):
        return self.driver.execute_async_script(ASK, method, path, body)

    def get(self, path):
        return self.ask("GET", path)

    def post(self, path, body=None):
        answer = self.ask("POST", path, body)
        assert "error" not in answer, answer
        return answer

    def wait_until(self, topic, holds, seconds=60):
        seen = {}

        def held():
            nonlocal seen
            seen = self.get(f"topics/{topic}")
            return seen.get("type") == topic and holds(seen)

        try:
            wait_for(held, f"a state of {topic}", seconds)
        except AssertionError as failure:
            raise AssertionError(f"{failure}: {seen} {self.errors()}") from None
        return seen

    def wait_until_shown(self):
        """The first visit reloads the page."""
        is_shown = "return crossOriginIsolated && Boolean(document.body?.dataset.view)"
        wait_for(lambda: self.run(is_shown), "the page")
        return self.wait_until("stage", bool)

    def wait_until_ready(self, title=None):
        self.wait_until_shown()
        self.type("z")  # lets it make sound

        def is_ready(stage):
            song = stage["song"]
            return stage["is_running"] and (
                not title or song["is_ready"] and song["title"] == title
            )

        return self.wait_until("stage", is_ready)

    def titles(self):
        return [song["title"] for song in self.get("topics/set")["songs"]]

    def drum(self, hits, device="TD-17"):
        """Each is (seconds, note, velocity). Gives the time of day at which they begin."""
        return self.run("return fakeMidi.play(...arguments)", device, hits) / 1000

    def before_each_page(self, script):
        self.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": script})


class Recording:
    """Of the card's channels, and the time of day of its first frame."""

    def __init__(self, env, channels, kept):
        words = "parec -d card.monitor --format=float32le --latency-msec=20 --no-remix".split()
        layout = f"--channels={channels}", f"--channel-map={','.join(CHANNELS[:channels])}"
        self.process = subprocess.Popen(
            [*words, f"--rate={RATE}", *layout], env=env, stdout=subprocess.PIPE
        )
        self.pieces, self.starts_s = [], []
        self.reader = threading.Thread(target=self._read, args=(channels, kept))
        self.reader.start()

    def _read(self, channels, kept):
        frames = RATE // 200
        while (
            len(piece := self.process.stdout.read(4 * channels * frames)) == 4 * channels * frames
        ):
            self.pieces.append(np.frombuffer(piece, "<f4").reshape(-1, channels)[:, kept].copy())
            self.starts_s.append(time.time() - len(self.pieces) * frames / RATE)

    def end(self):
        self.process.terminate()
        self.reader.join()
        self.process.wait()
        self.process.stdout.close()
        self.start_s = np.percentile(self.starts_s, 5)
        return np.concatenate(self.pieces).T


class WebTest(AppTest):
    def setUp(self):
        super().setUp()
        self.site = self.folder / "site/some/where"
        shutil.copytree(BUILD / "web", self.site)
        (self.site / "ticks.js").write_text("setInterval(() => postMessage(0), 4);")
        self.env["PULSE_SERVER"] = f"unix:{self.folder}/pulse-socket"
        self.serve()

    def serve(self, port=0):
        words = "-u", "-m", "http.server", "--bind", "127.0.0.1", "--directory", "site", port
        self.server = self.start(sys.executable, *words)
        self.server.wait_for("Serving HTTP")
        self.port = int(self.server.lines[0].split()[5])
        self.url = f"http://127.0.0.1:{self.port}/some/where/"

    def start_pulse(self, channels=2):
        """The microphone hears the card's last channel."""
        self.channels = channels
        layout = ",".join(CHANNELS[:channels])
        config = self.folder / "pulse.conf"
        config.write_text(
            f"default-sample-channels = {channels}\ndefault-channel-map = {layout}\n"
            f"default-sample-rate = {RATE}\nenable-shm = no\n"
        )
        self.env["PULSE_CONFIG"] = str(config)
        modules = (
            f"native-protocol-unix socket={self.folder}/pulse-socket auth-anonymous=1",
            f"null-sink sink_name=card format=float32le channel_map={layout} norewinds=1",
            "remap-source source_name=mic master=card.monitor channels=1 channel_map=mono "
            f"master_channel_map={CHANNELS[channels - 1]} remix=no",
        )
        loads = [f"--load=module-{module}" for module in modules]
        self.start("pulseaudio", "-n", "--exit-idle-time=-1", "--use-pid-file=no", *loads)
        wait_for(
            lambda: not self.call("pactl", "set-default-source", "mic", check=False).returncode,
            "PulseAudio",
        )

    def record(self, kept=slice(None)):
        recording = Recording(self.env, self.channels, kept)
        self.addCleanup(recording.process.kill)
        wait_for(lambda: len(recording.pieces) > 50, "the recorder")
        return recording

    def open_page(self, midi=("TD-17",), profile="browser", flags=()):
        """`midi` names the devices that are plugged in. With None, the browser has no Web MIDI."""
        page = Page(self.folder / profile, self.env, LAPTOP, flags)
        self.addCleanup(page.close)
        page.before_each_page(f"{FAKE_MIDI}\nstandInForMidi({json.dumps(midi)});")
        page.open(self.url)
        return page

    def open_with(self, *paths, songs=1, **options):
        page = self.open_page(**options)
        page.wait_until_ready()
        page.drop(*paths)
        page.wait_for(f"Added {songs} song")
        page.wait_until_ready(page.titles()[0])
        return page
