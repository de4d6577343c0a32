// The package comes without types. These cover what is used of it.
declare module 'occt-import-js' {
  export interface OcctNode {
    name: string;
    meshes: number[];
    children: OcctNode[];
  }

  export interface OcctMesh {
    name: string;
    attributes: { position: { array: number[] } };
    index: { array: number[] };
    /** The first and last triangle of each face. */
    brep_faces: { first: number; last: number }[];
  }

  export interface OcctParameters {
    linearUnit: 'millimeter';
    linearDeflectionType: 'bounding_box_ratio' | 'absolute_value';
    linearDeflection: number;
    angularDeflection: number;
  }

  export interface Occt {
    ReadFile(
      format: 'step' | 'iges',
      bytes: Uint8Array,
      parameters: OcctParameters,
    ): { success: false } | { success: true; root: OcctNode; meshes: OcctMesh[] };
  }

  export default function start(hooks: {
    print: (line: string) => void;
    printErr: (line: string) => void;
    instantiateWasm: (
      imports: WebAssembly.Imports,
      receive: (instance: WebAssembly.Instance) => void,
    ) => void;
  }): Promise<Occt>;
}
