// The kit, the footswitches and the MIDI output, by Web MIDI; and the pads on the screen, which
// pass for one more input.
import {serverTimeOf} from './clock.js';
import {latest, watch} from './connection.js';
import {changeRig, portMaker} from './rig.js';

const SCREEN = {name: 'Keyboard and screen', number: 0, is_on_screen: true};
const LONGEST_MESSAGE = 3;
const [CONTROLLER, SUSTAIN, ALL_NOTES_OFF, STOP, SYSEX] = [0xb0, 64, 123, 0xfc, 0xf0];
const CHANNELS = 16;

/** Its event `change` is for its problem, which is empty if there is none. */
export const midi = Object.assign(new EventTarget(), {problem: ''});

const makeInputs = portMaker([SCREEN.name]);
const makeOutputs = portMaker();

/** @type {Worker} */
let worker;
/** @type {WebMidi | undefined} */
let access;
/** @type {WebMidi | undefined} the same, with leave to send timecode's full frames */
let sysexAccess;
let hasAskedForSysex = false;
let hasScreenPads = false;
/** @type {{number: number, device: WebMidiPort}[]} */
let outputs = [];
/** @type {Map<WebMidiPort, number>} the time of the last message that each has been given */
const sentUntilMs = new Map();

/**
 * @param {number} input
 * @param {ArrayLike<number>} bytes
 * @param {number} timeStamp
 */
function hear(input, bytes, timeStamp) {
  if (!bytes.length || bytes.length > LONGEST_MESSAGE) return;
  worker.postMessage({input, bytes: Array.from(bytes), atMs: serverTimeOf(timeStamp)});
}

/** @param {Map<string, WebMidiPort> | undefined} ports */
const pluggedIn = (ports) =>
  Array.from(ports?.values() || []).filter(({state}) => state !== 'disconnected');

function list() {
  const inputs = makeInputs(pluggedIn(access?.inputs));
  const named = makeOutputs(pluggedIn(access?.outputs));
  outputs = named;
  for (const {number, device} of inputs) {
    device.onmidimessage = ({data, timeStamp}) => hear(number, data, timeStamp);
  }
  const [kit, out] = [inputs, named].map((ports) =>
    ports.map(({name, number}) => ({name, number})),
  );
  changeRig({kit: hasScreenPads ? [...kit, SCREEN] : kit, midi_out: out});
}

/** @param {boolean} areShown */
export function useScreenPads(areShown) {
  hasScreenPads = areShown;
  list();
}

/** @type {(bytes: number[], timeStamp: number) => void} */
export const hearScreenPad = (bytes, timeStamp) => hear(SCREEN.number, bytes, timeStamp);

/**
 * The browser sends by time, so none may be given an earlier one than the last: a note's end must
 * not overtake its start.
 * @param {WebMidiPort} port
 * @param {number[]} bytes
 * @param {number} atMs
 */
function send(port, bytes, atMs) {
  const inOrderMs = Math.max(atMs || performance.now(), sentUntilMs.get(port) || 0);
  sentUntilMs.set(port, inOrderMs);
  const sender = bytes[0] === SYSEX ? sysexAccess?.outputs.get(port.id) : port;
  if (sender && sender.state !== 'disconnected') sender.send(bytes, inOrderMs);
}

/** @param {import('./messages.js').MidiOut[]} messages */
export function sendMidi(messages) {
  for (const {ports, bytes, atMs} of messages) {
    for (const {number, device} of outputs) {
      if ((ports >> number) & 1) send(device, bytes, atMs - serverTimeOf(0));
    }
  }
}

/** For when the app cannot end its own notes. */
export function silenceMidi() {
  for (const port of sentUntilMs.keys()) {
    send(port, [STOP], 0);
    for (let channel = 0; channel < CHANNELS; channel++) {
      for (const number of [SUSTAIN, ALL_NOTES_OFF]) {
        send(port, [CONTROLLER | channel, number, 0], 0);
      }
    }
  }
  sentUntilMs.clear();
}

/** @param {Error} error */
const causeOf = ({name, message}) =>
  ['SecurityError', 'NotAllowedError'].includes(name)
    ? 'MIDI has been refused. Plug in the kit, allow MIDI by the icon beside the address, ' +
      'and reload the page.'
    : `The browser cannot start MIDI (${message}). Close any other program that uses the kit, ` +
      'and reload the page.';

/** @type {(options?: {sysex: boolean}) => Promise<WebMidi> | undefined} */
const ask = (options) => /** @type {any} */ (navigator).requestMIDIAccess?.(options);

// A browser asks the user apart for this. Without it, only the quarter frames are sent.
async function askForSysex() {
  if (hasAskedForSysex || !latest.setup?.controls.mtc) return;
  hasAskedForSysex = true;
  sysexAccess = await ask({sysex: true})?.catch(() => undefined);
}

/** @param {Worker} appWorker */
export async function watchMidi(appWorker) {
  worker = appWorker;
  window.addEventListener('pagehide', silenceMidi);
  try {
    access = await ask();
    if (access) access.onstatechange = list;
    else {
      midi.problem =
        'This browser has no MIDI. Use a microphone, or open Forebeat in Chrome or Edge.';
    }
    list();
  } catch (error) {
    midi.problem = causeOf(/** @type {Error} */ (error));
  }
  midi.dispatchEvent(new Event('change'));
  watch(['setup'], askForSysex);
  askForSysex();
}
