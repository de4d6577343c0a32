import { expect, test } from 'vitest';
import { drawHistogram } from './index.js';

test('a bin of one shows beside a bin of millions, and marks stand at their values', () => {
  const svg = drawHistogram({ low: 0, high: 180, counts: [1, 0, 5e6] }, { unit: '°', marks: [90] });
  const heights = [...svg.matchAll(/height="([\d.]+)"/g)].map((match) => Number(match[1]));
  expect(heights).toHaveLength(2);
  expect(heights[0]).toBeGreaterThan(3);
  expect(heights[1]).toBeLessThanOrEqual(100);
  expect(svg).toContain('class="mark" d="M169 ');
  expect(svg).toContain('120° to 180°: 5,000,000');
});

test('words are never markup', () => {
  const svg = drawHistogram({ low: 0, high: 1, counts: [0] }, { title: '"><b>', unit: '<i>' });
  expect(svg).not.toMatch(/<b>|<i>|NaN/);
});
