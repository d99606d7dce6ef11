// The open song's order: a row of its sections, to drag, repeat and cut.

import {drag, labelled, make, part, setChildCount, setChoices, setText} from './dom.js';
import {changeSong} from './edits.js';
import {preview} from './preview.js';
import {sectionLabel} from './sections.js';
import {sectionColour} from './waveform_drawing.js';

/** @typedef {import('./types.js').Song} Song */

const menu = () => /** @type {HTMLSelectElement} */ (part('add-to-order'));

/**
 * The numbers of its sections, from 1.
 * @param {Song} song
 */
const orderOf = (song) => (song.order.length ? song.order : song.sections.map((_, i) => i + 1));

/**
 * It is shown at once, so that the next edit starts from it.
 * @param {(order: number[]) => unknown} change
 */
function edit(change) {
  const {song} = preview;
  if (!song) return;
  const order = [...orderOf(song)];
  change(order);
  const isAsWritten = String(order) === String(song.sections.map((_, i) => i + 1));
  song.order = isAsWritten ? [] : order;
  changeSong(song, {order: song.order});
  showOrder(song);
}

/**
 * @param {number} from
 * @param {number} to
 */
function move(from, to) {
  if (to === from || to < 0 || to >= part('order').children.length) return;
  edit((order) => order.splice(to, 0, ...order.splice(from, 1)));
  /** @type {HTMLElement} */ (part('order').children[to].firstChild).focus();
}

/**
 * The others make room as it goes.
 * @param {PointerEvent} down
 * @param {number} from
 */
function dragSection(down, from) {
  const items = /** @type {HTMLElement[]} */ (Array.from(part('order').children));
  const boxes = items.map((item) => item.getBoundingClientRect());
  let to = from;
  drag(
    down,
    ({clientX: x, clientY: y}) => {
      const distances = boxes.map((box) =>
        Math.hypot(x - (box.left + box.right) / 2, 3 * (y - (box.top + box.bottom) / 2)),
      );
      to = distances.indexOf(Math.min(...distances));
      items.forEach((item, i) => (item.style.order = String(2 * i)));
      items[from].style.order = String(2 * to + Math.sign(to - from));
      items[from].classList.add('is-dragged');
    },
    (_, isCancelled) => {
      items.forEach((item) => (item.style.order = ''));
      items[from].classList.remove('is-dragged');
      if (!isCancelled) move(from, to);
    },
  );
}

/** @param {number} index */
function makeItem(index) {
  const name = make('button', {title: 'Drag, or press the left and right arrows'});
  name.addEventListener('pointerdown', (event) => dragSection(event, index));
  name.addEventListener('keydown', (event) => {
    if (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight') return;
    event.preventDefault();
    move(index, index + (event.key === 'ArrowLeft' ? -1 : 1));
  });
  const repeat = () => edit((order) => order.splice(index, 0, order[index]));
  const cut = () => edit((order) => order.splice(index, 1));
  return make(
    'li',
    {},
    name,
    make('button', {onclick: repeat, title: 'Play it once more'}, '+'),
    make('button', {onclick: cut, title: 'Cut it'}, '×'),
  );
}

/** @param {Song} song */
export function showOrder(song) {
  const order = orderOf(song).filter((number) => number <= song.sections.length);
  const labels = song.sections.map((_, i) => sectionLabel(song, i));
  part('order-card').hidden = song.sections.length < 2;
  part('as-written').hidden = !song.order.length && !song.fault;
  setChildCount(part('order'), order.length, makeItem).forEach((item, i) => {
    const [name, repeat, cut] = Array.from(item.querySelectorAll('button'));
    const label = labels[order[i] - 1];
    item.style.background = sectionColour(song, song.sections[order[i] - 1].name);
    setText(labelled(name, `Move ${label} in the order`), label);
    labelled(repeat, `Repeat ${label}`);
    labelled(cut, `Cut ${label}`).disabled = order.length === 1;
  });
  setChoices(menu(), [['', 'Add…'], ...labels.map((label, i) => [String(i + 1), label])], '');
}

export function startOrder() {
  menu().onchange = () => menu().value && edit((order) => order.push(Number(menu().value)));
  part('as-written').onclick = () => edit((order) => order.splice(0));
}
