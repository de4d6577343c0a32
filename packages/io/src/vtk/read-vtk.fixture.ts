const array = (name, type, values, more = '') =>
  `<DataArray type="${type}" Name="${name}" ${more} format="ascii">${values.join(' ')}</DataArray>`;

const section = (name, cells) =>
  `<${name}>${array('connectivity', 'Int64', cells.flat())}${array(
    'offsets',
    'Int64',
    cells.map((_, n) => cells.slice(0, n + 1).flat().length),
  )}</${name}>`;

/** A VTP file of five points with a cell of each kind, numbered from 1 in the array `name`. Strips are listed first, as VTK lists them. */
export const polyData = (name) =>
  `<VTKFile type="PolyData"><PolyData><Piece NumberOfPoints="5" NumberOfVerts="1" NumberOfLines="1" NumberOfStrips="1" NumberOfPolys="2">
<CellData>${array(name, 'Int32', [1, 2, 3, 4, 5])}</CellData>
<Points>${array('Points', 'Float32', [...'000100110010001'], 'NumberOfComponents="3"')}</Points>
${section('Verts', [[4]])}${section('Lines', [[0, 4, 2]])}${section('Strips', [[0, 1, 4, 2]])}
${section('Polys', [
  [0, 3, 2, 1],
  [0, 4, 3],
])}</Piece></PolyData></VTKFile>`;

/** A VTU file of one cell. */
export const oneCell = (type, points, nodes, pointData = '') =>
  `<VTKFile type="UnstructuredGrid"><UnstructuredGrid><Piece NumberOfPoints="${points.length / 3}" NumberOfCells="1">
<PointData>${pointData}</PointData><Points>${array('Points', 'Float64', points, 'NumberOfComponents="3"')}</Points>
${section('Cells', [[...nodes]]).replace('</Cells>', `${array('types', 'UInt8', [type])}</Cells>`)}</Piece></UnstructuredGrid></VTKFile>`;
