// The open song's stems and MIDI channels: what each is, where it goes and how loud.
import {latest} from './connection.js';
import {
  find,
  hasChanged,
  labelled,
  make,
  onChange,
  part,
  say,
  setChildCount,
  setChoices,
  setText,
  setValue,
} from './dom.js';
import {changeSong} from './edits.js';
import {preview} from './preview.js';
import {including, makeNumber} from './song_keys.js';
import {fileName, sentence} from './words.js';

/** @typedef {import('./types.js').Song} Song */
/** @typedef {import('./types.js').Stem} Stem */

const FADER_DB = {min: '-30', max: '12', step: '0.5'};
const RESTING_MS = 150; // a fader that is held still for so long is heard

const OUTPUTS = [
  ['0-0', 'Hall'],
  ['1-1', 'Hall, left'],
  ['2-2', 'Hall, right'],
  ['3-4', 'Ears'],
  ['5-6', 'Outputs 5 and 6'],
  ['7-8', 'Outputs 7 and 8'],
  ...[5, 6, 7, 8].map((n) => [`${n}-${n}`, `Output ${n}`]),
];

const kinds = () =>
  (latest.tables ? latest.tables.kinds : []).map(({kind}) => [kind, sentence(kind)]);
const levels = () =>
  (latest.tables ? latest.tables.keys : []).flatMap(
    ({key, range}) => (key === 'level' && range) || [],
  );

/**
 * @param {number} index
 * @param {Partial<Stem>} fields
 */
function changeStem(index, fields) {
  const {song} = preview;
  if (!song) return;
  Object.assign(song.mixer[index], fields);
  changeSong(song, {mixer: song.mixer.map((_, i) => (i === index ? fields : {}))});
}

/**
 * @param {number} index
 * @param {HTMLInputElement} level
 */
function makeFader(index, level) {
  const fader = make('input', {type: 'range', className: 'fader', ...FADER_DB});
  let timer = 0;
  const send = () => {
    clearTimeout(timer);
    const value = Number(fader.value);
    if (preview.song && preview.song.mixer[index].level !== value) {
      changeStem(index, {level: value});
    }
  };
  fader.oninput = () => {
    level.value = fader.value;
    clearTimeout(timer);
    timer = window.setTimeout(send, RESTING_MS);
  };
  fader.onchange = send;
  return fader;
}

const makeName = (/** @type {HTMLElement[]} */ ...before) =>
  make(
    'label',
    {className: 'name'},
    ...before,
    make('span'),
    make('span', {className: 'flag quiet'}),
  );

/** @param {number} index */
function makeStem(index) {
  const kind = make('select', {className: 'kind'});
  const mute = make('button', {className: 'mute'}, 'Mute');
  const level = Object.assign(makeNumber(levels()), {className: 'level', title: 'dB'});
  const outputs = make('select', {className: 'outputs'});
  kind.onchange = () => changeStem(index, {kind: kind.value});
  mute.onclick = () =>
    preview.song && changeStem(index, {is_off: !preview.song.mixer[index].is_off});
  onChange(level, (text) => changeStem(index, {level: Number(text)}));
  outputs.onchange = () => {
    const [first, last] = outputs.value.split('-').map(Number);
    changeStem(index, {first, last});
  };
  const name = makeName(make('input', {type: 'checkbox', hidden: true}));
  return make('li', {}, name, kind, mute, makeFader(index, level), level, outputs);
}

/**
 * @param {HTMLElement} row
 * @param {string} name
 * @param {{is_off: boolean, is_live: boolean}} state
 */
function showName(row, name, state) {
  const [text, flag] = Array.from(row.children[0].getElementsByTagName('span'));
  setText(Object.assign(text, {title: name}), name);
  setText(flag, state.is_live ? 'Live' : '');
  row.classList.toggle('is-unheard', state.is_off || state.is_live);
  labelled(row.children[2], `Mute ${name}`).setAttribute('aria-pressed', String(state.is_off));
}

/**
 * The words that all the files' names have at either end are the song's, or the shop's.
 * @param {Stem[]} stems
 */
function namesOf(stems) {
  const names = stems.map(({file}) =>
    fileName(file)
      .replace(/\.\w+$/, '')
      .split(/[ _()-]+/)
      .filter(Boolean),
  );
  const canCut = (/** @type {(words: string[]) => string} */ wordOf) =>
    names.length > 1 &&
    names.every((words) => words.length > 1 && wordOf(words) === wordOf(names[0]));
  while (canCut((words) => words[words.length - 1])) names.forEach((words) => words.pop());
  const sayMore = () => names.every((words) => /\p{L}{2}/u.test(words.slice(1).join(' ')));
  while (sayMore() && canCut((words) => words[0])) names.forEach((words) => words.shift());
  return names.map((words) => words.join(' '));
}

/**
 * @param {HTMLElement} row
 * @param {string} name
 * @param {Stem} stem
 */
function showStem(row, name, stem) {
  const [kind, outputs] = Array.from(row.getElementsByTagName('select'));
  const [tick, fader, level] = Array.from(row.getElementsByTagName('input'));
  const place = stem.first === 1 && stem.last === 2 ? '0-0' : `${stem.first}-${stem.last}`;
  showName(row, name, stem);
  labelled(tick, `Split off ${name}`);
  setChoices(labelled(kind, `Kind of ${name}`), kinds(), stem.kind);
  setChoices(labelled(outputs, `Outputs of ${name}`), including(OUTPUTS, place), place);
  setValue(labelled(level, `Level of ${name}`), String(stem.level));
  if (!labelled(fader, `Fader of ${name}`).matches(':active')) fader.value = String(stem.level);
}

/** @param {number} index */
function makeChannel(index) {
  const mute = make('button', {className: 'mute'}, 'Mute');
  mute.onclick = () => {
    const {song} = preview;
    if (!song) return;
    song.channels[index].is_off = !song.channels[index].is_off;
    const muted = song.channels.flatMap((each) => (each.is_off ? each.channel : []));
    changeSong(song, {mute: muted.join(', ') || 'none'});
  };
  return make('li', {}, makeName(), make('span', {className: 'kind'}), mute);
}

const ticks = () =>
  Array.from(part('mixer').children, (row) => row.getElementsByTagName('input')[0]);

/** @param {boolean} isSplitting */
function showSplitting(isSplitting) {
  part('splitting').hidden = !isSplitting;
  for (const tick of ticks()) Object.assign(tick, {hidden: !isSplitting, checked: false});
}

/** @param {Record<string, unknown>} fields */
async function regroup(fields) {
  if (!preview.song) return;
  say('Listening to the files again…');
  if (await changeSong(preview.song, fields)) {
    say('Done. Play it with the click to check the grid.');
  }
}

/** @param {Song} song */
export function showMixer(song) {
  const {mixer, channels} = song;
  const others = (latest.set ? latest.set.songs : []).flatMap(({title}, i) =>
    i + 1 === song.number ? [] : [[String(i + 1), title]],
  );
  const names = mixer.length ? namesOf(mixer) : [];
  part('mixer-card').hidden = !mixer.length && !channels.length;
  part('has-drums').hidden = !song.has_drums;
  part('begin-split').hidden = mixer.length < 2;
  part('join').hidden = !mixer.length || !others.length;
  setChoices(find('join', HTMLSelectElement), [['', 'Join…'], ...others], '');
  if (
    hasChanged(
      part('mixer'),
      mixer.map(({file}) => file),
    )
  ) {
    part('mixer').replaceChildren();
    showSplitting(false);
  }
  setChildCount(part('mixer'), mixer.length, makeStem).forEach((row, i) =>
    showStem(row, names[i], mixer[i]),
  );
  setChildCount(part('channels'), channels.length, makeChannel).forEach((row, i) => {
    showName(row, `MIDI channel ${channels[i].channel}`, channels[i]);
    setText(row.children[1], sentence(channels[i].kind));
  });
}

export function startMixer() {
  const join = find('join', HTMLSelectElement);
  part('begin-split').onclick = () => showSplitting(true);
  part('cancel-split').onclick = () => showSplitting(false);
  part('split').onclick = () =>
    regroup({split_off: ticks().flatMap((tick, i) => (tick.checked ? i + 1 : []))});
  join.onchange = () => join.value && regroup({join: Number(join.value)});
}
