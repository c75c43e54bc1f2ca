// All that the report shows of one category.
import { categoryCharts } from './charts.js';
import { commandLine, el, fill } from './dom.js';
import { familiesSection } from './families.js';
import { counted, fixed, listed, operand, shellCommand, whole } from './format.js';
import { hardestList } from './hardest.js';
import { hasPacket, loadReplay, loadTable } from './packets.js';
import { setsSection } from './sets.js';
import { traceCommands, viewCommand, viewer } from './viewer.js';

/** @typedef {import('./packets.js').Study} Study */
/** @typedef {import('./packets.js').Listed} Listed */

/**
 * What the category lacks, and the commands that would add it.
 * @param {Study} study
 * @param {import('./packets.js').Category} category
 * @param {string[]} algorithms
 */
function missingStages(study, category, algorithms) {
  const stages = [
    ...(category.weights === null ? [['complexity', 'complexity scores']] : []),
    ...(algorithms.length === 0 ? [['simulate', category.by_robot ? 'results for all agents' : 'results']] : []),
    ...(category.failure + category.challenge === 0 && !category.has_witnesses ? [['analyze', 'failure set']] : []),
  ];
  return stages.length > 0 && el('div', { class: 'missing' },
    el('p', {}, `This category has ${listed(stages.map(([, product]) => `no ${product}`))} yet. To add them:`),
    stages.map(([command]) => commandLine(shellCommand(command, operand(study.about.file)))));
}

/**
 * @param {import('./packets.js').Replay} replay
 * @param {Listed} scenario
 * @param {string[]} algorithms
 * @param {number} repeats with several, the list has means, which one run need not equal
 */
function replayCautions(replay, scenario, algorithms, repeats) {
  const absent = algorithms.filter((name) => !replay.runs.some((run) => run.algorithm === name));
  const changed = replay.runs.filter(({ algorithm, quality, collisions, witness }) => repeats === 1 && !witness && algorithms.includes(algorithm ?? '')
    && (quality !== scenario[`quality:${algorithm}`] || collisions !== scenario[`collisions:${algorithm}`]));
  return [
    repeats > 1 && el('p', { class: 'note' }, `These are the runs of the scenario itself, the first of its ${repeats} repeats.`),
    absent.length > 0 && el('p', { class: 'caution' }, `The study did not keep this run of ${listed(absent)}, so it cannot be replayed. The list above has the stored results.`),
    ...changed.map(({ algorithm }) => el('p', { class: 'caution' },
      `This replay of ${algorithm} is not the run that the study stored, whose quality was ${fixed(scenario[`quality:${algorithm}`], 3)} with ${counted(scenario[`collisions:${algorithm}`], 'collision')}. Another version may have made the study.`)),
  ];
}

/**
 * @param {Study} study
 * @param {number} place of the category
 * @param {Listed} scenario
 * @param {string[]} algorithms
 * @param {boolean} playing
 */
async function replaySection(study, place, scenario, algorithms, playing) {
  const name = `${study.categories[place].name}/${scenario.index}`;
  const packet = `${place}/replay/${scenario.index}`;
  const title = el('h3', {}, `Scenario ${name}`, scenario.source && el('small', {}, scenario.source));
  if (!hasPacket(packet)) return [title, ...viewCommand(study.about.file, name)];
  const replay = await loadReplay(packet);
  return [title, ...replayCautions(replay, scenario, algorithms, study.categories[place].repeats),
    await viewer(replay, playing && replay.runs.length > 0), traceCommands(study.about.file, name, replay.runs)];
}

/**
 * @param {Listed[]} scenarios
 * @param {(scenario: Listed) => boolean} canReplay
 * @param {boolean} simulated
 * @param {boolean} hasRepeats
 * @param {boolean} byRobot a robot's failures come first
 */
function listIntroduction(scenarios, canReplay, simulated, hasRepeats, byRobot) {
  const replays = scenarios.filter(canReplay).length;
  const leading = scenarios.findIndex((scenario) => !canReplay(scenario));
  const order = simulated || byRobot ? 'hardest' : scenarios[0].complexity === null ? 'first' : 'most complex';
  return [
    el('h3', {}, `The ${order} scenarios`),
    el('p', {}, `Of the ${whole(scenarios.length)} listed, ${whole(replays)} can be ${simulated || byRobot ? 'replayed' : 'seen'} here (▶\ufe0e)`,
      leading > 0 && leading < replays && `, among them the ${whole(leading)} ${order}`, '. ',
      simulated && (hasRepeats ? "Each algorithm's mean quality stands above its share of clean repeats. "
        : "Beside each algorithm's quality stand ✓ if it solves the scenario or ✗ if not, and its collisions. "),
      byRobot && 'Those in which the robot fails come first. ',
      'Press a heading to sort.'),
  ];
}

/**
 * @param {Study} study
 * @param {number} place of the category
 * @param {(index: number) => void} choose asks for a scenario, which then comes back to `show`
 */
export async function categoryView(study, place, choose) {
  const category = study.categories[place];
  const algorithms = category.standings.filter((each) => each.set === 'all').map((each) => each.algorithm);
  const [points, bins, hardest, components] = await Promise.all(
    ['points', 'histogram', 'hardest', 'components'].map((name) => loadTable(`${place}/${name}`)));
  /** @type {import('./charts.js').Cloud} */
  const cloud = { points, hardest, chosen: null, choose: (scenario) => choose(scenario.index) };
  const canReplay = (/** @type {Listed} */ scenario) => hasPacket(`${place}/replay/${scenario.index}`);
  const charts = categoryCharts(category, bins, components, cloud);
  const list = hardestList(hardest, algorithms, category.repeats > 1, canReplay, cloud.choose);
  const replay = el('div', { id: 'replay' });
  const element = el('div', {},
    el('h3', { class: 'category' }, category.name),
    el('p', {}, counted(category.scenarios, 'scenario'),
      category.extracted_from !== null && `, extracted from ${whole(category.extracted_from)}`, '. ',
      category.panel !== null && `A scenario's panel quality is its mean quality over ${listed(category.panel.split(','))}.`),
    missingStages(study, category, algorithms), charts.element, setsSection(study, category),
    await familiesSection(place, category.panel?.split(',') ?? [], choose),
    hardest.length > 0
      && listIntroduction(hardest, canReplay, algorithms.length > 0, category.repeats > 1, category.by_robot === 1),
    list.element, replay);

  /** @param {number | null} index null for the hardest, which waits to be played */
  async function show(index) {
    const scenario = hardest.find((each) => each.index === index) ?? hardest[0];
    if (!scenario) return;
    cloud.chosen = scenario;
    charts.repaint();
    list.mark(scenario);
    fill(replay, await replaySection(study, place, scenario, algorithms, index !== null));
  }
  return { element, show };
}
