import glob
import shutil
import time
from pathlib import Path

from stage import FOREBEAT, PLUGIN, PRESET, ROOT, Stage, wait_for

CLIP_NOTE = 99  # the fixture's clip has this one note in each bar


class Hosts(Stage):
    def setUp(self):
        super().setUp()
        self.start_jack()
        self.receiver = self.receiver()
        self.song = self.folder / "presets" / "song.lv2"
        self.song.parent.mkdir()
        self.env["LV2_PATH"] += f":{self.song.parent}"
        shutil.copy(ROOT / "tests/fixtures/state-1/song.mid", self.folder)
        self.call(
            FOREBEAT,
            "render",
            self.performance(),
            "-o",
            "out.mid",
            "--save-state",
            self.song,
            "--preset",
            "backing",
            "--clip",
            "song.mid",
            "--osc-host",
            "localhost",
            "-s",
            "osc=on",
            "-s",
            f"osc_port={self.receiver.port}",
            "-s",
            "coast_bars=1",
            "-s",
            "clock=on",
        )

    def assert_plays_the_song(self, source, destination):
        probe = self.start_probe(source)
        self.receiver.messages.clear()
        self.drum_into(destination)
        probe.finish()
        self.assert_in_time(probe.notes(), [CLIP_NOTE] * 3, beats_apart=4)
        self.assertGreater([row[1] for row in probe.rows("midi")].count(0xF8), 11 * 24)
        self.assertEqual(self.receiver.values("/forebeat/bar")[:3], [1, 2, 3])

    def test_ardour_plays_a_preset_and_reopens_a_moved_session(self):
        program = sorted(glob.glob("/usr/bin/ardour*-lua"))[-1]
        script = Path(__file__).with_name("ardour.lua")
        ports = "ardour:Drums/midi_out 1", "ardour:Drums/midi_in 1"
        ardour = self.start(program, script, self.folder / "gig", "create")
        ardour.wait_for("ready")
        ardour.type(PRESET + "click")
        ardour.wait_for("done " + PRESET)
        probe = self.start_probe(ports[0])
        self.drum_into(ports[1])
        self.assert_clicks(probe)
        probe.finish()
        ardour.type((self.song / "state.ttl").as_uri())
        ardour.type("save")
        ardour.wait_for("done save")
        self.assertEqual(ardour.finish(), 0)

        (self.folder / "gig").rename(self.folder / "moved")
        ardour = self.start(program, script, self.folder / "moved", "open")
        ardour.wait_for("ready")
        self.assert_plays_the_song(*ports)

    def test_jalv_plays_a_preset(self):
        jalv = self.start("jalv", "-n", "jalv", PLUGIN)
        probe = self.start_probe("jalv:midi_out")
        jalv.type("presets")  # it reads them only when it lists them
        jalv.type(f"preset {PRESET}clock")
        time.sleep(0.5)
        self.drum_into("jalv:midi_in")
        self.assertEqual(probe.notes(), [])
        self.assertGreater([row[1] for row in probe.rows("midi")].count(0xF8), 11 * 24)

    def test_jalv_saves_and_reopens(self):
        self.start_x()
        jalv = self.start("jalv.gtk3", "--jack-name", "jalv", "--load", self.song)
        self.assert_plays_the_song("jalv:midi_out", "jalv:midi_in")
        self.xdotool("mousemove", 20, 10, "click", 1, "sleep", 0.5, "mousemove", 30, 40, "click", 1)
        self.answer_dialog("Save State", self.folder / "saved")
        wait_for((self.folder / "saved" / "manifest.ttl").exists, "jalv to save", 20)
        jalv.end()

        (self.folder / "saved").rename(self.folder / "moved")
        self.start("jalv", "-n", "again", "-l", self.folder / "moved")
        self.assert_plays_the_song("again:midi_out", "again:midi_in")
