// The families of a category's hard scenarios, each with its typical member and its behaviours.
import { el } from './dom.js';
import { MEASURES, counted, fixed, measured } from './format.js';
import { hasPacket, loadReplay, loadTable } from './packets.js';
import { cameraOver, drawScene } from './scene.js';
import { surface } from './surface.js';

/** @typedef {import('./packets.js').Replay} Replay */
/** @typedef {import('./packets.js').Means & {index: number, size: number, words: string}} Family */
/** @typedef {{family: number, algorithm: string, rule: string, share: number}} Behaviour */

const MOST_BEHAVIOURS = 2;

/**
 * The whole run of the panel member that fared worst.
 * @param {Replay} replay
 * @param {string[]} panel
 */
function thumbnail(replay, panel) {
  const run = replay.runs.filter((each) => panel.includes(each.algorithm ?? ''))
    .sort((a, b) => (a.quality ?? 1) - (b.quality ?? 1)).at(0);
  const { canvas } = surface('The typical scenario', (pen, width, height) =>
    drawScene(pen, width, height, { replay, run, time: null, camera: cameraOver(replay) }));
  return el('figure', {}, canvas, run && el('figcaption', {}, `Typical, as ${run.algorithm} walks it`));
}

/**
 * @param {string} title
 * @param {[string, string[]][]} rows each algorithm with its behaviours, the commonest first
 */
function behaviourList(title, rows) {
  return el('div', {}, el('p', { class: 'note' }, title),
    el('dl', {}, rows.flatMap(([algorithm, words]) =>
      [el('dt', {}, algorithm), ...(words.length > 0 ? words : ['none']).slice(0, MOST_BEHAVIOURS).map((each) => el('dd', {}, each))])));
}

/** @param {Behaviour[]} behaviours of one family */
function storedBehaviours(behaviours) {
  const algorithms = [...new Set(behaviours.map((each) => each.algorithm))];
  return behaviourList("Commonest behaviours, by share of the family:", algorithms.map((algorithm) => [
    algorithm,
    behaviours.filter((each) => each.algorithm === algorithm && each.share > 0)
      .sort((a, b) => b.share - a.share)
      .map((each) => `${each.rule}\u00a0${each.share < 0.005 ? '<1' : fixed(100 * each.share, 0)}%`),
  ]));
}

/** @param {Replay} replay */
function typicalBehaviours(replay) {
  return behaviourList('Commonest behaviours in the typical scenario:', replay.runs.map((run) => [
    run.algorithm ?? '',
    [...new Set(run.episodes.map((episode) => episode.rule))]
      .map((rule) => ({ rule, count: run.episodes.filter((episode) => episode.rule === rule).length }))
      .sort((a, b) => b.count - a.count)
      .map(({ rule, count }) => `${rule}\u00a0×${count}`),
  ]));
}

/**
 * @param {number} place of the category
 * @param {string[]} panel
 * @param {(index: number) => void} choose
 */
export async function familiesSection(place, panel, choose) {
  /** @type {[Family[], Behaviour[]]} */
  const [families, behaviours] = await Promise.all([loadTable(`${place}/families`), loadTable(`${place}/behaviours`)]);
  if (families.length === 0) return [];
  const cards = await Promise.all(families.map(async (family, number) => {
    const packet = `${place}/replay/${family.index}`;
    const replay = hasPacket(packet) && await loadReplay(packet);
    const stored = behaviours.filter((each) => each.family === number);
    return el('li', {},
      el('h4', {}, `Family ${number}`, el('small', {}, counted(family.size, 'scenario'))),
      el('p', { class: 'traits' }, family.words),
      replay ? thumbnail(replay, panel) : el('div'),
      el('p', { class: 'note' }, `Panel: ${MEASURES.map((measure) => `${measure.key}\u00a0${measured(measure, family[measure.key])}`).join(', ')}`),
      stored.length > 0 ? storedBehaviours(stored) : replay && replay.runs.length > 0 ? typicalBehaviours(replay) : el('div'),
      el('button', { type: 'button', click: () => choose(family.index) }, `Open scenario ${family.index}`));
  }));
  return [
    el('h3', {}, 'Families of hard scenarios'),
    el('p', {}, "The two sets, grouped by their features and by how the panel fares. A family's traits compare it with the other hard scenarios. ",
      'A meeting is where two agents would come close without steering, and a knot is many meetings at once. A busy agent has many.'),
    el('ul', { class: 'families' }, cards),
  ];
}
