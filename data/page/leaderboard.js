// A hard set's leaderboard: each algorithm's clean share as a dot with its interval.
import { choices, commandLine, el, fill, scrollingTable } from './dom.js';
import { MEASURES, counted, fixed, interval, measured, operand, shellCommand } from './format.js';
import { hasPacket, loadReplay, loadTable } from './packets.js';
import { traceCommands, viewer } from './viewer.js';

/** @typedef {import('./packets.js').Placing} Placing */

/** @param {number[]} ticks in per cent */
export function tickCell(ticks) {
  return el('td', { class: 'plot', 'aria-hidden': 'true' }, el('div', {}, ticks.map((tick) => el('span', { style: `left:${tick}%` }, `${tick}%`))));
}

/** @param {Placing} placing */
export function dotCell({ clean, clean_low: low, clean_high: high }) {
  return el('td', { class: 'plot', 'aria-hidden': 'true' }, el('div', {},
    low !== null && high !== null && el('span', { class: 'whisker', style: `left:${100 * low}%;width:${100 * (high - low)}%` }),
    clean !== null && el('span', { class: 'dot', style: `left:${100 * clean}%` })));
}

/**
 * @param {Placing} placing
 * @param {number} mostRepeats
 */
function placingRemark({ unranked, repeats, scenarios }, mostRepeats) {
  if (unranked === 'bound') return 'a bound, not ranked';
  if (unranked === 'incomplete') return `only ${counted(scenarios, 'scenario')}`;
  return repeats < mostRepeats && `only ${counted(repeats, 'repeat')}`;
}

/** @param {Placing[]} placings of one category, or overall */
function placingsTable(placings) {
  const [quality, , , share] = MEASURES;
  const mostRepeats = Math.max(...placings.map((placing) => placing.repeats));
  const rows = placings.map((placing) => el('tr', { class: placing.unranked },
    el('td', {}, placing.rank ?? '–'),
    el('th', { scope: 'row' }, placing.algorithm, el('small', {}, placingRemark(placing, mostRepeats))),
    el('td', {}, el('strong', {}, measured(share, placing.clean)), el('small', {}, interval(share, placing.clean_low, placing.clean_high))),
    dotCell(placing),
    el('td', {}, measured(share, placing.stuck)),
    el('td', {}, measured(share, placing.colliding)),
    el('td', {}, fixed(placing.quality, 3)),
    el('td', {}, fixed(placing.regret, 3), el('small', {}, interval(quality, placing.regret_low, placing.regret_high)))));
  /** @param {string} title */
  const heading = (title) => el('th', { scope: 'col', class: title === 'Algorithm' && 'words' }, title);
  const head = el('tr', {}, ['Rank', 'Algorithm', 'Clean'].map(heading),
    tickCell([0, 25, 50, 75, 100]),
    ['Stuck', 'Colliding', 'Quality', 'Regret'].map(heading));
  return scrollingTable('The leaderboard', [head], el('tbody', {}, rows));
}

/**
 * A link for each category to the hardest of its scenarios that has a replay.
 * @param {import('./packets.js').Study} study
 */
async function replayLinks({ categories }) {
  const links = await Promise.all(categories.map(async ({ name, has_witnesses: hasWitnesses }, place) => {
    const scenario = (await loadTable(`${place}/hardest`)).find(({ index }) => hasPacket(`${place}/replay/${index}`));
    return hasWitnesses && scenario ? [el('a', { href: `#/${encodeURIComponent(name)}/${scenario.index}` }, name)] : [];
  }));
  const found = links.flat();
  return found.length > 0 && el('p', { class: 'links' }, 'Replay a scenario beside its witness:', found);
}

/**
 * A viewer for a hard set that was added to another study's page, which has no other part for it.
 * @param {string} file of the hard set
 */
async function addedReplays(file) {
  /** @type {{name: string, packet: string}[]} */
  const scenarios = [];
  for (let place = 0; hasPacket(`hard/${place}/facts`); place++) {
    const [facts] = await loadTable(`hard/${place}/facts`);
    scenarios.push(...(await loadTable(`hard/${place}/hardest`))
      .map(({ index }) => ({ name: `${facts.name}/${index}`, packet: `hard/${place}/replay/${index}` }))
      .filter(({ packet }) => hasPacket(packet)));
  }
  const body = el('div');
  const chooser = el('select', { 'aria-label': 'Scenario of the hard set' }, el('option', {}, 'Choose a scenario'),
    scenarios.map(({ name }) => el('option', {}, name)));
  chooser.addEventListener('change', async () => {
    const chosen = chooser.selectedIndex;
    const scenario = scenarios[chosen - 1];
    const replay = scenario && await loadReplay(scenario.packet);
    const content = replay && [await viewer(replay, true), traceCommands(file, scenario.name, replay.runs)];
    if (chosen === chooser.selectedIndex) fill(body, content); // unless another was chosen meanwhile
  });
  return scenarios.length > 0 && el('div', {}, el('p', {}, 'Replay a scenario beside its witness: ', chooser), body);
}

/**
 * @param {import('./packets.js').Study} study
 * @param {Placing[]} placings
 */
export async function leaderboard(study, placings) {
  const names = [...new Set(placings.filter((each) => !each.overall).map((each) => each.category))];
  const table = el('div');
  /** @param {number} place 0 for all categories */
  const show = (place) => fill(table, placingsTable(placings.filter((each) =>
    (place === 0 ? each.overall : !each.overall && each.category === names[place - 1]))));
  show(0);
  const repeats = Math.max(...placings.map((placing) => placing.repeats));
  const [added] = await loadTable('hard/about');
  const size = counted(Math.max(...placings.map((placing) => placing.scenarios)), 'scenario');
  return [
    el('p', {}, added && `This section is about ${added.file}, a hard set of ${size}. `,
      'Every scenario here can be solved: its witness is a stored run, planned for all agents together, without a collision. ',
      'The algorithms are ranked by their share of clean runs, in which every agent arrives and no overlap is deeper than 2\u00a0cm.'),
    names.length > 1 && choices('leaderboard', 'Category of the leaderboard', ['All categories', ...names], show),
    table,
    el('p', { class: 'note' }, 'Lines and ranges are 95% intervals',
      repeats > 1 && `; a scenario counts once, with its mean over ${repeats} repeats`,
      ". Stuck: some agent never arrives. Colliding: all arrive, but the run is not clean. Regret is the witness's quality minus the algorithm's. ",
      'Both hardly notice collisions, so they flatter an algorithm that collides. ',
      'The scenarios were chosen because certain algorithms fail them, which flatters any that took no part in the choice.'),
    await (added ? addedReplays(added.file) : replayLinks(study)),
    el('p', {}, 'This command adds your own algorithm, on the same repeats:'),
    commandLine(shellCommand('simulate', operand((added ?? study.about).file), '-a', './mine.so')),
  ];
}
