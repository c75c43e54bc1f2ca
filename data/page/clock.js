// The time that all the panels of a replay share, with its controls.
import { el, fill } from './dom.js';
import { fixed } from './format.js';

/** @typedef {ReturnType<typeof replayClock>} Clock */

/**
 * Begins paused. It stops by itself once its controls have left the page.
 * @param {number} first s
 * @param {number} last s
 * @param {(time: number) => void} show
 * @param {{speed?: number, loops?: boolean}} manner
 */
export function replayClock(first, last, show, manner = {}) {
  let time = first;
  let request = 0; // of the next animation frame; 0 while paused
  const button = el('button', { type: 'button', class: 'primary', click: () => toggle() }, 'Play');
  const slider = el('input', { type: 'range', min: first, max: last, step: 'any', value: first, 'aria-label': 'Time' });
  const reading = el('span', { class: 'reading' });
  const speed = el('select', { 'aria-label': 'Speed' },
    [0.25, 0.5, 1, 2, 4, 16].map((factor) => el('option', { value: factor, selected: factor === (manner.speed ?? 1) }, `${factor}×`)));

  /** @param {number} to */
  function setTime(to) {
    time = Math.max(first, Math.min(last, to));
    slider.value = String(time);
    slider.setAttribute('aria-valuetext', `${fixed(time, 1)} seconds`);
    fill(reading, `${fixed(time, 1)} / ${fixed(last, 1)} s`);
    show(time);
  }

  function pause() {
    cancelAnimationFrame(request);
    request = 0;
    fill(button, 'Play');
  }

  function play() {
    if (time >= last) setTime(first);
    let before = performance.now();
    let wasShown = false; // the first screen is made before the rest of the page, and waits for it
    const advance = () => {
      wasShown ||= button.isConnected;
      const now = performance.now();
      // A hidden tab gets no frames, and should not find the replay over when it returns.
      if (wasShown) setTime(time + (Math.min(now - before, 250) / 1000) * Number(speed.value));
      before = now;
      if (time >= last && manner.loops) setTime(first);
      if (time < last && (button.isConnected || !wasShown)) request = requestAnimationFrame(advance);
      else pause();
    };
    request = requestAnimationFrame(advance);
    fill(button, 'Pause');
  }

  function toggle() {
    if (request) pause();
    else play();
  }

  /** @param {number} to */
  function seek(to) {
    pause();
    setTime(to);
  }

  slider.addEventListener('input', () => seek(slider.valueAsNumber));
  slider.addEventListener('keydown', (event) => {
    const step = { ArrowLeft: -0.1, ArrowRight: 0.1, ArrowDown: -1, ArrowUp: 1 }[event.key];
    if (step) seek(time + step);
    else if (event.key === ' ') toggle();
    else return;
    event.preventDefault();
  });
  return { controls: [button, slider, reading, speed], first, last, now: () => time, seek, toggle };
}
