// How much the browser keeps, whether it has promised to, and whether there is any other copy.
import {latest, watch} from './connection.js';
import {make, part, setText} from './dom.js';
import {NAME} from './line.js';

const LOOK_MS = 2000;
const ONLY_COPY =
  'The only copy of this list, as it is now, is in this browser. ' +
  'Export makes a zip of it, with its tracks, to keep.';

const room = make('p', {id: 'room'});
const promise = make('p', {className: 'hint'});
const onlyCopy = make('p', {id: 'only-copy', className: 'banner'});

/** @type {import('./types.js').SetList | undefined} */
let seen;
let hasAsked = false;

/** @param {number} bytes */
const sizeOf = (bytes) =>
  bytes < 1e9 ? `${Math.ceil(bytes / 1e6)} MB` : `${(bytes / 1e9).toFixed(1)} GB`;

/** @param {string} path */
const keyOf = (path) => `${NAME} has exported ${path}`;

async function showRoom() {
  if (part('setup').hidden) return;
  const {usage = 0, quota = 0} = await navigator.storage.estimate();
  setText(
    room,
    `Forebeat uses ${sizeOf(usage)}, and there is room for ${sizeOf(quota - usage)} more.`,
  );
  setText(
    promise,
    (await navigator.storage.persisted())
      ? 'The browser has promised to keep it, unless you clear this site’s data.'
      : 'The browser may clear it if the disk gets full. ' +
          'Installing Forebeat from the browser’s menu makes that less likely.',
  );
}

function showCopies() {
  const {set} = latest;
  if (!set) return;
  if (seen?.path === set.path && seen.version !== set.version) {
    localStorage.removeItem(keyOf(set.path));
  }
  seen = set;
  setText(onlyCopy, set.songs.length && !localStorage.getItem(keyOf(set.path)) ? ONLY_COPY : '');
  if (set.songs.length && !hasAsked) navigator.storage.persist();
  hasAsked = hasAsked || set.songs.length > 0;
}

export function startStorageView() {
  const card = make('div', {className: 'card'}, make('h2', {}, 'Storage'), room, promise);
  card.append(
    make('p', {className: 'hint'}, 'Your tracks stay on this computer. Nothing is uploaded.'),
  );
  part('all-controls').before(card);
  part('list-path').after(onlyCopy);
  watch(['set'], showCopies);
  window.addEventListener('exported', () => {
    if (seen) localStorage.setItem(keyOf(seen.path), 'yes');
    showCopies();
  });
  window.addEventListener('viewchange', showRoom);
  setInterval(showRoom, LOOK_MS);
}
