import re

from harness import BUILD, BUNDLE, PLUGIN, ROOT, STAGE, STAGE8, SystemTest, offline

BINARIES = BUNDLE / "forebeat.so", BUNDLE / "forebeat_stage.so"

# What a plugin may import without tests/realtime standing guard over it. The other libraries reach
# the heap, locks and files through libc, so they are caught there.
HARMLESS = re.compile(
    r"(mem|str|stp)\w+|__\w+|_ITM_\w+|explicit_bzero|clock_gettime|sem_(init|destroy|post)|stderr"
    r"|pthread_(self|mutex_(init|destroy|unlock))|getenv|vsnprintf|iconv(_close)?"
    r"|environ|sigemptyset|posix_spawn(attr|_file_actions)_\w+"
    r"|(lo_message|sf|mpg123|soxr|kiss|ltc|utf8proc)_\w+"
    r"|(l?l?round|l?l?rint|floor|ceil|fm(in|ax|od)|log(2|10)?|exp|pow|sin|cos|sincos|ldexp|sqrt)f?"
)


@offline
class Bundle(SystemTest):
    def symbols(self, binary, which):
        lines = self.call("nm", "--dynamic", which, binary).stdout.splitlines()
        return {line.split()[-1].split("@")[0] for line in lines}

    def needed(self, binary):
        return set(re.findall(r"NEEDED +lib(\w+)", self.call("objdump", "-p", binary).stdout))

    def test_the_turtle_is_valid(self):
        self.assertIn("Found 0 errors", self.call("lv2_validate", *BUNDLE.glob("*.ttl")).stdout)
        self.assertEqual([path.name for path in BUNDLE.parent.iterdir()], ["forebeat.lv2"])

    def test_the_binaries_export_and_need_little(self):
        window = BUNDLE / "forebeat_ui.so"
        for plugin in BINARIES:
            self.assertEqual(self.symbols(plugin, "--defined-only"), {"lv2_descriptor"})
        midi, stage = map(self.needed, BINARIES)
        self.assertEqual(midi, {"c", "m", "lo", "utf8proc"})
        self.assertEqual(stage - midi, {"sndfile", "mpg123", "soxr", "kissfft", "ltc"})
        self.assertEqual(self.symbols(window, "--defined-only"), {"lv2ui_descriptor"})
        self.assertEqual(self.needed(window), {"c", "m", "cairo", "X11"})

    def test_the_real_time_guard_covers_all_that_the_plugins_import(self):
        imported = set().union(*(self.symbols(plugin, "--undefined-only") for plugin in BINARIES))
        unguarded = imported - self.symbols(BUILD / "realtime-tests", "--defined-only")
        self.assertEqual([name for name in unguarded if not HARMLESS.fullmatch(name)], [])

    def test_the_plugins_declare_what_hosts_go_by(self):
        for plugin in (PLUGIN, STAGE, STAGE8):
            info = self.call("lv2info", plugin).stdout
            self.assertRegex(info, r"Required Features: +\S+urid#map\s+Optional")
            self.assertIn("#isLive", info)
            self.assertRegex(info, r"Designation: +\S+#enabled")
            self.assertRegex(info, r"Designation: +\S+#freeWheeling")

    def test_each_stage_has_its_own_ports_and_then_the_same_controls_and_presets(self):
        midi = self.call("lv2info", PLUGIN).stdout
        for plugin, outputs, default in ((STAGE, "lr", 0), (STAGE8, "lr345678", 4)):
            infos = midi, self.call("lv2info", plugin).stdout
            symbols = [re.findall(r"Symbol: +(\w+)", info) for info in infos]
            own = ["midi_in", "midi_out", "mic_in", *(f"out_{name}" for name in outputs)]
            self.assertEqual(symbols[1], own + symbols[0][3:])
            presets = [re.search(r"Presets:(.*?)Port 0", info, re.DOTALL)[1] for info in infos]
            self.assertEqual(sorted(presets[0].split()), sorted(presets[1].split()))
            self.assertIn("qlcplus", presets[1])
            found = re.search(r"Symbol: +outputs.*?Default: +(\d)", infos[1], re.DOTALL)
            self.assertEqual(int(found[1]), default)

    def test_the_port_reference_is_current(self):
        self.assertEqual(
            self.call(BUILD / "describe", "reference").stdout,
            (ROOT / "docs/ports.md").read_text(),
            "run `make docs`",
        )
