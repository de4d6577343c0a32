/* What the browser tests do on a page, as a user would. */
/* global DataTransfer, File */
import { Buffer } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { settle, startDemo } from './harness.js';

/** Serves the demo to a file's tests. Each page must end its test without an error in its console or a request to another place. */
export function useDemo() {
  let demo;
  beforeAll(async () => {
    demo = await startDemo();
  }, 120_000);
  afterAll(() => demo?.close(), 60_000);
  return async (hash, options) => {
    const { page, problems } = await demo.open(hash, options);
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    }, 60_000);
    return page;
  };
}

export const digest = (bytes) => createHash('sha256').update(bytes).digest('hex');
export const fact = (page, name) => page.textContent(`dt:text-is("${name}") + dd`);
export const number = async (page, name) => Number((await fact(page, name)).replaceAll(',', ''));
export const triangles = async (page) =>
  Number(await page.getAttribute('canvas', 'data-triangles'));
export const picture = async (page) => digest(await page.locator('canvas').screenshot());
export const legend = (page) => page.locator('#legend li').allTextContents();

export async function set(page, name, value) {
  const control = page.locator(`[name="${name}"]`);
  const type = await control.first().getAttribute('type');
  if (type === 'radio') await page.check(`[name=${name}][value=${value}]`);
  else if (type === 'checkbox') await control.setChecked(value);
  else if (type) await control.fill(String(value));
  else await control.selectOption(value);
  if (type === 'text') await control.press('Enter');
  return settle(page);
}

/** Types into the entry that has the focus. */
export async function typeIn(page, text) {
  await page.keyboard.type(text);
  await page.keyboard.press('Enter');
  return settle(page);
}

export async function goTo(page, step) {
  await page.click(`#step-${step}`);
  return settle(page);
}

/** Clicks the picture at some share of its height to the right of its middle, and above it. */
export async function clickModel(page, right, up, modifiers = []) {
  const canvas = page.locator('canvas');
  const { width, height } = await canvas.boundingBox();
  const position = { x: width / 2 + right * height, y: height / 2 - up * height };
  await canvas.click({ position, modifiers });
  return settle(page);
}

/** Chooses files, given by name, in the dialog. */
export async function upload(page, files) {
  const list = Object.entries(files).map(([name, bytes]) => ({
    name,
    mimeType: '',
    buffer: Buffer.from(bytes),
  }));
  await page.setInputFiles('#files', list);
  return settle(page);
}

export async function drop(page, name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    ([name, bytes]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], name));
      return transfer;
    },
    [name, [...bytes]],
  );
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  return settle(page);
}

/** Drags a real file or folder onto the page, which only the browser's own protocol can do. */
export async function dropPath(page, path) {
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files: [path], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop']) {
    await session.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
  }
  await page.waitForSelector('#clear');
  return settle(page);
}

async function saved(page, button) {
  const [file] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
  return Object.assign(readFileSync(await file.path()), { fileName: file.suggestedFilename() });
}

export async function download(page, format = 'vtu') {
  await page.selectOption('#format', format);
  return saved(page, '#download');
}

/** The download of the workbench's last step. */
export async function finish(page, format) {
  await goTo(page, 'download');
  await set(page, 'format', format);
  return saved(page, '#save');
}
