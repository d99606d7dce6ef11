"""The app with a sound server."""
import json
import shutil

import backing
import music
from app.client import App, AppTest, next_of, onsets
from harness import BUILD, FOREBEAT, RATE, ROOT, SERVER, wait_for

TONES = """then = next
tempo = 160
meter = 4/4
loop = off
[Low]
clip = low.wav
sections = Verse 1, Chorus 5
[High]
clip = high.wav
[Bass]
clip = long.mid
"""


class Playing(AppTest):
    def setUp(self):
        super().setUp()
        music.write_tone(self.folder / "low.wav", 440, 18)
        music.write_tone(self.folder / "high.wav", 660, 18)
        music.write_midi(self.folder / "long.mid", [(n / 8, 2, 40 + n % 2) for n in range(256)])
        self.gig = self.write_list(TONES)

    def test_commands_work_the_plugin_and_every_screen_sees_it(self):
        self.start_jack()
        app = self.start_running(self.gig)
        symbols = [
            each["symbol"] for each in app.get("controls")["controls"] if each["group"] == "Status"
        ]
        self.assertEqual(list(app.get("status")), symbols)
        self.assertLessEqual({"bpm", "state", "bar", "song", "mic_db"}, set(symbols))
        screen = app.open_socket()
        for symbol in ("next_song", "next_song", "next_song", "previous_song"):
            app.press(symbol)
        app.wait_for_song("High")
        app.post("place", 1)
        app.wait_for_song("Low")
        app.press("next_section")
        app.press("go")
        while next_of(screen, "stage")["status"]["bar"] < 1:
            continue
        status = app.get("status")
        self.assertEqual((status["song"], status["section"], status["bpm"]), (1, 2, 160))
        self.assertEqual(app.request("POST", "/api/controls/outputs", 2)[0], 409)
        self.assertEqual(app.request("POST", "/api/lists", {"name": "Other"})[0], 409)

        app.press("repeat")
        app.wait_until("stage", lambda stage: stage["repeat"])
        app.press("stop")
        app.wait_until("stage", lambda stage: not stage["repeat"] and not stage["status"]["state"])
        app.press("repeat")  # though its port was left on
        app.wait_until("stage", lambda stage: stage["repeat"])
        for path, body, status in (
            ("nothing", 1, 404),
            ("bpm", 1, 400),
            ("lead_ms", 900, 400),
            ("lead_ms", "5", 400),
            ("lead_ms", b"1e999", 400),
            ("player", 1.5, 400),
        ):
            self.assertEqual(app.request("POST", f"/api/controls/{path}", body)[0], status, body)

    def test_edits_do_not_disturb_the_song_and_are_played_next(self):
        self.start_jack()
        app = self.start_running(self.gig)
        app.wait_for_song("Low")
        probe = self.start_probe()
        self.connect("forebeat:out_l", "probe:audio_in")
        app.press("go")
        wait_for(lambda: probe.rows("pitch"), "the song")
        app.edit("songs/1", title="Lower", transpose=-5, level=-40)
        app.edit("songs/1", grid={"doublings": -1})
        app.edit("songs/1", number=2)
        app.edit("songs/1", remove=True)
        app.drop({"New.wav": self.track()})
        heard = len(probe.rows("pitch"))
        wait_for(lambda: len(probe.rows("pitch")) > heard + 20, "more of the song")
        self.assertEqual({round(hz / 5) * 5 for _, hz in probe.rows("pitch")}, {440})
        self.assertEqual(len(probe.rows("sound")), 1)
        stage = app.wait_for_song("Lower")
        self.assertEqual((stage["status"]["bpm"], stage["song"]["next_title"]), (160, "Bass"))
        app.press("stop")
        app.wait_until("stage", lambda stage: stage["song"]["bpm"] == 80)

    def test_after_a_kill_no_note_hangs_and_it_comes_back_as_it_was(self):
        self.start_jack(outputs=4)
        self.start_kit()
        probe = self.start_probe()
        app = self.start_running(self.gig)
        app.post("setup", {"midi_out": ["probe:in"], "kit": ["usb:TD-17"]})
        app.post("controls/lead_ms", 12.5)
        app.post("controls/learn", 6)
        self.play_into(music.write_midi(self.folder / "pad.mid", [(1, 10, 48)]), "forebeat:midi_in")
        app.wait_until("setup", lambda setup: setup["pads"] == "stop=note48")
        app.post("controls/outputs", 2)
        self.wait_for_port("forebeat:out_4")
        app.wait_for_song("Low")
        app.post("place", 3)
        app.wait_for_song("Bass")
        wait_for(lambda: json.loads(self.memory.read_text())["song"] == 3, "the place to be saved")
        app.press("go")
        wait_for(lambda: len(probe.notes()) > 20, "notes")
        before = app.get("topics/setup")
        app.kill()

        self.write_list(TONES.replace("[Low]", "[New]\n[Low]"))
        app = self.start_running()
        self.assertEqual(app.wait_for_song("Bass")["status"]["song"], 4)
        app.wait_until("setup", lambda setup: setup == before)
        self.assertEqual(app.faults(), "")
        ended = [
            row for row in probe.rows("midi") if row[1] == 0x81 or (row[1] == 0x91 and not row[3])
        ]
        self.assertEqual(len(ended), len(probe.notes()))

    def test_it_waits_for_a_server_that_is_named_and_outlives_one(self):
        app = self.start_app(self.gig)
        wait_for(lambda: f"start `jackd -n {SERVER}" in app.faults(), "advice")
        app.wait_for(f"start `jackd -n {SERVER}")
        self.assertEqual(app.request("POST", "/api/controls/go", 1)[0], 503)
        app.post("place", 2)
        app.edit("songs/2", title="Higher")
        for _ in range(2):
            server = self.start_jack()
            app.wait_for_song("Higher")
            self.assertIn("No kit", app.faults())
            server.end()
            wait_for(lambda: "JACK server" in app.faults(), "the loss to be noticed")
            self.assertEqual(app.get("status")["song"], 2)

    def test_it_finds_pipewire(self):
        self.start_pipewire()
        app = self.start_running(self.gig, server=None)
        app.wait_for_song("Low")
        app.wait_for("Hall left: card:playback_FL")
        self.assertNotIn("own_server", app.get("topics/setup"))

    def test_a_missing_file_or_kit_is_loud_and_the_rest_of_the_set_plays(self):
        self.start_jack()
        kit = self.start_kit()
        (self.folder / "high.wav").rename(self.folder / "away.wav")
        app = self.start_running(self.gig)
        app.wait_for_song("Low")
        app.wait_until(
            "set", lambda listed: "no file high.wav" in listed["songs"][1].get("fault", "")
        )
        app.press("next_song")
        wait_for(lambda: "no file high.wav" in app.faults(), "the fault")
        (self.folder / "away.wav").rename(self.folder / "high.wav")
        wait_for(lambda: not app.faults(), "the file to be found")
        kit.finish()
        wait_for(lambda: "usb:TD-17 is missing" in app.faults(), "the kit to be missed")

    def test_a_test_sound_is_only_on_its_own_output_whose_port_can_be_chosen(self):
        self.start_jack(outputs=4)
        app = self.start_running("--outputs", 4)
        ports = [f"system:playback_{n}" for n in (3, 4, 1, 2)]
        app.post("setup", {"speakers": ports})
        wired = [[3], [4], [1], [2]]
        app.wait_until(
            "setup",
            lambda setup: [d["outputs"] for d in setup["devices"] if d["kind"] == "speakers"]
            == wired,
        )
        recorded = self.record(3, "out_l", "out_r", "out_3", "out_4")
        app.post("test-sound", 3)
        self.assertEqual([round(max(sound), 2) for sound in recorded()], [0, 0, 0.1, 0])
        self.assertEqual(app.request("POST", "/api/test-sound", 5)[0], 400)

    def test_a_new_user_gets_a_click_and_then_a_demo_that_is_heard_to_follow(self):
        self.start_jack(outputs=4)
        app = self.start_running("--outputs", 4)
        probe = self.start_probe("forebeat:midi_out")
        self.drum_into("forebeat:midi_in", bars=2)
        self.assert_clicks(probe, bars=2)
        app.press("stop")
        app.wait_until("stage", lambda stage: not stage["status"]["state"])
        app.post("controls/ears_db", -60)
        app.post("demo")  # the first time, it has to be made
        app.press("stop")
        app.wait_until("stage", lambda stage: not stage["has_drummer"])
        recorded = self.record(10, "out_l", "out_3")
        app.post("demo")
        hall, ears = recorded()
        clicks = onsets(ears)[:8]
        self.assertEqual(len(clicks), 8)
        self.assertGreater(len([at for at in onsets(hall) if at < clicks[0] - 0.1]), 3)  # the count
        for at in clicks[1::2]:  # a snare
            self.assertGreater(backing.height(hall, 200, at + 0.005, rate=RATE), 0.02)
        self.assertGreater(backing.height(hall, 330, clicks[0] + 0.1, 0.1, RATE), 0.01)
        self.assertLess(max(map(abs, hall)), 0.99)
        self.assertEqual(app.faults(), "")
        app.press("stop")
        app.wait_until("stage", lambda stage: not stage["has_drummer"])

    def test_the_same_commands_come_by_osc(self):
        self.start_jack()
        app = self.start_running(self.gig, "--osc-in", 9123)
        for message in (
            "place i 3",
            "controls/previous_song",
            "controls/next_song f 0",
            "controls/click_db f -20",
        ):
            address, *arguments = message.split()
            self.call("oscsend", "127.0.0.1", 9123, f"/forebeat/{address}", *arguments)
        app.wait_until("setup", lambda setup: setup["controls"]["click_db"] == -20)
        app.wait_for_song("High")

    def test_setup_sends_osc_to_its_host_and_leads_the_transport(self):
        self.start_jack()
        probe, receiver = self.start_probe(), self.receiver("127.0.0.2")
        app = self.start_app(self.gig)
        app.post("setup", {"timebase": True, "osc_host": "127.0.0.2"})
        app.post("controls/osc_port", receiver.port)
        app.post("controls/osc", 1)
        app.wait_for_song("Low")
        self.start_drummer(4)
        wait_for(lambda: receiver.messages, "OSC", 20)
        wait_for(lambda: probe.rows("transport"), "a rolling transport", 20)


class Starting(AppTest):
    def test_it_can_be_told_not_to_open_the_browser(self):
        opened = self.stand_in_for_browser()
        self.start_jack()
        self.start_running("--no-browser").end()
        self.assertFalse(opened.exists())

    def test_it_opens_the_browser_and_a_second_start_only_opens_that_again(self):
        opened = self.stand_in_for_browser()
        self.take_turn()
        app = self.start(FOREBEAT, "app", "--port", 0, "--server", SERVER, kind=App)
        app.wait_until_served()
        self.assertIn("running already", self.call(FOREBEAT, "app").stdout)
        wait_for(
            lambda: opened.exists() and opened.read_text().split() == [app.url] * 2, "a browser"
        )
        self.assertIn(b"<title>Forebeat", app.request("GET", "/")[1])

        self.env["XDG_STATE_HOME"] = str(self.folder / "other")
        for words, cause in (
            (("--port", app.port), "may be in use"),
            ((self.folder,), "not a set list"),
            (("no/gig.txt",), "folder is not there"),
            (("--set", "lead_ms=x"), "lead_ms must be"),
        ):
            self.assertIn(cause, self.call(FOREBEAT, "app", *words, check=False).stderr)
        app.process.terminate()
        self.assertEqual(app.finish(), 0)

    def test_the_options_of_run_work_and_are_remembered_but_run_remembers_nothing(self):
        self.start_jack()
        gig = self.write_list("[A]")
        self.call(FOREBEAT, "run", "--set-list", gig, "--tail", 0, "--play", self.performance(1))
        self.assertFalse((self.folder / ".local").exists())
        options = "--set-list", gig, "-s", "clock=on", "--pads", "go=cc64", "--in", "late:pads"
        self.start(BUILD / "fake-device", "system_midi", "capture_3", "alsa_pcm:DTX/out")
        self.start_probe()
        self.wait_for_port("system_midi:capture_3")
        self.start_running(*options, "--in=system_midi:capture_3", "--out=probe:in").end()
        app = self.start_running()
        setup = app.get("topics/setup")
        self.assertEqual((setup["controls"]["clock"], setup["pads"]), (1, "go=cc64"))
        self.assertEqual(setup["kit"], ["late:pads", "alsa_pcm:DTX/out"])
        self.assertEqual((setup["midi_out"], setup["speakers"]), (["probe:in"], []))
        self.assertIn("capture_3", self.call("jack_lsp", "-c", "forebeat:midi_in").stdout)
        self.assertEqual(app.titles(), ["A"])
        self.start(FOREBEAT, "app", "--no-browser", "--clip", "funk").wait_for("Listening")

    def reopened(self, fixture):
        """Gives the file as it was, the setup that it gives, and the file as it is saved again."""
        self.memory.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / f"tests/fixtures/{fixture}/app.json", self.memory)
        was = json.loads(self.memory.read_text())
        app = self.start_app()
        setup = app.get("topics/setup")
        app.end()
        now = json.loads(self.memory.read_text())
        now["controls"] = {symbol: now["controls"][symbol] for symbol in was["controls"]}
        return was, setup, now

    def test_each_format_of_the_memory_opens_whole(self):
        was, setup, now = self.reopened("app-1")
        speakers = was.pop("speakers")
        self.assertEqual(setup["speakers"], speakers)
        self.assertEqual({key: now[key] for key in was}, {**was, "version": 2})
        self.assertEqual(list(now["output_ports"].values())[:4], [[port] for port in speakers])
        was, _, now = self.reopened("app-2")
        self.assertEqual(now, was)

    def test_a_memory_that_cannot_be_read_is_kept(self):
        self.memory.parent.mkdir(parents=True)
        for text in ('{"version": 1, "list', '{"version": 3}'):
            self.memory.write_text(text)
            app = self.start_app()
            app.wait_for("app.json.unread")
            app.end()
            self.assertEqual(self.memory.with_suffix(".json.unread").read_text(), text)
