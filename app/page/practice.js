// Loops a section of the open song, slower and with any stem alone.

import {press, tell} from './api.js';
import {latest, watch} from './connection.js';
import {find, part, setChoices, setText} from './dom.js';
import {preview} from './preview.js';
import {sectionLabel} from './sections.js';
import {fileName} from './words.js';

/** @typedef {import('./types.js').Song} Song */

const SPEEDS = Array.from({length: 11}, (_, i) => [`${100 - 5 * i}`, `${100 - 5 * i} %`]);

const menu = (/** @type {string} */ name) => find(`practice-${name}`, HTMLSelectElement);

/**
 * @param {string} name
 * @param {string[][]} choices
 */
function showMenu(name, choices) {
  const {value} = menu(name);
  setChoices(menu(name), choices, (choices.find(([each]) => each === value) || choices[0])[0]);
}

/** @param {boolean} startsAgain */
function practise(startsAgain) {
  if (!preview.song) return;
  const [kind, number] = menu('stem').value.split(' ');
  tell('practice', {
    song: preview.song.number,
    percent: Number(menu('speed').value),
    section: startsAgain ? Number(menu('section').value) : undefined,
    [kind]: Number(number),
  });
}

function isPractisingIt() {
  const {stage} = latest;
  return stage && stage.practice && preview.song && stage.song.number === preview.song.number;
}

/** @param {Song} song */
export function showPractice(song) {
  const sections = song.sections.map((_, i) => [`${i + 1}`, sectionLabel(song, i)]);
  part('practice-card').hidden = !song.bars.length;
  showMenu('section', sections.length ? sections : [['1', 'The whole song']]);
  showMenu('speed', SPEEDS);
  showMenu('stem', [
    ['stem 0', 'The backing'],
    ...song.mixer.map(({file}, i) => [`stem ${i + 1}`, `${fileName(file)} alone`]),
    ...song.channels.map(({channel, kind}) => [
      `channel ${channel}`,
      `Channel ${channel} (${kind}) alone`,
    ]),
  ]);
}

function showBanner() {
  const {stage, hello} = latest;
  part('practising').hidden = !stage || !stage.practice || !hello || hello.access === 'look';
  if (!stage) return;
  const what = stage.song.section || stage.song.title;
  setText(part('practising-text'), `Practising ${what} at ${stage.practice} % of its tempo.`);
}

export function startPractice() {
  part('practise').onclick = () => practise(true);
  part('end-practice').onclick = () => press('controls/practice', 0);
  for (const name of ['section', 'speed', 'stem']) {
    menu(name).onchange = () => isPractisingIt() && practise(name === 'section');
  }
  watch(['stage'], showBanner);
}
