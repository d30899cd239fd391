// Bytes to text and back, such that whatever is not edited comes back byte for byte.
import { isAscii, isUtf8 } from 'node:buffer';
import { UserError } from '../messages/user-error';

export interface Encoding {
  readonly name: 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'UTF-32LE' | 'UTF-32BE';
  readonly hasMark: boolean;
}

/** Without a mark, D requires the first character to be ASCII, so the zero bytes around it give the encoding. */
const SIGNS: readonly (readonly [Encoding['name'], mark: string, unmarked: RegExp])[] = [
  ['UTF-32LE', 'fffe0000', /^(?!00)..000000/],
  ['UTF-32BE', '0000feff', /^000000(?!00)../],
  ['UTF-16LE', 'fffe', /^(?!00)..00/],
  ['UTF-16BE', 'feff', /^00(?!00)../],
  ['UTF-8', 'efbbbf', /^/],
];

export function encodingOf(bytes: Buffer): Encoding {
  const head = bytes.toString('hex', 0, 4);
  const [name, mark] = SIGNS.find(([, sign, unmarked]) => head.startsWith(sign) || unmarked.test(head))!;
  return { name, hasMark: head.startsWith(mark) };
}

/** The text, without its byte-order mark. */
export function decode(bytes: Buffer): string {
  const { name, hasMark } = encodingOf(bytes);
  const text = name === 'UTF-8' ? decodeUtf8(bytes) : decodeWide(bytes, name);
  return hasMark ? text.slice(1) : text;
}

export function encode(text: string, { name, hasMark }: Encoding): Buffer {
  const marked = hasMark ? `\ufeff${text}` : text;
  if (name === 'UTF-8') return encodeUtf8(marked);
  if (name === 'UTF-16LE') return Buffer.from(marked, 'utf16le');
  if (name === 'UTF-16BE') return Buffer.from(marked, 'utf16le').swap16();
  const bytes = Buffer.alloc(marked.length * 4);
  let length = 0;
  for (const character of marked) length = bytes.writeUInt32LE(character.codePointAt(0)!, length);
  return name === 'UTF-32BE' ? bytes.subarray(0, length).swap32() : bytes.subarray(0, length);
}

function decodeWide(bytes: Buffer, name: Encoding['name']): string {
  const width = name.startsWith('UTF-16') ? 2 : 4;
  if (bytes.length % width !== 0)
    throw new UserError(`the file starts as ${name} but ends in the middle of a character`);
  if (width === 2) return (name === 'UTF-16BE' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
  const characters: string[] = [];
  for (let at = 0; at < bytes.length; at += 4) {
    const code = name === 'UTF-32BE' ? bytes.readUInt32BE(at) : bytes.readUInt32LE(at);
    if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) {
      throw new UserError(`the file starts as ${name}, but the bytes at offset ${at} are not a character`);
    }
    characters.push(String.fromCodePoint(code));
  }
  return characters.join('');
}

// A byte that is not part of any UTF-8 character, such as a Latin-1 letter in a comment, is carried as the lone
// surrogate U+DC00 + byte. Valid UTF-8 never decodes to one, so the way back is unambiguous.
const STRAY_BASE = 0xdc00;

function decodeUtf8(bytes: Buffer): string {
  // Latin-1 is a plain copy, several times as fast as decoding.
  if (isAscii(bytes)) return bytes.toString('latin1');
  if (isUtf8(bytes)) return bytes.toString('utf8');
  const parts: string[] = [];
  let start = 0;
  for (let at = 0; at < bytes.length;) {
    const byte = bytes[at]!;
    const width = byte < 0x80 ? 1 : byte < 0xe0 ? 2 : byte < 0xf0 ? 3 : 4;
    if (width === 1 || isUtf8(bytes.subarray(at, at + width))) at += width;
    else {
      parts.push(bytes.toString('utf8', start, at), String.fromCharCode(STRAY_BASE + byte));
      start = ++at;
    }
  }
  return parts.join('') + bytes.toString('utf8', start);
}

function encodeUtf8(text: string): Buffer {
  if (text.isWellFormed()) return Buffer.from(text);
  const parts = text.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    parts.map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) - STRAY_BASE) : Buffer.from(part))),
  );
}
