// How the open song is played: its level, key and outputs, and what follows it.
import {latest} from './connection.js';
import {
  hasChanged,
  labelled,
  make,
  onChange,
  part,
  setChildCount,
  setChoices,
  setText,
  setValue,
} from './dom.js';
import {changeSong} from './edits.js';
import {preview} from './preview.js';
import {fileName} from './words.js';

/** @typedef {import('./types.js').Song} Song */

const OUTPUTS = [
  ['0-0', 'Hall'],
  ['3-4', 'Ears'],
  ['5-6', 'Outputs 5 and 6'],
  ['7-8', 'Outputs 7 and 8'],
  ...[5, 6, 7, 8].map((n) => [`${n}-${n}`, `Output ${n}`]),
];

const keys = () => (latest.tables ? latest.tables.keys : []);

/**
 * With the present one too, if the list was given another by hand.
 * @param {string[][]} choices
 * @param {string} value
 */
const including = (choices, value) =>
  choices.some(([each]) => each === value) ? choices : [...choices, [value, value]];

/** @param {number[]} range */
const makeNumber = ([min, max, step]) =>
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

/** @param {number} index */
function makeStem(index) {
  const outputs = make('select');
  const level = makeNumber(keys().flatMap(({key, range}) => (key === 'level' && range) || []));
  const send = () => {
    const {song} = preview;
    const [first, last] = outputs.value.split('-').map(Number);
    if (!song) return;
    Object.assign(song.stems[index], {first, last, level: Number(level.value)});
    changeSong(song, {stems: song.stems});
  };
  outputs.onchange = send;
  onChange(level, send);
  return make(
    'div',
    {className: 'field'},
    make('span'),
    make('div', {className: 'row'}, outputs, level, 'dB'),
  );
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
  if (
    hasChanged(
      part('stems'),
      song.stems.map(({file}) => file),
    )
  ) {
    part('stems').replaceChildren();
  }
  setChildCount(part('stems'), song.stems.length, makeStem).forEach((field, i) => {
    const {file, first, last, level} = song.stems[i];
    const name = fileName(file).replace(/\.\w+$/, '');
    const outputs = first === 1 && last === 2 ? '0-0' : `${first}-${last}`;
    setText(field.children[0], name);
    setChoices(
      labelled(field.getElementsByTagName('select')[0], `Outputs of ${name}`),
      including(OUTPUTS, outputs),
      outputs,
    );
    setValue(labelled(field.getElementsByTagName('input')[0], `Level of ${name}`), String(level));
  });
}
