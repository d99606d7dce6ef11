// Offers to save the grid of a song that was counted at twice its tempo, or half.
import {latest, watch} from './connection.js';
import {part, say, setText} from './dom.js';
import {changeSong} from './edits.js';

/** The offer that this screen has answered, for as long as it stands. */
let answered = '';

// It waits for the song's end, when the band can look at it.
function offered() {
  const {stage, set} = latest;
  if (!stage || !set || !stage.recount || stage.status.state) return undefined;
  const {number, doublings} = stage.recount;
  const song = set.songs[number - 1];
  return song && song.bpm ? {title: song.title, bpm: song.bpm, number, doublings} : undefined;
}

function showOffer() {
  const offer = offered();
  const standing = latest.stage && latest.stage.recount ? JSON.stringify(latest.stage.recount) : '';
  if (standing !== answered) answered = '';
  part('recount').hidden = !offer || Boolean(answered);
  if (!offer) return;
  const {title, bpm, doublings} = offer;
  const counted = `${Math.round(bpm * 2 ** doublings)} BPM`;
  const text = `You counted “${title}” at ${counted}. Its grid has ${Math.round(bpm)}.`;
  setText(part('recount-text'), text);
  setText(part('save-recount'), `Save it as ${counted}`);
}

function dismiss() {
  answered = latest.stage ? JSON.stringify(latest.stage.recount) : '';
  showOffer();
}

async function save() {
  const offer = offered();
  if (!offer || !latest.set) return;
  const song = {number: offer.number, version: latest.set.version};
  dismiss();
  if (await changeSong(song, {grid: {doublings: offer.doublings}})) say('Saved. Undo is in Set.');
}

export function startRecount() {
  watch(['stage', 'set'], showOffer);
  part('save-recount').addEventListener('click', save);
  part('keep-grid').addEventListener('click', dismiss);
}
