"""Nothing that stops taking the program's output may hold up its loading."""
import os
import signal
import termios

import music
from harness import FOREBEAT, SystemTest, wait_for

SET_LIST = "[One]\nclip = one.mid\n[Gone]\nclip = gone.mid\n[Three]\nclip = three.mid\n"
KEYS = {"one": 41, "gone": 42, "three": 43}


class Stalls(SystemTest):
    def setUp(self):
        super().setUp()
        self.start_jack()
        self.probe = self.start_probe()
        for name, key in KEYS.items():
            music.write_midi(self.folder / f"{name}.mid", [(beat, 2, key) for beat in range(4)])
        (self.folder / "set.txt").write_text(SET_LIST)
        self.command = FOREBEAT, "run", "--set-list=set.txt", "--pads", music.PADS, "--out=probe:in"

    def assert_reaches_song_three(self):
        (self.folder / "gone.mid").unlink()  # so that the loader has an error to print
        presses = [(beat, 10, music.NEXT_SONG) for beat in (2, 4)]
        take = music.write_midi(self.folder / "take.mid", presses + music.song(8, 4, 3, []))
        self.play_into(take, "forebeat:midi_in")
        self.assertEqual({key for _, key in self.probe.notes()}, {KEYS["three"]})
        self.assertGreaterEqual(len(self.probe.notes()), 11)

    def test_a_terminal_that_is_stopped(self):
        screen, terminal = os.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        host = self.start("sh", "-c", 'exec "$@" >"$0" 2>&1', os.ttyname(terminal), *self.command)
        wait_for(lambda: b"Listening" in os.read(screen, 4096), "the status line")
        termios.tcflow(terminal, termios.TCOOFF)  # as Ctrl-S does
        self.assert_reaches_song_three()
        termios.tcflow(terminal, termios.TCOON)
        shown = bytearray()
        wait_for(lambda: shown.extend(os.read(screen, 4096)) or b"Song 3" in shown, "the news", 10)
        self.assertIn(b"there is no file gone.mid", shown)

        termios.tcflow(terminal, termios.TCOOFF)
        host.process.send_signal(signal.SIGINT)
        self.assertEqual(host.process.wait(10), 0)

    def test_a_screen_that_is_stopped(self):
        screen = self.start_x()
        self.start(*self.command, "--window").wait_for("Listening")
        screen.process.send_signal(signal.SIGSTOP)
        self.addCleanup(screen.process.send_signal, signal.SIGCONT)
        self.assert_reaches_song_three()
