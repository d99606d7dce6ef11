import signal
import socket

from stage import BPM, FOREBEAT, RATE, Stage, wait_for

# Prints each OSC message that arrives, as Pure Data's own objects decode it.
PATCH = """#N canvas 0 0 400 300 10;
#X obj 0 0 netreceive -u -b;
#X obj 0 30 oscparse;
#X obj 0 60 print osc;
#X obj 100 0 loadbang;
#X msg 100 30 listen {port} 127.0.0.1;
#X obj 100 60 print ready;
#X connect 0 0 1 0;
#X connect 1 0 2 0;
#X connect 3 0 4 0;
#X connect 4 0 0 0;
#X connect 4 0 5 0;
"""


class UnderJack(Stage):
    def play(self, *options, bars=3):
        return self.call(FOREBEAT, "run", "--play", self.performance(bars), "--tail", 0.1, *options)

    def test_interval_mode_sends_notes_to_jack_and_osc_to_udp(self):
        self.start_jack()
        probe, receiver = self.start_probe(), self.receiver()
        self.play(
            "--preset",
            "interval",
            "-s",
            "note_low=38",
            "-s",
            "note_high=38",
            "-s",
            "osc=on",
            "-s",
            f"osc_port={receiver.port}",
            "--out",
            "probe:in",
            bars=4,
        )
        probe.finish()
        self.assert_in_time(probe.notes(), [76] * 6, beats_apart=2)
        self.assertEqual(receiver.values("/forebeat/onset"), [76] * len(probe.notes()))

    def test_a_drummer_on_a_port_is_followed_at_44_khz_and_ctrl_c_ends_the_notes(self):
        self.start_jack(44100)
        probe = self.start_probe()
        host = self.start(
            FOREBEAT,
            "run",
            "--out",
            "probe:in",
            "-s",
            "length_ms=2000",
            "-s",
            "clock=1",
            "-s",
            "coast_bars=32",
        )
        host.wait_for("Listening")
        self.drum_into("forebeat:midi_in")
        host.wait_for("Following")
        host.process.send_signal(signal.SIGINT)
        self.assertEqual((host.finish(), probe.finish()), (0, 0))
        self.assert_clicks(probe, rate=44100)
        statuses = [row[1] for row in probe.rows("midi")]
        self.assertEqual(statuses.count(0x99), statuses.count(0x89))
        self.assertEqual((statuses.count(0xFA), statuses.count(0xFC)), (1, 1))

    def test_a_second_client_reads_bar_beat_and_tempo_from_the_transport(self):
        self.start_jack()
        probe = self.start_probe()
        self.play("--timebase", "--out", "probe:in")
        probe.finish()
        positions = probe.rows("transport")
        self.assertGreater(len(probe.notes()), 11)
        for number, (frame, _) in list(enumerate(probe.notes()))[1:12]:
            start, bar, beat, phase, beats, bpm = min(positions, key=lambda p: abs(p[0] - frame))
            position = (bar - 1) * beats + beat - 1 + phase + (frame - start) / RATE * bpm / 60
            self.assertAlmostEqual(position, number, delta=0.07)
            self.assertAlmostEqual(bpm, BPM, delta=5)

    def test_pure_data_decodes_every_message_of_the_visuals_preset(self):
        self.start_jack()
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as free:
            free.bind(("127.0.0.1", 0))
            port = free.getsockname()[1]
        (self.folder / "osc.pd").write_text(PATCH.format(port=port))
        pd = self.start(
            "pd", "-nogui", "-noaudio", "-nomidi", "-noprefs", "-nrt", "-stderr", "osc.pd"
        )
        pd.wait_for("ready")
        self.play("--preset", "visuals", "-s", f"osc_port={port}")
        pd.wait_for("forebeat stop 1")
        for message in (
            "start 1",
            "beat 4",
            "bar 3",
            r"tempo 1[56]\d",
            r"confidence [01]",
            r"phase beat 0\.\d",
            r"phase bar 0\.\d",
            r"hit kick 0\.\d",
            r"next 0\.\d+ 2",
        ):
            self.assertRegex("\n".join(pd.lines), "forebeat " + message)

    def test_the_resolume_preset_sends_tempo_and_resync(self):
        self.start_jack()
        receiver = self.receiver()
        self.play("--preset", "resolume", "-s", f"osc_port={receiver.port}", bars=2)
        tempi = receiver.values("/composition/tempocontroller/tempo")
        self.assertAlmostEqual(20 + 480 * tempi[-1], BPM, delta=4)
        self.assertEqual(receiver.values("/composition/tempocontroller/resync")[:2], [1, 1])

    def test_a_wrong_port_is_named_and_one_that_exists_is_connected(self):
        self.start_jack()
        for port, cause in (
            ("kit:out", "has no port"),
            ("system:capture_1", "must be a MIDI output"),
        ):
            done = self.call(FOREBEAT, "run", "--in", port, check=False)
            self.assertEqual((done.returncode, done.stderr.count("\n")), (1, 1))
            self.assertIn(cause, done.stderr)
        self.start("jack_midiseq", "kit", 18000, 0, 38, 100)
        self.wait_for_port("kit:out")
        self.start(FOREBEAT, "run", "--in", "kit:out", "-p", "interval").wait_for("160.0 BPM")

    def test_it_exits_with_a_message_when_the_server_dies(self):
        server = self.start_jack()
        host = self.start(FOREBEAT, "run")
        host.wait_for("Listening")
        server.process.kill()
        wait_for(lambda: host.process.poll() is not None, "forebeat to exit")
        self.assertEqual(
            (host.finish(), host.lines[-1]), (1, "forebeat: the JACK server has stopped")
        )
