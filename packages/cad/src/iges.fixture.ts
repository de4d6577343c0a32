import { BOX_SIDES, cornerOf } from './step.fixture.js';

const field = (value) => String(value).padStart(8);
const record = (text, section, n) => `${text.padEnd(72)}${section}${String(n).padStart(7)}`;

/** An IGES file of a box as six loose bilinear surfaces, in inches. */
export function looseBoxText(low, high) {
  const directory = [];
  const parameters = [];
  for (const [a, b, c, d] of BOX_SIDES) {
    const points = [a, b, d, c].map((corner) => `${cornerOf(corner, low, high)},`);
    const lines = ['128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,', ...points, '0,1,0,1;'];
    const entry = directory.length + 1;
    directory.push(
      [128, parameters.length + 1, 0, 0, 0, 0, 0, 0, '00000000'],
      [128, 0, 0, lines.length, 0],
    );
    parameters.push(...lines.map((line) => line.padEnd(64) + field(entry)));
  }
  const global = [
    ',,3Hbox,3Hbox,1H-,1H-,32,38,6,308,15,3Hbox,1.,1,4HINCH,1,1.,',
    '15H20200101.000000,1.E-7,100.,1H-,1H-,11,0;',
  ];
  const sections = {
    S: [''],
    G: global,
    D: directory.map((row) => row.map(field).join('')),
    P: parameters,
  };
  const counts = Object.entries(sections).map(
    ([letter, { length }]) => letter + String(length).padStart(7),
  );
  return Object.entries({ ...sections, T: [counts.join('')] })
    .flatMap(([letter, lines]) => lines.map((line, n) => `${record(line, letter, n + 1)}\n`))
    .join('');
}
