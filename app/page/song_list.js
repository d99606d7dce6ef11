// The songs of the list, which can be dragged into another order.
import {latest, watch} from './connection.js';
import {drag, labelled, make, part, setChildCount, setText} from './dom.js';
import {changeSong} from './edits.js';
import {minutes, tempoAndMeter} from './words.js';

const EDGE_PX = 60; // a song that is dragged this near to an end scrolls the list

/** @type {(index: number) => void} */
let choose;

const rows = () => /** @type {HTMLElement[]} */ (Array.from(part('songs').children));

/**
 * @param {number} from
 * @param {number} to
 * @param {number} version
 */
async function move(from, to, version) {
  if (to === from || to < 0 || to >= rows().length) return;
  if (!(await changeSong({number: from + 1, version}, {number: to + 1}))) return;
  const grip = rows()[to].lastElementChild;
  if (grip instanceof HTMLElement) grip.focus();
}

/**
 * @param {PointerEvent} down
 * @param {number} from
 * @param {number} version
 */
function dragRow(down, from, version) {
  const pane = part('list-pane');
  const all = rows();
  const pitch = all.length > 1 ? all[1].offsetTop - all[0].offsetTop : 1;
  const startY = down.clientY + pane.scrollTop;
  let to = from;
  const mark = () =>
    all.forEach((row, i) => {
      row.classList.toggle('lands-above', i === to && to < from);
      row.classList.toggle('lands-below', i === to && to > from);
    });
  all[from].classList.add('is-dragged');
  drag(
    down,
    ({clientY}) => {
      const {top, bottom} = pane.getBoundingClientRect();
      pane.scrollTop +=
        (Math.max(clientY - bottom + EDGE_PX, 0) - Math.max(top + EDGE_PX - clientY, 0)) / 3;
      const rowsMoved = Math.max(
        -from,
        Math.min(all.length - 1 - from, (clientY + pane.scrollTop - startY) / pitch),
      );
      all[from].style.transform = `translateY(${rowsMoved * pitch}px)`;
      to = from + Math.round(rowsMoved);
      mark();
    },
    (_, isCancelled) => {
      if (!isCancelled) move(from, to, version);
      to = from;
      mark();
      all[from].classList.remove('is-dragged');
      all[from].style.transform = '';
    },
  );
}

/** @param {number} index */
function makeRow(index) {
  const version = () => (latest.set ? latest.set.version : 0);
  const song = make(
    'button',
    {className: 'song', onclick: () => choose(index)},
    make('span', {className: 'number'}, String(index + 1)),
    ...['title', 'flag', 'hint'].map((className) => make('span', {className})),
  );
  const grip = make(
    'button',
    {className: 'grip', title: 'Drag, or press the up and down arrows'},
    '≡',
  );
  grip.addEventListener('pointerdown', (event) => dragRow(event, index, version()));
  grip.addEventListener('keydown', (event) => {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    if (!event.repeat) move(index, index + (event.key === 'ArrowUp' ? -1 : 1), version());
  });
  return make('li', {}, song, grip);
}

function markOnStage() {
  const row = rows()[latest.stage ? latest.stage.song.number - 1 : -1];
  if (row && row.classList.contains('is-on-stage')) return;
  for (const each of rows()) each.classList.toggle('is-on-stage', each === row);
}

/**
 * @param {import('./types.js').SetList} set
 * @param {number} chosen
 */
export function showSongs({songs}, chosen) {
  setChildCount(part('songs'), songs.length, makeRow).forEach((row, i) => {
    const song = songs[i];
    const [, title, flag, hint] = Array.from(row.children[0].children);
    const facts = [
      tempoAndMeter(song),
      song.length_s && minutes(song.length_s),
      song.then === 'segue' && 'segue',
    ];
    setText(title, song.title);
    const mark = song.is_skipped
      ? 'Skipped'
      : song.fault
        ? 'Cannot play'
        : song.is_unsure
          ? 'Not sure'
          : song.lyrics_fault
            ? 'No lyrics'
            : song.has_drums
              ? 'Has drums'
              : '';
    setText(flag, mark);
    setText(hint, song.fault || song.lyrics_fault || facts.filter(Boolean).join(' · '));
    flag.classList.toggle('bad', mark === 'Cannot play');
    flag.classList.toggle('quiet', mark === 'Skipped' || mark === 'Has drums');
    row.classList.toggle('is-skipped', song.is_skipped);
    row.classList.toggle('is-open', i === chosen);
    labelled(row.children[1], `Move ${song.title}`);
  });
  markOnStage();
}

/** @param {(index: number) => void} onChoice */
export function startSongList(onChoice) {
  choose = onChoice;
  watch(['stage'], markOnStage);
}
