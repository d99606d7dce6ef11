"""Firefox, worked by WebDriver BiDi, which it speaks with no driver."""
import itertools
import json
import re

import websocket

from harness import Program, wait_for


class Firefox(Program):
    @staticmethod
    def command(folder, url):
        folder.mkdir()
        return "firefox-esr", "--headless", "--profile", folder, "--remote-debugging-port", 0, url

    def take_over(self, url):
        """Works the tab that has that address. From now on, a worker that starts another may hang:
        Firefox has it wait for the debugger."""
        self.wait_for("WebDriver BiDi listening")
        address = re.search(r"ws://[\d.:]+", "\n".join(self.lines))[0]
        self.socket = websocket.create_connection(f"{address}/session", 60, suppress_origin=True)
        self.ids = itertools.count()
        self.ask("session.new", capabilities={})

        def tabs():
            every = self.ask("browsingContext.getTree", maxDepth=0)["contexts"]
            return [tab["context"] for tab in every if tab["url"].startswith(url)]

        wait_for(tabs, f"a tab for {url}")
        self.context = tabs()[0]
        self.ask("browsingContext.activate", context=self.context)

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
        return self.run(f"document.querySelector('{selector}')?.innerText ?? ''")

    def wait_to_show(self, words, selector="body", seconds=60):
        wait_for(lambda: words in self.text(selector), f"'{words}' in {selector}", seconds)

    def click(self, selector):
        box = f"document.querySelector('{selector}').getBoundingClientRect()"
        x, y = (round(self.run(f"{box}.{side}") + 12) for side in "xy")
        steps = [{"type": "pointerMove", "x": x, "y": y}]
        steps += [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        mouse = {"type": "pointer", "id": "mouse", "actions": steps}
        self.ask("input.performActions", context=self.context, actions=[mouse])
