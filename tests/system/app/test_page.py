"""The page, in Chromium."""
import math
import signal
import statistics

from selenium.webdriver.common.keys import Keys

import backing
from app.browser import PHONE
from app.client import AppTest, onsets
from harness import BPM, RATE, in_private_network, wait_for

TRACK_BPM, BARS = 150, 10
VERSE, CHORUS, OUTRO, BALLAD = 3100, 3500, 3900, 4300  # Hz: a tone that tells what is playing
MARKUP = "<img src=x onerror=alert(1)>"

SHOWN = """
const shown = Array.from(document.querySelectorAll(
  'a, button, input, select, textarea, summary, meter, progress, canvas'
)).filter((each) => each.checkVisibility());
"""
UNREACHED = (
    SHOWN
    + """
return shown.filter((each) => !each.disabled && !each.matches('meter, progress, [role=img]') &&
  !window.reached.has(each)).map((each) => each.outerHTML);
"""
)
NAMED_ROLES = "button link textbox combobox checkbox slider spinbutton meter image".split()
IS_TOO_WIDE = """
return Array.from(document.querySelectorAll('main, #list-pane, #song-pane'))
  .some((each) => each.scrollWidth > each.clientWidth);
"""
# A script taps, since the driver's own presses come late.
TAP_ALONG = """
import('./preview.js').then(async ({position}) => {
  for (let at = 2.25; at < 6.5; at += 0.5) {
    while (position() < at) await new Promise((resolve) => setTimeout(resolve, 2));
    const tap = document.getElementById('tap');
    if (position() < at + 0.06) tap.dispatchEvent(new Event('pointerdown'));
  }
}).then(arguments[0]);
"""
NOTE_STARTS = """
window.starts = [];
for (const {prototype} of [AudioBufferSourceNode, AudioScheduledSourceNode]) {
  const start = prototype.start;
  prototype.start = function (...times) { starts.push(times); start.apply(this, times); };
}
"""


class Page(AppTest):
    def write_track(self, name, tones):
        """`tones` has one for each bar."""
        times = backing.beat_times(TRACK_BPM, 4 * len(tones))
        frames = round(4 * 60 / TRACK_BPM * backing.RATE)
        held = [
            0.03 * math.sin(2 * math.pi * hz * n / backing.RATE)
            for hz in tones
            for n in range(frames)
        ]
        return backing.write(self.folder / "band" / name, backing.mix(backing.band(times), held))

    def test_from_an_empty_folder_to_a_gig_with_the_mouse_alone(self):
        self.start_jack(outputs=4)
        self.start_kit()
        opener = [VERSE] * 2 + [CHORUS] * 3 + [OUTRO] * 5
        tracks = [
            self.write_track("01 Opener 75bpm.wav", opener),  # whose name misleads
            self.write_track("02 Closer.wav", [VERSE] * 4),
            self.write_track("03 Ballad.wav", [BALLAD] * 4),
        ]
        app = self.start_running()
        page = self.open_page(app.url)
        page.click("Setup")
        page.choose("Outputs", "4")
        page.wait_for("Ears right")
        page.click("Stage")
        page.click("Add tracks")
        page.drop(*tracks)
        page.wait_for("Added 3 songs")
        page.drag("Move Ballad", down=-60)
        wait_for(lambda: app.titles() == ["Opener", "Ballad", "Closer"], "the new order")

        page.click("Opener")
        page.wait_for("75 BPM", "#grid-tempo")
        page.click("Double")
        page.wait_for("150 BPM", "#grid-tempo")
        for bar, name in ((1, "Verse"), (3, "Chorus"), (6, "Outro")):
            page.click_across("The whole song", (bar - 0.8) / BARS)
            page.wait_for(f"Mark bar {bar} as")
            page.click(name)
        page.click("Put on stage")
        page.wait_for("Then Chorus")

        app.post("controls/ears_db", -60)  # so that the click can be told from the backing
        recorded = self.record(32, "out_l", "out_3")
        drummer = self.start_drummer(13)
        page.wait_for("Chorus", "#section")
        page.click("Repeat")
        page.wait_for("Again")
        app.wait_until("stage", lambda stage: stage["status"]["bar"] >= 6)
        page.click("Repeat")
        page.wait_for("Outro", "#section")
        page.wait_for("+7%")
        app.wait_until("stage", lambda stage: stage["status"]["bar"] >= 10)
        page.click("Next song")
        page.click("Press again to end this song")
        page.wait_for("Ballad", "#title")
        drummer.end()
        page.click("Go")
        self.assert_sounds_like_the_gig(*recorded())

    def assert_sounds_like_the_gig(self, hall, ears):
        clicks = onsets(ears)

        def tone_at(at_s):
            return max(
                (VERSE, CHORUS, OUTRO, BALLAD),
                key=lambda hz: backing.height(hall, hz, at_s + 0.1, 0.1, RATE),
            )

        self.assertEqual(
            [tone_at(at) for at in clicks[1:36:4]], [VERSE] * 2 + [CHORUS] * 6 + [OUTRO]
        )
        self.assertEqual(tone_at(clicks[-2]), BALLAD)
        self.assertAlmostEqual(
            statistics.median(b - a for a, b in zip(clicks, clicks[1:36])), 60 / BPM, delta=0.005
        )
        self.assertEqual(max(map(abs, hall[: round((clicks[0] - 0.1) * RATE)])), 0)
        for at in clicks[4:36]:  # each beat of the backing is struck with the click
            before, after = (
                max(hall[round((at + s) * RATE) :][: RATE // 40]) for s in (-0.055, 0.005)
            )
            self.assertGreater(after, before, at)

    def test_notes_that_are_being_typed_outlast_a_reload_and_stay_with_their_song(self):
        app = self.start_app(self.write_list("[One]\n[Two]\n[Three]\n"))
        page = self.open_page(app.url + "#set")

        def wait_for_notes(*wanted):
            app.wait_until("set", lambda s: tuple(one["notes"] for one in s["songs"]) == wanted, 9)

        page.click("Two")
        wait_for(lambda: page.find("Title").get_attribute("value") == "Two", "the song")
        page.find("Notes for the stage").send_keys("Capo 2")
        page.driver.refresh()
        wait_for_notes("", "Capo 2", "")
        page.find("Notes for the stage").send_keys("Loud")
        app.edit("songs/1", number=3)
        page.wait_for("1\nTwo", "#songs")
        page.run("document.querySelectorAll('#songs .song')[1].click()")  # the focus stays
        wait_for_notes("Capo 2", "", "Loud")
        self.assertEqual(page.find("Notes for the stage").get_attribute("value"), "")

    def test_two_clicks_on_remove_remove_one_song_and_deleting_it_asks_first(self):
        app = self.start_app(self.write_list("[One]\n[Two]\n[Three]\n"))
        page = self.open_page(app.url + "#set")
        page.click("Remove")
        page.wait_for("Removed One")
        wait_for(lambda: page.find("Title").get_attribute("value") == "Two", "the next song")
        second_click = "new MouseEvent('click', {detail: 2})"
        page.run(f"document.getElementById('remove').dispatchEvent({second_click})")
        page.click("Skip tonight")
        page.wait_for("Skipped", "#songs")
        self.assertEqual(app.titles(), ["Two", "Three"])
        page.run("dispatchEvent(new Event('beforeprint'))")
        page.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": "print"})
        self.assertEqual(page.text(), "gig\nThree")
        page.driver.execute_cdp_cmd("Emulation.setEmulatedMedia", {"media": ""})
        page.click("Library")
        page.find("Search the library").send_keys("thr")
        page.wait_for("1 of 3 songs")
        page.click("Delete Three")
        page.wait_for("It is in gig", "#question")
        page.click("Delete it")
        wait_for(lambda: app.titles() == ["Two"], "the song to go")

    def assert_usable(self, page):
        """Everything shown is reached by Tab, has a name, and fits across the screen."""
        page.run("window.reached = new Set()")
        page.run("addEventListener('focusin', (event) => window.reached.add(event.target))")
        page.type(Keys.TAB * (page.run(SHOWN + "return shown.length") + 8))
        self.assertEqual(page.run(UNREACHED), [])
        nodes = page.driver.execute_cdp_cmd("Accessibility.getFullAXTree", {})["nodes"]
        named = [
            node["name"]["value"]
            for node in nodes
            if not node["ignored"] and node["role"]["value"] in NAMED_ROLES
        ]
        self.assertGreater(len(named), 8)
        self.assertEqual([name for name in named if not any(map(str.isalpha, name))], [])
        self.assertFalse(page.run(IS_TOO_WIDE))

    def test_on_a_phone_all_is_reached_by_keys_and_has_a_label_and_words_stay_words(self):
        self.start_jack()
        app = self.start_running()
        app.drop({f"{MARKUP}/keys.wav": self.track(), f"{MARKUP}/bass.wav": self.track()})
        app.edit("songs/1", title=MARKUP, notes=MARKUP, sections=[{"name": MARKUP, "bar": 1}])
        app.edit("songs", title="Second")
        page = self.open_page(app.url, PHONE)
        for view, sign in (
            ("stage", MARKUP),
            ("set", "Second"),
            ("set/song", "Halve"),
            ("setup", "Learn a pad"),
        ):
            page.open(f"{app.url}#{view}")
            page.wait_for(sign)
            page.run(
                "document.querySelectorAll('details').forEach((each) => { each.open = true; })"
            )
            self.assert_usable(page)
            self.assertEqual(page.run("return document.querySelectorAll('main img').length"), 0)
        loaded = page.run(
            "return performance.getEntriesByType('resource').map((each) => each.name)"
        )
        self.assertEqual([url for url in loaded if not url.startswith(app.url)], [])

        page.click("Go: Key Space")
        page.type("b")
        page.click("Stage")
        page.click("Next song")
        page.wait_for("Second", "#title")
        page.type(Keys.PAGE_UP)
        page.wait_for(MARKUP, "#title")
        for key, is_playing in ((" ", True), (Keys.ESCAPE, False), ("b", True)):
            page.type(key)
            app.wait_until("stage", lambda stage: bool(stage["status"]["state"]) == is_playing)
        wait_for(lambda: page.run("return document.querySelector('#beats .is-lit')"), "a beat")
        self.assertTrue(
            page.run("return document.querySelector('#stop').getBoundingClientRect().bottom < 844")
        )

    def test_two_browsers_edit_at_once_and_lose_nothing(self):
        app = self.start_app()
        app.drop({"A.wav": self.track(120, 32), "B.wav": self.track(100)})
        one, other = (self.open_page(f"{app.url}#set") for _ in range(2))
        for page in (one, other):
            page.click("A")
            page.wait_for("120 BPM", "#grid-tempo")
        one.click("Notes for the stage")
        one.type("Capo")
        other.click("Move down")
        other.wait_for("2\nA")
        other.drag("Move Bar 1", right=2 * other.find("Place in the song").size["width"] // 32)
        other.choose("Key", "2 semitones up")
        wait_for(lambda: app.get("songs/2")["transpose"] == 2, "the key")
        wait_for(lambda: one.find("Key").get_attribute("value") == "2", "the other browser")
        one.type(" 2", Keys.TAB)
        wait_for(
            lambda: other.find("Notes for the stage").get_attribute("value") == "Capo 2",
            "the notes",
        )
        song = app.get("songs/2")
        self.assertEqual(
            (song["title"], song["transpose"], app.get("songs/1")["notes"]), ("A", 2, "")
        )
        self.assertAlmostEqual(song["beats"][song["bars"][0]], 1.25, delta=0.02)
        one.click("Remove")
        other.wait_for("1 song,")
        other.click("Undo")
        one.wait_for("2 songs,")

    def test_the_preview_has_its_click_on_the_music_and_tapping_mends_a_grid(self):
        (self.folder / "a.wav").write_bytes(self.track(120, 48))
        app = self.start_app(self.write_list("[A]\nclip = a.wav\ntempo = 91\nstart = 0.25\n"))
        page = self.open_page(f"{app.url}#set")
        wait_for(lambda: page.find("Play") and not page.text("#wave-note"), "the sound")
        page.click("Tap along")
        page.driver.set_script_timeout(60)
        page.driver.execute_async_script(TAP_ALONG)
        page.click("Use the taps")
        page.wait_for("120 BPM", "#grid-tempo")
        page.click_across("The whole song", 0.3)
        page.run(NOTE_STARTS)
        page.click("Play")
        wait_for(lambda: page.run("return starts.length") > 3, "clicks")
        (began, offset), *clicks = page.run("return starts")
        for (at,) in clicks:
            self.assertAlmostEqual((at - began + offset) % 0.5, 0.25, delta=0.02)

    def test_a_grid_that_is_not_sure_offers_another_to_hear_and_keep_and_six_eight_is_chosen(self):
        (self.folder / "a.wav").write_bytes(self.track(120, 48))
        doubt = "; The grid is not sure: listen to it with `forebeat grid`. Try --double."
        keys = f"{doubt} Check 0:10-0:15.\nclip = a.wav\ntempo = 60\nstart = 0.25\n"
        app = self.start_app(self.write_list(f"[A]\n{keys}"))
        page = self.open_page(f"{app.url}#set")
        page.wait_for("Not sure of the beats and the tempo", "#unsure")
        wait_for(lambda: not page.text("#wave-note"), "the sound")
        page.click("▶ Check 0:10")
        page.wait_for("0:08", "#cursor")
        page.click("▶ 120 BPM")
        page.run(NOTE_STARTS)
        wait_for(lambda: page.run("return starts.length") > 3, "clicks")
        (first,), (second,) = page.run("return starts")[-2:]
        self.assertAlmostEqual(second - first, 0.5, delta=0.002)
        page.click("It is right")
        page.wait_for("120 BPM", "#grid-tempo")
        wait_for(lambda: not page.text("#unsure"), "the doubt to go")
        page.choose("Meter", "12/8")
        page.wait_for("120 BPM · 12/8", "#grid-tempo")

    @in_private_network
    def test_the_band_sees_no_buttons_and_a_lost_connection_is_loud_until_it_is_back(self):
        self.call("/sbin/ip", "address", "add", "192.0.2.1", "dev", "lo")
        app = self.start_app(self.write_list("[Opener]\nnotes = In G"), "--lan")
        page = self.open_page(app.get("links")["links"][0]["url"], PHONE)
        page.wait_for("In G")
        page.wait_for("-d alsa", "#faults")
        self.assertEqual(page.run(SHOWN + "return shown.length"), 0)
        self.assertNotIn("key", page.driver.current_url)
        app.process.send_signal(signal.SIGSTOP)
        page.wait_for("No connection", "#faults")
        app.kill()
        self.start_app("--lan", "--port", app.port)
        page.wait_for("-d alsa", "#faults")
