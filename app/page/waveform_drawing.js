// Draws a song's sound, grid and sections.
import {barSeconds} from './grid.js';
import {PEAK_FRAMES, position, preview} from './preview.js';

/** @typedef {import('./types.js').Song} Song */
/** @typedef {{from: number, span: number}} View */

/**
 * @typedef {object} Sheet
 * @property {CanvasRenderingContext2D} pen
 * @property {number} width
 * @property {number} height
 * @property {View} view
 * @property {(seconds: number) => number} x
 */

const SECTION_COLOURS = [
  '#7dbcff',
  '#45dfa0',
  '#f79ad3',
  '#c6a5ff',
  '#e3e06b',
  '#ff9d7a',
  '#6fdde8',
];
const SOUND = '#8fa3bf';
const BAR_ONE = '#ffbd59';
const DOUBT = '#ffbd59';
const DOUBT_EDGE_PX = 4;
const TOP_PX = 28; // are left for the sections' names
const LEAST_LINE_GAP_PX = 7;
const LEAST_NUMBER_GAP_PX = 34;

/**
 * Sections of one name have one colour, whatever their numbers.
 * @param {Song} song
 * @param {string} name
 */
export function sectionColour(song, name) {
  const kindOf = (/** @type {string} */ text) => text.replace(/[\s\d]+$/, '').toLowerCase();
  const kinds = Array.from(new Set(song.sections.map((section) => kindOf(section.name))));
  return SECTION_COLOURS[Math.max(0, kinds.indexOf(kindOf(name))) % SECTION_COLOURS.length];
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {View} view
 * @returns {Sheet}
 */
function clear(canvas, view) {
  const {clientWidth: width, clientHeight: height} = canvas;
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  return {pen, width, height, view, x: (seconds) => ((seconds - view.from) / view.span) * width};
}

/**
 * @param {Sheet} sheet
 * @param {number} seconds
 * @param {string} colour
 */
function drawLine({pen, height, x}, seconds, colour, thickness = 1, top = 0) {
  pen.fillStyle = colour;
  pen.fillRect(Math.round(x(seconds) - thickness / 2), top, thickness, height);
}

/**
 * @param {Sheet} sheet
 * @param {Song} song
 * @param {string} opacity in hexadecimal
 */
function drawSections({pen, height, x}, song, opacity) {
  song.sections.forEach(({name, bar}, i) => {
    const next = song.sections[i + 1];
    const left = x(barSeconds(song, bar));
    pen.fillStyle = sectionColour(song, name) + opacity;
    pen.fillRect(left, 0, x(next ? barSeconds(song, next.bar) : song.length_s) - left - 1, height);
  });
}

/**
 * @param {Sheet} sheet
 * @param {number} top
 */
function drawSound({pen, width, height, view}, top) {
  if (!preview.sound) return;
  const {peaks, rate} = preview.sound;
  const blockAt = (/** @type {number} */ x) =>
    Math.floor(((view.from + (x / width) * view.span) * rate) / PEAK_FRAMES);
  const half = (height - top) / 2;
  pen.fillStyle = SOUND;
  for (let x = 0; x < width; x++) {
    const peak = peaks.subarray(blockAt(x), blockAt(x + 1) + 1).reduce((a, b) => Math.max(a, b), 0);
    const size = Math.max(0.5, 0.9 * half * peak);
    pen.fillRect(x, top + half - size, 1, 2 * size);
  }
}

/**
 * @param {Sheet} sheet
 * @param {Song} song
 * @param {number} top
 */
function drawDoubts({pen, height, x}, song, top) {
  for (const {from_s: from, to_s: to} of song.doubt.passages) {
    pen.fillStyle = `${DOUBT}30`;
    pen.fillRect(x(from), top, x(to) - x(from), height);
    pen.fillStyle = DOUBT;
    pen.fillRect(x(from), height - DOUBT_EDGE_PX, x(to) - x(from), DOUBT_EDGE_PX);
  }
}

/**
 * Lines and numbers are thinned out to fit.
 * @param {Sheet} sheet
 * @param {import('./types.js').Grid} grid
 */
function drawGrid(sheet, grid) {
  const {pen, width, x} = sheet;
  const pixels = x(grid.beats[grid.beats.length - 1]) - x(grid.beats[0]);
  const every = (/** @type {number} */ gap) =>
    2 ** Math.max(0, Math.ceil(Math.log2((gap * grid.bars.length) / pixels)));
  const isInView = (/** @type {number} */ seconds) =>
    x(seconds) > -LEAST_NUMBER_GAP_PX && x(seconds) < width;
  if (pixels / grid.beats.length > LEAST_LINE_GAP_PX) {
    for (const seconds of grid.beats.filter(isInView)) {
      drawLine(sheet, seconds, '#ffffff38', 1, TOP_PX);
    }
  }
  pen.font = '12px system-ui, sans-serif';
  grid.bars.forEach((beat, i) => {
    const seconds = grid.beats[beat];
    if (!isInView(seconds) || i % every(LEAST_LINE_GAP_PX)) return;
    drawLine(sheet, seconds, i ? '#ffffffc0' : BAR_ONE, i ? 1 : 2, TOP_PX);
    if (i % every(LEAST_NUMBER_GAP_PX) === 0) {
      pen.fillText(String(i + 1), x(seconds) + 4, TOP_PX + 13);
    }
  });
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Song} song
 * @param {View} view
 */
export function drawDetail(canvas, song, view) {
  const sheet = clear(canvas, view);
  drawSections(sheet, song, '22');
  drawSound(sheet, TOP_PX + 8);
  drawDoubts(sheet, song, TOP_PX);
  drawGrid(sheet, preview.other || song);
  drawLine(sheet, position(), '#ff6b6b', 2);
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Song} song
 * @param {View} view the part to frame
 */
export function drawOverview(canvas, song, view) {
  const sheet = clear(canvas, {from: 0, span: song.length_s});
  drawSections(sheet, song, '55');
  drawSound(sheet, 0);
  drawDoubts(sheet, song, 0);
  sheet.pen.strokeStyle = '#fff';
  sheet.pen.lineWidth = 2;
  sheet.pen.strokeRect(sheet.x(view.from) + 1, 1, sheet.x(view.span) - 2, sheet.height - 2);
  drawLine(sheet, position(), '#ff6b6b', 2);
}
