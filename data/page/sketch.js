// Turning a drawing into the file that `detect --sketch` reads (docs/rules.md).
import { choices, commandLine, copyButton, el, fill } from './dom.js';
import { shellCommand } from './format.js';
import { sketchPad } from './sketch_pad.js';

/**
 * @param {string} name
 * @param {import('./sketch_pad.js').Drawing} drawing
 * @param {string} metric
 * @param {boolean} turning
 */
function sketchText(name, { strokes, isCurve }, metric, turning) {
  const lines = strokes.filter((stroke) => stroke.length > 1).map((stroke) =>
    `${isCurve ? `curve ${metric}:` : 'path'} ${stroke.map(([x, y]) => `${x.toFixed(2)} ${y.toFixed(2)}`).join(', ')}`);
  if (lines.length === 0) return '';
  return [`sketch ${name}`, ...(isCurve ? [] : [`rotation ${turning ? 'any' : 'fixed'}`]), ...lines, ''].join('\n');
}

/**
 * @param {string} name
 * @param {string} text
 */
function saveFile(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/octet-stream' }));
  el('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}

/** @param {string[]} trajectory the file to name in the command, with the options that it is read with */
export function sketchSection(trajectory) {
  /** @type {import('./sketch_pad.js').Drawing} */
  const drawing = { strokes: [], isCurve: false };
  const pad = sketchPad(drawing, update);
  const nameField = el('input', { type: 'text', value: 'my-sketch', maxlength: 40, spellcheck: 'false', input: update });
  const metric = el('input', { type: 'text', value: 'speed', spellcheck: 'false', input: update });
  const turning = el('input', { type: 'checkbox', checked: true, change: update });
  const metricLabel = el('label', {}, 'Metric ', metric);
  const turningLabel = el('label', {}, turning, ' Match at any rotation');
  const text = el('pre', { tabindex: 0, role: 'region', 'aria-label': 'The sketch file' });
  const command = el('div');
  const name = () => nameField.value.replace(/[^\w-]+/g, '-').replace(/^[^A-Za-z]+|-+$/g, '') || 'my-sketch';
  /** @param {number} count of strokes */
  const keep = (count) => {
    drawing.strokes.length = count;
    update();
  };
  const buttons = [
    el('button', { type: 'button', class: 'primary', click: () => saveFile(`${name()}.sketch`, text.textContent ?? '') }, 'Save sketch'),
    copyButton('Copy the sketch', text),
    el('button', { type: 'button', click: () => keep(drawing.strokes.length - 1) }, 'Undo'),
    el('button', { type: 'button', click: () => keep(0) }, 'Clear'),
  ];

  function update() {
    fill(text, sketchText(name(), drawing, metric.value.trim() || 'speed', turning.checked));
    fill(command, commandLine(shellCommand('detect', ...trajectory, '--sketch', `${name()}.sketch`)));
    for (const button of buttons) button.disabled = text.textContent === '';
    metricLabel.hidden = !drawing.isCurve;
    turningLabel.hidden = drawing.isCurve;
    pad.repaint();
  }

  const kinds = choices('sketch-kind', 'What to draw', ['Paths', 'A metric over time'], (place) => {
    drawing.isCurve = place === 1;
    keep(0);
  });
  update();
  return [
    el('p', {}, 'Draw a behaviour, save it, and have it found in any trajectory, at any place and size. Up to eight paths stand for agents that walk at the same time. Without a pointer, move the pen with the arrow keys, and lower or lift it with space.'),
    el('div', { class: 'sketch' }, pad.canvas,
      el('div', {}, kinds, el('label', {}, 'Name ', nameField), metricLabel, turningLabel,
        el('div', { class: 'buttons' }, buttons), text, command)),
  ];
}
