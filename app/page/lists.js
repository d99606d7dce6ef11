// Which list is open; and making, copying, renaming, printing and deleting one.
import {get, messageOf, tell} from './api.js';
import {latest} from './connection.js';
import {find, make, part, say, setChoices, setText} from './dom.js';
import {ask} from './question.js';
import {request} from './transport.js';
import {tempoAndMeter} from './words.js';

/** What the name that is being typed is for. */
let purpose = {};

export async function showLists() {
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

/**
 * @param {string} heading
 * @param {string} action
 * @param {string} proposed
 * @param {{copy?: boolean, rename?: boolean}} fields
 */
function askForName(heading, action, proposed, fields) {
  const name = find('list-name', HTMLInputElement);
  purpose = fields;
  setText(part('name-list-title'), heading);
  setText(part('use-name'), action);
  name.value = proposed;
  part('name-list').hidden = false;
  name.focus();
  name.select();
}

function startNaming() {
  const form = part('name-list');
  const today = () => new Date().toLocaleDateString('en-GB', {day: 'numeric', month: 'long'});
  const open = () => (latest.set ? latest.set.name : '');
  const close = () => {
    form.hidden = true;
    part('new-list').focus();
  };
  part('new-list').onclick = () => askForName('A new list', 'Make it', `Set of ${today()}`, {});
  part('copy-list').onclick = () =>
    askForName(`A copy of ${open()}`, 'Make it', `${open()} 2`, {copy: true});
  part('rename-list').onclick = () => askForName('A new name', 'Rename it', open(), {rename: true});
  part('cancel-list').addEventListener('click', close);
  form.addEventListener('keydown', (event) => event.key === 'Escape' && close());
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    const name = find('list-name', HTMLInputElement).value.trim();
    const isAsItWas = 'rename' in purpose && name === open();
    if (isAsItWas || (await tell('lists', {name, ...purpose}))) close();
  });
}

async function deleteList() {
  const {set} = latest;
  if (
    !set ||
    !(await ask(`Delete the list ${set.name}? Its songs stay in the library.`, 'Delete it'))
  ) {
    return;
  }
  await request('DELETE', `lists?name=${encodeURIComponent(set.path)}`).then(
    () => say(`Deleted ${set.name}.`),
    (error) => say(messageOf(error), true),
  );
  showLists();
}

/** @param {import('./types.js').ListedSong} song */
function makePrintedSong(song) {
  const key = song.transpose && `key ${song.transpose > 0 ? '+' : '−'}${Math.abs(song.transpose)}`;
  const facts = [tempoAndMeter(song), key, song.then === 'segue' && 'segue'];
  const small = make('small', {}, facts.filter(Boolean).join(' · '));
  return make('li', {}, song.title, small, make('p', {}, song.notes));
}

// Each keeps the number that the stage shows.
function layOutForPrint() {
  const {set} = latest;
  if (!set) return;
  const songs = set.songs.flatMap((song, i) =>
    song.is_skipped ? [] : [Object.assign(makePrintedSong(song), {value: i + 1})],
  );
  part('printed').replaceChildren(make('h1', {}, set.name), make('ol', {}, ...songs));
}

export function startLists() {
  const lists = find('lists', HTMLSelectElement);
  lists.addEventListener('change', () => tell('lists', {path: lists.value}).then(showLists));
  startNaming();
  part('delete-list').addEventListener('click', deleteList);
  part('print-list').addEventListener('click', () => window.print());
  window.addEventListener('beforeprint', layOutForPrint);
}
