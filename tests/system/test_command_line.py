import csv
import shutil
import unittest

from harness import BUNDLE, FOREBEAT, ROOT, SystemTest, offline

CORNER_FILES = ROOT.parent / "shared" / "midi-files"


@offline
class CommandLine(SystemTest):
    def render(self, source, *options):
        done = self.call(
            FOREBEAT, "render", source, "-o", "out.mid", "--events", "out.tsv", *options
        )
        with open(self.folder / "out.tsv") as table:
            return done.stdout, list(csv.DictReader(table, delimiter="\t"))

    def test_it_describes_itself(self):
        self.assertIn("render IN.mid -o OUT.mid", self.call(FOREBEAT, "--help").stdout)
        self.assertRegex(self.call(FOREBEAT, "--version").stdout, r"^forebeat \d+\.\d+\.\d+\n$")
        self.assertIn("rivest-bengio", self.call(FOREBEAT, "presets").stdout)
        self.assertRegex(self.call(FOREBEAT, "ports").stdout, r"lead_ms +-50 to 250")

    def test_render_writes_midi_events_and_a_summary(self):
        summary, events = self.render(self.performance(), "--set", "clock=on", "--tail", "0")
        self.assertRegex(summary, r"Played 12 notes and \d+ clock ticks; 12 \(100 %\)")
        played = [event["bytes"] for event in events if event["port"] == "out"]
        (self.folder / "out.mid").rename(self.folder / "first.mid")
        _, events = self.render("first.mid", "--set", "player=none")
        self.assertEqual([event["bytes"] for event in events], played)

    def test_rate_and_block_move_no_note_by_more_than_a_millisecond(self):
        _, usual = self.render(self.performance())
        _, other = self.render(self.performance(), "--rate", "96000", "--block", "7")
        self.assertEqual(len(usual), len(other))
        for a, b in zip(*([e for e in run if e["port"] == "out"] for run in (usual, other))):
            self.assertAlmostEqual(int(a["frame"]) / 48, int(b["frame"]) / 96, delta=1)

    def test_a_clip_is_heard_unless_another_player_is_asked_for_and_the_click_says_so(self):
        render = FOREBEAT, "render", self.performance(), "-o", "/dev/null", "--clip", "funk"
        self.assertEqual(self.call(*render).stdout, self.call(*render, "-p", "backing").stdout)
        for options in (("-p", "click"), ("-s", "player=click")):
            done = self.call(*render, *options, "--tail", 0)
            self.assertIn("Played 12 notes", done.stdout)
            self.assertIn("not heard, because Player is Click", done.stderr)

    def test_each_mistake_gets_one_line_and_the_old_output_stays(self):
        source = self.performance()
        (self.folder / "text.mid").write_text("not music")
        (self.folder / "text.wav").write_text("nor this")
        (self.folder / "set.txt").write_text("[Opener]\nclip = none.wav")
        (self.folder / "out.mid").write_text("precious")
        render = ("render", source, "-o", "out.mid")
        for arguments, cause in (
            ((*render, "--preset", "clack"), 'no preset "clack"'),
            ((*render, "--set", "led_ms=3"), 'no port "led_ms"'),
            ((*render, "--set", "lead_ms=900"), "from -50 to 250"),
            ((*render, "--set", "lead_ms=nan"), "from -50 to 250"),
            ((*render, "--set", "beats_per_bar=3.5"), "whole number"),
            ((*render, "--set", "bpm=100"), "is an output"),
            ((*render, "--set", "thru"), "SYMBOL=VALUE"),
            ((*render, "--clip", "text.mid"), "not a MIDI file"),
            ((*render, "--clip", "none.mid"), "No such file"),
            ((*render, "--clip", "text.wav"), "not WAV, FLAC, Ogg, MP3 or M4A"),
            ((*render, "--set-list", "set.txt"), "line 2: there is no file none.wav"),
            ((*render, "--set-list", "none.txt"), "No such file"),
            ((*render, "--set-list", "set.txt", "--clip", "funk"), "either"),
            ((*render, "--outputs", "3"), "must be stereo, split, 4, 6 or 8"),
            ((*render, "--mute", "17"), "from 1 to 16"),
            ((*render, "--audio", "none/out.wav"), "No such file"),
            ((*render, "--audio", "/dev/full"), "No space"),
            ((*render, "--audio", source), "overwritten"),
            ((*render, "--pads", "tap=1"), "tap=note48"),
            ((*render, "--state", "none"), "No such file"),
            ((*render, "--state", "text.mid"), "not a saved state"),
            ((*render, "--save-state", "none/song"), "No such file"),
            ((*render, "--events", "none/out.tsv"), "No such file"),
            ((*render, "--events", "/dev/full"), "No space"),
            ((*render, "--timebase"), "no option --timebase"),
            ((*render, "--loud"), "unknown option --loud"),
            (("render", "text.mid", "-o", "out.mid"), "not a MIDI file"),
            (("render", "none.mid", "-o", "out.mid"), "No such file"),
            (("render", source, "-o", source), "overwritten"),
            (("render", source), "needs an output"),
            (("run", "--preset", "clack"), 'no preset "clack"'),
            (("run", "--server", "forebeat-absent"), "no JACK server"),
            (("walk",), "unknown command"),
        ):
            with self.subTest(arguments):
                done = self.call(FOREBEAT, *arguments, check=False)
                self.assertEqual((done.returncode, done.stderr.count("\n")), (1, 1), done.stderr)
                self.assertIn(cause, done.stderr)
                self.assertEqual(
                    [path.read_text() for path in self.folder.glob("out.*")], ["precious"]
                )

    def test_a_state_is_saved_over_itself_and_stays_if_that_fails(self):
        render = (FOREBEAT, "render", self.performance(), "-o", "/dev/null", "--save-state", "song")
        self.call(*render, "--preset", "backing", "--clip", "blues")
        self.call(*render, "--state", "song", "--set", "lead_ms=7")
        saved = (self.folder / "song/state.ttl").read_text()
        self.assertRegex(saved, r"(?s)lead_ms\D+7\.0.*blues\.mid")
        full_disk = ("sh", "-c", 'trap "" XFSZ; ulimit -f 2; exec "$@"', "sh")
        self.assertEqual(self.call(*full_disk, *render, check=False).returncode, 1)
        self.assertEqual((self.folder / "song/state.ttl").read_text(), saved)
        self.call(*render, "--state", "song", "--clip", "song/blues.mid")

    def test_a_saved_state_takes_its_clip_along_and_overwrites_no_other(self):
        render = (FOREBEAT, "render", self.performance(), "-o", "/dev/null", "--save-state", "song")
        song = self.folder / "song"
        clips = {name: (BUNDLE / f"clips/{name}.mid").read_bytes() for name in ("funk", "blues")}
        for name, content in clips.items():
            (self.folder / name).mkdir()
            (self.folder / name / "a b.mid").write_bytes(content)
        song.mkdir()
        (song / "a b.mid").symlink_to(self.folder / "funk/a b.mid")  # as release 1.0 saved it
        for name in ("funk", "blues", "blues"):
            self.call(*render, "--preset", "backing", "--clip", f"{name}/a b.mid")
        _, played = self.render(self.performance(), "--state", "song")
        for name in clips:
            shutil.rmtree(self.folder / name)
        song = song.rename(self.folder / "elsewhere")
        kept = {path.name: path.read_bytes() for path in song.glob("*.mid*")}
        self.assertEqual(kept, {"a b.mid": clips["funk"], "a b-2.mid": clips["blues"]})
        self.assertEqual(self.render(self.performance(), "--state", song)[1], played)
        _, bundled = self.render(self.performance(), "-p", "backing", "--clip", "blues")
        self.assertEqual(bundled, played)

    @unittest.skipUnless(CORNER_FILES.is_dir(), "jazz-soft's test-midi-files are not here")
    def test_it_reads_the_corners_of_the_format(self):
        for name, notes in {
            "2-tracks-type-0": 16,
            "2-tracks-type-1": 16,
            "2-tracks-type-2": 16,
            "c-major-scale": 8,
            "non-midi-track": 8,
            "running-status-sysex": 8,
            "vlq-4-byte": 8,
            "track-length": 1,
            "empty": 0,
        }.items():
            with self.subTest(name):
                _, events = self.render(CORNER_FILES / f"test-{name}.mid")
                heard = [event["bytes"].split() for event in events if event["port"] == "in"]
                self.assertEqual(sum(int(b[0]) >> 4 == 9 and b[2] != "0" for b in heard), notes)
