// Plays the open song in this browser, with its grid as a click. The gig's sound is not touched.
import {find} from './dom.js';
import {request} from './transport.js';

/** @typedef {import('./types.js').Song} Song */

/**
 * @typedef {object} Sound
 * @property {Int16Array} samples
 * @property {number} rate
 * @property {Float32Array} peaks of each PEAK_FRAMES, as shares of the highest
 * @property {number} highest
 * @property {AudioBuffer} [buffer]
 */

/**
 * @typedef {object} Playing
 * @property {number} origin the audio clock's time at the song's start
 * @property {number} planned how far into the song the clicks have been
 * @property {GainNode} output
 * @property {AudioBufferSourceNode} [source]
 * @property {number} timer
 */

export const PEAK_FRAMES = 64;
const WAV_RATE_AT = 24;
const WAV_HEAD = 44;
const BUSY = 503;
const PLAN_MS = 60;
const AHEAD_S = 0.25;
const MUSIC_PEAK = 0.6;
const CLICK_PEAK = 0.4;
const CLICK_S = 0.04;

/** The song, and the place in it. Its event `change` is for any of these. */
export const preview = Object.assign(new EventTarget(), {
  song: /** @type {Song | undefined} */ (undefined),
  sound: /** @type {Sound | undefined} */ (undefined),
  /** A grid that is heard and drawn in place of the song's. */
  other: /** @type {import('./types.js').OtherGrid | undefined} */ (undefined),
  isTapping: false,
});

/** @type {AudioContext | undefined} */
let context;
/** @type {Playing | undefined} */
let playing;
let restingSeconds = 0;

export const isPlaying = () => Boolean(playing);
export const announce = () => preview.dispatchEvent(new Event('change'));

/** The place that is being heard, in seconds. */
export function position() {
  if (!playing || !context) return restingSeconds;
  const latency = (context.outputLatency || 0) + (context.baseLatency || 0);
  return Math.max(restingSeconds, context.currentTime - latency - playing.origin);
}

/**
 * It is made as loud as it can be, but a new mix of a song no louder than its last.
 * @param {number} number
 * @param {Sound | undefined} last
 * @param {AbortSignal} signal
 * @returns {Promise<Sound>}
 */
export async function fetchSound(number, last, signal) {
  let bytes;
  while (!bytes) {
    bytes = await request('GET', `songs/${number}/sound`, undefined, signal).catch((error) => {
      if (error.status !== BUSY) throw error;
      return new Promise((resolve) => setTimeout(resolve, 400));
    });
  }
  const samples = new Int16Array(bytes, WAV_HEAD);
  const peaks = new Float32Array(Math.ceil(samples.length / PEAK_FRAMES));
  for (let i = 0; i < samples.length; i++) {
    const block = Math.floor(i / PEAK_FRAMES);
    peaks[block] = Math.max(peaks[block], Math.abs(samples[i]));
  }
  const highest = peaks.reduce((a, b) => Math.max(a, b), last ? last.highest : 1);
  return {
    samples,
    rate: new DataView(bytes).getUint32(WAV_RATE_AT, true),
    peaks: peaks.map((peak) => peak / highest),
    highest,
  };
}

/**
 * @param {AudioNode} output
 * @param {number} time
 * @param {boolean} isDownbeat
 */
function click(output, time, isDownbeat) {
  const tone = new OscillatorNode(output.context, {frequency: isDownbeat ? 1760 : 1175});
  const level = new GainNode(output.context, {gain: CLICK_PEAK});
  level.gain.setValueAtTime(CLICK_PEAK, time).exponentialRampToValueAtTime(0.001, time + CLICK_S);
  tone.connect(level).connect(output);
  tone.start(time);
  tone.stop(time + CLICK_S);
}

// Clicks are planned only a little ahead, so that an edit to the grid is heard at once.
function plan() {
  const {song} = preview;
  if (!playing || !context || !song) return;
  if (position() >= song.length_s) return stop();
  const {origin, planned, output} = playing;
  const until = (playing.planned = context.currentTime - origin + AHEAD_S);
  if (preview.isTapping || !find('with-click', HTMLInputElement).checked) return;
  const {beats, bars} = preview.other || song;
  beats.forEach((seconds, beat) => {
    if (seconds >= planned && seconds < until) {
      click(output, origin + seconds, bars.includes(beat));
    }
  });
}

/**
 * @param {Sound} sound
 * @param {BaseAudioContext} audio
 */
function makeSource(sound, audio) {
  if (!sound.buffer) {
    sound.buffer = audio.createBuffer(1, sound.samples.length, sound.rate);
    const channel = sound.buffer.getChannelData(0);
    for (let i = 0; i < channel.length; i++) {
      channel[i] = (MUSIC_PEAK * sound.samples[i]) / sound.highest;
    }
  }
  return new AudioBufferSourceNode(audio, {buffer: sound.buffer});
}

export function stop() {
  if (!playing) return;
  restingSeconds = position();
  clearInterval(playing.timer);
  playing.output.disconnect();
  if (playing.source) playing.source.stop();
  playing = undefined;
  announce();
}

export function play() {
  const {song, sound} = preview;
  if (playing || !song) return;
  // Or an iPhone's silent switch would mute it.
  const {audioSession} = /** @type {any} */ (navigator);
  if (audioSession) audioSession.type = 'playback';
  context = context || new AudioContext();
  context.resume();
  if (restingSeconds >= song.length_s) restingSeconds = 0;
  const output = new GainNode(context);
  const source = sound && makeSource(sound, context);
  const start = context.currentTime + 0.05;
  output.connect(context.destination);
  if (source) source.connect(output);
  if (source) source.start(start, restingSeconds);
  playing = {
    origin: start - restingSeconds,
    planned: restingSeconds - 1e-3,
    output,
    source,
    timer: window.setInterval(plan, PLAN_MS),
  };
  plan();
  announce();
}

/** @param {number} seconds */
export function seek(seconds) {
  const wasPlaying = isPlaying();
  stop();
  restingSeconds = Math.max(0, Math.min(preview.song ? preview.song.length_s : 0, seconds));
  if (wasPlaying) play();
  announce();
}
