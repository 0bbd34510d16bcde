// Takes the place where a photo was made out of its file. No byte moves, so no pixel or offset can be harmed.
import { requirePackage } from '../package.ts';

export const MAY_HOLD_LOCATION = /\.(?:jpe?g|jfif|png|webp|avif|hei[cf]|tiff?|jxl)$/i;

const GPS_FOLDER_TAG = 0x8825;
const ENTRY_BYTES = 12;
const BYTES_BY_TYPE = [0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8];
const EXIF_START = /II\*\0|MM\0\*/g;
// In XMP, as an attribute or an element, and in the video of a motion photo.
const WRITTEN_PLACE =
  /[\w-]{1,20}:GPS\w{1,40}\s*=\s*(?:"[^"<>]*"|'[^'<>]*')|<([\w-]{1,20}:GPS\w{1,40})>[\s\S]{0,2000}?<\/\1>|[+-]\d\d\.\d{3,}[+-]\d{3}\.\d{3,}/gi;
const OPAQUE_PNG_TEXT =
  /^.{4}(?:Raw profile type (?:exif|xmp|APP1)|exif:GPS)|^zTXtXML:com|^iTXtXML:com.adobe.xmp\0\x01/i;

/** `exif` starts with a TIFF header. Anything that only looks like one has no such entry, and is left alone. */
function clearExif(exif: Buffer): void {
  const isLittle = exif[0] === 0x49;
  const read = (at: number, size: number): number =>
    at + size > exif.length ? 0 : isLittle ? exif.readUIntLE(at, size) : exif.readUIntBE(at, size);
  const entriesAt = (folder: number): number[] => {
    const count = folder < 8 ? 0 : read(folder, 2);
    return folder + 6 + count * ENTRY_BYTES > exif.length
      ? []
      : Array.from({ length: count }, (_, index) => folder + 2 + index * ENTRY_BYTES);
  };
  const main = read(4, 4);
  const entries = entriesAt(main);
  const pointer = entries.find((at) => read(at, 2) === GPS_FOLDER_TAG && read(at + 4, 4) === 1);
  if (pointer === undefined) return;

  for (const at of entriesAt(read(pointer + 8, 4))) {
    const [size, offset] = [(BYTES_BY_TYPE[read(at + 2, 2)] ?? 0) * read(at + 4, 4), read(at + 8, 4)];
    if (size > 4 && offset + size <= exif.length) exif.fill(0, offset, offset + size);
    exif.fill(0, at, at + ENTRY_BYTES);
  }
  // The later entries, and the offset of the next folder, close the gap.
  const end = main + 6 + entries.length * ENTRY_BYTES;
  exif.copyWithin(pointer, pointer + ENTRY_BYTES, end).fill(0, end - ENTRY_BYTES, end);
  exif[isLittle ? 'writeUInt16LE' : 'writeUInt16BE'](entries.length - 1, main);
}

function clear(bytes: Buffer): void {
  const text = bytes.toString('latin1');
  // A file may hold several pictures, each with Exif of its own.
  for (const { index } of text.matchAll(EXIF_START)) clearExif(bytes.subarray(index));
  if (!/:GPS|\.\d{3}\d*[+-]\d{3}\./i.test(text)) return;
  for (const { 0: place, index } of text.matchAll(WRITTEN_PLACE)) bytes.fill(' ', index, index + place.length);
}

/** Each chunk has a checksum. One whose metadata is compressed cannot be edited in place, so it is blanked. */
function clearPng(png: Buffer): void {
  for (let at = 8; at + 12 <= png.length; at += 12 + png.readUInt32BE(at)) {
    const end = at + 8 + png.readUInt32BE(at);
    const [type, data] = [png.toString('latin1', at + 4, at + 8), png.subarray(at + 8, end)];
    if (end + 4 > png.length || !/^(?:eXIf|[itz][TE]Xt)$/.test(type)) continue;
    if (OPAQUE_PNG_TEXT.test(png.toString('latin1', at + 4, at + 40)))
      png.fill(0, at + 8, end).write('noNe', at + 4, 'latin1');
    else clear(data);
    const { crc32 } = requirePackage<typeof import('node:zlib')>('node:zlib');
    png.writeUInt32BE(crc32(png.subarray(at + 4, end)), end);
  }
}

/** Gives undefined if the picture tells no place. */
export function withoutLocation(picture: Buffer): Buffer | undefined {
  const copy = Buffer.from(picture);
  if (copy.toString('latin1', 1, 4) === 'PNG') clearPng(copy);
  else clear(copy);
  return copy.equals(picture) ? undefined : copy;
}
