// The bytes of one file. They are a Blob, which the browser keeps on its disk and not in memory.

const FOLDED_BYTES = 8 << 20;
const SMALLEST_READ = 1 << 16;
const LARGEST_READ = 1 << 22;

/**
 * What one reader last fetched.
 * @typedef {{blob?: Blob, start: number, bytes: Uint8Array}} ReadAhead
 */

export class StoredBytes {
  constructor(blob = new Blob()) {
    this.blob = blob;
    this.size = blob.size;
    /** @type {Uint8Array[]} what has since been added to its end */
    this.added = [];
  }

  whole() {
    if (this.added.length) this.blob = new Blob([this.blob, ...this.added]);
    this.added = [];
    return this.blob;
  }

  /** @param {number} size */
  resize(size) {
    const padding = new Uint8Array(Math.max(size - this.size, 0));
    this.blob = new Blob([this.whole().slice(0, size), padding]);
    this.size = size;
  }

  /**
   * @param {Uint8Array} bytes which it keeps
   * @param {number} position
   */
  write(bytes, position) {
    if (position > this.size) this.resize(position);
    if (position === this.size) {
      this.added.push(bytes);
    } else {
      const old = this.whole();
      this.blob = new Blob([old.slice(0, position), bytes, old.slice(position + bytes.length)]);
    }
    this.size = Math.max(this.size, position + bytes.length);
    if (this.size - this.blob.size > FOLDED_BYTES) this.whole();
  }

  /**
   * Each fetch is slow, so one who reads on and on is fetched more and more.
   * @param {ReadAhead} ahead
   * @param {number} position
   * @param {number} length
   */
  read(ahead, position, length) {
    const blob = this.whole();
    const end = Math.min(position + length, this.size);
    const fetchedEnd = ahead.start + ahead.bytes.length;
    if (end <= position) return new Uint8Array();
    if (ahead.blob !== blob || position < ahead.start || end > fetchedEnd) {
      const readsOn = position >= ahead.start && position <= fetchedEnd;
      const usual = readsOn ? Math.min(4 * ahead.bytes.length, LARGEST_READ) : 0;
      const piece = blob.slice(position, position + Math.max(length, usual, SMALLEST_READ));
      const bytes = new Uint8Array(new FileReaderSync().readAsArrayBuffer(piece));
      Object.assign(ahead, {blob, start: position, bytes});
    }
    return ahead.bytes.subarray(position - ahead.start, end - ahead.start);
  }
}
