// The folder /stored, for the app's C. Emscripten's own file system keeps its tree, and the store
// keeps a copy of that and the files' bytes.
import {StoredBytes} from './stored_bytes.js';

/** @typedef {import('./store.js').Store} Store */
/** @typedef {any} FsNode one of Emscripten's, which is also an Entry of the store */
/** @typedef {any} FsStream likewise, an open file */

/**
 * Moves bytes between a file and the heap, and gives how many.
 * @typedef {(stream: FsStream, heap: Int8Array, at: number, length: number, position: number)
 *   => number} Transfer
 */

const FILE_MODE = 0o100666;
const FOLDER_MODE = 0o40777;
const BLOCK_BYTES = 4096;
const EIO = 29;

/** @type {any} */
let FS;
/** @type {any} */
let MEMFS;
/** @type {Store} */
let store;
let lastKey = 0;

/** @param {FsNode} node */
function noteWriting(node) {
  node.usedBytes = node.bytes.size;
  node.ctime = node.mtime = Math.max(Date.now(), node.ctime + 1);
  node.isUnsaved = true;
}

/**
 * A file is saved once it is synced or closed, and not again and again as it grows.
 * @param {FsStream} stream
 */
function save({node}) {
  if (node.isUnsaved && node.parent.contents[node.name] === node) store.note(node, 'written');
  node.isUnsaved = false;
  return 0;
}

const STREAM_CALLS = {
  /** @type {Transfer} */
  read({node, shared}, heap, at, length, position) {
    shared.ahead = shared.ahead || {start: 0, bytes: new Uint8Array()};
    try {
      const bytes = node.bytes.read(shared.ahead, position, length);
      new Uint8Array(heap.buffer, heap.byteOffset + at).set(bytes);
      return bytes.length;
    } catch {
      throw new FS.ErrnoError(EIO);
    }
  },
  /** @type {Transfer} */
  write({node}, heap, at, length, position) {
    node.bytes.write(new Uint8Array(heap.buffer, heap.byteOffset + at, length).slice(), position);
    noteWriting(node);
    return length;
  },
  fsync: save,
  close: save,
};

const FILE_CALLS = {
  /** @type {(node: FsNode, attributes: {size?: number}) => void} */
  setattr(node, {size}) {
    if (size === undefined || size === node.bytes.size) return;
    node.bytes.resize(size);
    noteWriting(node);
  },
};

/** @type {(call: 'unlink' | 'rmdir') => (parent: FsNode, name: string) => void} */
const removing = (call) => (parent, name) => {
  const node = parent.contents[name];
  MEMFS.node_ops[call](parent, name);
  store.note(node, 'removed');
};

const FOLDER_CALLS = {
  /** @type {(parent: FsNode, name: string, mode: number) => FsNode} */
  mknod(parent, name, mode) {
    const node = makeNode(parent, name, FS.isDir(mode) ? undefined : new Blob(), ++lastKey);
    store.note(node, 'placed');
    return node;
  },
  /** @type {(node: FsNode, folder: FsNode, name: string) => void} */
  rename(node, folder, name) {
    const replaced = folder.contents[name];
    MEMFS.node_ops.rename(node, folder, name);
    if (replaced) store.note(replaced, 'removed');
    store.note(node, node.isUnsaved ? 'written' : 'placed');
  },
  unlink: removing('unlink'),
  rmdir: removing('rmdir'),
  statfs: () => ({bavail: Math.min(Math.floor(store.freeBytes / BLOCK_BYTES), 2 ** 31 - 1)}),
};

/**
 * @param {FsNode} parent
 * @param {string} name
 * @param {Blob | undefined} blob none for a folder
 * @param {number} key
 * @returns {FsNode}
 */
function makeNode(parent, name, blob, key) {
  const node = MEMFS.createNode(parent, name, blob ? FILE_MODE : FOLDER_MODE, 0);
  node.key = key;
  node.node_ops = {...node.node_ops, ...(blob ? FILE_CALLS : FOLDER_CALLS)};
  if (!blob) return Object.assign(node, {contents: Object.create(null)});
  node.stream_ops = {llseek: node.stream_ops.llseek, ...STREAM_CALLS};
  return Object.assign(node, {bytes: new StoredBytes(blob), usedBytes: blob.size});
}

/**
 * @param {any} module Emscripten's
 * @param {Store} opened
 */
export async function mountStore(module, opened) {
  ({FS, MEMFS} = module);
  store = opened;
  const entries = await store.load();
  /** @type {(folder: FsNode) => void} */
  const fill = (folder) => {
    for (const {key, name, isFolder, blob} of entries.filter(({parent}) => parent === folder.key)) {
      const node = makeNode(folder, name, isFolder ? undefined : blob || new Blob(), key);
      if (isFolder) fill(node);
    }
  };
  lastKey = entries.reduce((last, {key}) => Math.max(last, key), 0);
  FS.mkdir('/stored');
  fill(FS.mount({mount: () => makeNode(null, '/', undefined, 0)}, {}, '/stored'));
}

/**
 * Puts one of the user's files where the app can take it, without reading it. The store copies it
 * once the app has moved it.
 * @param {Blob} file
 */
export function offerFile(file) {
  const name = `.offered ${++lastKey}`;
  makeNode(FS.lookupPath('/stored').node, name, new Blob([file]), lastKey).isUnsaved = true;
  return `/stored/${name}`;
}

/** @param {string} path of an offered file, which may have been taken */
export function withdrawFile(path) {
  if (FS.analyzePath(path).exists) FS.unlink(path);
}

/**
 * As flock() does, but with no waiting.
 * @param {number} descriptor
 */
export function lockFile(descriptor) {
  const stream = FS.getStream(descriptor);
  const {holder} = stream.node;
  if (holder && holder !== stream && !FS.isClosed(holder)) return false;
  stream.node.holder = stream;
  return true;
}
