"""A whole gig as one zip."""

import io
import os
import zipfile
from pathlib import Path

import music
from app.client import AppTest
from harness import wait_for


def zipped(files, link=None):
    made = io.BytesIO()
    with zipfile.ZipFile(made, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
        if link:
            entry = zipfile.ZipInfo(link)
            entry.external_attr = 0o120777 << 16
            archive.writestr(entry, "..")
    return made.getvalue()


class Gigs(AppTest):
    def files(self):
        found = (Path(folder, name) for folder, _, names in os.walk(self.sets) for name in names)
        return {path for path in found if "/." not in str(path.relative_to(self.folder))}

    def put(self, app, body):
        """The last that was refused may still be being cleared away."""

        def answer():
            status, fields = app.request("PUT", "/api/gig", body)
            return status != 409 and (status, fields)

        return wait_for(answer, "an answer")

    def test_a_list_takes_along_every_file_that_it_needs_wherever_that_is(self):
        for folder in ("band/tracks", "elsewhere", "third"):
            (self.folder / folder).mkdir(parents=True)
        for name, bpm in (("band/tracks/Été", 120), ("elsewhere/a", 100), ("third/a", 90)):
            (self.folder / f"{name}.wav").write_bytes(self.track(bpm))
        music.write_midi(self.folder / "elsewhere/a.mid", [(beat, 2, 40) for beat in range(16)])
        listed = (
            "; For Saturday\n[One]\nclip = tracks/Été.wav\ntempo = 120\n"
            f"[Two]\nclip = ../elsewhere/a.wav\nstem = {self.folder}/third/a.wav -> 5, -3 dB\n"
            "[Three]\nclip = funk\npart = ../elsewhere/a.mid\n"
        )
        app = self.start_app(self.write_list(listed, "band/gig.txt"))
        before = [app.get(f"songs/{number}") for number in (1, 2)]
        status, exported = app.request("GET", "/api/gig")
        with zipfile.ZipFile(io.BytesIO(exported)) as archive:
            self.assertEqual((status, archive.testzip(), len(archive.namelist())), (200, None, 5))
            self.assertIn(
                "; For Saturday\n[One]\nclip = tracks/Été.wav", archive.read("gig.txt").decode()
            )
        (self.folder / "third/a.wav").unlink()
        self.assertRegex(
            app.request("GET", "/api/gig")[1]["error"], "Two: there is no file .*third"
        )

        (self.folder / "band/tracks/Été.wav").write_bytes(changed := self.track(140))
        self.assertEqual(app.request("PUT", "/api/gig", exported)[0], 200)
        self.assertEqual(app.get("topics/set")["name"], "gig 2")
        self.assertEqual((self.folder / "band/gig.txt.old").read_text(), listed)
        self.assertEqual((self.folder / "band/tracks/Été.wav").read_bytes(), changed)
        for number, old in enumerate(before, 1):
            song = app.get(f"songs/{number}")
            self.assertEqual((song["beats"], song["fault"]), (old["beats"], ""))
        self.assertEqual((song["stems"][0]["first"], song["stems"][0]["level"]), (5, -3))

    def test_a_zip_that_is_no_gig_or_reaches_outside_is_refused_and_leaves_nothing(self):
        sound, song = self.track(), "[A]\ntempo = 120\nclip = "
        (self.folder / "private.wav").write_bytes(sound)
        good = {"gig.txt": song + "tracks/a.wav", "tracks/a.wav": sound}
        app = self.start_app()
        for body, cause in (
            (b"not a zip", "not a zip"),
            (zipped(good)[:-200], "cut short"),
            (zipped(good).replace(zipped(good)[300:310], bytes(10)), "damaged"),
            (zipped({"tracks/a.wav": sound}), "no set list"),
            (zipped({"gig.txt": song + "tracks/a.wav"}), "A: there is no file"),
            (zipped({**good, "gig.txt": "[A]\nwhat = 1"}), "line 2"),
            (zipped({**good, "gig.txt": f"{song}{self.folder}/private.wav"}), "not among"),
            (zipped({**good, "gig.txt": "library = ../songs.txt\n[A]"}), "needs a library"),
            (zipped({**good, "tracks/../../b.wav": sound}), "cannot hold this name"),
        ):
            status, answer = self.put(app, body)
            self.assertEqual(status, 400, cause)
            self.assertIn(cause, answer["error"])
            wait_for(lambda: not self.files(), "the drop to be cleared")
        littered = zipped({**good, "__MACOSX/._a": "", "tracks/notes.pdf": ""}, "tracks/up.wav")
        self.assertEqual(self.put(app, littered)[0], 200)
        wanted = {self.sets / name for name in (*good, "gig.txt.old", "songs.txt")}
        wait_for(lambda: self.files() == wanted, "only the gig")
