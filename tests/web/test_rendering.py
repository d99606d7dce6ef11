"""The same core, compiled for a browser and natively, plays the same."""

import shutil

import drummers
import tunes
from harness import BUILD, BUNDLE
from web_site import WebTest

CLICK, SHADOW, BASS, BACKING = range(1, 5)
WORKER = """
import load from './render-take.js';
onunhandledrejection = ({reason}) => postMessage(String(reason.stack || reason));
onmessage = async ({data: words}) => {
  const program = await load({lockFile: () => true});
  for (const name of [words[0], ...words.slice(3)]) {
    program.FS.writeFile(name, new Uint8Array(await (await fetch(name)).arrayBuffer()));
  }
  program.callMain(['/bundle', ...words]);
  postMessage(program.FS.readFile(words[1], {encoding: 'utf8'}));
};
"""
RENDER = """
const worker = new Worker('render_worker.js', {type: 'module'});
worker.onmessage = worker.onerror = ({data, message}) => {
  worker.terminate();
  arguments[1](data || message);
};
worker.postMessage(arguments[0]);
"""


class Rendering(WebTest):
    def cases(self):
        """Each is a take, a player, and perhaps a clip."""
        bass, keys = tunes.stems(150, 8)
        recording = tunes.write(self.folder / "song 150bpm.wav", bass + keys)
        for player in (CLICK, SHADOW, BASS, BACKING):
            yield self.performance(16), player
        yield self.performance(16), BACKING, recording
        self.call("sox", self.recording(6), "-r", 48000, "mic.wav")
        yield self.folder / "mic.wav", BACKING, recording
        for number, (take, _) in enumerate(drummers.real_takes()[:8]):
            yield take, CLICK + number % 4

    def test_the_events_of_a_range_of_takes_are_those_of_the_native_build(self):
        for ending in ("js", "wasm"):
            shutil.copy(BUILD / f"wasm/render-take.{ending}", self.site)
        (self.site / "render_worker.js").write_text(WORKER)
        page = self.open_page()
        page.wait_until_shown()
        for take, player, *clip in self.cases():
            for path in (take, *clip):
                shutil.copyfile(path, self.site / path.name)
            words = [take.name, "events.txt", str(player), *(path.name for path in clip)]
            self.call(BUILD / "render-take", BUNDLE, *words, cwd=self.site)
            native = [
                row.split("\t") for row in (self.site / "events.txt").read_text().splitlines()
            ]
            text = page.driver.execute_async_script(RENDER, words)
            self.assertIn("\t", text)
            ours = [row.split("\t") for row in text.splitlines()]
            self.assertGreater(sum(row[2] == "out" for row in native), 200, words)
            self.assertEqual([row[2:4] for row in ours], [row[2:4] for row in native], words)
            apart_s = max(abs(float(a[0]) - float(b[0])) for a, b in zip(ours[1:], native[1:]))
            self.assertLess(apart_s, 1e-4, words)
