// The stage's lyrics: this line and the next. Each screen chooses words, chords or neither.

import {find, hasChanged, make, part, setText} from './dom.js';
import {fitLyrics} from './fitting.js';

/** @typedef {import('./types.js').ChordPiece} ChordPiece */

const CHOICE = 'forebeat-shown';
const choice = () => find('shown', HTMLSelectElement);

/**
 * A line breaks only between words, though a chord may change within one.
 * @param {ChordPiece[]} pieces
 */
function makeWords(pieces) {
  const words = [make('span', {className: 'word'})];
  for (const [chord, text] of pieces) {
    (text.match(/\S+\s*|\s+/g) || ['']).forEach((syllables, i) => {
      const above = chord && !i ? [make('b', {}, chord)] : [];
      words[words.length - 1].append(make('span', {}, ...above, syllables || ' '));
      if (!/\S$/.test(syllables)) words.push(make('span', {className: 'word'}));
    });
  }
  return words;
}

/**
 * @param {string} id
 * @param {string} words
 * @param {ChordPiece[]} chords
 */
function showLine(id, words, chords) {
  const hasChords = choice().value === 'chords';
  if (!hasChanged(part(id), hasChords ? chords : words)) return;
  part(id).replaceChildren(...(hasChords ? makeWords(chords) : [words]));
  fitLyrics();
}

/**
 * Gives whether they are shown.
 * @param {import('./types.js').Stage} stage
 */
export function showLyrics({lyrics}) {
  const areThere = lyrics.has_words || Boolean(lyrics.fault);
  const areShown = areThere && choice().value !== 'section';
  choice().hidden = !areThere;
  part('lyrics').hidden = !areShown;
  part('stage').classList.toggle('has-lyrics', areShown);
  setText(part('lyrics-fault'), lyrics.fault && `The lyrics cannot be read: ${lyrics.fault}`);
  showLine('line', lyrics.line, lyrics.chords);
  showLine('next-line', lyrics.next_line, lyrics.next_chords);
  return areShown;
}

/** @param {() => void} show */
export function startLyrics(show) {
  try {
    choice().value = localStorage.getItem(CHOICE) || choice().value;
  } catch {
    // A browser may forbid storage. The choice then lasts as long as the page.
  }
  choice().addEventListener('change', () => {
    choice().blur(); // or a pedal's arrows would change it
    show();
    localStorage.setItem(CHOICE, choice().value);
  });
}
