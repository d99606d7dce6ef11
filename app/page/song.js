// The song that is open in the Set view.
import {get, messageOf, press} from './api.js';
import {latest} from './connection.js';
import {find, onChange, part, say, setText, setValue, viewAfterAnswer} from './dom.js';
import {changeSong, isEditing} from './edits.js';
import {barSeconds} from './grid.js';
import {showGrid, startGridTools} from './grid_tools.js';
import {announce, fetchSound, isPlaying, position, preview, seek, stop} from './preview.js';
import {showPart, startRehearsal} from './rehearsal.js';
import {showSections, startSections} from './sections.js';
import {showSongKeys} from './song_keys.js';
import {startWaveform, zoomToStart} from './waveform.js';
import {fileName, sentence} from './words.js';

/** @typedef {import('./types.js').Song} Song */

/** What was last asked for. */
let wanted = '';
let soundOf = '';
let fetching = new AbortController();

/** @param {Song} song */
const filesOf = (song) =>
  JSON.stringify([song.clip, song.stems.map(({file}) => file), song.length_s]);

/** @param {Song} song */
async function loadSound(song) {
  const source = JSON.stringify([filesOf(song), song.split, song.stems, song.has_recording]);
  if (source === soundOf) return;
  soundOf = source;
  fetching.abort();
  const {signal} = (fetching = new AbortController());
  preview.sound = undefined;
  setText(
    part('wave-note'),
    song.has_recording ? 'Loading the sound…' : 'MIDI: only its click is heard here',
  );
  if (!song.has_recording) return;
  try {
    preview.sound = await fetchSound(song.number, signal);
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
  preview.song = song;
  part('song-pane').hidden = false;
  part('wave-card').hidden = !song.bars.length;
  part('unsure').hidden = !(songs[song.number - 1] || song).is_unsure || Boolean(song.fault);
  setValue(find('song-title', HTMLInputElement), song.title);
  setValue(find('song-notes', HTMLTextAreaElement), song.notes);
  setText(part('song-fault'), sentence(song.fault));
  setText(part('song-file'), files.map(fileName).join(', '));
  find('move-up', HTMLButtonElement).disabled = song.number === 1;
  find('move-down', HTMLButtonElement).disabled = song.number >= songs.length;
  showGrid(song);
  showSections(song);
  showPart(song);
  showSongKeys(song);
  loadSound(song);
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

/** @param {Song} song */
async function remove(song) {
  const showView = viewAfterAnswer();
  if (!(await changeSong(song, {remove: true}))) return;
  say(`Removed ${song.title}. Its files are kept, and Undo brings it back.`);
  showView('set');
}

export function startSong() {
  onChange(
    find('song-title', HTMLInputElement),
    (title) => preview.song && changeSong(preview.song, {title}),
  );
  onChange(
    find('song-notes', HTMLTextAreaElement),
    (notes) => preview.song && changeSong(preview.song, {notes}),
  );
  onClick('cue', putOnStage);
  onClick('move-up', (song) => changeSong(song, {number: song.number - 1}));
  onClick('move-down', (song) => changeSong(song, {number: song.number + 1}));
  onClick('remove', remove);
  onClick('approve', (song) => changeSong(song, {is_unsure: false}));
  window.addEventListener('editrefused', () => {
    wanted = '';
  });
  startWaveform();
  startGridTools();
  startSections();
  startRehearsal();
}
