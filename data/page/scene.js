// One run of a scenario, drawn from above at one moment.
import { fixed } from './format.js';
import { ALERT, INK, SOFT_INK, circlePath, roundStep, seriesColour, strokeLine, writeText } from './surface.js';

/** @typedef {import('./packets.js').Replay} Replay */
/** @typedef {import('./packets.js').Run} Run */
/** @typedef {import('./packets.js').Track} Track */
/** @typedef {import('./surface.js').Pen} Pen */
/** @typedef {{x: number, y: number, zoom: number}} Camera its centre is in metres */
/** @typedef {{replay: Replay, run: Run | undefined, time: number | null, camera: Camera}} Scene
 *    with no time, the whole run is shown */
/** @typedef {{pen: Pen, scale: number, at: (x: number, y: number) => number[]}} Painter */

const CROWD = 40; // agents: with more, trails are short and marks are fewer
const CROWD_TRAIL = 2; // s
const LEAST_SHOWING = 0.25; // s for which a brief episode is shown

/**
 * @param {{view: number[]}} replay
 * @returns {Camera}
 */
export function cameraOver({ view }) {
  return { x: (view[0] + view[2]) / 2, y: (view[1] + view[3]) / 2, zoom: 1 };
}

/**
 * Pixels a metre.
 * @param {{replay: {view: number[]}, camera: Camera}} scene
 * @param {number} width
 * @param {number} height
 */
export function sceneScale({ replay: { view }, camera }, width, height) {
  return camera.zoom * Math.min(width / (view[2] - view[0]), height / (view[3] - view[1]));
}

/**
 * The last sample that is not after `time`, or else the first.
 * @param {Track} track
 * @param {number} time
 */
function sampleAt({ t }, time) {
  let [low, high] = [0, t.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (t[middle] <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * Whether the person is away between a sample and the next.
 * @param {Track} track
 * @param {number} sample
 */
function isGap({ t, gaps }, sample) {
  return gaps?.some((time) => t[sample] < time && time < t[sample + 1]) ?? false;
}

/**
 * Null before the track begins, in a gap, and after it ends unless the agent is stranded there.
 * @param {Track} track
 * @param {number} time
 */
function positionAt(track, time) {
  const { t, x, y } = track;
  const last = t.length - 1;
  if (last < 0 || time < t[0] - 1e-6 || (time > t[last] + 1e-6 && !track.stranded)) return null;
  const i = sampleAt(track, time);
  if (i === last) return [x[i], y[i]];
  if (time > t[i] + 1e-6 && isGap(track, i)) return null;
  const share = (time - t[i]) / (t[i + 1] - t[i]);
  return [x[i] + share * (x[i + 1] - x[i]), y[i] + share * (y[i + 1] - y[i])];
}

/**
 * @param {Pen} pen
 * @param {number} width
 * @param {number} height
 * @param {number[]} view
 * @returns {Painter}
 */
export function painterOf(pen, width, height, view, camera = cameraOver({ view })) {
  const scale = sceneScale({ replay: { view }, camera }, width, height);
  return { pen, scale, at: (x, y) => [width / 2 + (x - camera.x) * scale, height / 2 - (y - camera.y) * scale] };
}

/**
 * Draws the obstacles and a scale bar.
 * @param {Painter} painter
 * @param {number[][]} obstacles
 * @param {number} width
 * @param {number} height
 */
export function drawGround({ pen, scale, at }, obstacles, width, height) {
  Object.assign(pen, { fillStyle: '#b4b8bd', strokeStyle: '#b4b8bd', lineWidth: 0.7 });
  for (const numbers of obstacles) {
    pen.beginPath();
    if (numbers.length === 3) circlePath(pen, at(numbers[0], numbers[1]), numbers[2] * scale);
    for (let i = 0; numbers.length > 3 && i < numbers.length; i += 2) {
      const [x, y] = at(numbers[i], numbers[i + 1]);
      pen.lineTo(x, y);
    }
    pen.closePath();
    pen.fill();
    pen.stroke();
  }
  const metres = roundStep(width / 12 / scale);
  strokeLine(pen, [[8, height - 8], [8 + metres * scale, height - 8]], SOFT_INK, 1.5);
  pen.font = '11px system-ui, sans-serif';
  writeText(pen, `${fixed(metres, metres < 1 ? 2 : 0)} m`, [12 + metres * scale, height - 5], 'left');
}

/**
 * @param {Painter} painter
 * @param {import('./packets.js').Agent} agent
 */
function drawGoals({ pen, at }, agent) {
  const colour = seriesColour(agent.group);
  for (const [xmin, ymin, xmax, ymax] of agent.goals) {
    const [x, y] = at(xmin, ymin);
    const outline = xmin === xmax && ymin === ymax
      ? [[x - 4, y], [x, y - 4], [x + 4, y], [x, y + 4]]
      : [[x, y], at(xmax, ymin), at(xmax, ymax), at(xmin, ymax)];
    strokeLine(pen, [...outline, outline[0], outline[1]], colour, 1.3);
  }
}

/**
 * @param {Painter} painter
 * @param {Track} track
 * @param {number} from
 * @param {number} to
 * @param {string} colour
 */
function drawTrail({ pen, at }, track, from, to, colour) {
  /** @type {number[][]} */
  const points = [];
  const end = Math.min(to, track.t.at(-1) ?? -Infinity);
  for (let i = sampleAt(track, from); from <= end && track.t[i] <= end; i++) {
    points.push(at(track.x[i], track.y[i]));
    if (isGap(track, i)) strokeLine(pen, points.splice(0), `${colour}b0`, 1.3);
  }
  const now = positionAt(track, to);
  if (now) points.push(at(now[0], now[1]));
  strokeLine(pen, points, `${colour}b0`, 1.3);
}

/**
 * @param {Painter} painter
 * @param {Scene} scene
 * @param {number} place of the agent
 * @param {string[]} rules that fire for it now
 */
function drawAgent({ pen, scale, at }, { replay, run, time }, place, rules) {
  const agent = replay.agents[place];
  const position = run && time !== null ? positionAt(run.tracks[place], time) : agent.start;
  if (!position) return;
  const [x, y] = at(position[0], position[1]);
  const radius = Math.max(agent.radius * scale, 1.5);
  const collides = rules.includes('collision');
  const isReference = place === 0 && agent.goals.length > 0;
  circlePath(pen, [x, y], radius);
  pen.fillStyle = collides ? `${ALERT}c0` : `${seriesColour(agent.group)}${isReference ? 'e0' : '80'}`;
  pen.fill();
  Object.assign(pen, { strokeStyle: isReference ? INK : seriesColour(agent.group), lineWidth: isReference ? 2 : 1 });
  pen.stroke();
  if (radius >= 8) {
    Object.assign(pen, { font: '10px system-ui, sans-serif', textAlign: 'center' });
    pen.fillStyle = isReference || collides ? '#fff' : INK;
    pen.fillText(agent.id, x, y + 3.5, 1.8 * radius);
  }
  if (rules.length === 0 || (collides && replay.agents.length > CROWD)) return;
  circlePath(pen, [x, y], radius + 3);
  Object.assign(pen, { strokeStyle: collides ? ALERT : INK, lineWidth: collides ? 2 : 1 });
  pen.setLineDash(collides ? [] : [2, 3]);
  pen.stroke();
  pen.setLineDash([]);
}

/**
 * A cross where each collision so far began.
 * @param {Painter} painter
 * @param {Run} run
 * @param {number} from
 * @param {number} to
 */
function drawCollisions({ pen, at }, run, from, to) {
  for (const { rule, agents, start } of run.episodes) {
    if (rule !== 'collision' || start < from || start > to) continue;
    const places = agents.map((agent) => positionAt(run.tracks[agent], start)).filter((each) => each !== null);
    const mean = (/** @type {number} */ axis) => places.reduce((sum, each) => sum + each[axis], 0) / places.length;
    const [x, y] = at(mean(0), mean(1));
    for (const slant of [4, -4]) strokeLine(pen, [[x - 4, y - slant], [x + 4, y + slant]], ALERT, 2.2);
  }
}

/**
 * @param {import('./packets.js').Episode} episode
 * @param {number} time
 */
export function isShowing({ start, end }, time) {
  return time >= start && time <= Math.max(end, start + LEAST_SHOWING);
}

/**
 * @param {Pen} pen
 * @param {number} width
 * @param {number} height
 * @param {Scene} scene
 */
export function drawScene(pen, width, height, scene) {
  const { replay, run, time, camera } = scene;
  const painter = painterOf(pen, width, height, replay.view, camera);
  const to = time ?? Infinity;
  const from = replay.agents.length > CROWD && time !== null ? time - CROWD_TRAIL : -Infinity;
  drawGround(painter, replay.obstacles, width, height);
  for (const agent of replay.agents) drawGoals(painter, agent);
  run?.tracks.forEach((track, i) => drawTrail(painter, track, from, to, seriesColour(replay.agents[i].group)));
  /** @type {string[][]} */
  const firing = replay.agents.map(() => []);
  for (const episode of run?.episodes ?? []) {
    if (isShowing(episode, to)) episode.agents.forEach((agent) => firing[agent].push(episode.rule));
  }
  firing.forEach((rules, place) => drawAgent(painter, scene, place, rules));
  if (run) drawCollisions(painter, run, from, to);
  if (!replay.place) return;
  const radius = Math.max(10, 3 * replay.agents[0].radius * painter.scale);
  circlePath(pen, painter.at(replay.place[0], replay.place[1]), radius);
  Object.assign(pen, { strokeStyle: INK, lineWidth: 1.2 });
  pen.setLineDash([6, 4]);
  pen.stroke();
  pen.setLineDash([]);
}
