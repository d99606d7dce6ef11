// Teaches a pad or footswitch to the plugin, and a key to this browser.
import {post, press} from './api.js';
import {latest, watch} from './connection.js';
import {labelled, make, part, say, setText} from './dom.js';
import {forgetTaughtKeys, keyName, keyOf, teachKey} from './keys.js';

/** @type {Record<string, string>} */
const SOURCES = {note: 'Pad', cc: 'Switch', program: 'Program'};

/** @type {(() => void)[]} */
const showers = [];
let keyLearner = '';

/** Whether it was this browser that last asked for a pad. */
let isAskingForPad = false;

const showAll = () => showers.forEach((show) => show());

/** @param {number} number the value of the control `learn` */
function learnPad(number) {
  keyLearner = '';
  isAskingForPad = number > 0;
  press('controls/learn', number);
  showAll();
}

// Left waiting, it would take the next stroke of the gig. The page may be closing.
function stopLearning() {
  if (isAskingForPad) {
    post('controls/learn', 0).catch(() => {});
  }
  isAskingForPad = false;
  keyLearner = '';
  showAll();
}

/** @param {string} role */
function padsOf(role) {
  const found = (latest.setup ? latest.setup.pads : '').matchAll(/(\w+)=([a-z]+)(\d+)/g);
  return Array.from(found)
    .filter((match) => match[1] === role)
    .map((match) => `${SOURCES[match[2]]} ${match[3]}`)
    .join(', ');
}

/**
 * @param {string} role
 * @param {number} number the value of the control `learn`
 * @param {string} name
 */
function makePadButton(role, number, name) {
  const isLearning = () => Boolean(latest.stage && latest.stage.learn === number);
  const button = make('button', {onclick: () => learnPad(isLearning() ? 0 : number)});
  showers.push(() => {
    setText(
      button,
      isLearning() ? 'Hit it now' : padsOf(role) || (role === 'forget' ? 'One pad' : 'Learn a pad'),
    );
    labelled(button, `${name}: ${button.textContent}`).setAttribute(
      'aria-pressed',
      String(isLearning()),
    );
  });
  return button;
}

/**
 * @param {string} symbol
 * @param {string} name
 */
function makeKeyButton(symbol, name) {
  const button = make('button', {
    onclick: () => {
      const wanted = keyLearner === symbol ? '' : symbol;
      stopLearning();
      keyLearner = wanted;
      showAll();
    },
  });
  showers.push(() => {
    const key = keyName(symbol);
    const atRest = symbol === 'forget' ? 'One key' : key ? `Key ${key}` : 'Learn a key';
    setText(button, keyLearner === symbol ? 'Press it now' : atRest);
    labelled(button, `${name}: ${button.textContent}`).setAttribute(
      'aria-pressed',
      String(keyLearner === symbol),
    );
  });
  return button;
}

/** @param {KeyboardEvent} event */
function hearKey(event) {
  if (event.key === 'Escape') return stopLearning();
  if (!keyLearner) return;
  if (event.key !== 'Tab') {
    event.preventDefault();
    teachKey(keyOf(event), keyLearner === 'forget' ? '' : keyLearner);
    if (keyLearner === 'forget') say('That key now does nothing.');
  }
  stopLearning();
}

function resetKeys() {
  forgetTaughtKeys();
  stopLearning();
  say('The keys are as they were at first.');
}

/** @param {string[]} names of the values of the control `learn` */
function showBar(names) {
  const learn = latest.stage ? latest.stage.learn : 0;
  part('learning').hidden = !learn;
  if (learn) setText(part('learning-text'), `Waiting for a pad or footswitch: ${names[learn]}.`);
}

/**
 * @param {import('./types.js').Tables} table
 * @param {(fields: Record<string, unknown>) => unknown} change
 */
export function startPads({controls, roles, commands}, change) {
  const names = controls.filter(({symbol}) => symbol === 'learn').flatMap(({labels}) => labels);
  /** @param {string} role */
  const makeField = (role) => {
    const name = names[roles.indexOf(role)];
    const buttons = [makePadButton(role, roles.indexOf(role), name)];
    if (commands.some(({symbol}) => symbol === role)) buttons.push(makeKeyButton(role, name));
    if (role === 'forget') {
      buttons.push(
        makeKeyButton(role, name),
        make('button', {onclick: () => change({pads: ''})}, 'All pads'),
        make('button', {onclick: resetKeys}, 'All taught keys'),
      );
    }
    return make(
      'div',
      {className: 'field'},
      make('span', {}, name),
      make('div', {className: 'row'}, ...buttons),
    );
  };
  const usual = commands.map(({symbol}) => symbol).filter((role) => role !== 'arm');
  const others = roles.filter(
    (role) =>
      ![...usual, 'arm'].includes(role) &&
      controls.some(({symbol, group}) => symbol === role && group === 'Commands'),
  );
  const drums = roles.slice(roles.indexOf('kick'), roles.indexOf('forget'));
  part('pads').append(
    ...[...usual, 'forget'].map(makeField),
    make(
      'details',
      {},
      make('summary', {}, 'More commands, and drums'),
      ...['arm', ...others, ...drums].map(makeField),
    ),
  );
  document.addEventListener('keydown', hearKey);
  watch(['setup', 'stage'], () => !part('setup').hidden && showAll());
  watch(['stage'], () => showBar(names));
  part('stop-learning').addEventListener('click', () => learnPad(0));
  window.addEventListener('hashchange', stopLearning);
  window.addEventListener('pagehide', stopLearning);
  document.addEventListener('visibilitychange', stopLearning);
  window.addEventListener('viewchange', showAll);
  showAll();
}
