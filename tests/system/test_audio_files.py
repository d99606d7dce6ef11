"""Recordings as other programs write them, whole and cut short."""
import math
import random
import struct
import subprocess
import wave

import music
from harness import BPM, FOREBEAT, SystemTest, offline

RATE, BAR_S = 8000, 240 / BPM
NEXT_SECTION = 92
AS_FILES = {
    "a.mp3": "-q:a 2",
    "no-length.mp3": "-q:a 2 -write_xing 0",
    "bare.mp3": "-b:a 64k -write_xing 0 -id3v2_version 0",
    "a.m4a": "",
    "streamable.m4a": "-movflags faststart",
    "lossless.m4a": "-c:a alac",
    "stereo.m4a": "-ac 2",
    "fragments.m4a": "-movflags frag_keyframe+empty_moov",
    "a.wma": "",
    "a.aac": "",
    **{f"a.{ending}": "" for ending in ("wav", "flac", "ogg", "opus", "aiff", "caf", "w64")},
    "rf64.wav": "-rf64 always",
}
STATE_NO_LENGTH = {"no-length.mp3", "bare.mp3", "a.aac", "fragments.m4a"}


def hz_of(bar):
    return 200 + 100 * bar


def chunk(name, data):
    return name + struct.pack("<I", len(data)) + data + bytes(len(data) % 2)


def markers(*marks):
    """The chunks for each (seconds, name)."""
    frames = [(n, round(at_s * RATE)) for n, (at_s, _) in enumerate(marks, 1)]
    cues = (struct.pack("<II4sIII", n, at, b"data", 0, 0, at) for n, at in frames)
    names = (struct.pack("<I", n) + name + b"\0" for n, (_, name) in enumerate(marks, 1))
    labels = b"adtl" + b"".join(chunk(b"labl", name) for name in names)
    return chunk(b"cue ", struct.pack("<I", len(marks)) + b"".join(cues)) + chunk(b"LIST", labels)


@offline
class AudioFiles(SystemTest):
    def record(self, bars, silence_s=0, more=b""):
        """Each bar has a pitch. The hiss at first makes an MP3's first frames its largest."""
        noise, frames = random.Random(0), round(BAR_S * RATE)
        samples = [
            round(6000 * math.sin(2 * math.pi * hz_of(bar) * n / RATE))
            + noise.randint(-3000, 3000) * (bar == 1 and n < RATE / 4)
            for bar in range(1, bars + 1)
            for n in range(frames)
        ] + [0] * round(silence_s * RATE)
        form = chunk(b"fmt ", struct.pack("<HHIIHH", 1, 1, RATE, 2 * RATE, 2, 16))
        data = chunk(b"data", struct.pack(f"<{len(samples)}h", *samples))
        (self.folder / "source.wav").write_bytes(chunk(b"RIFF", b"WAVE" + form + data + more))
        return "source.wav"

    def convert(self, names):
        outputs = (w for name in names for w in ("-ar", 48000, *AS_FILES[name].split(), name))
        self.call("ffmpeg", "-i", self.record(3), *outputs)

    def render(self, clip, bars=1, pads=(), keys="", check=True):
        (self.folder / "set.txt").write_text(f"[Song]\nclip = {clip}\ntempo = {BPM}\n{keys}")
        take = music.write_midi(self.folder / "take.mid", music.song(0, 4, bars, pads))
        options = "--set-list", "set.txt", "--rate", RATE, "--tail", 0.5, "--audio", "out.wav"
        pad = "--pads", f"next_section=note{NEXT_SECTION}"
        return self.call(FOREBEAT, "render", take, *options, *pad, "-o", "out.mid", check=check)

    def bars_heard(self, clip, bars, **more):
        """By the crossings of zero in the middle of each of the drummer's bars; 0 for silence."""
        self.render(clip, bars, **more)
        with wave.open(str(self.folder / "out.wav")) as file:
            left = memoryview(file.readframes(file.getnframes())).cast("h")[::2]
        heard = []
        for bar in range(1, bars + 1):
            part = left[round((bar + 0.5) * BAR_S * RATE) :][: RATE // 5]
            hz = 5 * sum(a < 0 <= b for a, b in zip(part, part[1:]))
            heard.append(round((hz - hz_of(0)) / 100) if max(part) > 1000 else 0)
        return heard

    def assert_refused(self, clip, cause):
        done = self.render(clip, check=False)
        self.assertEqual(done.returncode, 1, clip)
        self.assertRegex(done.stderr, f"line 2: {clip}: .*{cause}")

    def test_each_format_plays_to_its_end_whether_or_not_it_states_its_length(self):
        self.convert(AS_FILES)
        for name in AS_FILES:
            self.assertEqual(self.bars_heard(name, 4, keys="loop = off"), [1, 2, 3, 0], name)

    def test_so_does_a_file_that_was_written_to_a_pipe(self):
        source = self.folder / self.record(3)
        for kind in ("flac", "wav", "mp3", "ogg", "caf", "w64", "aiff", "rf64"):
            form = "wav -rf64 always" if kind == "rf64" else kind
            command = ["ffmpeg", "-v", "error", "-i", source, "-f", *form.split(), "-"]
            (self.folder / f"a.{kind}").write_bytes(subprocess.check_output(command))
            self.assertEqual(self.bars_heard(f"a.{kind}", 4, keys="loop = off"), [1, 2, 3, 0], kind)

    def assert_whole(self, name, content=None):
        if content:
            (self.folder / name).write_bytes(content)
        self.assertEqual(self.bars_heard(name, 4, keys="loop = off"), [1, 2, 3, 0], name)

    def encode(self, name, *options):
        self.call("ffmpeg", "-y", "-i", "source.wav", *options, name)
        return (self.folder / name).read_bytes()

    def test_so_does_a_wav_whose_recorder_never_went_back_to_state_its_length(self):
        whole = (self.folder / self.record(3)).read_bytes()
        self.assert_whole("a.wav", whole[:4] + bytes(4) + whole[8:40] + bytes(4) + whole[44:])

    def test_so_does_a_flac_with_id3_tags_or_in_ogg(self):
        self.record(3)
        sound, large = self.encode("a.flac"), b"ID3\3\0\0\0\x20\0\0" + bytes(0x20 << 14)
        self.assert_whole("b.flac", large + sound + b"TAG" + bytes(125))
        self.assert_whole("a.oga", self.encode("a.oga", "-c:a", "flac"))

    def test_so_do_files_that_were_joined_end_to_end_whatever_their_rates_and_channels(self):
        self.record(3)
        for name, first, second in (
            ("a.ogg", "-ar 44100", "-ar 44100"),
            ("a.ogg", "-ar 22050 -ac 2 -bitexact", "-ar 48000 -bitexact"),
            ("a.opus", "", "-ac 2"),
            ("a.mp3", "-ar 44100", "-ar 32000 -ac 2"),
            ("a.mp3", "-ar 22050 -write_xing 0", "-ar 48000"),
        ):
            halves = self.encode(name, "-t", BAR_S, *first.split())
            halves += self.encode(name, "-ss", BAR_S, *second.split())
            (self.folder / name).write_bytes(halves)
            self.assertEqual(self.bars_heard(name, 3), [1, 2, 3], second)

    def test_so_does_an_m4a_with_bad_cover_art_or_an_mp4_whose_sound_starts_late(self):
        self.record(3)
        self.call("ffmpeg", "-f", "lavfi", "-i", "testsrc", "-frames:v", 1, "cover.png")
        art = "-i cover.png -map 0 -map 1 -c:v copy -disposition:v attached_pic".split()
        spoilt = self.encode("a.m4a", *art).replace(b"\x89PNG", b"\xff\xd8\xff\xe0")
        self.assert_whole("a.m4a", spoilt)  # which is of a low rate, so ffmpeg is asked about it
        film = "-f", "lavfi", "-t", 8, "-i", "color=s=32x32:r=5"
        self.call("ffmpeg", *film, "-itsoffset", 1.5, "-i", "source.wav", "-c:v", "mpeg4", "a.mp4")
        self.assert_whole("a.mp4")

    def test_so_does_an_mp3_with_padding_or_another_tag_in_front_or_a_wrong_name(self):
        self.convert(["bare.mp3"])
        sound, tag = (self.folder / "bare.mp3").read_bytes(), b"ID3\3\0\0\0\0\0\x10" + bytes(16)
        fronts = {"a.mp3": tag + bytes(5000), "b.mp3": tag + tag, "c.mp3": bytes(99), "d.wav": tag}
        for name, front in fronts.items():
            (self.folder / name).write_bytes(front + sound)
            self.assertEqual(self.bars_heard(name, 3), [1, 2, 3], name)

    def test_a_half_copied_file_is_refused_by_name(self):
        names = sorted(AS_FILES.keys() - STATE_NO_LENGTH)
        self.convert(names)
        for name in names:
            whole = (self.folder / name).read_bytes()
            (self.folder / name).write_bytes(whole[: len(whole) * 2 // 3])
            self.assert_refused(name, "cut short")

    def test_all_the_stems_of_a_song_share_one_ffmpeg_whatever_their_formats_and_lengths(self):
        quiet = ["stereo.m4a", "lossless.m4a", "a.wma", "a.aac"]
        self.convert(["a.m4a", *quiet])
        self.call("ffmpeg", "-i", self.record(5), "-ar", 44100, "long.m4a")
        starts = self.wrap_ffmpeg()
        stems = "".join(f"stem = {name}, -40 dB\n" for name in quiet) * 7 + "stem = long.m4a"
        heard = self.bars_heard("a.m4a", 6, keys=f"loop = off\n{stems}")
        self.assertEqual(heard, [1, 2, 3, 4, 5, 0])
        self.assertEqual(len(starts.read_text().splitlines()), 1)

    def test_a_stem_that_ffmpeg_gives_up_on_is_named_and_does_not_silence_the_others(self):
        self.convert(["a.m4a", "stereo.m4a"])
        self.wrap_ffmpeg('case "$*" in *stereo.m4a*) exit 1; esac')
        done = self.render("a.m4a", keys="stem = stereo.m4a", check=False)
        self.assertIn("stereo.m4a: it is damaged at 0 s", done.stderr)
        self.assertNotIn("a.m4a", done.stderr)
        done = self.render("stereo.m4a", keys="stem = a.m4a", check=False)
        self.assertIn("stereo.m4a: it is damaged at 0 s", done.stderr)

    def test_without_ffmpeg_an_m4a_says_what_to_install(self):
        self.convert(["a.m4a"])
        self.env["PATH"] = str(self.folder)
        self.assert_refused("a.m4a", "install the package ffmpeg")

    def test_a_loop_with_up_to_a_bar_of_silence_after_it_loops_in_time(self):
        for silence_s in (0.3, BAR_S):
            self.assertEqual(self.bars_heard(self.record(2, silence_s), 5), [1, 2, 1, 2, 1])

    def test_but_a_rest_that_makes_up_an_even_number_of_bars_is_kept(self):
        self.assertEqual(self.bars_heard(self.record(1, BAR_S), 4), [1, 0, 1, 0])

    def test_the_markers_in_a_wav_are_its_sections_unless_the_list_has_its_own(self):
        clip = self.record(8, more=markers((4.9 * BAR_S, b"Chorus"), (0, b"Verse")))
        pads = [(5, NEXT_SECTION)]
        self.assertEqual(self.bars_heard(clip, 4, pads=pads), [1, 2, 6, 7])
        own = "sections = A 1, B 4"
        self.assertEqual(self.bars_heard(clip, 4, pads=pads, keys=own), [1, 2, 4, 5])

    def test_a_marker_on_each_beat_of_a_loop_is_no_section(self):
        clip = self.record(2, more=markers(*((beat * BAR_S / 4, b"") for beat in range(8))))
        self.assertEqual(self.bars_heard(clip, 4), [1, 2, 1, 2])

    def test_a_list_may_name_a_built_in_clip(self):
        self.render("Funk")
        listed = (self.folder / "out.mid").read_bytes()
        self.render("blues")
        self.assertNotEqual(listed, (self.folder / "out.mid").read_bytes())
        self.assertIn(b"\x91", listed)
        self.assertIn("there is no file polka", self.render("polka", check=False).stderr)
