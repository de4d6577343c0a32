export const COLOURS = ['#1f5fa8', '#c4501b', '#2a7f3f', '#7b3fa0'];

const rounded = (point: number[]): number[] => point.map((x) => Math.round(10 * x) / 10);

export function line(points: number[][], colour: string, extra = ''): string {
  return `<polyline points="${points.map(rounded).join(' ')}" fill="none" stroke="${colour}" ${extra}/>`;
}

export function label(at: number[], text: string | number, colour = '#222'): string {
  const [x, y] = rounded(at);
  return `<text x="${x}" y="${y + 4}" fill="${colour}">${text}</text>`;
}

/** Panels of one size, in rows. */
export function figure(panels: string[][], columns: number, [width, height]: number[]): string {
  const size = `width="${columns * width}" height="${Math.ceil(panels.length / columns) * height}"`;
  const groups = panels.map(
    (parts, n) =>
      `<g transform="translate(${(n % columns) * width} ${Math.floor(n / columns) * height})">\n${parts.join('\n')}\n</g>`,
  );
  const style =
    '<style>text{font:12px sans-serif;text-anchor:middle;stroke:#fff;stroke-width:4;paint-order:stroke}</style>';
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>\n${style}\n<rect ${size} fill="#fff"/>\n${groups.join('\n')}\n</svg>\n`;
}
