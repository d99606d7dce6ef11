import signal
import socket
import statistics

from harness import BPM, BUILD, FOREBEAT, RATE, SystemTest, wait_for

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


class UnderJack(SystemTest):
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
            nearest = min(positions, key=lambda row: abs(row[0] - frame))
            start, bar, beat, phase, beats, bpm, _ = nearest
            position = (bar - 1) * beats + beat - 1 + phase + (frame - start) / RATE * bpm / 60
            self.assertAlmostEqual(position, number, delta=0.07)
            self.assertAlmostEqual(bpm, BPM, delta=5)

    def test_each_song_stops_and_locates_the_transport_and_a_break_keeps_its_place(self):
        self.start_jack()
        probe = self.start_probe()
        self.call(BUILD / "perform", "set", "set.mid")
        self.call(FOREBEAT, "run", "--play", "set.mid", "--tail", 0, "--timebase")
        probe.finish()
        runs = []  # of cycles in which it rolled on: (beats, seconds on the transport)
        for _, bar, beat, phase, _, _, frame in probe.rows("transport"):
            if not runs or frame / RATE > runs[-1][-1][1] + 0.5 or frame / RATE < runs[-1][-1][1]:
                runs.append([])
            runs[-1].append((4 * (bar - 1) + beat - 1 + phase, frame / RATE))
        self.assertEqual([round(run[0][0]) // 8 for run in runs], [0, 0, 3])
        for run, bpm in zip(runs, (160, 190, 190)):
            for beats, seconds in run:
                self.assertAlmostEqual(beats * 60 / bpm, seconds, delta=0.25)

    def leads_ms(self, probe, since=0):
        """How far each click is ahead of the kick or snare that is nearest to it."""
        hits = [frame for frame, note in probe.notes() if note in (36, 38)]
        clicks = [frame for frame, note in probe.notes()[since:] if note in (76, 77)]
        return [min((hit - click for hit in hits), key=abs) / RATE * 1000 for click in clicks]

    def test_jacks_latency_is_added_to_the_lead_and_shown_but_not_saved(self):
        self.start_jack()
        ports = ("--in", "probe:out", "--out", "probe:in", "-s", "thru=on", "-s", "lead_ms=10")
        for flags, lead_ms in (((), 70), (("--no-latency",), 10)):
            probe = self.start_probe(latency=(960, 1920))
            shown = self.play(*ports, *flags, "--save-state", "song", bars=2).stdout
            probe.finish()
            self.assertAlmostEqual(statistics.median(self.leads_ms(probe)), lead_ms, delta=12)
            self.assertEqual("Lead 70.0 ms: 10.0 set" in shown, not flags)
            self.assertRegex((self.folder / "song/state.ttl").read_text(), r'"lead_ms"\D+10\.0')

    def test_the_click_is_on_the_beat_at_once_after_the_program_was_stopped(self):
        self.start_jack(synchronous=False, period=1024)
        probe = self.start_probe()
        host = self.start(FOREBEAT, "run", "--out", "probe:in")
        host.wait_for("Listening")
        as_kit = ("--name", "kit", "-s", "enabled=0")
        to_both = ("--out", "probe:in", "--out", "forebeat:midi_in", "--tail", 0)
        kit = self.start(FOREBEAT, "run", *as_kit, *to_both, "--play", self.performance(5))
        wait_for(lambda: sum(note > 70 for _, note in probe.notes()) > 8, "two bars")
        host.pause(0.15)
        since = len(probe.notes())
        kit.finish()
        self.assertAlmostEqual(statistics.median(self.leads_ms(probe, since)[:5]), 0, delta=30)

    def test_the_song_moves_on_while_the_server_is_held_up(self):
        server = self.start_jack(period=1024)
        probe = self.start_probe()
        host = self.start(
            FOREBEAT, "run", "--out", "probe:in", "--tail", 0, "--play", self.performance(4)
        )
        wait_for(lambda: len(probe.notes()) > 4, "the second bar")
        server.pause(0.5)
        host.finish()
        downbeats = [frame for frame, note in probe.notes() if note == 76]
        lost = 3 * 4 * 60 / BPM - (downbeats[3] - downbeats[0]) / RATE
        self.assertGreater(lost, 0.4)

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

    def test_the_resolume_preset_resyncs_once_and_then_sends_tempo(self):
        self.start_jack()
        receiver = self.receiver()
        self.play("--preset", "resolume", "-s", f"osc_port={receiver.port}", bars=3)
        tempi = receiver.values("/composition/tempocontroller/tempo")
        self.assertAlmostEqual(20 + 480 * tempi[-1], BPM, delta=6)
        self.assertEqual(receiver.values("/composition/tempocontroller/resync"), [1])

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
