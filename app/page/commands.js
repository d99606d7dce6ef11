// The stage's buttons and keys.
import {setControl} from './api.js';
import {latest, watch} from './connection.js';
import {find, make, part, setText} from './dom.js';
import {COMMANDS, commandOf, keyName, keyOf} from './keys.js';

let hasTabbed = false;

/** @param {string} symbol */
function press(symbol) {
  setControl(symbol, symbol === 'repeat' && latest.stage && latest.stage.repeat ? 0 : 1);
}

/**
 * Space and Enter belong to whatever the user has tabbed to. What was only clicked does not get
 * them, or a pedal would press it again.
 * @param {KeyboardEvent} event
 */
function hearKey(event) {
  const symbol = commandOf(keyOf(event));
  const focused = document.activeElement;
  const isShown = !part('stage').hidden && !part('stage').classList.contains('for-band');
  const isForFocus = hasTabbed && focused !== document.body && [' ', 'Enter'].includes(event.key);
  hasTabbed = hasTabbed || event.key === 'Tab';
  if (!symbol || !isShown || isForFocus || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  if (!hasTabbed && focused instanceof HTMLElement) focused.blur();
  if (!event.repeat) press(symbol);
}

function showButtons() {
  const {stage} = latest;
  if (!stage) return;
  for (const {symbol} of COMMANDS) find(symbol, HTMLButtonElement).disabled = !stage.is_running;
  part('repeat').setAttribute('aria-pressed', String(stage.repeat));
  part('arm').setAttribute('aria-pressed', String(stage.is_armed));
  part('arm').hidden = stage.start_on !== 'arm';
}

function showKeys() {
  for (const {symbol} of COMMANDS) setText(part(symbol).children[0], keyName(symbol));
}

export function startCommands() {
  for (const {symbol, name} of COMMANDS) {
    const hint = make('kbd');
    hint.setAttribute('aria-hidden', 'true');
    const className = symbol === 'go' ? 'primary' : '';
    part('commands').append(
      make('button', {id: symbol, className, onclick: () => press(symbol)}, name, hint),
    );
  }
  document.addEventListener('keydown', hearKey);
  document.addEventListener('pointerdown', () => {
    hasTabbed = false;
  });
  window.addEventListener('viewchange', showKeys);
  watch(['stage'], showButtons);
}
