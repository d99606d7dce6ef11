// Keeps a WebSocket to the server open, with the latest of what it has said, and its clock.
import {request} from './api.js';

const PING_MS = 500;
const LONGEST_SILENCE_MS = 2500;
const RETRY_MS = 700;
const CLOCK_SAMPLES = 16;

/**
 * @typedef {object} Latest
 * @property {{is_open: boolean, refusal: string}} connection
 * @property {{access: 'look' | 'command'}} [hello]
 * @property {import('./types.js').Stage} [stage]
 * @property {import('./types.js').SetList} [set]
 * @property {import('./types.js').Setup} [setup]
 * @property {import('./types.js').Import} [import]
 */

/** @type {Latest} */
export const latest = {connection: {is_open: false, refusal: ''}};

const topics = new EventTarget();

/** @type {{tripMs: number, aheadMs: number}[]} */
let clockSamples = [];
let aheadMs = 0;

/**
 * @param {(keyof Latest)[]} names
 * @param {() => void} listener
 */
export function watch(names, listener) {
  for (const name of names) topics.addEventListener(name, listener);
}

/**
 * Has a topic shown again, as after a change that was refused.
 * @param {keyof Latest} name
 */
export function refresh(name) {
  topics.dispatchEvent(new Event(name));
}

/** The time by the server's clock. */
export const serverMs = () => performance.now() + aheadMs;

/**
 * The quickest trip there and back leaves the least doubt.
 * @param {{sent_ms: number, now_ms: number}} clock
 */
function setClock(clock) {
  const tripMs = performance.now() - clock.sent_ms;
  clockSamples = [{tripMs, aheadMs: clock.now_ms - clock.sent_ms - tripMs / 2}, ...clockSamples];
  clockSamples.length = Math.min(clockSamples.length, CLOCK_SAMPLES);
  aheadMs = clockSamples.reduce((a, b) => (b.tripMs < a.tripMs ? b : a)).aheadMs;
}

/** @param {Latest['connection']} connection */
function setConnection(connection) {
  latest.connection = connection;
  refresh('connection');
}

// A WebSocket does not say why it was refused, but the same by HTTP does.
function askWhy() {
  request('status').catch((error) => {
    if (error.status && !latest.connection.is_open) {
      setConnection({is_open: false, refusal: error.message});
    }
  });
}

// A page in the background has its timers slowed, so silence counts only from a ping on.
export function connect() {
  const socket = new WebSocket(`ws://${location.host}/api/socket`);
  let waitingSinceMs = performance.now();
  const ping = () => {
    if (waitingSinceMs && performance.now() > waitingSinceMs + LONGEST_SILENCE_MS) return lose();
    waitingSinceMs = waitingSinceMs || performance.now();
    if (socket.readyState === WebSocket.OPEN) socket.send(performance.now().toFixed(2));
  };
  const timer = setInterval(ping, PING_MS);
  const lose = () => {
    clearInterval(timer);
    socket.onclose = socket.onmessage = socket.onopen = null;
    socket.close();
    setConnection({...latest.connection, is_open: false});
    askWhy();
    setTimeout(connect, RETRY_MS);
  };
  socket.onclose = lose;
  socket.onopen = () => {
    clockSamples = [];
    ping();
    setConnection({is_open: true, refusal: ''});
  };
  socket.onmessage = (event) => {
    const message = JSON.parse(event.data);
    waitingSinceMs = 0;
    if (message.type === 'clock') return setClock(message);
    Object.assign(latest, {[message.type]: message});
    refresh(message.type);
  };
}
