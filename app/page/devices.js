// Chooses the kit, the microphone and the outputs.
import {tell} from './api.js';
import {latest, watch} from './connection.js';
import {labelled, make, part, setChildCount, setChoices, setText} from './dom.js';

/** @typedef {import('./types.js').Setup} Setup */
/** @typedef {import('./types.js').DeviceKind} DeviceKind */

/** @type {[DeviceKind, string][]} */
const MENUS = [
  ['kit', 'Drum module'],
  ['kit', 'Other MIDI input'],
  ['microphone', 'Microphone'],
  ['midi_out', 'MIDI output'],
];
const SPLIT = 1;
const OUTPUT_NAMES = [
  'Hall left',
  'Hall right',
  'Ears left',
  'Ears right',
  'Stems',
  'Stems',
  'Stems',
  'Stems',
];
const SPLIT_NAMES = ['Ears', 'Hall'];

/** @type {(fields: Record<string, unknown>) => unknown} */
let change;

/** @param {string} name */
const readable = (name) => name.replace(/^(alsa_pcm|a2j|Midi-Bridge):/, '');

/**
 * One that has been chosen is offered even while it is unplugged.
 * @param {Setup} setup
 * @param {DeviceKind} kind
 * @param {string} chosen
 */
function choicesOf(setup, kind, chosen) {
  const names = setup.devices.filter((device) => device.kind === kind).map(({name}) => name);
  const absent =
    chosen && !names.includes(chosen) ? [[chosen, `${readable(chosen)} (not there)`]] : [];
  return [...names.map((name) => [name, readable(name)]), ...absent];
}

/** @param {Setup['devices']} inUse */
const automatic = (inUse) =>
  `Auto: ${inUse.map(({name}) => readable(name).replace(/^system:/, '')).join(', ') || 'none'}`;

/**
 * A second MIDI input, as for a footswitch, can be chosen once the first has been.
 * @param {DeviceKind} kind
 * @param {string} name
 */
function makeMenu(kind, name) {
  const place = /** @type {Element} */ (document.querySelector(`[data-ports="${kind}"]`));
  const index = place.children.length;
  const menu = make('select');
  const field = make('label', {className: 'field'}, make('span', {}, name), menu);
  place.append(field);
  menu.addEventListener('change', () => {
    const names = Object.assign(latest.setup ? [...latest.setup[kind]] : [], {[index]: menu.value});
    change({[kind]: names[0] ? names.filter(Boolean) : []});
  });
  watch(['setup'], () => {
    const {setup} = latest;
    if (!setup) return;
    const chosen = setup[kind][index] || '';
    const inUse = setup.devices.filter((device) => device.kind === kind && device.in_use);
    const unchosen =
      index || kind === 'midi_out' ? 'None' : chosen ? 'Automatic' : automatic(inUse);
    field.hidden = index > setup[kind].length;
    setChoices(menu, [['', unchosen], ...choicesOf(setup, kind, chosen)], chosen);
  });
}

/**
 * @param {Setup} setup
 * @param {number} index
 */
const connectedTo = (setup, index) =>
  setup.devices.filter(({outputs}) => outputs.includes(index + 1));

/**
 * Either all are chosen or none. The first takes the others along to another card, and a port that
 * is taken changes places.
 * @param {Setup} setup
 * @param {number} index
 * @param {string} name
 */
function chooseSpeaker(setup, index, name) {
  const count = part('outputs').children.length;
  const all = setup.devices.filter(({kind}) => kind === 'speakers').map((device) => device.name);
  const clientOf = (/** @type {string} */ port) => port.split(':')[0];
  let names = Array.from({length: count}, (_, i) => (connectedTo(setup, i)[0] || {name: ''}).name);
  if (clientOf(name) !== clientOf(names[index]) && !index) {
    names = all
      .slice(all.indexOf(name))
      .filter((port) => clientOf(port) === clientOf(name))
      .concat(names.slice(1))
      .slice(0, count);
  }
  if (names.includes(name)) names[names.indexOf(name)] = names[index];
  names[index] = name;
  const gap = names.indexOf('');
  change({speakers: !name ? [] : gap < 0 ? names : names.slice(0, gap)});
}

/** @param {number} index */
function makeOutput(index) {
  const menu = make('select');
  menu.onchange = () => latest.setup && chooseSpeaker(latest.setup, index, menu.value);
  const test = make('button', {onclick: () => tell('test-sound', index + 1)}, 'Test');
  return make(
    'div',
    {className: 'field'},
    make('span'),
    make(
      'div',
      {className: 'row'},
      labelled(menu, `Port of output ${index + 1}`),
      labelled(test, `Test output ${index + 1}`),
    ),
  );
}

function showOutputs() {
  const {setup} = latest;
  if (!setup) return;
  const {outputs} = setup.controls;
  part('no-ears').hidden = outputs > 0;
  setChildCount(part('outputs'), 2 * Math.max(1, outputs), makeOutput).forEach((field, i) => {
    const chosen = setup.speakers[i] || '';
    const unchosen = chosen ? 'Automatic' : automatic(connectedTo(setup, i));
    setText(field.children[0], `${i + 1}  ${(outputs === SPLIT ? SPLIT_NAMES : OUTPUT_NAMES)[i]}`);
    setChoices(
      field.getElementsByTagName('select')[0],
      [['', unchosen], ...choicesOf(setup, 'speakers', chosen)],
      chosen,
    );
  });
}

/** @param {typeof change} changeSetup */
export function startDevices(changeSetup) {
  change = changeSetup;
  for (const [kind, name] of MENUS) makeMenu(kind, name);
  watch(['setup'], showOutputs);
}
