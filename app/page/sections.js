// Marks, names and moves the open song's sections.
import {labelled, make, onChange, part, say, setChildCount, setText, setValue} from './dom.js';
import {changeSong} from './edits.js';
import {barSeconds, nearestBar} from './grid.js';
import {announce, play, position, preview, seek} from './preview.js';
import {sectionColour} from './waveform_drawing.js';

/** @typedef {import('./types.js').Song} Song */
/** @typedef {import('./types.js').Section} Section */

const NAMES = ['Intro', 'Verse', 'Chorus', 'Bridge', 'Solo', 'Outro'];
const USUAL_BARS = 8;

/**
 * With its number, if others have its name.
 * @param {Song} song
 * @param {number} index
 */
export function sectionLabel({sections}, index) {
  const section = sections[index];
  const namesakes = sections.filter(({name}) => name === section.name);
  return namesakes.length > 1 ? `${section.name} ${namesakes.indexOf(section) + 1}` : section.name;
}

/**
 * They are shown at once, so that the next edit starts from them.
 * @param {Song} song
 * @param {Section[]} sections
 */
function save(song, sections) {
  song.sections = sections.sort((a, b) => a.bar - b.bar);
  changeSong(song, {sections: song.sections});
  showSections(song);
  announce();
}

/**
 * A song with no waveform gets one after its last.
 * @param {Song} song
 */
function barToMark(song) {
  const last = song.sections[song.sections.length - 1];
  return song.bars.length ? nearestBar(song, position()) : last ? last.bar + USUAL_BARS : 1;
}

/**
 * @param {Song} song
 * @param {string} name
 */
function mark(song, name) {
  const bar = barToMark(song);
  save(song, [...song.sections.filter((section) => section.bar !== bar), {name, bar}]);
}

/**
 * @param {Song} song
 * @param {number} index
 * @param {number} bar
 */
export function moveSection(song, index, bar) {
  const other = song.sections.find((section, i) => i !== index && section.bar === bar);
  if (other) say(`${other.name} begins at bar ${bar} already.`, true);
  if (other || !(bar >= 1)) return showSections(song);
  save(
    song,
    song.sections.map((section, i) => (i === index ? {...section, bar} : section)),
  );
}

/**
 * Something always begins at bar 1, so the second takes the place of a first that is removed.
 * @param {Song} song
 * @param {number} index
 */
function remove(song, index) {
  const rest = song.sections.filter((_, i) => i !== index);
  save(
    song,
    rest.map((section, i) => (i ? section : {...section, bar: 1})),
  );
}

/** @param {number} index */
function makeRow(index) {
  /** @type {(action: (song: Song) => void) => void} */
  const withSong = (action) => preview.song && action(preview.song);
  const hear = make('button', {className: 'swatch'}, '▸');
  const name = make('input', {maxLength: 63});
  const bar = make('input', {type: 'number', min: '1'});
  hear.onclick = () =>
    withSong((song) => {
      seek(barSeconds(song, song.sections[index].bar));
      play();
    });
  onChange(name, (text) =>
    withSong((song) =>
      save(
        song,
        song.sections.map((section, i) => (i === index ? {...section, name: text} : section)),
      ),
    ),
  );
  onChange(bar, (text) => withSong((song) => moveSection(song, index, Number(text))));
  return make(
    'li',
    {},
    hear,
    name,
    make('span', {className: 'hint'}, 'bar'),
    bar,
    make('button', {onclick: () => withSong((song) => remove(song, index))}, '×'),
  );
}

function showPlace() {
  if (preview.song) setText(part('mark-at'), `Mark bar ${barToMark(preview.song)} as`);
}

/** @param {Song} song */
export function showSections(song) {
  part('proposed').hidden = !song.proposed;
  setChildCount(part('sections'), song.sections.length, makeRow).forEach((row, i) => {
    const section = song.sections[i];
    const [hear, close] = Array.from(row.querySelectorAll('button'));
    const [name, bar] = Array.from(row.querySelectorAll('input'));
    labelled(hear, `Play from ${section.name}`).style.background = sectionColour(
      song,
      section.name,
    );
    hear.disabled = !song.bars.length;
    labelled(close, `Remove ${section.name}`);
    setValue(labelled(name, `Name of section ${i + 1}`), section.name);
    setValue(labelled(bar, `First bar of ${section.name}`), String(section.bar));
  });
  showPlace();
}

export function startSections() {
  for (const name of NAMES) {
    part('section-names').append(
      make('button', {onclick: () => preview.song && mark(preview.song, name)}, name),
    );
  }
  part('accept-sections').onclick = () =>
    preview.song && changeSong(preview.song, {proposed: null});
  part('wave').addEventListener('drawn', showPlace);
}
