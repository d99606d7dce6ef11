"""Lists that share the band's songs, through the API."""
import io
import math
import random
import shutil
import urllib.parse
import zipfile

import backing
import music
from app.client import AppTest
from harness import BUILD, FOREBEAT, ROOT

OLD_FRIDAY = """; Friday, at the Crown
Live = 2024
meter = 4/4
then = next

[Opener]   ; Sam counts
clip = tracks/a.wav
tempo = 120
start = 0.25
level = -3 dB
notes = Capo 2

[Ballad]
; The grid is not sure: listen to it with `forebeat grid`.
clip = tracks/b.wav
stem = tracks/a.wav -> 5, -6 dB
tempo = 100
transpose = 2

[Talk]
"""
OLD_SATURDAY = (
    OLD_FRIDAY.replace("level = -3 dB\nnotes = Capo 2", "level = -1 dB")
    .replace("tempo = 100", "tempo = 100\nsections = Verse 1, Chorus 3")
    .replace("Friday", "Saturday")
)


class LibraryTest(AppTest):
    def open(self, app, name):
        app.post("lists", {"path": str(self.sets / f"{name}.txt")})

    def songs(self, app):
        songs = [app.get(f"songs/{n + 1}") for n in range(len(app.titles()))]
        return [{key: value for key, value in song.items() if key != "version"} for song in songs]

    def search(self, app, words=""):
        found = app.get(f"library?name={urllib.parse.quote(words)}")["songs"]
        return {song["title"]: [each["name"] for each in song["lists"]] for song in found}

    def write_old_lists(self, folder):
        (folder / "tracks").mkdir(parents=True)
        for name, bpm in (("a", 120), ("b", 100)):
            (folder / f"tracks/{name}.wav").write_bytes(self.track(bpm))
        (folder / "Friday.txt").write_text(OLD_FRIDAY)
        (folder / "Saturday.txt").write_text(OLD_SATURDAY, "utf-16")


class Library(LibraryTest):
    def start_with_old_lists(self):
        self.write_old_lists(self.sets)
        return self.start_app(self.sets / "Friday.txt")

    def test_old_lists_are_moved_in_with_nothing_lost_and_their_files_kept(self):
        before = {}
        for name, other in (("Friday", "Saturday"), ("Saturday", "Friday")):
            self.write_old_lists(self.folder / name)
            (self.folder / name / f"{other}.txt").unlink()
            app = self.start_app(self.folder / name / f"{name}.txt")
            before[name] = self.songs(app), [s["is_unsure"] for s in app.get("topics/set")["songs"]]
            self.assertEqual(app.get("topics/set")["library"], "")
            app.end()
        app = self.start_with_old_lists()
        for name, (songs, flags) in before.items():
            self.open(app, name)
            self.assertEqual(self.songs(app), songs)
            self.assertEqual([s["is_unsure"] for s in app.get("topics/set")["songs"]], flags)
        both = ["Saturday", "Friday"]
        wanted = {"Ballad": ["Friday"], "Ballad (2)": ["Saturday"], "Opener": both, "Talk": both}
        self.assertEqual(self.search(app), wanted)
        self.assertEqual((self.sets / "Saturday.txt.old").read_text("utf-16"), OLD_SATURDAY)
        self.assertIn("[Opener]   ; Sam counts", (self.sets / "Friday.txt").read_text())

    def test_a_song_is_mended_once_but_its_key_and_skipping_it_are_the_gigs(self):
        app = self.start_with_old_lists()
        app.edit("songs/1", grid={"move": 1})
        app.edit("songs/1", title="Déjà Vu", follow="off", transpose=3, skip="on", then="segue")
        mended = app.get("songs/1")
        self.open(app, "Saturday")
        song = app.get("songs/1")
        for field in ("title", "beats", "bars", "follow"):
            self.assertEqual(song[field], mended[field])
        self.assertEqual((song["transpose"], song["is_skipped"], song["then"]), (0, False, "next"))
        self.assertEqual(list(self.search(app, "VU deja")), ["Déjà Vu"])
        self.assertIn("already", app.try_edit("songs/1", title="talk")[1]["error"])

    def test_a_removed_song_keeps_its_work_and_a_deleted_one_leaves_every_list_until_undone(self):
        app = self.start_with_old_lists()
        before = self.songs(app)[0]
        app.edit("songs/1", remove=True)
        app.edit("songs", from_library="Opener")
        self.assertEqual(self.songs(app)[2], before)
        texts = {path: path.read_bytes() for path in self.sets.glob("*.txt")}
        app.edit("library", delete="Opener")
        self.assertNotIn("Opener", "".join(path.read_text("utf-8") for path in texts))
        app.edit("undo")
        self.assertEqual({path: path.read_bytes() for path in texts}, texts)

    def test_so_does_one_of_a_list_that_had_no_library_or_that_was_typed_in_later(self):
        (self.folder / "a.wav").write_bytes(self.track())
        gig = self.write_list("[A]\nclip = a.wav\ntempo = 120\n")
        app = self.start_app(gig)
        app.edit("songs/1", remove=True)
        gig.write_text(gig.read_text() + "[B]\ntempo = 77\n")
        app.wait_until("set", lambda listed: listed["songs"])
        app.edit("songs/1", remove=True)
        for title in "AB":
            app.edit("songs", from_library=title)
        self.assertEqual([song["bpm"] for song in self.songs(app)], [120, 77])

    def test_lists_are_copied_renamed_and_deleted_and_the_library_stays(self):
        app = self.start_with_old_lists()
        app.post("lists", {"name": "Sunday", "copy": True})
        app.edit("songs/3", remove=True)
        app.post("lists", {"name": "Monday", "rename": True})
        app.edit("undo")
        self.assertEqual(app.request("POST", "/api/lists", {"name": "songs"})[0], 409)
        self.assertEqual(self.search(app, "talk"), {"Talk": ["Monday", "Friday", "Saturday"]})
        for name, status in (("Monday", 200), ("Monday", 409), ("Friday", 200), ("Saturday", 200)):
            query = urllib.parse.urlencode({"name": self.sets / f"{name}.txt"})
            self.assertEqual(app.request("DELETE", f"/api/lists?{query}")[0], status)
        listed = app.get("topics/set")
        self.assertEqual((listed["name"], listed["live"]), ("My set", ["drums"]))
        self.assertEqual(len(self.search(app)), 4)

    def test_a_library_with_a_typo_or_that_has_gone_is_named_and_the_last_good_list_stays(self):
        app = self.start_with_old_lists()
        library, before = self.sets / "songs.txt", self.songs(app)
        good = library.read_text()
        library.write_text(good.replace("tempo = 120", "tempo = fast"))
        listed = app.wait_until("set", lambda listed: listed["error"])
        self.assertRegex(listed["error"], "songs.txt: line \\d+: tempo must")
        self.assertEqual(listed["line_at_fault"], "tempo = fast")
        app.end()
        library.unlink()
        app = self.start_app()
        self.assertIn("there is no library songs.txt", app.get("topics/set")["error"])
        self.assertEqual(self.songs(app), before)
        library.write_text(good)
        app.wait_until("set", lambda listed: not listed["error"])

    def test_an_exported_gig_is_whole_in_itself_and_comes_back_as_the_same_songs(self):
        app = self.start_with_old_lists()
        self.open(app, "Saturday")
        before, exported = self.songs(app), app.request("GET", "/api/gig")[1]
        with zipfile.ZipFile(io.BytesIO(exported)) as archive:
            self.assertNotIn("library", archive.read("Saturday.txt").decode())
        self.assertEqual(app.request("PUT", "/api/gig", exported)[0], 200)
        self.assertEqual((self.songs(app), len(self.search(app))), (before, 4))

    def test_the_library_of_format_1_opens_whole(self):
        shutil.copytree(ROOT / "tests/fixtures/library-1", self.sets)
        for name in ("bass", "02", "lead vocal"):
            (self.sets / f"{name}.wav").write_bytes(self.track())
        opener, other = self.songs(self.start_app(self.sets / "gig.txt"))
        fields = "kind", "first", "level", "is_off", "is_live"
        self.assertEqual(
            [tuple(stem[field] for field in fields) for stem in opener["mixer"]],
            [
                ("bass", 5, -3, False, False),
                ("drums", 0, 0, False, True),
                ("lead vocal", 0, -6, True, False),
            ],
        )
        self.assertEqual([section["bar"] for section in opener["sections"]], [1, 3])
        self.assertEqual((opener["level"], opener["transpose"], opener["notes"]), (2, -2, "Capo 2"))
        self.assertEqual((other["clip"], other["is_skipped"], other["fault"]), ("funk", True, ""))


class Drops(LibraryTest):
    def stems(self, folder, bpm=120, gain=1):
        times = backing.beat_times(bpm, 24, 0.25)
        made = self.folder / "made.wav"
        return {
            f"{folder}{play.__name__}.wav": backing.write(made, play(times), gain=gain).read_bytes()
            for play in (backing.bass, backing.keys, backing.drums)
        }

    def files_of(self, app, number):
        return [stem["file"] for stem in app.get(f"songs/{number}")["mixer"]]

    def test_a_folder_that_comes_again_with_one_changed_file_lists_no_song_twice(self):
        app = self.start_app()
        files = self.stems("Band/A/") | self.stems("Band/B/", 100)
        self.assertIn("A: drums.wav is left out (live = drums)", app.drop(files)["remarks"])
        app.edit("songs/1", mixer=[{"level": -4}, {}, {}], sections=[{"name": "Out", "bar": 3}])
        before = app.get("songs/1")
        files["Band/A/bass.wav"] = self.stems("", gain=0.5)["bass.wav"]
        for updated in (1, 0):
            news = app.drop(files)
            self.assertEqual((news["added"], news["updated"]), (0, updated))
            self.assertEqual(len(list(self.sets.rglob("*.wav"))), 7)
        song = app.get("songs/1")
        self.assertEqual(song["clip"], "tracks/2/Band/A/bass.wav")
        self.assertEqual(song["mixer"][0]["level"], -4)
        self.assertEqual((song["sections"], song["beats"]), (before["sections"], before["beats"]))
        app.edit("library", unused_tracks=True)
        self.assertFalse((self.sets / "tracks/Band/A/bass.wav").exists())
        self.assertEqual(len(list(self.sets.rglob("*.wav"))), 6)

    def test_loose_stems_are_not_named_after_the_apps_folders(self):
        app = self.start_app()
        app.drop(self.stems(""))
        app.drop(self.stems("", 100))
        app.drop(self.stems("No\u00a0break/", 90))
        self.assertEqual(app.titles(), ["Untitled", "Untitled (2)", "No break"])
        self.assertEqual([song["fault"] for song in self.songs(app)], [""] * 3)

    def test_a_wrong_group_is_split_and_two_are_joined(self):
        app = self.start_app()
        app.drop(self.stems("A/") | self.stems("B/", 100))
        files = [self.files_of(app, number) for number in (1, 2)]
        app.edit("songs/1", join=2)
        self.assertEqual((app.titles(), self.files_of(app, 1)), (["A"], sum(files, [])))
        app.edit("songs/1", split_off=[1, 2, 3])
        self.assertEqual([self.files_of(app, number) for number in (2, 1)], files)
        self.assertEqual([round(song["bpm"]) for song in self.songs(app)], [100, 120])
        self.assertIn("not all", app.try_edit("songs/1", split_off=[1, 2, 3])[1]["error"])

    def test_a_stem_goes_where_its_new_kind_belongs(self):
        app = self.start_app()
        app.drop(self.stems("A/"))
        for kind, first, is_off in (("click", 3, False), ("mix", 0, True), ("guitar", 0, False)):
            app.edit("songs/1", mixer=[{"kind": kind}, {}, {}])
            stem = app.get("songs/1")["mixer"][0]
            self.assertEqual((stem["kind"], stem["first"], stem["is_off"]), (kind, first, is_off))


class RandomEdits(LibraryTest):
    """Each section, and the one bar of each part that has a tom, is a moment of its recording."""

    MOMENTS = {"Verse": 2, "Chorus": 6, "Fill": 7, "Out": 12}  # bars, from 0
    TOM_BAR = 9

    def write_songs(self):
        self.bars_s = {}
        library = "forebeat-library = 1\n"
        sections = ", ".join(f"{name} {bar + 1}" for name, bar in self.MOMENTS.items())
        for name, bpm, speeding in (("steady", 120, 0), ("drifting", 100, 0.1)):
            times = backing.beat_times(bpm, 64, 3, speeding)
            backing.write(self.sets / f"{name}.wav", backing.click(times), backing.band(times))
            self.call(FOREBEAT, "add", self.sets / f"{name}.txt", self.sets / f"{name}.wav")
            song = (self.sets / f"{name}.txt").read_text().split("\n\n")[1]
            (self.sets / f"{name}.txt").unlink()
            library += f"{song}sections = {sections}\npart = part.mid\n"
            self.bars_s[f"{name}.wav"] = times[::4]
        hits = [(beat, 10, music.KICK) for beat in range(64)] + [(4 * self.TOM_BAR, 10, 45)]
        music.write_midi(self.sets / "part.mid", hits)
        (self.sets / "songs.txt").write_text(library)
        for name in ("Friday", "Saturday"):
            (self.sets / f"{name}.txt").write_text("library = songs.txt\n[steady]\n[drifting]\n")

    def choose_edit(self, chance, song, count):
        period_s, first_s = 60 / song["bpm"], song["beats"][song["bars"][0]]
        move = chance.choice((1, -1, 0.5, 0.02, 4, -4))
        move = move if 0.5 < first_s + move * period_s < 5 else math.copysign(1, 3 - first_s)
        sections = [each for each in song["sections"] if each["name"] != "Start"]
        edits = [
            {"grid": {"move": move}},
            {"grid": {"move": move}},
            {"grid": {"doublings": 1 if song["bpm"] < 90 else -1}},
            {"grid": {"meter": chance.choice((3, 4))}},
            {"title": f"Song {chance.random()}"},
            {"number": chance.randint(1, count)},
            {"transpose": chance.randint(-3, 3), "level": -chance.randint(0, 9)},
            {"mixer": [{"is_off": chance.random() < 0.5}]},
        ]
        edits += [{"sections": sections}] * (len(sections) == len(self.MOMENTS))
        edits += [{"tempo": chance.randint(70, 150)}] * (not song["has_tempo_map"])
        return chance.choice(edits)

    def assert_in_place(self, song):
        """At its nearest bar line, or at the next if another has that."""
        lines_s = [song["beats"][beat] for beat in song["bars"]]
        moments_s = self.bars_s[song["clip"]]
        shown = {each["name"]: each["bar"] - 1 for each in song["sections"]}
        self.assertEqual(song["fault"], "")
        self.assertLessEqual(set(self.MOMENTS), set(shown))
        for name, bar in self.MOMENTS.items():
            bar_s = 60 / song["bpm"] * int(song["meter"][0])
            is_crowded = shown[name] - 1 in shown.values()
            wanted_s = max(moments_s[bar], lines_s[0])
            self.assertAlmostEqual(
                lines_s[shown[name]], wanted_s, None, name, bar_s * (1.1 if is_crowded else 0.56)
            )

    def assert_part_in_place(self, path, number, song):
        words = self.call(BUILD / "tom-times", path, number).stdout.split()
        self.assertEqual(len(words), 1)
        wanted_s = self.bars_s[song["clip"]][self.TOM_BAR]
        self.assertAlmostEqual(float(words[0]), wanted_s, delta=60 / song["bpm"] / 8 + 0.01)

    def test_every_song_of_both_lists_stays_playable_with_its_sections_and_part_in_place(self):
        self.write_songs()
        own_part = (self.sets / "part.mid").read_bytes()
        app = self.start_app(self.sets / "Friday.txt")
        chance = random.Random(1)
        for _ in range(120):
            name = chance.choice(("Friday", "Saturday"))
            self.open(app, name)
            songs = self.songs(app)
            for number, song in enumerate(songs, 1):
                self.assert_in_place(song)
                self.assert_part_in_place(self.sets / f"{name}.txt", number, song)
            number = chance.randint(1, len(songs))
            if chance.random() < 0.1:
                app.edit(f"songs/{number}", remove=True)
                app.edit("songs", from_library=songs[number - 1]["title"])
            else:
                app.edit(f"songs/{number}", **self.choose_edit(chance, songs[number - 1], 2))
            if chance.random() < 0.1:
                app.edit("undo")
                if len(app.titles()) < 2:
                    app.edit("undo")
        self.assertEqual((self.sets / "part.mid").read_bytes(), own_part)

    def test_four_beats_later_or_halved_and_doubled_the_sections_are_bars_again(self):
        self.write_songs()
        app = self.start_app(self.sets / "Friday.txt")
        for grid in [{"move": 1}] * 4 + [{"doublings": -1}, {"doublings": 1}]:
            app.edit("songs/1", grid=grid)
        self.assertIn("Verse 2, Chorus 6, Fill 7, Out 12", (self.sets / "songs.txt").read_text())
