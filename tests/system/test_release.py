"""What worked against each release."""
import csv
import re
import shutil

from app.client import AppTest
from harness import FOREBEAT, PLUGIN, ROOT, SERVER, STAGE, STAGE8, in_private_network, offline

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


def fields_of(value, prefix=""):
    """The path of each field in some JSON, such as song.title."""
    if isinstance(value, list):
        return {field for each in value for field in fields_of(each, prefix)}
    named = value.items() if isinstance(value, dict) else ()
    return {f for key, each in named for f in (prefix + key, *fields_of(each, f"{prefix}{key}."))}


def rows_of(fixture):
    return [line.split("\t") for line in (FIXTURES / fixture).read_text().splitlines()]


class Release(AppTest):
    def saved(self, *options):
        """The state of an instance that has been set up so, and has heard nothing."""
        (self.folder / "none.mid").write_bytes(b"MThd\0\0\0\6\0\0\0\0\0\x60")
        self.call(FOREBEAT, "render", "none.mid", "-o", "out.mid", "--save-state", "now", *options)
        return self.folder / "now/state.ttl"

    def assert_has_ports(self, plugin, fixture):
        ports = re.split(r"\tPort \d+:", self.call("lv2info", plugin).stdout)[1:]
        released = rows_of(fixture)
        self.assertGreater(len(released), 60)
        for index, symbol, types, *limits in released:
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
        self.assert_has_ports(PLUGIN, "release-1.2/ports.tsv")
        self.assert_has_ports(STAGE, "release-1.2/stage-ports.tsv")
        self.assert_has_ports(STAGE8, "release-1.2/stage8-ports.tsv")

    @offline
    def test_presets_set_what_they_did(self):
        for release, count in (("release-1.0", 9), ("release-1.1", 10), ("release-1.2", 10)):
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

    @offline
    def test_each_command_knows_each_of_its_flags(self):
        for command, flags in rows_of("release-1.2/flags.tsv"):
            for flag in flags.split():
                value = 8000 if flag == "--rate=" else 4
                given = [flag[:-1], value] if flag.endswith("=") else [flag]
                done = self.call(FOREBEAT, command, *given, "--no-such", check=False)
                is_helped = flag == "--help" and not done.returncode
                self.assertTrue(is_helped or "option --no-such" in done.stderr, (flag, done.stderr))

    @in_private_network
    def test_the_app_answers_at_each_route_and_with_each_field(self):
        self.start_jack()
        app = self.start_running(self.write_list("[A]\nclip = rock"), "--lan")
        app.wait_until("set", lambda listed: "bpm" in listed["songs"][0])
        app.wait_until("setup", lambda setup: setup["devices"])
        for path, fields in rows_of("release-1.2/fields.tsv"):
            self.assertLessEqual(set(fields.split()), fields_of(app.get(path)), path)
        look = {"Authorization": f"Bearer {app.get('links')['links'][0]['url'].split('=')[1]}"}
        routes = rows_of("release-1.2/routes.tsv")
        for method, path, access in routes:
            status, _ = app.request(method, path.replace("*", "1"), None, look)
            self.assertEqual(status == 403, access == "command", path)
        for method, path, _ in routes:
            _, answer = app.request(method, path.replace("*", "1"))
            self.assertNotIn("at that address", str(answer), path)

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
