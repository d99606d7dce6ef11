// Who plays tonight.
import {latest} from './connection.js';
import {make, part, setChildCount, setText} from './dom.js';
import {edit, isEditing} from './edits.js';
import {sentence} from './words.js';

const kinds = () =>
  (latest.tables ? latest.tables.kinds : []).flatMap((each) => (each.may_be_live ? each.kind : []));

const isPressed = (/** @type {Element} */ button) => button.getAttribute('aria-pressed') === 'true';

/** @param {number} index */
function makeKind(index) {
  const button = make('button', {className: 'small'}, sentence(kinds()[index]));
  button.onclick = () => {
    button.setAttribute('aria-pressed', String(!isPressed(button)));
    const live = kinds().filter((_, i) => isPressed(part('live').children[i]));
    if (latest.set) edit('set', latest.set.version, {live});
  };
  return button;
}

/** @param {import('./types.js').SetList} set */
export function showLive({live}) {
  setText(part('live-now'), live.join(', ') || 'nobody');
  if (isEditing()) return;
  setChildCount(part('live'), kinds().length, makeKind).forEach((button, i) => {
    button.setAttribute('aria-pressed', String(live.includes(kinds()[i])));
  });
}
