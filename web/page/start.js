// Starts the browser edition: checks the browser, shows the page, and runs the app unless another
// tab does.
import {hideNotice, notice} from './notices.js';

const RELOADED = 'forebeat has reloaded';
const NEWER = 'Use a recent Chrome, Edge or Firefox, and not a private window.';

// The smallest module that has a vector in it.
const WITH_VECTORS = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];

function whatItLacks() {
  if (!window.isSecureContext || location.protocol === 'file:') {
    return 'Forebeat must be opened at an address that begins with https, or at localhost.';
  }
  const needs = {
    'WebAssembly with vectors': window.WebAssembly?.validate(new Uint8Array(WITH_VECTORS)),
    'audio worklets': window.AudioWorkletNode,
    'service workers': navigator.serviceWorker,
    'storage': window.indexedDB && navigator.storage && navigator.locks,
  };
  const lacking = Object.entries(needs).find(([, isThere]) => !isThere);
  return lacking ? `This browser has no ${lacking[0]}, which Forebeat needs. ${NEWER}` : '';
}

/** Threads can share memory only in a page that the service worker has served. */
async function reloadByServiceWorker() {
  if (sessionStorage.getItem(RELOADED)) throw new Error('its threads cannot share memory');
  notice('start', 'Getting Forebeat ready…');
  const {installing} = await navigator.serviceWorker.register('service_worker.js');
  await new Promise((resolve, reject) => {
    navigator.serviceWorker.ready.then(resolve);
    installing?.addEventListener('statechange', () => {
      if (installing.state === 'redundant') reject(new Error('its files could not be stored'));
    });
  });
  sessionStorage.setItem(RELOADED, 'yes');
  // Chrome may keep this page, and bring it back at the next reload.
  window.addEventListener('pageshow', ({persisted}) => persisted && location.reload());
  location.reload();
}

function keepScreenAwake() {
  const {wakeLock} = /** @type {{wakeLock?: {request: (type: string) => Promise<unknown>}}} */ (
    navigator
  );
  const ask = () => document.hidden || wakeLock?.request('screen').catch(() => {});
  document.addEventListener('visibilitychange', ask);
  ask();
}

/** Any other tab is a remote for it, and takes over if it is closed. Band view never does. */
async function playUnlessAnotherTabDoes() {
  const {NAME} = await import('./line.js');
  const {startPlayerTab} = await import('./player_tab.js');
  const {watchVersions} = await import('./versions.js');
  const {held = []} = await navigator.locks.query();
  if (held.some(({name}) => name === NAME)) {
    notice(
      'tab',
      'Forebeat is running in another tab, which makes the sound. This one is a remote for it.',
    );
  }
  await navigator.locks.request(NAME, async () => {
    hideNotice('tab');
    watchVersions();
    await startPlayerTab();
    await new Promise(() => {});
  });
}

async function start() {
  document.body.classList.add('in-browser');
  if (whatItLacks()) return notice('start', whatItLacks());
  if (!window.crossOriginIsolated) return reloadByServiceWorker();
  sessionStorage.removeItem(RELOADED);
  if (!navigator.serviceWorker.controller) navigator.serviceWorker.register('service_worker.js');
  (await import('./storage_view.js')).startStorageView();
  await import('./main.js');
  keepScreenAwake();
  document.querySelector('a[href="#band"]')?.addEventListener('click', (event) => {
    event.preventDefault();
    window.open('#band', 'band', 'popup');
  });
  if (location.hash !== '#band') await playUnlessAnotherTabDoes();
}

start().catch(({message}) => notice('start', `Forebeat cannot start here: ${message}. ${NEWER}`));
