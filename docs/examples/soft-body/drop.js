import { readFileSync } from 'node:fs';
import { readSurface } from 'tetkit/io';
import { embed, tetrahedralize } from 'tetkit';
import { SoftBody } from './soft-body.js';

const surface = readSurface(readFileSync('cactus.glb'), 'cactus.glb');
const mesh = tetrahedralize(surface, { method: 'red-green', size: '7%', levels: 0 });
const embedding = embed(mesh, surface.points);

const body = new SoftBody(mesh);
const drawn = new Float32Array(surface.points.length);
const top = () => Math.max(...drawn.filter((_, at) => at % 3 === 1));

body.lift(0.5, 0);
body.move(embedding, drawn);
console.log(top().toFixed(2)); // 1.50

// In free fall it drops by g t² / 2, which is 0.196 m.
body.advance(0.2);
body.move(embedding, drawn);
console.log(top().toFixed(1)); // 1.3

// It hits the floor, is squashed, and springs back. No tet may turn inside out.
let lowest = Infinity;
let leastVolume = Infinity;
for (let frame = 0; frame < 18; frame++) {
  body.advance(1 / 60);
  body.move(embedding, drawn);
  lowest = Math.min(lowest, top());
  leastVolume = Math.min(leastVolume, ...body.volumeRatios());
}
console.log(lowest < 0.85, top() > lowest + 0.05, leastVolume > 0.5); // true true true
