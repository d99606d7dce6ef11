// Chooses the kit, the microphone, the footswitches, the sound card and the outputs.
import {press} from './api.js';
import {latest, watch} from './connection.js';
import {find, labelled, make, part, setChildCount, setChoices, setText} from './dom.js';

/** @typedef {import('./types.js').Setup} Setup */
/** @typedef {import('./types.js').DeviceKind} DeviceKind */
/** @typedef {import('./types.js').ChosenKind} ChosenKind */

/** @type {[ChosenKind, DeviceKind, string][]} */
const MENUS = [
  ['kit', 'kit', 'Drum module'],
  ['kit', 'kit', 'Other MIDI input'],
  ['microphone', 'microphone', 'Microphone'],
  ['pedals', 'kit', 'Footswitch input'],
  ['pedals', 'kit', 'Second footswitch input'],
  ['midi_out', 'midi_out', 'MIDI output'],
];
const NO_PORT = 'none';
const BUFFERS = [64, 128, 256, 512, 1024, 2048];
const FRAMES_A_MS = 48;

/** @type {(fields: Record<string, unknown>) => unknown} */
let change;

/** @param {string} name */
const readable = (name) => name.replace(/^(alsa_pcm|a2j|Midi-Bridge):/, '');

/**
 * One that has been chosen is offered even while it is unplugged.
 * @param {string[]} names
 * @param {string} chosen
 */
function choicesAmong(names, chosen) {
  const isAbsent = chosen && chosen !== NO_PORT && !names.includes(chosen);
  const absent = isAbsent ? [[chosen, `${readable(chosen)} (not there)`]] : [];
  return [...names.map((name) => [name, readable(name)]), ...absent];
}

/**
 * @param {Setup} setup
 * @param {DeviceKind} kind
 */
const devicesOf = (setup, kind) => setup.devices.filter((device) => device.kind === kind);

/** @param {{name: string}[]} devices */
const namesOf = (devices) => devices.map(({name}) => name);

/**
 * The first choice of a menu. While it is the one that is chosen, it says what has come of that.
 * @param {unknown} chosen
 * @param {string[]} found
 */
const automatic = (chosen, found) =>
  chosen
    ? 'Automatic'
    : `Auto: ${found.map((name) => readable(name).replace(/^system:/, '')).join(', ') || 'none'}`;

/**
 * A second port of a kind can be chosen once the first has been.
 * @param {ChosenKind} kind
 * @param {DeviceKind} deviceKind
 * @param {string} name
 */
function makeMenu(kind, deviceKind, name) {
  const place = /** @type {Element} */ (document.querySelector(`[data-ports="${kind}"]`));
  const index = place.children.length;
  const menu = make('select');
  const field = make('label', {className: 'field'}, make('span', {}, name), menu);
  place.append(field);
  menu.addEventListener('change', () => {
    const names = Object.assign(latest.setup ? [...latest.setup[kind]] : [], {[index]: menu.value});
    change({[kind]: names[0] || kind === 'pedals' ? names.filter(Boolean) : []});
  });
  watch(['setup'], () => {
    const {setup} = latest;
    if (!setup) return;
    const chosen = setup[kind][index] || '';
    const devices = devicesOf(setup, deviceKind);
    const inUse = devices.filter((device) => device.in_use && !setup.pedals.includes(device.name));
    const isOptional = index || kind === 'midi_out' || kind === 'pedals';
    const unchosen = isOptional ? 'None' : automatic(chosen, namesOf(inUse));
    field.hidden = index > setup[kind].length;
    setChoices(menu, [['', unchosen], ...choicesAmong(namesOf(devices), chosen)], chosen);
  });
}

/** @param {number} index */
function makeOutput(index) {
  const menu = make('select');
  menu.onchange = () => {
    const {role} = /** @type {Setup} */ (latest.setup).outputs[index];
    change({output_ports: {[role]: menu.value ? [menu.value] : []}});
  };
  const test = make('button', {onclick: () => press('test-sound', index + 1)}, 'Test');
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

/** @param {Setup} setup */
function showOutputs(setup) {
  const speakers = namesOf(devicesOf(setup, 'speakers'));
  part('no-ears').hidden = setup.controls.outputs > 0;
  setChildCount(part('outputs'), setup.outputs.length, makeOutput).forEach((field, i) => {
    const {role, name, port, state} = setup.outputs[i];
    const [chosen = ''] = setup.output_ports[role];
    const found = !port ? [] : [state === 'missing' ? `${port} (not there)` : port];
    setText(field.children[0], name.includes(String(i + 1)) ? name : `${i + 1}  ${name}`);
    field.classList.toggle('is-silent', state === 'missing' || state === 'shared');
    setChoices(
      field.getElementsByTagName('select')[0],
      [['', automatic(chosen, found)], ...choicesAmong(speakers, chosen), [NO_PORT, 'None']],
      chosen,
    );
  });
}

/** @param {number} frames */
const bufferName = (frames) => `${frames} frames, ${Math.round(frames / FRAMES_A_MS)} ms`;

/** @param {Setup} setup */
function showCard({own_server: server, card, buffer_frames: frames}) {
  const isLocal = ['127.0.0.1', 'localhost'].includes(location.hostname);
  part('card-is-taken').hidden = !(isLocal && server && server.card);
  part('own-server').hidden = !server;
  if (!server) return;
  setChoices(
    find('card', HTMLSelectElement),
    [['', automatic(card, [server.card])], ...choicesAmong(server.cards, card)],
    card,
  );
  const sizes = Array.from(new Set([...BUFFERS, frames])).filter(Boolean);
  setChoices(
    find('buffer', HTMLSelectElement),
    [
      ['0', automatic(frames, server.buffer_frames ? [bufferName(server.buffer_frames)] : [])],
      ...sizes.map((size) => [String(size), bufferName(size)]),
    ],
    String(frames),
  );
}

/** @param {typeof change} changeSetup */
export function startDevices(changeSetup) {
  const card = find('card', HTMLSelectElement);
  const buffer = find('buffer', HTMLSelectElement);
  change = changeSetup;
  for (const menu of MENUS) makeMenu(...menu);
  card.addEventListener('change', () => change({card: card.value}));
  buffer.addEventListener('change', () => change({buffer_frames: Number(buffer.value)}));
  watch(['setup'], () => latest.setup && showCard(latest.setup));
  watch(['setup'], () => latest.setup && showOutputs(latest.setup));
}
