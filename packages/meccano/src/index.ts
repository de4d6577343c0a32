/**
 * The meccano method: a tet mesh of a solid of genus 0, with its map to a few cuboids.
 * @module
 */
export { meshMeccano, type MeccanoMesh, type MeccanoOptions } from './mesh-meccano.js';
