// How the page reaches the app: requests, uploads and topics, by HTTP and a WebSocket. No other
// module knows that.
//
// What a call throws is fit to be shown. If the app has refused, it has a `status` too.

/** @param {Error} error */
function failToReach(error) {
  return Promise.reject(error.name === 'AbortError' ? error : Error('Forebeat cannot be reached'));
}

/**
 * @param {number} status
 * @param {{error: string}} answer
 */
const refusal = (status, {error}) => Object.assign(new Error(error), {status});

/**
 * Gives the answer: an object, or the bytes of a recording. One whose body is a number still goes
 * if the page is closed.
 * @param {'GET' | 'POST' | 'DELETE'} method
 * @param {string} path
 * @param {unknown} [body]
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function request(method, path, body, signal) {
  const options = {method, body: JSON.stringify(body), signal, keepalive: typeof body === 'number'};
  const response = await fetch(`api/${path}`, options).catch(failToReach);
  if (!response.ok) throw refusal(response.status, await response.json());
  const isJson = response.headers.get('Content-Type') === 'application/json';
  return isJson ? response.json() : response.arrayBuffer();
}

/**
 * @param {string} path
 * @param {File} file
 * @param {(bytes: number) => void} onProgress
 * @param {AbortSignal} signal
 * @returns {Promise<any>}
 */
export function upload(path, file, onProgress, signal) {
  return new Promise((resolve, reject) => {
    const put = new XMLHttpRequest();
    put.open('PUT', `api/${path}`);
    put.responseType = 'json';
    put.upload.onprogress = ({loaded}) => onProgress(loaded);
    put.onabort = () => reject(new Error('It was cancelled'));
    put.onerror = () => reject(new Error(`${file.name} could not be sent`));
    put.onload = () =>
      put.status < 400 ? resolve(put.response) : reject(refusal(put.status, put.response));
    signal.onabort = () => put.abort();
    put.send(file);
  });
}

/**
 * Gives an address from which the browser can save a file that the app has begun to make.
 * @param {string} path
 */
export async function addressOfFile(path) {
  const aborter = new AbortController();
  const response = await fetch(`api/${path}`, {signal: aborter.signal}).catch(failToReach);
  if (!response.ok) throw refusal(response.status, await response.json());
  aborter.abort();
  return `api/${path}`;
}

/**
 * Each message has a `type`: that of a topic, "hello", or "clock" for the answer to a ping.
 * @param {{onOpen: () => void, onMessage: (message: any) => void, onClose: () => void}} listeners
 */
export function openTopics({onOpen, onMessage, onClose}) {
  const socket = new WebSocket(`ws://${location.host}/api/socket`);
  socket.onopen = onOpen;
  socket.onmessage = (event) => onMessage(JSON.parse(event.data));
  socket.onclose = onClose;
  return {
    /** @param {number} nowMs */
    ping(nowMs) {
      if (socket.readyState === WebSocket.OPEN) socket.send(nowMs.toFixed(2));
    },
    close() {
      socket.onclose = socket.onmessage = socket.onopen = null;
      socket.close();
    },
  };
}
