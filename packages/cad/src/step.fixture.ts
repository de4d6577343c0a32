// Small STEP files, written entity by entity (ISO 10303-214).

const real = (x) => (Number.isInteger(x) ? `${x}.` : `${x}`);

/** Each side of a box, counter-clockwise from outside. Bit `k` of a corner is set at the high end of axis `k`. */
// prettier-ignore
export const BOX_SIDES = [[0, 4, 6, 2], [1, 3, 7, 5], [0, 1, 5, 4], [2, 6, 7, 3], [0, 2, 3, 1], [4, 5, 7, 6]];

export const cornerOf = (corner, low, high) => low.map((x, k) => (corner & (1 << k) ? high[k] : x));

/** The way out of a box through one of its sides. */
const normalOf = (side) => [0, 1, 2].map((k) => (k === side >> 1 ? 2 * (side & 1) - 1 : 0));

export class StepFile {
  lines = [];

  /** `unit` is `mm`, `m` or `inch`. */
  constructor(unit = 'mm') {
    const metric = (prefix) => this.add(`(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(${prefix},.METRE.))`);
    let length = metric(unit === 'm' ? '$' : '.MILLI.');
    if (unit === 'inch') {
      const inch = this.add(`LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),${length})`);
      const exponents = this.add('DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)');
      length = this.add(
        `(CONVERSION_BASED_UNIT('INCH',${inch}) LENGTH_UNIT() NAMED_UNIT(${exponents}))`,
      );
    }
    const angle = this.add('(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))');
    this.context = this.add(
      `(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNIT_ASSIGNED_CONTEXT((${length},${angle})) REPRESENTATION_CONTEXT('',''))`,
    );
    const application = this.add("APPLICATION_CONTEXT('automotive design')");
    this.productContext = this.add(`PRODUCT_CONTEXT('',${application},'mechanical')`);
    this.definitionContext = this.add(
      `PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`,
    );
    this.origin = this.frame([0, 0, 0]);
  }

  add(entity) {
    return `#${this.lines.push(`#${this.lines.length + 1}=${entity};`)}`;
  }

  point(at) {
    return this.add(`CARTESIAN_POINT('',(${at.map(real)}))`);
  }

  direction(along) {
    return this.add(`DIRECTION('',(${along.map(real)}))`);
  }

  frame(at, z = [0, 0, 1]) {
    const x = [z[2], z[0], z[1]].map(Math.abs);
    return this.add(
      `AXIS2_PLACEMENT_3D('',${this.point(at)},${this.direction(z)},${this.direction(x)})`,
    );
  }

  vertex(at) {
    return { at, id: this.add(`VERTEX_POINT('',${this.point(at)})`) };
  }

  straightEdge(from, to) {
    const vector = this.add(`VECTOR('',${this.direction(to.at.map((x, k) => x - from.at[k]))},1.)`);
    const line = this.add(`LINE('',${this.point(from.at)},${vector})`);
    return this.add(`EDGE_CURVE('',${from.id},${to.id},${line},.T.)`);
  }

  /** `edges` are pairs of an edge and whether it is taken forwards. */
  face(surface, edges) {
    const oriented = edges.map(([edge, forwards]) =>
      this.add(`ORIENTED_EDGE('',*,*,${edge},.${forwards ? 'T' : 'F'}.)`),
    );
    const bound = this.add(`FACE_OUTER_BOUND('',${this.add(`EDGE_LOOP('',(${oriented}))`)},.T.)`);
    return this.add(`ADVANCED_FACE('',(${bound}),${this.add(surface)},.T.)`);
  }

  boxFaces(low, high) {
    const vertices = Array.from({ length: 8 }, (_, corner) =>
      this.vertex(cornerOf(corner, low, high)),
    );
    const edges = {};
    const edgeOf = (a, b) => {
      const ends = [Math.min(a, b), Math.max(a, b)];
      edges[ends] ??= this.straightEdge(vertices[ends[0]], vertices[ends[1]]);
      return [edges[ends], a < b];
    };
    return BOX_SIDES.map((corners, side) =>
      this.face(
        `PLANE('',${this.frame(vertices[corners[0]].at, normalOf(side))})`,
        corners.map((corner, k) => edgeOf(corner, corners[(k + 1) % 4])),
      ),
    );
  }

  /** The side, bottom and top of a cylinder that stands on the origin. */
  cylinderFaces(radius, height) {
    const ends = [0, height].map((z) => this.vertex([radius, 0, z]));
    const [bottom, top] = ends.map(({ at, id }) => {
      const circle = this.add(`CIRCLE('',${this.frame([0, 0, at[2]])},${real(radius)})`);
      return this.add(`EDGE_CURVE('',${id},${id},${circle},.T.)`);
    });
    const seam = this.straightEdge(...ends);
    // prettier-ignore
    return [
      this.face(`CYLINDRICAL_SURFACE('',${this.origin},${real(radius)})`, [[bottom, true], [seam, true], [top, false], [seam, false]]),
      this.face(`PLANE('',${this.frame([0, 0, 0], [0, 0, -1])})`, [[bottom, false]]),
      this.face(`PLANE('',${this.frame([0, 0, height])})`, [[top, true]]),
    ];
  }

  solid(faces, name = '') {
    return this.add(`MANIFOLD_SOLID_BREP('${name}',${this.add(`CLOSED_SHELL('',(${faces}))`)})`);
  }

  sheet(faces) {
    return this.add(`SHELL_BASED_SURFACE_MODEL('',(${this.add(`OPEN_SHELL('',(${faces}))`)}))`);
  }

  /** A part with some solids or sheets, or an assembly with none. */
  product(name, ...items) {
    const product = this.add(`PRODUCT('${name}','${name}','',(${this.productContext}))`);
    const formation = this.add(`PRODUCT_DEFINITION_FORMATION('','',${product})`);
    const definition = this.add(
      `PRODUCT_DEFINITION('design','',${formation},${this.definitionContext})`,
    );
    const shape = this.add(`SHAPE_REPRESENTATION('',(${[this.origin, ...items]}),${this.context})`);
    this.add(
      `SHAPE_DEFINITION_REPRESENTATION(${this.add(`PRODUCT_DEFINITION_SHAPE('','',${definition})`)},${shape})`,
    );
    return { definition, shape };
  }

  /** Gives a product a solid in a representation of its own, as many CAD programs do. */
  attach(product, solid) {
    const own = this.add(`ADVANCED_BREP_SHAPE_REPRESENTATION('',(${solid}),${this.context})`);
    this.add(`SHAPE_REPRESENTATION_RELATIONSHIP('','',${product.shape},${own})`);
  }

  place(assembly, part, at, z) {
    const usage = this.add(
      `NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',${assembly.definition},${part.definition},$)`,
    );
    const move = this.add(`ITEM_DEFINED_TRANSFORMATION('','',${this.origin},${this.frame(at, z)})`);
    const relation = this.add(
      `(REPRESENTATION_RELATIONSHIP('','',${part.shape},${assembly.shape}) REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(${move}) SHAPE_REPRESENTATION_RELATIONSHIP())`,
    );
    this.add(
      `CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(${relation},${this.add(`PRODUCT_DEFINITION_SHAPE('','',${usage})`)})`,
    );
  }

  text() {
    const header = [
      "FILE_DESCRIPTION((''),'2;1');",
      "FILE_NAME('','',(''),(''),'','','');",
      "FILE_SCHEMA(('AUTOMOTIVE_DESIGN'));",
    ];
    return [
      'ISO-10303-21;',
      'HEADER;',
      ...header,
      'ENDSEC;',
      'DATA;',
      ...this.lines,
      'ENDSEC;',
      'END-ISO-10303-21;',
      '',
    ].join('\n');
  }
}

/** A base of 40 × 20 × 5 with two posts of radius 4 and height 15 on it. */
export function standText(unit) {
  const file = new StepFile(unit);
  const stand = file.product('stand');
  const post = file.product('post', file.solid(file.cylinderFaces(4, 15)));
  file.place(
    stand,
    file.product('base', file.solid(file.boxFaces([0, 0, 0], [40, 20, 5]))),
    [0, 0, 0],
  );
  file.place(stand, post, [10, 10, 5]);
  file.place(stand, post, [30, 10, 5]);
  return file.text();
}
