// The stage's row of sections, with the place in it. A tap on one goes there.

import {press} from './api.js';
import {labelled, make, part, setChildCount, setText} from './dom.js';

const USUAL_BARS = 8; // of a section with no end
const LEAST_BARS = 5; // so that a short one can still be read

/** @param {number} index */
const makeSection = (index) =>
  make('button', {onclick: (event) => press('section', index + 1, event.timeStamp)});

/** @param {import('./types.js').Stage} stage */
export function showRow({song, status}) {
  const isForBand = part('stage').classList.contains('for-band');
  part('row').hidden = !song.sections.length;
  setChildCount(part('row'), song.sections.length, makeSection).forEach((button, i) => {
    const {name, bars} = song.sections[i];
    const isPresent = i + 1 === song.section_number;
    setText(labelled(button, `Go to ${name}, ${i + 1} of ${song.sections.length}`), name);
    button.toggleAttribute('disabled', isForBand);
    button.classList.toggle('is-present', isPresent);
    button.classList.toggle('is-coming', status.state > 0 && i + 1 === song.next_section_number);
    button.style.flex = `${Math.max(bars || USUAL_BARS, LEAST_BARS)} 1 0`;
    button.style.setProperty('--share', `${isPresent ? 100 * song.section_share : 0}%`);
  });
}
