// Times, beats and bars of a song. Bars count from 1.

/** @typedef {import('./types.js').Song} Song */

/**
 * The beats from the first to a time. Past either end, the tempo there goes on.
 * @param {Song} song
 * @param {number} seconds
 */
export function beatAt({beats}, seconds) {
  const later = beats.findIndex((time) => time > seconds);
  const before = Math.max(0, (later < 0 ? beats.length - 1 : later) - 1);
  return before + (seconds - beats[before]) / (beats[before + 1] - beats[before]);
}

/**
 * The reverse.
 * @param {Song} song
 * @param {number} beat
 */
export function beatSeconds({beats}, beat) {
  const before = Math.max(0, Math.min(beats.length - 2, Math.floor(beat)));
  return beats[before] + (beat - before) * (beats[before + 1] - beats[before]);
}

/**
 * @param {Song} song
 * @param {number} bar
 */
export function barSeconds({beats, bars}, bar) {
  return beats[bars[Math.max(0, Math.min(bars.length, bar) - 1)]];
}

/**
 * The bar that a time is in; 0 before the first.
 * @param {Song} song
 * @param {number} seconds
 */
export function barAt({beats, bars}, seconds) {
  return bars.filter((beat) => beats[beat] <= seconds + 1e-3).length;
}

/**
 * The bar line that is nearest to a time, of those that have a beat or more of the song after them.
 * @param {Song} song
 * @param {number} seconds
 */
export function nearestBar(song, seconds) {
  const bar = Math.max(1, barAt(song, seconds));
  const isLate = 2 * seconds > barSeconds(song, bar) + barSeconds(song, bar + 1);
  const last = song.bars.filter((beat) => beat + 1 < song.beats.length).length;
  return Math.max(1, Math.min(last, bar + Number(isLate)));
}
