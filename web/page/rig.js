// The devices, as the app is told of them. Its event `change` is for any of them.

/** @type {import('./messages.js').Rig} */
export const rig = {
  kit: [],
  midi_out: [],
  microphone: [],
  speakers: [],
  cards: [],
  sound: 0,
  rate_hz: 0,
  failure: '',
  input_ms: 0,
  output_ms: 0,
};

export const rigEvents = new EventTarget();

/** @param {Partial<typeof rig>} fields */
export function changeRig(fields) {
  Object.assign(rig, fields);
  rigEvents.dispatchEvent(new Event('change'));
}

/**
 * Gives a way to make ports of one kind of device. Each has a name of its own, and the same number
 * whenever it is plugged in.
 * @param {string[]} known names that have the first numbers
 */
export function portMaker(known = []) {
  /**
   * @template {{name: string}} T
   * @param {T[]} devices
   */
  return (devices) =>
    devices.map((device, i) => {
      const namesakes = devices.slice(0, i).filter(({name}) => name === device.name).length;
      const name = namesakes ? `${device.name} (${namesakes + 1})` : device.name;
      if (!known.includes(name)) known.push(name);
      return {name, number: known.indexOf(name), device};
    });
}

/**
 * The sound cards or microphones that the browser names, but for its stand-ins for the usual one.
 * @param {MediaDeviceKind} kind
 */
export async function namedDevices(kind) {
  const all = await navigator.mediaDevices.enumerateDevices();
  return all.filter(
    (each) =>
      each.kind === kind && each.label && !['default', 'communications'].includes(each.deviceId),
  );
}

export const USUAL_DEVICE = 'System default';
