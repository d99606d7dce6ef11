"""The stage tells the truth, in any browser."""
import signal
import time

import music
from app.browser import PHONE
from app.client import AppTest
from app.firefox import Firefox
from harness import in_private_network, wait_for

ADDRESS = "192.0.2.1"  # given to loopback, in the test's own network

# Whether any word is broken across lines, or lies outside the element's box.
IS_CUT = """
const element = document.querySelector(arguments[0]);
const box = element.getBoundingClientRect();
return Array.from(element.textContent.matchAll(/\\S+/g)).some((word) => {
  const range = new Range();
  range.setStart(element.firstChild, word.index);
  range.setEnd(element.firstChild, word.index + word[0].length);
  const [rect, more] = range.getClientRects();
  const middle = (rect.top + rect.bottom) / 2;
  return more || rect.right > Math.min(box.right, innerWidth) + 1 || middle > box.bottom;
});
"""
COUNT_SOCKETS = """
window.opened = 0;
WebSocket = new Proxy(WebSocket, {construct: (kind, given) => (opened++, new kind(...given))});
"""
OLD_SAFARI = """
delete window.HTMLDialogElement;
navigator.audioSession = {type: 'auto'};
"""


class Stage(AppTest):
    def setUp(self):
        super().setUp()
        music.write_midi(self.folder / "a.mid", [(4 * bar, 2, 21 + bar) for bar in range(4)])

    def show(self, listed, *size):
        self.server = self.start_jack(period=1024)
        self.app = self.start_running(self.write_list(listed))
        page = self.open_page(self.app.url, *size)
        page.wait_for("Ready", "#state")
        return page

    def test_the_drummer_is_held_against_the_written_tempo_of_the_place(self):
        bars = [(4 * bar, 2, 21 + bar) for bar in range(24)]
        music.write_midi(self.folder / "map.mid", bars, tempi=[(0, 148), (32, 152)])
        page = self.show("[A]\nclip = map.mid\nloop = off\nanchor = off")
        self.start_drummer(20)
        for song, drift in (("Song 148", "+8%"), ("Song 152", "+5%")):
            page.wait_for(song, "#song-bpm")
            page.wait_for(drift, "#drift")

    def test_it_offers_to_save_the_grid_that_was_counted_once_the_song_is_over(self):
        (self.folder / "a.wav").write_bytes(self.track(160, 16))
        keys = "clip = a.wav\ntempo = 80\nstart = 0.25\nloop = off\nsections = In 1, Out 2"
        page = self.show(f"[A]\n{keys}")
        self.start_drummer(4)
        page.wait_for("Out", "#section")
        self.assertEqual(page.text("#recount"), "")
        page.wait_for("You counted “A” at 160 BPM. Its grid has 80.", "#recount")
        page.click("Save it as 160 BPM")
        self.app.wait_until("stage", lambda stage: "recount" not in stage)
        song = self.app.get("songs/1")
        self.assertEqual((song["bpm"], song["sections"][1]["bar"]), (160, 3))
        self.assertEqual(page.text("#recount"), "")

    def test_a_song_is_given_a_feel_in_a_drummers_words(self):
        page = self.show("[A]\nclip = a.mid")
        page.click("Set")
        for words, value in (("Holds the time", 0.15), ("As for the other songs", "")):
            page.choose("Feel", words)
            wait_for(lambda: self.app.get("songs/1")["tightness"] == value, words)

    def test_a_late_answer_does_not_take_the_user_from_the_view_they_have_gone_on_to(self):
        page = self.show("[A]\nclip = a.mid")
        page.click("Set")
        press_both = "for (const each of arguments) each.click()"
        page.run(press_both, page.find("Song with no tracks"), page.find("Setup"))
        self.app.wait_until("set", lambda listed: len(listed["songs"]) == 2)
        self.call("sleep", 1)
        self.assertEqual(page.run("return location.hash"), "#setup")
        page.click("Set")
        wait_for(lambda: page.find("Title").get_property("value") == "New song", "the new song")

    def test_it_shows_the_bar_of_a_song_with_sections_and_the_song_that_it_runs_into(self):
        page = self.show(
            "tempo = 160\n[A]\nclip = a.mid\nsections = Verse 1, Out 3\nthen = segue\n"
            "[Ballad]\nclip = a.mid\nsections = In 1, Out 2"
        )
        page.click("Go")
        page.wait_for("Bar 2", "#form")
        page.wait_for("Then into Ballad", "#form")
        page.wait_for("Ballad", "#title")
        page.wait_for("Then the end", "#form")

    def test_a_loop_has_no_last_bar_and_a_stalled_song_is_not_following(self):
        page = self.show("[A]\nclip = a.mid")
        self.start_drummer(20)
        page.wait_for("Following", "#state")
        seen = set()
        while self.app.get("status")["bar"] < 6:
            seen.add(page.text("#form"))
        self.assertLessEqual({"Bar\n4", "Bar\n5"}, seen)
        self.assertNotIn("Last bar", " ".join(seen))
        self.server.process.send_signal(signal.SIGSTOP)
        self.addCleanup(self.server.process.send_signal, signal.SIGCONT)
        page.wait_for("Stalled", "#state")

    def test_a_phone_cuts_no_name_and_says_when_there_are_more_notes(self):
        notes = "".join(f"notes = Line {n}\n" for n in range(12))
        page = self.show(
            f"[Superstition]\nclip = a.mid\n{notes}"
            "sections = Instrumental break 1, Second instrumental break but quieter 3",
            PHONE,
        )
        for view in ("stage", "band"):
            page.open(f"{self.app.url}#{view}")
            page.wait_for("Scroll for more")
            for selector in ("#title", "#section", "#then"):
                self.assertFalse(page.run(IS_CUT, selector), (view, selector))
        page.run("document.getElementById('notes').scrollTop = 9999")
        wait_for(lambda: "Scroll for more" not in page.text(), "the end of the notes")

    def test_a_safari_with_no_dialogs_gets_the_whole_page_and_an_iphone_plays_the_preview(self):
        (self.folder / "a.wav").write_bytes(self.track())
        app = self.start_app(self.write_list("[A]\nclip = a.wav\ntempo = 120"))
        page = self.open_page("about:blank")
        page.driver.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": OLD_SAFARI})
        page.open(f"{app.url}#set")
        page.click("Play")
        self.assertEqual(page.run("return navigator.audioSession.type"), "playback")
        page.click("New list")
        page.type("Sunday")
        page.click("Make it")
        app.wait_until("set", lambda listed: listed["name"] == "Sunday")

    @in_private_network
    def test_in_firefox_it_plays_the_demo_and_is_back_at_once_after_a_long_outage(self):
        app = self.start_running(server=None)
        page = self.start(*Firefox.command(self.folder / "profile", app.url), kind=Firefox)
        page.take_over(app.url)
        page.wait_to_show("Play the demo")
        page.wait_to_show("Ready", "#state")
        page.click("#welcome .demo")
        page.wait_to_show("Following", "#state")
        page.run(COUNT_SOCKETS)
        app.end()
        page.wait_to_show("No connection", "#faults")
        time.sleep(5)
        self.assertEqual(page.run("opened"), 0)  # each that failed would delay the next
        self.start_app("--port", app.port, server=None)
        page.wait_to_show("Ready", "#state")


class Codes(AppTest):
    def shown_code(self, page):
        shown = "[...document.querySelectorAll('#links small')]"
        return page.run(f"return {shown}.map((url) => url.textContent)")

    @in_private_network
    def test_each_is_shown_alone_and_never_once_it_is_dead(self):
        self.call("/sbin/ip", "address", "add", ADDRESS, "dev", "lo")
        app = self.start_app("--lan")
        one, other = (self.open_page(f"{app.url}#setup") for _ in range(2))

        def expect(page, which):
            url = app.get("links")["links"][which]["url"]
            wait_for(lambda: self.shown_code(page) == [url], "the code")

        one.click("Show your code")
        expect(one, 1)
        one.click("Show the band's code")
        expect(one, 0)
        old = self.shown_code(one)
        other.click("Shut out all other devices")
        wait_for(lambda: self.shown_code(one) != old, "a new code")
        expect(one, 0)
        one.click("Show the band's code")
        wait_for(lambda: not self.shown_code(one), "the code to be hidden")

    @in_private_network
    def test_the_bands_link_takes_setup_neither_from_the_laptop_nor_from_the_leaders_phone(self):
        app = self.start_app("--lan")
        page = self.open_page(app.get("links")["links"][0]["url"])
        page.open(f"{app.url}#setup")
        page.wait_for("Pads and pedals")
        self.call("/sbin/ip", "address", "add", ADDRESS, "dev", "lo")
        look, command = (link["url"] for link in app.get("links")["links"])
        for url in (command, look):
            page.open(url)
        page.click("Setup")
        page.wait_for("Learn a pad")
