// What the type checker's own library does not yet know, and the module that Emscripten makes.

declare class FileReaderSync {
  readAsArrayBuffer(blob: Blob): ArrayBuffer;
}

declare class AudioWorkletProcessor {}
declare function registerProcessor(name: string, processor: unknown): void;

interface WebMidiPort {
  id: string;
  name: string;
  state: string;
  onmidimessage: ((event: {data: Uint8Array; timeStamp: number}) => void) | null;
  send(bytes: number[], atMs: number): void;
}

interface WebMidi {
  inputs: Map<string, WebMidiPort>;
  outputs: Map<string, WebMidiPort>;
  onstatechange: (() => void) | null;
}

declare function addToLibrary(calls: object): void;
declare const Module: Record<string, Function>;

declare module '*/forebeat.js' {
  export default function load(options: object): Promise<any>;
}
