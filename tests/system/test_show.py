import wave

import music
from music import BALLAD_KEY, CRASH, KICK, OUT_KEY, PADS, SEVENS_KEY, SNARE
from harness import BPM, FOREBEAT, RATE, STAGE, SystemTest, offline


class Show(SystemTest):
    """A set of three songs, driven by pads alone. The probe hears the drummer too."""

    def setUp(self):
        super().setUp()
        self.set_list = music.write_set(self.folder)

    def drummer(self, notes):
        return music.write_midi(self.folder / "drummer.mid", notes)

    def assert_on_beats(self, frames, probe, beats):
        hits = [frame for frame, note in probe.notes() if note in (KICK, SNARE)]
        self.assertGreaterEqual(len(frames), len(beats))
        for frame, beat in zip(frames, beats):
            self.assertAlmostEqual(frame, hits[beat], delta=0.04 * RATE)

    def assert_plays_the_opener(self, probe):
        sounded = [row[0] for row in probe.rows("sound")]
        self.assert_on_beats(sounded, probe, range(12))
        self.assertLessEqual(len(sounded), 13)

    def assert_plays_the_rest(self, probe, beats_before=0):
        played = [(frame, note) for frame, note in probe.notes() if note >= CRASH and note < 90]
        keys = [BALLAD_KEY, BALLAD_KEY, SEVENS_KEY, SEVENS_KEY, OUT_KEY]
        self.assertEqual([note for _, note in played[:5]], keys)
        beats = [beats_before + beat for beat in (0, 4, 8, 15, 22)]
        self.assert_on_beats([frame for frame, _ in played], probe, beats)

    def test_the_program_plays_it_through_and_announces_songs_and_sections(self):
        self.start_jack()
        probe, receiver = self.start_probe(), self.receiver()
        options = "--set-list", self.set_list, "--pads", PADS, "-s", "thru=on", "--no-latency"
        osc = "-s", "osc=on", "-s", f"osc_port={receiver.port}"
        gig = self.drummer(music.opener() + music.the_rest(19))
        ports = "--out", "probe:in", "--out", "probe:audio_in", "--tail", 0
        shown = self.call(FOREBEAT, "run", *options, *osc, *ports, "--play", gig).stdout
        probe.finish()
        self.assert_plays_the_opener(probe)
        self.assert_plays_the_rest(probe, 12)
        self.assertRegex(shown, r"(?s)Song 1 of 3: Opener.*Chorus.*Song 3 of 3: Sevens.*Café")
        named = [(name[10:], *values) for name, values in receiver.messages if values[1:]]
        self.assertEqual(
            [cue[1:] for cue in named if cue[0] == "section"],
            [(1, "Verse"), (2, "Chorus"), (1, "Head"), (2, "Café")],
        )
        self.assertEqual(
            list(dict.fromkeys(cue[1:] for cue in named if cue[0] == "song")),
            [(1, "Opener"), (2, "Ballad"), (3, "Sevens")],
        )

    def play_in_ardour(self, notes):
        probe = self.start_probe("ardour:Drums/midi_out 1")
        self.connect("ardour:Drums/audio_out 1", "probe:audio_in")
        self.play_into(self.drummer(notes), "ardour:Drums/midi_in 1", "probe:in")
        probe.finish()
        return probe

    def test_ardour_is_saved_after_the_first_song_and_reopens_at_the_second(self):
        self.start_jack()
        preset = self.folder / "presets" / "gig.lv2"
        preset.parent.mkdir()
        self.env["LV2_PATH"] += f":{preset.parent}"
        options = "--set-list", self.set_list, "--pads", PADS, "--save-state", preset
        self.call(FOREBEAT, "render", self.performance(), "-o", "/dev/null", *options)
        ardour = self.start_ardour("gig", STAGE)
        ardour.type((preset / "state.ttl").as_uri())
        ardour.wait_for("done file:")
        self.assert_plays_the_opener(self.play_in_ardour(music.opener()))
        ardour.type("save")
        ardour.wait_for("done save")
        self.assertEqual(ardour.finish(), 0)

        self.start_ardour("gig")
        self.assert_plays_the_rest(self.play_in_ardour(music.the_rest()))

    @offline
    def test_render_writes_the_backing_as_a_wav_file(self):
        clip = music.write_blips(self.folder / "loop 150bpm.wav", 150, 8)
        options = "-p", "backing", "--clip", clip, "--tail", 0, "--audio", "out.wav"
        summary = self.call(FOREBEAT, "render", self.drummer(music.opener()), *options).stdout
        self.assertRegex(summary, r"peaked at -1\d\.\d dBFS")
        with wave.open(str(self.folder / "out.wav")) as file:
            self.assertEqual(file.getparams()[:3], (2, 2, RATE))
            left = memoryview(file.readframes(file.getnframes())).cast("h")[::2]
        half_beat = RATE * 30 // BPM
        starts = range(half_beat // 2, len(left) - half_beat, half_beat)
        loud = [max(left[start : start + half_beat]) > 2000 for start in starts]
        self.assertEqual(loud, [False] * 9 + [True, False] * 12)

    @offline
    def test_render_writes_over_no_file_that_a_song_needs(self):
        music.write_midi(self.folder / "opener.mid", [])
        for options in (
            ("--set-list", "gig.txt", "--audio", "opener.wav"),
            ("--set-list", "gig.txt", "-o", "sevens.mid"),
            ("--set-list", "gig.txt", "-o", "gig.txt"),
            ("--clip", "opener.wav", "-o", "opener.mid"),
        ):
            before = (self.folder / options[-1]).read_bytes()
            done = self.call(FOREBEAT, "render", self.performance(), *options, check=False)
            self.assertIn("would be overwritten", done.stderr)
            self.assertEqual((self.folder / options[-1]).read_bytes(), before)

    @offline
    def test_mute_leaves_out_a_clips_own_drums(self):
        render = "render", self.performance(), "-o", "/dev/null", "--tail", 0, "-p", "backing"
        for options, notes in (((), 6), (("--mute", "drums"), 3), (("--mute", "2,10"), 0)):
            summary = self.call(FOREBEAT, *render, "--clip", "ballad.mid", *options).stdout
            self.assertIn(f"Played {notes} notes", summary)
