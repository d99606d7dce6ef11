// The Set view: the open list, and which of its songs is shown.
import {get} from './api.js';
import {latest, watch} from './connection.js';
import {find, hasChanged, part, say, setText, viewAfterAnswer} from './dom.js';
import {edit} from './edits.js';
import {showLibrary, startLibrary} from './library.js';
import {showLists, startLists} from './lists.js';
import {showLive} from './live.js';
import {sendOldDraft} from './notes.js';
import {openSong, startSong} from './song.js';
import {showSongs, startSongList} from './song_list.js';
import {startUploads} from './uploads.js';
import {counted} from './words.js';

/** @typedef {import('./types.js').SetList} SetList */
/** @typedef {import('./types.js').ListedSong} ListedSong */

/** @type {SetList | undefined} */
let shown;
let chosen = 0;

/**
 * Where a song has gone, by its title and its file; or else the same place.
 * @param {ListedSong | undefined} old
 * @param {ListedSong[]} songs
 */
function follow(old, songs) {
  const wasRenamed =
    shown &&
    shown.songs.length === songs.length &&
    old &&
    !songs.some(({title}) => title === old.title);
  if (!old || wasRenamed) return Math.max(0, Math.min(chosen, songs.length - 1));
  const likenesses = songs.map(({title, clip}, i) => {
    const hasSameFile = Boolean(clip) && clip === old.clip;
    return 2 * Number(hasSameFile) + Number(title === old.title) - Math.abs(i - chosen) / 1000;
  });
  return Math.max(0, likenesses.indexOf(Math.max(...likenesses)));
}

/** @param {SetList} set */
function showSummary(set) {
  const undo = find('undo', HTMLButtonElement);
  const played = set.songs.filter((song) => !song.is_skipped);
  const seconds = played.reduce((sum, song) => sum + (song.length_s || 0), 0);
  undo.disabled = !set.undo;
  undo.title = set.undo && `Undo ${set.undo}`;
  const length = seconds ? `, ${counted(Math.ceil(seconds / 60), 'minute')}` : '';
  setText(part('set-length'), set.songs.length ? counted(played.length, 'song') + length : '');
  setText(part('list-path'), `Saved as you go, in ${set.path}`);
}

function showSet() {
  const {set} = latest;
  if (!set) return;
  if (set !== shown) {
    chosen = shown && shown.path === set.path ? follow(shown.songs[chosen], set.songs) : 0;
  }
  if (!shown || shown.path !== set.path) sendOldDraft();
  shown = set;
  if (part('set').hidden) return openSong(0);
  if (hasChanged(part('list-pane'), set.path)) showLists();
  part('set').classList.toggle('is-empty', !set.songs.length);
  part('set').classList.toggle('shows-song', location.hash === '#set/song' && set.songs.length > 0);
  showSummary(set);
  showLive(set);
  showLibrary(set);
  showSongs(set, chosen);
  openSong(set.songs.length ? chosen + 1 : 0);
}

/** @param {number} index */
function choose(index) {
  chosen = index;
  location.hash = 'set/song';
  showSet();
}

async function undo() {
  const {set} = latest;
  if (set && set.undo && (await edit('undo', set.version))) say(`Undid ${set.undo}.`);
}

async function addSong() {
  const {set} = latest;
  const showView = viewAfterAnswer();
  if (!set || !(await edit('songs', set.version, {title: 'New song'}))) return;
  latest.set = shown = await get('topics/set');
  chosen = set.songs.length;
  showView('set/song');
  showSet();
}

export function startSet() {
  startLists();
  startLibrary();
  startSongList(choose);
  startSong();
  startUploads();
  part('undo').addEventListener('click', undo);
  part('add-song').addEventListener('click', addSong);
  part('back').addEventListener('click', () => location.assign('#set'));
  document.addEventListener('keydown', (event) => {
    const isInText = event.target instanceof Element && event.target.matches('input, textarea');
    if ((event.ctrlKey || event.metaKey) && event.key === 'z' && !isInText && !part('set').hidden) {
      undo();
    }
  });
  window.addEventListener('viewchange', () => {
    if (location.hash === '#set') showLists();
    showSet();
  });
  watch(['set'], showSet);
}
