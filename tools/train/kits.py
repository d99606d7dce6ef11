"""Debian's sampled drum kits, and drums made from nothing. docs/microphone.md credits the kits."""
import re
import subprocess
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from xml.etree import ElementTree

import mido
import numpy as np
import soundfile
from scipy import signal

RATE, RING_S = 48000, 2.0
SOUNDFONTS, HYDROGEN = Path("/usr/share/sounds/sf2"), Path("/usr/share/hydrogen/data/drumkits")
Instrument = list[np.ndarray]  # its samples, from soft to loud
Kit = dict[str, list[Instrument]]  # the choices for each sound

# Each sound's notes in a performance, its notes in a soundfont, and its names in Hydrogen's kits.
SOUNDS = {
    "kick": ((35, 36), (36, 35), r"kick|bassdrum"),
    "stick": ((37,), (37, 31), r"stick|rim click|clave"),
    "snare": ((38, 39, 40), (38, 40), r"snare(?! roll)"),
    "pedal": ((44,), (44,), r"hat.*(pedal|pd)|pedal h"),
    "open": ((26, 46), (46,), r"open|hat.* op|hat free|swish"),
    "hat": ((22, 42), (42,), r"closed|hat . cl"),
    "low tom": ((41, 43, 58), (41, 43), r"floor|tom low"),
    "high tom": ((45, 47, 48, 50), (45, 47), r"\btom\b"),
    "bell": ((53,), (53,), r"bell|cup|agogo"),
    "ride": ((51, 59), (51,), r"(?<!/)ride(?!.*flink)"),
    "crash": ((49, 52, 55, 57), (49, 57), r"(crash|china|splash)(?!.*(flink|choke))"),
    "jingle": ((), (54,), r"tambourine"),
}
SOUND_OF_NOTE = {note: sound for sound, (notes, _, _) in SOUNDS.items() for note in notes}

GENERAL_MIDI_FONTS = ("FluidR3_GM.sf2", "MuseScore_General_Full.sf2", "TimGM6mb.sf2")
STANDARD, ROOM, POWER, JAZZ, BRUSH = 0, 8, 16, 32, 40
HYDROGEN_KITS = (
    "BJA_Pacific",
    "ForzeeStereo",
    "GMRockKit",
    "Millo-Drums_v.1",
    "Millo_MultiLayered2",
    "Millo_MultiLayered3",
    "The Black Pearl 1.0",
    "VariBreaks",
)


def from_attack(sample: np.ndarray) -> np.ndarray:
    """Starts a millisecond before the attack, and fades out."""
    start = max(0, int(np.argmax(np.abs(sample) > 0.05 * np.abs(sample).max())) - RATE // 1000)
    end = np.flatnonzero(np.abs(sample) >= 5e-4 * np.abs(sample).max())[-1] + 1
    sample = sample[start : min(end, start + int(RING_S * RATE))]
    return (sample * np.minimum(1, np.linspace(5, 0, len(sample)))).astype("f4")


def strike(font: Path, channel: int, notes: Sequence[tuple[int, int, int]]) -> list[np.ndarray]:
    """The sound of each (program, note, velocity), held for 1.5 s."""
    track = mido.MidiTrack()
    for program, note, velocity in notes:  # 960 ticks are a second
        track.append(mido.Message("program_change", channel=channel, program=program, time=48))
        track.append(mido.Message("note_on", channel=channel, note=note, velocity=velocity))
        track.append(mido.Message("note_off", channel=channel, note=note, time=1440))
        track.append(mido.Message("control_change", channel=channel, control=120, time=1392))
    with tempfile.TemporaryDirectory() as scratch:
        score, wav = Path(scratch, "notes.mid"), Path(scratch, "notes.wav")
        mido.MidiFile(tracks=[track]).save(score)
        flags = ["-ni", "-R0", "-C0", "-O", "float", "-r", str(RATE), "-F"]
        subprocess.run(["fluidsynth", *flags, wav, font, score], capture_output=True, check=True)
        audio = soundfile.read(wav, dtype="float32")[0].mean(1)
    return [audio[3 * RATE * i :][RATE // 50 : 5 * RATE // 2] for i in range(len(notes))]


def soundfont_kit(name: str, program: int = STANDARD) -> Kit:
    """A font that is only a kit has other things on the second of each sound's notes."""
    general, velocities = name in GENERAL_MIDI_FONTS, (21, 42, 63, 84, 105, 127)
    keys = [(s, note) for s, (_, notes, _) in SOUNDS.items() for note in notes[: 1 + general]]
    strikes = [(program, note, velocity) for _, note in keys for velocity in velocities]
    samples = iter(strike(SOUNDFONTS / name, 9 if general else 0, strikes))
    kit: Kit = {}
    for sound, note in keys:
        layers = [next(samples) for _ in velocities]
        swirl = program == BRUSH and note == 40  # has no attack
        if np.abs(layers[-1]).max() > 1e-3 and not swirl:
            kit.setdefault(sound, []).append([from_attack(layer) for layer in layers])
    return kit


def read_sound(path: Path) -> np.ndarray:
    audio, rate = soundfile.read(path, dtype="float32", always_2d=True)
    return signal.resample_poly(audio.mean(1), RATE, rate)


def hydrogen_kit(name: str) -> Kit:
    text = re.sub(r'xmlns="[^"]*"', "", (HYDROGEN / name / "drumkit.xml").read_text())
    kit: Kit = {}
    for instrument in ElementTree.fromstring(text).iter("instrument"):
        title = instrument.findtext("name", "").lower()
        sound = next((s for s, (_, _, names) in SOUNDS.items() if re.search(names, title)), None)
        files = [HYDROGEN / name / tag.text for tag in instrument.iter("filename") if tag.text]
        if sound and files and all(file.is_file() for file in files):
            layers = [from_attack(read_sound(file)) for file in files]
            kit.setdefault(sound, []).append(sorted(layers, key=loudness))
    return kit


def loudness(sample: np.ndarray) -> float:
    """The root mean square of its first 40 ms."""
    return float(np.sqrt(np.square(sample[: RATE // 25]).sum() / (RATE // 25)))


def benchmark_kits() -> dict[str, Kit]:
    """These are never trained on."""
    return {
        "Red Zeppelin": soundfont_kit("Red_Zeppelin_4_LV2.sf2"),
        "Colombo": hydrogen_kit("ColomboAcousticDrumkit"),
    }


def share_a_sample(one: Instrument, other: Instrument) -> bool:
    """Whether any of their louder layers begin with the same wave."""
    return any(
        np.abs(signal.correlate(a, b)).max() > 0.9 * np.linalg.norm(a) * np.linalg.norm(b)
        for a in (layer[: RATE // 10] for layer in one[-4:])
        for b in (layer[: RATE // 10] for layer in other[-4:])
    )


def without(kit: Kit, others: Iterable[Kit]) -> Kit:
    """Kits from one maker may have the same cymbals."""
    banned = [choice for other in others for choices in other.values() for choice in choices]
    kept = {
        sound: [choice for choice in choices if not any(share_a_sample(choice, b) for b in banned)]
        for sound, choices in kit.items()
    }
    return {sound: choices for sound, choices in kept.items() if choices}


def training_kits() -> list[Kit]:
    """One for each source, so that a font of many alike kits counts for no more than another."""
    kits = [hydrogen_kit(name) for name in HYDROGEN_KITS] + [soundfont_kit("Black_Pearl_4_LV2.sf2")]
    for font in GENERAL_MIDI_FONTS:
        kits.append({})
        for program in (STANDARD, ROOM, POWER, JAZZ, BRUSH):
            for sound, choices in soundfont_kit(font, program).items():
                kits[-1].setdefault(sound, []).extend(choices)
    left_out = benchmark_kits().values()
    return [without(kit, left_out) for kit in kits]


def between(rng: np.random.Generator, low: float, high: float) -> float:
    """Evenly on a logarithmic scale."""
    return float(low * (high / low) ** rng.random())


def hiss(rng: np.random.Generator, low_hz: float, high_hz: float, decay_s: float) -> np.ndarray:
    t = np.arange(int(min(7 * decay_s, RING_S) * RATE)) / RATE
    band = signal.butter(int(rng.integers(1, 4)), (low_hz, high_hz), "band", fs=RATE, output="sos")
    noise = signal.sosfilt(band, rng.standard_normal(len(t)))
    return (noise / noise.std() * np.exp(-t / decay_s)).astype("f4")


def ring(rng: np.random.Generator, hz: float, decay_s: float, glide: float) -> np.ndarray:
    """A few inharmonic modes, whose pitch sinks as a struck head's does."""
    t = np.arange(int(min(7 * decay_s, RING_S) * RATE), dtype="f4") / RATE
    settle_s = between(rng, 0.01, 0.06)
    turns = hz * (t + glide * settle_s * (1 - np.exp(-t / settle_s)))
    ratios, damping = np.r_[1, rng.uniform(1.4, 3.6, 3)].astype("f4"), rng.uniform(0.8, 3)
    modes = np.sin(2 * np.pi * np.outer(ratios, turns)) * np.exp(-np.outer(ratios, t) / decay_s)
    return (ratios**-damping @ modes).astype("f4")


def mixed(*parts: np.ndarray) -> np.ndarray:
    whole = np.zeros(max(map(len, parts)), "f4")
    for part in parts:
        whole[: len(part)] += part
    return whole


def invented(sound: str, rng: np.random.Generator) -> np.ndarray:
    """Not lifelike, but unlike any sample, so the network cannot learn the kits by heart."""

    def some(low: float, high: float) -> float:
        return between(rng, low, high)

    def head(hz: float, decay_s: float) -> np.ndarray:
        beater = some(0.02, 0.6) * hiss(rng, some(200, 2000), some(3000, 12000), some(0.002, 0.012))
        return mixed(ring(rng, hz, decay_s, some(0.1, 1)), beater)

    def metal(low_hz: float, decay_s: float, tone: float) -> np.ndarray:
        tip = some(0.5, 3) * hiss(rng, some(2000, 6000), 16000, some(0.003, 0.02))
        wash = hiss(rng, low_hz, some(10000, 20000), decay_s)
        return mixed(wash, tip, tone * ring(rng, some(500, 3500), decay_s, 0))

    if sound == "kick":
        return head(some(42, 80), some(0.025, 0.2))
    if sound.endswith("tom"):
        return head(some(75, 120) if sound == "low tom" else some(105, 230), some(0.1, 0.4))
    if sound == "snare":
        wires = some(0.15, 1.5) * hiss(rng, some(300, 2000), some(4000, 16000), some(0.03, 0.12))
        return mixed(head(some(150, 320), some(0.02, 0.1)), wires)
    if sound == "stick":
        crack = some(0.1, 2) * hiss(rng, some(400, 2500), some(4000, 14000), some(0.002, 0.01))
        return mixed(ring(rng, some(450, 3200), some(0.004, 0.02), 0), crack)
    if sound in ("hat", "pedal", "jingle"):
        return metal(some(2500, 8000), some(0.012, 0.06), 0)
    if sound == "open":
        return metal(some(2000, 7000), some(0.1, 0.4), 0)
    if sound == "crash":
        return metal(some(500, 3000), some(0.3, 0.8), 0)
    return metal(some(2500, 7000), some(0.25, 0.8), some(1, 4) if sound == "bell" else 0.3)
