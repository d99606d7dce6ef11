// Teaches a pad or footswitch to the plugin, and a key to this browser.
import {setControl} from './api.js';
import {latest, watch} from './connection.js';
import {labelled, make, part, setText} from './dom.js';
import {COMMANDS, keyName, keyOf, teachKey} from './keys.js';

/** The commands that have no button on the stage. */
const OTHER_ROLES = ['tap', 'beat_one', 'half', 'double', 'hold'];

/** @type {Record<string, string>} */
const SOURCES = {note: 'Pad', cc: 'Switch', program: 'Program'};

/** @type {(() => void)[]} */
const showers = [];
let keyLearner = '';

const showAll = () => showers.forEach((show) => show());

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
  const button = make('button', {onclick: () => setControl('learn', isLearning() ? 0 : number)});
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
      keyLearner = keyLearner === symbol ? '' : symbol;
      showAll();
    },
  });
  showers.push(() => {
    setText(
      button,
      keyLearner === symbol
        ? 'Press it now'
        : keyName(symbol)
          ? `Key ${keyName(symbol)}`
          : 'Learn a key',
    );
    labelled(button, `${name}: ${button.textContent}`).setAttribute(
      'aria-pressed',
      String(keyLearner === symbol),
    );
  });
  return button;
}

/** @param {KeyboardEvent} event */
function hearKey(event) {
  if (!keyLearner) return;
  if (event.key !== 'Tab' && !part('setup').hidden) {
    event.preventDefault();
    teachKey(keyOf(event), keyLearner);
  }
  keyLearner = '';
  showAll();
}

/**
 * @param {import('./types.js').ControlTable} table
 * @param {(fields: Record<string, unknown>) => unknown} change
 */
export function startPads({controls, roles}, change) {
  const names = controls.filter(({symbol}) => symbol === 'learn').flatMap(({labels}) => labels);
  /** @param {string} role */
  const makeField = (role) => {
    const name = names[roles.indexOf(role)];
    const buttons = [makePadButton(role, roles.indexOf(role), name)];
    if (COMMANDS.some(({symbol}) => symbol === role)) buttons.push(makeKeyButton(role, name));
    if (role === 'forget') {
      buttons.push(make('button', {onclick: () => change({pads: ''})}, 'All pads'));
    }
    return make(
      'div',
      {className: 'field'},
      make('span', {}, name),
      make('div', {className: 'row'}, ...buttons),
    );
  };
  const usual = COMMANDS.map(({symbol}) => symbol).filter((role) => role !== 'arm');
  const drums = roles.slice(roles.indexOf('kick'), roles.indexOf('forget'));
  part('pads').append(
    ...[...usual, 'forget'].map(makeField),
    make(
      'details',
      {},
      make('summary', {}, 'More commands, and drums'),
      ...['arm', ...OTHER_ROLES, ...drums].map(makeField),
    ),
  );
  document.addEventListener('keydown', hearKey);
  watch(['setup', 'stage'], () => !part('setup').hidden && showAll());
  window.addEventListener('viewchange', showAll);
  showAll();
}
