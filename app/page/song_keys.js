// How the open song is played: its level, key and outputs, and what follows it.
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

/**
 * A key of the set list, as a menu or else as a number.
 * @typedef {object} Key
 * @property {string} key
 * @property {string} name
 * @property {(song: Song) => string | number} value
 * @property {(song: Song) => unknown} [applies]
 * @property {string[][]} [choices]
 * @property {string[]} [range] the least, the most and the step
 */

const SEMITONES = Array.from({length: 13}, (_, i) => 6 - i).map((n) => [
  String(n),
  n
    ? `${Math.abs(n)} semitone${Math.abs(n) > 1 ? 's' : ''} ${n > 0 ? 'up' : 'down'}`
    : 'As recorded',
]);
const METERS = ['2/4', '3/4', '4/4', '5/4', '6/8', '7/8', '9/8', '12/8'].map((meter) => [
  meter,
  meter,
]);
const LEVELS = ['-60', '24', '0.1'];
const OUTPUTS = [
  ['0-0', 'Hall'],
  ['3-4', 'Ears'],
  ['5-6', 'Outputs 5 and 6'],
  ['7-8', 'Outputs 7 and 8'],
  ...[5, 6, 7, 8].map((n) => [`${n}-${n}`, `Output ${n}`]),
];

/** @type {Key[]} */
const KEYS = [
  {
    key: 'tempo',
    name: 'Tempo',
    range: ['20', '500', 'any'],
    value: (song) => song.bpm || '',
    applies: (song) => !song.has_tempo_map,
  },
  {
    key: 'meter',
    name: 'Meter',
    choices: METERS,
    value: (song) => song.meter || '4/4',
    applies: (song) => !song.has_recording,
  },
  {
    key: 'level',
    name: 'Level, dB',
    range: LEVELS,
    value: (song) => song.level,
    applies: (song) => song.has_recording,
  },
  {
    key: 'transpose',
    name: 'Key',
    choices: SEMITONES,
    value: (song) => song.transpose,
    applies: (song) => song.bars.length,
  },
  {
    key: 'split',
    name: 'Outputs',
    value: (song) => song.split,
    applies: (song) => song.has_recording && song.clip,
    choices: [
      ['off', 'Both sides to the hall'],
      ['left', 'Left side to the ears'],
      ['right', 'Right side to the ears'],
    ],
  },
  {
    key: 'click',
    name: 'Click',
    choices: [
      ['on', 'In the ears'],
      ['off', 'None of Forebeat’s'],
    ],
    value: (song) => song.click,
  },
  {
    key: 'follow',
    name: 'Follows',
    choices: [
      ['beat', 'The drummer’s beat'],
      ['form', 'Beat and form'],
      ['off', 'Its own tempo'],
    ],
    value: (song) => song.follow,
  },
  {
    key: 'then',
    name: 'At its end',
    value: (song) => song.then,
    choices: [
      ['next', 'Get the next song ready'],
      ['segue', 'Run into the next song'],
      ['wait', 'Stay on this song'],
    ],
  },
];

/**
 * With the present one too, if the list was given another by hand.
 * @param {string[][]} choices
 * @param {string} value
 */
const including = (choices, value) =>
  choices.some(([each]) => each === value) ? choices : [...choices, [value, value]];

/** @param {string[]} range */
const makeNumber = ([min, max, step]) => make('input', {type: 'number', min, max, step});

/** @param {number} index */
function makeKey(index) {
  const {key, name, range} = KEYS[index];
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
  const level = makeNumber(LEVELS);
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
  setChildCount(part('song-keys'), KEYS.length, makeKey).forEach((field, i) => {
    const {value, applies, choices} = KEYS[i];
    const input = field.children[1];
    const text = String(value(song));
    field.hidden = Boolean(applies && !applies(song));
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
