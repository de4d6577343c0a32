/**
 * Boundary layers: prisms on the walls of a tet mesh.
 * @module
 */
export {};
