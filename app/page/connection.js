// Keeps in touch with the app, and has the latest of what it has said.
import {forgetClock, setClock} from './clock.js';
import {openTopics, request} from './transport.js';

const PING_MS = 500;
const LONGEST_SILENCE_MS = 2500;
const RETRY_MS = 700;

/**
 * @typedef {object} Latest
 * @property {{is_open: boolean, refusal: string}} connection
 * @property {import('./types.js').Tables} [tables] which come before any topic
 * @property {{access: 'look' | 'command'}} [hello]
 * @property {import('./types.js').Stage} [stage]
 * @property {import('./types.js').SetList} [set]
 * @property {import('./types.js').Setup} [setup]
 * @property {import('./types.js').Import} [import]
 */

/** @type {Latest} */
export const latest = {connection: {is_open: false, refusal: ''}};

const topics = new EventTarget();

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

/** @param {Latest['connection']} connection */
function setConnection(connection) {
  latest.connection = connection;
  refresh('connection');
}

// A page in the background has its timers slowed, so silence counts only from a ping on.
function listen() {
  let waitingSinceMs = performance.now();
  const ping = () => {
    if (waitingSinceMs && performance.now() > waitingSinceMs + LONGEST_SILENCE_MS) return lose();
    waitingSinceMs = waitingSinceMs || performance.now();
    line.ping(performance.now());
  };
  const timer = setInterval(ping, PING_MS);
  const lose = () => {
    clearInterval(timer);
    line.close();
    forgetClock();
    retry('');
  };
  const onMessage = (/** @type {any} */ message) => {
    waitingSinceMs = 0;
    if (message.type === 'clock') {
      setClock(message);
      if (!latest.connection.is_open) setConnection({is_open: true, refusal: ''});
    } else {
      Object.assign(latest, {[message.type]: message});
      refresh(message.type);
    }
  };
  const line = openTopics({onOpen: ping, onMessage, onClose: lose});
}

/** @param {import('./types.js').Tables} tables */
function takeTables(tables) {
  if (latest.tables) return;
  latest.tables = tables;
  refresh('tables');
}

/** @param {string} refusal */
function retry(refusal) {
  setConnection({is_open: false, refusal});
  setTimeout(connect, RETRY_MS);
}

// A WebSocket does not say why it was refused, and after each that fails, Firefox waits longer with
// the next. So one is opened only once a plain request has worked.
export function connect() {
  const aborter = new AbortController();
  const timer = setTimeout(() => aborter.abort(), LONGEST_SILENCE_MS);
  request('GET', 'controls', undefined, aborter.signal)
    .then(takeTables)
    .then(listen, (error) => retry(error.status ? error.message : ''))
    .finally(() => clearTimeout(timer));
}
