// Stands in for Web MIDI, which Chromium cannot start with no ALSA. As with the real one, a message
// has its own time, however late a busy page gets it.

/* exported standInForMidi */
function standInForMidi(names) {
  delete Navigator.prototype.requestMIDIAccess;
  if (!names) return;
  const access = {inputs: new Map(), outputs: new Map()};
  const sent = [];

  function plug(name, state = 'connected') {
    const send = (bytes, atMs) => sent.push([performance.timeOrigin + atMs, ...bytes]);
    access.inputs.set(name, Object.assign(access.inputs.get(name) || {name}, {state}));
    const output = access.outputs.get(name) || {id: name, name, send};
    access.outputs.set(name, Object.assign(output, {state}));
    access.onstatechange?.();
  }

  // A worker keeps time, since a hidden page's own timers are slowed.
  function play(name, hits) {
    const startMs = performance.now() + 500;
    const due = hits.flatMap(([seconds, note, velocity]) => [
      {timeStamp: startMs + 1000 * seconds, data: Uint8Array.of(0x99, note, velocity)},
      {timeStamp: startMs + 1000 * seconds + 20, data: Uint8Array.of(0x89, note, 0)},
    ]);
    due.sort((a, b) => a.timeStamp - b.timeStamp);
    const timer = new Worker('ticks.js');
    timer.onmessage = () => {
      while (due.length && due[0].timeStamp <= performance.now()) {
        access.inputs.get(name).onmidimessage(due.shift());
      }
      if (!due.length) timer.terminate();
    };
    return performance.timeOrigin + startMs;
  }

  names.forEach((name) => plug(name));
  navigator.requestMIDIAccess = async () => access;
  window.fakeMidi = {plug, play, sent};
}
