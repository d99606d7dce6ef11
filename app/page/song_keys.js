// How the open song is played: its level, key and click, and what follows it.
import {latest} from './connection.js';
import {make, onChange, part, setChildCount, setChoices, setValue} from './dom.js';
import {changeSong} from './edits.js';
import {preview} from './preview.js';

/** @typedef {import('./types.js').Song} Song */

const keys = () => (latest.tables ? latest.tables.keys : []);

/**
 * With the present one too, if the list was given another by hand.
 * @param {string[][]} choices
 * @param {string} value
 */
export const including = (choices, value) =>
  choices.some(([each]) => each === value) ? choices : [...choices, [value, value]];

/** @param {number[]} range */
export const makeNumber = ([min, max, step]) =>
  make('input', {type: 'number', min: `${min}`, max: `${max}`, step: `${step || 'any'}`});

/** @param {number} index */
function makeKey(index) {
  const {key, name, range} = keys()[index];
  const send = (/** @type {unknown} */ value) =>
    preview.song && changeSong(preview.song, {[key]: value});
  const input = range ? makeNumber(range) : make('select');
  if (input instanceof HTMLInputElement) {
    onChange(input, (text) => send(text ? Number(text) : null));
  } else input.onchange = () => send(input.value);
  return make('label', {className: 'field'}, make('span', {}, name), input);
}

/** @param {Song} song */
export function showSongKeys(song) {
  setChildCount(part('song-keys'), keys().length, makeKey).forEach((field, i) => {
    const {key, choices} = keys()[i];
    const input = field.children[1];
    const text = String(song.keys[key]);
    field.hidden = !(key in song.keys);
    if (field.hidden) return;
    if (input instanceof HTMLInputElement) setValue(input, text);
    if (input instanceof HTMLSelectElement && choices) {
      setChoices(input, including(choices, text), text);
    }
  });
}
