// Where on a floor plan agents have trouble: a heat map, its worst places, and their replays.
import { choices, el, fill, scrollingTable } from './dom.js';
import { counted, fixed, whole } from './format.js';
import { hasPacket, loadPlan, loadReplay, loadTable } from './packets.js';
import { drawGround, painterOf } from './scene.js';
import { INK, circlePath, strokeLine, surface } from './surface.js';
import { traceCommands, viewCommand, viewer } from './viewer.js';

/** @typedef {'effort' | 'stall' | 'collisions'} Trouble */
/** @typedef {Record<Trouble | 'x' | 'y', number>} Cell its x and y count cells, not metres */
/** @typedef {Cell & {algorithm: string, measure: Trouble, passing: number, index: number}} Place */

/** @type {{key: Trouble, title: string, unit: string, decimals: number, meaning: string}[]} */
const TROUBLES = [
  { key: 'effort', title: 'Lost effort', unit: ' J/kg', decimals: 2, meaning: 'Effort lost by each passing agent' },
  { key: 'stall', title: 'Stalls', unit: ' s', decimals: 2, meaning: 'Time that each passing agent stalls' },
  { key: 'collisions', title: 'Collisions', unit: '', decimals: 3, meaning: 'Collisions of each passing agent' },
];

/** From pale yellow to dark red, as in the printed figure. */
const HEAT_STOPS = [[255, 251, 230], [254, 217, 118], [253, 141, 60], [227, 26, 28], [103, 0, 31]];

/** @param {number} share */
function heatColour(share) {
  const along = Math.min(share, 0.9999) * (HEAT_STOPS.length - 1);
  const [from, to] = HEAT_STOPS.slice(Math.floor(along));
  return `rgb(${from.map((value, i) => Math.round(value + (to[i] - value) * (along % 1)))})`;
}

/**
 * The plan, and all that agents have passed outside it.
 * @param {import('./packets.js').Plan} plan
 * @param {Cell[]} cells
 * @param {number} size of a cell, in metres
 */
function heatView(plan, cells, size) {
  const view = cells.reduce(([xmin, ymin, xmax, ymax], { x, y }) =>
    [Math.min(xmin, x * size), Math.min(ymin, y * size), Math.max(xmax, x * size), Math.max(ymax, y * size)],
  plan.obstacles.length > 0 ? plan.view : [Infinity, Infinity, -Infinity, -Infinity]);
  const margin = 0.03 * Math.max(view[2] - view[0], view[3] - view[1], size);
  return view.map((edge, i) => (i < 2 ? edge - margin : edge + margin));
}

/**
 * @param {import('./packets.js').Plan} plan
 * @param {{cells: Cell[], size: number, key: Trouble, highest: number, places: Place[]}} heat
 */
function heatPicture(plan, { cells, size, key, highest, places }) {
  const view = heatView(plan, cells, size);
  const { canvas } = surface('The heat map on the floor plan', (pen, width, height) => {
    const painter = painterOf(pen, width, height, view);
    const side = size * painter.scale + 0.6; // cells overlap a little, so that no seams show
    for (const cell of cells) {
      const [x, y] = painter.at(cell.x * size, cell.y * size);
      pen.fillStyle = heatColour(cell[key] / highest);
      pen.fillRect(x - side / 2, y - side / 2, side, side);
    }
    drawGround(painter, plan.obstacles, width, height);
    Object.assign(pen, { font: 'bold 11px system-ui, sans-serif', textAlign: 'center' });
    for (const [rank, place] of [...places.entries()].reverse()) {
      const [x, y] = painter.at(place.x, place.y);
      const label = [Math.min(x + 16, width - 9), Math.max(y - 16, 9)];
      strokeLine(pen, [[x, y], label], INK, 1);
      circlePath(pen, label, 8);
      pen.fillStyle = INK;
      pen.fill();
      pen.fillStyle = '#fff';
      pen.fillText(String(rank + 1), label[0], label[1] + 4);
    }
  });
  canvas.style.aspectRatio = String(Math.max(0.8, Math.min(4, (view[2] - view[0]) / (view[3] - view[1]))));
  return canvas;
}

/**
 * @param {Place[]} places
 * @param {string} category
 * @param {(place: Place) => void} choose
 */
function placesTable(places, category, choose) {
  const titles = ['Scenario', 'x (m)', 'y (m)', ...TROUBLES.map(({ title }) => title), 'Passing'];
  return scrollingTable('The worst places',
    [el('tr', {}, el('th', { scope: 'col', class: 'words' }, 'Place'), titles.map((title) => el('th', { scope: 'col' }, title)))],
    el('tbody', {}, places.map((place, rank) => el('tr', {}, el('th', { scope: 'row' }, rank + 1),
      el('td', {}, el('button', { type: 'button', click: () => choose(place) }, `▶\ufe0e ${category}/${place.index}`)),
      el('td', {}, fixed(place.x, 1)), el('td', {}, fixed(place.y, 1)),
      TROUBLES.map(({ key, decimals, unit }) => el('td', {}, fixed(place[key], decimals) + unit)),
      el('td', {}, whole(place.passing))))));
}

/**
 * @param {import('./packets.js').Study} study
 * @param {number} category its place in the study
 * @param {Place} place
 */
async function placeReplay(study, category, place) {
  const name = `${study.categories[category].name}/${place.index}`;
  const packet = `${category}/replay/${place.index}`;
  const title = el('h4', {}, `Scenario ${name}, at (${fixed(place.x, 1)}, ${fixed(place.y, 1)})`);
  if (!hasPacket(packet)) return [title, ...viewCommand(study.about.file, name)];
  const replay = await loadReplay(packet);
  const runs = replay.runs.filter((run) => run.algorithm === place.algorithm || run.witness);
  return [title, el('p', { class: 'note' }, 'The dashed circle marks the place.'),
    await viewer({ ...replay, runs, place: [place.x, place.y] }, true), traceCommands(study.about.file, name, runs)];
}

/**
 * @param {import('./packets.js').Study} study
 * @param {number} category its place in the study
 */
async function categoryHeat(study, category) {
  const { name } = study.categories[category];
  const maps = await loadTable(`${category}/heat`);
  const plan = await loadPlan(`${category}/plan`);
  /** @type {Place[]} */
  const allPlaces = await loadTable(`${category}/places`);
  const body = el('div');
  const chosen = { algorithm: 0, measure: 0 };
  let requests = 0; // unpacking takes a moment, and only the last request may be shown

  /** @param {Partial<typeof chosen>} change */
  async function show(change) {
    const { algorithm, measure } = Object.assign(chosen, change);
    const request = ++requests;
    const cells = await loadTable(`${category}/heat/${algorithm}`);
    const { key, meaning, unit, decimals } = TROUBLES[measure];
    const places = allPlaces.filter((place) => place.measure === key && place.algorithm === maps[algorithm].algorithm);
    const highest = Math.max(0, ...places.map((place) => place[key])) || 1;
    const replay = el('div', { class: 'place' });
    /** @param {Place} place */
    const choose = async (place) => {
      const own = ++requests;
      const content = await placeReplay(study, category, place);
      if (own !== requests) return;
      fill(replay, content);
      replay.scrollIntoView({ block: 'nearest' });
    };
    if (request !== requests) return;
    fill(body, heatPicture(plan, { cells, size: maps[algorithm].cell, key, highest, places }),
      el('p', { class: 'ramp note' }, `${meaning}:`, el('span', {}, '0',
        el('i', { style: `background:linear-gradient(to right,${HEAT_STOPS.map((stop) => `rgb(${stop})`)})` }), fixed(highest, decimals) + unit)),
      places.length > 0 ? placesTable(places, name, choose) : el('p', {}, 'No place has trouble of this kind.'), replay);
  }

  await show({});
  return el('div', { class: 'heat' }, el('h3', {}, name),
    el('p', {}, `The map sums the runs of ${counted(maps[0].scenarios, 'scenario')}. Each algorithm has its own colour scale. `,
      'Each listed place names the scenario that had most trouble there; press it to watch.',
      maps[0].maps_differ > 0 && ' The scenarios have different obstacles, and the map shows those of the first.'),
    choices(`heat-algorithm-${category}`, 'Algorithm of the heat map', maps.map((map) => map.algorithm), (algorithm) => show({ algorithm })),
    choices(`heat-measure-${category}`, 'Measure of the heat map', TROUBLES.map(({ title }) => title), (measure) => show({ measure })),
    body);
}

/**
 * A part for each category that has a heat map.
 * @param {import('./packets.js').Study} study
 */
export function heatMaps(study) {
  return Promise.all([...study.categories.keys()].filter((category) => hasPacket(`${category}/heat`))
    .map((category) => categoryHeat(study, category)));
}
