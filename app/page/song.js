// The song that is open in the Set view.
import {get, messageOf, press} from './api.js';
import {latest} from './connection.js';
import {showCues, startCues} from './cues.js';
import {find, onChange, part, say, setText, setValue, viewAfterAnswer} from './dom.js';
import {showDoubt, startDoubt} from './doubt.js';
import {changeSong, isEditing} from './edits.js';
import {barSeconds} from './grid.js';
import {showGrid, startGridTools} from './grid_tools.js';
import {showMixer, startMixer} from './mixer.js';
import {showNotes, startNotes} from './notes.js';
import {showOrder, startOrder} from './order.js';
import {showPractice, startPractice} from './practice.js';
import {announce, fetchSound, isPlaying, position, preview, seek, stop} from './preview.js';
import {showPart, startRehearsal} from './rehearsal.js';
import {showSections, startSections} from './sections.js';
import {showSends, startSends} from './sends.js';
import {showSongKeys} from './song_keys.js';
import {showSongLyrics, startSongLyrics} from './song_lyrics.js';
import {startWaveform, zoomToStart} from './waveform.js';
import {fileName, sentence} from './words.js';

/** @typedef {import('./types.js').Song} Song */

const SECOND_CLICK_MS = 800;

/** What was last asked for. */
let wanted = '';
let soundOf = '';
let removedMs = -Infinity;
let fetching = new AbortController();

/** @param {Song} song */
const filesOf = (song) =>
  JSON.stringify([song.clip, song.stems.map(({file}) => file), song.length_s]);

/**
 * The old mix plays on until the new one has come.
 * @param {Song} song
 * @param {boolean} isAnother
 */
async function loadSound(song, isAnother) {
  const source = JSON.stringify([filesOf(song), song.split, song.mixer, song.has_recording]);
  if (source === soundOf) return;
  soundOf = source;
  fetching.abort();
  const {signal} = (fetching = new AbortController());
  if (isAnother || !song.has_recording) preview.sound = undefined;
  const note = song.has_recording ? 'Loading the sound…' : 'MIDI: only its click is heard here';
  if (!preview.sound) setText(part('wave-note'), note);
  if (!song.has_recording) return;
  try {
    preview.sound = await fetchSound(song.number, preview.sound, signal);
    setText(part('wave-note'), '');
    if (isPlaying()) seek(position());
    announce();
  } catch (error) {
    if (signal.aborted) return;
    soundOf = '';
    setText(part('wave-note'), messageOf(error));
  }
}

/** @param {Song} song */
function showSong(song) {
  const songs = latest.set ? latest.set.songs : [];
  const isAnother = !preview.song || filesOf(preview.song) !== filesOf(song);
  const files = [song.clip, ...song.stems.map(({file}) => file)].filter(Boolean);
  const hasOtherTitle = !preview.song || preview.song.title !== song.title;
  const title = find('song-title', HTMLInputElement);
  if (isAnother && hasOtherTitle) title.value = song.title; // or it would rename this one
  preview.song = song;
  part('song-pane').hidden = false;
  part('wave-card').hidden = !song.bars.length;
  setValue(title, song.title);
  showNotes(song, hasOtherTitle);
  part('skip').setAttribute('aria-pressed', String(song.is_skipped));
  setText(part('song-fault'), sentence(song.fault));
  setText(part('song-file'), files.map(fileName).join(', '));
  find('move-up', HTMLButtonElement).disabled = song.number === 1;
  find('move-down', HTMLButtonElement).disabled = song.number >= songs.length;
  showDoubt(song, Boolean((songs[song.number - 1] || song).is_unsure && !song.fault));
  showGrid(song);
  showSections(song);
  showPart(song);
  showMixer(song);
  showSongKeys(song);
  showOrder(song);
  showCues();
  showSongLyrics(song, hasOtherTitle);
  showPractice(song);
  showSends(song);
  loadSound(song, isAnother);
  if (isAnother) {
    stop();
    seek(song.bars.length ? barSeconds(song, 1) : 0);
    zoomToStart();
  }
  announce();
}

/**
 * Fetches a song again if the list has changed.
 * @param {number} number from 1; or 0 for none
 */
export async function openSong(number) {
  const {set} = latest;
  const asked = number && set ? `${number} ${set.version} ${set.files_changed}` : '';
  if (!asked) {
    part('song-pane').hidden = true;
    stop();
  }
  if (asked === wanted) return;
  wanted = asked;
  const song = asked && (await get(`songs/${number}`).catch(() => undefined));
  if (asked !== wanted) return;
  // It would lack the edits that are on their way, and the next would then undo them.
  if (song && !isEditing()) showSong({...song, number});
  else wanted = '';
}

/**
 * @param {string} id
 * @param {(song: Song) => unknown} action
 */
function onClick(id, action) {
  part(id).addEventListener('click', () => preview.song && action(preview.song));
}

/** @param {Song} song */
async function putOnStage({number}) {
  if (latest.stage && latest.stage.status.state) {
    return say('A song is playing: stop it first.', true);
  }
  const showView = viewAfterAnswer();
  if (await press('place', number)) showView('stage');
}

/**
 * The next song is shown under the same button, and a second click is not meant for that.
 * @param {Song} song
 */
async function remove(song) {
  if (performance.now() < removedMs + SECOND_CLICK_MS) return;
  const showView = viewAfterAnswer();
  removedMs = Infinity;
  const isRemoved = await changeSong(song, {remove: true});
  removedMs = performance.now();
  if (!isRemoved) return;
  say(`Removed ${song.title} from this list. The library still has it.`);
  showView('set');
}

export function startSong() {
  onChange(
    find('song-title', HTMLInputElement),
    (title) => preview.song && changeSong(preview.song, {title}),
  );
  onClick('cue', putOnStage);
  onClick('move-up', (song) => changeSong(song, {number: song.number - 1}));
  onClick('move-down', (song) => changeSong(song, {number: song.number + 1}));
  onClick('skip', (song) => changeSong(song, {skip: song.is_skipped ? null : 'on'}));
  part('remove').onclick = ({detail}) => detail < 2 && preview.song && remove(preview.song);
  window.addEventListener('editrefused', () => {
    wanted = '';
  });
  startWaveform();
  startMixer();
  startNotes();
  startDoubt();
  startGridTools();
  startSections();
  startOrder();
  startCues();
  startSongLyrics();
  startPractice();
  startSends();
  startRehearsal();
}
