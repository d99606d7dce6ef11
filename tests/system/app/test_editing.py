"""The page, `add`, `grid` and `rehearse` edit a list in one way."""
import fcntl
import itertools
import os
import shutil
from concurrent.futures import ThreadPoolExecutor

import backing
import music
from app.client import AppTest
from harness import BUILD, FOREBEAT, ROOT, offline


class Editing(AppTest):
    def add_mapped_song(self, sections="Verse 1, Chorus 7"):
        times = backing.beat_times(130, 32, 0.5, speeding=0.1)
        (self.folder / "gig").mkdir()
        backing.write(self.folder / "gig/a.wav", backing.click(times), backing.band(times))
        self.call(FOREBEAT, "add", "gig/gig.txt", "gig/a.wav")
        with (self.folder / "gig/gig.txt").open("a") as text:
            text.write(f"sections = {sections}\n")
        return self.folder / "gig/gig.txt"

    def contents(self, folder):
        return [(folder / name).read_bytes() for name in ("gig.txt", "a.mid")]

    def hidden(self, folder):
        return sorted(path.name for path in folder.rglob(".*"))

    @offline
    def test_a_kill_at_any_step_leaves_the_old_list_or_the_new_and_the_next_edit_clears_up(self):
        gig = self.add_mapped_song().parent
        copy = self.folder / "copy"
        shutil.copytree(gig, copy)
        self.call(FOREBEAT, "grid", "copy/gig.txt", 1, "--half")
        old, new = self.contents(gig), self.contents(copy)
        self.assertTrue(all(a != b for a, b in zip(old, new)))
        seen = []
        for step in itertools.count(1):
            shutil.rmtree(copy)
            shutil.copytree(gig, copy)
            killing = "env", f"LD_PRELOAD={BUILD / 'kill-at.so'}", f"KILL_AT={step}"
            words = FOREBEAT, "grid", "copy/gig.txt", 1, "--half"
            if not self.call(*killing, *words, check=False).returncode:
                break
            playing = "render", self.performance(1), "-o/dev/null", "--set-list", "copy/gig.txt"
            self.call(FOREBEAT, *playing)
            seen.append([old, new].index(self.contents(copy)))
            self.call(FOREBEAT, "grid", "copy/gig.txt", 1, "--move", 1)
            self.assertEqual(self.hidden(copy), [".gig.txt.history"], step)
        self.assertEqual((seen, set(seen)), (sorted(seen), {0, 1}))

    @offline
    def test_undo_takes_back_each_command_in_turn_with_its_files(self):
        self.write_list("; mine\n")
        times = backing.beat_times(130, 32, 0.5, speeding=0.1)
        backing.write(self.folder / "a.wav", backing.click(times), backing.band(times))
        self.call(FOREBEAT, "add", "gig.txt", "a.wav")
        added = self.contents(self.folder)
        self.call(FOREBEAT, "grid", "gig.txt", 1, "--half")
        refusal = self.call(FOREBEAT, "rehearse", "--set-list=gig.txt", "--undo", check=False)
        self.assertIn("which is the grid of a", refusal.stderr)
        self.assertEqual(self.call(FOREBEAT, "undo", "gig.txt").stdout, "Undid the grid of a.\n")
        self.assertEqual(self.contents(self.folder), added)
        self.assertEqual(self.call(FOREBEAT, "undo", "gig.txt").stdout, "Undid adding 1 song.\n")
        self.assertEqual((self.folder / "gig.txt").read_text(), "; mine\n")
        self.assertFalse((self.folder / "a.mid").exists())

    @offline
    def test_the_histories_of_releases_can_be_undone(self):
        for fixture in ("undo-1", "undo-2"):
            folder = shutil.copytree(ROOT / "tests/fixtures" / fixture, self.folder / fixture)
            self.call(FOREBEAT, "rehearse", "--undo", "--set-list", folder / "gig.txt")
            self.assertEqual((folder / "gig.txt").read_text(), "[Song]\n")
            self.assertFalse((folder / "Song.part.mid").exists())

    def test_undo_lasts_through_a_switch_of_lists_and_a_restart_and_reaches_the_command_line(self):
        path = self.add_mapped_song()
        before = self.contents(path.parent)
        app = self.start_app(path)
        app.edit("songs/1", title="Opener")
        self.call(FOREBEAT, "grid", path, 1, "--move", 1)
        app.post("lists", {"name": "Other"})
        self.assertEqual(app.get("topics/set")["undo"], "")
        app.post("lists", {"path": str(path)})
        app.end()
        app = self.start_app()
        for label in ("moving the songs into the library", "the grid of Opener", "renaming a"):
            self.assertEqual(app.get("topics/set")["undo"], label)
            app.edit("undo")
        self.assertEqual(self.contents(path.parent), before)

    def test_an_edit_is_refused_if_another_program_has_changed_only_a_tempo_map(self):
        path = self.add_mapped_song("Verse 0.100 s, Chorus 11.000 s")
        app = self.start_app(path)
        version, text = app.get("topics/set")["version"], path.read_text()
        self.call(FOREBEAT, "grid", path, 1, "--move", 0.05)
        self.assertEqual(path.read_text(), text)
        change = {"version": version, "grid": {"move": 1}}
        self.assertEqual(app.request("POST", "/api/songs/1", change)[0], 409)

    def test_two_apps_and_a_rehearsal_lose_no_edit_that_was_acknowledged(self):
        path = self.write_list("[Song]\n")
        take = music.write_midi(self.folder / "take.mid", music.drummed([(music.HAT, [4] * 64)]))
        apps = [self.start_app(path)]
        self.env["XDG_STATE_HOME"] = str(self.folder / "second")
        apps.append(self.start_app(path))

        def add_songs(app):
            titles = (f"{app.port} {n}" for n in range(40))
            return [title for title in titles if app.try_edit("songs", title=title)[0] == 200]

        with ThreadPoolExecutor() as threads:
            adding = threads.map(add_songs, apps)
            self.call(FOREBEAT, "rehearse", take, "--set-list", path, "--song", "Song")
            added = sum(adding, [])
        lines = path.read_text().splitlines()
        self.assertIn("part = Song.part.mid", lines)
        self.assertCountEqual([line[1:-1] for line in lines if "[" in line], ["Song", *added])
        self.assertGreater(len(added), 3)

    def test_the_app_answers_and_plays_while_an_edit_waits_for_another_program(self):
        self.start_jack()
        app = self.start_running(self.write_list("[A]\ntempo = 120\n"))
        app.wait_for_song("A")
        folder = os.open(self.folder, os.O_RDONLY)
        fcntl.flock(folder, fcntl.LOCK_EX)
        with ThreadPoolExecutor() as threads:
            editing = threads.submit(app.edit, "songs", title="B")
            try:
                app.press("go")
                app.wait_until("stage", lambda stage: stage["status"]["bar"] > 0)
                self.assertFalse(editing.done())
            finally:
                os.close(folder)
            editing.result()
        self.assertEqual(app.titles(), ["A", "B"])
