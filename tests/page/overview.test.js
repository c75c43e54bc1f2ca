// The first screen, the heat maps and a user's replays, held against what the commands print.
import assert from 'node:assert/strict';
import { before, it } from 'node:test';
import { fileURLToPath } from 'node:url';
import { browserSuite, pictures, rowsOf, scrub, shell, visit } from './support.js';

const root = fileURLToPath(new URL('../..', import.meta.url));
const WIDTHS = [1280, 360];

browserSuite('the first screen and the replays', () => {
  before(() => {
    shell(`steerspace curate -o hard.h5 -n 8 -c passing-place,dead-end --where 'agents <= 3' -a orca,speed-model
      cc -shared -fPIC -I '${root}include' '${root}examples/keep_away.c' -o mine.so -lm
      steerspace simulate hard.h5 -a ./mine.so; rm mine.so; steerspace report hard.h5 -o hard`);
  });

  it('plays a failing run beside the witness, and plots the leaderboard, without scrolling', async () => {
    const placings = rowsOf('steerspace analyze hard.h5').filter((row) => row.overall);
    for (const width of WIDTHS) {
      await visit('hard/index.html', async (page) => {
        const [failing, witness] = await page.locator('.pair > div').allInnerTexts();
        assert.match(failing, /Fails: /);
        assert.match(witness, /^witness\s+All arrive/);
        const [first] = await pictures(page, '.pair');
        await page.waitForFunction((was) => document.querySelector('canvas')?.toDataURL() !== was, first);
        const rows = await page.locator('.standing tbody tr').all();
        assert.equal(rows.length, placings.length);
        for (const [place, row] of rows.entries()) {
          assert.equal(await row.locator('th').innerText(), placings[place].algorithm);
          const [axis, dot] = await Promise.all(['.plot > div', '.dot'].map((part) => row.locator(part).boundingBox()));
          assert.ok(axis && dot && dot.y < 900, 'it is below the first screen');
          assert.ok(Math.abs(axis.x + placings[place].clean * axis.width - dot.x - dot.width / 2) < 2);
        }
        const [best, ...others] = placings.filter((row) => row.rank !== null);
        assert.equal((await page.locator('.verdict').innerText()).includes(' leads'),
          others.every((other) => other.clean_high < best.clean_low));
      }, width);
    }
  });

  it("replays every scenario of a hard set, with a user's algorithm whose code is gone", async () => {
    for (const width of WIDTHS) {
      await visit('hard/index.html', async (page) => {
        const rows = await page.locator('.hardest tbody tr').all();
        assert.equal(await page.locator('.hardest [aria-label=Replay]').count(), rows.length);
        await rows.at(-1)?.click();
        await page.locator('#replay').getByRole('button', { name: 'Pause' }).waitFor();
        const names = await page.locator('.panel h4').allInnerTexts();
        assert.equal(names.length, 4);
        assert.equal(await page.locator('#replay .caution').count(), 0);
        await scrub(page, 0);
        const atStart = await pictures(page);
        await scrub(page, 2);
        assert.notEqual((await pictures(page))[3], atStart[3]);
      }, width);
    }
  });

  it('gives no headline to an algorithm that walks through the others', async () => {
    shell('steerspace run -o ghost.h5 -n 40 -c narrow-crossings -a reactive,ghost; steerspace report ghost.h5 --replays 0 -o ghost');
    const [means] = rowsOf('steerspace compare ghost.h5 -a reactive,ghost');
    assert.ok(means.verdict === 'better' && means.b_clean < 0.5 && means.a_clean > 0.9);
    await visit('ghost/index.html', async (page) => {
      assert.deepEqual(await page.locator('.headlines strong').allInnerTexts(), ['reactive', 'reactive', 'reactive']);
      assert.match(await page.locator('.headlines li').first().innerText(), /No winner .* ghost is ahead, but most of its runs are not clean/);
      assert.equal(await page.locator('#findings td.best').count(), 0);
    });
  });

  it('lays each heat map on the plan, and replays its worst places', async () => {
    shell(`steerspace run --map '${root}examples/office.png' --scale 0.05 -n 20 -a orca,ppr -o office.h5
      steerspace report office.h5 -o office`);
    const places = rowsOf('steerspace draw office.h5 --heat -a ppr --measure stall -o heat.svg');
    assert.ok(places.length > 0);
    for (const width of WIDTHS) {
      await visit('office/index.html', async (page) => {
        const [effort] = await pictures(page, '.heat > div');
        await page.locator('.heat .choices').getByText('ppr').click();
        await page.locator('.heat .choices').getByText('Stalls').click();
        await page.getByText('Time that each passing agent stalls').waitFor();
        assert.notEqual((await pictures(page, '.heat > div'))[0], effort);
        const rows = await page.locator('.heat tbody tr').all();
        assert.equal(rows.length, places.length);
        for (const [rank, row] of rows.entries()) {
          const [name, x, y] = (await row.locator('td').allInnerTexts()).map((text) => text.replace('−', '-'));
          assert.ok(name.endsWith(places[rank].scenario));
          assert.ok(Math.hypot(Number(x) - places[rank].x, Number(y) - places[rank].y) < 0.08);
        }
        await page.locator('.heat tbody button').last().click();
        await page.locator('.place .panel').waitFor();
        const [run] = rowsOf(`${await page.locator('.place .commands code').innerText()} --force`);
        assert.deepEqual([run.scenario, run.algorithm], [places.at(-1)?.scenario, 'ppr']);
        assert.ok((await page.locator('.place .panel').innerText()).includes(run.quality.toFixed(3)));
      }, width);
    }
  });

  it("replays a robot's failures, in a study that has only robots", async () => {
    shell(`steerspace search -o robot.h5 -c crossing-groups --robot -a ghost --budget 250 --keep 5
      steerspace report robot.h5 -o robot`);
    await visit('robot/index.html', async (page) => {
      await page.locator('#replay').getByText('as a robot: collision').waitFor();
      assert.equal(await page.locator('#replay .caution').count(), 0);
      assert.equal(await page.getByText('Of the 5 listed, 5 can be replayed').count(), 1);
    });
  });
});
