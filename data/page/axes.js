// The frame of a chart: scales, ticks and titles.
import { fixed, whole } from './format.js';
import { RULE, roundStep, strokeLine, writeText } from './surface.js';

/** @typedef {{title: string, least: number, most: number, log?: boolean}} Axis */

/**
 * An axis with a little room around the values.
 * @param {string} title
 * @param {number[]} values
 * @returns {Axis}
 */
export function axisOver(title, values) {
  const least = values.reduce((a, b) => Math.min(a, b));
  const most = values.reduce((a, b) => Math.max(a, b));
  const room = (most - least) * 0.03 || 0.05 * Math.max(Math.abs(most), 1);
  return { title, least: least - room, most: most + room };
}

/**
 * @param {Axis} axis
 * @param {number} count about as many as are wanted
 * @returns {[number, string][]}
 */
function ticks(axis, count) {
  if (axis.log) {
    const length = Math.floor(Math.log10(axis.most)) + 1;
    return Array.from({ length }, (_, power) => [10 ** power, whole(10 ** power)]);
  }
  const step = roundStep((axis.most - axis.least) / count);
  const first = Math.ceil(axis.least / step);
  const decimals = Math.max(0, -Math.floor(Math.log10(step)));
  return Array.from({ length: Math.floor(axis.most / step + 1e-9) - first + 1 }, (_, i) => {
    const value = (first + i) * step;
    return [value, step >= 1000 ? whole(value) : fixed(value, Math.min(decimals, 9))];
  });
}

/**
 * @param {Axis} axis
 * @param {number} from
 * @param {number} to
 * @returns {(value: number) => number}
 */
function scaleOf(axis, from, to) {
  /** @param {number} value */
  const warp = (value) => (axis.log ? Math.log(Math.max(value, axis.least)) : value);
  const [least, most] = [warp(axis.least), warp(axis.most)];
  return (value) => from + ((to - from) * (warp(value) - least)) / (most - least);
}

/**
 * Draws the frame, and returns where values lie in it.
 * @param {import('./surface.js').Pen} pen
 * @param {number} width
 * @param {number} height
 * @param {Axis} across
 * @param {Axis} up
 */
export function drawAxes(pen, width, height, across, up) {
  const [left, right, top, bottom] = [48, width - 14, 26, height - 40];
  const x = scaleOf(across, left, right);
  const y = scaleOf(up, bottom, top);
  for (const [value, text] of ticks(up, (bottom - top) / 32)) {
    strokeLine(pen, [[left, y(value)], [right, y(value)]], RULE, 1);
    writeText(pen, text, [left - 6, y(value) + 4], 'right');
  }
  strokeLine(pen, [[left, bottom], [right, bottom]], '#999', 1);
  for (const [value, text] of ticks(across, (right - left) / 56)) {
    strokeLine(pen, [[x(value), bottom], [x(value), bottom + 4]], '#999', 1);
    writeText(pen, text, [x(value), bottom + 17], 'center');
  }
  writeText(pen, across.title, [(left + right) / 2, height - 5], 'center');
  writeText(pen, up.title, [2, 13], 'left');
  return { x, y, top, bottom };
}
