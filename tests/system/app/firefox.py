"""Firefox, worked by WebDriver BiDi, which it speaks with no driver."""
import itertools
import json
import re

import websocket

from harness import Program, wait_for


class Firefox(Program):
    @staticmethod
    def command(folder):
        folder.mkdir()
        return "firefox-esr", "--headless", "--profile", folder, "--remote-debugging-port", 0

    def open(self, url):
        self.wait_for("WebDriver BiDi listening")
        address = re.search(r"ws://[\d.:]+", "\n".join(self.lines))[0]
        self.socket = websocket.create_connection(f"{address}/session", 60, suppress_origin=True)
        self.ids = itertools.count()
        self.ask("session.new", capabilities={})
        self.context = self.ask("browsingContext.create", type="tab")["context"]
        self.ask("browsingContext.navigate", context=self.context, url=url, wait="complete")
        return self

    def ask(self, method, **params):
        sent = next(self.ids)
        self.socket.send(json.dumps({"id": sent, "method": method, "params": params}))
        while (answer := json.loads(self.socket.recv())).get("id") != sent:
            continue
        assert answer["type"] == "success", answer
        return answer["result"]

    def run(self, expression):
        target = {"context": self.context}
        done = self.ask("script.evaluate", expression=expression, target=target, awaitPromise=True)
        assert done["type"] == "success", done
        return done["result"].get("value")

    def text(self, selector="body"):
        return self.run(f"document.querySelector('{selector}').innerText")

    def wait_to_show(self, words, selector="body", seconds=60):
        wait_for(lambda: words in self.text(selector), f"'{words}' in {selector}", seconds)

    def click(self, selector):
        box = f"document.querySelector('{selector}').getBoundingClientRect()"
        x, y = (round(self.run(f"{box}.{side}") + 12) for side in "xy")
        steps = [{"type": "pointerMove", "x": x, "y": y}]
        steps += [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        mouse = {"type": "pointer", "id": "mouse", "actions": steps}
        self.ask("input.performActions", context=self.context, actions=[mouse])
