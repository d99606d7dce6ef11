// The open song's lyrics: pasted, chosen as a file, or tapped in while it plays.

import {find, onChange, part, say, setText, setValue} from './dom.js';
import {changeSong} from './edits.js';
import {isPlaying, play, position, preview, seek, stop} from './preview.js';
import {LYRICS, attach} from './uploads.js';
import {counted, fileName, sentence} from './words.js';

/** @typedef {import('./types.js').Song} Song */

const RUN_UP_S = 4; // that are played again before a line that was taken back

/** @type {{seconds: number, text: string}[] | undefined} */
let taps;
/** The song whose lyrics are in the field. */
let shown = /** @type {Song | undefined} */ (undefined);
let saving = Promise.resolve(true);

const field = () => find('song-lyrics', HTMLTextAreaElement);
const linesLeft = () =>
  shown && taps ? shown.lyrics.lines.slice(taps.filter(({text}) => text).length) : [];

/** @param {number} seconds */
function stamp(seconds) {
  const hundredths = Math.round(100 * Math.max(0, seconds));
  const rest = ((hundredths % 6000) / 100).toFixed(2).padStart(5, '0');
  return `[${String(Math.floor(hundredths / 6000)).padStart(2, '0')}:${rest}]`;
}

function showTapping() {
  part('line-tapping').hidden = !taps;
  field().hidden = part('tap-lyrics').hidden = part('choose-lyrics').hidden = Boolean(taps);
  setText(part('tap-line'), linesLeft()[0] || 'Tap where the last line ends');
}

function endTapping() {
  if (taps) stop();
  taps = undefined;
  showTapping();
}

// Lines that were not tapped follow the last that was, so that none is lost.
async function save() {
  if (!shown || !taps || !taps.length) return endTapping();
  const last = taps[taps.length - 1].seconds;
  const step = Math.max(shown.length_s - last, 1) / (linesLeft().length + 1);
  const rest = linesLeft().map((text, i) => ({seconds: last + (i + 1) * step, text}));
  const lines = [...taps, ...rest].map(({seconds, text}) => `${stamp(seconds)}${text}\n`);
  if (await changeSong(shown, {lyrics: lines.join('')})) endTapping();
}

/**
 * @param {Event} event
 * @param {string | undefined} text
 */
function tap(event, text) {
  event.preventDefault();
  if (!taps) return;
  if (!isPlaying()) return play();
  const seconds = position() - (performance.now() - event.timeStamp) / 1000;
  if (taps.length && seconds <= taps[taps.length - 1].seconds) return;
  const isLast = !linesLeft().length;
  taps.push({seconds, text: text || ''});
  showTapping();
  part('tap-line').focus();
  if (isLast) save();
}

function untap() {
  const last = taps && taps.pop();
  if (last) seek(last.seconds - RUN_UP_S);
  showTapping();
  part('tap-line').focus();
}

// What was pasted is saved as the field is left, which may be by this very press.
async function beginTapping() {
  await saving;
  const isCurrent = () => shown && shown.lyrics.text.trim() === field().value.trim();
  for (let tries = 0; tries < 40 && !isCurrent(); tries++) {
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  if (!shown || !shown.lyrics.lines.length) return say('Paste the words first.', true);
  taps = [];
  seek(0);
  play();
  showTapping();
  part('tap-line').focus();
}

/** @param {Song} song */
function describe({lyrics}) {
  if (lyrics.fault) return sentence(lyrics.fault);
  const lines = `${fileName(lyrics.file)} has ${counted(lyrics.lines.length, 'line')}`;
  if (!lyrics.file) return 'Band view shows this line and the next.';
  return lyrics.is_timed
    ? `${lines}, with their times.`
    : `${lines} with no times, so they are spread over the sections. Tap them in to be exact.`;
}

/**
 * Words that were refused stay in the field, to be mended.
 * @param {Song} song
 * @param {boolean} isAnother
 */
export function showSongLyrics(song, isAnother) {
  if (isAnother) field().blur();
  if (isAnother) endTapping();
  if (isAnother || !shown || shown.lyrics.text !== song.lyrics.text) {
    setValue(field(), song.lyrics.text);
  }
  shown = song;
  setText(part('lyrics-state'), describe(song));
  find('tap-lyrics', HTMLButtonElement).disabled = !song.bars.length;
}

export function startSongLyrics() {
  const input = find('lyrics-file', HTMLInputElement);
  onChange(field(), (lyrics) => shown && (saving = changeSong(shown, {lyrics})));
  part('choose-lyrics').onclick = () => input.click();
  input.onchange = () => {
    const [file] = Array.from(input.files || []);
    if (file && preview.song) {
      attach(preview.song, file, LYRICS.test(file.name) ? file.name : `${file.name}.cho`);
    }
    input.value = '';
  };
  part('tap-lyrics').onclick = beginTapping;
  part('tap-line').onpointerdown = (event) => tap(event, linesLeft()[0]);
  part('tap-line').onkeydown = (event) => {
    if ([' ', 'Enter'].includes(event.key) && !event.repeat) tap(event, linesLeft()[0]);
  };
  part('tap-gap').onclick = (event) => tap(event, '');
  part('untap-line').onclick = untap;
  part('save-lines').onclick = save;
  part('cancel-lines').onclick = endTapping;
}
