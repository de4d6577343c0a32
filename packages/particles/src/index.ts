/**
 * Particle meshing: multi-material tet meshes of images, with well-shaped interface triangles.
 * @module
 */
export { meshParticles, type ParticleMesh, type ParticleOptions } from './mesh-particles.js';
