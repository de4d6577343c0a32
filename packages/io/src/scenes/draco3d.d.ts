// The package comes without types. These cover what is used of it.
declare module 'draco3d/draco_decoder_nodejs.js' {
  export interface DracoMesh {
    num_faces(): number;
    num_points(): number;
  }

  export interface DracoAttribute {
    /** Its address, which is 0 if there is no such attribute. */
    ptr: number;
    num_components(): number;
  }

  export interface DracoDecoder {
    DecodeArrayToMesh(data: Int8Array, length: number, mesh: DracoMesh): { ok(): boolean };
    GetAttributeByUniqueId(mesh: DracoMesh, id: number): DracoAttribute;
    GetTrianglesUInt32Array(mesh: DracoMesh, bytes: number, address: number): boolean;
    GetAttributeDataArrayForAllPoints(
      mesh: DracoMesh,
      attribute: DracoAttribute,
      type: number,
      bytes: number,
      address: number,
    ): boolean;
  }

  export interface Draco {
    Decoder: new () => DracoDecoder;
    Mesh: new () => DracoMesh;
    DT_FLOAT32: number;
    HEAPU8: Uint8Array;
    _malloc(bytes: number): number;
    _free(address: number): void;
    destroy(object: DracoDecoder | DracoMesh): void;
  }

  export default function start(hooks: {
    printErr: () => void;
    locateFile: (name: string, folder: string) => string;
  }): Promise<Draco>;
}
