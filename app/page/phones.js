// The QR codes by which other devices are let in. Each is shown only when asked for, and alone.
import {get, tell} from './api.js';
import {latest, watch} from './connection.js';
import {hasChanged, labelled, make, part, say} from './dom.js';

/** @typedef {{access: 'look' | 'command', url: string, qr_code: string[]}} Link */

const MARGIN = 4;
const USES = {look: 'For the band, to look', command: 'For you, to command'};

/** @type {Link[]} */
let links = [];

/** The access of the one that is shown. */
let shown = '';

/** @param {Link} link */
function makeFigure({access, url, qr_code: rows}) {
  const size = rows.length + 2 * MARGIN;
  const canvas = labelled(make('canvas', {width: size, height: size}), `QR code: ${USES[access]}`);
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  canvas.setAttribute('role', 'img');
  pen.fillStyle = '#fff';
  pen.fillRect(0, 0, size, size);
  pen.fillStyle = '#000';
  rows.forEach((row, y) =>
    Array.from(row).forEach((dot, x) => dot === '1' && pen.fillRect(x + MARGIN, y + MARGIN, 1, 1)),
  );
  return make('figure', {}, canvas, make('figcaption', {}, USES[access], make('small', {}, url)));
}

function showLinks() {
  part('no-lan').hidden = links.length > 0;
  part('lan').hidden = !links.length;
  for (const access of Object.keys(USES)) {
    part(`show-${access}`).setAttribute('aria-pressed', String(access === shown));
  }
  part('links').replaceChildren(...links.filter(({access}) => access === shown).map(makeFigure));
}

// A screen that has been shut out gets none.
async function fetchLinks() {
  if (part('setup').hidden) return;
  const answer = await get('links').catch(() => undefined);
  if (answer) links = answer.links;
  if (!answer) shown = '';
  showLinks();
}

async function renewKeys() {
  if (!(await tell('links'))) return;
  await fetchLinks();
  say('The old codes no longer work. Have each phone scan a new one.');
}

export function startPhones() {
  for (const access of Object.keys(USES)) {
    part(`show-${access}`).addEventListener('click', () => {
      shown = shown === access ? '' : access;
      fetchLinks();
    });
  }
  part('new-keys').addEventListener('click', renewKeys);
  window.addEventListener('hashchange', () => {
    shown = '';
    showLinks();
  });
  window.addEventListener('viewchange', fetchLinks);
  watch(['setup', 'connection'], () => {
    const {setup, connection} = latest;
    if (hasChanged(part('links'), [setup && setup.keys_changed, connection])) fetchLinks();
  });
}
