// The sound cards, and the AudioContext that plays through one of them.
import {changeRig, namedDevices, portMaker, rig, USUAL_DEVICE} from './rig.js';

/** @typedef {import('./messages.js').SoundRequest} SoundRequest */

const MOST_CHANNELS = 32; // as MOST_OF_A_KIND
const USUAL_RATE_HZ = 48000;
const LOOK_MS = 250;
const LATENCY_LOOKS = 40; // Chrome gives it in steps of 8 ms, and wavers between those
const LATENCY_SLACK_MS = 3; // the backing must not waver with it

/** Its event `change` is for either. */
export const sound = Object.assign(new EventTarget(), {
  /** @type {AudioWorkletNode | undefined} */
  node: undefined,
  /** A browser makes no sound until the page has been touched. */
  awaitsTouch: false,
});

const canChoose = 'setSinkId' in AudioContext.prototype;
const makeCards = portMaker();

/** @type {Map<string, string>} */
let sinks = new Map();
/** @type {AudioContext | undefined} */
let context;
/** @type {number[]} */
let latenciesMs = [];

function announce() {
  sound.awaitsTouch = Boolean(context && context.state !== 'running');
  sound.dispatchEvent(new Event('change'));
}

/** The browser names no card until the microphone has been allowed. */
export async function listCards() {
  const named = canChoose ? await namedDevices('audiooutput') : [];
  const cards = makeCards(named.map(({label, deviceId}) => ({name: label, deviceId})));
  const probe = new AudioContext();
  const usual = {name: USUAL_DEVICE, number: probe.destination.maxChannelCount};
  probe.close();
  sinks = new Map(cards.map(({name, device}) => [name, device.deviceId]));
  changeRig({cards: [usual, ...cards.map(({name, number}) => ({name, number}))]});
}

function watchLatency() {
  if (!context || context.state !== 'running') return;
  latenciesMs = [1000 * (context.baseLatency + (context.outputLatency || 0)), ...latenciesMs].slice(
    0,
    LATENCY_LOOKS,
  );
  const usualMs = latenciesMs.reduce((a, b) => a + b) / latenciesMs.length;
  if (Math.abs(usualMs - rig.output_ms) > LATENCY_SLACK_MS) changeRig({output_ms: usualMs});
}

/**
 * @param {SoundRequest} request
 * @param {import('./messages.js').Core} core
 */
async function open({card, buffer_frames: frames}, core) {
  const sinkId = card ? sinks.get(card) || '' : {type: 'none'};
  const options = {latencyHint: frames / USUAL_RATE_HZ, sinkId};
  const opened = (context = new AudioContext(options));
  const {destination} = opened;
  const channels = Math.max(Math.min(destination.maxChannelCount, MOST_CHANNELS), 1);
  opened.onstatechange = announce;
  if (destination.maxChannelCount) destination.channelCount = channels;
  destination.channelInterpretation = 'discrete';
  await opened.audioWorklet.addModule('worklet.js');
  sound.node = new AudioWorkletNode(opened, 'forebeat', {
    outputChannelCount: [channels],
    processorOptions: core,
  });
  sound.node.onprocessorerror = () => changeRig({rate_hz: 0});
  sound.node.connect(destination);
  const speakers = Array.from({length: card ? channels : 0}, (_, i) => ({
    name: `${card}:output ${i + 1}`,
    number: i,
  }));
  return {speakers, rate_hz: opened.sampleRate, failure: ''};
}

/**
 * Each must wait for the last.
 * @param {SoundRequest} request
 * @param {import('./messages.js').Core} core
 */
export async function startSound(request, core) {
  if (request.number === rig.sound) return;
  const silence = (failure = '') => ({speakers: [], rate_hz: 0, failure});
  await context?.close().catch(() => {});
  context = sound.node = undefined;
  latenciesMs = [];
  const fields = request.buffer_frames
    ? await open(request, core).catch(({message}) => silence(message))
    : silence();
  changeRig({...fields, sound: request.number});
  announce();
}

export function watchSound() {
  for (const type of ['pointerdown', 'pointerup', 'keydown']) {
    window.addEventListener(type, () => context?.resume().catch(() => {}), true);
  }
  navigator.mediaDevices.addEventListener('devicechange', listCards);
  setInterval(watchLatency, LOOK_MS);
  return listCards();
}
