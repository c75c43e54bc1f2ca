// The page of one trajectory, and the sketch pad.
import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, it } from 'node:test';
import { browserSuite, folder, pictures, rowsOf, scrub, shell, visit } from './support.js';

/** @typedef {import('playwright-core').Page} Page */

/** Ways from 0 to 1, in metres. Walkers 7 and 9 meet head on at 10 s; 30 and 31 bend opposite ways. */
const WALKERS = new Map(/** @type {[number, (share: number) => number[]][]} */ ([
  [7, (share) => [20 * share - 10, 0]],
  [9, (share) => [10 - 20 * share, 0]],
  [30, (share) => [-10 + 8 * share, 12 + 4 * Math.sin(2 * Math.PI * share)]],
  [31, (share) => [2 + 8 * share, 12 - 4 * Math.sin(2 * Math.PI * share)]],
]));

/**
 * Saves the sketch, and runs the command that the page gives for it.
 * @param {Page} page
 * @returns {Promise<number[]>} the walkers who match it
 */
async function detectSketch(page) {
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Save sketch').click()]);
  await download.saveAs(join(folder, download.suggestedFilename()));
  const episodes = rowsOf(await page.locator('#sketch code').innerText());
  return [...new Set(episodes.filter((row) => `${row.rule}.sketch` === download.suggestedFilename()).map((row) => row.agent))];
}

/**
 * @param {Page} page
 * @param {(share: number) => number[]} way across the pad, from 0 to 1 rightwards and upwards
 */
async function drag(page, way) {
  const pad = page.locator('.sketch > canvas');
  await pad.scrollIntoViewIfNeeded();
  const box = await pad.boundingBox();
  assert.ok(box);
  for (let step = 0; step <= 40; step++) {
    const [x, y] = way(step / 40);
    await page.mouse.move(box.x + x * box.width, box.y + (1 - y) * box.height);
    if (step === 0) await page.mouse.down();
  }
  await page.mouse.up();
}

browserSuite('the viewer', () => {
  before(() => {
    const rows = ['id,time,x,y'];
    for (const [id, way] of WALKERS) {
      for (let frame = 0; frame <= 400; frame++) {
        rows.push([id, frame / 20, ...way(frame / 400).map((metres) => metres.toFixed(6))].join());
      }
    }
    writeFileSync(join(folder, 'walk.csv'), `${rows.join('\n')}\n`);
    shell('steerspace view walk.csv --radius 0.5 -o walk.html');
  });

  it('draws the walkers where they are, and goes to their collision', () =>
    visit('walk.html', async (page) => {
      // Walker 7 is the only blue one. The view is centred on x = 0, and walker 7 starts at x = -10.
      const offCentre = () => page.locator('.panel > canvas').evaluate((/** @type {HTMLCanvasElement} */ canvas) => {
        const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d');
        copy?.drawImage(canvas, 0, 0);
        const pixels = copy?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
        let rightmost = -Infinity;
        for (let i = 0; i < pixels.length; i += 4) {
          if (pixels[i] < 20 && pixels[i + 2] > 170) rightmost = Math.max(rightmost, (i / 4) % canvas.width);
        }
        return rightmost - canvas.width / 2;
      });
      await scrub(page, 0);
      const pixelsPerMetre = (await offCentre()) / -9.5;
      await scrub(page, 16.25);
      assert.ok(Math.abs((await offCentre()) / pixelsPerMetre - 6.75) < 0.15);
      await page.getByRole('button', { name: 'collision ×1' }).click();
      assert.ok(Math.abs(parseFloat(await page.locator('.reading').innerText()) - 9.55) < 0.11);
      assert.match(await page.locator('.present').innerText(), /collision \(7, 9\)/);
      const whole = await pictures(page);
      await page.getByLabel('Zoom in').click();
      assert.notDeepEqual(await pictures(page), whole);
    }));

  it('makes a sketch from the mouse that detect finds, and not in its mirror image', () =>
    visit('walk.html', async (page) => {
      await page.getByLabel('Name').fill('an "S" bend');
      await drag(page, (share) => [0.25 + 0.4 * share, 0.5 + 0.3 * Math.sin(2 * Math.PI * share)]);
      assert.deepEqual(await detectSketch(page), [30]);
    }));

  it('makes a sketch of a metric over time', () =>
    visit('walk.html', async (page) => {
      await page.getByText('A metric over time').click();
      await drag(page, (share) => [0.1 + 0.8 * share, Math.hypot(8, 8 * Math.PI * Math.cos(2 * Math.PI * share)) / 30]);
      assert.deepEqual((await detectSketch(page)).sort(), [30, 31]);
    }));

  it('is drawn on with the keyboard, on a phone too', () =>
    visit('walk.html', async (page) => {
      await page.locator('.sketch > canvas').focus();
      for (const key of ['Space', 'ArrowRight', 'ArrowUp', 'Space', 'ArrowUp', 'Space', 'ArrowLeft', 'Space']) {
        await page.keyboard.press(key);
      }
      await page.getByText('Undo').click();
      assert.equal(await page.locator('.sketch pre').textContent(),
        'sketch my-sketch\nrotation any\npath 7.50 5.00, 8.00 5.00, 8.00 5.50\n');
    }, 360));
});
