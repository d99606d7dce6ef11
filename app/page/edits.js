// Sends edits one at a time, each with the version of the list that the user saw.
import {tell} from './api.js';
import {refresh} from './connection.js';

/** @typedef {{number: number, version: number}} SeenSong */

const RENUMBERING = ['number', 'remove', 'split_off', 'join', 'delete'];

let queue = Promise.resolve(true);
let unanswered = 0;

export const isEditing = () => unanswered > 0;

/**
 * What each version became by an edit of ours that left the songs in their places. An edit that was
 * made before the last came back is still good.
 * @type {Map<number, number>}
 */
const successors = new Map();

/**
 * Gives whether it was taken.
 * @param {string} path
 * @param {number} seen
 * @param {Record<string, unknown>} fields
 */
export function edit(path, seen, fields = {}) {
  unanswered++;
  queue = queue.then(async () => {
    let version = seen;
    while (successors.has(version)) version = Number(successors.get(version));
    const answer = await tell(path, {...fields, version});
    const renumbers = path === 'undo' || RENUMBERING.some((field) => field in fields);
    if (answer && !renumbers && answer.version > version) successors.set(version, answer.version);
    if (!answer || answer.version === version) window.dispatchEvent(new Event('editrefused'));
    unanswered--;
    refresh('set');
    return Boolean(answer);
  });
  return queue;
}

/**
 * @param {SeenSong} song
 * @param {Record<string, unknown>} fields
 */
export const changeSong = (song, fields) => edit(`songs/${song.number}`, song.version, fields);
