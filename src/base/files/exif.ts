// Reads the directories of Exif data, which has the layout of a TIFF file.

/** In either byte order, and as Olympus and Panasonic cameras write it in their raw files. */
export const EXIF_START = /II[*U]\0|MM\0\*|IIRO/g;
export const ENTRY_BYTES = 12;

const ORIENTATION_TAG = 0x0112;
const BYTES_BY_TYPE = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8];
const MOST_PAGES = 1000;

/** It never reads out of bounds, so bytes that only happen to start like Exif data give no entries. */
export class Exif {
  readonly bytes: Buffer;
  readonly isLittleEndian: boolean;

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    this.isLittleEndian = bytes[0] === 0x49;
  }

  number(at: number, size: number): number {
    if (at + size > this.bytes.length) return 0;
    return this.isLittleEndian ? this.bytes.readUIntLE(at, size) : this.bytes.readUIntBE(at, size);
  }

  /** The offset of each entry of the directory that starts at `directory`. */
  entriesAt(directory: number): number[] {
    const count = directory < 8 ? 0 : this.number(directory, 2);
    if (directory + 6 + count * ENTRY_BYTES > this.bytes.length) return [];
    return Array.from({ length: count }, (_, index) => directory + 2 + index * ENTRY_BYTES);
  }

  /** The main directory of each page or picture. */
  directories(): number[] {
    const found: number[] = [];
    for (let at = this.number(4, 4); at >= 8 && !found.includes(at) && found.length < MOST_PAGES; ) {
      found.push(at);
      at = this.number(at + 2 + this.number(at, 2) * ENTRY_BYTES, 4);
    }
    return found;
  }

  entryOf(tag: number, directory: number): number | undefined {
    return this.entriesAt(directory).find((at) => this.number(at, 2) === tag);
  }

  /** The bytes of a value that is too long to stand in its entry. */
  longValueOf(entry: number): Buffer {
    const size = (BYTES_BY_TYPE[this.number(entry + 2, 2)] ?? 0) * this.number(entry + 4, 4);
    const offset = this.number(entry + 8, 4);
    return this.bytes.subarray(offset, size > 4 && offset + size <= this.bytes.length ? offset + size : offset);
  }
}

/** From 1, which is upright, to 8. */
export function exifOrientation(picture: Buffer): number | undefined {
  for (const { index } of picture.toString('latin1').matchAll(EXIF_START)) {
    const exif = new Exif(picture.subarray(index));
    const entry = exif.entryOf(ORIENTATION_TAG, exif.number(4, 4));
    if (entry !== undefined && exif.number(entry + 4, 4) === 1) return exif.number(entry + 8, 2);
  }
  return undefined;
}
