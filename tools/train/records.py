"""Produced music from Debian's games, which is unpacked and never installed.

docs/listening.md credits it. Add nothing that the product is judged on."""
import subprocess
import tempfile
from pathlib import Path

import numpy as np

RATE = 22050  # as in app/analysis/frames.h
SHORTEST_S, LONGEST_S = 35, 150
RECORDED = """amoebax-data ardentryst asc-music berusky2-data colobot-common-sounds davegnukem-data
    enigma-data extremetuxracer-data fillets-ng-data flare-game freedroidrpg-data frozen-bubble-data
    gunroar-data hedgewars-data hyperrogue-music mu-cade-data naev-data neverball-common
    openclonk-data plee-the-bear-data redeclipse-data seahorse-adventures singularity-music
    supertux-data supertuxkart-data torcs-data torus-trooper-data trackballs-data unknown-horizons
    warzone2100-music wesnoth-1.16-music widelands-data wizznic-data"""
TRACKED = """biniax2-data bomberclone-data circuslinux-data freedroid-data gl-117-data
    heroes-sound-tracks ironseed-data madbomber-data open-invaders-data pekka-kana-2-data
    pingus-data rafkill-data ri-li-data tecnoballz-data"""
FOR_TRAINING = RECORDED.split() + TRACKED.split()
FOR_TESTING = """asterisk-moh-opsound-wav drascula-music marsshooter-data starfighter-data
    warmux-data xmoto-data""".split()

SMALLEST_BYTES = dict.fromkeys((".ogg", ".opus", ".mp3", ".wav"), 300_000)
SMALLEST_BYTES |= dict.fromkeys((".mod", ".xm", ".it", ".s3m"), 30_000)
EFFECTS = {"sfx", "sounds", "ambience", "environment", "library"}  # folders that hold no music


def is_music(path: Path) -> bool:
    is_large = path.stat().st_size >= SMALLEST_BYTES.get(path.suffix.lower(), np.inf)
    is_effect = path.parent.name in EFFECTS or path.suffix == ".wav" and path.parent.name != "moh"
    return is_large and not is_effect


def fetch(package: str, folder: Path) -> list[Path]:
    """Keeps a package's music in a folder of its name, unless that is there already."""
    kept = folder / package
    if not kept.exists():
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            subprocess.run(["apt-get", "download", "-qq", package], cwd=scratch, check=True)
            whole, music = Path(scratch, "whole"), Path(scratch, "music")
            subprocess.run(["dpkg-deb", "-x", *Path(scratch).glob("*.deb"), whole], check=True)
            music.mkdir()
            for path in sorted(whole.rglob("*")):
                if path.is_file() and not path.is_symlink() and is_music(path):
                    path.rename(music / path.name)
            music.rename(kept)
    return sorted(kept.iterdir())


def for_testing(folder: Path) -> list[Path]:
    return [path for name in FOR_TESTING for path in fetch(name, folder)]


def for_training(folder: Path) -> list[Path]:
    """Games share tunes, so each name is taken once, and none that the test has."""
    left_out = {path.stem.lower() for path in for_testing(folder)}
    paths = {path.stem.lower(): path for name in FOR_TRAINING for path in fetch(name, folder)}
    return [path for name, path in paths.items() if name not in left_out]


def decode(path: Path) -> np.ndarray:
    """Its beginning, in mono. Is empty if it is too short, or cannot be read."""
    output = f"-t {LONGEST_S} -ac 1 -ar {RATE} -f f32le -".split()
    done = subprocess.run(["ffmpeg", "-v", "quiet", "-i", str(path), *output], capture_output=True)
    audio = np.frombuffer(done.stdout, "f4")
    return audio if len(audio) >= SHORTEST_S * RATE else audio[:0]
