import { TetkitError } from '@tetkit/core';
import { quote } from './errors.js';
import { Scanner } from './scanner.js';
import { decodeText, findText } from './text.js';

export const MAX_XML_DEPTH = 64;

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
const OPEN = 60;
const CLOSE = 62;
const SLASH = 47;

function unescapeXml(text: string): string {
  return text.replace(
    /&(?:#(\d{1,7})|#x([\da-f]{1,6})|(lt|gt|amp|quot|apos));/gi,
    (whole, decimal?: string, hex?: string, name?: string) => {
      const code = decimal ? Number(decimal) : parseInt(hex ?? '', 16);
      return name
        ? ENTITIES[name.toLowerCase()]
        : code <= 0x10ffff
          ? String.fromCodePoint(code)
          : whole;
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
  for (let match; (match = attribute.exec(tag));) {
    attributes.set(localName(match[1]), unescapeXml(match[2] ?? match[3]));
  }
  return { name: localName(name), attributes, children: [], textStart: end, textEnd: end };
}

/** The ">" that ends the tag at `at`, which is not one within quotes; or -1. */
function tagEnd(bytes: Uint8Array, at: number): number {
  for (let inQuote = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (inQuote) inQuote = byte === inQuote ? 0 : inQuote;
    else if (byte === CLOSE) return at;
    else if (byte === 34 || byte === 39) inQuote = byte;
  }
  return -1;
}

/**
 * The root element of a document. Text stays in the bytes, where it may be gigabytes long, and raw
 * binary may follow the markup; XML libraries allow neither. Entity declarations are refused.
 */
export function parseXml(bytes: Uint8Array, hooks: XmlHooks = {}): XmlElement {
  const fail: (message: string, at: number) => never = (message, at) =>
    new Scanner(bytes).fail(message, at);
  const document = parseTag('', 0);
  const open = [document];
  for (let at = 0; ;) {
    const parent = open[open.length - 1];
    const start = bytes.indexOf(OPEN, at);
    if (start < 0) {
      if (open.length === 1 && document.children.length > 0) return document.children[0];
      fail(
        open.length > 1
          ? `the file ends within ${quote(parent.name)}; it may be truncated`
          : 'the file is not XML',
        bytes.length,
      );
    }
    while (at < start && bytes[at] <= 32) at++;
    if (at < start && parent.textStart === parent.textEnd) {
      [parent.textStart, parent.textEnd] = [at, start];
    }

    const mark = String.fromCharCode(bytes[start + 1], bytes[start + 2]);
    const closer =
      mark === '!-' ? '-->' : mark === '![' ? ']]>' : mark[0] === '?' ? '?>' : undefined;
    if (mark[0] === '!' && !closer) {
      fail('a document type declaration is not allowed; remove it', start);
    }
    const end = closer ? findText(bytes, closer, start + 2) : tagEnd(bytes, start);
    if (end < 0) fail('a tag is never closed; the file may be truncated', start);
    at = end + (closer?.length ?? 1);
    if (closer) continue;

    const tag = decodeText(bytes.subarray(start + 1, end));
    if (tag.startsWith('/')) {
      if (open.length === 1 || localName(tag.slice(1).trim()) !== parent.name) {
        fail(`${quote(tag)} closes no open element`, start);
      }
      open.pop();
      continue;
    }
    const element = parseTag(tag, at);
    if (!hooks.consume?.(element, parent)) parent.children.push(element);
    if (element.name === hooks.opaque) return document.children[0];
    if (bytes[end - 1] !== SLASH && open.push(element) > MAX_XML_DEPTH + 1) {
      throw new TetkitError(
        'limit-exceeded',
        `the XML is nested more than ${MAX_XML_DEPTH} deep, which no mesh file needs`,
      );
    }
  }
}

export function childrenNamed(element: XmlElement | undefined, name: string): XmlElement[] {
  return element?.children.filter((child) => child.name === name) ?? [];
}
