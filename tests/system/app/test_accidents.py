"""Stalls, stray presses and restarts in the middle of a gig."""
import os
import signal
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from selenium.webdriver.common.keys import Keys

import music
from app.client import AppTest
from harness import BUILD, FOREBEAT, wait_for
from music import HAT, RIDE, drummed

KEY, BARS = 21, 40
GIG = "loop = off\ntempo = 160\n" + "".join(f"[Song {n}]\nclip = a.mid\n" for n in range(1, 9))

# As a page-turner that is held: whole presses, none of them marked as a repeat.
HOLD_KEY = """
const start = performance.now();
for (let n = 0; n < 10; n++) {
  const event = new KeyboardEvent('keydown', {key: 'PageDown'});
  Object.defineProperty(event, 'timeStamp', {value: start - 900 + 100 * n});
  document.dispatchEvent(event);
}
"""
# As a network that holds each request up, while the WebSocket still works.
DELAY_REQUESTS = """
const real = window.fetch;
window.fetch = (...given) => new Promise((go) => setTimeout(go, 2500)).then(() => real(...given));
"""


class Gig(AppTest):
    synchronous = False  # or the server would stall for seconds when a player is killed

    def setUp(self):
        super().setUp()
        bars = [(4 * bar, 2, KEY + bar) for bar in range(BARS)]
        music.write_midi(self.folder / "a.mid", bars)
        self.gig = self.write_list(GIG)
        self.server = self.start_jack(period=2048, synchronous=self.synchronous)

    def start_ready(self, *options):
        app = self.start_running(self.gig, *options)
        app.wait_for_song("Song 1")
        return app

    def assert_stays_at_rest(self, app):
        time.sleep(2)
        status = app.get("status")
        self.assertEqual((status["state"], status["song"]), (0, 1))


class Presses(Gig):
    def test_what_is_pressed_while_the_server_or_the_player_is_stalled_is_refused(self):
        app = self.start_ready()
        page = self.open_page(app.url)
        for stalled in (self.server.process.pid, app.child("app-player")):
            wait_for(lambda: "press again" not in app.faults(), "a steady player")
            os.kill(stalled, signal.SIGSTOP)
            time.sleep(0.3)
            app.press("go")  # before the stall can be known
            page.wait_for("Stalled", "#state")
            self.assertEqual(app.request("POST", "/api/controls/next_song", 1)[0], 503)
            page.wait_for("it was not obeyed", "#faults")
            wait_for(lambda: "press again" not in app.faults(), "the refusal to have been shown")
            os.kill(stalled, signal.SIGCONT)
            page.wait_for("it was not obeyed", "#faults")
            self.assert_stays_at_rest(app)
        app.press("go")
        app.wait_until("stage", lambda stage: stage["status"]["state"])

    def test_so_is_a_footswitch_whose_message_has_waited_for_the_server(self):
        kit = self.start_kit()
        app = self.start_ready("--pads", "go=cc80")
        self.server.process.send_signal(signal.SIGSTOP)
        time.sleep(0.3)
        for _ in range(4):  # the server may drop the first cycle
            kit.type("b0 50 7f")
        time.sleep(2)
        self.server.process.send_signal(signal.SIGCONT)
        wait_for(lambda: "it was not obeyed" in app.faults(), "the refusal", 10)
        self.assert_stays_at_rest(app)
        kit.type("b0 50 7f")
        app.wait_until("stage", lambda stage: stage["status"]["state"])

    def test_so_is_what_has_waited_for_the_app_by_http_or_osc(self):
        app = self.start_ready("--osc-in", 9126)
        app.process.send_signal(signal.SIGSTOP)
        with ThreadPoolExecutor() as pool:
            answer = pool.submit(app.request, "POST", "/api/controls/go", 1)
            self.call("oscsend", "127.0.0.1", 9126, "/forebeat/controls/next_song")
            time.sleep(3)
            app.process.send_signal(signal.SIGCONT)
            self.assertEqual(answer.result()[0], 503)
        app.wait_for("it was not obeyed")
        self.assert_stays_at_rest(app)

    def test_so_is_what_the_network_has_held_up(self):
        app = self.start_ready()
        page = self.open_page(app.url)
        page.wait_for("Ready", "#state")
        page.run(DELAY_REQUESTS)
        page.click("Go")
        page.wait_for("it was not obeyed", "#message")
        self.assert_stays_at_rest(app)

    def test_a_page_turner_that_is_held_moves_one_song_and_ends_none(self):
        app = self.start_ready()
        page = self.open_page(app.url)
        page.wait_for("Ready", "#state")
        page.run(HOLD_KEY)
        app.wait_for_song("Song 2")
        page.click("Go")
        page.wait_for("Playing on", "#state")
        page.run(HOLD_KEY)
        page.wait_for("Press again to end this song")
        page.wait_for("Next song")
        self.assertEqual(app.get("status")["song"], 2)
        for _ in range(2):
            page.type(Keys.PAGE_DOWN)
            time.sleep(0.4)
        self.assertEqual(app.wait_for_song("Song 3")["status"]["state"], 0)

    def test_go_on_a_song_that_is_not_armed_says_so(self):
        app = self.start_ready("--set", "start=arm")
        page = self.open_page(app.url)
        page.wait_for("Not armed", "#state")
        page.click("Go")
        page.wait_for("press Arm first", "#faults")


class Teaching(Gig):
    synchronous = True  # or a busy machine may drop the cycle that has the press

    def start_teaching(self, app):
        page = self.open_page(f"{app.url}#setup")
        page.click("Previous song: Learn a pad")
        app.wait_until("stage", lambda stage: stage["learn"])
        return page

    def test_it_ends_with_the_view_with_esc_with_a_song_and_with_time_and_is_seen_meanwhile(self):
        app = self.start_ready()
        other = self.open_page(app.url)
        for end in (lambda page: page.click("Stage"), lambda page: page.type(Keys.ESCAPE)):
            page = self.start_teaching(app)
            other.wait_for("Waiting for a pad or footswitch: Previous song")
            end(page)
            app.wait_until("stage", lambda stage: not stage["learn"], 5)
        for seconds, end in ((5, lambda: app.press("go")), (30, lambda: None)):
            app.post("controls/learn", 20)
            app.wait_until("stage", lambda stage: stage["learn"])
            end()
            app.wait_until("stage", lambda stage: not stage["learn"], seconds)
            app.press("stop")

    def test_esc_is_not_taught_and_a_key_can_be_forgotten(self):
        app = self.start_ready()
        page = self.open_page(f"{app.url}#setup")
        page.click("Next song: Key →")
        page.type(Keys.ESCAPE)
        page.click("Next song: Key →")
        page.type("n")
        page.find("Next song: Key N")
        page.find("Stop: Key Esc")
        for key, left in (("n", "→"), (Keys.ARROW_RIGHT, "PageDown")):
            page.click("Forget: One key")
            page.type(key)
            page.find(f"Next song: Key {left}")
        page.open(f"{app.url}?#stage")
        page.wait_for("Ready", "#state")
        page.type("n", Keys.ARROW_RIGHT)
        self.assert_stays_at_rest(app)
        page.click("Setup")
        page.click("All taught keys")
        page.find("Next song: Key →")

    def test_a_footswitch_on_an_input_of_its_own_is_taught_while_the_kit_is_on_auto(self):
        self.start_kit()
        pedal, keyboard = (self.start(BUILD / "fake-device", n, "out") for n in ("fs", "keys"))
        self.wait_for_port("fs:out")
        self.wait_for_port("keys:out")
        app = self.start_ready()
        app.post("controls/learn", 21)
        wait_for(lambda: "learn" in self.call("jack_lsp", "-c", "keys:out").stdout, "the search")
        wait_for(lambda: "midi_in" in self.call("jack_lsp", "-c", "fs:out").stdout, "the pedal")
        pedal.type("b0 50 7f")
        pedal.type("b0 50 00")
        setup = app.wait_until("setup", lambda setup: setup["pads"] and setup["pedals"])
        self.assertEqual((setup["kit"], setup["pedals"]), ([], ["fs:out"]))
        app.end()
        app = self.start_ready()
        keyboard.type("b0 50 7f")
        self.assert_stays_at_rest(app)
        pedal.type("b0 50 7f")
        app.wait_for_song("Song 2")
        self.assertIn("usb:TD-17", self.call("jack_lsp", "-c", "forebeat:midi_in").stdout)
        pedal.finish()
        wait_for(lambda: "The footswitch fs:out is missing" in app.faults(), "the fault")


class Faults(Gig):
    def start_song(self):
        """The drummer's port is one that each new player connects to."""
        self.probe = self.start_probe()
        app = self.start_ready("--out=probe:in", "--in=kit:midi_out")
        take = "--play", self.performance(BARS)
        self.start(FOREBEAT, "run", "--name", "kit", "--set", "enabled=0", *take)
        wait_for(lambda: len(self.probe.notes()) >= 4, "the fourth bar")
        return app

    def test_after_a_restart_of_the_player_the_backing_goes_on_in_the_right_bar(self):
        app = self.start_song()
        app.crash(app.child("app-player"))
        wait_for(lambda: len(self.probe.notes()) >= 8, "more bars")
        (first, first_key), *later = self.probe.notes()
        bar_frames = 4 * 60 / 160 * 48000
        self.assertEqual(
            [key - first_key for _, key in later],
            [round((frame - first) / bar_frames) for frame, _ in later],
        )

    def test_after_a_restart_of_the_app_it_waits_for_a_count_in_or_go(self):
        self.start_song().kill()
        app = self.start_ready()
        heard = len(self.probe.notes())
        page = self.open_page(app.url)
        page.wait_for("waits for a count-in or Go", "#faults")
        app.wait_until("stage", lambda stage: stage["hits"] > 70)
        self.assertEqual(len(self.probe.notes()), heard)
        page.click("Go")
        wait_for(lambda: len(self.probe.notes()) > heard, "the song")

    def test_a_list_with_a_typo_is_played_as_it_last_was_through_both_restarts(self):
        probe = self.start_probe()
        app = self.start_ready("--out=probe:in")
        self.write_list(GIG.replace("[Song 2]", "[Song 2]\ntmepo = 90 ; slower"))
        app.wait_until("set", lambda listed: listed["error"])
        app.crash(app.child("app-player"))
        for _ in range(2):
            app.wait_for_song("Song 1")
            heard = len(probe.notes())
            app.press("go")
            wait_for(lambda: len(probe.notes()) > heard + 1, "the song")
            self.assertEqual([key for _, key in probe.notes()[heard:][:2]], [KEY, KEY + 1])
            app.end()
            app = self.start_running()
        page = self.open_page(app.url)
        page.wait_for("line 6", "#faults")
        self.assertEqual(page.text("#faults .line"), "tmepo = 90 ; slower")
        page.wait_for("Song 1 of 8")
        self.write_list(GIG + "[New]")
        page.wait_for("Song 1 of 9")

    def test_a_rehearsal_outlasts_a_typo_and_a_full_disk(self):
        private = "unshare", "--user", "--map-root-user", "--mount"
        if self.call(*private, "true", check=False).returncode:
            self.skipTest("this system does not allow private namespaces")
        (self.folder / "disk").mkdir()
        mount = 'mount -t tmpfs -o size=1m tmpfs disk && echo "[A]" > disk/gig.txt && exec "$@"'
        program = *private, "sh", "-c", mount, "-", FOREBEAT
        app = self.start_running("disk/gig.txt", program=program)
        disk = Path(f"/proc/{app.process.pid}/root{self.folder}/disk")
        page = self.open_page(f"{app.url}#set/song")
        page.click("Rehearse")
        page.wait_for("Count in")
        notes = drummed([(HAT, [4] * 2), (RIDE, [4] * 2)])
        self.play_into(music.write_midi(self.folder / "take.mid", notes), "forebeat:midi_in")
        (disk / "gig.txt").write_text("[A]\ntmepo = 90")
        page.click("Done")
        page.wait_for("tmepo", "#message")
        (disk / "gig.txt").write_text("[A]")
        self.call("dd", "if=/dev/zero", f"of={disk}/filler", check=False)
        page.click("Done")
        page.wait_for("No space left", "#message")
        (disk / "filler").unlink()
        page.click("Done")
        page.wait_for("Known, from A.part.mid")

    def test_the_page_tells_of_damaged_settings_and_of_an_osc_port_that_is_taken(self):
        self.memory.parent.mkdir(parents=True)
        self.memory.write_text('{"version": 1, "list')
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as other:
            other.bind(("127.0.0.1", 0))
            port = other.getsockname()[1]
            app = self.start_ready("--osc-in", port)
            page = self.open_page(app.url)
            page.wait_for("The saved settings are damaged", "#faults")
            page.wait_for("No command can come by OSC", "#faults")
        wait_for(lambda: "OSC" not in page.text("#faults"), "the port to be taken up")
        self.call("oscsend", "127.0.0.1", port, "/forebeat/place", "i", 3)
        app.wait_for_song("Song 3")
