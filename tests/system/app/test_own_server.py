"""The app's own sound server: on the dummy driver, and on cards that ALSA is made to show."""
import shutil
import signal

import music
from app.client import AppTest, children_of, words_of
from harness import BUILD, FOREBEAT, wait_for

# It notes how it was asked for, and is the dummy driver whatever the card.
JACKD = """#!/bin/sh
echo "$*" >> asked
case "$*" in *hw:7*) grep -q busy cards && echo 'device is already in use' && exit 1; esac
exec {jackd} --no-realtime --name "$JACK_DEFAULT_SERVER" -d dummy -p 1024
"""
SCREEN = "0|HDA-Intel|HDA NVidia|HDMI 0|free"
BUILT_IN = "1|HDA-Intel|HDA Intel PCH|ALC257 Analog|free"
LOOP = "2|Loopback|Loopback|Loopback PCM|free"
KIT = "3|USB-Audio|TD-17|USB Audio|free"
INTERFACE = "4|USB-Audio|Scarlett 4i4 USB|USB Audio|free"


class OwnServer(AppTest):
    def jackd_of(self, app):
        (jackd,) = children_of(app.child("app-server"))
        self.assertIn("jackd", words_of(jackd)[0])
        return jackd

    def test_with_no_card_it_plays_the_demo_on_the_dummy_driver_and_says_so(self):
        app = self.start_running("--demo", server=None)
        self.assertIn("dummy", words_of(self.jackd_of(app)))
        app.wait_until("stage", lambda stage: stage["status"]["bar"] > 0)
        (hall,) = self.record(2, "out_l")()
        self.assertGreater(max(hall), 0.1)
        app.wait_for("Nothing can be heard: there is no sound card")
        self.open_page(app.url).wait_for("Nothing can be heard: there is no sound card", "#faults")

    def test_the_demo_can_be_pressed_while_the_server_is_still_starting(self):
        app = self.start_app(server=None)
        app.post("demo")
        app.wait_until("stage", lambda stage: stage["status"]["bar"] > 0)

    def test_the_demo_plays_after_a_crash_too(self):
        app = self.start_running("--demo", server=None)
        app.wait_until("stage", lambda stage: stage["status"]["bar"] > 0)
        app.kill()
        app = self.start_running("--demo", server=None)
        app.wait_until("stage", lambda stage: stage["status"]["bar"] == 1)

    def test_no_jackd_is_left_however_the_app_ends_and_no_note_hangs(self):
        music.write_midi(self.folder / "long.mid", [(n / 8, 2, 40 + n % 2) for n in range(256)])
        gig = self.write_list("[A]\nclip = long.mid\ntempo = 200")
        for ending in (signal.SIGINT, signal.SIGTERM, signal.SIGKILL):
            app = self.start_running(gig, server=None)
            probe = self.start_probe("forebeat:midi_out")
            processes = self.jackd_of(app), app.child("app-server"), app.child("app-player")
            app.press("go")
            wait_for(lambda: len(probe.notes()) > 5, "notes")
            app.process.send_signal(ending)
            wait_for(lambda: not any(map(words_of, processes)), "its processes to end", 10)
            ends = [row for row in probe.rows("midi") if row[1] == 0x81 or row[1::2] == [0x91, 0]]
            self.assertEqual(len(ends), len(probe.notes()))
            probe.end()
            app.finish()

    def test_it_outlives_the_player_and_is_started_again_if_it_dies(self):
        app = self.start_running(self.write_list("[A]"), server=None)
        jackd = self.jackd_of(app)
        app.crash(app.child("app-player"))
        app.wait_for_song("A")
        self.assertEqual(self.jackd_of(app), jackd)
        for victim in (self.jackd_of, lambda app: app.child("app-server")):
            jackd = self.jackd_of(app)
            app.crash(victim(app))
            app.wait_for_song("A")
            wait_for(lambda: not words_of(jackd), "the old jackd to end", 10)

    def test_a_server_that_is_running_is_used_and_may_be_restarted(self):
        server = self.start_jack()
        app = self.start_running(server=None)
        server.end()
        wait_for(lambda: "no JACK server is running" in app.faults(), "the loss to be noticed")
        self.start_jack()
        app.wait_until("stage", lambda stage: stage["is_running"])
        self.assertNotIn("own_server", app.get("topics/setup"))

    def test_it_says_how_to_install_jackd(self):
        self.env["PATH"] = str(self.folder)
        app = self.start_app(server=None)
        wait_for(lambda: "sudo apt install jackd2" in app.faults(), "advice")

    def test_it_says_when_the_sound_has_no_real_time_priority(self):
        self.start_jack()
        page = self.open_page(self.start_running().url)
        page.wait_for("no real-time priority", "#faults")
        self.assertIn("usermod -aG audio", page.text("#faults"))
        page.click("Hide warning")
        self.assertNotIn("priority", page.text("#faults"))

    def test_and_does_not_when_it_has(self):
        if self.call("chrt", "--fifo", 10, "true", check=False).returncode:
            self.skipTest("this user may have no real-time priority")
        app = self.start_running(server=None)
        self.call("sleep", 3)
        self.assertEqual(app.get("topics/stage")["warnings"], [])


class Cards(AppTest):
    def plug(self, *cards):
        (self.folder / "draft").write_text("\n".join(cards))
        (self.folder / "draft").rename(self.folder / "cards")

    def start_with(self, *cards):
        jackd = self.folder / "jackd"
        jackd.write_text(JACKD.format(jackd=shutil.which("jackd")))
        jackd.chmod(0o755)
        self.plug(*cards)
        variables = f"LD_PRELOAD={BUILD}/fake-alsa.so", "FAKE_CARDS=cards"
        program = "env", *variables, f"PATH={self.folder}:{self.env['PATH']}", FOREBEAT
        return self.start_running(program=program, server=None)

    def expect(self, app, card, *words):
        def is_so():
            asked = (self.folder / "asked").read_text().splitlines()[-1]
            is_on_card = app.get("topics/setup")["own_server"]["card"] == card
            is_running = app.get("topics/stage")["is_running"]
            return is_on_card and is_running and all(each in asked for each in words)

        wait_for(is_so, f"jackd on '{card}' with {words}", 20)

    def test_it_takes_the_best_card_as_they_come_and_then_waits_for_that_one(self):
        app = self.start_with(LOOP)
        self.expect(app, "", "-d dummy")
        self.plug(SCREEN, LOOP, KIT)
        self.expect(app, "TD-17", "-d alsa", "-d hw:3,0", "-X seq")
        self.plug(SCREEN, BUILT_IN, LOOP, KIT)
        self.expect(app, "HDA Intel PCH", "hw:1,0", "--nperiods 2")
        self.assertNotIn("heard", app.faults())
        self.plug(SCREEN, BUILT_IN, LOOP, KIT, INTERFACE)
        self.expect(app, "Scarlett 4i4 USB", "hw:4,0", "--nperiods 3")
        self.plug(SCREEN, BUILT_IN)
        self.expect(app, "", "-d dummy")
        self.assertIn("the sound card Scarlett 4i4 USB is missing", app.faults())
        self.plug(SCREEN, BUILT_IN, INTERFACE.replace("4", "5", 1))
        self.expect(app, "Scarlett 4i4 USB", "hw:5,0")

    def test_once_a_song_has_been_played_it_keeps_its_card(self):
        app = self.start_with(BUILT_IN)
        self.drum_into("forebeat:midi_in", bars=10)
        app.press("stop")
        app.wait_until("stage", lambda stage: not stage["status"]["state"])
        self.plug(BUILT_IN, INTERFACE)
        app.wait_until("setup", lambda setup: len(setup["own_server"]["cards"]) == 2)
        self.call("sleep", 2)
        self.expect(app, "HDA Intel PCH", "hw:1,0")

    def test_setup_chooses_the_card_and_the_buffer_but_not_in_a_song(self):
        app = self.start_with(BUILT_IN, INTERFACE)
        page = self.open_page(f"{app.url}#setup")
        page.wait_for("Auto: Scarlett 4i4 USB")
        page.click("Set")
        page.click("Song with no tracks")
        self.assertFalse(page.run("return document.getElementById('card-is-taken').hidden"))
        page.click("Setup")
        page.choose("Sound card", "HDA Intel PCH")
        self.expect(app, "HDA Intel PCH", "hw:1,0")
        page.choose("Buffer", "128 frames, 3 ms")
        self.expect(app, "HDA Intel PCH", "--period 128")
        self.assertEqual(app.request("POST", "/api/setup", {"buffer_frames": 100})[0], 400)
        app.end()
        app = self.start_with(BUILT_IN, INTERFACE)
        self.expect(app, "HDA Intel PCH", "hw:1,0", "--period 128")
        app.press("go")
        app.wait_until("stage", lambda stage: stage["status"]["state"])
        self.assertEqual(app.request("POST", "/api/setup", {"card": ""})[0], 409)

    def test_a_card_that_another_program_has_is_named_and_taken_once_it_is_free(self):
        app = self.start_with("7|USB-Audio|UMC404HD|USB Audio|busy")
        self.assertIn("UMC404HD cannot be used: another program is using it", app.faults())
        self.plug("7|USB-Audio|UMC404HD|USB Audio|free")
        self.expect(app, "UMC404HD", "hw:7,0")

    def test_a_card_that_is_muted_is_named_until_it_is_not(self):
        app = self.start_with(BUILT_IN.replace("free", "muted"))
        self.assertIn("HDA Intel PCH is muted. Run `alsamixer -c 1`", app.faults())
        self.plug(BUILT_IN)
        wait_for(lambda: "muted" not in app.faults(), "the fault to go")
