// Each algorithm on a category's failure and challenge sets.
import { el, scrollingTable } from './dom.js';
import { meanCell } from './findings.js';
import { MEASURES, interval, listed, measured } from './format.js';
import { SETS } from './surface.js';

/** @typedef {import('./packets.js').Category} Category */
/** @typedef {import('./packets.js').HeldOut} HeldOut */

const HARD_SETS = /** @type {const} */ (['failure', 'challenge']);

/**
 * @param {import('./format.js').Measure} measure
 * @param {(number | null)[]} estimate its value, and the ends of its interval
 */
function estimateWords(measure, [value, low, high]) {
  const range = interval(measure, low, high);
  return measured(measure, value) + (range && ` (${range})`);
}

/** @param {Category} category */
function thresholdWords(category) {
  const parts = HARD_SETS.filter((set) => category[set] > 0).map((set) =>
    `${estimateWords(MEASURES[0], [category[`${set}_threshold`], category[`${set}_threshold_low`], category[`${set}_threshold_high`]])} for the ${set} set`);
  return `The threshold of panel quality is ${listed(parts)}.`;
}

/**
 * @param {import('./packets.js').Stability} row
 * @param {boolean} hasRepeats
 */
function stabilityWords(row, hasRepeats) {
  const share = { ...MEASURES[1], decimals: 0 };
  const parts = HARD_SETS.filter((set) => row[`${set}_nudged`]).map((set) =>
    `${estimateWords(share, [row[`${set}_kept`], row[`${set}_kept_low`], row[`${set}_kept_high`]])} of the ${row[`${set}_nudged`]} tried from the ${set} set`);
  return `${hasRepeats ? 'On fresh repeats' : 'With every start moved by 1 cm'}, ${listed(parts)} stay within their set's threshold.`;
}

/**
 * @param {HeldOut} row
 * @param {string} set
 */
function heldOutMeans(row, set) {
  const entries = Object.entries(row).filter(([column]) => column.startsWith(`${set}_`));
  const means = Object.fromEntries(entries.map(([column, value]) => [column.slice(set.length + 1), value]));
  return entries.length > 0 ? /** @type {import('./packets.js').Means} */ (means) : undefined;
}

/**
 * @param {Category} category
 * @param {HeldOut[]} heldOut of this category
 */
function setsTable({ standings }, heldOut) {
  const sets = SETS.filter((set) => standings.some((each) => each.set === set.key));
  /** @param {(set: string) => import('./packets.js').Means | undefined} meansOn */
  const cells = (meansOn) => sets.flatMap((set) => MEASURES.map((measure) => meanCell(measure, meansOn(set.key))));
  const bodies = standings.filter((each) => each.set === 'all').map(({ algorithm, in_panel }) => {
    const without = heldOut.find((row) => row.algorithm === algorithm);
    return el('tbody', {},
      el('tr', {}, el('th', { scope: 'row' }, algorithm, el('small', {}, in_panel ? 'on the panel' : 'outside the panel')),
        cells((set) => standings.find((each) => each.algorithm === algorithm && each.set === set))),
      without && el('tr', { class: 'aside' },
        el('th', { scope: 'row', 'aria-label': `${algorithm}, on sets chosen without it` }, 'chosen without it'),
        cells((set) => heldOutMeans(without, set))));
  });
  const head = [
    el('tr', {}, el('td'), sets.map((set) =>
      el('th', { scope: 'colgroup', colspan: MEASURES.length, class: 'group', style: `--mark:${set.colour}` }, set.title))),
    el('tr', {}, el('th', { scope: 'col', class: 'words' }, 'Algorithm'),
      sets.flatMap(() => MEASURES.map((measure) => el('th', { scope: 'col' }, measure.title)))),
  ];
  return scrollingTable('Results on the sets', head, ...bodies);
}

/**
 * @param {import('./packets.js').Study} study
 * @param {Category} category
 */
export function setsSection(study, category) {
  if (category.failure + category.challenge === 0 || category.has_witnesses) return [];
  const heldOut = study.heldOut.filter((row) => row.category === category.name);
  const stability = study.stability.find((row) => row.category === category.name);
  return [
    el('h3', {}, 'The failure and challenge sets'),
    el('p', {}, 'The failure set is the lowest 1% by panel quality, and the challenge set is the rest of the lowest 10%. ',
      thresholdWords(category), ' Ranges are 95% intervals.'),
    el('p', { class: 'caution' }, el('strong', {}, 'Selection bias. '),
      `These sets were chosen for the low scores of ${listed((category.panel ?? '').split(','))}, which flatters every algorithm outside that panel. `,
      heldOut.length > 0 && 'The rows “chosen without it” give each member the same advantage: there, the other members alone chose the sets. ',
      'To rank algorithms, use whole categories.'),
    setsTable(category, heldOut),
    stability && el('p', {}, el('strong', {}, 'Stability. '), stabilityWords(stability, category.repeats > 1)),
  ];
}
