import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Mesh,
  ShaderMaterial,
  Sphere,
  Vector3,
} from 'three';
import type { Colour, Scene } from '../scenes/scene.js';

/** How the side of a triangle is drawn. */
export const Side = { hidden: 0, thin: 1, bold: 2 } as const;

// Sides are drawn by the faces themselves, from barycentric coordinates: lines would double the
// geometry, and fight with the faces for depth.
const material = new ShaderMaterial({
  side: DoubleSide,
  polygonOffset: true,
  polygonOffsetFactor: 1,
  polygonOffsetUnits: 1,
  vertexShader: `
    attribute vec4 paint;
    flat varying vec3 sides;
    varying vec3 colour, weights, place;
    void main() {
      int bits = int(paint.w), corner = gl_VertexID % 3;
      sides = vec3((bits >> 2) & 3, (bits >> 4) & 3, bits & 3);
      weights = vec3(corner == 0, corner == 1, corner == 2);
      colour = paint.zyx / 255.0;
      place = (modelViewMatrix * vec4(position, 1.0)).xyz;
      gl_Position = projectionMatrix * vec4(place, 1.0);
    }`,
  fragmentShader: `
    flat varying vec3 sides;
    varying vec3 colour, weights, place;
    float nearest(vec3 pixels, float kind) {
      vec3 own = pixels + 1e4 * abs(sides - kind);
      return min(own.x, min(own.y, own.z));
    }
    void main() {
      vec3 normal = normalize(cross(dFdx(place), dFdy(place))), steps = max(fwidth(weights), 1e-6);
      float light = 0.62 + 0.44 * max(dot(normal, normalize(vec3(-0.35, 0.55, 0.75))), 0.0);
      // Triangles of a few pixels would be nothing but outline.
      float ink = 0.55 * (1.0 - smoothstep(0.1, 0.5, min(steps.x, min(steps.y, steps.z))));
      vec3 pixels = weights / steps;
      vec3 lit = mix(colour * light, vec3(0.1, 0.14, 0.2), ink * (1.0 - smoothstep(0.1, 0.9, nearest(pixels, 1.0))));
      gl_FragColor = vec4(mix(lit, vec3(0.83, 0.16, 0.24), 1.0 - smoothstep(0.7, 1.5, nearest(pixels, 2.0))), 1.0);
    }`,
});

/** Flat triangles, written afresh into buffers that are kept from one drawing to the next. */
export class Faces {
  readonly object = new Mesh(new BufferGeometry(), material);
  private positions = new Float32Array(0);
  /** Blue, green and red, then two bits for each side of the triangle. */
  private paints = new Int32Array(0);
  /** For each triangle, what a click on it finds. */
  private tags = new Int32Array(0);
  private corners = 0;
  private readonly frame: Scene['frame'];

  constructor(frame: Scene['frame']) {
    this.frame = frame;
    this.object.frustumCulled = false;
  }

  get triangles(): number {
    return this.corners / 3;
  }

  clear(): void {
    this.corners = 0;
  }

  /** Positions are taken relative to the frame, since 32 bits cannot hold a part that is far from the origin. */
  addCorner(x: number, y: number, z: number, colour: Colour, sides: number, tag = -1): void {
    if (this.corners === this.paints.length) this.grow();
    const { centre, radius } = this.frame;
    const at = 3 * this.corners;
    this.positions[at] = (x - centre[0]) / radius;
    this.positions[at + 1] = (y - centre[1]) / radius;
    this.positions[at + 2] = (z - centre[2]) / radius;
    this.paints[this.corners] = colour | (sides << 24);
    this.tags[Math.floor(this.corners / 3)] = tag;
    this.corners++;
  }

  tagOf(triangle: number): number {
    return this.tags[triangle];
  }

  upload(): void {
    const { geometry } = this.object;
    geometry.setDrawRange(0, this.corners);
    for (const attribute of Object.values(geometry.attributes) as BufferAttribute[]) {
      attribute.clearUpdateRanges();
      attribute.addUpdateRange(0, attribute.itemSize * Math.max(this.corners, 1));
      attribute.needsUpdate = true;
    }
  }

  private grow(): void {
    const { positions, paints, tags } = this;
    const room = Math.max(3072, 2 * paints.length);
    this.positions = new Float32Array(3 * room);
    this.positions.set(positions);
    this.paints = new Int32Array(room);
    this.paints.set(paints);
    this.tags = new Int32Array(room / 3);
    this.tags.set(tags);
    this.object.geometry.dispose();
    this.object.geometry = new BufferGeometry()
      .setAttribute('position', new BufferAttribute(this.positions, 3))
      .setAttribute('paint', new BufferAttribute(new Uint8Array(this.paints.buffer), 4));
    // Rays need bounds, and those that three.js would find go stale when the buffer is written again.
    this.object.geometry.boundingSphere = new Sphere(new Vector3(), 2);
  }
}
