// The Set view: which list is open, and which of its songs.
import {get, tell} from './api.js';
import {latest, watch} from './connection.js';
import {find, hasChanged, part, say, setChoices, setText, viewAfterAnswer} from './dom.js';
import {edit} from './edits.js';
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

async function showLists() {
  /** @type {{lists: {name: string, path: string}[]}} */
  const {lists} = await get('lists').catch(() => ({lists: []}));
  const {set} = latest;
  if (!set) return;
  const all = lists.some(({path}) => path === set.path) ? lists : [set, ...lists];
  setChoices(
    find('lists', HTMLSelectElement),
    all.map(({path, name}) => [path, name]),
    set.path,
  );
}

/** @param {SetList} set */
function showSummary(set) {
  const undo = find('undo', HTMLButtonElement);
  const seconds = set.songs.reduce((sum, song) => sum + (song.length_s || 0), 0);
  undo.disabled = !set.undo;
  undo.title = set.undo && `Undo ${set.undo}`;
  const length = seconds ? `, ${counted(Math.ceil(seconds / 60), 'minute')}` : '';
  setText(part('set-length'), set.songs.length ? counted(set.songs.length, 'song') + length : '');
  setText(part('list-path'), `Saved as you go, in ${set.path}`);
}

function showSet() {
  const {set} = latest;
  if (!set) return;
  if (set !== shown) {
    chosen = shown && shown.path === set.path ? follow(shown.songs[chosen], set.songs) : 0;
  }
  shown = set;
  if (part('set').hidden) return openSong(0);
  if (hasChanged(part('list-pane'), set.path)) showLists();
  part('set').classList.toggle('is-empty', !set.songs.length);
  part('set').classList.toggle('shows-song', location.hash === '#set/song' && set.songs.length > 0);
  showSummary(set);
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

function startLists() {
  const lists = find('lists', HTMLSelectElement);
  const form = part('name-list');
  const name = find('list-name', HTMLInputElement);
  lists.addEventListener('change', () => tell('lists', {path: lists.value}).then(showLists));
  part('new-list').addEventListener('click', () => {
    const today = new Date().toLocaleDateString('en-GB', {day: 'numeric', month: 'long'});
    name.value = `Set of ${today}`;
    form.hidden = false;
    name.focus();
    name.select();
  });
  const close = () => {
    form.hidden = true;
    part('new-list').focus();
  };
  part('cancel-list').addEventListener('click', close);
  form.addEventListener('keydown', (event) => event.key === 'Escape' && close());
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    const copy = find('list-copy', HTMLInputElement).checked;
    if (await tell('lists', {name: name.value.trim(), copy})) close();
  });
}

export function startSet() {
  startLists();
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
