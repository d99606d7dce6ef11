// The open song's spoken cues: whether anyone can hear them, and the band's own recordings.

import {latest, watch} from './connection.js';
import {find, part, setChoices} from './dom.js';
import {preview} from './preview.js';
import {attach} from './uploads.js';

export function showCues() {
  const {song} = preview;
  if (!song) return;
  const menu = find('cue-for', HTMLSelectElement);
  const choices = song.calls.map(({name, word}) => [
    name,
    `${name}: ${word ? `says “${word}”` : 'your recording'}`,
  ]);
  const first = song.calls.find(({word}) => word === 'next') || song.calls[0];
  const chosen = song.calls.find(({name}) => name === menu.value) || first;
  const hasEars = !latest.setup || latest.setup.controls.outputs > 0;
  part('cues-need-ears').hidden = song.cues === 'off' || hasEars;
  part('own-cue').hidden = !chosen || song.has_guide;
  setChoices(menu, choices, chosen ? chosen.name : '');
}

export function startCues() {
  const input = find('cue-file', HTMLInputElement);
  part('choose-cue').onclick = () => input.click();
  input.onchange = () => {
    const [file] = Array.from(input.files || []);
    const section = find('cue-for', HTMLSelectElement).value;
    if (file && preview.song) attach(preview.song, file, section + file.name.replace(/^.*\./, '.'));
    input.value = '';
  };
  watch(['setup'], showCues);
}
