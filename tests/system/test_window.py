import time

import music
from harness import BUILD, FOREBEAT, PLUGIN, ROOT, STAGE, SystemTest, wait_for

# Places in the window, as plugin/ui/layout.c lays them out.
GO, STOP, LEARN_STOP, HOLD = (70, 400), (870, 400), (870, 452), (712, 400)
VELOCITY, OSC, PLAYER = (556, 542), (244, 542), (244, 492)
CLICK_LEVEL = VELOCITY
START_ON, ARM = (712, 492), (880, 400)
CLIP, DESTINATION, ALL_CONTROLS = (150, 590), (550, 590), (870, 590)
MUTE, NEXT_SONG = (400, 590), (850, 505)
NOTE_ON_ALL_PAGE, VELOCITY_ON_ALL_PAGE = (350, 338), (566, 338)
TEMPO, STATE = (30, 30, 280, 100), (420, 30, 280, 50)
HAT_ROW, TOM_ROW, SNARE_ROW, KICK_ROW = ((90, y, 370, 4) for y in (260, 286, 312, 339))
ERROR_LINE = 20, 612, 400, 20
VERDICT, METER = (200, 198, 108, 20), (314, 203, 150, 10)
AMBER, GREEN, RED, BLUE, GREY = 0xFFC15E, 0x4FD6A3, 0xFF8A7A, 0x7DB8FF, 0x9AA6B5


class Windowed(SystemTest):
    client = "jalv"

    def setUp(self):
        super().setUp()
        self.start_jack()
        self.screen = self.start_x()

    def point(self, place, *then):
        self.xdotool("mousemove", *place, "sleep", 0.1, *then, "sleep", 0.5)

    def next_click(self):
        """The note and velocity of the next click that the plugin sends."""
        seen = len(self.probe.rows("midi"))
        return wait_for(
            lambda: [row[2:] for row in self.probe.rows("midi")[seen:] if row[1] == 0x99],
            "a click",
            10,
        )[0]

    def wait_for_velocity(self, velocity):
        wait_for(lambda: self.next_click()[1] == velocity, f"the velocity {velocity}", 10)

    def hold_a_pulse(self):
        self.drum_into(f"{self.client}:midi_in", bars=2)
        self.point(HOLD, "click", 1)

    def is_silent(self):
        heard = self.probe.notes()
        time.sleep(1)
        return self.probe.notes() == heard

    def assert_falls_silent(self):
        time.sleep(0.5)
        self.assertTrue(self.is_silent())


class InJalv(Windowed):
    plugin = PLUGIN

    def setUp(self):
        super().setUp()
        self.jalv = self.start("jalv.gtk3", "--no-menu", "--jack-name", "jalv", self.plugin)
        self.probe = self.start_probe("jalv:midi_out")
        self.find_window("Forebeat")
        time.sleep(1)


class MidiPluginInJalv(InJalv):
    def test_buttons_drags_the_wheel_and_typing_reach_the_plugin(self):
        self.hold_a_pulse()
        self.point(VELOCITY, "mousedown", 1, "mousemove_relative", "--", -130, 0, "mouseup", 1)
        self.wait_for_velocity(100 - 63)
        self.point(VELOCITY, "click", "--repeat", 3, 4)
        self.wait_for_velocity(100 - 63 + 3)
        self.point(VELOCITY, "click", "--repeat", 2, "--delay", 60, 1)
        self.wait_for_velocity(100)

        receiver = self.receiver()
        self.point(DESTINATION, "click", 1)
        self.xdotool("type", f"localhost:{receiver.port}\r")
        self.point(OSC, "click", 1)
        wait_for(lambda: receiver.values("/forebeat/beat"), "OSC", 10)

        self.point(ALL_CONTROLS, "click", 1)
        self.point(NOTE_ON_ALL_PAGE, "click", 5)
        wait_for(lambda: self.next_click()[0] == 75, "the new note", 10)
        self.point(ALL_CONTROLS, "click", 1)
        self.point(STOP, "click", 1)
        self.assert_falls_silent()

    def test_a_button_learns_a_pad(self):
        self.hold_a_pulse()
        self.point(LEARN_STOP, "click", 1)
        self.next_click()
        self.start("jack_midiseq", "pad", 24000, 0, 90, 100)
        self.connect("pad:out", "jalv:midi_in")
        time.sleep(1.5)
        self.assert_falls_silent()

    def test_the_arm_button_appears_with_its_rule_and_lets_a_song_start(self):
        self.point(START_ON, "click", 1)
        self.point((START_ON[0], 514 + 2 * 24 + 12), "click", 1)
        self.drum_into("jalv:midi_in", bars=1)
        self.assertEqual(self.probe.notes(), [])
        self.point(ARM, "click", 1)
        self.drum_into("jalv:midi_in", bars=1)
        self.assertNotEqual(self.probe.notes(), [])

    def test_a_set_list_is_chosen_in_the_hosts_dialog_and_its_next_songs_drums_are_muted(self):
        music.write_set(self.folder)
        (self.folder / "two.txt").write_text("[A]\nclip = sevens.mid\n[B]\nclip = ballad.mid")
        self.point(PLAYER, "click", 1)
        self.point((PLAYER[0], 514 + 4 * 24 + 12), "click", 1)
        self.point(CLIP, "click", 1)
        self.answer_dialog("Choose file", self.folder / "two.txt")
        self.point(NEXT_SONG, "click", 1)
        self.point(MUTE, "click", 1)
        self.point((MUTE[0], 606 + 24 + 12), "click", 1)
        self.drum_into("jalv:midi_in", bars=2)
        self.assertEqual({note for _, note in self.probe.notes()}, {music.BALLAD_KEY})


class StageInJalv(InJalv):
    plugin = STAGE

    def test_the_window_hears_the_plugin_and_turns_its_click_off(self):
        self.connect("jalv:out_r", "probe:audio_in")
        self.hold_a_pulse()
        wait_for(lambda: len(self.probe.rows("sound")) > 12, "the click")
        self.point(CLICK_LEVEL, "mousedown", 1, "mousemove_relative", "--", -260, 0, "mouseup", 1)
        sounded = self.probe.rows("sound")
        self.next_click()
        self.next_click()
        self.assertEqual(self.probe.rows("sound"), sounded)
        self.point(HOLD, "click", 1)  # which lets go only if the window knows that it holds
        wait_for(self.is_silent, "the song to end", 20)

    def test_it_shows_each_stroke_in_its_drums_row_and_warns_of_a_wrong_gain(self):
        self.sound_into(self.recording(2), "jalv:mic_in")
        rows = [self.shows(AMBER, *row) for row in (HAT_ROW, TOM_ROW, SNARE_ROW, KICK_ROW)]
        self.assertEqual(rows, [True, False, True, True])
        self.assertTrue(self.shows(GREEN, *METER))
        self.assertFalse(self.shows(RED, *VERDICT))
        self.sound_into(self.recording(1, peak_db=6), "jalv:mic_in")
        self.assertTrue(self.shows(RED, *VERDICT))


class InTheProgram(Windowed):
    client = "forebeat"

    def open_window(self, *options):
        self.probe = self.start_probe()
        self.host = self.start(FOREBEAT, "run", "--window", "--out=probe:in", *options)
        self.host.wait_for("Listening")
        return self.find_window("Forebeat")[0]

    def test_the_window_starts_from_the_options_moves_the_plugin_and_shows_it(self):
        self.open_window("-s", "velocity=60")
        self.hold_a_pulse()
        self.assertTrue(self.shows(BLUE, *STATE))
        self.point(ALL_CONTROLS, "click", 1)
        self.point(VELOCITY_ON_ALL_PAGE, "click", 4)
        self.wait_for_velocity(61)

    def test_a_clip_is_typed_from_the_home_folder_and_is_heard_in_place_of_the_click(self):
        music.write_set(self.folder)
        self.open_window()
        self.point(CLIP, "click", 1)
        self.xdotool("type", "~/ballad.mid\r")
        time.sleep(0.5)
        self.drum_into("forebeat:midi_in", bars=2)
        keys = {note for _, note in self.probe.notes()}
        self.assertEqual(keys, {music.BALLAD_KEY, music.CRASH})

    def test_it_shows_the_songs_tempo_before_the_count_and_go_starts_it(self):
        self.open_window("--set-list", music.write_set(self.folder), "-s", "clock=on")
        wait_for(lambda: self.shows(GREY, *TEMPO), "the tempo", 10)
        self.point(GO, "click", 1)
        wait_for(lambda: [0xFA] in [row[1:] for row in self.probe.rows("midi")], "Start", 10)

    def test_it_says_while_the_kit_is_missing(self):
        kit = self.start(BUILD / "fake-device", "usb", "TD-17")
        self.wait_for_port("usb:TD-17")
        self.open_window("--auto")
        self.assertFalse(self.shows(RED, *ERROR_LINE))
        kit.finish()
        wait_for(lambda: self.shows(RED, *ERROR_LINE), "the notice", 10)
        self.start(BUILD / "fake-device", "usb", "TD-17")
        wait_for(lambda: not self.shows(RED, *ERROR_LINE), "the notice to go", 10)

    def test_the_notes_end_with_the_window_or_the_screen(self):
        for loses_screen in (False, True):
            window = self.open_window("-s", "length_ms=2000")
            self.hold_a_pulse()
            self.screen.end() if loses_screen else self.xdotool("windowclose", window)
            self.assertEqual(self.host.finish(), loses_screen)
            self.probe.finish()
            statuses = [row[1] for row in self.probe.rows("midi")]
            self.assertEqual(statuses.count(0x99), statuses.count(0x89))
        done = self.call(FOREBEAT, "run", "--window", check=False)
        self.assertEqual((done.returncode, "needs an X11 display" in done.stderr), (1, True))


class Reopening(SystemTest):
    def setUp(self):
        super().setUp()
        self.start_x()
        self.env["LSAN_OPTIONS"] = f"suppressions={ROOT}/tests/ui/fontconfig.supp"

    def test_fifty_windows_leave_no_memory_or_descriptor_behind(self):
        report = self.call(BUILD / "window-host", "reopen", self.performance(1)).stdout
        figures = dict(line.split("=") for line in report.split())
        self.assertEqual(
            (figures["opened"], figures["drawn"], figures["descriptors"]), ("50", "50", "0")
        )
        self.assertLess(int(figures["heap_bytes"]), 5000)

    def test_it_honours_the_scale_factor_and_resizes(self):
        report = self.call(BUILD / "window-host", "sizes", self.performance()).stdout
        self.assertEqual(report.split(), ["1920x1320", "drawn", "640x440", "drawn"])
