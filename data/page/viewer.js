// The replay viewer: the runs of one scenario side by side, on one clock and one camera.
import { replayClock } from './clock.js';
import { commandLine, el } from './dom.js';
import { counted, fixed, operand, shellCommand } from './format.js';
import { loadTable } from './packets.js';
import { cameraOver, drawScene, sceneScale } from './scene.js';
import { surface } from './surface.js';
import { timeline } from './timeline.js';

/** @typedef {import('./packets.js').Replay} Replay */
/** @typedef {import('./packets.js').Run} Run */
/** @typedef {import('./scene.js').Camera} Camera */

/** @param {Replay} replay */
function radiusWords({ agents }) {
  const { radius } = agents[0];
  return agents.every((agent) => agent.radius === radius) && `Collisions are overlaps of discs with a radius of ${radius} m; --radius sets another.`;
}

/** @param {Run} run */
function outcomeWords(run) {
  if (run.robot) return `${run.robot === 'success' ? '✓' : '✗'}\u00a0as a robot: ${run.robot}`;
  const stranded = run.tracks.filter((track) => track.stranded).length;
  return [
    run.clean ? '✓ clean' : '✗ not clean',
    run.solved ? 'solved' : 'not solved',
    `quality ${fixed(run.quality, 3)}`,
    counted(run.collisions, 'collision'),
    ...(stranded > 0 ? [`${counted(stranded, 'never arrives', 'never arrive')}`] : []),
  ].map((words) => words.replaceAll(' ', '\u00a0')).join('\u00a0· ');
}

/**
 * @param {Replay} replay
 * @param {Camera} camera
 * @param {HTMLCanvasElement} canvas
 * @param {() => void} repaint
 */
function allowPanning(replay, camera, canvas, repaint) {
  /** @param {number} right pixels
   *  @param {number} down */
  const pan = (right, down) => {
    const { view } = replay;
    const scale = sceneScale({ replay, camera }, canvas.clientWidth, canvas.clientHeight);
    camera.x = Math.max(view[0], Math.min(view[2], camera.x + right / scale));
    camera.y = Math.max(view[1], Math.min(view[3], camera.y - down / scale));
    repaint();
  };
  canvas.addEventListener('pointermove', (event) => {
    if (event.buttons === 1 && camera.zoom > 1) pan(-event.movementX, -event.movementY);
  });
  canvas.addEventListener('keydown', (event) => {
    const step = { ArrowLeft: [-30, 0], ArrowRight: [30, 0], ArrowUp: [0, -30], ArrowDown: [0, 30] }[event.key];
    if (!step || camera.zoom === 1) return;
    pan(step[0], step[1]);
    event.preventDefault();
  });
}

/**
 * @param {Replay} replay
 * @param {Camera} camera
 * @param {() => void} repaint
 */
function zoomButtons(replay, camera, repaint) {
  /** @param {number} factor */
  const zoom = (factor) => {
    camera.zoom = Math.min(camera.zoom * factor, 256);
    if (camera.zoom <= 1) Object.assign(camera, cameraOver(replay));
    repaint();
  };
  return el('span', { class: 'zoom' },
    el('button', { type: 'button', 'aria-label': 'Zoom out', click: () => zoom(0.5) }, '−'),
    el('button', { type: 'button', 'aria-label': 'Zoom in', click: () => zoom(2) }, '+'));
}

/** @param {Replay} replay */
function viewerNote(replay) {
  return el('p', { class: 'note' },
    replay.agents[0].goals.length > 0 && 'Colours are groups, diamonds are goals, and the outlined agent is the reference agent. ',
    replay.runs.some((run) => run.witness) && 'The witness is the stored run that proves that the scenario can be solved. ',
    replay.runs.length > 0 && [
      'A cross marks where a collision began, and a dotted ring an agent that shows a behaviour. Collisions up to 2\u00a0cm deep leave a run clean. ',
      "Press a behaviour's name to go to its next episode. On the slider, space plays and the arrow keys step. ",
      `Positions are kept at least ${fixed(replay.step, 1)} s apart; figures and behaviours come from every frame.`,
    ]);
}

/**
 * The commands that make each run again.
 * @param {string} file
 * @param {string | null} scenario
 * @param {Run[]} runs
 * @param {string[]} reading the options that the file is read with
 */
export function traceCommands(file, scenario, runs, reading = []) {
  const selection = scenario === null ? [] : ['-s', scenario];
  const commands = runs.flatMap(({ algorithm, witness }) => (algorithm === null || witness ? [] : [
    commandLine(shellCommand('trace', operand(file), ...reading, ...selection, '-a', algorithm, '-o', `${algorithm.replace(/[^\w.-]+/g, '-')}.csv`)),
  ]));
  return commands.length > 0 && el('div', { class: 'commands' },
    el('p', { class: 'note' }, `To make these runs again, in the folder of ${file}:`), commands);
}

/**
 * What stands in place of a replay that the page lacks.
 * @param {string} file
 * @param {string} scenario
 */
export function viewCommand(file, scenario) {
  return [el('p', {}, 'Its replay is not in this page. This command makes a page of it:'),
    commandLine(shellCommand('view', operand(file), '-s', scenario, '-o', 'replay.html'))];
}

/**
 * The width of a panel over its height.
 * @param {Replay} replay
 */
function aspectOf({ view }) {
  return Math.max(0.8, Math.min(2, (view[2] - view[0]) / (view[3] - view[1])));
}

export function prefersStillness() {
  return matchMedia('(prefers-reduced-motion: reduce)').matches;
}

/**
 * @param {Replay} replay
 * @param {boolean} playing whether it starts by itself, unless the reader has asked for stillness
 */
export async function viewer(replay, playing) {
  /** @type {Map<string, string>} */
  const rules = new Map((await loadTable('rules')).map((rule) => [rule.name, rule.about]));
  const tracks = replay.runs.flatMap((run) => run.tracks).filter((track) => track.t.length > 0);
  const first = tracks.reduce((time, { t }) => Math.min(time, t[0]), tracks[0]?.t[0] ?? 0);
  const last = tracks.reduce((time, { t }) => Math.max(time, t[t.length - 1]), first);
  const camera = cameraOver(replay);
  const clock = replayClock(first, last, () => repaint());
  const panels = (replay.runs.length > 0 ? replay.runs : [undefined]).map((run) => {
    const scene = surface(`${run?.algorithm ?? 'The agents'}, seen from above`, (pen, width, height) =>
      drawScene(pen, width, height, { replay, run, time: clock.now(), camera }));
    allowPanning(replay, camera, scene.canvas, () => repaint());
    const lanes = run && timeline(replay, run, rules, clock);
    const panel = el('div', { class: run?.witness ? 'panel witness' : 'panel' },
      el('div', {}, run?.algorithm && el('h4', {}, run.algorithm),
        run && el('p', { class: 'note' }, run.quality === null ? radiusWords(replay) : outcomeWords(run))),
      scene.canvas, lanes?.element);
    return { panel, scene, lanes };
  });
  const element = el('div', { class: 'viewer', style: `--aspect:${aspectOf(replay)}` },
    replay.runs.length > 0 && el('div', { class: 'controls' }, clock.controls, zoomButtons(replay, camera, () => repaint())),
    el('div', { class: 'panels' }, panels.map(({ panel }) => panel)),
    viewerNote(replay));

  function repaint() {
    element.style.setProperty('--played', String((clock.now() - first) / (last - first || 1)));
    element.classList.toggle('zoomed', camera.zoom > 1);
    for (const { scene, lanes } of panels) {
      scene.canvas.tabIndex = camera.zoom > 1 ? 0 : -1;
      scene.repaint();
      lanes?.show(clock.now());
    }
  }

  clock.seek(first);
  if (playing && !prefersStillness()) clock.toggle();
  return element;
}
