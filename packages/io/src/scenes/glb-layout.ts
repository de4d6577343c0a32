// The marks of binary glTF, each four letters read as a little-endian number.

/** "glTF" */
export const GLB_MAGIC = 0x46546c67;
/** "JSON" */
export const JSON_CHUNK = 0x4e4f534a;
/** "BIN" and a zero byte. */
export const BINARY_CHUNK = 0x004e4942;
