// What is wrong, across the top of every view.
import {latest, watch} from './connection.js';
import {hasChanged, make, part} from './dom.js';
import {counted, sentence} from './words.js';

/** @typedef {import('./types.js').Fault} Fault */

/**
 * The present song's is the player's to tell, if there is one.
 * @returns {Fault[]}
 */
function faultsOfSet() {
  const {set, stage} = latest;
  if (!set || !stage) return [];
  const present = set.songs[stage.song.number - 1];
  const others = set.songs.filter((song) => song.fault && song !== present);
  const titles =
    others.length > 2
      ? counted(others.length, 'song')
      : others.map((song) => `“${song.title}”`).join(' and ');
  return [
    {kind: 'list', text: set.error},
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
  return [...ofPlayer, ...ofSet];
}

/** @param {Fault} fault */
function makeBanner({kind, text}) {
  const pieces = (kind === 'list' ? text : sentence(text)).split(kind === 'server' ? '`' : /$^/);
  return make(
    'p',
    {className: kind},
    ...pieces.map((piece, i) => (i % 2 ? make('code', {}, piece) : piece)),
  );
}

export function startFaults() {
  watch(['connection', 'stage', 'set'], () => {
    const now = faults();
    if (hasChanged(part('faults'), now)) part('faults').replaceChildren(...now.map(makeBanner));
  });
}
