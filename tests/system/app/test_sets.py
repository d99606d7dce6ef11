"""Preparing a set by the API, which needs no sound server."""
import json
import random
import re
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import backing
from app.client import AppTest
from harness import FOREBEAT, wait_for

BY_HAND = """; Saturday at the Crown\r
then = next\r
\r
[One]  ; Sam sings\r
tempo = 100 ; no faster\r
\r
; if there is time\r
[Two]\r
"""


class Sets(AppTest):
    def tracks(self):
        return sorted(str(path.relative_to(self.sets)) for path in self.sets.rglob("*.wav"))

    def test_a_drop_that_is_thrown_away_leaves_no_file(self):
        app = self.start_app()
        drop = app.post("drops", 4)["drop"]
        self.assertEqual(app.upload(drop, "Half.wav", b"RIFF")[0], 200)
        self.assertTrue(list(self.folder.rglob("Half.wav")))
        self.assertEqual(app.request("DELETE", f"/api/drops/{drop}")[0], 200)
        self.assertEqual(list(self.folder.rglob("Half.wav")), [])
        self.assertEqual(app.request("POST", f"/api/drops/{drop}")[0], 404)

    def test_an_unsure_grid_is_flagged_until_it_is_approved(self):
        note = "; The grid is not sure: listen to it with `forebeat grid`.\n"
        gig = self.write_list(f"[One]\n{note}[Two]\n[Three]\n{note}")
        app = self.start_app(gig)

        def flags():
            return [song["is_unsure"] for song in app.get("topics/set")["songs"]]

        self.assertEqual(flags(), [True, False, True])
        app.edit("songs/1", is_unsure=False)
        self.assertEqual(flags(), [False, False, True])
        self.assertEqual(gig.read_text(), f"[One]\n[Two]\n[Three]\n{note}")

    def test_dropped_files_become_songs_once_and_no_file_is_replaced_or_deleted(self):
        app = self.start_app()
        first, other = self.track(120), self.track(100)
        files = {
            "Band/Déjà Vu.wav": first,
            "Band/Bad.wav": b"RIFF",
            "Band/B/keys.wav": first,
            "Band/B/bass.wav": first,
        }
        news = app.drop(files)
        self.assertEqual((news["added"], app.titles()), (2, ["B", "Déjà Vu"]))
        self.assertRegex(news["problems"], "^Band/Bad.wav: it is not WAV")
        news = app.drop({**files, "Band/More.wav": other})
        self.assertEqual((news["added"], news["known"], len(self.tracks())), (1, 2, 5))
        app.drop({"Band/Déjà Vu.wav": other})
        self.assertEqual([app.get(f"songs/{n}")["bpm"] for n in (2, 4)], [120, 100])
        self.assertEqual((self.sets / "tracks/Band/Déjà Vu.wav").read_bytes(), first)

        kept = self.tracks()
        for _ in range(4):
            app.edit("songs/1", remove=True)
        self.assertEqual((app.titles(), self.tracks()), ([], kept))
        app.edit("undo")
        self.assertEqual(app.titles(), ["Déjà Vu (2)"])

    def test_each_edit_is_what_run_reads_and_can_be_undone(self):
        app = self.start_app()
        app.drop({"Song/keys.wav": self.track(120, 32), "Song/bass.wav": self.track(120, 32)})
        gig = self.sets / "My set.txt"
        before = gig.read_text()
        sections = [{"name": "Verse", "bar": 1}, {"name": "Chorus, big", "bar": 5}]
        stems = [{"first": 5, "last": 6, "level": -3}]
        changes = {"title": "New", "notes": "Capo 2\nSoft; then loud", "level": -6, "transpose": 2}
        app.edit("songs/1", **changes, sections=sections, stems=stems, then="segue")
        song = app.get("songs/1")
        self.assertEqual({key: song[key] for key in changes}, changes)
        self.assertEqual((song["sections"], song["stems"][0]["first"]), (sections, 5))
        app.edit("songs/1", grid={"doublings": -1})
        self.assertIn("New: 60 BPM", self.call(FOREBEAT, "grid", gig, 1).stdout)
        self.assertEqual([section["bar"] for section in app.get("songs/1")["sections"]], [1, 3])
        sound = app.request("GET", "/api/songs/1/sound")[1]
        self.assertAlmostEqual(len(sound) / 2 / 22050, song["length_s"], delta=0.01)

        edited = gig.read_text()
        for fields, cause in (
            ({"sections": [{"name": "Late", "bar": 90}]}, "could not be played"),
            ({"split": "left"}, "mono"),
            ({"transpose": 9}, "from -6 to +6"),
            ({"title": " "}, "needs a title"),
            ({"title": "Kept?", "remove": True}, "only change"),
            ({"grid": {"move": 500}}, "past the song's end"),
        ):
            status, answer = app.try_edit("songs/1", **fields)
            self.assertEqual((status, gig.read_text()), (400, edited))
            self.assertIn(cause, answer["error"])
        app.edit("undo")
        app.edit("undo")
        self.assertEqual(gig.read_text(), before)

    def test_after_a_change_of_level_the_preview_decodes_only_a_stem_that_has_changed(self):
        (self.folder / "a.wav").write_bytes(self.track(120, 16))
        self.call("ffmpeg", "-i", "a.wav", *"-ar 44100 bass.m4a -ar 44100 keys.m4a".split())
        starts = self.wrap_ffmpeg()
        (self.folder / "gig.txt").write_text("[A]\ntempo = 120\nstem = bass.m4a\nstem = keys.m4a")
        app = self.start_app("gig.txt")

        def peak_and_decoded():
            sound = app.request("GET", "/api/songs/1/sound")[1]
            decoded = re.findall(r"\w+\.m4a", starts.read_text())
            starts.write_text("")
            return max(memoryview(sound[44:]).cast("h")), decoded

        whole, _ = peak_and_decoded()
        app.edit("songs/1", level=-3)
        self.assertEqual(peak_and_decoded(), (whole, []))
        app.edit("songs/1", stems=[{"first": 0, "last": 0, "level": db} for db in (0, -60)])
        half, decoded = peak_and_decoded()
        self.assertAlmostEqual(half / whole, 0.5, delta=0.01)
        self.assertEqual(decoded, ["keys.m4a"])

    def test_taps_give_a_song_that_speeds_up_its_tempo_map_and_undo_takes_that_away(self):
        (self.folder / "a.wav").write_bytes(self.track(110, 48, 0.15))
        gig = self.write_list("[A]\nclip = a.wav\ntempo = 83\nstart = 0.25\n")
        app = self.start_app(gig)
        times = backing.beat_times(110, 48, 0.25, 0.15)
        app.edit(
            "songs/1", grid={"taps": [at + 0.03 * (-1) ** n for n, at in enumerate(times[16:25])]}
        )
        song = app.get("songs/1")
        for found, true in zip(song["beats"][song["bars"][0] :], times[:44]):
            self.assertAlmostEqual(found, true, delta=0.03)
        self.assertTrue(song["has_tempo_map"])
        app.edit("undo")
        self.assertEqual((app.get("songs/1")["bpm"], list(self.folder.glob("*.mid"))), (83, []))

    def test_comments_survive_and_a_change_on_the_disk_is_taken_up_and_not_overwritten(self):
        gig = self.folder / "gig.txt"
        gig.write_bytes(BY_HAND.encode())
        app = self.start_app(gig)
        app.edit("songs/1", tempo=104, title="Uno")
        app.edit("songs/2", number=1)
        self.assertEqual(
            gig.read_bytes().decode().split("\r\n"),
            "; Saturday at the Crown|then = next||; if there is time|[Two]||[Uno]  ; Sam sings|"
            "tempo = 104 ; no faster|".split("|"),
        )
        seen = app.get("topics/set")["version"]
        gig.write_text("[By hand]\n")
        for path in ("songs/1", "undo"):
            self.assertEqual(
                app.request("POST", f"/api/{path}", {"version": seen, "title": "X"})[0], 409
            )
        self.assertEqual(app.try_edit("undo")[0], 400)
        self.assertEqual((gig.read_text(), app.titles()), ("[By hand]\n", ["By hand"]))

        gig.write_text("[By hand]\ntempo = fast\n")
        app.wait_until("set", lambda listed: "line 2: tempo must" in listed["error"])
        self.assertEqual((app.try_edit("songs/1", title="X")[0], app.titles()), (409, ["By hand"]))
        gig.write_text("[Mended]\n")
        wait_for(lambda: app.titles() == ["Mended"], "the list")

    def test_of_edits_made_at_once_to_one_version_just_one_is_taken(self):
        app = self.start_app(self.write_list("".join(f"[{n}]\n" for n in range(9))))
        removal = {"version": app.get("topics/set")["version"], "remove": True}
        with ThreadPoolExecutor(8) as pool:
            statuses = pool.map(lambda _: app.request("POST", "/api/songs/1", removal)[0], range(8))
        self.assertEqual((sorted(statuses), len(app.titles())), ([200] + [409] * 7, 8))

    def test_lists_are_made_and_opened_and_the_last_is_remembered(self):
        gig = self.write_list(BY_HAND)
        self.write_list("Milk, and strings", "shopping.txt")
        app = self.start_app(gig)
        app.post("lists", {"name": "Sunday", "copy": True})
        app.edit("songs/1", remove=True)
        app.post("lists", {"name": "Empty"})
        self.assertEqual(app.request("POST", "/api/lists", {"name": "shopping"})[0], 409)
        lists = {each["name"]: each["path"] for each in app.get("lists")["lists"]}
        self.assertEqual((list(lists), app.titles()), (["Empty", "gig", "Sunday"], []))
        app.post("lists", {"path": lists["Sunday"]})
        app.end()
        (self.folder / "Sunday.txt").rename(self.folder / "away")  # as on a disk that comes late
        app = self.start_app()
        self.assertIn("no longer there", app.get("topics/set")["error"])
        (self.folder / "away").rename(self.folder / "Sunday.txt")
        wait_for(lambda: app.titles() == ["Two"], "the list")
        self.assertIn("[One]", gig.read_text())

    def test_a_kill_during_saves_leaves_the_list_and_the_memory_whole(self):
        songs = "".join(f"[Song {n}]\n; {'x' * 2000}\n" for n in range(100))
        gig = self.write_list("[0]\n" + songs)
        chance = random.Random(1)
        taken = [0]

        def save_on(app):
            try:
                while True:
                    app.post("controls/seed", taken[0] + 1)
                    app.edit("songs/1", title=str(taken[0] + 1))
                    taken[0] += 1
            except Exception:
                return

        for _ in range(12):
            app = self.start_app(gig)
            before = taken[0]
            saver = threading.Thread(target=save_on, args=(app,))
            saver.start()
            wait_for(lambda: taken[0] > before + 1 and self.memory.exists(), "saves")
            time.sleep(chance.uniform(0, 0.03))
            app.kill()
            saver.join()
            self.assertIn(gig.read_text(), [f"[{taken[0] + n}]\n{songs}" for n in (0, 1)])
            self.assertEqual(json.loads(self.memory.read_text())["list"], str(gig))

    def test_a_full_disk_loses_nothing_and_says_so(self):
        private = "unshare", "--user", "--map-root-user", "--mount"
        if self.call(*private, "true", check=False).returncode:
            self.skipTest("this system does not allow private namespaces")
        (self.folder / ".local").mkdir()
        mount = 'mount -t tmpfs -o size=3m tmpfs .local && exec "$@"'
        app = self.start_app(program=(*private, "sh", "-c", mount, "-", FOREBEAT))
        disk = Path(f"/proc/{app.process.pid}/root{self.folder}/.local")
        track = self.track(110, 48, 0.15)
        app.drop({"A.wav": track})
        drop = app.post("drops", 0)["drop"]

        def contents():
            return {
                path: path.read_bytes()
                for path in disk.rglob("*")
                if path.is_file() and path.name != "filler"
            }

        wait_for(
            lambda: 'song_title":\t"A' in (disk / "state/forebeat/app.json").read_text(), "a save"
        )
        before = contents()
        self.assertEqual(
            self.call("dd", "if=/dev/zero", f"of={disk}/filler", check=False).returncode, 1
        )
        for status, answer in (
            app.try_edit("songs/1", title="B"),
            app.try_edit("songs/1", grid={"move": 1}),
            app.try_edit("undo"),
            app.request("POST", "/api/drops", len(track)),
            app.upload(drop, "B.wav", b"RIFF"),
        ):
            self.assertEqual(status, 507, answer)
            self.assertRegex(answer["error"], "space|disk is full")
        app.post("controls/lead_ms", 7)
        wait_for(lambda: "No space left" in app.faults(), "the fault")
        self.assertEqual((contents(), app.titles()), (before, ["A"]))

        (disk / "filler").unlink()
        wait_for(lambda: "No space left" not in app.faults(), "another try")
        self.assertEqual(
            json.loads((disk / "state/forebeat/app.json").read_text())["controls"]["lead_ms"], 7
        )
