// The report of a study. The address ends in #/CATEGORY or #/CATEGORY/INDEX, so it can be shared.
import { categoryView } from './category.js';
import { choices, el, fill } from './dom.js';
import { findings } from './findings.js';
import { counted, listed } from './format.js';
import { heatMaps } from './heat.js';
import { leaderboard } from './leaderboard.js';
import { overview } from './overview.js';
import { hasPacket, loadTable } from './packets.js';
import { robots } from './robots.js';

/** @typedef {import('./packets.js').Study} Study */

/**
 * The place of the category in which the best algorithm has the lowest quality.
 * @param {Study} study
 */
function hardestCategory({ categories }) {
  const best = categories.map(({ standings }) => {
    const qualities = standings.filter((each) => each.set === 'all').map((each) => each.quality ?? 0);
    return qualities.length > 0 ? Math.max(...qualities) : Infinity;
  });
  return best.indexOf(Math.min(...best));
}

/** @param {Study} study */
async function categoriesSection(study) {
  const paths = study.categories.map((category) => `#/${encodeURIComponent(category.name)}`);
  const body = el('div');
  const chooser = choices('category', 'Category', study.categories.map((category) => category.name), (place) => {
    history.replaceState(null, '', paths[place]);
    enqueue(place, null, null);
  });
  /** @type {{place: number, view: Awaited<ReturnType<typeof categoryView>>} | undefined} */
  let shown;
  let queue = Promise.resolve();

  /**
   * Unpacking takes a moment, so requests wait their turn: the last one must be the one shown.
   * @param {number} place
   * @param {number | null} index
   * @param {string | null} target the id of what to scroll to
   */
  function enqueue(place, index, target) {
    queue = queue.then(async () => {
      if (shown?.place !== place) {
        const view = await categoryView(study, place, (chosen) => {
          history.replaceState(null, '', `${paths[place]}/${chosen}`);
          enqueue(place, chosen, 'replay');
        });
        shown = { place, view };
        chooser.querySelectorAll('input')[place].checked = true;
      }
      await shown.view.show(index);
      if (!body.contains(shown.view.element)) fill(body, shown.view.element);
      if (target) document.getElementById(target)?.scrollIntoView();
    });
  }

  const follow = () => {
    const [, path, index] = /^(#\/[^/]*)(?:\/(\d+))?$/.exec(location.hash) ?? [];
    if (paths.includes(path)) enqueue(paths.indexOf(path), index ? Number(index) : null, index ? 'replay' : 'categories');
  };
  addEventListener('hashchange', follow);
  // A link to the present address changes nothing, but should still lead there.
  addEventListener('click', ({ target }) => {
    if (target instanceof HTMLAnchorElement && target.hash === location.hash) follow();
  });
  enqueue(hardestCategory(study), null, null);
  await queue;
  return { content: [study.categories.length > 1 && chooser, body], follow };
}

/** @param {string} notes a line for each algorithm whose stored revision is not this program's */
function revisionsSection(notes) {
  return [
    el('ul', {}, notes.trim().split('\n').map((note) => el('li', {}, note))),
    el('p', {}, 'The numbers below are the stored ones. Runs of another revision cannot be made again, so they have no replays. ',
      el('code', {}, 'steerspace simulate --force'), ' replaces them.'),
  ];
}

/** @typedef {{file: string, shows: string}} PaperFile */

/**
 * A line for each figure or table, with a link for each of its formats.
 * @param {PaperFile[]} files
 */
function fileList(files) {
  /** @param {string} path */
  const stem = (path) => path.replace(/\.[^.]*$/, '');
  return el('ul', { class: 'files' }, [...new Set(files.map(({ file }) => stem(file)))].map((each) => {
    const formats = files.filter(({ file }) => stem(file) === each);
    return el('li', {}, el('span', {}, formats[0].shows), formats.map(({ file }) =>
      el('a', { href: `./${file.split('/').map(encodeURIComponent).join('/')}`, 'aria-label': file, title: file }, file.slice(each.length + 1))));
  }));
}

/**
 * A file that is about one category names it last, in brackets. Those are folded away.
 * @param {PaperFile[]} files
 * @param {Study['categories']} categories
 */
function filesSection(files, categories) {
  /** @param {PaperFile} file */
  const categoryOf = ({ shows }) => categories.find(({ name }) => shows.endsWith(` (${name})`));
  return [
    el('p', {}, 'These files lie beside this page, in its folder. ', el('a', { href: './paper.tex' }, 'paper.tex'), ' compiles the main ones.'),
    fileList(files.filter((file) => !categoryOf(file))),
    files.some(categoryOf) && el('details', {}, el('summary', {}, 'Figures and tables of single categories'),
      categories.flatMap((category) => {
        const own = files.filter((file) => categoryOf(file) === category);
        return own.length > 0 ? [el('h4', {}, category.name), fileList(own)] : [];
      })),
  ];
}

/**
 * @param {import('./packets.js').About} about
 * @returns {Promise<import('./main.js').Page>}
 */
export async function studyPage(about) {
  const [leaders, heldOut, stability, files] = await Promise.all(['leaders', 'held-out', 'stability', 'files'].map(loadTable));
  /** @type {Study['categories']} */
  const categories = [];
  for (let place = 0; hasPacket(`${place}/facts`); place++) {
    const [facts] = await loadTable(`${place}/facts`);
    categories.push({ ...facts, standings: await loadTable(`${place}/standings`) });
  }
  const [revisions] = await loadTable('revisions');
  const placings = await loadTable('leaderboard');
  const [hardSet] = await loadTable('hard/about');
  const robotsAreAdded = hasPacket('hard/robots');
  const robotPlacings = await loadTable(robotsAreAdded ? 'hard/robots' : 'robots');
  const study = { about, categories, leaders, heldOut, stability };
  const algorithms = [...new Set(categories.flatMap((category) => category.standings.map((each) => each.algorithm)))];
  const scenarios = study.categories.reduce((sum, category) => sum + category.scenarios, 0);
  const hasWitnesses = placings.some((placing) => placing.regret !== null);
  const heat = await heatMaps(study);
  const browser = categories.length > 0 && await categoriesSection(study);
  return {
    summary: `${counted(scenarios, 'scenario')} in ${counted(categories.length, 'category', 'categories')}, ${algorithms.length > 0 ? `steered by ${listed(algorithms)}` : robotPlacings.length > 0 ? 'with results of robots' : 'not yet simulated'}.`,
    sections: [
      placings.length > 0 && { id: 'overview', title: 'Overview', content: await overview(placings, (hardSet ?? about).file) },
      heat.length > 0 && { id: 'places', title: 'Floor plan', content: heat },
      revisions !== undefined && { id: 'revisions', title: 'Revisions', content: revisionsSection(revisions.text) },
      hasWitnesses && { id: 'leaderboard', title: 'Leaderboard', content: await leaderboard(study, placings) },
      robotPlacings.length > 0 && { id: 'robots', title: 'Robots', content: robots(robotPlacings, (robotsAreAdded ? hardSet : about).file, robotsAreAdded || (hasWitnesses && !hardSet)) },
      algorithms.length > 0 && { id: 'findings', title: 'Findings', content: findings(study, algorithms) },
      browser && { id: 'categories', title: 'Categories', content: browser.content },
      files.length > 0 && { id: 'files', title: 'For your paper', content: filesSection(files, categories) },
    ],
    opened: () => browser && browser.follow(),
  };
}
