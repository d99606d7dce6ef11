"""What PipeWire does to a client in mid-song, and JACK does not."""
import statistics

import music
from harness import BUILD, FOREBEAT, Probe, in_private_network, wait_for
from test_link import WithPeer

TONE_HZ = 1000


class UnderPipeWire(WithPeer):
    def play(self, bars, *options):
        ports = "--out", "probe:in", "--out", "probe:audio_in", "--no-latency", "--tail", 0
        return self.start(FOREBEAT, "run", "--play", self.performance(bars), *ports, *options)

    def test_a_second_card_that_comes_and_goes_does_not_move_the_song(self):
        self.start_pipewire(cards=("card", "better"))
        self.use_pipewire()
        self.call(BUILD / "pipewire-clock", 48000 * 60)
        probe = self.start_probe()
        host = self.play(6)
        self.connect("forebeat:out_l", "card:playback_FL")
        wait_for(lambda: len(probe.notes()) > 4, "the second bar")
        self.connect("forebeat:out_r", "better:playback_FL")
        wait_for(lambda: len(probe.notes()) > 12 or not host.reader.is_alive(), "the fourth bar")
        self.call("jack_disconnect", "forebeat:out_r", "better:playback_FL", check=False)
        host.finish()
        self.assertGreaterEqual(len(probe.notes()), 23)  # the change itself may cost a cycle

    def play_tone(self, bars):
        """With a note on each beat."""
        clip = music.write_tone(self.folder / "tone.wav", TONE_HZ, 12)
        music.write_midi(self.folder / "tone.mid", [(beat, 2, 60) for beat in range(32)])
        return self.play(bars, "--clip", clip)

    def assert_true_to_the_rate(self, probe, rate, beats):
        self.assert_in_time(probe.notes()[-beats:], [60] * beats, rate=rate, within_s=0.01)
        pitches = [hz for _, hz in probe.rows("pitch")[-30:]]
        self.assertAlmostEqual(statistics.median(pitches), TONE_HZ, delta=3)

    def test_a_rate_that_is_not_the_one_it_was_first_told_is_followed(self):
        self.start_pipewire(rate=44100)
        self.use_pipewire()
        probe = self.start_probe()
        self.env["PIPEWIRE_LATENCY"] = "1024/48000"  # as `pw-jack -p 1024` has it
        self.play_tone(3).finish()
        self.assert_true_to_the_rate(probe, 44100, 8)

    def test_so_is_a_rate_that_is_forced_in_mid_song(self):
        self.start_pipewire()
        self.use_pipewire()
        probe = self.start_probe()
        host = self.play_tone(6)
        wait_for(lambda: len(probe.notes()) > 4, "the second bar")
        self.call("pw-metadata", "-n", "settings", 0, "clock.force-rate", 44100)
        host.finish()
        self.assertEqual(self.call("jack_samplerate").stdout.split(), ["44100"])
        self.assertGreaterEqual(len(probe.notes()), 22)
        self.assert_true_to_the_rate(probe, 44100, 8)

    @in_private_network
    def test_link_is_on_the_beat_after_25_hours(self):
        self.start_pipewire()
        self.use_pipewire()
        self.call(BUILD / "pipewire-clock", 2**32)
        peer = self.start(BUILD / "link-peer", 97, kind=Probe)
        peer.wait_for("ready")
        probe = self.start_probe()
        self.join("--out", "probe:in")
        self.drum_into("forebeat:midi_in")
        self.assert_leads(peer, probe, 3)
