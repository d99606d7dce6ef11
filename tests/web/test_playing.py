"""The browser edition, in real time."""

import time

import numpy as np
from selenium.webdriver.common.by import By

import drummers
import tunes
from app.firefox import Firefox
from harness import BPM, RATE, wait_for
from web_site import BE_BUSY, CHANNELS, WebTest

BARS, CLICK_HZ = 8, 1320
ALLOWING = ["use-fake-ui-for-media-stream"]
TELL_WHEN_STARTED = """
setInterval(() => document.body.innerText.includes('Click anywhere') && fetch('has-started'), 200);
"""


class Playing(WebTest):
    def take(self):
        """A real drummer's, if the data is there."""
        for hits, bpm in drummers.real_hits(self.folder):
            return tunes.counted(hits, bpm, BARS), bpm
        return tunes.rock(124, BARS), 124

    def open_song(self, bpm, **options):
        return self.open_with(
            tunes.write_song(self.folder / f"Opener {bpm}bpm", bpm, BARS), **options
        )

    def assert_bars_in_place(self, hall, downbeats_s, within_s=0.07):
        times, bars = tunes.blips(hall)
        for bar, beat_s in enumerate(downbeats_s, 1):
            nearest = np.abs(times - beat_s).argmin()
            self.assertEqual(bars[nearest], bar, (times - downbeats_s[0], bars))
            self.assertAlmostEqual(times[nearest], beat_s, delta=within_s, msg=f"bar {bar}")

    def test_a_dropped_folder_of_stems_follows_a_take_with_the_click_only_in_the_ears(self):
        self.start_pulse(8)
        hits, bpm = self.take()
        page = self.open_song(round(bpm) - 4)
        self.assertEqual(len(page.get("songs/1")["stems"]) + bool(page.get("songs/1")["clip"]), 2)
        page.click("Setup")
        page.choose("Outputs", "4")
        page.wait_for("Auto: System default:output 4")
        page.click("Stage")
        page.wait_until_ready("Opener")
        recording = self.record()
        start_s = page.drum(hits)
        page.wait_for("Following", "#state")
        time.sleep(start_s + hits[-1][0] - time.time())
        sound = recording.end()
        downbeats_s = start_s - recording.start_s + tunes.downbeats_s(hits, bpm, BARS)
        self.assert_bars_in_place(sound[0], downbeats_s)
        self.assertGreater(tunes.height(sound[2], CLICK_HZ), 0.05)
        self.assertLess(tunes.height(sound[0], CLICK_HZ), 0.005)
        self.assertEqual(np.abs(sound[4:]).max(), 0)
        self.assertEqual(page.errors(), [])

    def test_it_follows_through_the_microphone_where_there_is_no_midi(self):
        self.start_pulse(8)
        page = self.open_song(BPM - 6, midi=None, flags=ALLOWING)
        page.click("Setup")
        page.wait_for("This browser has no MIDI")
        if page.run("return !document.getElementById('notice-devices')?.hidden"):
            page.run("document.querySelector('#notice-devices button')?.click()")
        page.wait_for("Auto: System default:input 1", "[data-ports=microphone]")
        recording = self.record()
        self.call("sox", self.recording(BARS), "mono.wav", "remix", 1)
        self.call(
            "paplay", "--no-remix", f"--channel-map={CHANNELS[7]}", "--latency-msec=100", "mono.wav"
        )
        sound = recording.end()
        count_s = np.flatnonzero(np.abs(sound[7]) > 0.02)[0] / RATE
        self.assert_bars_in_place(sound[0], count_s + np.arange(1, BARS + 1) * 240 / BPM, 0.1)

    def test_it_measures_through_the_microphone_how_late_its_own_clicks_come_back(self):
        self.start_pulse(2)
        page = self.open_page(midi=None, flags=ALLOWING)
        page.wait_until_ready()
        page.click("Setup")
        page.run("document.querySelector('#notice-devices button')?.click()")
        page.wait_for("Auto: System default:input 1", "[data-ports=microphone]")
        page.click("Measure the delay")
        page.wait_for("Lead is now")
        lead_ms = page.get("topics/setup")["controls"]["lead_ms"]
        self.assertLess(abs(lead_ms), 50)
        self.assertIn(f"{lead_ms} ms", page.text("#measured"))
        self.assertEqual(page.get("status")["state"], 0)

    def test_hits_keep_their_times_while_the_page_is_busy_and_it_plays_on_in_a_hidden_tab(self):
        self.start_pulse()
        page = self.open_song(120)
        page.post("setup", {"midi_out": ["TD-17"]})
        page.post("controls/thru", 1)
        page.run(BE_BUSY)
        recording = self.record()
        start_s = page.drum(tunes.rock(126, BARS))
        time.sleep(8)
        sent = page.run("return fakeMidi.sent")
        hats_ms = [at for at, *message in sent if message == [0x99, 42, 80]]
        self.assertGreater(len(hats_ms), 16)
        self.assertLess(np.median(np.abs(np.diff(hats_ms) - 30000 / 126)), 2)
        page.driver.switch_to.new_window("tab")
        time.sleep(start_s + (BARS + 1) * 240 / 126 - time.time())
        times, _ = tunes.blips(recording.end()[0])
        beats_s = start_s - recording.start_s + np.arange(12, 4 + 4 * BARS) * 60 / 126
        errors_s = times[np.abs(times - beats_s[:, None]).argmin(1)] - beats_s
        self.assertLess(np.median(np.abs(errors_s)), 0.05)
        self.assertLess(np.median(np.abs(np.diff(errors_s))), 0.004)

    def test_a_kit_is_found_and_missed_and_clock_goes_out_and_closing_the_tab_ends_every_note(self):
        self.start_pulse()
        page = self.open_page(midi=[])
        page.wait_until_ready()
        page.wait_for("No kit", "#faults")
        page.run("fakeMidi.plug('TD-17'); fakeMidi.plug('Synth')")
        page.click("Setup")
        page.wait_for("Auto: TD-17")
        page.choose("MIDI output", "Synth")
        page.post("controls/clock", 1)
        page.drum(tunes.rock(120, 3))
        page.wait_until("stage", lambda stage: stage["status"]["bar"] == 3)
        ticks_ms = [at for at, status, *_ in page.run("return fakeMidi.sent") if status == 0xF8]
        self.assertAlmostEqual(np.median(np.diff(ticks_ms[-48:])), 500 / 24, delta=0.5)

        leave = "return dispatchEvent(new Event('beforeunload', {cancelable: true}))"
        self.assertFalse(page.run(leave))
        last = page.run("dispatchEvent(new Event('pagehide')); return fakeMidi.sent.slice(-33)")
        self.assertEqual((last[0][1:], last[-1][1:]), ([0xFC], [0xBF, 123, 0]))
        page.post("controls/stop", 1)
        wait_for(lambda: page.run(leave), "the song's end")
        page.click("Stage")
        page.run("fakeMidi.plug('TD-17', 'disconnected')")
        page.wait_for("TD-17 is missing", "#faults")
        page.run("fakeMidi.plug('TD-17')")
        wait_for(lambda: not page.text("#faults"), "the kit")

    def test_a_newcomer_drums_on_the_keyboard_and_the_demo_song_follows(self):
        self.start_pulse()
        page = self.open_page(midi=[])
        page.wait_until_shown()
        page.click("Drum on the keyboard")
        page.wait_until_ready("Demo song")
        page.run(
            """const start = performance.now() + 300;
            [...'KKKKFJFJFJFJFJFJ'].forEach((key, beat) => setTimeout(() => {
              const event = new KeyboardEvent('keydown', {code: `Key${key}`, key});
              dispatchEvent(Object.defineProperty(event, 'timeStamp', {value: start + 550 * beat}));
            }, 300 + 550 * beat));"""
        )
        recording = self.record()
        stage = page.wait_until("stage", lambda stage: stage["status"]["bar"] == 3)
        self.assertAlmostEqual(stage["status"]["bpm"], 60 / 0.55, delta=2)
        self.assertGreater(np.abs(recording.end()[0]).max(), 0.05)
        self.assertEqual(page.text("#faults"), "")

    def test_band_view_opens_a_second_window_that_shows_the_song(self):
        self.start_pulse()
        page = self.open_song(120)
        page.click("Band view")
        wait_for(lambda: len(page.driver.window_handles) == 2, "the window")
        page.click("Stage")
        page.click("Go")
        page.driver.switch_to.window(page.driver.window_handles[1])
        page.wait_for("Opener", "#title")
        page.wait_for("120", "#bpm")
        self.assertFalse(page.driver.find_element(By.ID, "commands").is_displayed())

    def test_the_demo_plays_in_firefox(self):
        self.start_pulse()
        with (self.site / "start.js").open("a") as script:
            script.write(TELL_WHEN_STARTED)
        firefox = self.start(*Firefox.command(self.folder / "firefox", self.url), kind=Firefox)
        self.server.wait_for("has-started")
        firefox.take_over(self.url)
        firefox.wait_to_show("Play the demo")
        recording = self.record()
        firefox.click("#welcome .demo")
        firefox.wait_to_show("Following", "#state")
        time.sleep(3)
        self.assertIn("Demo song", firefox.text("#title"))
        self.assertGreater(np.abs(recording.end()[0][-2 * RATE :]).max(), 0.05)
