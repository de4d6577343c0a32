/* global document, requestAnimationFrame */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from 'playwright-core';
import { preview } from 'vite';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome'];

function findBrowser() {
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
    NAMES.map((name) => join(folder, name)),
  );
  const path = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!path) throw new Error('put chromium on PATH, or its path in CHROMIUM');
  return path;
}

/** Serves the built demo on this machine, with and without cross-origin isolation and in a folder as in the site, and opens a browser. */
export async function startDemo() {
  const root = fileURLToPath(new URL('..', import.meta.url));
  const address = { host: '127.0.0.1', port: 0 };
  const servers = {
    plain: await preview({ root, configFile: false, preview: address }),
    site: await preview({ root, configFile: false, base: '/site/demo/', preview: address }),
    isolated: await preview({ root, preview: address }),
  };
  const browser = await chromium.launch({
    executablePath: findBrowser(),
    args: [
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--enable-unsafe-swiftshader',
    ],
  });

  /** A page at some settings, with a list of all that goes wrong in it. */
  async function open(hash, { server = 'plain', wait = true, ...options } = {}) {
    const page = await browser.newPage({ viewport: { width: 1360, height: 800 }, ...options });
    const [url] = servers[server].resolvedUrls.local;
    const problems = [];
    page.setDefaultTimeout(100_000);
    page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
    page.on('pageerror', (error) => problems.push(error.message));
    page.context().on('request', (request) => {
      const isOwn =
        request
          .url()
          .replace(/^blob:/, '')
          .startsWith(url) && request.method() === 'GET';
      if (!isOwn) problems.push(`a request to ${request.url()}`);
    });
    await page.goto(`${url}#${hash}`);
    if (wait) await settle(page);
    return { page, problems };
  }

  return {
    open,
    close: () => Promise.all([browser, ...Object.values(servers)].map((each) => each.close())),
  };
}

/** Waits until the page has finished its work and drawn it, and returns how that ended. */
export async function settle(page) {
  await page.waitForSelector('body[data-state]:not([data-state=working])');
  await page.evaluate(
    () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
  );
  return page.evaluate(() => document.body.dataset.state);
}
