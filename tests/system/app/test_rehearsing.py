"""Rehearsing a song in the app."""
import backing
import music
from app.browser import PHONE, Browser
from app.client import AppTest
from harness import BPM, FOREBEAT, in_private_network, wait_for
from music import HAT, RIDE, drummed

FORM = [(HAT, [4] * 4), (RIDE, [4] * 4)]
LISTED = "then = next\n[Song]\nclip = song.mid\nsections = Verse 1, Chorus 5\n[Other]\n"


class Rehearsing(AppTest):
    def setUp(self):
        super().setUp()
        music.write_midi(self.folder / "song.mid", [(4 * bar, 2, 21 + bar) for bar in range(8)])
        self.gig = self.write_list(LISTED)

    def drum(self, notes):
        take = music.write_midi(self.folder / "take.mid", notes)
        options = "--name", "kit", "--set", "enabled=0", "--tail", 0.2, "--out=forebeat:midi_in"
        return self.start(FOREBEAT, "run", *options, "--play", take)

    @in_private_network
    def test_one_button_learns_the_part_and_the_page_and_osc_then_tell_of_a_jump(self):
        self.start_jack(period=1024)
        receiver = self.receiver()
        app = self.start_running(self.gig, "-sosc=1", f"-sosc_port={receiver.port}")
        browser = Browser(self.folder, self.env)
        self.addCleanup(browser.close)
        browser.open(app.url + "#set/song")
        browser.wait_for("Play the song once")
        browser.click("Rehearse")
        browser.wait_for("Count in, and play all of “Song”")
        self.drum(drummed(FORM))
        browser.wait_for("Known, from Song.part.mid")
        self.assertEqual(app.get("topics/stage")["song"]["title"], "Song")
        browser.choose("Follows", "Beat and form")
        wait_for(lambda: "follow = form" in self.gig.read_text(), "the edit")
        browser.click("Stage")
        self.drum(drummed([FORM[0], *FORM]))
        browser.wait_for("Following the drummer")
        wait_for(lambda: receiver.values("/forebeat/jump"), "the jump by OSC")
        self.assertIn(("/forebeat/jump", (2, "Verse")), receiver.messages)
        self.assertEqual(browser.errors(), [])

    @in_private_network
    def test_a_phone_shows_all_of_a_proposed_sections_name(self):
        self.write_list("[Song]\nclip = song.mid\nsections = Section A 1, Section B 5\n")
        self.start_jack(period=1024)
        browser = Browser(self.folder, self.env, PHONE)
        self.addCleanup(browser.close)
        browser.open(self.start_running(self.gig).url + "#stage")
        browser.wait_for("Section A", "#section")
        name = "document.getElementById('section')"
        self.assertEqual(browser.run(f"return {name}.scrollWidth - {name}.clientWidth"), 0)

    def test_a_take_that_does_not_fit_is_refused_and_one_that_does_can_be_undone(self):
        self.start_jack(period=1024)
        app = self.start_running(self.gig)
        self.assertEqual(app.request("POST", "/api/rehearsal/end")[0], 409)
        status, answer = app.request("POST", "/api/rehearsal", {"song": 1, "along": True})
        self.assertEqual(status, 400)
        self.assertEqual(answer["error"], "Song has no recording to play along with")
        app.post("rehearsal", {"song": 1})
        self.drum(drummed([(HAT, [4] * 3)])).finish()
        status, answer = app.request("POST", "/api/rehearsal/end")
        self.assertEqual(status, 400)
        self.assertIn("The take ends in bar 3", answer["error"])
        app.wait_until("stage", lambda stage: not stage["status"]["state"])
        app.post("rehearsal", {"song": 2})
        self.drum(drummed([(HAT, [4] * 3), (None, [4] * 3), (RIDE, [4] * 2)])).finish()
        self.assertIn("Other: 8 bars of 4/4", app.post("rehearsal/end")["learned"])
        self.assertTrue((self.folder / "Other.part.mid").exists())
        app.edit("undo")
        self.assertEqual(self.gig.read_text(), LISTED)
        self.assertFalse((self.folder / "Other.part.mid").exists())

    def test_a_short_song_that_would_pass_for_a_loop_is_rehearsed_once_through(self):
        self.write_list("[Song]\nclip = song.mid\n")
        self.start_jack(period=1024)
        app = self.start_running(self.gig)
        app.post("rehearsal", {"song": 1})
        self.drum(drummed(FORM)).finish()
        app.wait_until("stage", lambda stage: stage["rehearsal"]["is_over"], 10)
        self.assertIn("8 bars of 4/4", app.post("rehearsal/end")["learned"])

    def test_playing_along_mends_a_grid_from_the_recordings_own_time(self):
        backing.write(self.folder / "a.wav", backing.band(backing.beat_times(BPM, 40, 0.3)))
        self.write_list("[Song]\nclip = a.wav\ntempo = 200\nstart = 0.3\n")
        self.start_jack(period=1024)
        app = self.start_running(self.gig)
        app.post("rehearsal", {"song": 1, "along": True})
        self.drum(drummed([(HAT, [4] * 8)], 1.5)[4:])
        app.wait_until("stage", lambda stage: stage.get("rehearsal", {}).get("is_over"))
        self.assertIn("has your beats as its grid", app.post("rehearsal/end")["learned"])
        self.assertAlmostEqual(app.get("songs/1")["bpm"], BPM, delta=0.3)
