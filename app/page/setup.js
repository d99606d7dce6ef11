// The Setup view.
import {messageOf, post, tell} from './api.js';
import {latest, refresh, watch} from './connection.js';
import {startControls} from './controls.js';
import {startDevices} from './devices.js';
import {find, onChange, part, setText, setValue} from './dom.js';
import {startPads} from './pads.js';
import {startPhones} from './phones.js';
import {counted} from './words.js';

const HIT_SHOWN_MS = 250;

let isBuilt = false;
let hits = 0;
let hitTimer = 0;

/** @param {Record<string, unknown>} fields */
const change = (fields) => tell('setup', fields).then((answer) => answer || refresh('setup'));

function showMeters() {
  const {stage, setup} = latest;
  if (!stage || !setup || part('setup').hidden) return;
  const hit = find('hit-meter', HTMLMeterElement);
  const isHeard = stage.microphone !== 'silent';
  if (stage.hits !== hits) {
    hit.value = stage.velocity;
    clearTimeout(hitTimer);
    hitTimer = window.setTimeout(() => hit.setAttribute('value', '0'), HIT_SHOWN_MS);
  }
  hits = stage.hits;
  setText(part('hit-text'), hits ? `${stage.drum} ${stage.velocity}` : 'Hit a drum');
  find('mic-meter', HTMLMeterElement).value = stage.status.mic_db;
  setText(
    part('mic-text'),
    !isHeard
      ? 'Silent'
      : stage.microphone === 'fine'
        ? `${Math.round(stage.status.mic_db)} dB`
        : stage.microphone,
  );
  setText(part('link-peers'), setup.link ? `With ${counted(stage.link_peers, 'other')}` : '');
  setText(part('osc-problem'), stage.osc_problem && `OSC is not arriving: ${stage.osc_problem}`);
}

function showSetup() {
  const {setup} = latest;
  if (!setup) return;
  find('link', HTMLInputElement).checked = setup.link;
  find('timebase', HTMLInputElement).checked = setup.timebase;
  setValue(find('osc-host', HTMLInputElement), setup.osc_host);
  setValue(find('osc-in-port', HTMLInputElement), String(setup.osc_in_port || ''));
}

async function measure() {
  const button = find('measure', HTMLButtonElement);
  button.disabled = true;
  setText(part('measured'), 'Play with the clicks…');
  const result = await post('latency').then(({lead_ms: ms}) => `Lead is now ${ms} ms.`, messageOf);
  setText(part('measured'), result);
  button.disabled = false;
}

function build() {
  if (isBuilt || !latest.tables) return;
  isBuilt = true;
  startControls(latest.tables);
  startPads(latest.tables, change);
  refresh('setup');
}

export function startSetup() {
  for (const id of ['link', 'timebase']) {
    const box = find(id, HTMLInputElement);
    box.addEventListener('change', () => change({[id]: box.checked}));
  }
  onChange(find('osc-host', HTMLInputElement), (text) => change({osc_host: text.trim()}));
  onChange(find('osc-in-port', HTMLInputElement), (text) => change({osc_in_port: Number(text)}));
  part('measure').addEventListener('click', measure);
  startDevices(change);
  startPhones();
  watch(['setup'], showSetup);
  watch(['setup'], build);
  watch(['stage', 'setup'], showMeters);
  window.addEventListener('viewchange', showMeters);
}
