"""Folders as bands buy and make them, through `forebeat add`."""
import io
import math
import random
import shutil
import unicodedata
import zipfile

import backing
import music
from backing import RATE, band, bass, beat_times, click, drums, keys
from harness import offline
from tracks import BAR_ONE_S, Tracks

TIMES = beat_times(120, 24)
MARK_HZ = 4400


def marked(sound):
    """With a tone that nothing else has."""
    return [x + 0.004 * math.sin(2 * math.pi * MARK_HZ * n / RATE) for n, x in enumerate(sound)]


def voice(times):
    return backing.place([(at, 0.1, backing.pluck((81,), 0.9)) for at in times[:-1:2]], times[-1])


def timecode(seconds, rate, bits_a_second=2000):
    chance, level, halves = random.Random(0), 0.3, []
    for _ in range(round(seconds * bits_a_second) + 1):
        level = -level
        halves += [level, level := level * chance.choice((1, 1, -1))]
    return [halves[2 * bits_a_second * n // rate] for n in range(round(seconds * rate))]


def zipped(files):
    made = io.BytesIO()
    with zipfile.ZipFile(made, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return made.getvalue()


class Packs(Tracks):
    def add_pack(self, files):
        """To a new list. Gives what was said."""
        shutil.rmtree(self.folder / "in", ignore_errors=True)
        (self.folder / "gig.txt").unlink(missing_ok=True)
        for name, sound in files.items():
            self.write(f"in/{name}.wav", sound)
        return self.add("in").stdout

    def has_mark(self):
        hall = self.play(3)[0]
        self.assertGreater(backing.level(hall, BAR_ONE_S, BAR_ONE_S + 3), 0.01)
        return backing.height(hall, MARK_HZ, BAR_ONE_S + 1.1, 0.2) > 0.001

    def wav(self, sound):
        return self.write("made.wav", sound).read_bytes()


@offline
class Kinds(Packs):
    def test_recorded_drums_stay_out_of_the_hall_whatever_they_are_called(self):
        for rest, kit in (
            ("Song/no_drums", "Song/drums"),
            ("1_Song_(No Drums)", "1_Song_(Drums)"),
            ("Song/Piano", "Song/BATERÍA"),
            ("曲_ピアノ", unicodedata.normalize("NFD", "曲_ドラム")),
            ("Song/01", "Song/02"),
        ):
            said = self.add_pack({rest: band(TIMES), kit: marked(drums(TIMES))})
            self.assertIn(".wav is left out (live = drums)", said)
            self.assertFalse(self.has_mark(), kit)
        text = (self.folder / "gig.txt").read_text()
        self.assertIn("02.wav as drums", text)
        (self.folder / "gig.txt").write_text(text.replace("live = drums", "live = none"))
        self.assertTrue(self.has_mark())

    def test_what_a_splitter_makes_is_one_song_with_its_title(self):
        sounds = bass(TIMES), keys(TIMES), voice(TIMES), marked(drums(TIMES))
        for form, names in (
            ("separated/htdemucs/Lantern/{}", "bass other vocals drums"),
            ("1_Lantern_({})", "Bass Other Vocals Drums"),
            ("Lantern-{}-B minor-120bpm-440hz", "bass piano vocals drums"),
            ("Lantern [{}]", "bass music vocals drums"),
        ):
            self.add_pack(dict(zip(map(form.format, names.split()), sounds)))
            self.assertEqual(list(self.songs()), ["Lantern"], form)
            self.assertFalse(self.has_mark(), form)
        for rest, sung in (
            ("Lantern/accompaniment", "Lantern/vocals"),
            ("1_Lantern_(Instrumental)", "1_Lantern_(Vocals)"),
        ):
            said = self.add_pack({rest: band(TIMES), sung: voice(TIMES)})
            self.assertEqual(list(self.songs()), ["Lantern"], rest)
            self.assertIn("2 stems", said)

    def test_drums_help_to_find_the_grid_but_do_not_count_in_the_level(self):
        pad = [0.1 * math.sin(n / 4) for n in range(round(TIMES[-1] * RATE))]
        levels = []
        for gain in (1, 0.2):
            self.add_pack({"Song/pad": pad, "Song/drums": [gain * x for x in drums(TIMES)]})
            levels.append(self.songs()["Song"]["level"])
            self.assertAlmostEqual(float(self.songs()["Song"]["tempo"]), 120, delta=0.1)
        self.assertEqual(*levels)

    def test_a_full_mix_with_drums_is_marked_and_still_plays(self):
        said = self.add_pack({"Drums": marked(backing.mix(band(TIMES), drums(TIMES)))})
        self.assertIn("seems to have drums", said)
        self.assertTrue(self.has_mark())
        self.assertNotIn("seems to have drums", self.add_pack({"Song": band(TIMES)}))

    def test_timecode_is_off_and_does_not_count_in_the_level_whatever_it_is_called(self):
        self.add_pack({"Song/bass": bass(TIMES), "Song/keys": keys(TIMES)})
        level = self.songs()["Song"]["level"]
        for name, bits in (("SMPTE", 2400), ("Aux", 2000), ("Synth", 1920)):
            code = timecode(TIMES[-1], 44100, bits)
            path = backing.write(self.folder / f"in/Song/{name}.wav", code, rate=44100)
            (self.folder / "gig.txt").unlink()
            self.assertIn(f"{name}.wav is off, as timecode", self.add("in").stdout)
            self.assertEqual(self.songs()["Song"]["level"], level)
            path.unlink()

    def test_timecode_on_one_side_reaches_neither_the_hall_nor_the_ears(self):
        sound = [x for x in band(TIMES) for _ in range(4)]
        backing.write(self.folder / "a.wav", sound, timecode(TIMES[-1], 4 * RATE), rate=4 * RATE)
        self.add("a.wav")
        with (self.folder / "gig.txt").open("a") as text:
            text.write("click = off\n")
        hall, ears = self.play(3)
        self.assertEqual(self.songs()["a"]["split"], "right off")
        self.assert_in_time(hall, 3)
        self.assertLess(max(ears), 0.002)

    def test_a_mix_is_not_played_over_its_stems(self):
        stems = {"Go bass": bass(TIMES), "Go keys": keys(TIMES), "Go vocals": voice(TIMES)}
        whole = marked(backing.mix(*stems.values()))
        for name, late in (("Go", 0), ("A demo", 0), ("Go take 7", 0), ("Go MASTER", 37)):
            said = self.add_pack({**stems, name: [0] * late + whole[: len(whole) - late]})
            self.assertIn(f"{name}.wav is off, as a mix", said)
            self.assertFalse(self.has_mark(), name)

    def test_left_and_right_files_are_the_sides_of_one_stem(self):
        for left, right in (("Go/Keys.L", "Go/Keys.R"), ("Go_left", "Go_right")):
            self.add_pack({left: bass(TIMES), right: marked(voice(TIMES))})
            self.assertEqual(list(self.songs()), ["Go"])
            self.assertFalse(self.has_mark())
            other = backing.read(self.folder / "out.wav")[1]
            self.assertGreater(backing.height(other, MARK_HZ, BAR_ONE_S + 1.1, 0.2), 0.001)


@offline
class Grouping(Packs):
    def test_two_songs_in_one_folder_are_two_whatever_their_names_and_tempi(self):
        for form in ("The_{1}({0}_Custom_Backing_Track)", "{0}_{1}", "{0} {2}", "{2}{3}"):
            for other in (beat_times(96, 20), beat_times(120, 32), beat_times(110, 22)):
                songs = ("Lantern", 1, TIMES), ("Harbour", 2, other)
                stems = ("Bass", "a", bass), ("Piano", "b", keys)
                self.add_pack(
                    {
                        form.format(stem, title, number, letter): play(times)
                        for title, number, times in songs
                        for stem, letter, play in stems
                    }
                )
                text = (self.folder / "gig.txt").read_text()
                self.assertEqual((text.count("\n["), text.count("stem = ")), (2, 2), text)

    def test_the_tracks_of_a_cd_are_songs(self):
        for name in ("Track 0{}", "0{} Audio Track", "Piano {}"):
            self.add_pack({name.format(n): band(beat_times(84 + 14 * n, 24)) for n in (1, 2, 3)})
            self.assertEqual((self.folder / "gig.txt").read_text().count("\n["), 3, name)

    def test_stems_that_were_cut_where_each_falls_silent_are_one_song(self):
        pad = [0.1 * math.sin(n / 4) for n in range(5 * RATE)]
        self.add_pack({"Go/bass": bass(TIMES), "Go/keys": keys(TIMES[:17]), "Go/pad": pad})
        self.assertEqual(list(self.songs()), ["Go"])

    def test_a_count_in_every_stem_is_not_bar_one(self):
        count = [0.6 * x for x in click(TIMES[:5])]
        stems = {play.__name__: backing.mix(count, play(TIMES, first=4)) for play in (bass, keys)}
        self.add_pack({**stems, "click": click(TIMES)})
        self.assertAlmostEqual(float(self.songs()["in"]["start"]), TIMES[4], delta=0.02)

    def test_names_are_the_same_in_any_form_and_case_and_with_any_space(self):
        for title in ("Canción", "Песня Йоды", "노래", "No\u00a0Break"):
            mac, other = (unicodedata.normalize(form, title) for form in ("NFD", "NFC"))
            files = {f"{mac} - Bass": bass(TIMES), f"{other.upper()} - Click": click(TIMES[:-2])}
            self.add_pack({**files, "Harbour": band(beat_times(96, 20))})
            self.assertEqual(len(self.songs()), 2, title)
            self.play(1)

    def test_a_title_tag_of_question_marks_gives_way_to_the_name(self):
        self.write("a.wav", band(TIMES))
        for number, tag in enumerate(("???", "?? ??? 2")):
            self.call("ffmpeg", "-i", "a.wav", "-metadata", f"title={tag}", f"夜{number}.flac")
            self.assertIn(f"夜{number}: 120", self.add(f"夜{number}.flac").stdout)

    def test_a_midi_file_with_no_tempo_takes_its_names_or_says_so(self):
        whole = music.write_midi(self.folder / "a.mid", [(n, 2, 40) for n in range(16)])
        with_none = whole.read_bytes().replace(b"\xff\x51", b"\xff\x01")
        for name, said in (("b 94bpm.mid", "b: 94 BPM"), ("c.mid", "it states no tempo")):
            (self.folder / name).write_bytes(with_none)
            self.assertIn(said, self.add(name).stdout)
        self.assertEqual(self.songs()["b"]["tempo"], "94")

    def test_and_has_its_drums_left_out_beside_a_recording(self):
        notes = music.song(0, 4, 5, []) + [(n, 2, 40) for n in range(24)]
        path = music.write_midi(self.folder / "a.mid", notes)
        path.write_bytes(path.read_bytes().replace(b"\xff\x51", b"\xff\x01"))
        self.write("a.wav", band(TIMES))
        self.assertIn("MIDI channel 10 is left out", self.add("a.wav").stdout)


@offline
class Zips(Packs):
    def test_a_zip_is_opened_with_the_zips_in_it_and_all_that_is_left_out_is_named(self):
        stems = {"Stems/bass.wav": self.wav(bass(TIMES)), "Stems/keys.wav": self.wav(keys(TIMES))}
        stems |= {"chart.pdf": "", "__MACOSX/._x.wav": "", "Deep.zip": zipped({})}
        other = self.wav(band(beat_times(100, 16)))
        pack = {"Lantern.zip": zipped(stems), "Harbour.wav": other, "Harbour.mp3": other}
        (self.folder / "in").mkdir()
        (self.folder / "in/Pack.zip").write_bytes(zipped(pack))
        (self.folder / "in/cover.jpg").write_text("")
        said = self.add("in").stderr
        self.assertEqual(list(self.songs()), ["Harbour", "Lantern"])
        self.assertRegex(said, "chart.pdf, in Lantern.zip, is left out: it is neither audio")
        self.assertRegex(said, "Deep.zip, in Lantern.zip, is left out: it is in too many zips")
        self.assertRegex(said, "Harbour.mp3 is left out, since Harbour.wav is used")
        self.assertRegex(said, "cover.jpg is left out: it is neither audio")
        self.assertNotIn("MACOSX", said)
        self.assertIn("Added 0 songs", self.add("in/Pack.zip").stdout)

    def test_a_zip_writes_nothing_outside_the_tracks_and_a_bad_one_leaves_nothing(self):
        sound = self.wav(band(TIMES))
        (self.folder / "band").mkdir()
        names = "../a.wav", "b/../../../b.wav", f"{self.folder}/c.wav", "..\\..\\d.wav", "e/" * 7
        zips = {
            "leads out": {**dict.fromkeys(names[:4], sound), names[4] + "e.wav": sound},
            "over 2000 files": {f"{n}.wav": "" for n in range(2001)},
        }
        whole = zipped({"a.wav": sound})
        for cause, content in (*((c, zipped(z)) for c, z in zips.items()), ("cut", whole[:-99])):
            (self.folder / "a.zip").write_bytes(content)
            done = self.forebeat("add", "band/gig.txt", "a.zip", check=False)
            self.assertIn(cause, done.stderr)
            self.assertEqual([path.name for path in self.folder.rglob("*.wav")], ["made.wav"])


@offline
class Again(Packs):
    def test_a_missed_stem_and_a_new_mix_come_into_their_song_which_keeps_its_work(self):
        times = beat_times(120, 32, 0.3, speeding=0.1)
        self.add_pack({"Go/bass": bass(times), "Go/keys": keys(times)})
        with (self.folder / "gig.txt").open("a") as text:
            text.write("sections = Verse 1, Chorus 5\n")
        before = self.songs()["Go"]
        self.write("in/Go/vocals.wav", voice(times))
        self.assertIn("Go: vocals.wav is a new stem", self.add("in").stdout)
        shutil.copytree(self.folder / "in", self.folder / "new", ignore=lambda *_: ["bass.mid"])
        self.write("new/Go/bass.wav", marked(bass(times)), gain=0.8)
        self.assertIn("Go: bass.wav is a new mix", self.add("new").stdout)
        files = {"clip": "new/Go/bass.wav", "stem": "in/Go/keys.wav, in/Go/vocals.wav"}
        self.assertEqual(self.songs(), {"Go": before | files})
        self.assertTrue(self.has_mark())
        self.assert_in_time(self.play(8)[0], 8)

    def test_but_other_music_of_the_same_name_is_another_song(self):
        self.add_pack({"Track 01": band(TIMES)})
        self.write("other/Track 01.wav", voice(TIMES))
        self.assertIn("Added 1 song ", self.add("other").stdout)

    def test_a_stem_that_comes_by_itself_finds_its_song_by_its_name(self):
        self.add_pack({"Go - bass": bass(TIMES), "Go - keys": keys(TIMES)})
        self.assertIn("is a new stem", self.add(self.write("Go - Click.wav", click(TIMES))).stdout)
        self.assertIn("Go - Click.wav -> ears", self.songs()["Go"]["stem"])
