// The Stage view.
import {press} from './api.js';
import {startBeat} from './beat.js';
import {startCommands} from './commands.js';
import {latest, watch} from './connection.js';
import {find, hasChanged, part, setChoices, setText} from './dom.js';
import {fitSection, fitStage, markNotes} from './fitting.js';
import {showRow} from './section_row.js';
import {showLyrics, startLyrics} from './stage_lyrics.js';
import {showTempoGraph, startTempoGraph} from './tempo_graph.js';

/** @typedef {import('./types.js').Stage} Stage */
/** @typedef {import('./types.js').ListedSong} ListedSong */

const STATES = ['', 'Counting in', 'Following', 'Playing on', 'Holding'];
const FAR_PERCENT = 3;
const SCALE_PERCENT = 10;
const STEADY_MS = 300; // numbers that change faster cannot be read

let tempoShownMs = 0;

/** @param {Stage} stage */
function describeState(stage) {
  if (!latest.connection.is_open) return 'No connection';
  if (!stage.is_running) return 'No sound';
  if (stage.is_stalled) return 'Stalled';
  if (stage.status.state) return STATES[stage.status.state];
  if (stage.song.number && !stage.song.is_ready) return 'Loading';
  if (stage.in_break) return 'In a break';
  if (stage.is_interrupted) return 'Interrupted';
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
  setText(part('notes'), listed ? listed.notes : '');
}

/** @param {Stage} stage */
function describeWhatFollows({song, repeat, practice}) {
  const goesRound = (repeat || practice) && song.next_section_number === song.section_number;
  if (goesRound && song.bars_left) return 'Again';
  if (song.next_section) return `Then ${song.next_section}`;
  if (song.ending === 'segue' && song.bars_left) return `Then into ${song.next_title}`;
  return song.section && song.bars_left ? 'Then the end' : '';
}

/**
 * A song with no sections has its bar shown in their place. A loop has no last bar.
 * @param {Stage} stage
 */
function showForm(stage) {
  const {song, status, repeat} = stage;
  const isPlaying = status.state > 0;
  const goesRound = song.ending === 'loop' || repeat;
  const barsLeft = song.section || !goesRound ? song.bars_left : 0;
  const caption = !song.section ? 'Bar' : song.bar ? `Bar ${song.bar}` : 'Starts at';
  const lastBar = goesRound ? 'Bar to go' : 'Last bar';
  setText(part('section-caption'), caption + (song.has_jumped ? ' · Following the drummer' : ''));
  part('form').classList.toggle('has-jumped', song.has_jumped);
  setText(part('section'), song.section || String(song.bar || status.bar || '–'));
  setText(part('bars-caption'), !barsLeft ? '' : barsLeft > 1 ? 'Bars to go' : lastBar);
  setText(part('bars-left'), String(barsLeft || ''));
  setText(part('then'), describeWhatFollows(stage));
  if (hasChanged(part('section'), [song.section, barsLeft, part('then').textContent])) fitSection();
  part('form').classList.toggle('is-ending', isPlaying && (barsLeft === 1 || repeat));
}

/**
 * @param {Stage} stage
 * @param {ListedSong | undefined} listed
 */
function showTempo({song, status}, listed) {
  if (status.bpm && performance.now() < tempoShownMs + STEADY_MS) return;
  tempoShownMs = status.bpm ? performance.now() : 0;
  const songBpm = song.bpm || (listed && listed.bpm) || 0;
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
  part('stage').classList.toggle('is-playing', stage.status.state > 0 && !stage.is_stalled);
  setText(part('state'), describeState(stage));
  showSong(stage, listed);
  showForm(stage);
  showTempo(stage, listed);
  showRow(stage);
  const parts = [showLyrics(stage), showTempoGraph(stage), part('row').hidden];
  const words = [stage.song.title, listed && listed.notes, isWelcoming, parts];
  if (hasChanged(part('stage'), words)) fitStage();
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
    if (jump.value) press('place', Number(jump.value));
    jump.value = '';
  });
  watch(['stage', 'set', 'connection'], showStage);
  watch(['set'], showJumps);
  window.addEventListener('viewchange', showStage);
  window.addEventListener('viewchange', fitStage);
  window.addEventListener('viewchange', keepAwake);
  document.addEventListener('visibilitychange', keepAwake);
  new ResizeObserver(fitStage).observe(part('stage'));
  part('notes').addEventListener('scroll', markNotes);
  startLyrics(showStage);
  startTempoGraph();
  startBeat();
  startCommands();
}
