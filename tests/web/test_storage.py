"""What the browser edition keeps, with no server, after a crash, in two tabs and in a zip."""

import os
import signal
import time
import zipfile

from selenium.webdriver.common.by import By

import tunes
from harness import FOREBEAT, wait_for
from web_site import WebTest

FAIL_TO_STORE = """
const put = IDBObjectStore.prototype.put;
new BroadcastChannel('full').onmessage = ({data}) => {
  IDBObjectStore.prototype.put = data ? function () { this.transaction.abort(); } : put;
};
"""
HOLD_BACK_A_CHOICE = """
addEventListener('change', (event) => event.target.files[0].size && event.stopPropagation(), {
  capture: true, once: true,
});
"""


class Storage(WebTest):
    def setUp(self):
        super().setUp()
        self.start_pulse()
        self.song = tunes.write_song(self.folder / "Été 120bpm", 120, 4)

    def edit(self, page, **fields):
        return page.ask("POST", "songs/1", {"version": page.get("topics/set")["version"], **fields})

    def peak_after_go(self, page):
        recording = self.record()
        page.post("controls/go", 1)
        page.wait_until("stage", lambda stage: stage["status"]["bar"] >= 2)
        return abs(recording.end()[0]).max()

    def test_the_songs_are_there_after_a_reload_with_the_server_stopped_and_nothing_was_sent(self):
        page = self.open_with(self.song)
        self.server.end()
        self.assertEqual(
            [line for line in self.server.lines[1:] if '"GET /' not in line and "404" not in line],
            [],
        )
        page.driver.refresh()
        page.wait_until_ready("Été")
        self.assertEqual(page.text("#faults"), "")
        self.assertGreater(self.peak_after_go(page), 0.1)
        page.click("Setup")
        page.wait_for("MB, and there is room for", "#room")

    def test_an_edit_that_was_acknowledged_outlasts_a_crash_and_can_be_undone(self):
        page = self.open_with(self.song)
        browser = self.call("pgrep", "-P", page.driver.service.process.pid).stdout.split()[0]
        self.edit(page, title="Kept")
        os.kill(int(browser), signal.SIGKILL)
        page = self.open_page()
        page.wait_until_ready("Kept")
        page.post("undo", {"version": page.get("topics/set")["version"]})
        self.assertEqual(page.titles(), ["Été"])

    def test_an_edit_that_cannot_be_stored_is_not_acknowledged_and_is_stored_when_it_can_be(self):
        with open(self.site / "store.js", "a") as store:
            store.write(FAIL_TO_STORE)
        page = self.open_with(self.song)
        page.run("new BroadcastChannel('full').postMessage(true)")
        self.assertEqual(self.edit(page, title="Late")["status"], 507)
        page.wait_for("Your last changes are not saved")
        page.run("new BroadcastChannel('full').postMessage(false)")
        wait_for(lambda: "not saved" not in page.text(), "the saving")
        page.driver.refresh()
        page.wait_until_ready("Late")
        self.assertIn("drop", page.post("drops", 1000))
        self.assertIn("this needs 900000000 MB", page.ask("POST", "drops", 9e14)["error"])

    def test_a_file_that_has_gone_by_the_time_it_is_copied_spoils_no_later_edit(self):
        page = self.open_with(self.song)
        gone = tunes.write(self.folder / "Gone.wav", *tunes.stems(120, 4))
        page.run(HOLD_BACK_A_CHOICE)
        page.driver.find_element(By.ID, "files").send_keys(str(gone))
        gone.unlink()
        page.run("document.getElementById('files').dispatchEvent(new Event('change'))")
        page.wait_for("Nothing was added")
        wait_for(lambda: "not saved" not in page.text(), "the clearing up")
        self.assertNotIn("error", self.edit(page, title="Kept"))
        page.driver.refresh()
        page.wait_until_ready("Kept")
        self.assertEqual(page.titles(), ["Kept"])

    def test_a_second_tab_is_a_remote_and_takes_over_when_the_first_is_closed(self):
        page = self.open_with(self.song)
        first, old = page.driver.current_window_handle, page.get("topics/set")["version"]
        page.driver.switch_to.new_window("tab")
        second = page.driver.current_window_handle
        page.open(self.url)
        page.wait_for("running in another tab")
        page.wait_until_shown()
        self.edit(page, title="Second")
        page.driver.switch_to.window(first)
        self.assertEqual(
            page.ask("POST", "songs/1", {"version": old, "title": "No"})["status"], 409
        )
        page.driver.close()
        page.driver.switch_to.window(second)
        wait_for(lambda: "another tab" not in page.text(), "the takeover")
        page.wait_until_ready("Second")
        self.assertGreater(self.peak_after_go(page), 0.1)

    def test_a_new_version_waits_until_it_is_asked_for_and_never_in_a_song(self):
        page = self.open_with(self.song)
        index, worker = self.site / "index.html", self.site / "service_worker.js"
        index.write_text(index.read_text().replace("<title>", "<title>New "))
        os.utime(index, (0, index.stat().st_mtime + 5))
        worker.write_text(worker.read_text().replace("VERSION = '", "VERSION = 'new"))
        os.utime(worker, (0, worker.stat().st_mtime + 5))
        for _ in range(2):
            page.driver.refresh()
            # Chromium asks for it only once the page has been left alone.
            wait_for(lambda: time.sleep(2) or "There is a new version" in page.text(), "the offer")
            self.assertEqual(page.driver.title, "Forebeat")
        page.wait_until_ready("Été")
        page.post("controls/go", 1)
        page.wait_until("stage", lambda stage: stage["status"]["state"])
        page.click("Use it now")
        page.wait_for("stop it first", "#message")
        page.post("controls/stop", 1)
        page.wait_until("stage", lambda stage: not stage["status"]["state"])
        page.click("Use it now")
        wait_for(lambda: page.driver.title == "New Forebeat", "the new version")
        page.wait_until_ready("Été")

    def test_a_gig_goes_to_the_installed_app_and_back_as_one_zip(self):
        page = self.open_with(self.song)
        self.edit(page, transpose=2)
        page.wait_for("The only copy")
        downloads = {"behavior": "allow", "downloadPath": str(self.folder)}
        page.driver.execute_cdp_cmd("Browser.setDownloadBehavior", downloads)
        page.click("Export")
        exported = self.folder / "My set.zip"
        wait_for(exported.exists, "the zip")
        self.assertNotIn("The only copy", page.text())
        with zipfile.ZipFile(exported) as zipped:
            stem = zipped.read("tracks/Été 120bpm/keys.wav")
        self.assertEqual(stem, (self.song / "keys.wav").read_bytes())

        app = self.start_app()
        self.assertEqual(app.request("PUT", "/api/gig", exported.read_bytes())[0], 200)
        app.edit("songs/1", title="Back")
        exported.write_bytes(app.request("GET", "/api/gig")[1])
        page.drop(exported)
        page.wait_for("Imported My set.zip")
        page.wait_until_ready("Back")
        self.assertEqual(page.get("songs/1")["transpose"], 2)
        self.assertEqual(
            [each["name"] for each in page.get("lists")["lists"]], ["My set 2", "My set"]
        )

    def test_each_format_is_imported_as_the_installed_app_imports_it(self):
        bass, keys = tunes.stems(120, 8)
        source = tunes.write(self.folder / "mix.wav", bass + keys, keys)
        kinds = ["flac", "mp3", "ogg", "opus", "aiff", "m4a", "aac", "wma"]
        extra = {"lossless": "-c:a alac", "fragments": "-movflags frag_keyframe+empty_moov"}
        outputs = [[f"all/{kind}/song {kind}.{kind}"] for kind in kinds]
        outputs += [[*words.split(), f"all/{name}/{name}.m4a"] for name, words in extra.items()]
        for *_, path in outputs:
            (self.folder / path).parent.mkdir(parents=True)
        self.call("ffmpeg", "-i", source, *(word for words in outputs for word in words))
        cut = (self.folder / "all/wma/song wma.wma").read_bytes()
        (self.folder / "cut.wma").write_bytes(cut[: len(cut) // 2])
        self.call(FOREBEAT, "add", "native.txt", "all")
        app = self.start_app("native.txt")
        page = self.open_with(self.folder / "all", self.folder / "cut.wma", songs=len(outputs))
        page.wait_for("cut short")
        for number in range(1, len(outputs) + 1):
            ours, theirs = (each.get(f"songs/{number}") for each in (page, app))
            for name in ("title", "bpm", "bars"):
                self.assertEqual(ours[name], theirs[name], theirs["title"])
            self.assertAlmostEqual(ours["length_s"], theirs["length_s"], delta=0.01)
            self.assertAlmostEqual(ours["beats"][8], theirs["beats"][8], delta=0.003)

    def test_a_browser_that_lacks_something_is_told_what_to_do(self):
        page = self.open_page()
        page.wait_until_shown()
        page.before_each_page("delete window.AudioWorkletNode")
        page.driver.refresh()
        page.wait_for("This browser has no audio worklets, which Forebeat needs. Use a recent")

    def test_a_refused_permission_is_explained(self):
        page = self.open_page(flags=["deny-permission-prompts"])
        page.wait_until_shown()
        refuse = "async () => { throw new DOMException('', 'SecurityError'); }"
        page.before_each_page(f"navigator.requestMIDIAccess = {refuse}")
        page.driver.refresh()
        page.wait_for("MIDI has been refused")
        page.click("Allow the microphone")
        page.wait_for("The microphone has been refused. Allow it by the icon")
