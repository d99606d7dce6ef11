// Lights the beat at the moment that it is heard. The server says when the next one is due, so the
// network's delay does not matter.
import {serverTimeOf} from './clock.js';
import {latest, watch} from './connection.js';
import {make, part, setChildCount} from './dom.js';

const FRAME_MS = 16; // what is drawn now is seen a frame later
const LONGEST_GUESS_MS = 1000;

let frame = 0;

/** From 0; or -1 while there is none. */
function presentBeat() {
  const {stage, connection} = latest;
  if (!stage || !stage.next_beat || !connection.is_open) return -1;
  const next = stage.next_beat;
  const lateMs = serverTimeOf(performance.now()) + FRAME_MS - next.at_ms;
  const beat = Math.floor(next.in_bar + (lateMs * next.bpm) / 60000);
  const length = Math.ceil(beat < 0 ? stage.status.bar_beats : next.bar_beats);
  return lateMs > LONGEST_GUESS_MS ? -1 : (beat + 2 * length) % length;
}

function draw() {
  const beat = presentBeat();
  const count = Math.ceil(latest.stage ? latest.stage.status.bar_beats : 0) || 4;
  setChildCount(part('beats'), count, (i) => make('span', {}, String(i + 1))).forEach((lamp, i) =>
    lamp.classList.toggle('is-lit', i === beat),
  );
  frame = beat >= 0 && !part('stage').hidden ? requestAnimationFrame(draw) : 0;
}

export function startBeat() {
  watch(['stage', 'connection'], () => {
    if (!frame) draw();
  });
}
