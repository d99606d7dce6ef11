// The tabs on the waveform by which bar 1 and the sections are dragged.
import {drag, labelled, make, part, setChildCount, setText} from './dom.js';
import {changeSong} from './edits.js';
import {barSeconds, beatAt, beatSeconds, nearestBar} from './grid.js';
import {announce, preview, seek} from './preview.js';
import {moveSection} from './sections.js';
import {sectionColour} from './waveform_drawing.js';

/** @typedef {import('./types.js').Song} Song */

const SNAP_PX = 12;

/** @type {import('./waveform_drawing.js').View} */
let view;
/** @type {HTMLElement | undefined} */
let dragged;

/**
 * @param {HTMLElement} marker
 * @param {number} seconds
 */
function place(marker, seconds) {
  marker.style.left = `${(100 * (seconds - view.from)) / view.span}%`;
}

/**
 * Marker 0 is bar 1, which counts in beats from the first. The rest are sections, in bars.
 * @param {Song} song
 * @param {number} index
 */
const placeOf = (song, index) => (index ? song.sections[index - 1].bar : song.bars[0]);

/**
 * @param {Song} song
 * @param {number} index
 * @param {number} to
 */
const secondsOf = (song, index, to) => (index ? barSeconds(song, to) : beatSeconds(song, to));

/**
 * @param {Song} song
 * @param {number} index
 * @param {number} to
 */
function move(song, index, to) {
  if (to === placeOf(song, index)) return;
  if (index) moveSection(song, index - 1, to);
  else changeSong(song, {grid: {move: to - song.bars[0]}});
}

/**
 * Bar 1 snaps to a beat or off-beat that is near, so that zooming in frees it.
 * @param {Song} song
 * @param {number} seconds
 */
function snapBarOne(song, seconds) {
  const beat = beatAt(song, Math.max(0, seconds));
  const snapped = Math.round(2 * beat) / 2;
  const offPx =
    (Math.abs(beatSeconds(song, snapped) - seconds) / view.span) * part('wave').clientWidth;
  return offPx < SNAP_PX ? snapped : beat;
}

/**
 * @param {PointerEvent} down
 * @param {Song} song
 * @param {number} index
 */
function dragMarker(down, song, index) {
  const marker = (dragged = /** @type {HTMLElement} */ (down.currentTarget));
  const from = placeOf(song, index);
  let to = from;
  drag(
    down,
    ({clientX}) => {
      const seconds =
        secondsOf(song, index, from) +
        ((clientX - down.clientX) / part('wave').clientWidth) * view.span;
      to = index ? nearestBar(song, seconds) : snapBarOne(song, seconds);
      place(marker, secondsOf(song, index, to));
    },
    (_, isCancelled) => {
      dragged = undefined;
      if (!isCancelled) move(song, index, to);
      announce();
    },
  );
}

/** @param {number} index */
function makeMarker(index) {
  const marker = make('button', {
    id: index ? '' : 'bar-one',
    title: 'Drag, or press the left and right arrows',
  });
  marker.addEventListener(
    'pointerdown',
    (event) => preview.song && dragMarker(event, preview.song, index),
  );
  marker.addEventListener('keydown', (event) => {
    const {song} = preview;
    if (!song || (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight')) return;
    event.preventDefault();
    move(song, index, placeOf(song, index) + (event.key === 'ArrowLeft' ? -1 : 1));
  });
  marker.addEventListener('focus', () => {
    const {song} = preview;
    if (song && marker.matches(':focus-visible')) {
      seek(secondsOf(song, index, placeOf(song, index)));
    }
  });
  return marker;
}

/**
 * @param {Song} song
 * @param {import('./waveform_drawing.js').View} shown
 */
export function showMarkers(song, shown) {
  view = shown;
  setChildCount(part('markers'), song.sections.length + 1, makeMarker).forEach((marker, index) => {
    const name = index ? song.sections[index - 1].name : 'Bar 1';
    setText(labelled(marker, `Move ${name}`), index ? name : 'Bar 1 ↔');
    marker.hidden = !index && !song.has_recording;
    if (index) marker.style.background = sectionColour(song, name);
    if (marker !== dragged) place(marker, secondsOf(song, index, placeOf(song, index)));
  });
}
