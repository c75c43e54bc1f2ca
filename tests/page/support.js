// What the page's tests share: a scratch folder, the program, and a browser that is watched.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { describe, before, after } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

/** @typedef {import('playwright-core').Page} Page */

const build = process.env.STEERSPACE_BUILD ?? fileURLToPath(new URL('../../build', import.meta.url));
const executablePath = process.env.CHROMIUM ?? (process.env.PATH ?? '').split(delimiter)
  .flatMap((place) => ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(place, name)))
  .find(existsSync);

export let folder = '';
/** @type {import('playwright-core').Browser} */
let browser;

/**
 * @param {string} name
 * @param {() => void} tests
 */
export function browserSuite(name, tests) {
  describe(name, { skip: !executablePath && 'there is no chromium on the PATH, and CHROMIUM names none' }, () => {
    before(async () => {
      folder = mkdtempSync(join(tmpdir(), 'steerspace-page-'));
      browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    });
    after(async () => {
      await browser?.close();
      rmSync(folder, { recursive: true });
    });
    tests();
  });
}

/**
 * Runs a shell command in the scratch folder, with the built program first on the PATH.
 * @param {string} command
 */
export function shell(command) {
  const env = { ...process.env, PATH: build + delimiter + process.env.PATH };
  return execFileSync('sh', ['-ec', command], { cwd: folder, env, encoding: 'utf8', stdio: 'pipe' });
}

/**
 * @param {string} command which takes --json
 * @returns {Record<string, any>[]}
 */
export function rowsOf(command) {
  return JSON.parse(shell(`${command} --json`));
}

/**
 * Opens a page for `use`, and then fails if it logged anything, opened a dialog or asked for anything.
 * @param {string} path in the scratch folder; it may end in a #fragment
 * @param {(page: Page) => Promise<void>} use
 */
export async function visit(path, use, width = 1280) {
  const [file, fragment] = path.split('#');
  const address = pathToFileURL(join(folder, file)).href;
  const page = await browser.newPage({ viewport: { width, height: 900 }, offline: true });
  page.setDefaultTimeout(120000); // only a hang should run out, however busy the machine
  /** @type {string[]} */
  const trouble = [];
  page.on('console', (message) => trouble.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => trouble.push(`error: ${error.stack}`));
  page.on('dialog', (dialog) => trouble.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on('request', (request) => request.url().split('#')[0] === address || trouble.push(`request: ${request.url()}`));
  try {
    await page.goto(fragment ? `${address}#${fragment}` : address);
    await page.locator('footer').waitFor();
    await use(page);
    assert.doesNotMatch(await page.locator('body').innerText(), /\b(undefined|null|NaN|false|object \w+)\b/);
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), 'it scrolls sideways');
  } finally {
    await page.close();
    assert.deepEqual(trouble, []);
  }
}

/**
 * Moves the replay's slider.
 * @param {Page} page
 * @param {number} time s
 */
export function scrub(page, time) {
  return page.locator('.viewer').getByLabel('Time', { exact: true }).fill(String(time));
}

/**
 * What each panel of the replay shows, pixel for pixel.
 * @param {Page} page
 */
export function pictures(page, within = '.panel') {
  return page.locator(`${within} canvas:not(.track canvas)`).evaluateAll((all) =>
    all.map((canvas) => /** @type {HTMLCanvasElement} */ (canvas).toDataURL()));
}
