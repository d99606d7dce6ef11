import shutil
import time

import music
from harness import BPM, FOREBEAT, PLUGIN, PRESET, RATE, ROOT, STAGE, SystemTest, wait_for

CLIP_NOTE = 99  # the fixture's clip has this one note in each bar


class MidiPlugin(SystemTest):
    plugin = PLUGIN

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

    def assert_clicks_from(self, source, destination, sound):
        probe = self.start_probe(source)
        if self.plugin == STAGE:
            self.connect(sound, "probe:audio_in")
        self.drum_into(destination)
        self.assert_clicks(probe)
        probe.finish()
        if self.plugin == STAGE:
            self.assertGreater(len(probe.rows("sound")), 11)
            for (note, _), (sounded,) in zip(probe.notes(), probe.rows("sound")):
                self.assertAlmostEqual(sounded, note, delta=RATE / 1000)

    def test_ardour_plays_a_preset_and_reopens_a_moved_session(self):
        ports = "ardour:Drums/midi_out 1", "ardour:Drums/midi_in 1"
        ardour = self.start_ardour("gig", self.plugin)
        ardour.type(PRESET + "click")
        ardour.wait_for("done " + PRESET)
        self.assert_clicks_from(*ports, "ardour:Drums/audio_out 1")
        ardour.type((self.song / "state.ttl").as_uri())
        ardour.type("save")
        ardour.wait_for("done save")
        self.assertEqual(ardour.finish(), 0)

        (self.folder / "gig").rename(self.folder / "moved")
        self.start_ardour("moved")
        self.assert_plays_the_song(*ports)

    def test_jalv_plays_a_preset(self):
        jalv = self.start("jalv", "-n", "jalv", self.plugin)
        self.assert_clicks_from("jalv:midi_out", "jalv:midi_in", "jalv:out_l")
        probe = self.start_probe("jalv:midi_out")
        jalv.type("presets")  # it reads them only when it lists them
        jalv.type(f"preset {PRESET}clock")
        time.sleep(0.5)
        heard = probe.notes()
        self.drum_into("jalv:midi_in")
        self.assertEqual(probe.notes(), heard)
        self.assertGreater([row[1] for row in probe.rows("midi")].count(0xF8), 11 * 24)

    def test_jalv_saves_and_reopens(self):
        self.start_x()
        preset = (self.song / "state.ttl").as_uri()
        jalv = self.start("jalv.gtk3", "--jack-name", "jalv", "--preset", preset, self.plugin)
        self.assert_plays_the_song("jalv:midi_out", "jalv:midi_in")
        self.xdotool("mousemove", 20, 10, "click", 1, "sleep", 0.5, "mousemove", 30, 40, "click", 1)
        self.answer_dialog("Save State", self.folder / "saved")
        wait_for((self.folder / "saved" / "manifest.ttl").exists, "jalv to save", 20)
        jalv.end()

        (self.folder / "saved").rename(self.folder / "moved")
        self.start("jalv", "-n", "again", "-l", self.folder / "moved")
        self.assert_plays_the_song("again:midi_out", "again:midi_in")
        self.assertEqual("again:out_l" in self.call("jack_lsp").stdout, self.plugin == STAGE)


class StagePlugin(MidiPlugin):
    plugin = STAGE

    def test_a_recordings_midi_file_travels_with_an_ardour_session(self):
        tracks = self.folder / "tracks"
        tracks.mkdir()
        music.write_blips(tracks / "song.wav", BPM, 16)
        music.write_midi(tracks / "song.mid", [(4 * bar, 2, CLIP_NOTE) for bar in range(4)])
        options = "--clip", tracks / "song.wav", "--save-state", self.song
        self.call(FOREBEAT, "render", self.performance(1), "-o", "out.mid", *options)
        ardour = self.start_ardour("gig", self.plugin)
        ardour.type((self.song / "state.ttl").as_uri())
        ardour.type("save")
        ardour.wait_for("done save")
        self.assertEqual(ardour.finish(), 0)

        self.call("cp", "-rL", "gig", "moved")
        self.call("rm", "-r", "gig", tracks, self.song)
        self.start_ardour("moved")
        probe = self.start_probe("ardour:Drums/midi_out 1")
        self.connect("ardour:Drums/audio_out 1", "probe:audio_in")
        self.drum_into("ardour:Drums/midi_in 1")
        self.assert_in_time(probe.notes(), [CLIP_NOTE] * 3, beats_apart=4)
        self.assertGreaterEqual(len(probe.rows("sound")), 12)
