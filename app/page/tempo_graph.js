// After a song, the drummer's tempo through it against the song's own.

import {get} from './api.js';
import {find, part, setText} from './dom.js';

/** @typedef {import('./types.js').Tempi} Tempi */

const LEAST_RANGE = 0.04; // of the tempo, above it and below
const FONT_PX = 12;

/** @type {Tempi | undefined} */
let tempi;
let songsPlayed = 0;

/** @param {number[]} values */
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

/** @param {Tempi} last */
function describe({title, bpm, song_bpm: written}) {
  const range = `${Math.round(Math.min(...bpm))} to ${Math.round(Math.max(...bpm))} BPM`;
  return `${title || 'Last song'}: you played ${range}, against ${Math.round(mean(written))}`;
}

/** @param {string} name */
const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`);

function draw() {
  const canvas = find('tempo-graph', HTMLCanvasElement);
  const context = canvas.getContext('2d');
  const {clientWidth: width, clientHeight: height} = canvas;
  if (!tempi || !context || !width) return;
  const {bpm, song_bpm: written, sections} = tempi;
  const margin = LEAST_RANGE * mean(written);
  const low = Math.min(...bpm, Math.min(...written) - margin);
  const high = Math.max(...bpm, Math.max(...written) + margin);
  const xOf = (/** @type {number} */ bars) => (bars * width) / bpm.length;
  const yOf = (/** @type {number} */ tempo) =>
    height - 2 - ((tempo - low) / (high - low)) * (height - FONT_PX - 6);
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.font = `${FONT_PX}px system-ui, sans-serif`;
  for (const {name, bar} of sections) {
    const x = xOf(bar - 1);
    context.clearRect(x - 2, 0, width, FONT_PX + 3);
    context.fillStyle = colour('line');
    context.fillRect(x, 0, 1, height);
    context.fillStyle = colour('dim');
    context.fillText(name, x + 4, FONT_PX);
  }
  for (const line of [written, bpm]) {
    context.strokeStyle = colour(line === bpm ? 'good' : 'dim');
    context.lineWidth = line === bpm ? 3 : 1;
    context.beginPath();
    line.forEach((tempo, bar) => context.lineTo(xOf(bar + 0.5), yOf(tempo)));
    context.stroke();
  }
}

/**
 * Gives whether it is shown.
 * @param {import('./types.js').Stage} stage
 */
export function showTempoGraph(stage) {
  const isShown = stage.songs_played > 0 && !stage.status.state && !stage.in_break;
  part('last-tempo').hidden = !isShown;
  if (isShown && stage.songs_played !== songsPlayed) {
    songsPlayed = stage.songs_played;
    get('tempo').then(
      (last) => {
        tempi = last;
        setText(part('last-tempo-text'), describe(last));
        draw();
      },
      () => (songsPlayed = 0),
    );
  }
  return isShown;
}

export function startTempoGraph() {
  new ResizeObserver(draw).observe(part('last-tempo'));
}
