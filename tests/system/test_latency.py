import re
import statistics

from harness import BUILD, FOREBEAT, RATE, SystemTest, wait_for


class Latency(SystemTest):
    def setUp(self):
        super().setUp()
        self.start_jack(period=1024)

    def shown_frames(self, host):
        """The latency in and out that it last gave."""
        found = re.findall(r"latency of (\S+) in and (\S+) out", "\n".join(host.lines))
        return [round(float(ms) * RATE / 1000, -1) for ms in found[-1]] if found else None

    def stated_frames(self):
        listing = self.call("jack_lsp", "-l", "system:playback_1").stdout
        return int(re.search(r"playback latency = \[ \d+ (\d+)", listing)[1])

    def test_the_lead_follows_a_change_of_buffer_size(self):
        probe = self.start_probe()
        host = self.start(FOREBEAT, "run", "--out", "system:playback_1")
        before = wait_for(lambda: self.shown_frames(host), "the lead")[1]
        probe.type("2048")
        wait_for(lambda: abs(self.shown_frames(host)[1] - 2 * before) < 30, "the new lead", 10)

    def test_hardware_midi_that_states_no_latency_is_taken_to_have_a_period(self):
        self.start(BUILD / "fake-device", "system_midi", "capture_1")
        self.wait_for_port("system_midi:capture_1")
        host = self.start(FOREBEAT, "run", "--in", "system_midi:capture_1")
        host.wait_for("Listening")
        self.assertEqual(self.shown_frames(host), [1020, 0])

    def sound_after_note(self, probe, *ports):
        """In frames, for the click, which is both."""
        ports = [f"--out={port}" for port in ("probe:in", "probe:audio_in", *ports)]
        self.call(FOREBEAT, "run", "--play", self.performance(2), "--tail", 0.3, *ports)
        probe.finish()
        sounds = [frame for frame, in probe.rows("sound")]
        gaps = [min((sound - note for sound in sounds), key=abs) for note, _ in probe.notes()]
        return statistics.median(gaps)

    def test_the_sound_waits_for_slower_midi(self):
        probe = self.start_probe(latency=(0, 1920))
        self.assertAlmostEqual(self.sound_after_note(probe), 1920, delta=48)

    def test_midi_waits_for_slower_sound(self):
        probe = self.start_probe(latency=(0, 480))
        gap = self.sound_after_note(probe, "system:playback_1")
        self.assertAlmostEqual(gap, 480 - self.stated_frames(), delta=48)
