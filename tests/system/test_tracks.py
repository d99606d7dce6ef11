"""From a folder of tracks to a set list that plays in time: `beats`, `add` and `grid`."""
import math
import random
import re
import shutil

import backing
import music
from backing import RATE, band, beat_times, click
from harness import BPM, FOREBEAT, ROOT, offline
from tracks import BAR_ONE_S, BEAT_S, Tracks


@offline
class Beats(Tracks):
    def test_a_track_at_one_tempo_gets_exactly_that(self):
        for bpm, meter in ((97, 4), (132, 3)):
            times = beat_times(bpm, 12 * meter, 0.4)
            said = self.assert_beats(self.write("a.wav", band(times, meter)), times, meter)
            self.assertRegex(said, f"a: {bpm} BPM, {meter}/4, 0:.., sure\n")

    def test_a_track_that_speeds_up_is_followed(self):
        times = beat_times(104, 48, 0.4, speeding=0.1)
        self.assertIn("about 1", self.assert_beats(self.write("a.wav", band(times)), times))

    def test_a_click_on_one_side_gives_the_beats_to_the_millisecond(self):
        times = beat_times(88, 30, 0.2, speeding=0.3)
        path = self.write("a.wav", band(times, 5, first=5), click(times, 5))
        self.assertIn("by its click", self.assert_beats(path, times, 5, 0.002))

    def test_a_stated_tempo_decides_between_half_and_double(self):
        sound = band(beat_times(84, 32))
        for name, said in (("a.wav", "a: 84 BPM"), ("a 168bpm.wav", "a: 168 BPM")):
            self.assertIn(said, self.forebeat("beats", self.write(name, sound)).stderr)

    def test_what_has_no_beat_gets_a_clear_message(self):
        self.write("silence.wav", [0] * 10 * RATE)
        noise = random.Random(0)
        self.write("noise.wav", [noise.uniform(-0.5, 0.5) for _ in range(20 * RATE)])
        self.write("second.wav", second := band(beat_times(120, 2)))
        self.write("inverted.wav", second, [-sample for sample in second])
        words = "Good evening, and thank you all for coming out on such a cold night. We have"
        words += " some new songs for you, but first, would the owner of a blue van please move it."
        self.call("espeak-ng", "-w", "speech.wav", words)
        self.call("ffmpeg", "-f", "lavfi", "-i", "testsrc", "-frames:v", 1, "picture.jpg")
        (self.folder / "picture.mp3").write_bytes((self.folder / "picture.jpg").read_bytes())
        causes = {
            "silence.wav": "it is silent",
            "inverted.wav": "its two sides cancel out",
            "second.wav": "it sounds for only 1.0 s, too short",
            "speech.wav": "it has no beat",
            "noise.wav": "it has no beat",
            "picture.jpg": "it is not WAV",
            "picture.mp3": "it is not WAV",
            "gone.wav": "there is no such file",
        }
        for name, cause in causes.items():
            done = self.forebeat("beats", name, check=False)
            self.assertEqual((done.returncode, done.stdout), (1, ""), name)
            self.assertIn(f"{name}: {cause}", done.stderr)


@offline
class Add(Tracks):
    def test_a_wma_is_named_by_its_title_however_long_that_is(self):
        self.write("a.wav", band(beat_times(120, 24, 0.1)))
        for number, title in enumerate(("Déjà 夢", "Long" + "🥁" * 99)):
            self.call("ffmpeg", "-i", "a.wav", "-metadata", f"title={title}", f"{number}.wma")
            self.assertIn(title[:12], self.add(f"{number}.wma").stdout)

    def test_a_ballad_in_six_eight_is_counted_in_two_with_keys_or_a_tempo_map(self):
        self.write("steady.wav", backing.ballad(beat_times(171, 72, 0.3)))
        self.write("rushed.wav", backing.ballad(beat_times(171, 84, 0.3, speeding=0.1)))
        said = self.add("steady.wav", "rushed.wav").stdout
        self.assertRegex(said, r"(?s)(?=.*steady: 57 BPM, 6/8)(?=.*rushed: about (59|60) BPM, 6/8)")
        self.assertEqual(self.songs()["steady"]["meter"], "6/8 in 2")
        for title, tempo in (("steady", "57"), ("rushed", "about (59|60)")):
            shown = self.forebeat("grid", "gig.txt", title).stdout
            self.assertRegex(shown, f"{tempo} BPM, 6/8, bar 1 at 0.[23]")

    def test_a_long_silent_intro_is_bars_of_the_song(self):
        self.write("a.wav", band(beat_times(120, 60, 0.2), first=28))
        self.assertIn("its first 7 bars are silent", self.add("a.wav").stdout)
        self.assertAlmostEqual(float(self.songs()["a"]["start"]), 0.2, delta=0.03)

    def test_a_tempo_map_keeps_its_doubt_for_another_list(self):
        times = beat_times(110, 72, 0.2, speeding=0.05)
        self.write("a.wav", backing.mix(band(times[:35]), band(times[34:])))  # with a bar of two
        first = re.search("NOT SURE of the beats[a-z ,]*", self.add("a.wav").stdout)[0]
        self.assertIn(first, self.forebeat("add", "other.txt", "a.wav").stdout)

    def test_a_saved_tempo_map_in_six_eight_with_a_doubt_opens_whole(self):
        shutil.copy(ROOT / "tests/fixtures/tempo-map-2/a.mid", self.folder)
        self.write("a.wav", backing.ballad(beat_times(171, 84, 0.3, speeding=0.1)))
        said = "a: about 60 BPM, 6/8, 0:28, NOT SURE of the beats and the meter, by its MIDI file"
        self.assertIn(said, self.add("a.wav").stdout)
        self.assertIn("Try --meter 3/4. Check 0:10-0:15.", (self.folder / "gig.txt").read_text())

    def test_a_folder_of_tracks_becomes_a_set_that_plays_in_time(self):
        self.write("tracks/2 - Blue_Moon.wav", band(beat_times(140, 32, 0.7)))
        self.write("tracks/waltz.wav", band(beat_times(120, 24, 0.1), 3))
        tag = "-metadata", "title=Déjà Vu"
        self.call("ffmpeg", "-i", "tracks/waltz.wav", *tag, "tracks/10 - waltz.m4a")
        (self.folder / "tracks/waltz.wav").rename(self.folder / "tracks/cover.jpg")
        done = self.add("tracks")
        self.assertIn("2 of 2", done.stderr)
        self.assertIn("1  Blue Moon: 140 BPM, 4/4, 0:14, sure\n", done.stdout)
        self.assertIn("2  Déjà Vu: 120 BPM, 3/4", done.stdout)
        self.assertEqual(self.songs()["Déjà Vu"]["clip"], "tracks/10 - waltz.m4a")
        self.assertAlmostEqual(float(self.songs()["Déjà Vu"]["start"]), 0.1, delta=0.015)
        text = (self.folder / "gig.txt").read_text()
        self.assertRegex(text, "then = next .*\nstart-on = count-in")
        self.assert_in_time(self.play(8)[0], 8)

    def test_a_track_that_speeds_up_gets_a_tempo_map_which_other_lists_share(self):
        self.write("a.wav", band(beat_times(130, 40, 1.3, speeding=0.12)))
        self.add("a.wav")
        self.assertNotIn("tempo", self.songs()["a"])
        self.assert_in_time(self.play(10)[0], 10)
        written = (self.folder / "a.mid").stat()
        (self.folder / "gig.txt").unlink()
        self.assertIn("sure, by its MIDI file", self.add("a.wav").stdout)
        self.assertEqual((self.folder / "a.mid").stat().st_ino, written.st_ino)

    def test_a_midi_file_of_the_users_is_never_replaced(self):
        self.write("a.wav", band(beat_times(130, 40, speeding=0.12)))
        own = music.write_midi(self.folder / "a.mid", [(0, 2, 60)]).read_bytes()
        done = self.add("a.wav", "a.mid")
        self.assertIn("a.mid is in the way", done.stderr)
        self.assertIn("NOT SURE", done.stdout)
        self.assertEqual(((self.folder / "a.mid").read_bytes(), list(self.songs())), (own, ["a"]))

    def test_a_midi_file_that_fits_its_recording_is_the_answer(self):
        self.write("a.wav", band(beat_times(BPM, 40), 5))
        music.write_midi(self.folder / "a.mid", [(0, 2, 60)], (5, 4))
        music.write_midi(self.folder / "b.mid", [(7, 2, 60), (7, 10, 36)])
        self.assertIn(f"a: {BPM} BPM, 5/4, 0:15, sure, by its MIDI file", self.add(".").stdout)
        self.assertEqual(self.songs()["a"].keys(), {"clip", "level"})
        self.assertEqual(self.songs()["b"], {"clip": "b.mid"})
        (self.folder / "gig.txt").write_text("[A list that says nothing of who plays]")
        self.add("b.mid")
        self.assertEqual(self.songs()["b"], {"clip": "b.mid", "mute": "drums"})

    def assert_click_is_only_in_the_ears(self):
        hall, ears = self.play(4)
        self.assert_in_time(hall, 4, first_chord=2)
        for beat in range(1, 4):
            moments = [BAR_ONE_S + beat * BEAT_S + ms / 1000 for ms in range(-20, 20, 4)]
            heard = [max(backing.height(out, 2400, at) for at in moments) for out in (hall, ears)]
            self.assertLess(heard[0], 0.01)
            self.assertGreater(heard[1], 0.05)

    def test_a_click_on_one_side_stays_out_of_the_hall_and_its_first_bars_are_the_count(self):
        times = beat_times(144, 32, 0.3, speeding=0.05)
        self.write("a.wav", click(times), band(times, first=8))
        self.assertIn("the left side to the ears", self.add("a.wav").stdout)
        self.assert_click_is_only_in_the_ears()

    def test_a_folder_of_stems_is_one_song_with_its_click_and_guide_in_the_ears(self):
        times = beat_times(144, 32)
        self.write("Opener/01 Bass.wav", backing.bass(times, first=8))
        self.write("Opener/02 Keys.wav", backing.keys(times, first=8))
        self.write("Opener/00.wav", click(times))
        self.call("espeak-ng", "-w", "Opener/03 Cues.wav", "Intro")
        self.add("Opener")
        song = self.songs()["Opener"]
        self.assertEqual((song["clip"], song["click"]), ("Opener/01 Bass.wav", "off"))
        ears = re.findall(r"(\w+).wav(?: as click)? -> ears", song["stem"])
        self.assertEqual((ears, song["start"][:4]), (["00", "Cues"], "3.33"))
        self.assert_click_is_only_in_the_ears()

    def test_files_whose_names_say_nothing_are_stems_only_if_they_play_together(self):
        times = beat_times(120, 24)
        self.write("one/a.wav", backing.bass(times)), self.write("one/b.wav", backing.keys(times))
        self.write("two/c.wav", backing.bass(times))
        self.write("two/d.wav", backing.keys(beat_times(135, 27)))
        self.write("versions/e.wav", band(times))
        self.write("versions/f.wav", band(times), gain=0.5)
        self.add(".")
        self.assertEqual(list(self.songs()), ["one", "c", "d", "e", "f"])

    def test_a_spoken_guide_on_one_side_goes_to_the_ears_with_our_own_click(self):
        self.call("espeak-ng", "-w", "word.wav", "Chorus")
        self.call("sox", "word.wav", "-r", RATE, "cue.wav", "pad", 3)
        self.write("a.wav", band(beat_times(120, 24)), *backing.read(self.folder / "cue.wav"))
        self.add("a.wav")
        self.assertEqual([self.songs()["a"][key] for key in ("split", "click")], ["right", "on"])

    def test_a_count_in_the_mix_is_left_out(self):
        times = beat_times(144, 36, 0.5)
        self.write("a.wav", backing.mix(click(times[:5]), band(times, first=4)))
        self.add("a.wav")
        self.assertAlmostEqual(float(self.songs()["a"]["start"]), times[4], delta=0.015)

    def test_a_pickup_is_played_in_the_count(self):
        for speeding in (0, 0.1):
            times = beat_times(144, 32, 0.3, speeding)
            self.write("a.wav", click(times), band(times, first=7))
            (self.folder / "gig.txt").write_text("")
            self.add("a.wav")
            self.assertEqual(self.songs()["a"].get("pickup"), None if speeding else "1")
            hall, _ = self.play(2)
            self.assert_in_time(hall, 2, first_chord=2)
            self.assertGreater(backing.level(hall, BAR_ONE_S - BEAT_S, BAR_ONE_S - 0.1), 0.01)

    def test_songs_are_brought_to_one_loudness_which_is_that_of_those_in_the_list(self):
        sound = band(beat_times(120, 16))
        self.write("loud.wav", sound), self.write("quiet.wav", sound, sound, gain=0.1)
        self.add("loud.wav", "quiet.wav")
        loud, quiet = (float(song["level"].split()[0]) for song in self.songs().values())
        self.assertAlmostEqual(quiet - loud, 20, delta=0.15)
        (self.folder / "gig.txt").write_text("[Mine]\nclip = loud.wav\ntempo = 120\nlevel = -3 dB")
        self.add("quiet.wav")
        self.assertEqual(self.songs()["quiet"]["level"], "+17.0 dB")

    def test_it_adds_only_what_is_new_and_one_bad_file_does_not_stop_the_rest(self):
        self.write("set/a.wav", band(beat_times(120, 16)))
        self.add("set")
        first = (self.folder / "gig.txt").read_text()
        self.assertIn("Added 0 songs", self.add("./set/../set/a.wav").stdout)
        self.assertEqual((self.folder / "gig.txt").read_text(), first)
        whole = self.write("set/c.wav", band(beat_times(100, 16))).read_bytes()
        (self.folder / "set/b.wav").write_bytes(whole[: len(whole) // 2])
        done = self.add("set", "set/c.wav", check=False)
        self.assertEqual((done.returncode, list(self.songs())), (1, ["a", "c"]))
        self.assertIn("set/b.wav: it is damaged, or cut short", done.stderr)

    def test_the_users_lines_are_kept_and_their_defaults_do_not_spoil_a_new_song(self):
        self.write("a.wav", band(beat_times(130, 32, 0.9, speeding=0.1)))
        own = "Café gig\r\nmeter = 7/8 ; mostly\r\nstart = 2\r\nsplit = left\r\n[Talk]\r\n; hello"
        for encoding in ("utf-16", "cp1252", "utf-8-sig", "utf-8"):
            (self.folder / "gig.txt").write_bytes(own.encode(encoding))
            self.add("a.wav")
            text = (self.folder / "gig.txt").read_bytes()
            self.assertTrue(text.decode("utf-8-sig").startswith(own + "\r\n\r\n[a]\r\nclip"), text)
            self.assertEqual(text.startswith(b"Caf"), encoding == "utf-8")
        (self.folder / "gig.txt").write_bytes(text.replace(b"[Talk]", b""))
        self.assert_in_time(self.play(6)[0], 6)

    def test_a_list_that_cannot_be_read_or_written_is_left_as_it_was(self):
        track = self.write("a.wav", band(beat_times(120, 16)))
        sound, mistaken = track.read_bytes(), "[Song]\ntempo = fast\n"
        (self.folder / "gig.txt").write_text(mistaken)
        self.assertIn("gig.txt: line 2", self.add("a.wav", check=False).stderr)
        self.assertEqual((self.folder / "gig.txt").read_text(), mistaken)
        self.assertIn("comes first", self.forebeat("add", track, track, check=False).stderr)
        self.assertEqual(track.read_bytes(), sound)
        (self.folder / "gig.txt").write_text("[Song]\n")
        full = 'trap "" XFSZ; ulimit -f 0; exec "$@"'
        done = self.call("sh", "-c", full, "-", FOREBEAT, "add", "gig.txt", "a.wav", check=False)
        self.assertIn("cannot write gig.txt", done.stderr)
        left = {path.name: path.stat().st_size for path in self.folder.glob("gig*")}
        self.assertEqual((done.returncode, left), (1, {"gig.txt": 7}))

    def test_any_name_that_a_list_can_hold_is_written_so_that_it_loads(self):
        sound = band(beat_times(120, 12))
        for name in ("a ; b [live]", "'Tis #1", "x -> y/bass", "x -> y/keys", "new\n[line]"):
            self.write(f"far/away/{name}.wav", sound)
        for name, title in (("y", "Two\u2028lines"), ("z", '""')):
            source, tag = "far/away/'Tis #1.wav", f"title={title}"
            self.call("ffmpeg", "-i", source, "-metadata", tag, f"far/{name}.flac")
        (self.folder / "lists").mkdir()
        done = self.forebeat("add", "lists/gig.txt", "far", check=False)
        self.assertIn("rename the file", done.stderr)
        self.assertIn("Added 5 songs", done.stdout)
        self.assertIn('"../far/away/a ; b [live].wav"', (self.folder / "lists/gig.txt").read_text())
        for song in (1, 2, 3, "Two lines", "z"):
            self.assertIn("120 BPM", self.forebeat("grid", "lists/gig.txt", song).stdout)


@offline
class Grid(Tracks):
    def grid(self, *words, check=True):
        return self.forebeat("grid", "gig.txt", *words, check=check)

    def assert_clicks_at(self, times, meter=4):
        self.grid(1, "--audio", "heard.wav")
        sound = backing.read(self.folder / "heard.wav")[0]
        for beat, at_s in enumerate(times):
            heights = [backing.height(sound, hz, at_s, 0.01, 48000) for hz in (1980, 1320)]
            self.assertGreater(heights[beat % meter > 0], 0.1, beat)
            self.assertLess(backing.height(sound, 1320, at_s + 0.15, 0.01, 48000), 0.03, beat)

    def test_a_song_is_heard_with_its_grid_and_mended_by_its_keys(self):
        self.write("a.wav", band(beat_times(120, 16)))
        text = "[Opener]\nclip = a.wav\nBPM: {} ; by ear\nstart = {}\n{}; mine\n[B]\ntempo = 99\n"
        (self.folder / "gig.txt").write_text(text.format(60, 0.25, ""))
        self.assert_clicks_at(beat_times(60, 5, 0.25))
        said = self.grid("open", "--double").stdout
        self.assertEqual(said, "Opener: 120 BPM, 4/4, bar 1 at 0.250 s\n")
        self.grid(1, "--move", 1.5, "--meter", 3)
        mended = text.format(120, "1.000", "pickup = 2\nmeter = 3/4\n")
        self.assertEqual((self.folder / "gig.txt").read_text(), mended)
        self.assert_clicks_at(beat_times(120, 8, 1), 3)

    def test_a_tempo_map_is_mended_in_its_file(self):
        times = beat_times(130, 32, 0.5, speeding=0.1)
        self.write("a.wav", click(times), band(times))
        self.add("a.wav")
        self.assert_clicks_at(times[:-1])
        self.grid(1, "--half", "--move", 1)
        self.assert_clicks_at(times[1:-1:2])

    def test_a_track_that_is_said_to_keep_one_tempo_gets_exactly_that(self):
        self.write("a.wav", click(beat_times(130, 32, 0.5, speeding=0.1)))
        self.add("a.wav")
        self.write("a.wav", band(beat_times(135, 32, 0.5)))
        self.assertIn("about", self.grid(1).stdout)
        self.grid(1, "--one-tempo")
        self.assertRegex(self.grid(1).stdout, "a: 135 BPM, 4/4, bar 1 at 0.(49|50)")

    def test_what_cannot_be_done_is_refused_and_changes_nothing(self):
        track = self.write("a.wav", band(beat_times(120, 8)))
        text, sound = "[Fast]\nclip = a.wav\ntempo = 300\n[Fanfare]\n", track.read_bytes()
        (self.folder / "gig.txt").write_text(text)
        for words, cause in (
            ((3,), "a number from 1 to 2"),
            (("fa",), "more than one song"),
            ((2, "--half"), "no recording"),
            ((1, "--double"), "600 BPM"),
            ((1, "--move", 99), "past the song's end"),
            ((1, "--meter", math.pi), "whole number"),
            ((1, "--audio", "a.wav"), "would be overwritten"),
        ):
            self.assertIn(cause, self.grid(*words, check=False).stderr)
        self.assertEqual(((self.folder / "gig.txt").read_text(), track.read_bytes()), (text, sound))
