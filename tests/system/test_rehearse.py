"""`forebeat rehearse`."""
import random
import re

import backing
import music
from harness import BPM, FOREBEAT, SystemTest, offline
from music import HAT, KICK, RIDE, SNARE, drummed

VERSE, CHORUS = (HAT, [4] * 8), (RIDE, [4] * 8)
FORM = [VERSE, CHORUS, VERSE, CHORUS]
LISTED = """; The gig
[Other]

[Song]
clip = song.mid
follow = form
sections = V 1, C 9, V 17, C 25
"""


@offline
class Rehearse(SystemTest):
    def setUp(self):
        super().setUp()
        self.list = self.folder / "gig.txt"
        self.list.write_text(LISTED)
        music.write_midi(self.folder / "song.mid", [(4 * bar, 2, 21 + bar) for bar in range(32)])

    def rehearse(self, take, *options, check=True):
        if isinstance(take, list):
            take = music.write_midi(self.folder / "take.mid", take)
        words = "--set-list", "gig.txt", "--song", "Song", *options
        return self.call(FOREBEAT, "rehearse", *filter(None, [take]), *words, check=check)

    def played(self, notes, *options):
        """The seconds and key of each note that the song plays to a drummer."""
        take = music.write_midi(self.folder / "gig.mid", notes)
        self.list.write_text(self.list.read_text().replace("[Other]\n", ""))
        words = "-o/dev/null", "--events=-", "--set-list", "gig.txt", *options
        rows = map(str.split, self.call(FOREBEAT, "render", take, *words).stdout.splitlines())
        sent = [(float(row[0]), *map(int, row[3:])) for row in rows if row[2] == "out"]
        return [(s, data[1]) for s, *data in sent if data[0] >> 4 == 9 and data[2]]

    def files(self):
        paths = [path for path in self.folder.glob("*.*") if path.is_file()]
        return {path.name: path.read_bytes() for path in paths if path.name != "take.mid"}

    def test_the_part_is_saved_beside_the_list_and_the_backing_then_follows_the_form(self):
        self.assertIn(f"Song: 32 bars of 4/4 at {BPM} BPM.", self.rehearse(drummed(FORM)).stdout)
        self.assertEqual(self.list.read_text(), LISTED + "part = Song.part.mid\n")
        keys = [key for _, key in self.played(drummed([VERSE, CHORUS, CHORUS, VERSE]))]
        self.assertEqual(keys[18:32], [21 + bar for bar in range(10, 24)])

    def test_a_song_with_nothing_written_gets_its_odd_bar_and_sections(self):
        self.list.write_text("[Song]\n")
        form = [(None, [4] * 4), (HAT, [4] * 8 + [3]), CHORUS, VERSE, CHORUS]
        self.assertIn("with 1 odd bar", self.rehearse(drummed(form)).stdout)
        sections = "Intro 1, Section A 5, Section B 14, Section A 22, Section B 30"
        self.assertIn(f"meter = 4/4\nsections = {sections}\n", self.list.read_text())
        clicks = ["1" if key == 76 else "." for _, key in self.played(drummed(form), "-pclick")]
        self.assertEqual("".join(clicks), "1..." * 12 + "1.." + "1..." * 24)

    def test_it_finds_the_meter_with_no_count(self):
        for beats in 3, 5, 7:
            self.list.write_text("[Song]\n")
            self.rehearse(drummed([(HAT, [beats] * 16)])[4:])
            self.assertIn(f"meter = {beats}/4\n", self.list.read_text())

    def test_a_recording_in_six_eight_is_rehearsed_or_played_along_with_and_keeps_its_meter(self):
        backing.write(self.folder / "a.wav", backing.ballad(backing.beat_times(BPM, 96)))
        drums = {0: KICK, 3: SNARE}
        played = [(at, 10, HAT) for at in range(96)]
        played += [(at, 10, drums[at % 6]) for at in range(0, 96, 3)]
        count = [(at, 10, music.STICKS) for at in range(1, 7)]
        counted = count + [(at + 7, *note) for at, *note in played]
        for take, *options in ((counted,), (played, "--along")):
            self.list.write_text(f"[Song]\nclip = a.wav\ntempo = {BPM / 3}\nmeter = 6/8 in 2\n")
            self.assertIn("16 bars of 6/8 at 53 BPM", self.rehearse(take, *options).stdout)
            self.assertIn("meter = 6/8 in 2", self.list.read_text())

    def test_a_change_of_tempo_is_learned_and_then_expected(self):
        self.list.write_text("[Song]\n")
        slower = [(max(at, 37 + (at - 37) * 1.25), *note) for at, *note in drummed(FORM[:2])]
        self.rehearse(slower)
        clicks = [s * BPM / 60 for s, _ in self.played(slower, "-pclick")]
        for beat in range(8):
            self.assertAlmostEqual(clicks[32 + beat], 37 + 1.25 * beat, delta=0.12)

    def test_a_recording_of_the_drums_will_do(self):
        self.list.write_text("[Song]\n")
        self.assertIn("12 bars of 4/4", self.rehearse(self.recording(12)).stdout)

    def test_a_take_that_does_not_fit_is_refused_with_the_reason_and_nothing_changes(self):
        shuffled = random.Random(1)
        idle = [(shuffled.uniform(1, 128), 10, shuffled.choice([KICK, SNARE])) for _ in range(150)]
        before = self.files()
        for take, reason in (
            (drummed(FORM + [CHORUS]), "has drums for 40 bars, and Song lasts 32"),
            (drummed(FORM[:2]), "ends in bar 16, and Song lasts 32"),
            ([(1.4 * at, *note) for at, *note in drummed(FORM)], f"BPM, and Song is at {BPM}"),
            (drummed([(HAT, [3] * 42)]), "has 3 beats to the bar, and Song has 4"),
            (idle, "no steady beat"),
            (drummed([(HAT, [4])]), "too short"),
            ([], "no drums"),
            (self.folder / "gone.mid", "cannot read"),
        ):
            result = self.rehearse(take, check=False)
            self.assertEqual(result.returncode, 1, reason)
            self.assertIn(reason, result.stderr)
        self.assertEqual(self.files(), before)

    def test_a_take_may_stop_where_a_long_outro_has_no_drums(self):
        self.list.write_text("[Song]\nclip = song.mid\n")
        self.assertIn("32 bars", self.rehearse(drummed([VERSE, CHORUS, VERSE])).stdout)
        keys = [(4 * bar, 2, 21 + bar) for bar in range(32)]
        music.write_midi(self.folder / "song.mid", keys + drummed(FORM[:2], 0)[4:])
        self.list.write_text(LISTED)
        self.assertIn("32 bars", self.rehearse(drummed(FORM[:2])).stdout)

    def test_a_new_rehearsal_can_be_undone_unless_the_list_has_changed_since(self):
        untouched = self.files()
        self.rehearse(drummed(FORM))
        self.rehearse(None, "--undo")
        self.assertEqual(self.files(), untouched)
        self.rehearse(drummed(FORM))
        first = (self.folder / "Song.part.mid").read_bytes()
        self.rehearse(drummed([VERSE] * 4))
        self.assertNotEqual((self.folder / "Song.part.mid").read_bytes(), first)
        self.rehearse(None, "--undo")
        self.assertEqual((self.folder / "Song.part.mid").read_bytes(), first)
        self.rehearse(None, "--undo")
        self.assertEqual(self.files(), untouched)
        self.assertIn("nothing to undo", self.rehearse(None, "--undo", check=False).stderr)
        self.rehearse(drummed(FORM))
        self.list.write_text(self.list.read_text() + "level = -3\n")
        self.assertIn("has been changed since", self.rehearse(None, "--undo", check=False).stderr)

    def test_a_part_of_the_users_own_is_never_replaced(self):
        own = music.write_midi(self.folder / "daw.mid", drummed(FORM, 4)).read_bytes()
        self.list.write_text(LISTED + "part = daw.mid\n")
        self.rehearse(drummed(FORM))
        self.assertEqual((self.folder / "daw.mid").read_bytes(), own)
        self.assertIn("part = Song.part.mid", self.list.read_text())

    def play_along(self, times):
        backing.write(self.folder / "song.wav", backing.band(times))
        self.list.write_text("[Song]\nclip = song.wav\ntempo = 77\nstart = 0.1\nloop = off\n")
        take = []
        for at, *note in drummed([VERSE, CHORUS], 0)[4:]:
            if at < len(times) - 1:
                last_s, next_s = times[int(at) : int(at) + 2]
                take.append(((last_s + at % 1 * (next_s - last_s)) * BPM / 60, *note))
        self.rehearse(take, "--along")

    def test_playing_along_with_a_steady_recording_gives_it_a_tempo_and_a_start(self):
        self.play_along(backing.beat_times(132, 64, 0.6))
        keys = dict(re.findall(r"(\w+) = (.*)", self.list.read_text()))
        self.assertAlmostEqual(float(keys["tempo"]), 132, delta=0.05)
        self.assertAlmostEqual(float(keys["start"]), 0.6, delta=0.005)
        self.assertEqual(keys["sections"], "Section A 1, Section B 9")

    def test_and_one_that_speeds_up_a_tempo_map_that_holds_its_beats(self):
        (self.folder / "song.mid").unlink()
        times = backing.beat_times(120, 64, 0.6, 0.1)
        self.play_along(times)
        self.list.write_text(self.list.read_text() + "follow = off\ncoast = always\n")
        clicks = [s for s, _ in self.played(drummed([]), "-pclick", "--tail=40")]
        for beat in range(4, 60):
            self.assertAlmostEqual(clicks[beat] - clicks[4], times[beat] - times[4], delta=0.015)
