// The band's library: searching it, adding from it to the list, and deleting from it.
import {get, tell} from './api.js';
import {latest} from './connection.js';
import {find, hasChanged, labelled, make, part, say, setChildCount, setText} from './dom.js';
import {edit} from './edits.js';
import {ask} from './question.js';
import {counted} from './words.js';

/** @typedef {{title: string, bpm: number, lists: {name: string, path: string}[]}} FoundSong */
/** @typedef {{version: number, count: number, found: number, songs: FoundSong[]}} Found */

const MOST_NAMED = 8;

/** @type {Found} */
let shown = {version: 0, count: 0, found: 0, songs: []};
let searches = 0;

/** @param {FoundSong} song */
const listsOf = ({lists}) => lists.map(({name}) => name).join(', ');

/** @param {FoundSong} song */
async function deleteSong(song) {
  const {version} = shown;
  const users = song.lists.length
    ? `It is in ${listsOf(song)}, and will go from there too.`
    : 'No list has it.';
  if (!(await ask(`Delete ${song.title} from the library? ${users}`, 'Delete it'))) return;
  if (await edit('library', version, {delete: song.title})) {
    say(`Deleted ${song.title}. Its files are kept, and Undo brings it back.`);
  }
}

/** @param {number} index */
function makeRow(index) {
  const add = make('button', {className: 'small'}, 'Add');
  const remove = make('button', {className: 'small'}, 'Delete');
  add.onclick = ({detail}) =>
    detail < 2 &&
    latest.set &&
    edit('songs', latest.set.version, {from_library: shown.songs[index].title});
  remove.onclick = () => deleteSong(shown.songs[index]);
  return make('li', {}, make('span'), make('span', {className: 'hint'}), add, remove);
}

function showFound() {
  const {count, found, songs} = shown;
  setChildCount(part('found'), songs.length, makeRow).forEach((row, i) => {
    const song = songs[i];
    const [title, hint, add, remove] = Array.from(row.children);
    const facts = [song.bpm && `${Math.round(song.bpm)} BPM`, listsOf(song) || 'in no list'];
    setText(title, song.title);
    setText(hint, facts.filter(Boolean).join(' · '));
    labelled(add, `Add ${song.title}`);
    labelled(remove, `Delete ${song.title}`).toggleAttribute(
      'hidden',
      !latest.set || !latest.set.library,
    );
  });
  const more = songs.length < found ? `, of which the first ${songs.length} are shown` : '';
  setText(
    part('found-count'),
    `${found < count ? `${found} of ` : ''}${counted(count, 'song')}${more}`,
  );
}

async function search() {
  const number = ++searches;
  const words = find('search', HTMLInputElement).value;
  const answer = await get(`library?name=${encodeURIComponent(words)}`).catch(() => undefined);
  if (number !== searches || !answer) return;
  shown = answer;
  showFound();
}

async function freeRoom() {
  const version = latest.set && latest.set.version;
  /** @type {{files: string[], bytes: number} | undefined} */
  const unused = await tell('library', {version, unused_tracks: false});
  if (!unused) return;
  const {files, bytes} = unused;
  if (!files.length) return say('Every track belongs to a song of the library.');
  const names = [...files.slice(0, MOST_NAMED), ...(files.length > MOST_NAMED ? ['…'] : [])];
  const what = `${counted(files.length, 'track')} (${Math.ceil(bytes / 1e6)} MB)`;
  if (
    !(await ask(
      `Delete ${what} that no song has? This cannot be undone.\n\n${names.join('\n')}`,
      'Delete them',
    ))
  ) {
    return;
  }
  if (await tell('library', {version, unused_tracks: true})) say(`Deleted ${what}.`);
}

/**
 * An empty list is there to be filled from it.
 * @param {import('./types.js').SetList} set
 */
export function showLibrary(set) {
  const library = find('library', HTMLDetailsElement);
  library.hidden = !set.library && !set.songs.length;
  if (hasChanged(part('search'), set.path) && set.library && !set.songs.length) library.open = true;
  if (library.open && hasChanged(library, set.version)) search();
}

export function startLibrary() {
  part('search').addEventListener('input', search);
  part('library').addEventListener('toggle', () => latest.set && showLibrary(latest.set));
  part('unused').addEventListener('click', freeRoom);
}
