// Makes the stage's words as large as they can be while all of them are seen.
import {part} from './dom.js';

const TITLE_LETTERS = 20; // a longer title is set smaller
const SMALLEST_FIT = 0.4;
const SMALLEST_NAME = 0.15;
const MARGIN_PX = 6;
const LOWEST = ['beats', 'last-tempo', 'commands'];
const STEP = 0.04;
const NEXT_LINE = 0.75; // of the size of this one, at most

/** @param {HTMLElement} element */
const isTooWide = (element) => element.scrollWidth > element.clientWidth;

/** @param {HTMLElement} element */
const isTooTall = (element) => element.scrollHeight > element.clientHeight * 1.03;

/**
 * Sets a name smaller until it fits, and gives its scale. It breaks only between words.
 * @param {HTMLElement} element
 * @param {number} largest
 * @param {(element: HTMLElement) => boolean} isCut
 */
function shrink(element, largest, isCut) {
  for (let scale = largest; ; scale -= STEP) {
    element.style.setProperty('--scale', scale.toFixed(2));
    if (!isCut(element) || scale - STEP <= SMALLEST_NAME) return scale;
  }
}

// Each has a box of its own height, so that a long name moves nothing else in mid-song.
export function fitSection() {
  for (const id of ['section', 'then']) {
    shrink(part(id), 1, (element) => isTooWide(element) || isTooTall(element));
  }
}

/** @param {HTMLElement} box */
function cutsLine(box) {
  const words = new Range();
  words.selectNodeContents(box);
  return isTooWide(box) || words.getBoundingClientRect().height > box.clientHeight;
}

export function fitLyrics() {
  if (part('lyrics').hidden) return;
  shrink(part('next-line'), NEXT_LINE * shrink(part('line'), 1, cutsLine), cutsLine);
}

export function markNotes() {
  const {scrollHeight, scrollTop, clientHeight} = part('notes');
  part('more-notes').hidden = scrollHeight - scrollTop - clientHeight < MARGIN_PX;
}

/** @param {string} id */
const bottomOf = (id) => part(id).getBoundingClientRect().bottom;

// They get as many more lines as there is room for around the title.
function lengthenNotes() {
  const notes = part('notes');
  const linePx = parseFloat(getComputedStyle(notes).lineHeight);
  const sparePx = 2 * (part('title').getBoundingClientRect().top - bottomOf('place'));
  const lines = Math.floor(sparePx / linePx);
  if (lines > 0) notes.style.maxHeight = `${notes.clientHeight + lines * linePx}px`;
  markNotes();
}

// Faults and long notes must not push anything off the screen.
export function fitStage() {
  const title = part('title');
  const largest = Math.min(1, (TITLE_LETTERS / String(title.textContent).length) ** 0.6);
  part('notes').style.maxHeight = '';
  for (let size = 1; size > SMALLEST_FIT && !part('stage').hidden; size -= STEP) {
    part('stage').style.setProperty('--fit', size.toFixed(2));
    shrink(title, largest, isTooWide);
    markNotes();
    if (Math.max(...LOWEST.map(bottomOf)) < bottomOf('stage') - MARGIN_PX) break;
  }
  lengthenNotes();
  fitSection();
  fitLyrics();
}
