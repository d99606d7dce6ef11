"""Lyrics, cues and timecode in the browser edition, in real time."""

import time

import numpy as np

import drummers
import tunes
from app.browser import PHONE
from harness import RATE
from web_site import WebTest

BARS, CHORUS = 8, range(3, 6)
WATCH = """
window.shown = [];
const line = document.getElementById('line');
new MutationObserver(() => shown.push([Date.now() / 1000, line.textContent]))
  .observe(line, {childList: true});
"""


class Lyrics(WebTest):
    def test_each_line_shows_in_its_bar_8_percent_fast_and_with_a_chorus_repeated(self):
        self.start_pulse(8)
        played = [*range(1, CHORUS.stop), *CHORUS, *range(CHORUS.stop, BARS + 1)]
        hits, bpm = next(drummers.real_hits(self.folder), (None, 124))
        hits = tunes.counted(hits, bpm, len(played)) if hits else tunes.rock(bpm, len(played))
        song_bpm = round(bpm / 1.08)
        folder = tunes.write_song(self.folder / f"Opener {song_bpm}bpm", song_bpm, BARS)
        lines = [f"[00:{bar * 240 / song_bpm:05.2f}]Line {bar + 1}" for bar in range(BARS)]
        (folder / "Opener.lrc").write_text("\n".join(lines), "utf-16")
        page = self.open_with(folder, midi=("TD-17", "Desk"))
        marks = [{"name": n, "bar": b} for n, b in (("Verse", 1), ("Chorus", 3), ("Out", 6))]
        version = page.get("topics/set")["version"]
        page.post("songs/1", {"version": version, "sections": marks, "cues": "on", "click": "off"})
        for control, value in (("outputs", 2), ("ears_db", -60), ("mtc", 25)):
            page.post(f"controls/{control}", value)
        page.post("setup", {"midi_out": ["Desk"]})
        page.click("Stage")
        page.resize(PHONE)
        page.wait_for("Line 1", "#line")
        page.find("Go to Chorus, 2 of 3")
        page.run(WATCH)
        recording = self.record()
        start_s = page.drum(hits)
        page.wait_for("Bar 4", "#form")
        page.click("Go to Chorus, 2 of 3")
        time.sleep(start_s + hits[-1][0] - time.time())
        ears = recording.end()[2]

        beat_s, downbeats_s = 60 / bpm, start_s + tunes.downbeats_s(hits, bpm, len(played))
        shown = [(0, "Line 1"), *page.run("return shown")]
        for bar, at_s in zip(played, downbeats_s):
            for beats in (0, 2.3):
                line = [text for since_s, text in shown if since_s < at_s + beats * beat_s][-1]
                self.assertEqual(line, f"Line {bar}", (beats, shown, downbeats_s))
        firsts = (RATE * (downbeats_s - recording.start_s)).astype(int)
        called = [np.abs(ears[at:][: RATE // 4]).max() > 0.05 for at in firsts]
        self.assertEqual(np.flatnonzero(called).tolist(), [1, 4, 7, 10])
        sent = [message[1] for message in page.run("return fakeMidi.sent")]
        self.assertEqual((sent.count(0xF0), sent.count(0xF1) > 1500), (2, True))
        self.assertEqual(page.errors(), [])
