// The stage's buttons and keys.
import {setControl} from './api.js';
import {latest, watch} from './connection.js';
import {find, make, part, setText} from './dom.js';
import {COMMANDS, commandOf, keyName, keyOf} from './keys.js';

/** @param {string} symbol */
function press(symbol) {
  setControl(symbol, symbol === 'repeat' && latest.stage && latest.stage.repeat ? 0 : 1);
}

/**
 * Space and Enter belong to whatever the user has tabbed to.
 * @param {KeyboardEvent} event
 */
function hearKey(event) {
  const symbol = commandOf(keyOf(event));
  const isShown = !part('stage').hidden && !part('stage').classList.contains('for-band');
  const isForFocus =
    event.target instanceof HTMLSelectElement ||
    (event.target instanceof Element &&
      event.target.matches('a, button') &&
      [' ', 'Enter'].includes(event.key));
  if (!symbol || !isShown || isForFocus || event.ctrlKey || event.altKey || event.metaKey) return;
  event.preventDefault();
  if (!event.repeat) press(symbol);
}

/**
 * What was clicked does not keep the focus, or a pedal that sends Space would press it again.
 * @param {MouseEvent} event
 */
function dropFocus(event) {
  const focused = document.activeElement;
  if (event.detail && focused instanceof HTMLElement && focused.matches('#top a, #stage button'))
    focused.blur();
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
  document.addEventListener('click', dropFocus);
  window.addEventListener('viewchange', showKeys);
  watch(['stage'], showButtons);
}
