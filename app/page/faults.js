// What is wrong, across the top of every view.
import {latest, watch} from './connection.js';
import {hasChanged, labelled, make, part} from './dom.js';
import {counted, sentence} from './words.js';

/** @typedef {import('./types.js').Fault} Fault */

const INTERRUPTED = 'Forebeat was interrupted, and waits for a count-in or Go';

/** The warnings that this screen has been told to hide. */
const dismissed = new Set();

/** @param {import('./types.js').SetList} set */
function describeError({error, songs}) {
  return error && songs.length ? `${error} · The last good list is still in use` : error;
}

/**
 * The present song's is the player's to tell, if there is one.
 * @returns {Fault[]}
 */
function faultsOfSet() {
  const {set, stage} = latest;
  if (!set || !stage) return [];
  const present = set.songs[stage.song.number - 1];
  const others = set.songs.filter((song) => song.fault && !song.is_skipped && song !== present);
  const titles =
    others.length > 2
      ? counted(others.length, 'song')
      : others.map((song) => `“${song.title}”`).join(' and ');
  return [
    {kind: 'list', text: describeError(set), line: set.line_at_fault},
    {kind: 'song', text: present && present.fault ? `This song is silent: ${present.fault}` : ''},
    {kind: 'later', text: others.length ? `${titles} cannot be played: see Set` : ''},
  ].filter((fault) => fault.text);
}

/** @returns {Fault[]} */
function faults() {
  const {connection, stage, set} = latest;
  if (!connection.is_open) {
    return [
      {kind: 'connection', text: connection.refusal || 'No connection to Forebeat. Trying again…'},
    ];
  }
  const ofSet = faultsOfSet();
  // A new user has yet to plug anything in.
  const isNew = Boolean(set && !set.songs.length);
  const ofPlayer = (stage ? stage.faults : [])
    .filter(({kind}) => kind !== 'song' || !ofSet.length)
    .map((fault) => (isNew && fault.kind === 'kit' ? {...fault, kind: 'later'} : fault));
  const ofPlace = stage && stage.is_interrupted ? [{kind: 'later', text: INTERRUPTED}] : [];
  const warnings = (stage ? stage.warnings : [])
    .filter(({text}) => !dismissed.has(text))
    .map(({text}) => ({kind: 'warning', text}));
  return [...ofPlayer, ...ofSet, ...ofPlace, ...warnings];
}

/** @param {Fault} fault */
function makeBanner({kind, text, line}) {
  const hasCommands = ['server', 'sound', 'warning'].includes(kind);
  const pieces = (kind === 'list' ? text : sentence(text)).split(hasCommands ? '`' : /$^/);
  const banner = make(
    'p',
    {className: kind},
    ...pieces.map((piece, i) => (i % 2 ? make('code', {}, piece) : piece)),
  );
  if (line) banner.append(make('code', {className: 'line'}, line));
  if (kind !== 'warning') return banner;
  const onclick = () => {
    dismissed.add(text);
    showFaults();
  };
  banner.prepend(labelled(make('button', {className: 'small', onclick}, 'Hide'), 'Hide warning'));
  return banner;
}

function showFaults() {
  const now = faults();
  if (hasChanged(part('faults'), now)) part('faults').replaceChildren(...now.map(makeBanner));
}

export function startFaults() {
  watch(['connection', 'stage', 'set'], showFaults);
}
