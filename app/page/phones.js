// The QR codes by which other devices are let in. They are shown only when asked for.
import {get, tell} from './api.js';
import {labelled, make, part, say} from './dom.js';

/** @typedef {{access: 'look' | 'command', url: string, qr_code: string[]}} Link */

const MARGIN = 4;
const USES = {look: 'For the band, to look', command: 'For you, to command'};

/** @type {Link[]} */
let links = [];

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

/** @param {boolean} isShown */
function showLinks(isShown) {
  part('no-lan').hidden = links.length > 0;
  part('lan').hidden = !links.length;
  part('show-links').hidden = isShown;
  part('links').replaceChildren(...(isShown ? links.map(makeFigure) : []));
}

async function renewKeys() {
  const answer = await tell('links');
  if (!answer) return;
  links = answer.links;
  showLinks(true);
  say('The old codes no longer work. Scan the new ones.');
}

export function startPhones() {
  part('show-links').addEventListener('click', () => showLinks(true));
  part('new-keys').addEventListener('click', renewKeys);
  window.addEventListener('viewchange', async () => {
    if (part('setup').hidden) return;
    links = (await get('links').catch(() => ({links}))).links;
    showLinks(false);
  });
}
