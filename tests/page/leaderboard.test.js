// The page of a hard set, held against the leaderboard that analyze prints.
import assert from 'node:assert/strict';
import { before, it } from 'node:test';
import { browserSuite, pictures, rowsOf, scrub, shell, visit } from './support.js';

const ALGORITHMS = ['orca', 'speed-model'];

/**
 * Checks the numbers, and where the dots and lines are drawn.
 * @param {import('playwright-core').Page} page
 * @param {Record<string, any>[]} expected
 */
async function assertPlacings(page, expected) {
  const rows = await page.locator('#leaderboard tbody tr').all();
  assert.equal(rows.length, ALGORITHMS.length + 1);
  for (const [place, row] of rows.entries()) {
    const placing = expected[place];
    const [rank, name, clean, , ...rest] = await row.locator('> *').allInnerTexts();
    assert.deepEqual([rank, name.split('\n')[0]], [String(placing.rank ?? '–'), placing.algorithm]);
    [placing.clean, placing.stuck, placing.colliding].forEach((share, i) =>
      assert.ok(Math.abs(parseFloat([clean, ...rest][i]) - 100 * share) < 0.051));
    if (placing.unranked === 'bound') continue;
    const [axis, line, dot] = await Promise.all(['.plot > div', '.whisker', '.dot'].map((part) => row.locator(part).boundingBox()));
    assert.ok(axis && line && dot && axis.width > 80);
    for (const [x, share] of [[dot.x + dot.width / 2, placing.clean], [line.x, placing.clean_low],
      [line.x + line.width, placing.clean_high]]) {
      assert.ok(Math.abs(axis.x + share * axis.width - x) < 2, `${placing.algorithm} at ${x}`);
    }
  }
}

browserSuite('the leaderboard', () => {
  before(() => {
    shell(`steerspace curate -o hard.h5 -n 8 -c passing-place,dead-end --where 'agents <= 3' -a ${ALGORITHMS}
      steerspace report hard.h5 -o report`);
  });

  it('plots what analyze gives, overall and by category, wide and narrow', async () => {
    const placings = rowsOf('steerspace analyze hard.h5');
    for (const width of [1280, 360]) {
      await visit('report/index.html', async (page) => {
        assert.equal(await page.locator('section').nth(1).getAttribute('id'), 'leaderboard');
        await assertPlacings(page, placings.filter((row) => row.overall));
        await page.locator('#leaderboard .choices').getByText('dead-end').click();
        await assertPlacings(page, placings.filter((row) => row.category === 'dead-end'));
      }, width);
    }
  });

  it('ranks the robots as analyze does, and says that the witness proves nothing for them', () =>
    visit('report/index.html', async (page) => {
      const expected = rowsOf('steerspace analyze hard.h5 --table robots');
      assert.equal(expected.length, ALGORITHMS.length + 1);
      assert.deepEqual(await page.locator('#robots tbody th').allInnerTexts(), expected.map((row) => row.robot));
      assert.deepEqual((await page.locator('#robots tbody strong').allInnerTexts()).map(parseFloat),
        expected.map((row) => 100 * row.success));
      assert.match(await page.locator('#robots').innerText(), /witness proves nothing[^]*who do not yield/);
    }));

  it('replays a scenario beside its stored witness', () =>
    visit('report/index.html', async (page) => {
      await page.locator('#leaderboard').getByRole('link', { name: 'dead-end' }).click();
      await page.getByRole('heading', { name: 'Scenario dead-end/' }).waitFor();
      assert.deepEqual(await page.locator('.panel h4').allInnerTexts(), ['witness', ...ALGORITHMS]);
      assert.match(await page.locator('.panel.witness').innerText(), /✓\sclean.*0\scollisions/);
      assert.equal(await page.locator('#replay .caution').count(), 0);
      assert.equal(await page.locator('.commands code').count(), ALGORITHMS.length);
      await scrub(page, 0);
      const [atStart] = await pictures(page);
      await scrub(page, 3);
      assert.notEqual((await pictures(page))[0], atStart);
    }));

  it("adds a hard set's leaderboard and replays to another study's report", async () => {
    shell(`steerspace run -o study.h5 -c single-agent -n 3 -a orca
      steerspace report study.h5 --hard-set hard.h5 -o both; cmp both/tables/leaderboard.csv report/tables/leaderboard.csv`);
    assert.throws(() => shell('steerspace report study.h5 --hard-set study.h5 -o none'), /not a hard set/);
    await visit('both/index.html', async (page) => {
      await assertPlacings(page, rowsOf('steerspace analyze hard.h5').filter((row) => row.overall));
      await page.getByLabel('Scenario of the hard set').selectOption({ index: 2 });
      await page.locator('#leaderboard .panel.witness').waitFor();
      const [run] = rowsOf(await page.locator('#leaderboard .commands code').first().innerText());
      assert.ok((await page.locator('#leaderboard .panel').nth(1).innerText()).includes(run.quality.toFixed(3)));
      assert.equal(await page.locator('h3.category').innerText(), 'single-agent');
    });
  });
});
