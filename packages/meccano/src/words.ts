/** A point, with enough digits to tell it from another that is `step` away. */
export function placeInWords(place: Iterable<number>, step: number): string {
  const rounded = (x: number): number => {
    if (Math.abs(x) < step / 10) return 0;
    return Number(x.toPrecision(Math.min(15, String(Math.round(Math.abs(x) / step)).length + 1)));
  };
  return `(${Array.from(place, rounded).join(', ')})`;
}
