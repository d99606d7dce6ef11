// The open song's waveform: the part that is in view, and moving about in it.
import {drag, find, part, setText} from './dom.js';
import {barAt, barSeconds} from './grid.js';
import {showMarkers} from './markers.js';
import {isPlaying, play, position, preview, seek, stop} from './preview.js';
import {drawDetail, drawOverview} from './waveform_drawing.js';
import {minutes} from './words.js';

const SHORTEST_VIEW_S = 1;
const USUAL_PX_A_SECOND = 45;
const DRAG_PX = 5; // a press that moves less is a click

/** In seconds. */
const view = {from: 0, span: 1};
let frame = 0;
let lastSeconds = 0;

const wave = () => find('wave', HTMLCanvasElement);
const length = () => (preview.song ? preview.song.length_s : 0);

function draw() {
  const {song} = preview;
  frame = 0;
  if (!song || !song.bars.length || !wave().clientWidth) return;
  const seconds = position();
  const isOutOfView = seconds < view.from || seconds > view.from + view.span;
  if (isOutOfView && seconds !== lastSeconds) setView(seconds - view.span / 10, view.span);
  lastSeconds = seconds;
  const bar = barAt(song, seconds);
  const place = `${bar ? `Bar ${bar} · ` : ''}${minutes(seconds)}`;
  drawOverview(find('overview', HTMLCanvasElement), song, view);
  drawDetail(wave(), song, view);
  showMarkers(song, view);
  setText(part('cursor'), place);
  setText(part('play'), isPlaying() ? 'Pause' : 'Play');
  wave().setAttribute('aria-valuemax', String(song.bars.length));
  wave().setAttribute('aria-valuenow', String(bar));
  wave().setAttribute('aria-valuetext', place);
  part('wave').dispatchEvent(new Event('drawn'));
  if (isPlaying()) redraw();
}

function redraw() {
  frame = frame || requestAnimationFrame(draw);
}

/**
 * @param {number} from
 * @param {number} span
 */
function setView(from, span) {
  view.span = Math.max(SHORTEST_VIEW_S, Math.min(length(), span));
  view.from = Math.max(0, Math.min(length() - view.span, from));
  redraw();
}

/**
 * @param {number} factor
 * @param {number} seconds the time that stays where it is
 */
function zoom(factor, seconds) {
  const share = Math.max(0, Math.min(1, (seconds - view.from) / view.span));
  const span = Math.max(SHORTEST_VIEW_S, view.span / factor);
  setView(seconds - share * span, span);
}

export function zoomToStart() {
  const span = (wave().clientWidth || window.innerWidth) / USUAL_PX_A_SECOND;
  setView(position() - span / 4, span);
}

/**
 * How far across an element the mouse is, from 0 to 1.
 * @param {MouseEvent} event
 * @param {HTMLElement} element
 */
const across = (event, element) =>
  (event.clientX - element.getBoundingClientRect().left) / element.clientWidth;

/** @param {PointerEvent} down */
function pressWave(down) {
  const from = view.from;
  let hasMoved = false;
  drag(
    down,
    (event) => {
      hasMoved = hasMoved || Math.abs(event.clientX - down.clientX) > DRAG_PX;
      if (hasMoved) {
        setView(from + (across(down, wave()) - across(event, wave())) * view.span, view.span);
      }
    },
    (event, isCancelled) => {
      if (!hasMoved && !isCancelled) seek(view.from + across(event, wave()) * view.span);
    },
  );
}

/** @param {PointerEvent} down */
function pressOverview(down) {
  const secondsAt = (/** @type {MouseEvent} */ event) => across(event, part('overview')) * length();
  const look = (/** @type {MouseEvent} */ event) =>
    setView(secondsAt(event) - view.span / 2, view.span);
  drag(down, look, (event, isCancelled) => {
    if (isCancelled) return;
    look(event);
    seek(secondsAt(event));
  });
}

/** @param {WheelEvent} event */
function turnWheel(event) {
  const sideways = event.shiftKey ? event.deltaX || event.deltaY : event.deltaX;
  if (event.ctrlKey) {
    zoom(Math.exp(-event.deltaY / 200), view.from + across(event, wave()) * view.span);
  } else if (sideways) setView(view.from + (sideways / wave().clientWidth) * view.span, view.span);
  if (event.ctrlKey || sideways) event.preventDefault();
}

const togglePlaying = () => (isPlaying() ? stop() : play());

/** @param {KeyboardEvent} event */
function hearKey(event) {
  const {song} = preview;
  /** @type {Record<string, number>} */
  const steps = {ArrowLeft: -1, ArrowRight: 1, PageUp: -8, PageDown: 8, Home: -1e6, End: 1e6};
  if (!song || !(event.key in steps || event.key === ' ')) return;
  event.preventDefault();
  if (event.key === ' ') togglePlaying();
  else seek(barSeconds(song, barAt(song, position()) + steps[event.key]));
}

export function startWaveform() {
  wave().addEventListener('pointerdown', pressWave);
  wave().addEventListener('wheel', turnWheel, {passive: false});
  wave().addEventListener('keydown', hearKey);
  part('overview').addEventListener('pointerdown', pressOverview);
  part('play').addEventListener('click', togglePlaying);
  part('zoom-in').addEventListener('click', () => zoom(2, position()));
  part('zoom-out').addEventListener('click', () => zoom(0.5, position()));
  preview.addEventListener('change', redraw);
  new ResizeObserver(redraw).observe(wave());
}
