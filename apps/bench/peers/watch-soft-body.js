// Serves the page of the soft-body guide as `npm start` does, and plays it in Chromium:
// node watch-soft-body.js FOLDER. Some frames are left there as frame-N.png. Prints a JSON list with one row.
/* global window, document */
import { existsSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, join, resolve } from 'node:path';
import { createServer } from 'vite';

const { chromium } = createRequire(new URL('../../demo/', import.meta.url))('playwright-core');

/** The page takes 60 frames for a second. */
const KEPT_FRAMES = [1, 25, 42, 66];

function findBrowser() {
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  return process.env.CHROMIUM ?? candidates.find(existsSync);
}

/** Runs in the page, and holds back each frame until it is asked for. */
function holdFrames() {
  window.requestAnimationFrame = (callback) => {
    window.nextFrame = callback;
  };
}

/** Runs in the page. Returns the last frame's picture in base 64. */
function playFrames(count) {
  for (let n = 0; n < count; n++) window.nextFrame(0);
  return document.querySelector('canvas').toDataURL().split(',')[1];
}

async function problemsOf(browser, url, folder) {
  const page = await browser.newPage({ viewport: { width: 420, height: 480 } });
  const problems = [];
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('pageerror', (error) => problems.push(error.message));
  await page.addInitScript(holdFrames);
  await page.goto(url, { timeout: 100_000 });
  await page
    .waitForFunction(() => window.nextFrame, null, { polling: 200, timeout: 100_000 })
    .catch(() => problems.push('the animation did not start'));
  if (problems.length > 0) return problems;

  const pictures = new Set();
  for (const [n, frame] of KEPT_FRAMES.entries()) {
    const picture = await page.evaluate(playFrames, frame - (KEPT_FRAMES[n - 1] ?? 0));
    writeFileSync(join(folder, `frame-${frame}.png`), picture, 'base64');
    pictures.add(picture);
  }
  if (pictures.size < KEPT_FRAMES.length) problems.push('the body does not move');
  return problems;
}

const folder = resolve(process.argv[2]);
const browser = await chromium.launch({
  executablePath: findBrowser(),
  args: [
    '--disable-quic',
    '--disable-background-networking',
    '--disable-component-update',
    '--enable-unsafe-swiftshader',
  ],
});
const server = await createServer({
  root: folder,
  logLevel: 'silent',
  server: { host: '127.0.0.1', port: 0 },
});
try {
  await server.listen();
  const problems = await problemsOf(browser, server.resolvedUrls.local[0], folder);
  const name = 'the page of guides/soft-body.md plays in Chromium';
  console.log(JSON.stringify([{ name, failure: problems.join('; ') || undefined, ratios: {} }]));
} finally {
  await Promise.all([browser.close(), server.close()]);
}
