from harness import BUILD, FOREBEAT, SystemTest, wait_for

THROUGH = "a2j", "Midi Through [14] (capture): Midi Through Port-0"


class Plugged(SystemTest):
    def partners(self, socket):
        listed = self.call("jack_lsp", "-c", f"forebeat:{socket}").stdout.splitlines()
        return sorted(line.strip() for line in listed[1:])

    def expect(self, socket, *ports):
        wait_for(lambda: self.partners(socket) == list(ports), f"{socket} to have {ports}", 10)

    def plug(self, client, port, *alias):
        device = self.start(BUILD / "fake-device", client, port, *alias)
        self.wait_for_port(f"{client}:{port}")
        return device

    def run_forebeat(self, *options):
        host = self.start(FOREBEAT, "run", *options)
        host.wait_for("Listening")
        return host


class UnderJack(Plugged):
    def setUp(self):
        super().setUp()
        self.start_jack()

    def test_auto_takes_the_likeliest_kit_and_never_a_loop_and_then_waits_for_that_kit(self):
        self.plug(*THROUGH)
        self.start_probe()
        host = self.run_forebeat("--auto")
        host.wait_for("Kit: no MIDI yet")
        host.wait_for("Hall left: system:playback_1")
        self.expect("midi_in")
        self.expect("mic_in", "system:capture_1")
        self.expect("out_r", "system:playback_2")
        self.expect("midi_out")

        self.plug("interface", "DIN in")
        self.expect("midi_in", "interface:DIN in")
        self.expect("mic_in", "system:capture_1")

        kit = self.plug("system_midi", "capture_3", "alsa_pcm:TD-17/midi_playback_1")
        host.wait_for("Kit: system_midi:capture_3 (alsa_pcm:TD-17")
        self.expect("midi_in", "system_midi:capture_3")
        self.expect("mic_in")
        kit.finish()
        host.wait_for("alsa_pcm:TD-17/midi_playback_1 is missing")
        self.plug("usb", "Nitro")
        self.call("sleep", 1)
        self.expect("midi_in")
        self.expect("mic_in")
        self.plug("system_midi", "capture_7", "alsa_pcm:TD-17/midi_playback_1")
        self.expect("midi_in", "system_midi:capture_7", "usb:Nitro")

    def test_auto_leaves_alone_what_is_named_and_waits_for_it(self):
        self.plug("usb", "Nitro")
        host = self.run_forebeat("--auto", "--in", "late:pads", "--out", "system:playback_2")
        host.wait_for("Waiting for late:pads")
        self.expect("midi_in")
        self.expect("out_l", "system:playback_2")
        self.plug("late", "pads")
        self.expect("midi_in", "late:pads")

    def test_a_cable_that_is_put_back_is_connected_again_under_whatever_number(self):
        alias = "alsa_pcm:DTX/midi_playback_1"
        for before, after in (
            (("kit", "out"), ("kit", "out")),
            (("system_midi", "capture_2", alias), ("system_midi", "capture_5", alias)),
            (("a2j", "TD-17 [24] (capture): 1"), ("a2j", "TD-17 [28] (capture): 1")),
            (("Midi-Bridge", "TD-17 2:(capture_0)"), ("Midi-Bridge", "TD-17 3:(capture_0)")),
        ):
            kit = self.plug(*before)
            host = self.run_forebeat("--in", ":".join(before[:2]))
            kit.finish()
            host.wait_for("Kit: no longer")
            kit = self.plug(*after)
            self.expect("midi_in", ":".join(after[:2]))
            host.end()
            kit.finish()

    def test_so_are_outputs_and_the_song_is_played_to_them(self):
        probe = self.start_probe()
        self.run_forebeat("--out", "probe:in", "--out", "probe:audio_in")
        probe.finish()
        probe = self.start_probe()
        self.expect("out_r", "probe:audio_in")
        self.drum_into("forebeat:midi_in")
        self.assert_clicks(probe)

    def test_a_connection_that_the_user_has_undone_is_not_made_again_by_a_newcomer(self):
        self.run_forebeat("--auto")
        self.call("jack_disconnect", "system:capture_1", "forebeat:mic_in")
        self.plug("interface", "DIN in")
        self.expect("midi_in", "interface:DIN in")
        self.expect("mic_in")


class WithoutJack(Plugged):
    def setUp(self):
        super().setUp()
        self.env.update(JACK_DEFAULT_SERVER="forebeat-absent", XDG_RUNTIME_DIR=str(self.folder))

    def test_the_message_says_what_to_start(self):
        for flags, advice in (((), "pw-jack"), (("--auto",), "start pipewire")):
            done = self.call(FOREBEAT, "run", *flags, check=False)
            self.assertEqual(done.returncode, 1)
            self.assertRegex(done.stderr, f"no JACK server.*start `jackd -d alsa.*{advice}")

    def test_auto_finds_pipewire_and_follows_under_it(self):
        self.start_pipewire()
        host = self.run_forebeat("--auto")
        self.use_pipewire()
        host.wait_for("Hall left: card:playback_FL")
        self.expect("mic_in")  # the card's monitor is our own sound
        self.plug("usb", "TD-17").finish()
        self.plug("usb", "TD-17")
        self.expect("midi_in", "usb:TD-17")
        second = self.run_forebeat("--auto", "--name", "second")
        self.assertEqual([line for line in second.lines if " yet" in line], [])
        second.end()
        probe = self.start_probe("forebeat:midi_out")
        self.drum_into("forebeat:midi_in")
        self.assert_clicks(probe)
