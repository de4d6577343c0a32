/* global document, innerHeight, innerWidth */
import { embed, tetrahedralize } from 'tetkit';
import * as THREE from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { SoftBody } from './soft-body.js';

const gltf = await new GLTFLoader().loadAsync(new URL('cactus.glb', import.meta.url).href);
const model = gltf.scene.getObjectByProperty('isMesh', true);
model.updateWorldMatrix(true, false);
const geometry = model.geometry.applyMatrix4(model.matrixWorld);
const { position } = geometry.attributes;

const points = Float64Array.from(position.array);
const triangles = Int32Array.from(geometry.index.array);
const mesh = tetrahedralize({ points, triangles }, { method: 'red-green', size: '7%', levels: 0 });
const embedding = embed(mesh, points);

const body = new SoftBody(mesh);
body.lift(0.5, 0.15);

const cactus = new THREE.Mesh(geometry, new THREE.MeshStandardMaterial({ color: 0x4c9a4f }));
cactus.castShadow = true;
// three.js would cull it by the bounds that it had at first.
cactus.frustumCulled = false;

const floor = new THREE.Mesh(
  new THREE.PlaneGeometry(8, 8),
  new THREE.ShadowMaterial({ opacity: 0.2 }),
);
floor.rotateX(-Math.PI / 2);
floor.receiveShadow = true;

const sun = new THREE.DirectionalLight(0xffffff, 2.5);
sun.position.set(1, 4, 3);
sun.castShadow = true;
sun.shadow.mapSize.set(2048, 2048);

const scene = new THREE.Scene().add(cactus, floor, sun, new THREE.AmbientLight(0xffffff, 1));
scene.background = new THREE.Color(0xffffff);

const camera = new THREE.PerspectiveCamera(30, innerWidth / innerHeight);
camera.position.set(0, 1.2, 3.4);
camera.lookAt(-0.15, 0.7, 0);

const renderer = new THREE.WebGLRenderer({ antialias: true });
renderer.setSize(innerWidth, innerHeight);
renderer.shadowMap.enabled = true;
document.body.append(renderer.domElement);

renderer.setAnimationLoop(() => {
  body.advance(1 / 60);
  body.move(embedding, position.array);
  position.needsUpdate = true;
  geometry.computeVertexNormals();
  renderer.render(scene, camera);
});
