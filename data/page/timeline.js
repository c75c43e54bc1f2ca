// A run's time line: a lane for its collisions, and one for each behaviour that was detected.
import { el, fill } from './dom.js';
import { counted, fixed, whole } from './format.js';
import { isShowing } from './scene.js';
import { ALERT, surface } from './surface.js';

/** @typedef {import('./packets.js').Episode} Episode */
/** @typedef {import('./clock.js').Clock} Clock */

/**
 * @param {string} rule
 * @param {string} about
 * @param {Episode[]} episodes in order of their start
 * @param {Clock} clock
 */
function lane(rule, about, episodes, clock) {
  const span = clock.last - clock.first || 1;
  const times = episodes.slice(0, 5).map(({ start, end }) => `${fixed(start, 1)} to ${fixed(end, 1)} s`);
  const { canvas } = surface(`${rule}: ${times.join(', ')}`, (pen, width, height) => {
    pen.fillStyle = rule === 'collision' ? `${ALERT}c0` : '#33228870';
    for (const { start, end } of episodes) {
      const scale = (width - 2) / span;
      pen.fillRect((start - clock.first) * scale, 0, Math.max((end - start) * scale, 2.5), height);
    }
  });
  canvas.addEventListener('click', (event) => clock.seek(clock.first + (event.offsetX / canvas.clientWidth) * span));
  const next = () => clock.seek((episodes.find(({ start }) => start > clock.now() + 1e-6) ?? episodes[0]).start);
  return el('div', { class: 'lane' },
    el('button', { type: 'button', title: `${about || rule}. Press to go to the next.`, click: next }, `${rule} ×${whole(episodes.length)}`),
    el('div', { class: 'track' }, canvas));
}

/**
 * @param {import('./packets.js').Replay} replay
 * @param {import('./packets.js').Run} run
 * @param {Map<string, string>} rules what each one means, in the order of the lanes
 * @param {Clock} clock
 */
export function timeline(replay, run, rules, clock) {
  const fired = [...rules.keys()].filter((rule) => run.episodes.some((episode) => episode.rule === rule));
  const behaviours = fired.filter((rule) => rule !== 'collision');
  /** @param {string} rule */
  const laneOf = (rule) => lane(rule, rules.get(rule) ?? '', run.episodes.filter((each) => each.rule === rule), clock);
  const present = el('p', { class: 'present' });
  // On a phone the panels stand in rows, which open lanes would push off the screen.
  const open = replay.runs.length <= 2 || !matchMedia('(max-width: 40rem)').matches;
  const element = el('div', { class: 'timeline' }, fired.includes('collision') && laneOf('collision'),
    behaviours.length > 0 && el('details', { open }, el('summary', {}, counted(behaviours.length, 'behaviour')), behaviours.map(laneOf)),
    fired.length > 0 ? present : el('p', { class: 'note' }, 'No behaviour was detected.'),
    run.episodes_left_out > 0 && el('p', { class: 'note' }, `Left out for size: the last ${counted(run.episodes_left_out, 'episode')}.`));
  /** @param {number} time */
  const show = (time) => {
    const showing = run.episodes.filter((episode) => isShowing(episode, time));
    const words = fired.flatMap((rule) => {
      const agents = [...new Set(showing.filter((each) => each.rule === rule).flatMap((each) => each.agents))];
      const who = agents.length > 4 ? counted(agents.length, 'agent') : agents.sort((a, b) => a - b).map((agent) => replay.agents[agent].id).join(', ');
      return agents.length > 0 ? [`${rule} (${who})`] : [];
    });
    fill(present, words.length > 0 && `Now: ${words.join(', ')}`);
  };
  return { element, show };
}
