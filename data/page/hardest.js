// The sortable list of a category's hardest scenarios.
import { el, fill, scrollingTable } from './dom.js';
import { fixed, whole } from './format.js';
import { SETS } from './surface.js';

/** @typedef {import('./packets.js').Listed} Listed */
/** @typedef {{title: string, value: (scenario: Listed) => number | null,
 *    show: (value: number, scenario: Listed) => import('./dom.js').Child[]}} Column */

/**
 * What stands beside an algorithm's quality in one scenario.
 * @param {Listed} scenario
 * @param {string} name of the algorithm
 * @param {boolean} hasRepeats
 */
function outcomeCells(scenario, name, hasRepeats) {
  const clean = scenario[`clean:${name}`];
  if (hasRepeats) return [clean !== null && el('small', {}, `${fixed(100 * clean, 0)}% clean`)];
  return [el('span', { class: 'outcome' }, `${scenario[`solved:${name}`] ? '✓' : '✗'} ${scenario[`collisions:${name}`]}`),
    clean !== null && el('small', {}, clean ? 'clean' : 'not clean')];
}

/**
 * @param {string[]} algorithms
 * @param {boolean} hasRepeats
 * @returns {Column[]}
 */
function listColumns(algorithms, hasRepeats) {
  return [
    { title: 'Panel quality', value: (each) => each.quality, show: (quality) => [fixed(quality, 3)] },
    ...algorithms.map((name) => /** @type {Column} */ ({
      title: name,
      value: (each) => each[`quality:${name}`],
      show: (quality, each) => [fixed(quality, 3), ...outcomeCells(each, name, hasRepeats)],
    })),
    { title: 'Set', value: (each) => (each.set < 2 ? each.set : null), show: (set) => [SETS[set].key] },
    { title: 'Family', value: (each) => each.family, show: (family) => [family] },
    { title: 'Agents', value: (each) => each.agents, show: (count) => [whole(count)] },
    { title: 'Complexity', value: (each) => each.complexity, show: (score) => [fixed(score, 1)] },
    { title: 'Predicted', value: (each) => each.predicted, show: (loss) => [fixed(loss, 3)] },
  ];
}

/**
 * The list is one stop for the Tab key; the arrow keys move within it.
 * @param {HTMLElement} body
 * @param {KeyboardEvent} event
 */
function moveInList(body, event) {
  const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 10, PageUp: -10, End: Infinity, Home: -Infinity }[event.key];
  if (!step) return;
  const buttons = [...body.querySelectorAll('button')];
  const at = buttons.findIndex((button) => button === event.target);
  buttons[Math.max(0, Math.min(buttons.length - 1, at + step))].focus();
  event.preventDefault();
}

/**
 * @param {Listed[]} scenarios the hardest first
 * @param {string[]} algorithms
 * @param {boolean} hasRepeats
 * @param {(scenario: Listed) => boolean} canReplay
 * @param {(scenario: Listed) => void} choose
 */
export function hardestList(scenarios, algorithms, hasRepeats, canReplay, choose) {
  const columns = listColumns(algorithms, hasRepeats)
    .filter((column) => scenarios.some((each) => column.value(each) !== null));
  const rows = scenarios.map((scenario) => {
    const name = scenario.source ? `${scenario.index} (${scenario.source})` : scenario.index;
    const button = el('button', { type: 'button', tabindex: -1 },
      el('span', { class: 'play', role: 'img', 'aria-label': canReplay(scenario) ? 'Replay' : 'Choose' }, canReplay(scenario) && '▶\ufe0e'), name);
    const row = el('tr', { click: () => choose(scenario) }, el('th', { scope: 'row' }, button),
      columns.map((column) => {
        const value = column.value(scenario);
        return el('td', {}, value === null ? '–' : column.show(value, scenario));
      }));
    return { scenario, row, button };
  });
  const body = el('tbody', {}, rows.map(({ row }) => row));
  body.addEventListener('keydown', (event) => moveInList(body, event));
  const headers = [{ title: 'Scenario', value: (/** @type {Listed} */ each) => each.index }, ...columns].map((column) => {
    const header = el('th', { scope: 'col' }, el('button', { type: 'button' }, column.title));
    header.addEventListener('click', () => {
      const sign = header.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
      for (const other of headers) other.removeAttribute('aria-sort');
      header.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
      const key = (/** @type {Listed} */ each) => sign * (column.value(each) ?? sign * Number.MAX_VALUE);
      fill(body, [...rows].sort((a, b) => key(a.scenario) - key(b.scenario)).map(({ row }) => row));
    });
    return header;
  });
  const element = scrollingTable('The hardest scenarios', [el('tr', {}, headers)], body);
  element.classList.add('hardest');
  /** @param {Listed} chosen */
  const mark = (chosen) => rows.forEach(({ scenario, row, button }) => {
    row.setAttribute('aria-current', String(scenario === chosen));
    button.tabIndex = scenario === chosen ? 0 : -1;
  });
  return { element, mark };
}
