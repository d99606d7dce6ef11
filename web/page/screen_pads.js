// Pads on the screen and the keyboard, for trying Forebeat with no kit.
import {press} from './api.js';
import {latest} from './connection.js';
import {make, part} from './dom.js';
import {hearScreenPad, useScreenPads} from './midi.js';

const PADS = [
  {name: 'Kick', key: 'F', note: 36},
  {name: 'Snare', key: 'J', note: 38},
  {name: 'Hi-hat', key: 'K', note: 42},
];
const [NOTE_ON, VELOCITY] = [0x99, 100]; // on the drums' channel
const LIT_MS = 90;
const HINT =
  'Count four on the hi-hat, and then play kick and snare in turn. ' +
  'The pads make no sound of their own.';

const panel = make('div', {id: 'screen-pads', className: 'row', hidden: true});

/** @param {typeof PADS[number]} pad */
function addPad({name, key, note}) {
  const button = make('button', {className: 'pad'}, name, make('small', {}, key));
  const hit = (/** @type {Event} */ event) => {
    hearScreenPad([NOTE_ON, note, VELOCITY], event.timeStamp);
    hearScreenPad([NOTE_ON, note, 0], event.timeStamp);
    button.animate({filter: ['brightness(2.5)', 'none']}, LIT_MS);
  };
  const hearKey = (/** @type {KeyboardEvent} */ event) => {
    const isOurs = event.code === `Key${key}` && !event.ctrlKey && !event.metaKey && !event.altKey;
    if (!isOurs || panel.hidden || part('stage').hidden) return;
    event.stopImmediatePropagation();
    if (!event.repeat) hit(event);
  };
  button.addEventListener('pointerdown', hit);
  window.addEventListener('keydown', hearKey, true);
  panel.append(button);
}

/** @param {boolean} areShown */
function show(areShown) {
  panel.hidden = !areShown;
  useScreenPads(areShown);
  window.dispatchEvent(new Event('resize'));
}

/** A newcomer is given the demo song to play. */
function begin() {
  location.hash = 'stage';
  show(true);
  if (latest.set && !latest.set.songs.length) press('demo', {drummer: false});
}

export function startScreenPads() {
  PADS.forEach(addPad);
  panel.append(
    make('span', {className: 'hint grow'}, HINT),
    make('button', {className: 'small', onclick: () => show(false)}, 'Close the pads'),
  );
  document.querySelector('main')?.after(panel);
  for (const demo of Array.from(document.querySelectorAll('#welcome .demo, #setup .demo'))) {
    demo.after(make('button', {onclick: begin}, 'Drum on the keyboard'));
  }
}
