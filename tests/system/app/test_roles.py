"""An output keeps its role, whatever is chosen, pulled out or started again."""
import time

from app.client import AppTest
from harness import BUILD, FOREBEAT, wait_for

OUTPUTS = [f"out_{name}" for name in "lr345678"]
STEREO, SPLIT, FOUR, SIX, EIGHT = range(5)


class Roles(AppTest):
    def setUp(self):
        super().setUp()
        self.start_jack(outputs=0, period=1024)
        self.cards = {}
        self.plug("A", "B")

    def plug(self, *names):
        for name in names:
            self.cards[name] = self.start(BUILD / "fake-card", name)
            self.wait_for_port(f"{name}:2")

    def wiring(self):
        """The ports of each output, such as "A:1 A:2 - -"."""
        ports, partners = {}, []
        for line in self.call("jack_lsp", "-c").stdout.splitlines():
            if line.startswith(" "):
                partners.append(line.strip())
            else:
                partners = ports[line] = []
        ours = [ports[f"forebeat:{name}"] for name in OUTPUTS if f"forebeat:{name}" in ports]
        return " ".join("+".join(each) or "-" for each in ours)

    def expect(self, wiring):
        """Also that it stays so."""
        try:
            wait_for(lambda: self.wiring() == wiring, wiring, 20)
            time.sleep(0.5)
        finally:
            self.assertEqual(self.wiring(), wiring)

    def pull_each_in_turn(self, wiring, meanwhile=lambda: None):
        self.expect(wiring)
        for name in list(self.cards):
            self.cards[name].finish()
            left = " ".join("-" if port[0] == name else port for port in wiring.split())
            self.expect(left)
            if meanwhile():
                self.expect(left)
            self.plug(name)
            self.expect(wiring)

    def test_in_each_mode_a_card_that_is_pulled_silences_only_its_own_roles(self):
        app = self.start_running("--outputs", "split")
        for mode, wiring in (
            (SPLIT, "A:1 A:2"),
            (FOUR, "A:1 A:2 B:1 B:2"),
            (SIX, "A:1 A:2 B:1 B:2 - -"),
            (EIGHT, "A:1 A:2 B:1 B:2 - - - -"),
        ):
            app.post("controls/outputs", mode)
            self.pull_each_in_turn(wiring)
        app.post("controls/outputs", STEREO)
        self.pull_each_in_turn("A:1 A:2")

    def test_so_it_does_when_the_ports_have_been_chosen_and_the_app_starts_again(self):
        self.plug("C")
        apps = [self.start_running()]

        def restart():
            apps[-1].end()
            apps.append(self.start_running())
            return True

        for mode, wiring in (
            (STEREO, "B:1 B:2"),
            (SPLIT, "C:2 B:1"),
            (FOUR, "B:1 B:2 A:1 A:2"),
            (SIX, "C:1 C:2 B:1 B:2 A:1 A:2"),
        ):
            apps[-1].post("controls/outputs", mode)
            apps[-1].post("setup", {"speakers": wiring.split()})
            self.pull_each_in_turn(wiring, restart)

    def test_automatic_roles_outlast_a_restart_but_not_a_move_to_another_rig(self):
        app = self.start_running("--outputs", 4)
        self.expect("A:1 A:2 B:1 B:2")
        self.cards["A"].finish()
        fault = "Hall left and Hall right are silent: A:1 is missing"
        wait_for(lambda: fault in app.faults(), "the fault")
        app.end()
        app = self.start_running()
        self.expect("- - B:1 B:2")
        app.end()
        self.cards["B"].finish()
        self.plug("C", "D")
        self.start_running()
        self.expect("C:1 C:2 D:1 D:2")

    def test_in_stereo_with_nothing_chosen_the_hall_goes_to_whichever_card_is_left(self):
        self.start_running()
        self.expect("A:1 A:2")
        self.cards["A"].finish()
        self.expect("B:1 B:2")

    def test_run_keeps_the_roles_of_the_ports_that_it_is_given(self):
        self.plug("C")
        wiring = "B:1 B:2 A:1 A:2 C:1 C:2"
        ports = [f"--out={port}" for port in wiring.split()]
        self.start(FOREBEAT, "run", "--auto", "--outputs", 6, "--out=absent:midi_in", *ports)
        self.pull_each_in_turn(wiring)

    def test_the_app_takes_a_port_that_is_named_while_it_is_unplugged(self):
        ports = [f"--out={port}" for port in "C:1 C:2 A:1 A:2".split()]
        self.start_running("--outputs", 4, *ports)
        self.expect("- - A:1 A:2")
        self.plug("C")
        self.expect("C:1 C:2 A:1 A:2")

    def test_a_midi_output_that_is_unplugged_is_not_taken_for_a_speaker(self):
        ports = ["a2j:Nord (playback): Nord"]
        app = self.start_running(f"--out={ports[0]}")
        self.expect("A:1 A:2")
        self.assertEqual(app.get("topics/setup")["midi_out"], ports)

    def test_the_ears_are_never_put_on_a_port_that_has_the_hall_or_a_stem(self):
        app = self.start_running("--outputs", 6)
        app.post("setup", {"speakers": "A:1 A:2 A:2 B:1 B:1 B:2".split()})
        self.expect("A:1 A:2 - - B:1 B:2")
        self.assertIn("Ears left and Ears right are silent: A:2 has the hall", app.faults())
        self.plug("C")
        self.connect("forebeat:out_l", "C:1")
        app.post("setup", {"output_ports": {"ears_left": ["C:1"], "ears_right": ["C:2"]}})
        self.expect("A:1+C:1 A:2 - C:2 B:1 B:2")

    def test_a_menu_changes_only_its_own_choice_and_shows_only_what_has_been_set(self):
        app = self.start_running("--outputs", 4)
        page = self.open_page(f"{app.url}#setup")

        def expect_menus(*shown):
            script = "return [...document.querySelectorAll('#outputs select')]"
            script += ".map((menu) => menu.selectedOptions[0].text)"
            wait_for(lambda: page.run(script) == list(shown), f"menus with {shown}", 20)

        expect_menus("Auto: A:1", "Auto: A:2", "Auto: B:1", "Auto: B:2")
        page.choose("Port of output 1", "B:1")
        self.expect("B:1 B:2 A:1 A:2")
        expect_menus("B:1", "Auto: B:2", "Auto: A:1", "Auto: A:2")
        page.choose("Port of output 3", "A:2")
        page.choose("Port of output 4", "A:1")
        self.expect("B:1 B:2 A:2 A:1")
        self.cards["A"].finish()
        page.choose("Port of output 2", "None")
        expect_menus("B:1", "None", "A:2 (not there)", "A:1 (not there)")
        self.plug("A")
        page.choose("Port of output 2", "Automatic")
        expect_menus("B:1", "Auto: B:2", "A:2", "A:1")
        page.choose("Outputs", "6")
        self.expect("B:1 B:2 A:2 A:1 - -")
        page.choose("Outputs", "Split")
        self.expect("A:2 B:2")
        page.choose("Outputs", "4")
        self.expect("B:1 B:2 A:2 A:1")
        expect_menus("B:1", "Auto: B:2", "A:2", "A:1")
