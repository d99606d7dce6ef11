// The Stage view.
import {tell} from './api.js';
import {startBeat} from './beat.js';
import {startCommands} from './commands.js';
import {latest, watch} from './connection.js';
import {find, hasChanged, part, setChoices, setText} from './dom.js';

/** @typedef {import('./types.js').Stage} Stage */
/** @typedef {import('./types.js').ListedSong} ListedSong */

const STATES = ['', 'Counting in', 'Following', 'Playing on', 'Holding'];
const FAR_PERCENT = 3;
const SCALE_PERCENT = 10;
const STEADY_MS = 300; // numbers that change faster cannot be read
const TITLE_LETTERS = 20; // a longer title is set smaller
const SMALLEST_FIT = 0.4;
const MARGIN_PX = 6;
const FIT_STEP = 0.04;

let tempoShownMs = 0;

/** @param {Stage} stage */
function describeState(stage) {
  if (!stage.is_running) return 'No sound';
  if (stage.status.state) return STATES[stage.status.state];
  if (stage.song.number && !stage.song.is_ready) return 'Loading';
  if (stage.in_break) return 'In a break';
  if (stage.start_on === 'arm') return stage.is_armed ? 'Armed' : 'Not armed';
  return 'Ready';
}

/**
 * @param {Stage} stage
 * @param {ListedSong | undefined} listed
 */
function showSong({song}, listed) {
  const count = latest.set ? latest.set.songs.length : 0;
  const title = song.title || 'No songs yet';
  setText(part('place'), count ? `Song ${song.number} of ${count}` : '');
  setText(
    part('next-song'),
    song.next_title ? `Next: ${song.next_title}` : count ? 'Last song' : '',
  );
  setText(part('title'), title);
  part('title').style.setProperty(
    '--scale',
    String(Math.min(1, (TITLE_LETTERS / title.length) ** 0.6)),
  );
  setText(part('notes'), listed ? listed.notes : '');
}

// The end of a name is often what tells it from the others.
function fitSection() {
  const name = part('section');
  name.style.setProperty('--scale', '1');
  const room = (name.clientWidth - MARGIN_PX) / name.scrollWidth;
  const scale = name.scrollWidth > name.clientWidth ? Math.max(room, SMALLEST_FIT) : 1;
  name.style.setProperty('--scale', String(scale));
}

/**
 * A song with no sections has its bar shown instead.
 * @param {Stage} stage
 */
function showForm({song, status, repeat}) {
  const isPlaying = status.state > 0;
  const next = repeat ? 'Again' : song.next_section ? `Then ${song.next_section}` : 'Then the end';
  const caption = !song.section ? 'Bar' : isPlaying ? 'Section' : 'Starts at';
  setText(part('section-caption'), song.has_jumped ? 'Following the drummer' : caption);
  part('form').classList.toggle('has-jumped', song.has_jumped);
  setText(part('section'), song.section || String(status.bar || '–'));
  setText(
    part('bars-caption'),
    !song.bars_left ? '' : song.bars_left > 1 ? 'Bars to go' : 'Last bar',
  );
  setText(part('bars-left'), String(song.bars_left || ''));
  if (hasChanged(part('section'), [song.section, song.bars_left])) fitSection();
  setText(part('then'), song.section && (song.bars_left || repeat) ? next : '');
  part('form').classList.toggle('is-ending', isPlaying && (song.bars_left === 1 || repeat));
}

/**
 * @param {Stage} stage
 * @param {ListedSong | undefined} listed
 */
function showTempo({song, status}, listed) {
  if (status.bpm && performance.now() < tempoShownMs + STEADY_MS) return;
  tempoShownMs = status.bpm ? performance.now() : 0;
  const songBpm = (listed && listed.is_steady && listed.bpm) || song.bpm;
  const isCompared = Boolean(status.bpm && songBpm);
  const percent = isCompared ? 100 * (status.bpm / songBpm - 1) : 0;
  const rounded = Math.round(percent);
  const sign = rounded > 0 ? '+' : rounded < 0 ? '−' : '±';
  setText(part('bpm'), String(Math.round(status.bpm || songBpm) || '–'));
  setText(part('song-bpm'), isCompared ? `Song ${Math.round(songBpm)}` : '');
  setText(part('drift'), isCompared ? `${sign}${Math.abs(rounded)}%` : '');
  part('tempo').classList.toggle('is-far', Math.abs(rounded) >= FAR_PERCENT);
  part('drift-needle').hidden = !isCompared;
  part('drift-needle').style.left =
    `${50 + 47 * Math.max(-1, Math.min(1, percent / SCALE_PERCENT))}%`;
}

/** @param {string} id */
const bottomOf = (id) => part(id).getBoundingClientRect().bottom;

// Faults and long notes must not push anything off the screen.
function fit() {
  for (let size = 1; size > SMALLEST_FIT && !part('stage').hidden; size -= FIT_STEP) {
    part('stage').style.setProperty('--fit', size.toFixed(2));
    if (Math.max(bottomOf('beats'), bottomOf('commands')) < bottomOf('stage') - MARGIN_PX) break;
  }
  fitSection();
}

function showStage() {
  const {stage, set, connection} = latest;
  part('stage').classList.toggle('is-cut-off', !connection.is_open);
  if (!stage || !set || part('stage').hidden) return;
  const atPlace = set.songs[stage.song.number - 1];
  const listed = atPlace && atPlace.title === stage.song.title ? atPlace : undefined;
  const isWelcoming =
    !set.songs.length && !set.error && !part('stage').classList.contains('for-band');
  part('welcome').hidden = !isWelcoming;
  part('now').hidden = isWelcoming;
  part('stage').classList.toggle('is-playing', stage.status.state > 0);
  setText(part('state'), describeState(stage));
  showSong(stage, listed);
  showForm(stage);
  showTempo(stage, listed);
  if (hasChanged(part('stage'), [stage.song.title, listed && listed.notes, isWelcoming])) fit();
}

// It has no song chosen, so that choosing the present one does no harm and any can be chosen.
function showJumps() {
  const songs = latest.set ? latest.set.songs : [];
  const choices = songs.map((song, i) => [String(i + 1), `${i + 1}. ${song.title}`]);
  setChoices(find('jump', HTMLSelectElement), [['', 'Go to…'], ...choices], '');
}

/** @type {{release: () => unknown} | undefined} */
let wakeLock;

// Browsers allow it only on this computer, and take it back whenever the page is hidden.
async function keepAwake() {
  const {wakeLock: locks} = /** @type {any} */ (navigator);
  const old = wakeLock;
  wakeLock = undefined;
  if (locks && !document.hidden && !part('stage').hidden) {
    wakeLock = await locks.request('screen').catch(() => undefined);
  }
  if (old) old.release();
}

export function startStage() {
  const jump = find('jump', HTMLSelectElement);
  jump.addEventListener('change', () => {
    if (jump.value) tell('place', Number(jump.value));
    jump.value = '';
  });
  watch(['stage', 'set', 'connection'], showStage);
  watch(['set'], showJumps);
  window.addEventListener('viewchange', showStage);
  window.addEventListener('viewchange', fit);
  window.addEventListener('viewchange', keepAwake);
  document.addEventListener('visibilitychange', keepAwake);
  new ResizeObserver(fit).observe(part('stage'));
  startBeat();
  startCommands();
}
