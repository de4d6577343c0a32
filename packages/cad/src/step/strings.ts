/** The escapes of ISO 10303-21, section 6.4.3. */
const ESCAPE =
  /''|\\\\|\\S\\(.)|\\X\\([\dA-F]{2})|\\X2\\((?:[\dA-F]{4})*)\\X0\\|\\X4\\((?:[\dA-F]{8})*)\\X0\\|\\P[A-I]\\/gi;
/** `\S\` moves a character to the upper half of its code page. */
const UPPER_HALF = 0x80;
const MAX_CODE_POINT = 0x10ffff;

function fromHex(digits: string, width: number): string {
  let text = '';
  for (let at = 0; at < digits.length; at += width) {
    const point = parseInt(digits.slice(at, at + width), 16);
    text += point <= MAX_CODE_POINT ? String.fromCodePoint(point) : '?';
  }
  return text;
}

/** The standard allows UTF-8, and older writers put the bytes of their own code page. */
function decodeBytes(bytes: Uint8Array): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder('latin1').decode(bytes);
  }
}

/** The text of a string, given without its apostrophes. A line may end within one. */
export function decodeStepString(bytes: Uint8Array): string {
  return decodeBytes(bytes)
    .replace(/[\r\n]/g, '')
    .replace(ESCAPE, (whole, upper?: string, one?: string, two?: string, four?: string) => {
      if (upper) return String.fromCharCode(upper.charCodeAt(0) + UPPER_HALF);
      if (one) return fromHex(one, 2);
      if (two) return fromHex(two, 4);
      if (four) return fromHex(four, 8);
      return whole.length === 2 ? whole[0] : '';
    });
}
