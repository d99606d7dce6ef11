// What the page and the app's worker say to each other.

/**
 * A MIDI port, or one channel of a microphone or a sound card.
 * @typedef {{name: string, number: number, is_on_screen?: boolean}} Port
 */

/**
 * @typedef {object} Rig
 * @property {Port[]} kit
 * @property {Port[]} midi_out
 * @property {Port[]} microphone
 * @property {Port[]} speakers
 * @property {{name: string, number: number}[]} cards
 * @property {number} sound the number of the last SoundRequest that has been dealt with
 * @property {number} rate_hz 0 while there is no sound
 * @property {string} failure why there is none
 * @property {number} input_ms
 * @property {number} output_ms
 */

/**
 * With no card, it is to run unheard. With no frames, it is to end.
 * @typedef {{number: number, card: string, buffer_frames: number}} SoundRequest
 */

/**
 * What the worklet needs, to run the same code in the same memory.
 * @typedef {object} Core
 * @property {WebAssembly.Module} module
 * @property {WebAssembly.Memory} memory
 * @property {number} stack
 * @property {Float64Array} skewMs what to add to Date.now(), for the app's clock
 */

/**
 * At a time by the app's clock. `ports` has a bit for each output.
 * @typedef {{ports: number, bytes: number[], atMs: number}} MidiOut
 */

/**
 * From any tab, by the line.
 * @typedef {object} Call
 * @property {string} id
 * @property {string} method
 * @property {string} path after `api/`, with its query
 * @property {Uint8Array | Blob} body
 */

/**
 * @typedef {object} Reply
 * @property {number} status
 * @property {any} answer
 * @property {Blob} [file] in its place
 */

export {};
