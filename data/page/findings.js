// Which algorithm is best where, and how sure that is.
import { choices, el, fill, scrollingTable } from './dom.js';
import { MEASURES, counted, fixed, interval, listed, measured } from './format.js';

/** @typedef {import('./packets.js').Study} Study */
/** @typedef {import('./packets.js').Leader} Leader */
/** @typedef {import('./format.js').Measure} Measure */

/** @param {Leader} leader */
function passesTest(leader) {
  return leader.p !== null && leader.p < 0.05;
}

/**
 * A clear leader passes the paired test, and its interval overlaps that of no other algorithm.
 * @param {Study} study
 * @param {Leader} leader
 */
function isClear(study, leader) {
  const key = /** @type {Measure['key']} */ (leader.measure);
  const ranges = study.categories[leader.category].standings.filter((each) => each.set === 'all' && each[key] !== null)
    .map((each) => ({ name: each.algorithm, low: each[`${key}_low`] ?? -Infinity, high: each[`${key}_high`] ?? Infinity }));
  const best = ranges.find(({ name }) => name === leader.leader);
  return passesTest(leader) && best !== undefined
    && ranges.every((other) => other === best || other.high < best.low || other.low > best.high);
}

/**
 * Quality hardly notices collisions, and an agent that is stuck has none. So a lead in either measure
 * counts only if the leader's runs are mostly clean, and a lower clean share cannot account for it.
 * For results from release 1.0, which do not record clean runs, coverage stands in.
 * @param {Study} study
 * @param {Leader} leader
 * @returns {string | false} why the lead does not count
 */
function objection(study, leader) {
  if (leader.measure !== 'quality' && leader.measure !== 'collisions') return false;
  const standings = study.categories[leader.category].standings.filter((each) => each.set === 'all');
  const best = standings.find((each) => each.algorithm === leader.leader);
  if (!best) return false;
  const key = standings.every((each) => each.clean !== null) ? 'clean' : 'coverage';
  const share = best[key] ?? 0;
  if (share < 0.5) return key === 'clean' ? 'most of its runs are not clean' : 'it fails most scenarios';
  const isExplained = standings.some((other) => {
    const fewer = (other[key] ?? 0) - share;
    return fewer > 0 && (leader.measure === 'quality' ? (best.quality_low ?? 0) - fewer <= (other.quality_high ?? 1)
      : (best[`${key}_high`] ?? 1) < (other[`${key}_low`] ?? 0));
  });
  return isExplained && (key === 'clean' ? 'it has fewer clean runs than another' : 'it solves fewer scenarios than another');
}

/**
 * A mean above its 95% interval.
 * @param {Measure} measure
 * @param {import('./packets.js').Means | undefined} means
 */
export function meanCell(measure, means, best = false) {
  if (!means) return el('td', {}, '–');
  const value = measured(measure, means[measure.key]);
  return el('td', { class: best && 'best' }, best ? el('strong', {}, value) : value,
    el('small', {}, interval(measure, means[`${measure.key}_low`], means[`${measure.key}_high`])));
}

/**
 * @param {Study} study
 * @param {Measure} measure
 */
function headline(study, measure) {
  const leaders = study.leaders.filter((leader) => leader.measure === measure.key);
  if (leaders.length === 0) return false;
  const clear = leaders.filter((leader) => isClear(study, leader));
  const claims = clear.map((leader) => ({ leader, name: leader.leader, doubt: objection(study, leader) }));
  const groups = claims.map(({ leader, name, doubt }) => {
    const alike = claims.filter((each) => each.name === name && each.doubt === doubt);
    return { leader, name, doubt, wins: alike.map((each) => each.leader) };
  }).filter(({ leader, wins }) => leader === wins[0])
    .sort((a, b) => b.wins.length - a.wins.length);
  /** @param {Leader[]} some */
  const where = (some) => {
    if (some.length === leaders.length && some.length > 1) return some.length === 2 ? 'both categories' : `all ${some.length} categories`;
    if (some.length > 2) return `${some.length} of ${leaders.length} categories`;
    return listed(some.map((leader) => study.categories[leader.category].name));
  };
  /** @param {Leader[]} some */
  const nowhere = (some) => (some.length === leaders.length && some.length > 1 ? 'any category' : where(some));
  const close = leaders.filter((leader) => !clear.includes(leader));
  return el('li', {}, el('h3', {}, `The ${measure.best}`),
    groups.map(({ name, doubt, wins }) => !doubt && el('p', {}, el('strong', {}, name), ` in ${where(wins)}`)),
    groups.map(({ name, doubt, wins }) => doubt && el('p', { class: 'soft' }, `No winner in ${nowhere(wins)}: ${name} is ahead, but ${doubt}`)),
    close.length > 0 && el('p', { class: 'soft' }, `No clear leader in ${nowhere(close)}`));
}

/**
 * @param {Measure} measure
 * @param {Leader | undefined} leader
 * @param {boolean} clear
 * @param {string | false} doubt why a clear lead does not count
 */
function verdictCell(measure, leader, clear, doubt) {
  if (!leader) return el('td', { class: 'words soft' }, 'Nothing to compare');
  if (leader.p === null) return el('td', { class: 'words soft' }, 'Too few scenarios to tell');
  if (leader.lead === 0) return el('td', { class: 'words soft' }, `${leader.leader} and ${leader.runner_up} tie`);
  const finer = { ...measure, decimals: measure.decimals + 1 };
  const lead = measured(finer, leader.lead, measure.unit && ' points');
  const p = leader.p < 0.001 ? 'p < 0.001' : `p = ${fixed(leader.p, 3)}`;
  const ahead = doubt ? `${leader.leader} is ahead, but ${doubt}` : `${leader.leader} is clearly ahead`;
  return el('td', { class: clear && !doubt ? 'words' : 'words soft' },
    clear ? ahead : passesTest(leader) ? 'A lead within the intervals' : 'Too close to call',
    el('small', {}, `${leader.leader} leads ${leader.runner_up} by ${lead} (${interval(finer, leader.lead_low, leader.lead_high)}), ${p}`));
}

/**
 * @param {Study} study
 * @param {string[]} algorithms
 * @param {Measure} measure
 */
function standingsTable(study, algorithms, measure) {
  const contested = study.leaders.length > 0;
  const rows = study.categories.map((category, place) => {
    const standings = category.standings.filter((each) => each.set === 'all');
    const leader = study.leaders.find((each) => each.category === place && each.measure === measure.key);
    const clear = leader !== undefined && isClear(study, leader);
    const doubt = clear && objection(study, leader);
    return standings.length > 0 && el('tr', {},
      el('th', { scope: 'row' }, el('a', { href: `#/${encodeURIComponent(category.name)}` }, category.name)),
      algorithms.map((name) => {
        const cell = meanCell(measure, standings.find((each) => each.algorithm === name),
          leader?.leader === name && clear && !doubt);
        cell.dataset.algorithm = name; // A phone shows it in the cell, as the columns wrap there.
        return cell;
      }),
      contested && verdictCell(measure, leader, clear, doubt));
  });
  const head = el('tr', {}, el('th', { scope: 'col', class: 'words' }, 'Category'),
    algorithms.map((name) => el('th', { scope: 'col' }, name)),
    contested && el('th', { scope: 'col', class: 'words' }, 'How sure'));
  return scrollingTable(`${measure.title} by category`, [head], el('tbody', {}, rows));
}

/**
 * @param {Study} study
 * @param {string[]} algorithms at least one
 */
export function findings(study, algorithms) {
  const meanings = [
    'Quality is the least effort that the walk needs, divided by the effort spent, from 0 to 1. It hardly notices collisions, so read it with the share of clean runs.',
    'Coverage is the share of scenarios solved: the reference agent arrives untouched, and there are fewer collisions than agents.',
    'Collisions are the mean number in a scenario. Fewer is better.',
    'A run is clean if every agent arrives, none enters an obstacle, and no overlap is deeper than 2 cm. Results from release 1.0 do not record it.',
  ];
  const table = el('div');
  /** @param {number} place */
  const show = (place) => fill(table, el('p', { class: 'note' }, meanings[place]),
    standingsTable(study, algorithms, MEASURES[place]));
  show(0);
  const contested = study.leaders.length > 0;
  return [
    contested ? el('ul', { class: 'headlines' }, MEASURES.map((measure) => headline(study, measure)))
      : el('p', {}, `No category has results of two algorithms, so here are the means of ${algorithms.length > 1 ? counted(algorithms.length, 'algorithm') : algorithms[0]}, with no ranking.`),
    study.categories.some((category) => category.extracted_from !== null && !category.has_witnesses) && el('p', { class: 'caution' },
      el('strong', {}, 'This is an extract. '),
      "Its scenarios were chosen for a panel's low scores, so these means are not those of the whole categories, and they flatter every algorithm outside the panel."),
    study.categories.some((category) => category.searched && !category.has_witnesses) && el('p', { class: 'caution' },
      el('strong', {}, 'These scenarios come from a search. '),
      'They were chosen for the trouble that they give an algorithm, and are no random sample: the means, intervals and tests describe them alone.'),
    study.categories.some((category) => category.screened && !category.has_witnesses) && el('p', { class: 'caution' },
      el('strong', {}, 'These scenarios were screened. '),
      'They were kept for their predicted difficulty, and are no random sample: the means, intervals and tests describe them alone.'),
    choices('measure', 'Measure', MEASURES.map((measure) => measure.title), show),
    table,
    el('p', { class: 'note' }, 'Under each mean is its 95% interval. ',
      study.categories.some((category) => category.repeats > 1) && 'A scenario counts once, with its mean over its repeats. ',
      contested && "A lead is the mean difference on the same scenarios. It is clear if the leader beats every other algorithm at p\u00a0<\u00a00.05, after Holm's correction across the categories, and its interval overlaps no other."),
  ];
}
