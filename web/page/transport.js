// In place of app/page/transport.js, with the same calls. The app is a worker, of any tab.
import {fromApp, toApp} from './line.js';

/** @typedef {import('./messages.js').Reply} Reply */

const TAB = crypto.randomUUID();
const KNOCK_MS = 100;
let calls = 0;

/** @type {Map<string, (message: any) => void>} */
const waiting = new Map();

/** @type {(message: any) => void} */
let hearTopic = () => {};

/** Whether an app has been heard since the last was lost. */
let isThere = false;

fromApp.onmessage = ({data}) => {
  const hear = data.id ? waiting.get(data.id) : hearTopic;
  isThere = true;
  if (hear && (!data.tab || data.tab === TAB)) hear(data);
};

/**
 * @param {number} status
 * @param {string} text
 */
const refusal = (status, text) => Object.assign(new Error(text), {status});

/**
 * Nothing is kept for an app that has yet to start, so it waits for one.
 * @param {AbortSignal} [signal]
 */
async function awaitApp(signal) {
  while (!isThere) {
    if (!signal || signal.aborted) throw refusal(503, 'Forebeat is starting…');
    toApp.postMessage({tab: TAB, ping: performance.now()});
    await new Promise((resolve) => setTimeout(resolve, KNOCK_MS));
  }
}

/**
 * @param {string} method
 * @param {string} path
 * @param {Uint8Array | Blob} body
 * @param {AbortSignal} [signal]
 * @returns {Promise<Reply>}
 */
async function call(method, path, body, signal) {
  if (!isThere) await awaitApp(signal);
  const id = `${TAB} ${++calls}`;
  return new Promise((resolve, reject) => {
    const abort = () => {
      toApp.postMessage({abandon: id});
      reject(new DOMException('It was cancelled', 'AbortError'));
    };
    waiting.set(id, (/** @type {Reply} */ reply) => {
      if (reply.status < 400) resolve(reply);
      else reject(refusal(reply.status, reply.answer.error));
    });
    signal?.addEventListener('abort', abort);
    toApp.postMessage({id, method, path, body});
  }).finally(() => waiting.delete(id));
}

/**
 * @param {'GET' | 'POST' | 'DELETE'} method
 * @param {string} path
 * @param {unknown} [body]
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function request(method, path, body, signal) {
  const bytes = new TextEncoder().encode(JSON.stringify(body));
  const {answer, file} = await call(method, path, bytes, signal);
  return file ? file.arrayBuffer() : answer;
}

/**
 * @param {string} path
 * @param {File} file
 * @param {(bytes: number) => void} onProgress
 * @param {AbortSignal} signal
 */
export async function upload(path, file, onProgress, signal) {
  onProgress(file.size); // it is handed over whole
  return (await call('PUT', path, file, signal)).answer;
}

let lastAddress = '';

/** @param {string} path */
export async function addressOfFile(path) {
  URL.revokeObjectURL(lastAddress);
  const {file} = await call('GET', path, new Uint8Array());
  return (lastAddress = URL.createObjectURL(/** @type {Blob} */ (file)));
}

/**
 * @param {{onOpen: () => void, onMessage: (message: any) => void, onClose: () => void}} listeners
 */
export function openTopics({onOpen, onMessage, onClose}) {
  const close = () => {
    hearTopic = () => {};
    isThere = false;
    const lost = {status: 503, answer: {error: 'Forebeat cannot be reached'}};
    for (const hear of waiting.values()) hear(lost);
  };
  hearTopic = ({text, hasStarted}) => (hasStarted ? onClose() : onMessage(JSON.parse(text)));
  toApp.postMessage({tab: TAB, hello: true});
  setTimeout(onOpen);
  return {
    /** @param {number} nowMs */
    ping: (nowMs) => toApp.postMessage({tab: TAB, ping: nowMs}),
    close,
  };
}
