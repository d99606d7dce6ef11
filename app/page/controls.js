// Makes a field for each control, from the plugin's own table.
import {setControl} from './api.js';
import {latest, refresh, watch} from './connection.js';
import {labelled, make, onChange, part, setChoices, setValue} from './dom.js';

/** @typedef {import('./types.js').Control} Control */
/** @typedef {{inputs: (HTMLElement | string)[], show: (value: number) => void}} Widget */

const SLIDER_STEPS = 100;

let fields = 0;

/**
 * @param {Control} control
 * @param {number} value
 */
const send = (control, value) =>
  setControl(control.symbol, value).then((answer) => answer || refresh('setup'));

/**
 * @param {Control} control
 * @returns {Widget}
 */
function makeToggle(control) {
  const box = make('input', {type: 'checkbox'});
  box.onchange = () => send(control, Number(box.checked));
  return {inputs: [box], show: (value) => Object.assign(box, {checked: value > 0})};
}

/**
 * @param {Control} control
 * @returns {Widget}
 */
function makeMenu(control) {
  const menu = make('select', {className: 'grow'});
  menu.onchange = () => send(control, Number(menu.value));
  const choices = control.labels.flatMap((label, i) =>
    label ? [[String(control.min + i), label]] : [],
  );
  return {inputs: [menu], show: (value) => setChoices(menu, choices, String(value))};
}

/**
 * A level or a share has a slider too, which is heard as it moves.
 * @param {Control} control
 * @returns {Widget}
 */
function makeNumber(control) {
  const range = {min: String(control.min), max: String(control.max)};
  const number = make('input', {
    type: 'number',
    ...range,
    step: control.kind === 'real' ? 'any' : '1',
  });
  const step = String(control.unit === 'dB' ? 1 : 1 / SLIDER_STEPS);
  const slider = labelled(make('input', {type: 'range', ...range, step}), control.name);
  const hasSlider = control.kind === 'real' && (control.unit === 'dB' || control.max <= 1);
  const meanings = control.labels.map((label, i) => `${control.min + i}: ${label}`);
  const after = make(
    'span',
    {className: 'hint'},
    [control.unit, ...(hasSlider ? [] : meanings)].filter(Boolean).join(', '),
  );
  onChange(number, (text) => (text ? send(control, Number(text)) : refresh('setup')));
  slider.addEventListener('input', () => send(control, Number(slider.value)));
  return {
    inputs: [number, after, ...(hasSlider ? [slider] : [])],
    show: (value) => {
      setValue(number, String(value));
      if (!slider.matches(':active')) slider.value = String(value);
    },
  };
}

/** @param {Control} control */
function makeField(control) {
  const id = `control-${fields++}`;
  const {inputs, show} = (
    control.kind === 'toggle' ? makeToggle : control.kind === 'choice' ? makeMenu : makeNumber
  )(control);
  Object.assign(inputs[0], {id, name: control.symbol});
  watch(['setup'], () => latest.setup && show(latest.setup.controls[control.symbol]));
  return make(
    'div',
    {className: 'field'},
    make('label', {htmlFor: id}, control.name),
    make('div', {className: 'row'}, ...inputs),
    make('small', {}, control.comment),
  );
}

/** @param {import('./types.js').Tables} table */
export function startControls({controls}) {
  const settings = controls.filter(({symbol}) => latest.setup && symbol in latest.setup.controls);
  for (const place of Array.from(document.querySelectorAll('[data-controls]'))) {
    for (const symbol of String(place.getAttribute('data-controls')).split(' ')) {
      place.append(...settings.filter((control) => control.symbol === symbol).map(makeField));
    }
  }
  for (const group of new Set(settings.map((control) => control.group))) {
    const className = group === 'OSC' ? 'only-installed' : '';
    const fields = settings.filter((control) => control.group === group).map(makeField);
    part('all-controls').append(
      make('h3', {className}, group),
      make('section', {className}, ...fields),
    );
  }
}
