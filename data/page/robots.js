// The robots' leaderboard: a table for each protocol.
import { commandLine, el, scrollingTable } from './dom.js';
import { MEASURES, counted, fixed, interval, measured, operand, shellCommand } from './format.js';

/** @typedef {import('./packets.js').RobotPlacing} RobotPlacing */

const HEADINGS = ['Rank', 'Robot', 'Success', 'Collision', 'Timeout', 'SPL', 'Time (s)', 'Nearest (m)', 'Close (s)', 'Jerk (m/s³)', 'Delay (s)'];

/**
 * @param {string} protocol
 * @param {RobotPlacing[]} placings
 */
function protocolTable(protocol, placings) {
  const [, , , share] = MEASURES;
  const rows = placings.map((each) => el('tr', {},
    el('td', {}, each.rank ?? '–'),
    el('th', { scope: 'row' }, each.robot, each.rank === null && el('small', {}, `only ${counted(each.scenarios, 'scenario')}`)),
    el('td', {}, el('strong', {}, measured(share, each.success)), el('small', {}, interval(share, each.success_low, each.success_high))),
    [each.collision, each.timeout].map((value) => el('td', {}, measured(share, value))),
    [each.spl, each.time, each.least_distance, each.personal_space, each.jerk, each.delay].map((value) => el('td', {}, fixed(value, 2)))));
  const head = el('tr', {}, HEADINGS.map((title) => el('th', { scope: 'col', class: title === 'Robot' && 'words' }, title)));
  return el('div', {}, el('h3', {}, `A ${protocol}`), scrollingTable(`A ${protocol}`, [head], el('tbody', {}, rows)));
}

/**
 * @param {RobotPlacing[]} placings
 * @param {string} file of the study that has them
 * @param {boolean} isHardSet
 */
export function robots(placings, file, isHardSet) {
  return [
    el('p', {}, `Here each algorithm steers only the reference agent of ${file}, as a robot among people. `,
      'Robots are ranked by success, then by SPL, and only against those with the same people and limits. ',
      isHardSet && 'The witness proves nothing about this: it steers all agents, and a robot cannot steer the people.'),
    ...[...new Set(placings.map((each) => each.protocol))].map((protocol) =>
      protocolTable(protocol, placings.filter((each) => each.protocol === protocol))),
    el('p', { class: 'note' }, 'Ranges are 95% intervals. SPL is success weighted by path length. The columns after it are means over the successes. ',
      'Nearest is the least gap to a person, Close the time within 0.5\u00a0m of one, and Delay how much later the mean person arrives.'),
    el('p', {}, 'This command ranks the built-in algorithms on wheels:'),
    commandLine(shellCommand('simulate', operand(file), '--robot', '--kinematics', 'unicycle')),
  ];
}
