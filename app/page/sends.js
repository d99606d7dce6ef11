// What the open song's sections send to the band's gear.

import {latest, watch} from './connection.js';
import {find, labelled, make, part, setChildCount, setChoices, setText} from './dom.js';
import {changeSong} from './edits.js';
import {preview} from './preview.js';
import {sectionLabel} from './sections.js';

/** @typedef {import('./types.js').Song} Song */
/** @typedef {import('./types.js').Send} Send */

/** The fields that each kind of send has. */
const FIELDS = /** @type {Record<string, string[]>} */ ({
  program: ['number', 'channel'],
  controller: ['number', 'value', 'channel'],
  note: ['number', 'value', 'channel'],
  osc: ['address'],
});

const kind = () => find('send-kind', HTMLSelectElement).value;
const field = (/** @type {string} */ name) => find(`send-${name}`, HTMLInputElement);

/** @param {(sends: Send[]) => Send[]} change */
function edit(change) {
  const {song} = preview;
  if (!song) return;
  song.sends = change(song.sends);
  changeSong(song, {sends: song.sends});
  showSends(song);
}

/** @param {Event} event */
function add(event) {
  event.preventDefault();
  const [section, only] = find('send-section', HTMLSelectElement).value.split(' ');
  const values = FIELDS[kind()].map(
    (name) => (name === 'channel' ? 'channel ' : '') + field(name).value,
  );
  const message = `${kind()} ${values.join(', ')}`;
  edit((sends) => [...sends, {section: Number(section), is_only_there: Boolean(only), message}]);
}

/** @param {number} index */
const makeSend = (index) =>
  make(
    'li',
    {className: 'row'},
    make('span', {className: 'grow'}),
    make('button', {onclick: () => edit((sends) => sends.filter((_, i) => i !== index))}, '×'),
  );

/**
 * A name that several sections have can stand for all of them, or for one.
 * @param {Song} song
 */
const sectionChoices = (song) =>
  song.sections.flatMap(({name}, i) => {
    const label = sectionLabel(song, i);
    const isFirst = song.sections.findIndex((section) => section.name === name) === i;
    const all = isFirst ? [[`${i + 1}`, label === name ? name : `Each ${name}`]] : [];
    return label === name ? all : [...all, [`${i + 1} only`, label]];
  });

function showFields() {
  for (const name of ['number', 'value', 'channel', 'address']) {
    const label = field(name).parentElement;
    if (label) label.hidden = !FIELDS[kind()].includes(name);
  }
  const hasOsc = preview.song && preview.song.sends.some(({message}) => message.startsWith('osc'));
  part('sends-need-osc').hidden = !hasOsc || !latest.setup || latest.setup.controls.osc > 0;
}

/** @param {Song} song */
export function showSends(song) {
  const choices = sectionChoices(song);
  const menu = find('send-section', HTMLSelectElement);
  part('sends-card').hidden = !choices.length;
  setChoices(menu, choices, choices.some(([value]) => value === menu.value) ? menu.value : '1');
  setChildCount(part('sends'), song.sends.length, makeSend).forEach((row, i) => {
    const {section, is_only_there: isOnlyThere, message} = song.sends[i];
    const choice = choices.find(([value]) => value === `${section}${isOnlyThere ? ' only' : ''}`);
    const name = choice ? choice[1] : (song.sections[section - 1] || {}).name;
    setText(row.children[0], `${name} → ${message}`);
    labelled(row.children[1], `Remove the send ${message}`);
  });
  showFields();
}

export function startSends() {
  part('new-send').addEventListener('submit', add);
  part('send-kind').addEventListener('change', showFields);
  watch(['setup'], showFields);
}
