import re
import shlex
import shutil
import unittest

import music
from app.client import App
from harness import PLUGIN, PRESET, ROOT, STAGE, in_private_network, wait_for
from test_link import PLAYING, WithPeer


class Installed(WithPeer):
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
        jalv = self.start("jalv", "-n", "jalv", PLUGIN)
        probe = self.start_probe("jalv:midi_out")
        jalv.type("presets")
        jalv.type(f"preset {PRESET}backing")
        self.drum_into("jalv:midi_in", program=program)
        bass = [(row[0], row[2]) for row in probe.rows("midi") if row[1] == 0x91]
        self.assert_in_time(bass, [33] * 6 + [40, 33] + [29] * 6, beats_apart=0.5)
        probe.finish()
        jalv.end()

    def command_in(self, launcher, key, program):
        """What a desktop entry or a unit would run, with the program where it is for the test."""
        line = next(line for line in launcher.read_text().splitlines() if line.startswith(key))
        self.assertIn(f"{self.installed_at}/forebeat", line)
        return shlex.split(line[len(key) :].replace(self.installed_at, str(program.parent)))

    def assert_plays_a_gig(self, program, unit, peer):
        """From the unit, with a set list that has audio, with Link, and with the page."""
        probe = self.start_probe()
        command = self.command_in(unit, "ExecStart=", program)
        self.assertEqual(command.pop(), "$OPTIONS")
        options = "--set-list", music.write_set(self.folder), "--out=probe:audio_in", "--no-latency"
        app = self.start(*command, *options, "--link", kind=App).wait_until_served()
        app.wait_until("stage", lambda stage: stage["link_peers"] and stage["song"]["is_ready"])
        for name in ("main.js", "stage.css"):
            self.assertEqual(app.request("GET", f"/{name}")[0], 200)
        self.drum_into("forebeat:midi_in", program=program)
        self.assertGreaterEqual(len(probe.rows("sound")), 12)
        self.assertTrue(peer.rows("link")[-1][PLAYING])
        app.end()
        self.start_x()
        host = self.start(*command, "--window")
        self.xdotool("windowclose", self.find_window("Forebeat")[0])
        self.assertEqual(host.finish(), 0)

    def assert_works(self, prefix, unit):
        program = prefix / "bin/forebeat"
        self.assertIn("Forebeat Stage", self.call("lv2info", STAGE).stdout)
        peer = self.start_peer(100)
        self.assert_follows(program)
        self.assert_plays_a_gig(program, prefix / unit / "forebeat.service", peer)
        entry = prefix / "share/applications/forebeat.desktop"
        shell, flag, line = self.command_in(entry, "Exec=", program)
        opened = self.stand_in_for_browser()
        desktop = self.start(shell, flag, f"exec {line}", kind=App).wait_until_served()
        wait_for(opened.exists, "a browser")
        desktop.wait_for_song("Opener")
        desktop.post("demo")
        desktop.wait_until("stage", lambda stage: stage["status"]["bar"] > 0)

    def assert_first_command_plays(self, source):
        """That of the README, with no sound server and no card."""
        readme = (source / "README.md").read_text()
        start, test = re.findall(r"^    (\S.*?) *(?:#.*)?$", readme, re.MULTILINE)
        self.assertEqual(test, "make test")
        self.take_turn()
        self.env.update(CFLAGS="-O1", CXXFLAGS="-O0", ALSA_CONFIG_PATH="/dev/null")
        opened = self.stand_in_for_browser()
        app = self.start("sh", "-c", f"cd source && exec nice {start}", kind=App)
        wait_for(lambda: opened.exists() or app.process.poll() is not None, "the build", 500)
        app.wait_until_served().wait_until("stage", lambda stage: stage["status"]["bar"] > 1)
        self.assertEqual(app.titles(), ["Demo song"])
        app.press("stop")
        app.wait_until("stage", lambda stage: not stage["status"]["state"])
        app.end()
        opened.unlink()
        shutil.rmtree(self.folder / ".local/state")

    def test_the_least_build_installs_anywhere_and_uninstalls(self):
        source, staged = self.clone(), self.folder / "staged"
        least = "UI=0", "SOUND=0", "LINK=0", "CFLAGS=-O0"
        places = f"DESTDIR={staged}", "PREFIX=/opt/fb", "LV2DIR=/plugins", *least
        self.call("nice", "make", "-j2", "install", *places, cwd=source)
        for path in ("opt/fb/share/man/man1/forebeat.1", "plugins/forebeat.lv2/clips/waltz.mid"):
            self.assertTrue((staged / path).is_file(), path)
        self.assertNotIn("X11UI", (staged / "plugins/forebeat.lv2/manifest.ttl").read_text())
        self.env["LV2_PATH"] = f"{staged}/plugins"
        self.start_jack()
        self.assert_follows(staged / "opt/fb/bin/forebeat")
        for flag in ("--window", "--link", "--mic=system:capture_1"):
            done = self.call(staged / "opt/fb/bin/forebeat", "run", flag, check=False)
            self.assertIn("left out of this build", done.stderr)
        done = self.call(staged / "opt/fb/bin/forebeat", "app", check=False)
        self.assertIn("left out of this build", done.stderr)
        unit = staged / "opt/fb/share/systemd/user/forebeat.service"
        self.assertIn("run --auto $OPTIONS", unit.read_text())
        self.call("make", "uninstall", *places, cwd=source)
        self.assertEqual([path for path in staged.rglob("*") if path.is_file()], [])

    @in_private_network
    def test_from_a_clone_into_the_home_folder(self):
        source = self.clone()
        del self.env["LV2_PATH"]
        self.assert_first_command_plays(source)
        shutil.rmtree(source)
        self.installed_at = f"{self.folder}/.local/bin"
        self.assert_works(self.folder / ".local", "share/systemd/user")

    @unittest.skipUnless(shutil.which("dh"), "debhelper is not installed")
    @in_private_network
    def test_from_the_debian_package(self):
        source = self.clone()
        self.call("nice", "dpkg-buildpackage", "--build=binary", "--no-sign", "-j2", cwd=source)
        shutil.rmtree(source)
        self.call("dpkg-deb", "--extract", *self.folder.glob("forebeat_*.deb"), "root")
        self.env["LV2_PATH"] = f"{self.folder}/root/usr/lib/lv2"
        self.installed_at = "/usr/bin"
        self.assert_works(self.folder / "root/usr", "lib/systemd/user")
