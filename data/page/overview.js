// The first screen: a hard scenario that plays by itself, and who leads.
import { replayClock } from './clock.js';
import { el } from './dom.js';
import { MEASURES, counted, listed, measured } from './format.js';
import { dotCell, tickCell } from './leaderboard.js';
import { hasPacket, loadReplay, loadTable } from './packets.js';
import { cameraOver, drawScene } from './scene.js';
import { surface } from './surface.js';
import { prefersStillness } from './viewer.js';

/** @typedef {import('./packets.js').Placing} Placing */

/** @param {import('./packets.js').Run} run */
function runEnd({ tracks }) {
  return Math.max(...tracks.map(({ t }) => t.at(-1) ?? 0));
}

/** @param {import('./packets.js').Run} run */
function featuredWords(run) {
  if (run.clean) return 'All arrive, and none collides.';
  const stranded = run.tracks.filter((track) => track.stranded).length;
  const faults = [
    ...(stranded > 0 ? [`${stranded} of ${run.tracks.length} never ${stranded === 1 ? 'arrives' : 'arrive'}`] : []),
    ...(run.collisions > 0 ? [counted(run.collisions, 'collision')] : []),
  ];
  return `Fails: ${faults.join(', ') || 'the run is not clean'}.`;
}

/** A failing run beside the witness. It starts again once there is nothing more to see. */
async function featuredReplay() {
  const [{ scenario }] = await loadTable('featured/about');
  const replay = await loadReplay('featured');
  const runs = replay.runs.map((run) => ({ ...run, episodes: run.episodes.filter(({ rule }) => rule === 'collision') })).reverse();
  const witness = runs.find((run) => run.witness);
  const lastCollision = runs[0].episodes.at(-1)?.start ?? 0;
  const enough = witness ? Math.max(1.5 * runEnd(witness), lastCollision) : Infinity;
  const end = Math.min(Math.max(...runs.map(runEnd)), enough);
  const aspect = (replay.view[2] - replay.view[0]) / (replay.view[3] - replay.view[1]);
  const camera = cameraOver(replay);
  const scenes = runs.map((run) => surface(`${run.algorithm}, seen from above`, (pen, width, height) =>
    drawScene(pen, width, height, { replay, run, time: clock.now(), camera })));
  const clock = replayClock(0, end + 2, () => scenes.forEach((scene) => scene.repaint()), { speed: 2, loops: true });
  clock.seek(prefersStillness() ? end : 0);
  if (!prefersStillness()) clock.toggle();
  const [button, slider, reading] = clock.controls;
  return el('figure', { class: 'featured', style: `--aspect:${Math.max(1, Math.min(4, aspect))}` },
    el('div', { class: `pair ${aspect > 2.5 ? 'stacked' : aspect > 1.8 ? 'wide' : ''}` }, runs.map((run, i) => el('div', { class: run.witness && 'witness' },
      el('h3', {}, run.algorithm), el('p', { class: 'note' }, featuredWords(run)), scenes[i].canvas))),
    el('div', { class: 'player' }, button, slider, reading),
    el('figcaption', {}, `Scenario ${scenario}, at twice its speed. Diamonds are goals, and crosses are collisions. `,
      witness && 'The witness is planned for all agents together, and proves that the scenario can be solved.'));
}

/**
 * It names a leader only if that one's interval lies above those of all the others.
 * @param {Placing[]} ranked the best first
 */
function leaderWords([best, ...others]) {
  const share = measured(MEASURES[3], best.clean);
  if (others.length === 0) return [el('strong', {}, best.algorithm), ` has ${share} clean runs.`];
  if (best.clean === 0) return [el('strong', {}, 'No algorithm'), ' has a clean run.'];
  const close = others.filter((other) => !((best.clean_low ?? 0) > (other.clean_high ?? 1)));
  if (close.length === 0) return [el('strong', {}, best.algorithm), ` leads, with ${share} clean runs.`];
  const rivals = close.length > 3 ? `${close.length} others` : listed(close.map((each) => each.algorithm));
  return [el('strong', {}, 'No clear leader:'), ` ${best.algorithm} is too close to ${rivals}.`];
}

/**
 * @param {Placing[]} placings over all categories
 * @param {string} file that they are of
 */
function overviewPlot(placings, file) {
  const ranked = placings.filter((placing) => placing.rank !== null);
  const size = counted(Math.max(...placings.map((placing) => placing.scenarios)), 'scenario');
  return el('figure', { class: 'standing' },
    ranked.length > 0 && el('p', { class: 'verdict' }, leaderWords(ranked)),
    el('table', {},
      el('thead', {}, el('tr', {}, el('th', { scope: 'col', class: 'words' }, 'Algorithm'), el('th', { scope: 'col' }, 'Clean'), tickCell([0, 50, 100]))),
      el('tbody', {}, placings.map((placing) => el('tr', { class: placing.unranked },
        el('th', { scope: 'row' }, placing.algorithm), el('td', {}, measured(MEASURES[3], placing.clean)), dotCell(placing))))),
    el('figcaption', {}, `The share of clean runs on the ${size} of ${file}, with 95% intervals. `,
      'In a clean run every agent arrives, and no overlap is deeper than 2\u00a0cm. ',
      ranked.length < placings.length && 'An open dot has no rank.'));
}

/**
 * @param {Placing[]} placings at least one
 * @param {string} file that they are of
 */
export async function overview(placings, file) {
  return [el('div', { class: 'overview' }, hasPacket('featured') && await featuredReplay(),
    overviewPlot(placings.filter((placing) => placing.overall), file))];
}
