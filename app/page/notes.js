// A song's notes for the stage. What is being typed belongs to its song, whatever is shown next,
// and the browser keeps it until Forebeat has it.
import {latest} from './connection.js';
import {find, say, setValue} from './dom.js';
import {changeSong} from './edits.js';
import {preview} from './preview.js';

/** @typedef {{path: string, title: string, clip: string, text: string}} Draft */

const DRAFT = 'forebeat-notes';

/** @type {Draft | undefined} */
let draft;
let isSending = false;

const field = () => find('song-notes', HTMLTextAreaElement);

/**
 * A browser may forbid storage.
 * @param {Draft | undefined} newest
 */
function keep(newest) {
  draft = newest;
  try {
    if (draft) localStorage.setItem(DRAFT, JSON.stringify(draft));
    else localStorage.removeItem(DRAFT);
  } catch {
    // It then lasts as long as the page.
  }
}

/** The draft's song in the open list, from 0; or -1. It may have been moved or renamed. */
function findSong() {
  const {set} = latest;
  if (!set || !draft || draft.path !== set.path) return -1;
  const {title, clip} = draft;
  const named = set.songs.findIndex((song) => song.title === title);
  return named >= 0 || !clip ? named : set.songs.findIndex((song) => song.clip === clip);
}

async function send() {
  const {set} = latest;
  const sent = draft;
  const number = findSong() + 1;
  if (!set || !sent || !number || isSending) return;
  isSending = true;
  const isTaken = await changeSong({number, version: set.version}, {notes: sent.text});
  isSending = false;
  if (isTaken && draft === sent) keep(undefined);
  if (isTaken && draft && document.activeElement !== field()) send();
}

/**
 * @param {import('./types.js').Song} song
 * @param {boolean} isAnother
 */
export function showNotes(song, isAnother) {
  const notes = field();
  const isDrafted = Boolean(draft) && findSong() + 1 === song.number;
  if (isAnother) notes.blur();
  if (isAnother && draft && !isDrafted) send();
  if (!draft || !isDrafted) return setValue(notes, song.notes);
  if (document.activeElement === notes) setValue(notes, song.notes);
  if (notes.value !== draft.text) notes.value = draft.text;
}

/** After a reload, or once its list is open again. */
export function sendOldDraft() {
  if (draft && document.activeElement !== field()) send();
}

export function startNotes() {
  const notes = field();
  try {
    draft = JSON.parse(localStorage.getItem(DRAFT) || 'null') || undefined;
  } catch {
    // There is none.
  }
  notes.addEventListener('input', () => {
    const {set} = latest;
    const {song} = preview;
    if (!set || !song) return;
    if (draft && findSong() + 1 !== song.number && !isSending) {
      say(`The notes of ${draft.title} were not saved.`, true);
    }
    keep({path: set.path, title: song.title, clip: song.clip, text: notes.value});
  });
  notes.addEventListener('blur', () => {
    notes.dataset.saved = notes.value;
    send();
  });
}
