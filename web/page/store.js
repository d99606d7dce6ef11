// Keeps the app's files in IndexedDB. Each saving is one transaction, of all that has changed by
// one moment. So a crash leaves the files as a kill at that moment would have left them on a disk.
import {NAME} from './line.js';

/** @typedef {import('./stored_bytes.js').StoredBytes} StoredBytes */

/**
 * A file or a folder.
 * @typedef {{key: number, name: string, parent: {key: number}, bytes?: StoredBytes}} Entry
 */

/**
 * @typedef {object} StoredEntry
 * @property {number} key
 * @property {string} name
 * @property {number} parent its key
 * @property {boolean} isFolder
 * @property {Blob} [blob]
 */

const FORMAT = 1;
const UNHURRIED_MS = 200;
const RETRY_MS = 2000;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
const resultOf = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** @param {unknown} error */
const causeOf = (error) =>
  error instanceof Error && error.name !== 'QuotaExceededError'
    ? `The browser could not store this (${error.message})`
    : 'The browser has no more room. Free some of this computer’s disk';

export class Store {
  /**
   * @param {IDBDatabase} database
   * @param {(failure: string) => void} onSaved is given nothing, or why not
   */
  constructor(database, onSaved) {
    this.database = database;
    this.onSaved = onSaved;
    /** @type {Map<Entry, 'placed' | 'written' | 'removed'>} */
    this.changes = new Map();
    this.saving = Promise.resolve('');
    this.timer = 0;
    this.freeBytes = 0;
  }

  /** @param {Store['onSaved']} onSaved */
  static async open(onSaved) {
    const opening = indexedDB.open(NAME, FORMAT);
    opening.onupgradeneeded = () => {
      opening.result.createObjectStore('places', {keyPath: 'key'});
      opening.result.createObjectStore('contents');
    };
    const store = new Store(await resultOf(opening), onSaved);
    await store.measure();
    return store;
  }

  async measure() {
    const {quota = 0, usage = 0} = await navigator.storage.estimate();
    this.freeBytes = Math.max(quota - usage, 0);
  }

  /** @returns {Promise<StoredEntry[]>} */
  async load() {
    const reading = this.database.transaction(['places', 'contents']);
    const places = await resultOf(reading.objectStore('places').getAll());
    const contents = reading.objectStore('contents');
    return Promise.all(
      places.map(async (each) => ({...each, blob: await resultOf(contents.get(each.key))})),
    );
  }

  /**
   * @param {Entry} entry
   * @param {'placed' | 'written' | 'removed'} change
   */
  note(entry, change, waitMs = UNHURRIED_MS) {
    const old = this.changes.get(entry);
    if (!old || old === 'placed' || change === 'removed') this.changes.set(entry, change);
    this.timer = this.timer || self.setTimeout(() => this.save(), waitMs);
  }

  /** Gives nothing once all that has changed until now is on the disk; or else why it is not. */
  save() {
    clearTimeout(this.timer);
    this.timer = 0;
    return (this.saving = this.saving.then(() => (this.changes.size ? this.saveNow() : '')));
  }

  async saveNow() {
    const {changes} = this;
    this.changes = new Map();
    const failure = await this.commit(changes).then(() => '', causeOf);
    if (failure) changes.forEach((change, entry) => this.note(entry, change, RETRY_MS));
    await this.measure().catch(() => {});
    this.onSaved(failure);
    return failure;
  }

  /** @param {Store['changes']} changes */
  async commit(changes) {
    const writing = this.database.transaction(['places', 'contents'], 'readwrite', {
      durability: 'strict',
    });
    const places = writing.objectStore('places');
    const contents = writing.objectStore('contents');
    /** @type {[number, StoredBytes, Blob][]} */
    const written = [];
    for (const [{key, name, parent, bytes}, change] of changes) {
      if (change === 'removed') {
        places.delete(key);
        contents.delete(key);
        continue;
      }
      places.put({key, name, parent: parent.key, isFolder: !bytes});
      if (change === 'written' && bytes) written.push([key, bytes, bytes.whole()]);
    }
    for (const [key, , blob] of written) contents.put(blob, key);
    await new Promise((resolve, reject) => {
      writing.oncomplete = resolve;
      writing.onabort = () => reject(writing.error);
    });
    await Promise.all(written.map((each) => this.letGo(...each)));
  }

  /**
   * The stored copy takes the place of the one that is in memory.
   * @param {number} key
   * @param {StoredBytes} bytes
   * @param {Blob} saved
   */
  async letGo(key, bytes, saved) {
    const stored = await resultOf(
      this.database.transaction('contents').objectStore('contents').get(key),
    );
    if (stored && bytes.blob === saved) bytes.blob = stored;
  }
}
