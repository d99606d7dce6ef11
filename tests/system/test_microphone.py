import music
from harness import BPM, FOREBEAT, RATE, STAGE, SystemTest, offline, wait_for

DRUMS = music.KICK, music.SNARE
NAMING_S = 0.027  # by which a stroke's note is late


@offline
class Rendering(SystemTest):
    def render(self, path, *options, check=True):
        return self.call(FOREBEAT, "render", path, "-o", "out.mid", *options, check=check)

    def events(self, path, port, *options):
        """(seconds, note) of each note-on."""
        lines = self.render(path, "--events", "-", *options).stdout.splitlines()[1:]
        rows = [line.split() for line in lines]
        return [(float(r[0]), int(r[4])) for r in rows if r[2:4] == [port, "153"] and r[5] != "0"]

    def test_any_format_and_rate_gives_the_clicks_that_the_same_take_gives_as_midi(self):
        wanted = self.events(self.performance(), "out", "--tail", 0)[:12]
        conversions = {"a.flac": [], "b.ogg": ["-r44100", "-c2"], "c.aiff": ["-r192000", "-b24"]}
        for name, options in conversions.items():
            self.call("sox", self.recording(), *options, name)
            clicks = self.events(name, "out")[:12]
            self.assertEqual([note for _, note in clicks], [76, 77, 77, 77] * 3, name)
            for click, other in zip(clicks, wanted, strict=True):
                self.assertAlmostEqual(click[0], other[0], delta=0.025)

    def test_the_strokes_are_listed_as_input_and_can_be_written_as_notes(self):
        options = "-s", "player=none", "-s", "mic_notes=on"
        heard, sent = (self.events(self.recording(), port, *options) for port in ("in", "out"))
        self.assertEqual([note for _, note in heard].count(music.KICK), 9)
        self.assertEqual([note for _, note in sent], [note for _, note in heard])

    def test_a_wrong_gain_is_named(self):
        for peak_db, advice in ((-45, ["raise"]), (-12, []), (3, ["lower"])):
            said = self.render(self.recording(peak_db=peak_db)).stdout.split()
            self.assertEqual([word for word in said if word in ("raise", "lower")], advice)

    def test_a_damaged_recording_is_named_and_the_old_output_stays(self):
        self.call("sox", self.recording(), "take.flac")
        take, output = self.folder / "take.flac", self.folder / "out.mid"
        output.write_text("old")
        whole = take.read_bytes()
        for content, cause in ((whole[: len(whole) // 2], "cut short"), (b"no", "take.flac")):
            take.write_bytes(content)
            done = self.render(take, check=False)
            self.assertEqual((done.returncode, output.read_text()), (1, "old"))
            self.assertIn(cause, done.stderr)


class Live(SystemTest):
    def setUp(self):
        super().setUp()
        self.start_jack()

    def test_audio_backing_follows_a_microphone(self):
        clip = music.write_blips(self.folder / "loop 150bpm.wav", 150, 8)
        probe = self.start_probe()
        player = self.start("sndfile-jackplay", "--wait", self.recording(4))
        self.wait_for_port("jackplay:out_1")
        options = "-p", "backing", "--clip", clip, "-s", "mic_notes=on", "--no-latency"
        ports = "--mic", "jackplay:out_1", "--out", "probe:in", "--out", "probe:audio_in"
        self.start(FOREBEAT, "run", *options, *ports)
        listing = "jack_lsp", "-c", "probe:audio_in"
        wait_for(lambda: "out_r" in self.call(*listing).stdout, "the speakers")
        player.type("")
        player.finish()
        struck = [frame - NAMING_S * RATE for frame, note in probe.notes() if note in DRUMS]
        blips = [row[0] for row in probe.rows("sound")][:16]
        self.assertAlmostEqual((blips[15] - blips[0]) / RATE, 15 * 60 / BPM, delta=0.1)
        for blip in blips:
            self.assertLess(min(abs(blip - frame) for frame in struck), 0.03 * RATE)

    def test_mic_takes_only_an_audio_output(self):
        self.start_probe()
        for port, cause in (("probe:out", "an audio output"), ("nobody:1", "has no port")):
            done = self.call(FOREBEAT, "run", "--mic", port, check=False)
            self.assertEqual(done.returncode, 1)
            self.assertIn(cause, done.stderr)

    def test_a_midi_track_in_ardour_hears_through_an_audio_input(self):
        self.start_ardour("gig", STAGE, "audio")
        probe = self.start_probe("ardour:Drums/midi_out 1")
        self.sound_into(self.recording(), "ardour:Drums/audio_in 1")
        self.assert_clicks(probe)
