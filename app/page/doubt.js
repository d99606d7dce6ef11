// Doubt about the open song's grid: other grids to hear in its place, and passages to check.
import {hasChanged, make, part, setText} from './dom.js';
import {changeSong} from './edits.js';
import {announce, play, preview, seek} from './preview.js';
import {counted, minutes} from './words.js';

/** @typedef {import('./types.js').Song} Song */
/** @typedef {import('./types.js').OtherGrid} OtherGrid */

const RUN_UP_S = 2;

/**
 * @param {Song} song
 * @param {OtherGrid} other
 */
function nameOf({bpm}, {grid: {doublings, move = 0, meter}}) {
  if (doublings) return `${Math.round(bpm * 2 ** doublings)} BPM`;
  if (meter) return `In ${meter}`;
  if (!Number.isInteger(move)) return 'On the off-beats';
  return `Beat one: ${counted(Math.abs(move), 'beat')} ${move > 0 ? 'later' : 'earlier'}`;
}

/** @param {number} index among the song's other grids, or -1 for its own */
function choose(index) {
  preview.other = preview.song && preview.song.doubt.others[index];
  Array.from(part('other-grids').children).forEach((button, i) => {
    button.setAttribute('aria-pressed', String(i === index + 1));
  });
  announce();
}

/**
 * @param {string} name
 * @param {() => void} prepare
 */
function playButton(name, prepare) {
  const onclick = () => {
    prepare();
    play();
  };
  return make('button', {onclick}, `▶ ${name}`);
}

/**
 * @param {Song} song
 * @param {boolean} isUnsure
 */
export function showDoubt(song, isUnsure) {
  const {of, others, passages} = song.doubt;
  part('unsure').hidden = !isUnsure;
  if (!hasChanged(part('unsure'), [song.title, song.doubt])) return;
  const advice = others.length
    ? 'Hear each grid, and keep the one whose click fits.'
    : 'Play it with the click, and mend it if it is wrong.';
  setText(part('doubt'), `${of ? `Not sure of ${of}` : 'The grid is not sure'}. ${advice}`);
  const names = [
    `As found: ${Math.round(song.bpm)} BPM`,
    ...others.map((other) => nameOf(song, other)),
  ];
  part('other-grids').hidden = !others.length;
  part('other-grids').replaceChildren(
    ...names.map((name, i) => playButton(name, () => choose(i - 1))),
  );
  part('passages').replaceChildren(
    ...passages.map(({from_s: from}) =>
      playButton(`Check ${minutes(from)}`, () => seek(from - RUN_UP_S)),
    ),
  );
  choose(-1);
}

export function startDoubt() {
  part('approve').addEventListener('click', () => {
    const {song, other} = preview;
    if (song) changeSong(song, other ? {grid: other.grid} : {is_unsure: false});
  });
}
