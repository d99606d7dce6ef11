// Asks things of the app, and shows what it refuses.
import {serverTimeOf} from './clock.js';
import {say} from './dom.js';
import {request} from './transport.js';

const LONGEST_PRESS_MS = 3000; // Forebeat refuses one that is half as old

/**
 * @param {string} path
 * @returns {Promise<any>}
 */
export const get = (path) => request('GET', path);

/**
 * @param {string} path
 * @param {unknown} [body]
 * @returns {Promise<any>}
 */
export const post = (path, body) => request('POST', path, body);

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * The same, but it shows any refusal, and then gives nothing.
 * @param {string} path
 * @param {unknown} [body]
 */
export const tell = (path, body) => post(path, body).catch((error) => say(messageOf(error), true));

/**
 * The same for what is to act now or not at all. Forebeat is told when it was pressed.
 * @param {string} path
 * @param {unknown} [body]
 * @param {number} [pressedMs] by performance.now()
 */
export async function press(path, body, pressedMs = performance.now()) {
  const sentMs = serverTimeOf(pressedMs);
  if (Number.isNaN(sentMs)) return say('There is no connection, so that was not sent.', true);
  const timer = setTimeout(
    () => say('Forebeat has not answered yet. A press that it gets late is not obeyed.', true),
    LONGEST_PRESS_MS,
  );
  const answer = await tell(`${path}?sent_ms=${sentMs.toFixed()}`, body);
  clearTimeout(timer);
  return answer;
}

/**
 * @param {string} symbol
 * @param {number} value
 */
export const setControl = (symbol, value) => tell(`controls/${symbol}`, value);
