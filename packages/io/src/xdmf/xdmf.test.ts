import { TetkitError } from '@tetkit/core';
import { randomNumbers } from '@tetkit/core/fixtures';
import { expect, onTestFinished, test, vi } from 'vitest';
import { ALL_TYPES, ascii, richMesh } from '../files.fixture.js';
import { describeCells } from '../formats.fixture.js';
import { filesOf, readMesh, writeMesh } from '../index.js';
import { filesFor, readBack, roundTrip, TWO_TETS } from '../solver-mesh.fixture.js';

test('cells, names, fields and sets survive HDF5', async () => {
  const given = richMesh(ALL_TYPES);
  const { mesh, files, warnings } = await roundTrip(given, 'xdmf', { asIs: true });
  expect([Object.keys(files), warnings]).toEqual([filesOf('a.xdmf', { encoding: 'binary' }), []]);
  expect(describeCells(mesh, { fields: true })).toEqual(describeCells(given, { fields: true }));
  expect([mesh.pointSets, mesh.cellSets[0].indices.length]).toEqual([given.pointSets, 2]);
});

test('the grids are those that DOLFINx reads, with the tags as their first attribute', async () => {
  const { files } = await filesFor(TWO_TETS, 'out/R&D.xdmf');
  const grids = String(files['out/R&D.xdmf']).split('<Grid ').slice(1);
  expect(
    grids.map((grid) =>
      grid
        .match(/(?<=(Name|TopologyType)=")\w+/g)
        .slice(0, 3)
        .join(' '),
    ),
  ).toEqual([
    'mesh Tetrahedron cell_tags',
    'cell_tags Tetrahedron cell_tags',
    'facet_tags Triangle facet_tags',
  ]);
  expect(grids[2]).toContain(
    'Dimensions="6 3" NumberType="Int" Precision="4" Format="HDF">R&#38;D.h5:/facet_tags/topology<',
  );
  const beside = { 'a.xdmf': files['out/R&D.xdmf'], 'R&D.h5': files['out/R&D.h5'] };
  expect((await readBack(beside, 'a.xdmf')).cellTypes).toHaveLength(8);
});

test('the bytes do not depend on the time', async () => {
  const before = await filesFor(TWO_TETS, 'a.xdmf');
  const later = Date.now() + 1e9;
  const clock = vi.spyOn(Date, 'now').mockReturnValue(later);
  onTestFinished(() => clock.mockRestore());
  expect([await filesFor(TWO_TETS, 'a.xdmf'), Date.now()]).toEqual([before, later]);
});

test('what cannot work is refused, with the way out', async () => {
  await expect(filesFor(TWO_TETS, 'a:b.xdmf')).rejects.toThrow('no colon');
  expect(() => writeMesh(TWO_TETS, 'xdmf', { encoding: 'binary' })).toThrow('encodeFiles');
  const { files } = await filesFor(TWO_TETS, 'a.xdmf');
  expect(() => readMesh(files['a.xdmf'], 'xdmf')).toThrow('readMeshAsync');
  await expect(readBack({ 'a.xdmf': files['a.xdmf'] }, 'a.xdmf')).rejects.toThrow(
    '"a.h5", which is missing',
  );
});

test('tags as DOLFINx writes them, on some cells and in another order, are read', () => {
  const item = (dimensions, text) =>
    `<DataItem Dimensions="${dimensions}" Format="XML">${text}</DataItem>`;
  const tags = (
    name,
    type,
    shape,
    nodes,
  ) => `<Grid Name="${name}"><xi:include xpointer="xpointer(/Xdmf/Domain/Grid/Geometry)"/>
    <Topology TopologyType="${type}">${item(shape, nodes)}</Topology><Attribute Name="${name}" Center="Cell">${item('1 1', 8)}</Attribute></Grid>`;
  const text = `<?xml version="1.0"?>\n<!DOCTYPE Xdmf SYSTEM "Xdmf.dtd" []>\n<Xdmf Version="3.0"><Domain><Grid Name="mesh">
    <Topology TopologyType="Tetrahedron">${item('2 4', TWO_TETS.cells.join(' '))}</Topology>
    <Geometry GeometryType="XYZ">${item('5 3', TWO_TETS.points.join(' '))}</Geometry></Grid>
    ${tags('Cells', 'Tetrahedron', '1 4', '4 0 1 2')}${tags('Facets', 'Triangle', '1 3', '0 1 3')}
    <Grid Name="u" GridType="Collection"/></Domain></Xdmf>`;
  const onWarning = vi.fn();
  expect([...readMesh(ascii(text), 'xdmf', { onWarning }).labels]).toEqual([0, 8, 8]);
  expect(onWarning.mock.calls).toEqual([
    [{ code: 'data-dropped', message: expect.stringContaining('"u"') }],
  ]);
});

test('a garbled HDF5 file gives a mesh or a TetkitError, and a sound one is read after it', async () => {
  const { files, mesh } = await roundTrip(TWO_TETS, 'xdmf');
  const random = randomNumbers(1);
  let refused = 0;
  for (let run = 0; run < Number(process.env.FUZZ_RUNS ?? 60); run++) {
    const at = Math.floor(random() * files['a.h5'].length);
    const garbled =
      run % 4 === 0
        ? files['a.h5'].subarray(0, at)
        : Uint8Array.from(files['a.h5']).fill(255 * random(), at, at + 4);
    await readBack({ ...files, 'a.h5': garbled }, 'a.xdmf').catch((thrown) => {
      expect(thrown).toBeInstanceOf(TetkitError);
      refused++;
    });
  }
  expect(refused).toBeGreaterThan(15);
  expect(await readBack(files, 'a.xdmf')).toEqual(mesh);
});
