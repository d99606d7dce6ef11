// Export and Import: a whole gig as one zip.
import {messageOf} from './api.js';
import {latest} from './connection.js';
import {find, make, part, say} from './dom.js';
import {addressOfFile} from './transport.js';

async function exportGig() {
  const {set} = latest;
  const button = find('export', HTMLButtonElement);
  if (!set) return;
  button.disabled = true;
  say('Making the zip…');
  try {
    make('a', {href: await addressOfFile('gig'), download: `${set.name}.zip`}).click();
    say(`${set.name}.zip is going to your downloads.`);
    window.dispatchEvent(new Event('exported'));
  } catch (error) {
    say(messageOf(error), true);
  }
  button.disabled = false;
}

/** @param {(zip: File) => void} importGig */
export function startGigs(importGig) {
  const input = find('zip', HTMLInputElement);
  part('export').addEventListener('click', exportGig);
  part('import').addEventListener('click', () => input.click());
  input.addEventListener('change', () => {
    Array.from(input.files || []).forEach(importGig);
    input.value = '';
  });
}
