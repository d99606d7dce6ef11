import music
from harness import BPM, BUILD, FOREBEAT, RATE, Probe, SystemTest, in_private_network, wait_for

FRAME, PHASE, TEMPO, PLAYING, PEERS = range(5)


class WithPeer(SystemTest):
    def start_peer(self, bpm):
        self.server = self.start_jack()
        peer = self.start(BUILD / "link-peer", bpm, kind=Probe)
        peer.wait_for("ready")
        return peer

    def join(self, *options, program=FOREBEAT):
        host = self.start(program, "run", "--link", *options)
        host.wait_for("Link: 1 other")
        return host

    def assert_leads(self, peer, probe, bars):
        """Each click is on the peer's own beat of the bar."""
        states = peer.rows("link")
        for number, (frame, _) in enumerate(probe.notes()[: 4 * bars]):
            state = min(states, key=lambda row: abs(row[FRAME] - frame))
            phase = state[PHASE] + (frame - state[FRAME]) / RATE * state[TEMPO] / 60
            self.assertAlmostEqual((phase - number + 2) % 4, 2, delta=0.15)
            self.assertTrue(state[PLAYING])
        self.assertGreaterEqual(len(probe.notes()), 4 * bars)


class Leading(WithPeer):
    @in_private_network
    def test_it_joins_only_when_asked_changes_no_tempo_and_then_leads_a_song(self):
        peer = self.start_peer(97)
        probe = self.start_probe()
        self.drum_into("probe:in", bars=1)
        self.assertEqual({row[PEERS] for row in peer.rows("link")}, {0})
        probe.finish()
        probe = self.start_probe()
        host = self.join("--out", "probe:in", "-s", "coast_bars=1")
        wait_for(lambda: sum(row[PEERS] for row in peer.rows("link")) > 200, "a second together")
        self.assertEqual({(round(r[TEMPO]), r[PLAYING]) for r in peer.rows("link")}, {(97, 0)})

        self.drum_into("forebeat:midi_in")
        wait_for(lambda: not peer.rows("link")[-1][PLAYING], "the session to stop", 20)
        self.assert_leads(peer, probe, 3)
        self.assertAlmostEqual(peer.rows("link")[-1][TEMPO], BPM, delta=3)

        self.drum_into("forebeat:midi_in", bars=1)
        self.assertTrue(peer.rows("link")[-1][PLAYING])
        host.end()
        wait_for(lambda: not peer.rows("link")[-1][PLAYING], "the session to stop with us", 5)

    @in_private_network
    def test_the_sessions_tempo_is_the_hint_between_songs(self):
        self.start_peer(97)
        host = self.join("-s", "host_tempo=on", "--pads", "beat_one=note90")
        self.play_into(music.write_midi(self.folder / "pad.mid", [(2, 10, 90)]), "forebeat:midi_in")
        host.wait_for(" 97.0 BPM")

    def start_song(self, peer, bars, *options):
        host = self.join("--play", self.performance(bars), *options)
        wait_for(lambda: peer.rows("link")[-1][PLAYING], "the session to start")
        return host

    @in_private_network
    def test_a_peers_stop_leaves_the_song_playing_and_holds_though_a_third_joins(self):
        peer = self.start_peer(97)
        probe = self.start_probe()
        host = self.start_song(peer, 16, "--out", "probe:in")
        peer.type("stop")
        wait_for(lambda: not peer.rows("link")[-1][PLAYING], "the peer to stop")
        clicks, since = len(probe.notes()), len(peer.rows("link"))
        wait_for(lambda: len(probe.notes()) > clicks + 4, "the song to go on")
        self.start(BUILD / "link-peer", 97)
        host.wait_for("Link: 2 others")
        clicks = len(probe.notes())
        wait_for(lambda: len(probe.notes()) > clicks + 4, "the song to go on")
        self.assertEqual({row[PLAYING] for row in peer.rows("link")[since:]}, {0})

    @in_private_network
    def test_peers_stop_when_the_server_dies_in_mid_song(self):
        peer = self.start_peer(97)
        for _ in range(4):  # whether Link holds the last change back is a matter of chance
            host = self.start_song(peer, 8)
            host.wait_for("Following")
            self.server.end()
            host.finish()
            wait_for(lambda: not peer.rows("link")[-1][PLAYING], "the session to stop", 5)
            self.server = self.start_jack()
