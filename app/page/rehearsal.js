// Rehearsing a song: its card in the Set view, and the bar that shows in every view meanwhile.
import {messageOf, press, tell} from './api.js';
import {latest, watch} from './connection.js';
import {part, say, setText, viewAfterAnswer} from './dom.js';
import {preview, stop} from './preview.js';
import {request} from './transport.js';
import {fileName} from './words.js';

/** @typedef {import('./types.js').Song} Song */
/** @typedef {import('./types.js').Rehearsal} Rehearsal */

const FORM_HINT = 'For the backing to go where the drummer goes, set Follows to Beat and form.';

/** Of several browsers, the one that began a rehearsal ends it when the song is over. */
let isOurs = false;

/** @param {boolean} along */
async function begin(along) {
  if (!preview.song) return;
  stop();
  const showView = viewAfterAnswer();
  isOurs = Boolean(await press('rehearsal', {song: preview.song.number, along}));
  if (isOurs) showView('stage');
}

async function end() {
  isOurs = false;
  say('Learning the part…');
  const showView = viewAfterAnswer();
  const answer = await tell('rehearsal/end');
  if (!answer) return;
  showView('set/song');
  say(answer.learned);
}

function cancel() {
  isOurs = false;
  request('DELETE', 'rehearsal').catch((error) => say(messageOf(error), true));
}

/** @param {Rehearsal} rehearsal */
function describe({title, along, strokes, is_over: isOver}) {
  if (isOver) return `The rehearsal of “${title}” is over. Press Done to learn it.`;
  if (along) return `Play along with all of “${title}”.`;
  return strokes
    ? `Learning “${title}”…`
    : `Count in, and play all of “${title}” as it is written.`;
}

function showBar() {
  const rehearsal = latest.stage && latest.stage.rehearsal;
  part('rehearsing').hidden = !rehearsal || Boolean(latest.hello && latest.hello.access === 'look');
  if (!rehearsal) return;
  setText(part('rehearsing-text'), describe(rehearsal));
  if (rehearsal.is_over && isOurs) end();
}

/** @param {Song} song */
export function showPart(song) {
  const known = song.part === song.clip ? 'the clip’s drums' : fileName(song.part);
  const hint = song.follow === 'form' ? '' : ` ${FORM_HINT}`;
  setText(
    part('part-state'),
    song.part
      ? `Known, from ${known}.${hint}`
      : 'Play the song once, and Forebeat will know its stops, its sections and its end.',
  );
  part('play-along').hidden = !song.has_recording;
}

export function startRehearsal() {
  part('rehearse').addEventListener('click', () => begin(false));
  part('play-along').addEventListener('click', () => begin(true));
  part('end-rehearsal').addEventListener('click', end);
  part('cancel-rehearsal').addEventListener('click', cancel);
  watch(['stage', 'hello'], showBar);
}
