"""Orders, lyrics, sends, cues and practice, as the page and its API have them."""

import io
import zipfile

from selenium.webdriver.common.keys import Keys

import music
from app.browser import PHONE
from app.client import AppTest
from harness import FOREBEAT, wait_for

SONG = "[A]\nclip = a.mid\nsections = Intro 1, Verse 3, Chorus 5, Verse 7, Chorus 9, Out 11\n"
SHEET = b"{sov}\n[G]First <b>verse</b>\n{eov}\n{soc}\n[C]Sing [D/F#]along\n{eoc}\nSecond verse\n"
CUT_LINES = """
return ['line', 'next-line'].filter((id) => {
  const box = document.getElementById(id).getBoundingClientRect();
  const words = new Range();
  words.selectNodeContents(document.getElementById(id));
  const {right, height} = words.getBoundingClientRect();
  return right > box.right + 1 || height > box.height + 1 || box.bottom > innerHeight;
});
"""


class Band(AppTest):
    def setUp(self):
        super().setUp()
        music.write_midi(self.folder / "a.mid", [(4 * bar, 2, 21 + bar) for bar in range(12)])

    def play(self, listed):
        self.start_jack(period=1024)
        self.app = self.start_running(self.write_list(listed))
        self.app.wait_for_song("A")
        return self.open_page(self.app.url)

    def text(self, name="gig.txt"):
        return (self.folder / name).read_text()

    def wait_for_line(self, line):
        wait_for(lambda: line in self.text().splitlines(), f"'{line}' in {self.text()}", 10)

    def test_an_order_is_made_on_the_page_and_a_tap_on_the_stage_goes_to_a_section(self):
        page = self.play(SONG + "proposed = yes\n")
        page.click("Set")
        page.wait_for("These are proposed")
        page.click("Cut Verse 1")
        page.click("Repeat Chorus 1")
        self.wait_for_line("order = Intro, Chorus, Chorus #1, Verse, Chorus, Out")
        self.assertNotIn("proposed", self.text())
        first, last = (page.find(f"Move {name} in the order").location for name in ("Intro", "Out"))
        page.drag("Move Out in the order", first["x"] - last["x"], first["y"] - last["y"])
        wait_for(lambda: self.app.get("songs/1")["order"] == [6, 1, 3, 3, 4, 5], "the drag", 10)
        page.click("Stage")
        page.find("Go to Out, 1 of 6")
        page.click("Go")
        page.wait_for("Bar 11", "#form")
        page.click("Go to Verse, 5 of 6")
        page.wait_for("Then Verse", "#form")
        page.wait_for("Bar 7", "#form")
        page.wait_for("A: you played 160 to 160 BPM, against 160")
        sections = [(each["name"], each["bar"]) for each in self.app.get("tempo")["sections"]]
        self.assertEqual(sections, [("Out", 1), ("Verse", 3), ("Chorus", 5)])

    def test_proposed_sections_are_accepted_as_they_are_by_one_press(self):
        page = self.play(SONG + "proposed = yes\n")
        page.click("Set")
        page.click("Accept them")
        wait_for(lambda: self.text() == SONG, "the list without the mark", 10)

    def test_the_orders_and_sends_of_all_lists_follow_a_change_to_the_sections(self):
        self.write_list(f"forebeat-library = 1\n{SONG}send = Out -> note 60\n", "songs.txt")
        self.write_list("library = songs.txt\n[A]\norder = Out, Verse #2, Intro\n", "other.txt")
        app = self.start_app(self.write_list("library = songs.txt\n[A]\norder = Verse x2 ; mine\n"))
        sections = app.get("songs/1")["sections"]
        sections[5]["name"] = "End, slow"
        app.edit("songs/1", sections=sections)
        self.assertIn("order = “End, slow”, Verse #2, Intro\n", self.text("other.txt"))
        self.assertIn("order = Verse x2 ; mine\n", self.text())
        self.assertEqual(app.get("songs/1")["sends"][0]["section"], 6)
        app.edit("songs/1", sections=sections[:1] + sections[2:5])
        self.assertIn("order = Verse, Intro\n", self.text("other.txt"))
        song = app.get("songs/1")
        self.assertEqual((song["order"], song["sends"], song["fault"]), ([], [], ""))
        app.edit("undo")
        self.assertIn("End, slow", self.text("other.txt"))

    def test_a_send_is_added_on_the_page_and_goes_out_by_osc(self):
        page, receiver = self.play(SONG), self.receiver()
        self.app.post("controls/osc_port", receiver.port)
        page.click("Set")
        page.choose("Section that sends", "Each Chorus")
        page.choose("What it sends", "Controller")
        page.click("Add the send")
        self.wait_for_line("send = Chorus -> controller 0 = 127, channel 1")
        page.choose("Section that sends", "Verse 1")
        page.choose("What it sends", "OSC")
        page.click("address ")
        page.type("/scene 2.5", Keys.ENTER)
        self.wait_for_line("send = Verse #1 -> osc /scene 2.5")
        page.wait_for("OSC is off")
        self.app.post("controls/osc", 1)
        self.app.press("go")
        wait_for(lambda: receiver.values("/scene") == [2.5], "the send", 20)

    def test_dropped_chords_follow_the_key_and_each_screen_chooses_what_it_shows(self):
        page = self.play(SONG + "transpose = -2\norder = Chorus, Verse #1\n")
        self.assertEqual(self.app.drop({"Someone - a.cho": SHEET})["problems"], "")
        page.open(f"{self.app.url}#band")
        page.wait_for("Sing along", "#line")
        page.wait_for("First <b>verse</b>", "#next-line")
        page.choose("What this screen shows", "Chords")
        page.wait_for("C/E", "#line")
        self.assertEqual(self.app.get("topics/stage")["lyrics"]["chords"][0], ["Bb", "Sing "])
        for size in (PHONE, PHONE[::-1]):
            page.resize(size)
            wait_for(lambda: not page.run(CUT_LINES), "the lines to fit", 10)
        page.driver.refresh()
        page.wait_for("C/E", "#line")
        page.choose("What this screen shows", "Section")
        self.assertEqual(page.text("#lyrics"), "")

    def test_pasted_words_are_tapped_in_and_a_lost_file_leaves_the_song_playing(self):
        page = self.play(SONG)
        page.click("Set")
        page.click("Lyrics and chords")
        page.type("[G]One", Keys.ENTER, "Two")
        page.click("Tap the lines in")
        for line in ("[G]One", "Two", "Tap where the last line ends"):
            self.call("sleep", 0.4)
            page.click(line)
        page.wait_for("A.lyrics.lrc has 2 lines, with their times")
        rows = self.call(FOREBEAT, "lyrics", "gig.txt", 1).stdout.splitlines()
        times_s = [float(row.split("\t")[1]) for row in rows]
        self.assertEqual([row.split("\t")[2] for row in rows], ["[G]One", "Two", ""])
        self.assertTrue(all(b - a > 0.3 for a, b in zip(times_s, times_s[1:])), times_s)
        status, answer = self.app.try_edit("songs/1", lyrics="[00:01.00]a\n[00:0x]b")
        self.assertEqual((status, "line 2: a time is like" in answer["error"]), (400, True))
        (self.folder / "A.lyrics.lrc").unlink()
        page.wait_for("No lyrics", "#songs")
        self.app.press("go")
        lyrics = self.app.wait_until("stage", lambda stage: stage["song"]["bar"] > 1)["lyrics"]
        self.assertEqual(lyrics["fault"], "there is no file A.lyrics.lrc")

    def test_lyrics_and_a_recorded_cue_go_along_in_a_gigs_zip(self):
        page = self.play(f"cues = on\n{SONG}lyrics = words.txt\n")
        (self.folder / "words.txt").write_bytes(SHEET)
        page.click("Set")
        page.wait_for("Spoken cues are only for the ears")
        page.choose("The section to give a recording", "Out: says “outro”")
        said = music.write_tone(self.folder / "memo 7.wav", 500, 0.3)
        page.driver.find_element("id", "cue-file").send_keys(str(said))
        page.wait_for("Out: your recording")
        packed = self.app.get("gig")
        self.assertEqual(len(zipfile.ZipFile(io.BytesIO(packed)).namelist()), 4)
        self.assertEqual(self.app.request("PUT", "/api/gig?name=gig.zip", packed)[0], 200)
        self.app.wait_until("set", lambda listed: listed["name"] == "gig 2")
        song = self.app.get("songs/1")
        self.assertEqual((song["calls"][-1]["word"], len(song["lyrics"]["lines"])), ("", 3))

    def test_practice_is_begun_changed_and_ended_on_the_page(self):
        page = self.play(SONG + "order = Out, Verse\n")
        page.click("Set")
        page.choose("Loop", "Chorus 1")
        page.choose("Speed", "75 %")
        page.click("Practise")
        page.wait_for("Practising Chorus at 75 % of its tempo")
        stage = self.app.wait_until("stage", lambda stage: stage["status"]["bar"] > 2)
        self.assertEqual(round(stage["status"]["bpm"]), 120)
        self.assertIn(stage["song"]["bar"], (5, 6))
        page.choose("Speed", "100 %")
        self.app.wait_until("stage", lambda stage: round(stage["status"]["bpm"]) == 160)
        page.click("End practice")
        stage = self.app.wait_until("stage", lambda s: not (s["practice"] or s["status"]["state"]))
        self.assertEqual(stage["song"]["section"], "Out")

    def test_a_grid_that_wavers_is_given_one_tempo_by_one_press(self):
        app = self.start_app()
        app.drop({"b.wav": self.track(128, 64, speeding=0.12)})
        self.assertFalse(app.get("songs/1")["is_steady"])
        self.open_page(f"{app.url}#set").click("It keeps one tempo")
        wait_for(lambda: app.get("songs/1")["is_steady"], "one tempo", 30)
