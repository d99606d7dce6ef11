"""A set of songs with stems, to eight outputs and with nothing pressed."""
import cmath
import wave

import music
from harness import BPM, FOREBEAT, RATE, STAGE8, SystemTest, offline

SONGS, BARS, APART_BEATS = 3, 2, 16
PLACES = {"clip": "", "cues": "-> ears", "bass": "-> 5", "pad": "-> 6", "keys": "-> 7-8"}
BACKING = {"clip", "bass", "pad", "keys"}
EIGHT = [{"clip"}] * 2 + [BACKING | {"cues"}] * 2 + [{"bass"}, {"pad"}, {"keys"}, {"keys"}]


def hz_of(song, stem):
    return 100 * (2 + song + SONGS * list(PLACES).index(stem))


def read_outputs(path):
    with wave.open(str(path)) as file:
        samples = memoryview(file.readframes(file.getnframes())).cast("h")
        return [samples[n :: file.getnchannels()] for n in range(file.getnchannels())]


def stems_at(output, seconds):
    """The (song, stem) of each tone that sounds for 40 ms from then."""
    first, frames = round(seconds * RATE), RATE // 25

    def height(hz):
        turn = -2j * cmath.pi * hz / RATE
        return abs(sum(output[first + n] * cmath.exp(turn * n) for n in range(frames))) / frames

    stems = [(song, stem) for song in range(SONGS) for stem in PLACES]
    return {stem for stem in stems if height(hz_of(*stem)) > 400}


class Outputs(SystemTest):
    def setUp(self):
        super().setUp()
        lines = ["then = next", "loop = off", "tempo = 150"]
        for song in range(SONGS):
            lines.append(f"[Song {song + 1}]")
            for stem, place in PLACES.items():
                music.write_tone(self.folder / f"{stem}{song}.wav", hz_of(song, stem), BARS * 1.6)
                lines.append(f"stem = {stem}{song}.wav {place}")
        (self.folder / "set.txt").write_text("\n".join(lines))

    def drummer(self, songs):
        starts = [1 + n * APART_BEATS for n in range(songs)]
        notes = [note for start in starts for note in music.song(start, 4, BARS, [])]
        return music.write_midi(self.folder / "drummer.mid", notes)

    def assert_plays(self, path, songs, wanted):
        """Listens between the clicks of each song's second bar."""
        outputs = read_outputs(path)
        self.assertEqual(len(outputs), len(wanted))
        began_s = next(n for n, sample in enumerate(outputs[-1]) if abs(sample) > 500) / RATE
        for n, song in enumerate(songs):
            at_s = began_s + (n * APART_BEATS + 5.4) * 60 / BPM
            heard = [stems_at(output, at_s) for output in outputs]
            self.assertEqual(heard, [{(song, stem) for stem in stems} for stems in wanted])

    def record(self, ports, songs, into):
        """Returns a WAV file of some ports, while the drummer plays into one."""
        seconds = round(songs * APART_BEATS * 60 / BPM) + 3
        recorder = self.start("jack_rec", "-f", "live.wav", "-d", seconds, "-B", 1 << 18, *ports)
        self.wait_for_port(f"jackrec:input{len(ports)}")
        self.play_into(self.drummer(songs), into)
        self.assertEqual(recorder.finish(), 0)
        return self.folder / "live.wav"

    @offline
    def test_render_writes_a_channel_for_each_output(self):
        ears = BACKING | {"cues"}
        for outputs, wanted in (
            ("8", EIGHT),
            ("4", [BACKING, BACKING, ears, ears]),
            ("split", [{"cues"}, BACKING]),
            ("stereo", [BACKING, BACKING]),
        ):
            options = "--set-list", "set.txt", "--outputs", outputs, "--audio", "out.wav"
            self.call(FOREBEAT, "render", self.drummer(SONGS), *options)
            self.assert_plays(self.folder / "out.wav", range(SONGS), wanted)

    @offline
    def test_render_writes_over_no_stem(self):
        options = "--set-list", "set.txt", "--audio", "bass2.wav"
        done = self.call(FOREBEAT, "render", self.drummer(1), *options, check=False)
        self.assertIn("is a stem, and would be overwritten", done.stderr)

    def test_the_program_plays_the_set_to_eight_ports_of_the_sound_card(self):
        self.start_jack(outputs=8)
        options = "--auto", "--no-latency", "--set-list", "set.txt", "--outputs", 8
        self.start(FOREBEAT, "run", *options).wait_for("Listening")
        ports = [f"forebeat:out_{name}" for name in "lr345678"]
        for number, port in enumerate(ports, 1):
            self.assertIn(f"system:playback_{number}", self.call("jack_lsp", "-c", port).stdout)
        self.assert_plays(self.record(ports, SONGS, "forebeat:midi_in"), range(SONGS), EIGHT)

    def test_it_says_when_the_card_has_too_few_and_a_single_port_never_gets_the_click(self):
        self.start_jack()
        self.start(FOREBEAT, "run", "--auto", "--outputs", 6).wait_for("only 2 of the 6 outputs")
        options = "--name", "one", "--outputs", "split", "--out", "system:playback_1"
        self.start(FOREBEAT, "run", *options).wait_for("Listening")
        partners = self.call("jack_lsp", "-c", "system:playback_1").stdout.split()
        self.assertEqual([port for port in partners if "one:" in port], ["one:out_r"])
        self.assertNotIn("one:out_3", self.call("jack_lsp").stdout)

    def test_ardour_loads_the_plugin_with_eight_outputs_and_reopens_it_at_the_next_song(self):
        self.start_jack()
        preset = self.folder / "presets" / "gig.lv2"
        preset.parent.mkdir()
        self.env["LV2_PATH"] += f":{preset.parent}"
        options = "--set-list", "set.txt", "--outputs", 8, "--save-state", preset
        self.call(FOREBEAT, "render", self.drummer(0), "-o", "/dev/null", *options)
        ports = [f"ardour:Drums/audio_out {number}" for number in range(1, 9)]
        ardour = self.start_ardour("gig", STAGE8)
        ardour.type((preset / "state.ttl").as_uri())
        ardour.wait_for("done file:")
        self.assert_plays(self.record(ports, 1, "ardour:Drums/midi_in 1"), [0], EIGHT)
        ardour.type("save")
        ardour.wait_for("done save")
        self.assertEqual(ardour.finish(), 0)

        self.start_ardour("gig")
        self.assert_plays(self.record(ports, 1, "ardour:Drums/midi_in 1"), [1], EIGHT)
