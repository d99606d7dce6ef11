// The buttons that mend the open song's grid, and tapping along.
import {find, part, say, setChoices, setText} from './dom.js';
import {changeSong} from './edits.js';
import {isPlaying, play, position, preview, stop} from './preview.js';
import {counted, tempoAndMeter} from './words.js';

/** @typedef {import('./types.js').Song} Song */

const NUDGE_S = 0.01;
const FEWEST_TAPS = 5;
const METERS = ['2/4', '3/4', '4/4', '5/4', '6/4', '7/4', '6/8', '9/8', '12/8'];

/** @type {number[]} */
let taps = [];
/** The song that they are for. */
let tappedClip = '';

/** @param {Record<string, unknown>} grid */
const changeGrid = (grid) => preview.song && changeSong(preview.song, {grid});

/** @param {number} sign */
function nudge(sign) {
  const {song} = preview;
  if (song) changeGrid({move: (sign * NUDGE_S * song.bpm) / 60});
}

/** @param {boolean} isTapping */
function showTapping(isTapping) {
  preview.isTapping = isTapping;
  part('tapping').hidden = !isTapping;
  setText(
    part('tap'),
    taps.length ? counted(taps.length, 'tap') : 'Tap here on every beat, from a one',
  );
  find('use-taps', HTMLButtonElement).disabled = taps.length < FEWEST_TAPS;
}

function beginTapping() {
  taps = [];
  tappedClip = preview.song ? preview.song.clip : '';
  showTapping(true);
  part('tap').focus();
  play();
}

/**
 * Going back in the song starts the taps again.
 * @param {Event} event
 */
function tap(event) {
  event.preventDefault();
  if (!isPlaying()) return play();
  const seconds = position() - (performance.now() - event.timeStamp) / 1000;
  taps = seconds > taps[taps.length - 1] ? [...taps, seconds] : [seconds];
  showTapping(true);
}

async function useTaps() {
  stop();
  showTapping(false);
  part('tap-along').focus();
  say('Fitting the grid to the taps…');
  if (await changeGrid({taps})) say('Done. Play it with the click to check.');
}

async function useOneTempo() {
  say('Fitting one tempo…');
  if (await changeGrid({one_tempo: true})) say('Done. Play it with the click to check.');
}

/** @param {Song} song */
export function showGrid(song) {
  const meters = Array.from(new Set([...METERS, song.meter]), (meter) => [meter, meter]);
  part('grid-card').hidden = !song.has_recording;
  setText(part('grid-tempo'), tempoAndMeter(song));
  setChoices(find('grid-meter', HTMLSelectElement), meters, song.meter);
  part('one-tempo').hidden = song.is_steady;
  if (song.clip !== tappedClip) showTapping(false);
}

export function startGridTools() {
  const meter = find('grid-meter', HTMLSelectElement);
  const actions = {
    'half': () => changeGrid({doublings: -1}),
    'double': () => changeGrid({doublings: 1}),
    'beat-earlier': () => changeGrid({move: -1}),
    'beat-later': () => changeGrid({move: 1}),
    'off-beat': () => changeGrid({move: 0.5}),
    'nudge-earlier': () => nudge(-1),
    'nudge-later': () => nudge(1),
    'one-tempo': useOneTempo,
    'tap-along': beginTapping,
    'use-taps': useTaps,
    'cancel-taps': () => showTapping(false),
  };
  for (const [id, action] of Object.entries(actions)) part(id).addEventListener('click', action);
  meter.addEventListener('change', () => changeGrid({meter: meter.value}));
  part('tap').addEventListener('pointerdown', tap);
  part('tap').addEventListener('keydown', (event) => {
    if (!event.repeat && [' ', 'Enter'].includes(event.key)) tap(event);
  });
}
