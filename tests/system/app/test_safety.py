"""The app's guards, each tried on an app of the test's own."""
import re
import select
import socket
import struct
from pathlib import Path

import websocket

from app.client import AppTest, next_of
from harness import in_private_network, wait_for

LOOPBACK, EVERYWHERE = "0100007F", "00000000"
ADDRESS = "192.0.2.1"  # given to loopback, in the test's own network


def listeners(app, protocol):
    """The local address of each of its sockets that waits for others."""
    process = Path(f"/proc/{app.process.pid}")
    own = " ".join(str(link.resolve()) for link in (process / "fd").iterdir())
    tables = "".join((process / "net" / name).read_text() for name in (protocol, f"{protocol}6"))
    rows = [line.split() for line in tables.splitlines()]
    return [
        row[1].split(":")[0]
        for row in rows
        if row[3] in ("0A", "07") and f"socket:[{row[9]}]" in own
    ]


def closing_code(screen):
    while (frame := screen.recv_frame()).opcode != websocket.ABNF.OPCODE_CLOSE:
        continue
    return int.from_bytes(frame.data, "big")


class Reach(AppTest):
    def socket_status(self, app, query="", **options):
        try:
            app.open_socket(query, **options).close()
        except websocket.WebSocketBadStatusException as refusal:
            return refusal.status_code
        return 101

    def test_it_listens_only_on_loopback_and_for_osc_only_once_asked(self):
        app = self.start_app()
        self.assertEqual((listeners(app, "tcp"), listeners(app, "udp")), ([LOOPBACK], []))
        self.assertEqual(app.get("links"), {"links": []})
        app.post("setup", {"osc_in_port": 9124})
        self.assertEqual(listeners(app, "udp"), [LOOPBACK])
        taken = self.receiver().port
        self.assertEqual(app.request("POST", "/api/setup", {"osc_in_port": taken})[0], 409)
        app.post("setup", {"osc_in_port": 0})
        self.assertEqual(listeners(app, "udp"), [])

    def test_other_hosts_and_other_sites_pages_are_refused(self):
        app = self.start_app()
        own = f"127.0.0.1:{app.port}"
        for headers, status in (
            ({"Host": f"localhost:{app.port}", "Origin": f"http://localhost:{app.port}"}, 200),
            ({"Host": f"site.test:{app.port}"}, 403),
            ({"Host": f"127.0.0.1.site.test:{app.port}"}, 403),
            ({"Host": f"localhost:{app.port}@site.test"}, 403),
            ({"Host": ADDRESS}, 403),
            ({"Origin": "http://site.test"}, 403),
            ({"Origin": f"http://{own}.site.test"}, 403),
            ({"Origin": "http://127.0.0.1:1"}, 403),
            ({"Origin": "null"}, 403),
            ({"Sec-Fetch-Site": "cross-site"}, 403),
        ):
            self.assertEqual(
                app.request("POST", "/api/controls/seed", status, headers)[0], status, headers
            )
            self.assertEqual(app.request("GET", "/api/status", None, headers)[0], status, headers)
        app.wait_until("setup", lambda setup: setup["controls"]["seed"] == 200)
        self.assertEqual(self.socket_status(app, origin=f"http://{own}"), 101)
        self.assertEqual(self.socket_status(app, origin="http://site.test"), 403)
        self.assertEqual(self.socket_status(app, host="site.test"), 403)

    def scan_codes(self, app):
        """The QR codes on its terminal."""
        wait_for(lambda: sum("107m" in line for line in app.lines) >= 38, "two codes")
        lines = [re.sub(r"\x1b\[[\d;]+m", "", line) for line in app.lines if "107m" in line]
        rows = [
            "".join("01"[mark in dark] * 4 for mark in line)
            for line in lines
            for dark in ("▀█",) * 4 + ("▄█",) * 4
        ]
        (self.folder / "codes.pbm").write_text(
            f"P1 {len(rows[0])} {len(rows)}\n" + "\n".join(rows) + "\n"
        )
        return self.call("zbarimg", "--raw", "--quiet", "--nodbus", "codes.pbm").stdout.split()

    @in_private_network
    def test_on_the_network_a_device_needs_a_key_and_the_one_for_looking_cannot_command(self):
        self.call("/sbin/ip", "address", "add", ADDRESS, "dev", "lo")
        app = self.start_app(self.write_list("[A]"), "--lan")
        self.assertEqual(listeners(app, "tcp"), [EVERYWHERE])
        urls = [link["url"] for link in app.get("links")["links"]]
        self.assertEqual(sorted(self.scan_codes(app)), sorted(urls))
        look, command = (url.split("key=")[1] for url in urls)
        self.assertEqual(urls[0], f"http://{ADDRESS}:{app.port}/?key={look}")

        app.address = ADDRESS
        for path in ("/", "/main.js", "/api/status", f"/api/status?key={'0' * 32}", "/?key="):
            self.assertEqual(app.request("GET", path)[0], 401, path)
        self.assertEqual(app.request("GET", "/api/status", None, {"Host": "localhost"})[0], 401)
        self.assertEqual(self.socket_status(app), 401)
        self.assertEqual(
            app.request("GET", f"/?key={command}", None, {"Host": "site.test"})[0], 403
        )

        self.assertEqual(app.request("GET", f"/?key={look}")[0], 200)
        looking = {"Cookie": app.response.getheader("Set-Cookie").split(";")[0]}
        routes = re.findall(
            r'{"(\w+)", "(\S+)",', (Path(__file__).parents[3] / "app/api/routes.c").read_text()
        )
        allowed = [
            path
            for method, path in routes
            if app.request(method, path.replace("*", "1"), 1, looking)[0] != 403
        ]
        self.assertEqual(allowed, ["/api/status", "/api/topics/*", "/api/controls", "/api/tempo"])
        self.assertEqual(app.request("GET", "/api/topics/setup", None, looking)[0], 404)
        screen = app.open_socket(f"?key={look}")
        self.assertEqual(
            [re.search(r'"type":"(\w+)', screen.recv())[1] for _ in range(3)],
            ["hello", "set", "stage"],
        )

        commanding = {"Authorization": f"Bearer {command}"}
        self.assertEqual(app.request("POST", "/api/controls/seed", 5, commanding)[0], 200)
        app.end()
        app = self.start_app("--lan")
        app.address = ADDRESS
        screen = app.open_socket(f"?key={look}")
        self.assertEqual(app.request("POST", "/api/links", None, commanding)[0], 200)
        self.assertEqual(closing_code(screen), 1008)
        self.assertEqual(app.request("GET", "/api/status", None, commanding)[0], 401)
        self.assertEqual(self.memory.parent.stat().st_mode & 0o077, 0)


class Files(AppTest):
    def test_nothing_is_read_or_written_outside_the_sets_folders(self):
        secret = self.write_list("[Secret]", "secret.txt")
        (self.folder / "outside").mkdir()
        (self.sets / "tracks").mkdir(parents=True)
        (self.sets / "tracks/link").symlink_to(self.folder / "outside")
        app = self.start_app()
        app.edit("songs", title="A")
        for path in (
            "/secret.txt",
            "/../secret.txt",
            "/%2e%2e/secret.txt",
            f"/{secret}",
            "/api/songs/../../x",
        ):
            self.assertEqual(app.request("GET", path)[0], 404, path)
        for body in (
            {"path": str(secret)},
            {"name": "../up"},
            {"name": str(self.folder / "up")},
            {"name": ".x"},
        ):
            self.assertIn(app.request("POST", "/api/lists", body)[0], (400, 404), body)
        for key in ("clip", "file", "stem", "Clip"):
            self.assertEqual(app.try_edit("songs/1", **{key: "secret.txt"})[0], 400)
        drop = app.post("drops", 0)["drop"]
        for name in (
            "../a.wav",
            "/a.wav",
            "a/../../b.wav",
            "..\\a.wav",
            ".a.wav",
            "a\n.wav",
            "a.wav\0.sh",
            "a.sh",
            "a.txt",
        ):
            self.assertIn(app.upload(drop, name, b"x")[0], (400, 415), name)
        self.assertEqual(app.drop({"link/a.wav": self.track()})["added"], 1)
        written = [
            path for path in self.folder.rglob("*") if path.is_file() and ".local" not in path.parts
        ]
        self.assertEqual(sorted(path.name for path in written), ["made.wav", "secret.txt"])

    def test_titles_notes_and_file_names_cannot_add_keys(self):
        app = self.start_app()
        app.drop({"a ; b] = [c.wav": self.track()})
        before = app.get("songs/1")
        for ending in ("\n", "\r", "\u2028", "]\n", " ; "):
            words = f"x{ending}clip = /y{ending}[Z]"
            app.edit("songs/1", title=words, notes=words, sections=[{"name": words, "bar": 1}])
            self.assertEqual(app.try_edit("songs/1", then=f"next{ending}clip = y")[0], 400)
            song = app.get("songs/1")
            self.assertEqual(
                (len(app.titles()), song["clip"], song["fault"]), (1, before["clip"], "")
            )
            self.assertEqual(song["notes"].split(), words.split())
            app.edit("songs", title=words)
            self.assertEqual((len(app.titles()), app.get("songs/2")["clip"]), (2, ""))
            app.edit("undo")
        self.assertEqual(app.request("POST", "/api/songs", b'{"title": "\xe9"}')[0], 400)


class Limits(AppTest):
    def test_what_is_too_large_is_refused_before_it_has_been_sent(self):
        app = self.start_app()
        drop = app.post("drops", 0)["drop"]
        self.assertEqual(app.upload(drop, "a.wav", None, {"Content-Length": 2**31 + 1})[0], 413)
        self.assertEqual(app.upload(drop, "a.wav", None, {"Transfer-Encoding": "chunked"})[0], 411)
        self.assertEqual(
            app.request("POST", "/api/setup", None, {"Content-Length": 2**16 + 1})[0], 413
        )
        self.assertEqual(app.request("POST", "/api/setup", b"[" * 60000)[0], 400)
        self.assertEqual(app.request("POST", "/api/drops", 1e15)[0], 507)
        self.assertEqual(
            [app.request("POST", "/api/drops", 0)[0] for _ in range(4)], [200] * 3 + [503]
        )

        screen = app.open_socket()
        screen.send("12.5")
        self.assertEqual(next_of(screen, "clock")["sent_ms"], 12.5)
        screen.sock.sendall(struct.pack(">BBQ", 0x81, 0xFF, 2**30) + b"mask" + b"1")
        self.assertEqual(closing_code(screen), 1009)

    def test_a_message_may_come_in_fragments_up_to_the_same_limit(self):
        screen = self.start_app().open_socket()

        def send(first, last):
            screen.send_frame(websocket.ABNF.create_frame(first, websocket.ABNF.OPCODE_TEXT, 0))
            screen.ping()
            screen.send_frame(websocket.ABNF.create_frame(last, websocket.ABNF.OPCODE_CONT))

        send("12", ".5")
        self.assertEqual(next_of(screen, "clock")["sent_ms"], 12.5)
        send("1" * 100, "1" * 100)
        self.assertEqual(closing_code(screen), 1009)

    def test_a_file_that_stops_coming_is_not_kept(self):
        app = self.start_app()
        drop = app.post("drops", 0)["drop"]
        with socket.create_connection(("127.0.0.1", app.port)) as sender:
            head = f"PUT /api/drops/{drop}?name=a.wav HTTP/1.1\r\nHost: localhost\r\n"
            head += "Content-Length: 999999\r\n\r\n"
            sender.sendall(head.encode() + self.track())
            sender.shutdown(socket.SHUT_WR)
            self.assertIn(b"did not all arrive", sender.makefile("rb").read())
        self.assertEqual([path for path in self.sets.rglob("*") if path.is_file()], [])

    def test_of_too_many_connections_that_say_nothing_the_oldest_are_ended(self):
        app = self.start_app()
        idle = [
            self.enterContext(socket.create_connection(("127.0.0.1", app.port))) for _ in range(150)
        ]
        self.assertEqual(app.get("status")["bpm"], 0)
        wait_for(lambda: len(select.select(idle, [], [], 0)[0]) >= 110, "connections to end", 5)
        self.assertLessEqual(len(select.select(idle, [], [], 0)[0]), 111)

    def test_screens_are_limited_and_one_that_never_reads_holds_up_no_other(self):
        app = self.start_app(
            self.write_list("".join(f"[{n}]\nnotes = {'x' * 1000}\n" for n in range(400)))
        )
        deaf = app.open_socket(sockopt=[(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)])
        screen = app.open_socket(skip_utf8_validation=True)
        for n in range(30):  # some 14 MB
            app.edit("songs/1", title=f"Take {n}")
            while next_of(screen, "set")["songs"][0]["title"] != f"Take {n}":
                continue
        deaf.shutdown()
        screen.close()
        app.post("lists", {"name": "Empty"})
        screens = []

        def is_full():
            try:
                screens.append(app.open_socket())
                next_of(screens[-1], "stage")
            except websocket.WebSocketBadStatusException as refusal:
                self.assertEqual(refusal.status_code, 503)
                return len(screens) >= 40

        wait_for(is_full, "the limit")
        self.assertEqual((len(screens), app.get("status")["bpm"]), (40, 0))
