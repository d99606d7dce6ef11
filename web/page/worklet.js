// The audio thread. It is one more instance of the app's code, in the same memory, and all that it
// calls is real-time safe.

/** @typedef {import('./messages.js').Core} Core */

const BLOCK_FRAMES = 128;

/**
 * It may ask the time, and nothing else.
 * @param {Core} core
 * @returns {any}
 */
function instantiate({module, memory, stack, skewMs}) {
  /** @type {Record<string, any>} */
  const imports = {};
  for (const {module: from, name, kind} of WebAssembly.Module.imports(module)) {
    const refuse = () => {
      throw new Error(`the audio thread may not call ${name}`);
    };
    imports[from] = imports[from] || {};
    imports[from][name] = kind === 'memory' ? memory : refuse;
  }
  imports.env.emscripten_get_now = () => Date.now() + skewMs[0];
  /** @type {any} */
  const {exports} = new WebAssembly.Instance(module, imports);
  exports._emscripten_stack_restore(stack);
  exports.web_audio_attach();
  return exports;
}

class Player extends AudioWorkletProcessor {
  /** @param {{processorOptions: Core, outputChannelCount: number[]}} options */
  constructor({processorOptions: core, outputChannelCount: [channels]}) {
    super();
    this.app = instantiate(core);
    const first = this.app.web_audio_buffers();
    this.buffers = Array.from(
      {length: 1 + channels},
      (_, i) => new Float32Array(core.memory.buffer, first + 4 * BLOCK_FRAMES * i, BLOCK_FRAMES),
    );
  }

  /**
   * @param {Float32Array[][]} inputs
   * @param {Float32Array[][]} outputs
   */
  process(inputs, outputs) {
    const {buffers} = this;
    const channels = outputs[0];
    if (inputs[0].length) buffers[0].set(inputs[0][0]);
    else buffers[0].fill(0);
    this.app.web_audio_block(channels.length);
    for (let i = 0; i < channels.length; i++) channels[i].set(buffers[1 + i]);
    return true;
  }
}

registerProcessor('forebeat', Player);
