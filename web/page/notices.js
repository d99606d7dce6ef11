// What the browser edition has to say, across the top of every view.
import {make, part} from './dom.js';

/** @type {Map<string, HTMLElement>} */
const shown = new Map();

/**
 * Shows one in place of any other of its name; or with no text, takes that away.
 * @param {string} name
 * @param {string} text
 * @param {Record<string, () => unknown>} buttons by what they say
 */
export function notice(name, text, buttons = {}) {
  const old = shown.get(name);
  if (old?.firstChild?.textContent === text) return;
  old?.remove();
  shown.delete(name);
  if (!text) return;
  const banner = make(
    'div',
    {id: `notice-${name}`, className: 'banner row notice'},
    make('span', {className: 'grow'}, text),
    ...Object.entries(buttons).map(([words, onclick]) =>
      make('button', {className: 'small', onclick}, words),
    ),
  );
  banner.setAttribute('role', 'status');
  shown.set(name, banner);
  part('rehearsing').before(banner);
}

/** @param {string} name */
export function hideNotice(name) {
  shown.get(name)?.setAttribute('hidden', '');
}
