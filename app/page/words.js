// Numbers as people read them.

/** @param {number} seconds */
export function minutes(seconds) {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;
}

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** @param {string} text */
export const sentence = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/** @param {string} path */
export const fileName = (path) => path.replace(/.*[/\\]/, '');

/** @param {import('./types.js').ListedSong} song */
export function tempoAndMeter({bpm, is_steady: isSteady, meter}) {
  const tempo =
    bpm && (isSteady ? `${Number(bpm.toFixed(2))} BPM` : `about ${Math.round(bpm)} BPM`);
  return [tempo, meter].filter(Boolean).join(' · ');
}
