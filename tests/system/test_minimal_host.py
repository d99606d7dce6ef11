import signal

import music
from harness import BUILD, SystemTest, wait_for


class MinimalHost(SystemTest):
    def start_host(self, *arguments):
        self.start_jack()
        host = self.start(BUILD / "host-test", *arguments)
        probe = self.start_probe("host-test:midi_out")
        self.connect("host-test:out_l", "probe:audio_in")
        return host, probe

    def test_the_click_follows_a_drummer_and_ctrl_c_ends_its_notes(self):
        host, probe = self.start_host()
        self.drum_into("host-test:midi_in")
        self.assert_clicks(probe)
        host.process.send_signal(signal.SIGINT)
        self.assertEqual((host.finish(), probe.finish()), (0, 0))
        statuses = [row[1] for row in probe.rows("midi")]
        self.assertEqual(statuses.count(0x99), statuses.count(0x89))

    def test_a_preset_and_a_recording_are_loaded_and_heard(self):
        clip = self.folder / "blips 150bpm.wav"
        music.write_blips(clip, 150, 32)
        _, probe = self.start_host("backing", clip)
        self.drum_into("host-test:midi_in")
        wait_for(lambda: len(probe.rows("sound")) >= 12, "the recording", 10)
        self.assert_in_time([(row[0], "blip") for row in probe.rows("sound")], ["blip"] * 12)
        self.assertEqual(probe.notes(), [])

    def test_it_says_what_is_wrong(self):
        def refusal(*arguments):
            done = self.call(BUILD / "host-test", *arguments, check=False)
            self.assertEqual(done.returncode, 1)
            return done.stderr

        self.start_jack()
        self.assertIn('no preset "polka"', refusal("polka"))
        self.assertIn("missing.mid", refusal("backing", self.folder / "missing.mid"))
        self.env["JACK_DEFAULT_SERVER"] = "forebeat-absent"
        self.assertIn("no JACK server is running", refusal())
