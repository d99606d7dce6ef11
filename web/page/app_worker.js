// Runs the app, which is the installed app's own C, and is its event loop.
import {answerTabs, serveTabs} from './api_server.js';
import {lockFile, mountStore} from './file_system.js';
import load from './forebeat.js';
import {Store} from './store.js';

const TURN_MS = 20; // as APP_TURN_S
const [MIC_IN, MIDI_OUT] = [1, 2]; // as in ClientPort
const SKEW_SLACK_MS = 2; // Date.now() has only whole milliseconds

/** @type {any} */
let app;
let rig = '';
let told = '';
const skewMs = new Float64Array(new SharedArrayBuffer(8));

const alarm = new MessageChannel();
let isWoken = false;

function wake() {
  if (!isWoken) alarm.port2.postMessage(null);
  isWoken = true;
}

// The worklet has no clock but Date.now(), which the system may set at any time.
function watchSkew() {
  const nowMs = performance.timeOrigin + performance.now() - Date.now() - 0.5;
  if (Math.abs(nowMs - skewMs[0]) > SKEW_SLACK_MS) skewMs[0] = nowMs;
}

function sendMidi() {
  /** @type {import('./messages.js').MidiOut[]} */
  const midi = [];
  for (let at; (at = app._web_take_midi());) {
    const [timeS] = new Float64Array(app.wasmMemory.buffer, at, 1);
    const [size] = new Uint8Array(app.wasmMemory.buffer, at + 8, 1);
    midi.push({
      ports: app._web_connections(MIDI_OUT),
      bytes: Array.from(new Uint8Array(app.wasmMemory.buffer, at + 9, size)),
      atMs: 1000 * timeS,
    });
  }
  if (midi.length) self.postMessage({midi});
}

function askOfDevices() {
  const sound = app.UTF8ToString(app._web_sound_request());
  const microphones = app._web_connections(MIC_IN);
  if (sound + microphones !== told) self.postMessage({sound: JSON.parse(sound), microphones});
  told = sound + microphones;
}

function takeTurn() {
  isWoken = false;
  watchSkew();
  sendMidi();
  app._web_turn();
  askOfDevices();
  answerTabs();
}

const takeRig = () => app.ccall('web_set_rig', null, ['string'], [rig]);

/** @param {boolean} wasInterrupted */
async function start(wasInterrupted) {
  const opening = Store.open((unsaved) => self.postMessage({unsaved}));
  const module = await WebAssembly.compile(await (await fetch('forebeat.wasm')).arrayBuffer());
  const loaded = await load({
    wake,
    lockFile,
    /** @type {(imports: WebAssembly.Imports, receive: Function) => unknown} */
    instantiateWasm: (imports, receive) =>
      WebAssembly.instantiate(module, imports).then((instance) => receive(instance, module)),
  });
  const store = await opening;
  await mountStore(loaded, store);
  app = loaded;
  takeRig();
  const failure = app._web_start(wasInterrupted);
  if (failure) throw new Error(app.UTF8ToString(failure));
  self.postMessage({core: {module, memory: app.wasmMemory, stack: app._web_audio_stack(), skewMs}});
  alarm.port1.onmessage = takeTurn;
  setInterval(wake, TURN_MS);
  serveTabs(app, store, wake);
}

self.onunhandledrejection = ({reason}) => self.postMessage({failure: reason.message});
self.onmessage = ({data}) => {
  if (data.rig) rig = data.rig;
  if (data.rig && app) takeRig();
  if (data.bytes && app) {
    const atMs = data.atMs || performance.timeOrigin + performance.now();
    app._web_give_midi(data.input, atMs / 1000, data.bytes.length, ...data.bytes);
  }
  if (data.starts) start(data.wasInterrupted);
};
