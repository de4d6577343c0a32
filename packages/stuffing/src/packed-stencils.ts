import { FIRST_CUT_NODE, type CubeTables } from './portable/cube.js';

/**
 * What `stuffingStencils` derives, as a test checks: a digit for each node, and a comma between cases.
 * To derive it in cold code takes as long as to fill 200,000 tets.
 */
const PACKED = [
  '0123,0123,412343254356,0123,0123,13251356,423842874032,80328027,832583568527',
  '0123,0123,24132436,0123,0123,1632,24832430,2083,2836',
  '901391059157,90139071,941394369714,19501903,1039,1639,948394309054,9083,9836',
  '0123,0123,34523421,0123,0123,1325,34023427,7032,7325',
  '0123,0123,2413,0123,,,3024,,',
  '31053157,7013,7413,3051,,,3054,,',
  '901890869021,90189021,941894529421,19201906,1092,1925,904694029427,7092,7925',
  '20182086,2018,2418,6021,,,6024,,',
  '806581058157,7018,7418,6051,,,6054,,',
  '0123,0123,412342564263,0123,0123,12561263,438743724032,70327083,725672637836',
  '0123,0123,24132436,0123,0123,1632,24832430,2083,2836',
  '901390579071,90139071,941394369714,19501903,1039,1639,948394309054,9083,9836',
  '0123,0123,34523421,0123,0123,1325,34023427,7032,7325',
  '0123,0123,2413,0123,,,3024,,',
  '70357013,7013,7413,3051,,,3054,,',
  '918691609021,90189021,941894529421,19201906,1092,1925,904694029427,7092,7925',
  '21862160,2018,2418,6021,,,6024,,',
  '706571867160,7018,7418,6051,,,6054,,',
];

/** The sign of a vertex in a case is its digit in base 3, less one. A cut is on the surface. */
function isOnSurface(index: number, node: number): boolean {
  return node >= FIRST_CUT_NODE || Math.floor(index / [1, 3, 9, 27][node]) % 3 === 1;
}

export function unpackStencils(): Pick<CubeTables, 'starts' | 'nodes' | 'marks'> {
  const cases = PACKED.join().split(',');
  const nodes = Uint8Array.from(cases.join(''), Number);
  const starts = new Int32Array(cases.length + 1);
  const marks = new Uint8Array(nodes.length / 4);
  for (let index = 0; index < cases.length; index++) {
    starts[index + 1] = starts[index] + cases[index].length;
    for (let n = starts[index]; n < starts[index + 1]; n++) {
      if (isOnSurface(index, nodes[n])) marks[n >> 2] |= 1 << (n & 3);
    }
  }
  return { starts, nodes, marks };
}
