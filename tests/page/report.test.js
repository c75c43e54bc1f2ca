// The page of a study, held against what the other commands say of that study.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { before, it } from 'node:test';
import { browserSuite, folder, pictures, rowsOf, scrub, shell, visit } from './support.js';

const CATEGORIES = ['narrow-passages', 'crossing-groups-obstacle'];
const ALGORITHMS = ['orca', 'ppr', 'egocentric', 'reactive'];

/**
 * @param {import('playwright-core').Page} page
 * @param {number} column
 */
function listColumn(page, column) {
  return page.locator(`.hardest tbody tr > :nth-child(${column})`).allInnerTexts();
}

browserSuite('the report', () => {
  before(() => {
    shell(`steerspace run -o study.h5 -c ${CATEGORIES} -n 200; steerspace report study.h5 -o report`);
  });

  it('shows the means that analyze gives, and marks as best only what compare confirms', () =>
    visit('report/index.html', async (page) => {
      const means = rowsOf('steerspace analyze study.h5 --table means').filter((row) => row.set === 'all');
      let marked = 0;
      for (const [measure, scale, decimals, sign] of /** @type {const} */ (
        [['quality', 1, 3, 1], ['coverage', 100, 1, 1], ['collisions', 1, 2, -1]])) {
        await page.locator('#findings .choices').getByText(measure).click();
        for (const category of CATEGORIES) {
          const row = page.locator('#findings tr', { hasText: category });
          const values = ALGORITHMS.map((name) =>
            means.find((each) => each.category === category && each.algorithm === name)?.[measure]);
          const cells = (await row.locator('td').allInnerTexts()).slice(0, ALGORITHMS.length).map(parseFloat);
          cells.forEach((cell, i) => assert.ok(Math.abs(cell - values[i] * scale) < 0.501 / 10 ** decimals));
          const [best, second] = [...ALGORITHMS].sort((a, b) =>
            sign * (values[ALGORITHMS.indexOf(b)] - values[ALGORITHMS.indexOf(a)]));
          if (await row.locator('.best').count() === 0) continue;
          marked++;
          assert.match(await row.innerText(), new RegExp(`${best} is clearly ahead\\s+${best} leads ${second} `));
          const [test] = rowsOf(`steerspace compare study.h5 -a ${second},${best} -c ${category} --measure ${measure}`);
          assert.ok(test.p < 0.05 && test.verdict === 'better');
        }
      }
      assert.ok(marked > 0);
    }));

  it('shows every part of a category, wide and narrow', async () => {
    for (const width of [1280, 360]) {
      await visit(`report/index.html#/${CATEGORIES[1]}`, async (page) => {
        await page.getByRole('heading', { name: `Scenario ${CATEGORIES[1]}/` }).waitFor();
        const text = await page.locator('#categories').innerText();
        for (const part of ['Distribution of quality', 'Complexity against quality', 'Map of the scenarios',
          'Prediction against quality', 'Selection bias.', 'chosen without it', 'moved by 1 cm',
          'Family 0', 'behaviours in the typical scenario']) {
          assert.ok(text.includes(part), part);
        }
        assert.ok(!text.includes('not the run that the study stored'));
      }, width);
    }
  });

  it('lists the hardest first, sorts, and is worked by the keyboard', () =>
    visit(`report/index.html#/${CATEGORIES[0]}`, async (page) => {
      await page.getByRole('heading', { name: `Scenario ${CATEGORIES[0]}/` }).waitFor();
      const sets = rowsOf(`steerspace analyze study.h5 --table sets -c ${CATEGORIES[0]}`);
      const names = (await listColumn(page, 1)).map((text) => `${CATEGORIES[0]}/${/\d+/.exec(text)}`);
      assert.deepEqual(names.slice(0, sets.length), sets.map((row) => row.scenario));
      await page.locator('.hardest tbody button[tabindex="0"]').focus();
      await page.keyboard.press('ArrowDown');
      await page.keyboard.press('Enter');
      await page.getByRole('heading', { name: `Scenario ${names[1]}`, exact: true }).waitFor();
      assert.ok(page.url().endsWith(`#/${names[1]}`));
      for (const sign of [1, -1]) {
        await page.locator('.hardest').getByRole('button', { name: 'Complexity' }).press('Enter');
        const scores = (await listColumn(page, 10)).map(Number);
        assert.notEqual(scores[0], scores.at(-1));
        assert.deepEqual(scores, [...scores].sort((a, b) => sign * (a - b)));
      }
    }));

  it('replays the algorithms side by side: play, pause and scrub', () =>
    visit('report/index.html', async (page) => {
      assert.deepEqual(await page.locator('.panel h4').allInnerTexts(), ALGORITHMS);
      await scrub(page, 0);
      const atStart = await pictures(page);
      await page.locator('#replay').getByRole('button', { name: 'Play', exact: true }).click();
      await page.waitForFunction(() => parseFloat(document.querySelector('#replay .reading')?.textContent ?? '') > 0.5);
      await page.locator('#replay').getByRole('button', { name: 'Pause' }).click();
      const paused = await pictures(page);
      paused.forEach((picture, i) => assert.notEqual(picture, atStart[i]));
      await page.waitForTimeout(200);
      assert.deepEqual(await pictures(page), paused);
      await scrub(page, 0);
      assert.deepEqual(await pictures(page), atStart);
    }));

  it('gives commands that make the runs again, with the collisions of the time line', () =>
    visit(`report/index.html#/${CATEGORIES[1]}`, async (page) => {
      await page.getByRole('heading', { name: `Scenario ${CATEGORIES[1]}/` }).waitFor();
      const panels = (await page.locator('.panel').allInnerTexts()).map((text) => text.replaceAll('\u00a0', ' '));
      const runs = (await page.locator('.commands code').allInnerTexts()).map((command) => rowsOf(command)[0]);
      assert.equal(runs.length, ALGORITHMS.length);
      assert.ok(runs.some((run) => run.collisions > 0));
      runs.forEach((run, i) => {
        assert.ok(panels[i].includes(`quality ${run.quality.toFixed(3)} · ${run.collisions} collision`), panels[i]);
        assert.equal(Number(/collision ×(\d+)/.exec(panels[i])?.[1] ?? 0), run.collisions);
      });
    }));

  it('gives a command for a scenario that it does not replay, and links to files that exist', () =>
    visit('report/index.html', async (page) => {
      await page.locator('.hardest tbody tr').last().click();
      shell(await page.locator('#replay code', { hasText: 'steerspace view' }).innerText());
      await visit('replay.html', async (other) =>
        assert.deepEqual(await other.locator('.panel h4').allInnerTexts(), ALGORITHMS));
      const links = await page.locator('.files a').evaluateAll((all) => all.map((link) => link.getAttribute('href')));
      assert.ok(links.length > 10);
      for (const link of links) assert.ok(existsSync(join(folder, 'report', link ?? '')), `${link}`);
    }));

  it('shows the behaviours that detect has stored', async () => {
    shell('cp study.h5 seen.h5; steerspace detect seen.h5; steerspace report seen.h5 -o seen');
    const [stored] = rowsOf('steerspace analyze seen.h5 --table behaviours').filter((row) => row.behaviours !== 'none');
    await visit(`seen/index.html#/${stored.category}`, async (page) => {
      await page.getByRole('heading', { name: `Scenario ${stored.category}/` }).waitFor();
      const card = await page.locator('.families li').nth(stored.family).innerText();
      assert.ok(card.replaceAll('\u00a0', ' ').includes(stored.behaviours.split(',')[0]), card);
    });
  });

  it('shows what there is after each stage, down to one scenario and one algorithm', async () => {
    for (const [command, present, absent] of [
      ['generate -o few.h5 -c single-agent -n 1', 'no complexity scores, no results and no failure set', 'Findings'],
      ['complexity few.h5', 'The most complex scenarios', 'Findings'],
      ['simulate few.h5 -a orca', 'Distribution of quality', 'Selection bias'],
      ['analyze few.h5 --panel orca', 'Selection bias', 'How sure'],
      ['simulate few.h5 -a ppr', 'Too few scenarios to tell', 'clearly ahead'],
      ['extract study.h5 -o few.h5 --force', 'This is an extract', 'chosen without it'],
    ]) {
      shell(`steerspace ${command}; steerspace report few.h5 -o few --force`);
      await visit('few/index.html', async (page) => {
        const text = await page.locator('main').innerText();
        assert.ok(text.includes(present) && !text.includes(absent), `after ${command}:\n${text}`);
        assert.ok(await page.locator('.panel > canvas').first().isVisible());
      });
    }
  });

  it("keeps users' names as text, and says which results it cannot replay", async () => {
    const category = `<b id=x>'a' "b" $(c) &amp;`;
    const file = `<img src=x onerror=alert(1)>'".json`;
    const algorithm = '<!--<script>..';
    writeFileSync(join(folder, file), '{"agents": [{"start": [-3, 0], "goal": [3, 0]}, {"start": [3, 0], "goal": [-3, 0]}]}');
    writeFileSync(join(folder, 'name'), category);
    writeFileSync(join(folder, 'rename.py'), `import h5py
with h5py.File("odd.h5", "r+") as study:
    for category in study.values():
        category.move("results/ppr", "results/${algorithm}")
        category["scenarios/source"][0] = b"../" + category["scenarios/source"][0] + b"</script>"
`);
    shell(`steerspace import -o odd.h5 --as "$(cat name)" ./*.json; steerspace complexity odd.h5
      steerspace simulate odd.h5 -a orca,ppr; steerspace analyze odd.h5 --panel orca
      /usr/bin/python3 rename.py; mv odd.h5 "./-<i>'s.h5"; steerspace report ./-*.h5 -o odd`);
    assert.ok(!readFileSync(join(folder, 'odd/index.html'), 'utf8').includes('onerror'));
    await visit(`odd/index.html#/${encodeURIComponent(category)}/0`, async (page) => {
      assert.equal(await page.locator('h1').innerText(), "-<i>'s.h5");
      assert.equal(await page.locator('h3.category').innerText(), category);
      assert.ok((await listColumn(page, 1))[0].includes(`../${file}</script>`));
      assert.ok((await page.locator('#replay .caution').innerText()).includes(`did not keep this run of ${algorithm}`));
      assert.equal(await page.locator('body img, body b, body i').count(), 0);
      const [run] = rowsOf(`${await page.locator('.commands code').innerText()} --force`);
      assert.equal(run.scenario, `${category}/0`);
    });
  });
});
