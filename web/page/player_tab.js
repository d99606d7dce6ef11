// The one tab that runs the app: it starts the worker, and has the devices.
import {latest, watch} from './connection.js';
import {make, part} from './dom.js';
import {NAME} from './line.js';
import {allowMicrophone, hearMicrophone, microphone, watchMicrophones} from './microphone.js';
import {midi, sendMidi, silenceMidi, watchMidi} from './midi.js';
import {hideNotice, notice} from './notices.js';
import {rig, rigEvents} from './rig.js';
import {startScreenPads} from './screen_pads.js';
import {sound, startSound, watchSound} from './sound.js';

const IN_SONG = `${NAME} in a song`;
const ALLOW = 'Allow the microphone';

let isInSong = false;

/** @param {string} cause */
function showFailure(cause) {
  silenceMidi();
  notice('failure', `Forebeat has stopped: ${cause}`, {Reload: () => location.reload()});
}

function startWorker() {
  const worker = new Worker('app_worker.js', {type: 'module'});
  const tellOfRig = () => worker.postMessage({rig: JSON.stringify(rig)});
  /** @type {import('./messages.js').Core} */
  let core;
  let starting = Promise.resolve();
  worker.onerror = ({message}) =>
    showFailure(message || 'this browser cannot run it. Use Chrome, Edge or Firefox');
  worker.onmessage = ({data}) => {
    core = data.core || core;
    if (data.midi) sendMidi(data.midi);
    if (data.sound) starting = starting.then(() => startSound(data.sound, core));
    if (data.sound) hearMicrophone(data.microphones);
    if (data.failure) showFailure(data.failure);
    if ('unsaved' in data) {
      notice('unsaved', data.unsaved && `Your last changes are not saved. ${data.unsaved}.`);
    }
  };
  rigEvents.addEventListener('change', tellOfRig);
  tellOfRig();
  worker.postMessage({starts: true, wasInterrupted: Boolean(localStorage.getItem(IN_SONG))});
  return worker;
}

function guardSongs() {
  watch(['stage'], () => {
    const {stage} = latest;
    if (!stage || !stage.is_running) return;
    isInSong = stage.status.state > 0;
    const mark = isInSong || stage.is_interrupted ? 'yes' : '';
    if (mark !== localStorage.getItem(IN_SONG)) localStorage.setItem(IN_SONG, mark);
  });
  window.addEventListener('beforeunload', (event) => {
    if (!isInSong) return;
    event.preventDefault();
    event.returnValue = 'A song is playing.';
  });
}

function offerMicrophone() {
  const button = make('button', {onclick: allowMicrophone}, ALLOW);
  const hint = make('small', {}, 'That also lets the browser name your sound cards.');
  const field = make(
    'div',
    {className: 'field'},
    make('span', {}, 'No module?'),
    make('div', {className: 'row'}, button),
    hint,
  );
  const showProblems = () => {
    const text = microphone.problem || (microphone.isAllowed ? '' : midi.problem);
    field.hidden = microphone.isAllowed;
    part('midi-problem').textContent = midi.problem;
    notice('devices', text, {[ALLOW]: allowMicrophone, Hide: () => hideNotice('devices')});
  };
  document
    .querySelector('[data-ports="microphone"]')
    ?.after(field, make('p', {id: 'midi-problem', className: 'hint'}));
  microphone.addEventListener('change', showProblems);
  midi.addEventListener('change', showProblems);
}

export async function startPlayerTab() {
  sound.addEventListener('change', () => {
    notice(
      'sound',
      sound.awaitsTouch ? 'Click anywhere, or press a key, to turn on the sound.' : '',
    );
  });
  offerMicrophone();
  guardSongs();
  startScreenPads();
  await watchSound();
  watchMidi(startWorker());
  watchMicrophones();
}
