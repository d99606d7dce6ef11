"""Plays notes through the General MIDI soundfonts."""
import ctypes

import numpy as np
from kits import GENERAL_MIDI_FONTS, SOUNDFONTS
from records import RATE
from scores import DRUMS, LENGTH, PART, START

SECONDS = 30
BLOCK = 64  # FluidSynth starts notes only at multiples of this
SAMPLES = RATE * SECONDS // BLOCK * BLOCK + 2 * BLOCK
DRUM_BANK = 128


class Synthesiser:
    """libfluidsynth with all the fonts loaded, which its command would do again for each track."""

    def __init__(self) -> None:
        self.library = ctypes.CDLL("libfluidsynth.so.3")
        self.library.new_fluid_settings.restype = ctypes.c_void_p
        self.library.new_fluid_synth.restype = ctypes.c_void_p
        for level in range(2, 5):  # all but errors
            self.library.fluid_set_log_function(level, None, None)
        settings = ctypes.c_void_p(self.library.new_fluid_settings())
        self.library.fluid_settings_setnum(settings, b"synth.sample-rate", ctypes.c_double(RATE))
        for name in ("reverb.active", "chorus.active", "lock-memory"):
            self.library.fluid_settings_setint(settings, f"synth.{name}".encode(), 0)
        self.library.fluid_settings_setint(settings, b"synth.polyphony", 64)
        self.synth = ctypes.c_void_p(self.library.new_fluid_synth(settings))
        self.fonts = [self.call("sfload", bytes(SOUNDFONTS / f), 0) for f in GENERAL_MIDI_FONTS]

    def call(self, name: str, *arguments: object) -> int:
        return int(getattr(self.library, f"fluid_synth_{name}")(self.synth, *arguments))

    def set_up(self, programs: dict[int, int], rng: np.random.Generator) -> None:
        self.call("system_reset")
        self.call("set_interp_method", -1, 1)
        bend = int(8192 + rng.normal(0, 500))
        for part, program in programs.items():
            font = int(rng.choice(self.fonts))
            self.call("program_select", part, font, DRUM_BANK * (part == DRUMS), program)
            self.call("cc", part, 7, int(np.clip(rng.normal(95, 16), 40, 127)))
            self.call("pitch_bend", part, bend)

    def play(self, notes: np.ndarray) -> np.ndarray:
        """Here their times are in seconds."""
        begins = np.round(notes[:, START] * RATE / BLOCK)
        ends = begins + np.maximum(notes[:, LENGTH] * RATE // BLOCK - 1, 8)
        events = np.r_[np.c_[ends, notes[:, PART:] * (1, 1, 0)], np.c_[begins, notes[:, PART:]]]
        events = events[np.argsort(events[:, 0], kind="stable")]
        self.call("all_sounds_off", -1)
        left, right, done = np.zeros(SAMPLES, "f4"), np.zeros(SAMPLES, "f4"), 0
        sides = [ctypes.c_void_p(side.ctypes.data) for side in (left, right)]
        for block, part, pitch, velocity in [*events.astype(int).tolist(), [SAMPLES, 0, 0, 0]]:
            if (until := min(block * BLOCK, SAMPLES)) > done:
                self.call("write_float", until - done, sides[0], done, 1, sides[1], done, 1)
                done = until
            self.call("noteon", part, pitch, velocity)
        return left + right
