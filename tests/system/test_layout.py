"""Holds the source to the layout that docs/code.md describes."""
import re
from collections import Counter, defaultdict
from graphlib import TopologicalSorter
from pathlib import Path

from harness import BUILD, ROOT, SystemTest, offline

NATIVE = "plugin", "host-test", "app"
LAYERED = *NATIVE, "web"
MOST_FILES, MOST_HOST_LINES = 32, 1500
OUTSIDE_HEADERS = r"host-test/|/usr/\S*/(jack/|lilv/|lv2|microhttpd|wslay|civetweb)"


def sources(*trees):
    found = (path for tree in trees for path in (ROOT / tree).rglob("*"))
    return sorted(p.relative_to(ROOT) for p in found if p.suffix in (".c", ".h", ".cpp", ".py"))


def text_of(source):
    return (ROOT / source).read_text()


def includes(source):
    names = re.findall(r'#include "([^"]+)"', text_of(source))
    return [Path(name) if (ROOT / name).exists() else Path("plugin", name) for name in names]


def folder_of(source):
    return str(source.parent).removesuffix("/tables")


@offline
class Layout(SystemTest):
    def assert_no_circle(self, needs):
        order = TopologicalSorter({name: needed - {name} for name, needed in needs.items()})
        self.assertGreater(len(list(order.static_order())), 100)

    def test_each_folder_includes_only_from_those_above_it(self):
        order = re.findall(r"^\| `([\w/-]+)` \|", text_of("docs/code.md"), re.MULTILINE)
        for source in sources(*LAYERED):
            for header in includes(source):
                own, other = (order.index(folder_of(path)) for path in (source, header))
                self.assertLessEqual(other, own, f"{source} includes {header}")

    def test_no_files_include_each_other_in_a_circle(self):
        """A header and its source count as one. Tables take only their sizes from their user."""
        needs = defaultdict(set)
        for source in sources(*LAYERED):
            if source.parent.name != "tables":
                needs[source.with_suffix("")] |= {path.with_suffix("") for path in includes(source)}
        self.assert_no_circle(needs)

    def test_no_files_call_each_other_in_a_circle(self):
        """Files that share a header could do so with no circle of includes."""
        owners, used = {}, defaultdict(set)
        built = [BUILD / "obj" / s.with_suffix(".o") for s in sources(*NATIVE) if s.suffix == ".c"]
        for line in self.call("nm", "--extern-only", "-P", "-A", *built).stdout.splitlines():
            path, symbol, kind = re.match(r"(.*): (\S+) (\w)", line).groups()
            if kind == "U":
                used[path].add(symbol)
            else:
                owners[symbol] = path
        self.assert_no_circle(
            {path: {owners[s] for s in symbols if s in owners} for path, symbols in used.items()}
        )

    def test_only_their_own_folders_see_jack_lv2_and_http_even_indirectly(self):
        packages = "lilv-0", "cairo", "kissfft-float"
        flags = self.call("pkg-config", "--cflags", *packages).stdout.split()
        parts = [f"-DFOREBEAT_{part}=1" for part in ("SOUND", "LINK", "APP")]
        seeing = set()
        for source in sources(*NATIVE):
            if source.suffix != ".cpp" and source.parent.name != "tables":
                words = "cc", "-M", "-xc", "-D_GNU_SOURCE", "-Iplugin", "-I.", *parts, *flags
                if re.search(OUTSIDE_HEADERS, self.call(*words, source, cwd=ROOT).stdout):
                    seeing.add(source.parts[min(1, len(source.parts) - 2)])
        self.assertEqual(seeing, {"lv2", "ui", "host-test", "jack", "http", "cli"})

    def test_only_one_module_knows_how_the_page_reaches_the_app(self):
        modules = (ROOT / "app/page").glob("*.js")
        ways = r"fetch\(|new WebSocket|XMLHttpRequest"
        using = [module.name for module in modules if re.search(ways, module.read_text())]
        self.assertEqual(using, ["transport.js"])

    def test_no_type_has_the_name_of_another(self):
        names = Counter(
            name
            for source in sources(*LAYERED)
            for name in re.findall(r"^(?:typedef .*)?\} ([A-Z]\w+);", text_of(source), re.MULTILINE)
        )
        self.assertGreater(len(names), 300)
        self.assertEqual([name for name, count in names.items() if count > 1], [])

    def test_only_its_own_folder_uses_the_followers_fields(self):
        for source in sources(*LAYERED):
            if not source.is_relative_to("plugin/song"):
                self.assertEqual(re.findall(r"follower(?:->|\.(?!h|md))\w+", text_of(source)), [])

    def test_no_folder_is_crowded_and_the_host_stays_small(self):
        everything = sources(*LAYERED, "tests", "tools", "bench", "ttl", "presets")
        folder, files = Counter(source.parent for source in everything).most_common(1)[0]
        self.assertLessEqual(files, MOST_FILES, folder)
        lines = sum(text_of(source).count("\n") for source in sources("host-test"))
        self.assertLessEqual(lines, MOST_HOST_LINES)
