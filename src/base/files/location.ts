// Takes the place where a photo was made out of its file. It overwrites metadata in place, so the pixels stay as they
// are.

import { requirePackage } from '../package.ts';
import { anyOf, wordSet } from '../text/patterns.ts';
import { extensionOf } from '../text/urls.ts';
import { ENTRY_BYTES, EXIF_START, Exif } from './exif.ts';

const PICTURE = wordSet(
  'jpg jpeg jpe jfi jfif mpo png apng gif webp avif heic heif heics heifs hif tif tiff dng jxl jp2 psd',
);
// Each camera maker keeps metadata in a format of its own, which we cannot edit.
const CAMERA_RAW = wordSet('arw cr2 cr3 crw nef nrw orf pef raf rw2 rwl sr2 srw 3fr iiq x3f');

export const mayHoldLocation = (file: string): boolean =>
  PICTURE.has(extensionOf(file)) || CAMERA_RAW.has(extensionOf(file));

const [GPS_DIRECTORY_TAG, IPTC_TAG] = [0x8825, 0x83bb];
// Place codes and names, city, street, state and country.
const IPTC_PLACES = [26, 27, 90, 92, 95, 100, 101];
const IPTC_IN_PHOTOSHOP = /8BIM\x04\x04\0\0.{4}/gs;
// As in exif:GPSLatitude, drone-dji:Longitude, photoshop:City and Iptc4xmpExt:LocationShown.
const XMP_PLACE_WORDS = 'GPS|Gps|Latitude|Longt?itude|Location|Sublocation|City|State\\b|Country|CiAdr';
const XMP_NAME = `[\\w-]{1,20}:\\w{0,20}(?:${XMP_PLACE_WORDS})\\w{0,40}`;
const XMP_ATTRIBUTE = `${XMP_NAME}\\s*=\\s*(?:"[^"<>]*"|'[^'<>]*')`;
const XMP_ELEMENT = `<(${XMP_NAME})(?:\\s[^<>]*)?(?<!/)>[^]{0,20000}?</\\1>`;
// As in +51.5007-000.1246, in the video of a motion photo.
const COORDINATES = '[+-]\\d\\d\\.\\d{3,}[+-]\\d{3}\\.\\d{3,}';
const WRITTEN_PLACE = new RegExp(`${XMP_ELEMENT}|${XMP_ATTRIBUTE}|${COORDINATES}`, 'g');
const MAY_BE_WRITTEN = new RegExp(`${XMP_PLACE_WORDS}|${COORDINATES}`);
// The starts of the PNG chunks that cannot be edited in place.
const OPAQUE_PNG_TEXT = anyOf(
  [
    /^.{4}Raw profile type (?!ic[cm])/, // ImageMagick's copy of any metadata but a colour profile
    /^.{4}exif:GPS/, // its copy of one GPS field
    /^zTXtXML:com|^iTXtXML:com.adobe.xmp\0\x01/, // compressed XMP
  ],
  'i',
);

/** Each dataset is 0x1c, a record, a number, a length of two bytes and a value. */
function clearIptc(iptc: Buffer): void {
  for (let at = 0; iptc[at] === 0x1c && at + 5 <= iptc.length; at += 5 + iptc.readUInt16BE(at + 3)) {
    if (iptc[at + 1] === 2 && IPTC_PLACES.includes(iptc[at + 2] ?? 0))
      iptc.subarray(at + 5, at + 5 + iptc.readUInt16BE(at + 3)).fill(' ');
  }
}

function clearExif(exif: Exif): void {
  const { bytes } = exif;
  for (const directory of exif.directories()) {
    const iptc = exif.entryOf(IPTC_TAG, directory);
    if (iptc !== undefined) clearIptc(exif.longValueOf(iptc));
    const pointer = exif.entryOf(GPS_DIRECTORY_TAG, directory);
    if (pointer === undefined || exif.number(pointer + 4, 4) !== 1) continue;
    for (const at of exif.entriesAt(exif.number(pointer + 8, 4))) {
      exif.longValueOf(at).fill(0);
      bytes.fill(0, at, at + ENTRY_BYTES);
    }
    // The entry that pointed to the GPS data is removed by moving the rest of its directory up.
    const count = exif.number(directory, 2);
    const end = directory + 6 + count * ENTRY_BYTES;
    bytes.copyWithin(pointer, pointer + ENTRY_BYTES, end).fill(0, end - ENTRY_BYTES, end);
    bytes[exif.isLittleEndian ? 'writeUInt16LE' : 'writeUInt16BE'](count - 1, directory);
  }
}

function clear(bytes: Buffer): void {
  const text = bytes.toString('latin1');
  // A file may hold several pictures, each with Exif of its own.
  for (const { index } of text.matchAll(EXIF_START)) clearExif(new Exif(bytes.subarray(index)));
  for (const { 0: head, index } of text.matchAll(IPTC_IN_PHOTOSHOP)) clearIptc(bytes.subarray(index + head.length));
  if (!MAY_BE_WRITTEN.test(text)) return;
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

/** Whether a picture has metadata that we cannot read. JPEG XL may keep its own in a compressed box. */
export function hasOpaqueMetadata(file: string, picture: Buffer): boolean {
  const isBigTiff = /^(?:II\+\0|MM\0\+)/.test(picture.toString('latin1', 0, 4));
  return (
    CAMERA_RAW.has(extensionOf(file)) || isBigTiff || ['brobExif', 'brobxml '].some((box) => picture.includes(box))
  );
}

/** A larger file is not read into memory to look for its location. */
export const LARGEST_PHOTO_BYTES = 256 * 1024 * 1024;
