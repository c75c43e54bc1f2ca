// A category's charts: the distribution of quality, and its scenarios as points.
import { axisOver, drawAxes } from './axes.js';
import { el, swatch } from './dom.js';
import { counted, fixed, listed, whole } from './format.js';
import { INK, SETS, circlePath, strokeLine, surface, writeText } from './surface.js';

/** @typedef {import('./packets.js').Category} Category */
/** @typedef {import('./packets.js').Listed} Listed */
/** @typedef {import('./packets.js').Point} Point */
/** @typedef {{from: number, to: number, failure: number, challenge: number, rest: number}} Bin */
/** @typedef {{title: string, caption: string, keys: (keyof Point)[], axes: string[]}} Scatter */
/** @typedef {{points: Point[], hardest: Listed[], chosen: Listed | null,
 *    choose: (scenario: Listed) => void}} Cloud */
/** @typedef {Record<string, number>} Component its share of the variance, and each feature's loading */

/** @type {Record<string, string>} */
const FEATURE_WORDS = {
  f_i: 'meetings', f_i_ref: "the reference agent's meetings",
  f_o: 'meetings near obstacles', f_o_ref: "the reference agent's meetings near obstacles",
  f_ci: 'meetings close together', f_ci_ref: "the reference agent's meetings close together",
  f_open: 'open area', f_og: 'separate obstacles',
};

/**
 * @param {string} title
 * @param {string} caption
 * @param {HTMLCanvasElement} canvas
 */
function chartFigure(title, caption, canvas) {
  return el('figure', { class: 'chart' }, el('h4', {}, title), canvas, el('figcaption', {}, caption));
}

/**
 * @param {Category} category
 * @param {Bin[]} bins
 */
function histogram(category, bins) {
  /** @param {Bin} bin */
  const heights = (bin) => [bin.failure, bin.failure + bin.challenge, bin.failure + bin.challenge + bin.rest];
  const across = { title: 'Panel quality', least: bins[0].from, most: bins[bins.length - 1].to };
  const most = 3 * Math.max(...bins.map((bin) => heights(bin)[2]), 4);
  const title = 'Distribution of quality';
  const { canvas } = surface(title, (pen, width, height) => {
    const up = { title: 'Scenarios (log scale)', least: 0.5, most, log: true };
    const { x, y, top, bottom } = drawAxes(pen, width, height, across, up);
    for (const bin of bins) {
      for (const set of [2, 1, 0]) {
        const level = y(heights(bin)[set]);
        pen.fillStyle = SETS[set].colour;
        pen.fillRect(x(bin.from), level, x(bin.to) - x(bin.from) - 1, bottom - level);
      }
    }
    // The failure set's label goes last, so that the other line does not strike it through.
    [category.challenge_threshold, category.failure_threshold].forEach((threshold, row) => {
      if (threshold === null) return;
      const [at, level, set] = [x(threshold), top + 4 + 16 * row, 1 - row];
      const side = at < 150 ? 1 : -1;
      pen.setLineDash([3, 3]);
      strokeLine(pen, [[at, level - 10], [at, bottom]], INK, 1);
      pen.setLineDash([]);
      writeText(pen, `${SETS[set].key} ≤ ${fixed(threshold, 3)}`, [at + 4 * side, level],
        side > 0 ? 'left' : 'right', INK);
    });
  });
  return chartFigure(title, `All ${counted(category.scenarios, 'scenario')}. The log scale lets the few hard ones show.`, canvas);
}

/**
 * @param {Scatter} chart
 * @param {Cloud} cloud
 */
function scatter(chart, cloud) {
  const all = [...cloud.points, ...cloud.hardest];
  const [across, up] = chart.keys.map((key, i) => axisOver(chart.axes[i], all.map((point) => point[key] ?? 0)));
  /** @type {(point: Point) => number[]} */
  let place = () => [NaN, NaN];
  const { canvas, repaint } = surface(`${chart.title}. ${chart.caption}`, (pen, width, height) => {
    const { x, y } = drawAxes(pen, width, height, across, up);
    place = (point) => [x(point[chart.keys[0]] ?? 0), y(point[chart.keys[1]] ?? 0)];
    const dense = cloud.points.length > 1500;
    for (const set of [2, 1, 0]) {
      pen.fillStyle = SETS[set].colour;
      pen.globalAlpha = dense ? [0.9, 0.55, 0.3][set] : 0.85;
      for (const point of cloud.points.filter((each) => each.set === set)) {
        circlePath(pen, place(point), (dense ? 1.5 : 2.4) + (set === 0 ? 0.8 : 0));
        pen.fill();
      }
    }
    if (!cloud.chosen) return;
    circlePath(pen, place(cloud.chosen), 7);
    Object.assign(pen, { globalAlpha: 1, strokeStyle: INK, lineWidth: 2 });
    pen.stroke();
  });
  /** @param {MouseEvent} event */
  const pointedAt = (event) => {
    let [nearest, reach] = [/** @type {Listed | null} */ (null), 8];
    for (const scenario of cloud.hardest) {
      const [x, y] = place(scenario);
      const distance = Math.hypot(x - event.offsetX, y - event.offsetY);
      if (distance < reach) [nearest, reach] = [scenario, distance];
    }
    return nearest;
  };
  canvas.addEventListener('mousemove', (event) => {
    const scenario = pointedAt(event);
    canvas.style.cursor = scenario ? 'pointer' : '';
    canvas.title = scenario ? `Scenario ${scenario.index}` : '';
  });
  canvas.addEventListener('click', (event) => {
    const scenario = pointedAt(event);
    if (scenario) cloud.choose(scenario);
  });
  return { figure: chartFigure(chart.title, chart.caption, canvas), repaint };
}

/**
 * What grows along a principal component, from its heaviest loadings.
 * @param {Component} component
 */
function componentWords(component) {
  const heavy = Object.keys(FEATURE_WORDS).filter((feature) => Math.abs(component[feature]) >= 0.35)
    .sort((a, b) => Math.abs(component[b]) - Math.abs(component[a])).slice(0, 3);
  return listed(heavy.map((feature) => `${component[feature] > 0 ? 'higher' : 'lower'} ${feature} (${FEATURE_WORDS[feature]})`))
    || 'nothing else varies';
}

/**
 * @param {Category} category
 * @param {Component[]} components
 * @returns {Scatter[]}
 */
function scatterCharts(category, components) {
  /** @param {number | null} r */
  const correlation = (r) => (r === null ? 'There is no correlation to give: one of the two does not vary.' : `Pearson's r is ${fixed(r, 2)}.`);
  return [
    { title: 'Complexity against quality', keys: ['complexity', 'quality'],
      axes: ['Complexity', 'Panel quality'],
      caption: `SteerPlex complexity, with ${category.weights === 'paper' ? "its paper's" : category.weights} weights. ${correlation(category.r_complexity)}` },
    { title: 'Prediction against quality', keys: ['predicted', 'quality'],
      axes: ['Predicted difficulty (1 − quality)', 'Panel quality'],
      caption: `Predicted from the layout, with no simulation. ${correlation(category.r_predicted)}` },
    { title: 'Map of the scenarios', keys: ['pc1', 'pc2'],
      axes: components.map(({ share }, i) => `Component ${i + 1}: ${fixed(100 * share, 0)}% of the variance`),
      caption: `Principal components of the eight features. Rightwards: ${componentWords(components[0])}. Upwards: ${componentWords(components[1])}.` },
  ];
}

/**
 * The charts that the category has data for. Call `repaint` when `cloud.chosen` changes.
 * @param {Category} category
 * @param {Bin[]} bins
 * @param {Component[]} components
 * @param {Cloud} cloud
 */
export function categoryCharts(category, bins, components, cloud) {
  const scatters = scatterCharts(category, components)
    .filter((chart) => cloud.points.length > 0 && chart.keys.every((key) => cloud.points[0][key] !== null))
    .map((chart) => scatter(chart, cloud));
  const sizes = [category.failure, category.challenge, category.scenarios - category.failure - category.challenge];
  const element = el('div', {},
    category.failure + category.challenge > 0 && el('p', { class: 'legend' },
      SETS.map((set, i) => sizes[i] > 0 && el('span', {}, swatch(set.colour), `${set.title} (${whole(sizes[i])})`))),
    el('div', { class: 'charts' }, bins.length > 0 && histogram(category, bins), scatters.map((each) => each.figure)),
    scatters.length > 0 && el('p', { class: 'note' },
      cloud.points.length < category.scenarios && `The points are an even sample of ${whole(cloud.points.length)} scenarios. `,
      'The ring marks the chosen scenario. Click the point of a hard one to choose it.'));
  return { element, repaint: () => scatters.forEach((each) => each.repaint()) };
}
