// Carries the tabs' requests to the app, and its answers and topics to them, as app/http does for
// the installed app.
import {offerFile, withdrawFile} from './file_system.js';
import {fromApp, toApp} from './line.js';

/** @typedef {import('./messages.js').Call} Call */
/** @typedef {import('./messages.js').Reply} Reply */

/**
 * @typedef {object} OpenCall
 * @property {string} id
 * @property {number} request the app's own
 * @property {boolean} mayEdit
 * @property {Uint8Array} unread of its body,
 * @property {string} bodyPath unless that is a file
 * @property {Blob[]} pieces of the file that it gives
 */

// As RequestState has them.
const [BUSY, READING, WRITING] = [0, 1, 2];
const PIECE_BYTES = 1 << 18;

/** @type {any} */
let app;
/** @type {import('./store.js').Store} */
let store;
let scratch = 0;

/** @type {Map<string, OpenCall>} */
const calls = new Map();

/** @type {{edition: number, text: string}[]} */
const topics = [];

const heapAt = (/** @type {number} */ at) => new Uint8Array(app.wasmMemory.buffer, at);

/** @param {Call} call */
function begin(call) {
  const {id, method, body} = call;
  const [path, query] = call.path.split('?');
  const values = new URLSearchParams(query);
  const sentS = values.has('sent_ms') ? Number(values.get('sent_ms')) / 1000 : Infinity;
  const isFile = body instanceof Blob;
  const [size, bodyPath] = isFile ? [body.size, offerFile(body)] : [body.length, ''];
  const request = app.ccall(
    'web_request',
    'number',
    ['string', 'string', 'string', 'number', 'number', 'string'],
    [method, `/api/${path}`, values.get('name'), size, sentS, bodyPath],
  );
  const mayEdit = method !== 'GET' && !values.has('sent_ms') && !path.startsWith('controls/');
  const unread = isFile ? new Uint8Array() : body;
  calls.set(id, {id, request, mayEdit, unread, bodyPath, pieces: []});
}

/** @param {string} id */
function abandon(id) {
  const call = calls.get(id);
  if (call) app._request_abandon(call.request);
  if (call?.bodyPath) withdrawFile(call.bodyPath);
  calls.delete(id);
}

/**
 * An edit is said to be made only once it is on the disk. A press does not wait for that.
 * @param {OpenCall} call
 * @param {Reply} reply
 */
async function finish({id, mayEdit}, reply) {
  abandon(id);
  const failure = mayEdit ? await store.save() : '';
  const unsaved = failure && reply.status < 400 && {status: 507, answer: {error: failure}};
  fromApp.postMessage({id, ...(unsaved || reply)});
}

/** @param {OpenCall} call */
function giveBody(call) {
  const piece = call.unread.subarray(0, PIECE_BYTES);
  heapAt(scratch).set(piece);
  call.unread = call.unread.subarray(app._request_give(call.request, scratch, piece.length));
}

/** @param {OpenCall} call */
function replyOf({request, pieces}) {
  const text = app._web_request_answer(request);
  const answer = JSON.parse(app.UTF8ToString(text));
  const type = app.UTF8ToString(app._web_request_file_type(request));
  app._free(text);
  return {
    status: app._web_request_status(request),
    answer,
    file: type ? new Blob(pieces, {type}) : undefined,
  };
}

/** @param {OpenCall} call */
function advance(call) {
  for (let state; (state = app._web_request_state(call.request)) !== BUSY;) {
    if (state === WRITING) {
      const size = app._request_take(call.request, scratch, PIECE_BYTES);
      call.pieces.push(new Blob([heapAt(scratch).slice(0, size)]));
    } else if (state === READING) {
      giveBody(call);
    } else {
      return finish(call, replyOf(call));
    }
  }
}

/** What is said of the list and of an import waits for the disk too. */
function publish() {
  for (let i = 0; app._web_topic(i); i++) {
    const edition = app._web_topic_edition(i);
    if (topics[i]?.edition === edition) continue;
    const text = app.UTF8ToString(app._web_topic(i));
    const send = () => fromApp.postMessage({text: (topics[i].text = text)});
    topics[i] = {edition, text: topics[i]?.text};
    if (/"type":"(set|import)"}$/.test(text)) store.save().then(send);
    else send();
  }
}

/** To be called after each of the app's turns. */
export function answerTabs() {
  publish();
  calls.forEach(advance);
}

/**
 * @param {any} module Emscripten's, with the app started
 * @param {import('./store.js').Store} opened
 * @param {() => void} wake
 */
export function serveTabs(module, opened, wake) {
  app = module;
  store = opened;
  scratch = app._malloc(PIECE_BYTES);
  toApp.onmessage = ({data}) => {
    const {tab, ping, hello} = data;
    const tell = (/** @type {object} */ message) =>
      fromApp.postMessage({tab, text: JSON.stringify(message)});
    if (ping) {
      tell({type: 'clock', sent_ms: ping, now_ms: performance.timeOrigin + performance.now()});
    }
    if (hello) tell({type: 'hello', access: 'command'});
    if (hello) topics.forEach(({text}) => text && fromApp.postMessage({tab, text}));
    if (data.abandon) abandon(data.abandon);
    if (data.id) begin(data);
    if (!ping) wake();
  };
  fromApp.postMessage({hasStarted: true});
}
