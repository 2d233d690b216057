// Unpacks what _store.py packed. Things are known by their numbers, and 0 stands for none.

/** @typedef {{width: number, counts: number, frames: number, words: number}} StoredTable */
/** @typedef {{header: string, bodies: Record<string, string>, samplers: string[], blocks: string[]}} Shaders */
/** @typedef {{name: string, time: number, captions: number}} Mark */

const BASE64_CHUNK = 1 << 20;

export class Recording {
  /** @type {Map<number, ArrayBuffer>} */
  #unpacked = new Map();
  /** @type {{bytes: Uint8Array, rows: number, rowBytes: number}[]} */
  #arrays = [];
  /** @type {unknown[]} */
  #values;

  /** @param {ArrayBuffer} data */
  constructor(data) {
    let offset = 4 + new DataView(data).getUint32(0, true);
    const contents = JSON.parse(new TextDecoder().decode(new Uint8Array(data, 4, offset - 4)));
    for (const [rows, rowBytes] of contents.arrays) {
      this.#arrays.push({ bytes: new Uint8Array(data, offset, rows * rowBytes), rows, rowBytes });
      offset += rows * rowBytes;
    }
    this.#values = contents.values;
    /** The picture that the author laid things out for. @type {number[]} */
    this.size = contents.size;
    /** @type {number} */
    this.minScale = contents.minScale;
    /** @type {Mark[]} */
    this.marks = contents.marks;
    /** @type {Record<string, StoredTable>} */
    this.tables = contents.tables;
    /** @type {Shaders} */
    this.shaders = contents.shaders;
    /** The values that must be decoded before anything is drawn. @type {{textures: number[], fonts: number[]}} */
    this.assets = contents.assets;
    /** Each frame's. */
    this.times = new Float64Array(this.buffer(contents.times));
  }

  /** @param {number} number @returns {any} */
  value(number) {
    return this.#values[number];
  }

  /** @param {number} number */
  floats(number) {
    return new Float32Array(this.buffer(number));
  }

  /** @param {number} number */
  words(number) {
    return new Uint32Array(this.buffer(number));
  }

  /**
   * An array's bytes. They are stored as every row's first, then every row's second, and so on.
   * @param {number} number
   */
  buffer(number) {
    let buffer = this.#unpacked.get(number);
    if (!buffer) {
      const { bytes, rows, rowBytes } = this.#arrays[number];
      const ordered = new Uint8Array(bytes.length);
      for (let place = 0; place < rowBytes; place++) {
        for (let row = 0; row < rows; row++) ordered[row * rowBytes + place] = bytes[place * rows + row];
      }
      this.#unpacked.set(number, (buffer = ordered.buffer));
    }
    return buffer;
  }
}

/** @param {string} base64 */
export async function unpack(base64) {
  /** @type {Uint8Array[]} */
  const chunks = [];
  for (let start = 0; start < base64.length; start += BASE64_CHUNK) {
    const letters = atob(base64.slice(start, start + BASE64_CHUNK));
    const chunk = new Uint8Array(letters.length);
    for (let i = 0; i < letters.length; i++) chunk[i] = letters.charCodeAt(i);
    chunks.push(chunk);
  }
  const source = new ReadableStream({
    start: (controller) => {
      chunks.forEach((chunk) => controller.enqueue(chunk));
      controller.close();
    },
  });
  return new Recording(await new Response(source.pipeThrough(new DecompressionStream("deflate"))).arrayBuffer());
}
