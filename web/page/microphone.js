// The microphones, and the one that is heard, with none of the processing that is meant for calls.
import {changeRig, namedDevices, portMaker, USUAL_DEVICE} from './rig.js';
import {listCards, sound} from './sound.js';

const UNPROCESSED = {echoCancellation: false, noiseSuppression: false, autoGainControl: false};
const MOST_CHANNELS = 2; // that a browser gives

/** @type {Record<string, string>} */
const CAUSES = {
  NotAllowedError:
    'The microphone has been refused. Allow it by the icon beside the address, and try again.',
  NotFoundError: 'There is no microphone. Plug one in, and try again.',
  NotReadableError: 'Another program has the microphone. Close that, and try again.',
};

/** Its event `change` is for either. */
export const microphone = Object.assign(new EventTarget(), {isAllowed: false, problem: ''});

const makePorts = portMaker();

/** @type {{name: string, number: number, device: {deviceId?: string, channel: number}}[]} */
let ports = [];
let wanted = 0;
/** @type {{port: number, node: AudioNode, stream: MediaStream, splitter: AudioNode} | undefined} */
let heard;
let switching = Promise.resolve();

/** @param {Error} [error] */
function report(error) {
  microphone.problem = error
    ? CAUSES[error.name] || `The microphone cannot be used: ${error.message}`
    : '';
  microphone.dispatchEvent(new Event('change'));
}

/** @param {string} [deviceId] */
function capture(deviceId) {
  const audio = {
    ...UNPROCESSED,
    channelCount: MOST_CHANNELS,
    deviceId: deviceId && {exact: deviceId},
  };
  return navigator.mediaDevices.getUserMedia({audio});
}

async function list() {
  if (!microphone.isAllowed) return;
  const named = await namedDevices('audioinput');
  const devices = [{label: USUAL_DEVICE, deviceId: undefined}, ...named];
  const channels = Array.from({length: MOST_CHANNELS}, (_, channel) => channel);
  ports = makePorts(
    devices.flatMap(({label, deviceId}) =>
      channels.map((channel) => ({name: `${label}:input ${channel + 1}`, deviceId, channel})),
    ),
  );
  changeRig({microphone: ports.map(({name, number}) => ({name, number}))});
  hearMicrophone(wanted);
}

/** @param {MediaStream} stream */
const stop = (stream) => stream.getTracks().forEach((track) => track.stop());

async function connect() {
  const {node} = sound;
  const port = ports.find(({number}) => (wanted >> number) & 1);
  if (heard && heard.port === port?.number && heard.node === node && heard.stream.active) return;
  if (heard) stop(heard.stream);
  heard?.splitter.disconnect();
  heard = undefined;
  if (!port || !node) return changeRig({input_ms: 0});
  const stream = await capture(port.device.deviceId);
  const context = /** @type {AudioContext} */ (node.context);
  const splitter = context.createChannelSplitter(MOST_CHANNELS);
  heard = {port: port.number, node, stream, splitter};
  context.createMediaStreamSource(stream).connect(splitter).connect(node, port.device.channel);
  const {latency = 0} = /** @type {{latency?: number}} */ (stream.getTracks()[0].getSettings());
  changeRig({input_ms: 1000 * latency});
  report();
}

/** @param {number} bits one for each port that the app wants */
export function hearMicrophone(bits) {
  wanted = bits;
  switching = switching.then(connect).catch(report);
}

/** Some browsers name their devices only while one is open. */
export async function allowMicrophone() {
  try {
    const stream = await capture();
    microphone.isAllowed = true;
    await Promise.all([list(), listCards()]).finally(() => stop(stream));
    report();
  } catch (error) {
    report(/** @type {Error} */ (error));
  }
}

/** It asks for nothing until the user does. */
export async function watchMicrophones() {
  navigator.mediaDevices.addEventListener('devicechange', list);
  sound.addEventListener('change', () => hearMicrophone(wanted));
  const name = /** @type {PermissionName} */ ('microphone');
  const permission = await navigator.permissions?.query({name}).catch(() => undefined);
  if (permission?.state === 'granted') await allowMicrophone();
}
