// Sends the files that are dropped or chosen, and shows how their import goes.
import {messageOf, post} from './api.js';
import {latest, watch} from './connection.js';
import {find, part, say, setText} from './dom.js';
import {startGigs} from './gigs.js';
import {request, upload} from './transport.js';
import {counted, fileName} from './words.js';

/** @typedef {{name: string, file: File}} Upload */

const TRACK =
  /\.(wav|flac|og[ga]|opus|mp3|aif[fc]?|caf|w64|m4a|mp4|aac|wma|midi?|kar|rmi|smf|zip)$/i;
export const LYRICS = /\.(lrc|cho|chopro|chordpro|crd|pro)$/i;
const HIDDEN = /(^|\/)(\.|__MACOSX\/|Thumbs\.db$|desktop\.ini$)/;
const LARGEST_GIB = 2;
const LARGEST_ZIP_GIB = 16;

const isWanted = (/** @type {string} */ name) => TRACK.test(name) || LYRICS.test(name);

let queue = Promise.resolve();
/** @type {AbortController | undefined} */
let sending;
/** Of this browser's last drop: its number, and what went wrong in sending it. */
let own = {drop: 0, problems: /** @type {string[]} */ ([])};
let hasSeenImport = false;

/**
 * @param {string} text
 * @param {number | undefined} share of the work, NaN if that is not known; none once it is over
 * @param {string[]} problems
 */
function showProgress(text, share, problems = [], remarks = '') {
  const bar = find('progress-bar', HTMLProgressElement);
  part('progress').hidden = false;
  setText(part('progress-text'), text);
  setText(part('progress-problems'), problems.filter(Boolean).join('\n'));
  setText(part('progress-remarks'), remarks);
  setText(part('progress-close'), sending ? 'Cancel' : 'Close');
  part('progress-close').hidden = share !== undefined && !sending;
  bar.hidden = share === undefined;
  if (share && share >= 0) bar.value = share;
  else bar.removeAttribute('value');
}

function showImport() {
  const news = latest.import;
  if (!news || sending || (news.is_done && !hasSeenImport && news.drop !== own.drop)) return;
  hasSeenImport = !news.is_done;
  if (!news.is_done) {
    const text = news.count
      ? `Finding the beats of ${news.title} (${news.begun} of ${news.count})`
      : 'Sorting the files';
    showProgress(text, (news.begun - 0.5) / news.count);
  } else if (news.drop) {
    const known = news.known ? ` The list had ${news.known} already.` : '';
    const unsure = news.unsure ? ` Check ${counted(news.unsure, 'grid')}.` : '';
    const updated = news.updated ? ` Brought new files into ${counted(news.updated, 'song')}.` : '';
    const problems = [...(news.drop === own.drop ? own.problems : []), news.problems];
    const added = news.added || !updated ? `Added ${counted(news.added, 'song')}.` : '';
    const text = `${added}${updated}${known}${unsure}`.trim();
    showProgress(text, undefined, problems, news.remarks);
  }
}

/**
 * Gives why the file was refused, or nothing. It throws if the rest are no use either.
 * @param {Upload} upload
 * @param {(bytes: number) => void} onProgress
 * @returns {Promise<string>}
 */
async function send({name, file}, onProgress) {
  const {signal} = (sending = new AbortController());
  onProgress(0);
  const path = `drops/${own.drop}?name=${encodeURIComponent(name)}`;
  return upload(path, file, onProgress, signal).then(
    () => '',
    (error) => (signal.aborted || error.status >= 500 ? Promise.reject(error) : error.message),
  );
}

/**
 * Gives why it is not to be sent, or nothing.
 * @param {Upload} upload
 */
function faultOf({name, file}) {
  const largest = /\.zip$/i.test(name) ? LARGEST_ZIP_GIB : LARGEST_GIB;
  if (!isWanted(name)) return `${name} is left out: it is neither audio nor MIDI`;
  return file.size > largest * 2 ** 30 ? `${name} is larger than the limit of ${largest} GiB` : '';
}

/**
 * @param {Upload[]} all
 * @param {string} [song] the title of the one that they belong to
 */
async function sendAll(all, song) {
  const uploads = all.filter((each) => !faultOf(each));
  const total = uploads.reduce((sum, {file}) => sum + file.size, 0);
  let sent = 0;
  own = {drop: 0, problems: all.map(faultOf)};
  try {
    own.drop = (await post('drops', total)).drop;
    for (const [i, each] of uploads.entries()) {
      const text = `Copying ${fileName(each.name)} (${i + 1} of ${uploads.length})`;
      own.problems.push(await send(each, (bytes) => showProgress(text, (sent + bytes) / total)));
      sent += each.file.size;
    }
    sending = undefined;
    showProgress('Sorting the files', NaN);
    await post(`drops/${own.drop}`, {song});
  } catch (error) {
    sending = undefined;
    showProgress('Nothing was added.', undefined, [messageOf(error)]);
    // The server needs a moment to notice a file that has stopped coming.
    const {drop} = own;
    if (drop) setTimeout(() => request('DELETE', `drops/${drop}`).catch(() => {}), 500);
  }
}

/**
 * Forebeat takes it as a drop if it has only tracks.
 * @param {File} zip
 */
async function sendGig(zip) {
  const {signal} = (sending = new AbortController());
  const onProgress = (/** @type {number} */ bytes) =>
    bytes < zip.size
      ? showProgress(`Copying ${zip.name}`, bytes / zip.size)
      : showProgress(`Unpacking ${zip.name}`, NaN);
  onProgress(0);
  try {
    const {drop} = await upload(
      `gig?name=${encodeURIComponent(zip.name)}`,
      zip,
      onProgress,
      signal,
    );
    sending = undefined;
    if (!drop) return showProgress(`Imported ${zip.name}.`, undefined);
    own = {drop, problems: []};
    showProgress('Sorting the files', NaN);
    if (latest.import && latest.import.drop === drop) showImport();
  } catch (error) {
    sending = undefined;
    showProgress('The import did not finish.', undefined, [messageOf(error)]);
  }
}

/**
 * Gives a song its lyrics, or a recording for the sections of that name.
 * @param {{title: string}} song
 * @param {File} file
 * @param {string} name
 */
export function attach({title}, file, name) {
  queue = queue.then(() => sendAll([{name, file}], title));
}

/** @param {File} zip */
function importGig(zip) {
  location.hash = 'set';
  queue = queue.then(() => sendGig(zip));
}

/** @param {Upload[]} all */
function add(all) {
  if (all.length === 1 && /^[^/]*\.zip$/i.test(all[0].name)) return importGig(all[0].file);
  const uploads = all.filter(({name}) => !HIDDEN.test(name));
  if (!uploads.some(({name}) => isWanted(name))) {
    return say('There is no audio or MIDI file in that.', true);
  }
  uploads.sort((a, b) => a.name.localeCompare(b.name, undefined, {numeric: true}));
  location.hash = 'set';
  queue = queue.then(() => sendAll(uploads));
}

/**
 * @param {FileSystemEntry} entry
 * @returns {Promise<Upload[]>}
 */
async function filesIn(entry) {
  if (entry.isFile) {
    const file = await new Promise((resolve, reject) =>
      /** @type {FileSystemFileEntry} */ (entry).file(resolve, reject),
    );
    return [{name: entry.fullPath.slice(1), file}];
  }
  const reader = /** @type {FileSystemDirectoryEntry} */ (entry).createReader();
  const found = [];
  for (;;) {
    /** @type {FileSystemEntry[]} */
    const some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    if (!some.length) return found;
    for (const each of some) found.push(...(await filesIn(each)));
  }
}

/** @param {DataTransfer} dropped */
async function addDropped(dropped) {
  const found = Array.from(dropped.items, (item) => {
    const entry = item.webkitGetAsEntry();
    const file = item.getAsFile();
    return entry ? filesIn(entry) : file ? [{name: file.name, file}] : [];
  });
  await Promise.all(found).then(
    (lists) => add(lists.flat()),
    (error) => say(messageOf(error), true),
  );
}

/**
 * A file that is dropped on any view must not replace the page.
 * @param {DragEvent} event
 */
function hearDrag(event) {
  if (!event.dataTransfer || !event.dataTransfer.types.includes('Files')) return;
  const mayAdd = Boolean(latest.hello && latest.hello.access === 'command');
  event.preventDefault();
  document.body.classList.toggle(
    'is-dropping',
    mayAdd && ['dragenter', 'dragover'].includes(event.type),
  );
  if (mayAdd && event.type === 'drop') addDropped(event.dataTransfer);
}

export function startUploads() {
  for (const id of ['files', 'folder']) {
    const input = find(id, HTMLInputElement);
    part(`add-${id}`).addEventListener('click', () => input.click());
    input.addEventListener('change', () => {
      add(
        Array.from(input.files || [], (file) => ({
          name: file.webkitRelativePath || file.name,
          file,
        })),
      );
      input.value = '';
    });
  }
  for (const type of /** @type {const} */ (['dragenter', 'dragover', 'dragleave', 'drop'])) {
    document.addEventListener(type, hearDrag);
  }
  part('progress-close').addEventListener('click', () => {
    if (sending) sending.abort();
    else part('progress').hidden = true;
  });
  startGigs(importGig);
  watch(['import'], showImport);
}
