import { TetkitError } from '@tetkit/core';
import { DOUBLE_QUOTE, GREATER_THAN, LESS_THAN, SINGLE_QUOTE, SLASH, SPACE } from './ascii.js';
import { quote } from './errors.js';
import { Scanner } from './scanner.js';
import { decodeText, findText } from './text.js';

/** Mesh files nest under ten deep, so this refuses only a file that is made to take memory. */
const MAX_XML_DEPTH = 64;

export interface XmlElement {
  /** Without its namespace prefix, and in lower case, as are the names of attributes. */
  name: string;
  attributes: Map<string, string>;
  children: XmlElement[];
  /** Where its first stretch of text lies in the bytes. */
  textStart: number;
  textEnd: number;
}

export interface XmlHooks {
  /** An element whose content is not XML; parsing ends at its start tag. */
  opaque?: string;
  /** Sees each element as it opens; one for which it returns true is not kept in the tree. */
  consume?: (element: XmlElement, parent: XmlElement) => boolean;
}

const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };
const MAX_CODE_POINT = 0x10ffff;

function unescapeXml(text: string): string {
  return text.replace(
    /&(?:#(\d{1,7})|#x([\da-f]{1,6})|(lt|gt|amp|quot|apos));/gi,
    (whole, decimal?: string, hex?: string, name?: string) => {
      if (name) return ENTITIES[name.toLowerCase()];
      const code = decimal ? Number(decimal) : parseInt(hex ?? '', 16);
      return code <= MAX_CODE_POINT ? String.fromCodePoint(code) : whole;
    },
  );
}

/** Text for an attribute. Characters that XML 1.0 cannot hold become underscores. */
export function escapeXml(text: string): string {
  return text
    .replace(/[<>&"'\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[\p{Cc}\ufffe\uffff]/gu, '_');
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1).toLowerCase();
}

function parseTag(tag: string, end: number): XmlElement {
  const [name] = tag.split(/[\s/]/, 1);
  const attributes = new Map<string, string>();
  const attribute = /\s*([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
  attribute.lastIndex = name.length;
  for (let match = attribute.exec(tag); match; match = attribute.exec(tag)) {
    attributes.set(localName(match[1]), unescapeXml(match[2] ?? match[3]));
  }
  return { name: localName(name), attributes, children: [], textStart: end, textEnd: end };
}

/** The ">" that ends the tag at `start`, which is not one within quotes; or -1. */
function tagEnd(bytes: Uint8Array, start: number): number {
  let openQuote = 0;
  for (let at = start; at < bytes.length; at++) {
    const byte = bytes[at];
    if (openQuote) {
      if (byte === openQuote) openQuote = 0;
    } else if (byte === GREATER_THAN) return at;
    else if (byte === DOUBLE_QUOTE || byte === SINGLE_QUOTE) openQuote = byte;
  }
  return -1;
}

function fail(bytes: Uint8Array, message: string, at: number): never {
  return new Scanner(bytes).fail(message, at);
}

/** What ends the comment, CDATA section or processing instruction at `start`; undefined for a tag. */
function closerOfSkipped(bytes: Uint8Array, start: number): string | undefined {
  const mark = String.fromCharCode(bytes[start + 1], bytes[start + 2]);
  if (mark === '!-') return '-->';
  if (mark === '![') return ']]>';
  if (mark[0] === '?') return '?>';
  if (mark[0] === '!') fail(bytes, 'a document type declaration is not allowed; remove it', start);
  return undefined;
}

/** Records a stretch of text as the element's, if it is the first that is not blank. */
function noteText(element: XmlElement, bytes: Uint8Array, from: number, end: number): void {
  let start = from;
  while (start < end && bytes[start] <= SPACE) start++;
  if (start === end || element.textStart !== element.textEnd) return;
  element.textStart = start;
  element.textEnd = end;
}

/**
 * The root element of a document. Text stays in the bytes, where it may be gigabytes long, and raw
 * binary may follow the markup; XML libraries allow neither. Entity declarations are refused.
 */
export function parseXml(bytes: Uint8Array, hooks: XmlHooks = {}): XmlElement {
  const document = parseTag('', 0);
  const open = [document];
  let at = 0;
  for (let start = bytes.indexOf(LESS_THAN); start >= 0; start = bytes.indexOf(LESS_THAN, at)) {
    const parent = open[open.length - 1];
    noteText(parent, bytes, at, start);

    const closer = closerOfSkipped(bytes, start);
    const end = closer ? findText(bytes, closer, start + 2) : tagEnd(bytes, start);
    if (end < 0) fail(bytes, 'a tag is never closed; the file may be truncated', start);
    at = end + (closer?.length ?? 1);
    if (closer) continue;

    const tag = decodeText(bytes.subarray(start + 1, end));
    if (tag.startsWith('/')) {
      if (open.length === 1 || localName(tag.slice(1).trim()) !== parent.name) {
        fail(bytes, `${quote(tag)} closes no open element`, start);
      }
      open.pop();
      continue;
    }
    const element = parseTag(tag, at);
    const consumed = hooks.consume?.(element, parent);
    if (!consumed) parent.children.push(element);
    if (element.name === hooks.opaque) return document.children[0];
    if (bytes[end - 1] === SLASH) continue;
    if (open.length > MAX_XML_DEPTH) {
      throw new TetkitError(
        'limit-exceeded',
        `the XML is nested more than ${MAX_XML_DEPTH} deep, which no mesh file needs`,
      );
    }
    open.push(element);
  }
  if (open.length > 1) {
    const { name } = open[open.length - 1];
    fail(bytes, `the file ends within ${quote(name)}; it may be truncated`, bytes.length);
  }
  return document.children.at(0) ?? fail(bytes, 'the file is not XML', bytes.length);
}

export function childrenNamed(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}
