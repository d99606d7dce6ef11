import shutil
import unittest

from stage import PLUGIN, PRESET, ROOT, Stage


class Installed(Stage):
    """Each way of installing, with the checkout deleted afterwards."""

    def clone(self):
        if not (ROOT / ".git").exists():
            raise unittest.SkipTest("this tree is not a git checkout")
        self.call("git", "-c", "safe.directory=*", "clone", "--quiet", ROOT.as_uri(), "source")
        return self.folder / "source"

    def assert_follows(self, program):
        self.assertIn("backing", self.call(program, "presets").stdout)
        summary = self.call(
            program,
            "render",
            self.performance(),
            "-o",
            "out.mid",
            "-p",
            "backing",
            "--clip",
            "funk",
        ).stdout
        self.assertRegex(summary, r"was 1[56]\d\.\d BPM.\nPlayed [5-9]\d notes")
        self.start_jack()
        jalv = self.start("jalv", "-n", "jalv", PLUGIN)
        probe = self.start_probe("jalv:midi_out")
        jalv.type("presets")
        jalv.type(f"preset {PRESET}backing")
        self.drum_into("jalv:midi_in", program=program)
        bass = [(row[0], row[2]) for row in probe.rows("midi") if row[1] == 0x91]
        self.assert_in_time(bass, [33] * 6 + [40, 33] + [29] * 6, beats_apart=0.5)

    def test_from_a_clone_into_the_home_folder(self):
        source = self.clone()
        del self.env["LV2_PATH"]
        self.call("make", "-j2", "install-user", "UI=0", "CFLAGS=-O0", cwd=source)
        staged = self.folder / "staged"
        places = (f"DESTDIR={staged}", "PREFIX=/opt/fb", "LV2DIR=/plugins", "UI=0", "CFLAGS=-O0")
        self.call("make", "install", *places, cwd=source)
        for path in (
            "opt/fb/bin/forebeat",
            "opt/fb/share/man/man1/forebeat.1",
            "plugins/forebeat.lv2/clips/waltz.mid",
        ):
            self.assertTrue((staged / path).is_file(), path)
        self.assertNotIn("X11UI", (staged / "plugins/forebeat.lv2/manifest.ttl").read_text())
        self.call("make", "uninstall", *places, cwd=source)
        self.assertEqual([path for path in staged.rglob("*") if path.is_file()], [])
        shutil.rmtree(source)
        self.assert_follows(self.folder / ".local/bin/forebeat")

    @unittest.skipUnless(shutil.which("dh"), "debhelper is not installed")
    def test_from_the_debian_package(self):
        source = self.clone()
        self.call("dpkg-buildpackage", "--build=binary", "--no-sign", "-j2", cwd=source)
        shutil.rmtree(source)
        self.call("dpkg-deb", "--extract", *self.folder.glob("forebeat_*.deb"), "root")
        self.env["LV2_PATH"] = f"{self.folder}/root/usr/lib/lv2"
        self.assertTrue((self.folder / "root/usr/lib/lv2/forebeat.lv2/forebeat_ui.so").is_file())
        self.assert_follows(self.folder / "root/usr/bin/forebeat")
