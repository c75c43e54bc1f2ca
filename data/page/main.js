// Puts the page together: the report of a study, or one replay.
import { el } from './dom.js';
import { counted, fixed, operand } from './format.js';
import { loadReplay, loadTable } from './packets.js';
import { sketchSection } from './sketch.js';
import { studyPage } from './study.js';
import { traceCommands, viewer } from './viewer.js';

/** @typedef {{id: string, title: string, content: import('./dom.js').Child[]}} Section */
/** @typedef {{summary: string, sections: (Section | false)[], trajectory?: string[], opened?: () => void}} Page */

/**
 * @param {import('./packets.js').About} about
 * @returns {Promise<Page>}
 */
async function replayPage(about) {
  const replay = await loadReplay('replay');
  const options = await loadTable('options');
  const { view, agents, runs } = replay;
  /** @param {typeof options} some */
  const flags = (some) => some.flatMap(({ name, value }) => [`--${name}`, value]);
  const reading = flags(options.filter(({ name }) => name !== 'select'));
  const content = [await viewer(replay, false), traceCommands(about.file, about.scenario, runs, reading)];
  return {
    summary: `${counted(agents.length, 'agent')}, in a view of ${fixed(view[2] - view[0], 0)} by ${fixed(view[3] - view[1], 0)} m.`,
    sections: [{ id: 'replay', title: 'Replay', content }],
    trajectory: runs[0].algorithm === null ? [operand(about.file), ...flags(options)] : undefined,
  };
}

async function start() {
  /** @type {import('./packets.js').About[]} */
  const [about] = await loadTable('about');
  const page = await (about.kind === 'study' ? studyPage(about) : replayPage(about));
  const sections = [
    ...page.sections.filter((section) => section !== false),
    { id: 'sketch', title: 'Sketch pad', content: sketchSection(page.trajectory ?? ['TRAJECTORY']) },
  ];
  const title = about.scenario === null ? about.file : `${about.scenario} in ${about.file}`;
  document.title = `${title} · steerspace`;
  document.body.prepend(
    el('header', {}, el('p', { class: 'brand' }, `steerspace ${about.kind === 'study' ? 'report' : 'viewer'}`),
      el('h1', {}, title), el('p', {}, page.summary),
      el('nav', {}, sections.map((each) => el('a', { href: `#${each.id}` }, each.title)))),
    el('main', {}, sections.map((each) => el('section', { id: each.id }, el('h2', {}, each.title), each.content))),
    el('footer', {}, `Made by steerspace ${about.version}. Its algorithms are its own implementations of published methods.`));
  page.opened?.();
}

// The files are joined in order of their names, and by this event all of them have run.
addEventListener('DOMContentLoaded', () => start().catch((error) => {
  document.body.prepend(el('p', { class: 'caution' }, `This page cannot be shown. It needs a browser from 2023 or later, and the whole of its file. (${error})`));
  throw error;
}));
