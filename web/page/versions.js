// Offers a new version, once the service worker has stored one. Until the user takes it, the old
// one is served, whatever is closed or reloaded.
import {latest} from './connection.js';
import {say} from './dom.js';
import {NAME} from './line.js';
import {hideNotice, notice} from './notices.js';

/** The caches, of which the first is in use. */
const versions = async () => (await caches.keys()).filter((name) => name.startsWith(`${NAME} `));

/** @param {string} newest */
async function take(newest) {
  if (latest.stage && latest.stage.status.state) {
    return say('A song is playing: stop it first.', true);
  }
  for (const name of await versions()) if (name !== newest) await caches.delete(name);
  location.reload();
}

async function offer() {
  const [newest] = (await versions()).slice(1).reverse();
  if (!newest || !(await caches.match('index.html', {cacheName: newest}))) return;
  notice(
    'version',
    'There is a new version of Forebeat. Try it at a rehearsal, and not just before a gig.',
    {
      'Use it now': () => take(newest),
      'Not now': () => hideNotice('version'),
    },
  );
}

/** The browser itself asks the server for one at each visit. */
export function watchVersions() {
  navigator.serviceWorker.addEventListener('controllerchange', offer);
  offer();
}
