"""A bought pack, who plays live, and two lists from one library."""

import shutil

import numpy as np

import tunes
from harness import wait_for
from web_site import WebTest

TONES_HZ = {"Bass": 300, "Keys": 700, "Drums": 1900}


class Library(WebTest):
    def write_pack(self):
        """Each stem holds a tone of its own."""
        bass, keys = tunes.stems(120, 8)
        time_s = np.arange(len(bass)) / tunes.FILE_RATE
        for (name, hz), sound in zip(TONES_HZ.items(), (bass, keys, np.diff(keys, prepend=0))):
            sound = sound + 0.02 * np.sin(2 * np.pi * hz * time_s)
            tunes.write(self.folder / f"pack/Stems/{name}.wav", sound, sound)
        (self.folder / "pack/readme.txt").write_text("Thank you for your order")
        return shutil.make_archive(self.folder / "Lantern 120bpm", "zip", self.folder / "pack")

    def heard(self, page, meanwhile=None):
        """The stems in the hall: from Go on, or after something that is done in mid-song."""
        page.wait_until_ready("Lantern")
        page.post("controls/go", 1)
        page.wait_until("stage", lambda stage: stage["status"]["bar"] >= 1)
        if meanwhile:
            meanwhile()
        bar = page.get("topics/stage")["status"]["bar"]
        page.wait_until("stage", lambda stage: stage["status"]["bar"] >= bar + 2)
        hall = self.record().end()[0]
        page.post("controls/stop", 1)
        page.wait_until("stage", lambda stage: not stage["status"]["state"])
        time_s = np.arange(len(hall)) / tunes.RATE
        window = np.hanning(len(hall)) * 4 / len(hall)
        return [
            name
            for name, hz in TONES_HZ.items()
            if abs((window * hall) @ np.exp(2j * np.pi * hz * time_s)) > 0.004
        ]

    def test_a_zip_of_stems_plays_rightly_in_two_lists_with_other_players_after_a_restart(self):
        self.start_pulse()
        page = self.open_with(self.write_pack())
        page.post("controls/click_db", -60)
        self.assertIn("readme.txt, in Lantern 120bpm.zip, is left out", page.text("#progress"))
        self.assertIn("Drums.wav is left out (live = drums)", page.text("#progress"))
        page.click("Playing live: ")
        page.click("Bass")
        page.wait_for("drums, bass", "#live-now")
        page.click("New list")
        page.type("Sunday\n")
        page.click("Add Lantern")
        wait_for(lambda: page.titles() == ["Lantern"], "the song")
        page.close()

        page = self.open_page()
        self.assertEqual(self.heard(page), ["Bass", "Keys"])
        page.click("Set")
        page.choose("Set list", "My set")
        page.wait_for("drums, bass", "#live-now")
        self.assertEqual(self.heard(page), ["Keys"])
        self.assertEqual(self.heard(page, lambda: page.click("Mute Keys")), [])
        self.assertEqual(page.errors(), [])
