"""What an import makes of a song's form and its lyrics."""
import shutil

import backing
import music
from harness import offline
from tracks import Tracks

FORM = (("Intro", 4), ("Verse", 8), ("Chorus", 8), ("Verse", 8), ("Chorus", 8), ("Outro", 4))
ROOTS = {"Intro": (40,), "Verse": (45, 41, 48, 43), "Chorus": (50, 47, 42, 44), "Outro": (46, 39)}
WANTED = "Intro 1, Verse 5, Chorus 13, Verse 21, Chorus 29, Outro 37"
BARS = [(name, ROOTS[name][bar % len(ROOTS[name])]) for name, bars in FORM for bar in range(bars)]
TIMES = backing.beat_times(120, 4 * len(BARS), 0.25)


def song(bars=BARS):
    notes = []
    for beat, at_s in enumerate(TIMES[:-1]):
        name, root = bars[beat // 4]
        keys = (root, root + 19, root + 28) + (root + 36,) * (name == "Chorus")
        gain = (0.2 if beat % 4 else 0.35) * (1.6 if name == "Chorus" else 1)
        notes.append((at_s, gain, backing.pluck(keys, 0.45)))
    return backing.place(notes, TIMES[-1])


@offline
class Proposals(Tracks):
    def test_the_music_gives_them_and_they_are_marked_as_proposed(self):
        self.assertIn("6 sections are proposed", self.add(self.write("a.wav", song())).stdout)
        keys = self.songs()["a"]
        self.assertEqual((keys["sections"], keys["proposed"]), (WANTED, "yes"))

    def test_a_midi_files_notes_give_them_too(self):
        notes = [
            (4 * bar + beat, channel, root + 12 * channel)
            for bar, (name, root) in enumerate(BARS)
            for beat in range(4)
            for channel in (1, 2, 3)[: 2 + (name == "Chorus")]
        ]
        music.write_midi(self.folder / "a.mid", notes, tempi=[(0, 120)])
        self.add("a.mid")
        self.assertEqual(self.songs()["a"]["sections"], WANTED)

    def test_a_guide_gives_them_where_the_music_never_changes_and_turns_the_cues_on(self):
        word = backing.pluck((55, 62), 0.3)
        cues = [(TIMES[4 * bar + beat], 0.3, word) for bar in (5, 21) for beat in range(4)]
        self.write("Song/Keys.wav", backing.band(TIMES))
        guide = backing.mix(backing.click(TIMES), backing.place(cues, TIMES[-1]))
        self.write("Song/Guide.wav", guide)
        self.assertIn("by its guide", self.add("Song").stdout)
        self.assertRegex(self.songs()["Song"]["sections"], r"^\w+ 1, \w+ 7, \w+ 23$")
        self.assertEqual(self.songs()["Song"]["cues"], "on")

    def test_a_loop_gets_none(self):
        self.add(self.write("a.wav", song()[backing.RATE // 4 : 40 * backing.RATE]))
        self.assertNotIn("sections", self.songs()["a"])


@offline
class Lyrics(Tracks):
    def test_each_file_goes_to_its_song_and_a_folder_again_brings_only_new_versions(self):
        times = backing.beat_times(120, 16, 0.25)
        self.write("in/One.wav", backing.band(times))
        self.write("in/Two/Keys.wav", backing.keys(times[:14]))
        self.write("in/Two/Bass.wav", backing.bass(times[:14]))
        for name in ("one.cho", "One.lrc", "Two/words.chopro", "Three.lrc"):
            (self.folder / "in" / name).write_text("[00:02.25]La" if "lrc" in name else "La")
        done = self.add("in")
        self.assertIn("Three.lrc is left out: give it the name of its song", done.stderr)
        wanted = {"One": "in/One.lrc", "Two": "in/Two/words.chopro"}
        self.assertEqual({title: keys["lyrics"] for title, keys in self.songs().items()}, wanted)
        self.assertEqual(self.forebeat("lyrics", "gig.txt", "One").stdout, "2\t2.25\tLa\n")
        self.add("in/one.cho")
        self.add("in")
        self.assertEqual(self.songs()["One"]["lyrics"], "in/one.cho")
        shutil.copytree(self.folder / "in", self.folder / "new")
        (self.folder / "new/one.cho").write_text("Lo")
        self.add("new")
        wanted["One"] = "new/one.cho"
        self.assertEqual({title: keys["lyrics"] for title, keys in self.songs().items()}, wanted)

    def test_a_bad_file_gets_its_line_and_its_song_is_added_without(self):
        self.write("in/One.wav", backing.band(backing.beat_times(120, 16, 0.25)))
        (self.folder / "in/One.lrc").write_text("[00:01.00]La\n[00:0l.00]La")
        self.assertIn("One.lrc: line 2: a time is like", self.add("in", check=False).stderr)
        self.assertNotIn("lyrics", self.songs()["One"])
