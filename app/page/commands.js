// The stage's buttons and keys.
import {press} from './api.js';
import {latest, watch} from './connection.js';
import {find, make, part, setText} from './dom.js';
import {commandOf, commands, isRepeat, keyName, keyOf} from './keys.js';

const SECOND_PRESS_MS = 3000;

let hasTabbed = false;

/** The command that has been pressed once in mid-song, and waits for a second press. */
let doubted = '';
let doubtTimer = 0;

/** @param {string} symbol */
function doubt(symbol) {
  doubted = symbol;
  clearTimeout(doubtTimer);
  if (symbol) doubtTimer = window.setTimeout(() => doubt(''), SECOND_PRESS_MS);
  for (const command of commands().filter((each) => each.changes_song)) {
    const button = part(command.symbol);
    const isAsking = command.symbol === symbol;
    button.classList.toggle('is-asking', isAsking);
    button.childNodes[0].textContent = isAsking ? 'Press again to end this song' : command.name;
  }
}

/** @param {string} symbol */
function wouldEndSong(symbol) {
  const {stage} = latest;
  const changesSong = commands().some((each) => each.symbol === symbol && each.changes_song);
  if (!stage || !stage.status.state || !changesSong) return false;
  return symbol === 'next_song' ? Boolean(stage.song.next_title) : stage.song.number > 1;
}

/**
 * @param {string} symbol
 * @param {Event} event
 */
function pressCommand(symbol, event) {
  const {stage} = latest;
  const asks = wouldEndSong(symbol) && doubted !== symbol;
  doubt(asks ? symbol : '');
  if (asks) return;
  const value = symbol === 'repeat' && stage && stage.repeat ? 0 : 1;
  press(`controls/${symbol}`, value, event.timeStamp);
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
  if (!isRepeat(event)) pressCommand(symbol, event);
}

function showButtons() {
  const {stage} = latest;
  if (!stage) return;
  for (const {symbol} of commands()) find(symbol, HTMLButtonElement).disabled = !stage.is_running;
  part('repeat').setAttribute('aria-pressed', String(stage.repeat));
  part('arm').setAttribute('aria-pressed', String(stage.is_armed));
  if (doubted && !stage.status.state) doubt('');
  part('arm').hidden = stage.start_on !== 'arm';
}

function showKeys() {
  for (const {symbol} of commands()) setText(part(symbol).children[0], keyName(symbol));
}

function makeButtons() {
  for (const {symbol, name} of commands()) {
    const hint = make('kbd');
    hint.setAttribute('aria-hidden', 'true');
    const className = symbol === 'go' ? 'primary' : '';
    const onclick = (/** @type {Event} */ event) => pressCommand(symbol, event);
    part('commands').append(make('button', {id: symbol, className, onclick}, name, hint));
  }
  showKeys();
}

export function startCommands() {
  watch(['tables'], makeButtons);
  document.addEventListener('keydown', hearKey);
  document.addEventListener('pointerdown', () => {
    hasTabbed = false;
  });
  window.addEventListener('viewchange', showKeys);
  watch(['stage'], showButtons);
}
