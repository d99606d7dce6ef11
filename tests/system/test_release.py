"""What worked against each release."""
import csv
import re
import shutil

from harness import FOREBEAT, PLUGIN, ROOT, SERVER, STAGE, SystemTest, offline

FIXTURES = ROOT / "tests/fixtures"
STATE = FIXTURES / "state-1"
AUTO = 2
FOR_BOTH = "--preset backing --set lead_ms=5 --clip funk --osc-host localhost --pads tap=note48"
VISUALS = "start:i stop:i beat:i bar:i tempo:f confidence:f next:fi phase/beat:f phase/bar:f"
OSC = {
    "visuals": [f"/forebeat/{each}" for each in (*VISUALS.split(), "hit/kick:f", "hit/snare:f")],
    "interval": ["/forebeat/onset:if", "/forebeat/tempo:f"],
    "resolume": [f"/composition/tempocontroller/{each}" for each in ("tempo:f", "resync:i")],
}


def ports_of(state):
    found = re.findall(r'lv2:symbol "(\w+)" ;\s+pset:value (\S+)', state.read_text())
    return {symbol: round(float(value), 4) for symbol, value in found}


class Release(SystemTest):
    def saved(self, *options):
        """The state of an instance that has been set up so, and has heard nothing."""
        (self.folder / "none.mid").write_bytes(b"MThd\0\0\0\6\0\0\0\0\0\x60")
        self.call(FOREBEAT, "render", "none.mid", "-o", "out.mid", "--save-state", "now", *options)
        return self.folder / "now/state.ttl"

    def assert_has_ports(self, plugin, fixture):
        ports = re.split(r"\tPort \d+:", self.call("lv2info", plugin).stdout)[1:]
        released = (FIXTURES / fixture).read_text().splitlines()
        self.assertGreater(len(released), 60)
        for index, symbol, types, *limits in (line.split("\t") for line in released):
            text = ports[int(index)]
            now = dict(re.findall(r"(\w+): +(\S+)", text))
            self.assertEqual(now["Symbol"], symbol)
            self.assertEqual(sorted(re.findall(r"#(\w+)Port\b", text)), types.split(), symbol)
            if limits:  # a range may widen
                self.assertLessEqual(float(now["Minimum"]), float(limits[0]), symbol)
                self.assertGreaterEqual(float(now["Maximum"]), float(limits[1]), symbol)

    @offline
    def test_ports_keep_their_indices_types_and_ranges(self):
        self.assert_has_ports(PLUGIN, "release-1.0/ports.tsv")
        self.assert_has_ports(PLUGIN, "release-1.1/ports.tsv")
        self.assert_has_ports(STAGE, "release-1.1/stage-ports.tsv")

    @offline
    def test_presets_set_what_they_did(self):
        for release, count in (("release-1.0", 9), ("release-1.1", 10)):
            lines = (FIXTURES / release / "presets.tsv").read_text().splitlines()
            rows = list(csv.DictReader(lines, delimiter="\t"))
            presets = list(rows[0])[1:]
            self.assertEqual(len(presets), count)
            for preset in presets:
                now = ports_of(self.saved("--state", STATE, "--preset", preset))
                was = {row["port"]: float(row[preset]) for row in rows if row[preset] != "-"}
                was["loop"] = AUTO  # which goes on looping all but a whole song
                self.assertEqual({port: now[port] for port in was}, was, preset)

    @offline
    def test_states_open_whole(self):
        for state, own_keys in ((STATE, ["clip"]), (FIXTURES / "state-2", ["song"])):
            saved = self.saved("--state", state)
            was, now = ports_of(state / "state.ttl"), ports_of(saved)
            self.assertGreater(len(was), 50)
            self.assertEqual({port: now[port] for port in was}, was)
            for key in (*own_keys, "osc_host", "pads", "tempo", "groove"):
                pattern = f"<urn:forebeat:{key}> .*[^ ;\n]"
                line = re.search(pattern, (state / "state.ttl").read_text())
                self.assertIn(line[0], saved.read_text())

    def test_commands_and_flags_are_still_taken(self):
        for command, word in (("presets", "rivest"), ("ports", "lead_ms"), ("--help", "render")):
            self.assertIn(word, self.call(FOREBEAT, command).stdout)
        self.assertRegex(self.call(FOREBEAT, "--version").stdout, r"^forebeat \d")
        shutil.copytree(STATE, self.folder / "old")
        take = self.performance(1)
        both = *FOR_BOTH.split(), "--state", "old", "--save-state", "new", "-s", "osc=0", "--tail=0"
        offline = "--out a.mid --events a.tsv --rate 44100 --block 64 -p click -o a.mid"
        self.call(FOREBEAT, "render", take, *both, *offline.split())
        self.assertIn("\tout\t153 76", (self.folder / "a.tsv").read_text())
        self.start_jack()
        probe = self.start_probe()
        live = "--in probe:out -i probe:out --out probe:in -o probe:in --timebase --name old"
        self.call(FOREBEAT, "run", "--play", take, *both, *live.split(), "--server", SERVER)
        self.assertTrue(probe.notes() and probe.rows("transport"))

    def test_osc_has_the_same_addresses_and_types(self):
        self.start_jack()
        for preset, expected in OSC.items():
            receiver = self.receiver()
            osc = "-s", "osc=on", "-s", f"osc_port={receiver.port}", "--tail", 0
            self.call(FOREBEAT, "run", "-p", preset, *osc, "--play", self.performance())
            sent = {
                f"{address}:{''.join(type(value).__name__[0] for value in values)}"
                for address, values in receiver.messages
            }
            self.assertLessEqual(set(expected), sent)
