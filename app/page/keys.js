// The stage's commands, and the keys that press them in this browser. A page-turner pedal is a
// keyboard with two or four keys, so each can be changed.
import {latest} from './connection.js';

const STORED = 'forebeat-keys';
const HELD_MS = 200; // a page-turner that is held sends whole presses, sooner than this

export const commands = () => (latest.tables ? latest.tables.commands : []);

/** @type {Record<string, string>} */
const KEY_NAMES = {
  ' ': 'Space',
  'Escape': 'Esc',
  'ArrowLeft': '←',
  'ArrowRight': '→',
  'ArrowUp': '↑',
  'ArrowDown': '↓',
};

/** @returns {Record<string, string>} */
function readTaught() {
  try {
    return JSON.parse(localStorage.getItem(STORED) || '{}');
  } catch {
    return {};
  }
}

/** The command of each key that has been taught, the latest last; or nothing, once forgotten. */
const taught = new Map(Object.entries(readTaught()));

/** @param {KeyboardEvent} event */
export const keyOf = ({key}) => (key.length === 1 ? key.toLowerCase() : key);

/**
 * @param {string} key
 * @returns {string | undefined}
 */
export function commandOf(key) {
  const usual = commands().find(({keys}) => keys.includes(key));
  return taught.has(key) ? taught.get(key) : usual && usual.symbol;
}

let last = {key: '', timeStamp: 0};

/**
 * However long a run of repeats lasts, it is one press. To be asked of each.
 * @param {KeyboardEvent} event
 */
export function isRepeat({key, timeStamp, repeat}) {
  const isSoon = key === last.key && timeStamp < last.timeStamp + HELD_MS;
  last = {key, timeStamp};
  return repeat || isSoon;
}

/**
 * The key to show for a command, or nothing if all its keys have gone to others.
 * @param {string} symbol
 */
export function keyName(symbol) {
  const keys = [...Array.from(taught.keys()).reverse(), ...commands().flatMap((each) => each.keys)];
  const key = keys.find((each) => commandOf(each) === symbol) || '';
  return KEY_NAMES[key] || (key.length === 1 ? key.toUpperCase() : key);
}

/**
 * @param {string} key
 * @param {string} symbol or nothing, to have it do nothing
 */
export function teachKey(key, symbol) {
  taught.delete(key);
  taught.set(key, symbol);
  localStorage.setItem(STORED, JSON.stringify(Object.fromEntries(taught)));
}

export function forgetTaughtKeys() {
  taught.clear();
  localStorage.removeItem(STORED);
}
