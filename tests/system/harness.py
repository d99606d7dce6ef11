"""Private servers and real programs for the system tests. Everything stays on loopback."""
import fcntl
import functools
import os
import shutil
import signal
import socket
import struct
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / os.environ.get("FOREBEAT_BUILD", "build")
FOREBEAT = BUILD / "forebeat"
BUNDLE = BUILD / "lv2" / "forebeat.lv2"
PLUGIN = "urn:forebeat:plugin"
STAGE = "urn:forebeat:stage"
STAGE8 = "urn:forebeat:stage8"
PRESET = "urn:forebeat:preset:"
RATE = 48000
BPM = 160  # quick, to keep the tests short

# JACK never forgets the name of a server that was killed, and has room for only eight.
SERVER = "forebeat-test"
PRIVATE_NETWORK = "FOREBEAT_PRIVATE_NETWORK"

PIPEWIRE = """
context.properties = {{ core.daemon = true core.name = pipewire-0 support.dbus = false
                        default.clock.rate = {rate} default.clock.min-quantum = 4096
                        default.clock.max-quantum = 4096 }}
context.spa-libs = {{ audio.convert.* = audioconvert/libspa-audioconvert
                      support.* = support/libspa-support }}
context.modules = [ {modules} ]
context.objects = [ {cards} ]
"""
MODULES = "protocol-native metadata spa-node-factory client-node access adapter link-factory"
CARD = """
{{ factory = adapter
   args = {{ factory.name = support.null-audio-sink node.name = {name} media.class = Audio/Sink
             audio.position = [ FL FR ] priority.driver = {priority}
             adapter.auto-port-config = {{ mode = dsp monitor = true position = preserve }} }} }}
"""


def wait_for(condition, what, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"gave up waiting for {what}")
        time.sleep(0.05)
    return result


def offline(tests):
    """Marks a test or a class that starts no server, and so is one of the quick ones."""
    tests.is_offline = True
    return tests


def is_offline(test):
    method = getattr(type(test), test.id().split(".")[-1])
    return hasattr(test, "is_offline") or hasattr(method, "is_offline")


def in_private_network(test):
    """Runs a test again by itself, in a network namespace that has only loopback."""

    @functools.wraps(test)
    def wrapped(self):
        if os.environ.get(PRIVATE_NETWORK):
            self.assertEqual([name for _, name in socket.if_nameindex()], ["lo"])
            return test(self)
        private = ROOT / "tools/private-network"
        if self.call(private, "unshare", "--user", "true", check=False).returncode:
            self.skipTest("this system does not allow private namespaces")
        self.env[PRIVATE_NETWORK] = "1"
        self.call(private, sys.executable, "-m", "unittest", self.id(), cwd=Path(__file__).parent)

    return wrapped


class Program:
    """A process whose output is collected as it comes."""

    def __init__(self, command, env, cwd):
        self.process = subprocess.Popen(
            list(map(str, command)),
            env=env,
            cwd=cwd,
            text=True,
            errors="replace",
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
        self.lines = []
        self.reader = threading.Thread(target=self._read, daemon=True)
        self.reader.start()

    def _read(self):
        for line in self.process.stdout:
            self.lines.append(line.rstrip("\n"))

    def wait_for(self, text):
        def seen():
            alive = self.reader.is_alive()
            found = any(text in line for line in self.lines)
            assert found or alive, f"{self.process.args[0]} ended before it said '{text}'"
            return found

        wait_for(seen, f"'{text}' from {self.process.args[0]}")

    def last_words(self):
        code = self.process.poll()
        fate = "still running" if code is None else f"ended with {code}"
        return "\n    ".join([f"--- {' '.join(self.process.args)} ({fate})", *self.lines[-15:]])

    def pause(self, seconds):
        self.process.send_signal(signal.SIGSTOP)
        time.sleep(seconds)
        self.process.send_signal(signal.SIGCONT)

    def type(self, line):
        print(line, file=self.process.stdin, flush=True)

    def finish(self):
        self.process.stdin.close()
        code = self.process.wait(120)
        self.reader.join(5)
        return code

    def end(self):
        self.process.terminate()
        self.process.stdin.close()
        try:
            self.process.wait(5)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()
        self.reader.join(2)
        if not self.reader.is_alive():
            self.process.stdout.close()


class Probe(Program):
    def rows(self, kind):
        return [
            [float(x) for x in line.split()[1:]]
            for line in self.lines
            if line.startswith(kind + " ")
        ]

    def notes(self):
        """(frame, note) of each note-on."""
        return [(row[0], row[2]) for row in self.rows("midi") if 0x90 <= row[1] < 0xA0 and row[3]]


class Receiver:
    """Decodes OSC without liblo."""

    def __init__(self, address="127.0.0.1"):
        self.socket = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        self.socket.bind((address, 0))
        self.port = self.socket.getsockname()[1]
        self.messages = []
        threading.Thread(target=self._read, daemon=True).start()

    def _read(self):
        while packet := self.socket.recv(512):
            address, packet = self._take("s", packet)
            types, packet = self._take("s", packet)
            arguments = []
            for kind in types[1:]:
                argument, packet = self._take(kind, packet)
                arguments.append(argument)
            self.messages.append((address, tuple(arguments)))
        self.socket.close()

    @staticmethod
    def _take(kind, data):
        if kind == "s":
            return data[: data.index(0)].decode(), data[data.index(0) // 4 * 4 + 4 :]
        return struct.unpack(">" + kind, data[:4])[0], data[4:]

    def values(self, address):
        return [arguments[0] for name, arguments in self.messages if name == address]

    def close(self):
        with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as waker:
            waker.sendto(b"", ("127.0.0.1", self.port))


class SystemTest(unittest.TestCase):
    def run(self, result=None):
        self.programs = []
        for name in ("setUp", self.id().split(".")[-1]):
            setattr(self, name, self.with_last_lines(getattr(self, name)))
        return super().run(result)

    def with_last_lines(self, step):
        """Makes a step's failure show what each program that it started said last."""

        @functools.wraps(step)
        def wrapped():
            try:
                step()
            except Exception as failure:
                for program in self.programs:
                    failure.add_note(program.last_words())
                raise

        return wrapped

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="forebeat-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)
        self.env = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(("XDG_", "MAKE", "DISPLAY", "WAYLAND", "DBUS"))
        }
        self.env.update(
            HOME=str(self.folder),
            LV2_PATH=f"{BUILD}/lv2:/usr/lib/lv2",
            LC_ALL="C.UTF-8",
            JACK_DEFAULT_SERVER=SERVER,
            JACK_NO_START_SERVER="1",
            NO_AT_BRIDGE="1",
            JACK_NO_AUDIO_RESERVATION="1",
            GSETTINGS_BACKEND="memory",
        )

    def call(self, *command, check=True, cwd=None):
        done = subprocess.run(
            list(map(str, command)),
            env=self.env,
            cwd=cwd or self.folder,
            capture_output=True,
            text=True,
            errors="replace",
            timeout=600,
            stdin=subprocess.DEVNULL,
        )
        if check:
            self.assertEqual(done.returncode, 0, done.stdout[-2000:] + done.stderr[-8000:])
        return done

    def start(self, *command, kind=Program):
        self.assertFalse(is_offline(self), "an offline test only calls programs that end")
        program = kind(command, self.env, self.folder)
        self.programs.append(program)
        self.addCleanup(program.end)
        return program

    def take_turn(self):
        """Tests that share JACK's folder take turns. tests/run.py gives each its own if it can."""
        if not hasattr(self, "lock"):
            self.lock = open(f"/dev/shm/{SERVER}-{os.getuid()}.lock", "w")
            self.addCleanup(self.lock.close)
            fcntl.flock(self.lock, fcntl.LOCK_EX)

    def start_jack(self, rate=RATE, synchronous=True, period=4096, outputs=2):
        self.take_turn()
        # When it is synchronous, a slow machine delays a cycle and never drops one. The period is
        # long, since the song rightly moves on by any delay that outlasts it.
        server = self.start(
            "jackd",
            "--no-realtime",
            *["--sync"] * synchronous,
            "--timeout",
            "2000",
            "-n",
            SERVER,
            "-d",
            "dummy",
            "-r",
            rate,
            "-p",
            period,
            "-P",
            outputs,
        )
        self.wait_for_port("system:capture_1")
        return server

    def start_pipewire(self, rate=RATE, cards=("card",)):
        """The cards are stand-ins, and the last has the highest priority."""
        self.env.update(JACK_DEFAULT_SERVER="forebeat-absent", XDG_RUNTIME_DIR=str(self.folder))
        settings = PIPEWIRE.format(
            rate=rate,
            modules=" ".join(f"{{ name = libpipewire-module-{name} }}" for name in MODULES.split()),
            cards="".join(CARD.format(name=card, priority=n) for n, card in enumerate(cards, 1000)),
        )
        (self.folder / "server.conf").write_text(settings)
        self.start("pipewire", "-c", self.folder / "server.conf")
        wait_for((self.folder / "pipewire-0").exists, "PipeWire")

    def use_pipewire(self):
        """For all JACK clients from now on."""
        path = self.call(shutil.which("pw-jack"), "printenv", "LD_LIBRARY_PATH").stdout
        self.env["LD_LIBRARY_PATH"] = path.strip()

    def wait_for_port(self, port):
        wait_for(lambda: port in self.call("jack_lsp", check=False).stdout, f"the port {port}")

    def start_probe(self, source=None, latency=()):
        probe = self.start(BUILD / "jack-probe", *latency, kind=Probe)
        probe.wait_for("ready")
        if source:
            self.connect(source, "probe:in")
        return probe

    def connect(self, source, destination):
        wait_for(
            lambda: not self.call("jack_connect", source, destination, check=False).returncode,
            f"{source} and {destination}",
        )

    def start_x(self):
        screen = "-screen", 0, "2000x1400x24", "-fbdir", self.folder
        server = self.start("Xvfb", "-displayfd", 1, "-nolisten", "tcp", "-noreset", *screen)
        number = wait_for(lambda: [line for line in server.lines if line.isdigit()], "Xvfb")[0]
        self.env["DISPLAY"] = f":{number}"
        return server

    def shows(self, rgb, left, top, width, height):
        """Whether a part of the screen has a colour in it."""
        dump = (self.folder / "Xvfb_screen0").read_bytes()
        header = struct.unpack_from(">25I", dump)
        first, stride = header[0] + 12 * header[19], header[12]
        starts = (first + y * stride + 4 * left for y in range(top, top + height))
        return any(rgb.to_bytes(3, "little") in dump[at : at + 4 * width] for at in starts)

    def xdotool(self, *words):
        return self.call("xdotool", *words).stdout

    def windows(self, name):
        return self.call("xdotool", "search", "--onlyvisible", "--name", name, check=False).stdout

    def find_window(self, name):
        return wait_for(lambda: self.windows(name).split(), f"the window {name}")

    def answer_dialog(self, name, path):
        """Types a path into a GTK file dialog, again if the dialog was not ready for it."""
        dialog = self.find_window(name)[0]
        for _ in range(5):
            self.xdotool("mousemove", "--window", dialog, 300, 25, "windowfocus", dialog)
            self.xdotool("sleep", 1, "key", "ctrl+l", "sleep", 0.5, "key", "ctrl+a")
            self.xdotool("type", "--delay", 30, path)
            self.xdotool("sleep", 1, "key", "Return", "sleep", 2)
            if not self.windows(name):
                return
        self.fail(f"the dialog {name} did not take {path}")

    def wrap_ffmpeg(self, script=""):
        """Each start of ffmpeg runs the script first. Returns a file with a line for each."""
        wrapper, starts = self.folder / "ffmpeg", self.folder / "ffmpeg-starts"
        real = shutil.which("ffmpeg")
        wrapper.write_text(f'#!/bin/sh\necho "$*" >> {starts}\n{script}\nexec {real} "$@"\n')
        wrapper.chmod(0o755)
        self.env["PATH"] = f"{self.folder}:{self.env['PATH']}"
        return starts

    def stand_in_for_browser(self):
        """Gives a file that gets a line for each address that is opened."""
        opener = self.folder / "xdg-open"
        opener.write_text(f'#!/bin/sh\necho "$1" >> "{self.folder}/opened"\n')
        opener.chmod(0o755)
        self.env["PATH"] = f"{self.folder}:{self.env['PATH']}"
        return self.folder / "opened"

    def receiver(self, *address):
        receiver = Receiver(*address)
        self.addCleanup(receiver.close)
        return receiver

    def performance(self, bars=3):
        """A count-in and some bars of rock."""
        path = self.folder / f"rock{bars}.mid"
        self.call(BUILD / "perform", "rock", path, BPM, bars)
        return path

    def recording(self, bars=3, peak_db=-12):
        """The same, as a microphone would hear it."""
        path = self.folder / f"rock{bars}.wav"
        self.call(BUILD / "acoustic-take", path, BPM, bars, peak_db)
        return path

    def sound_into(self, path, port):
        self.call("sndfile-jackplay", f"--autoconnect={port}", path)

    def play_into(self, path, *ports, program=FOREBEAT):
        """Plays a file into JACK ports: bypassed, forebeat is a plain file player."""
        options = "--name", "kit", "--set", "enabled=0", "--tail", 0.2, "--play", path
        self.call(program, "run", *options, *(f"--out={port}" for port in ports))

    def drum_into(self, port, bars=3, program=FOREBEAT):
        self.play_into(self.performance(bars), port, program=program)

    def start_ardour(self, session, *plugin):
        program = sorted(Path("/usr/bin").glob("ardour*-lua"))[-1]
        script = Path(__file__).with_name("ardour.lua")
        preload = f"LD_PRELOAD={BUILD}/ardour-race.so"
        ardour = self.start("env", preload, program, script, self.folder / session, *plugin)
        ardour.wait_for("ready")
        return ardour

    def assert_in_time(self, notes, expected, beats_apart=1, rate=RATE, within_s=0.03):
        self.assertEqual([note for _, note in notes[: len(expected)]], expected)
        gaps = sorted(b[0] - a[0] for a, b in zip(notes, notes[1 : len(expected)]))
        self.assertAlmostEqual(gaps[len(gaps) // 2] / rate, beats_apart * 60 / BPM, delta=within_s)

    def assert_clicks(self, probe, bars=3, rate=RATE):
        wait_for(lambda: len(probe.notes()) >= 4 * bars, "clicks", 10)
        self.assert_in_time(probe.notes(), [76, 77, 77, 77] * bars, rate=rate)
