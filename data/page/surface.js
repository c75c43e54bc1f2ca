// Canvases that stay sharp at any size, and the colours that go on them.

export const INK = '#1a1a1a';
export const SOFT_INK = '#595959';
export const RULE = '#e4e4e1';
export const ALERT = '#d55e00';

/** Colour-blind readers can tell these apart; the printed figures use them too. */
const SERIES = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#882255', '#999933', '#332288'];

/** @param {number} place */
export function seriesColour(place) {
  return SERIES[Math.abs(place) % SERIES.length];
}

/** The sets differ in lightness as well as in hue. */
export const SETS = [
  { key: 'failure', title: 'Failure set', colour: '#882255' },
  { key: 'challenge', title: 'Challenge set', colour: '#e69f00' },
  { key: 'rest', title: 'The rest', colour: '#7ea6c4' },
];

/** @typedef {CanvasRenderingContext2D} Pen */

/**
 * A canvas whose size the style sheet sets. It paints itself whenever that changes.
 * @param {string} label what it shows, for those who cannot see it
 * @param {(pen: Pen, width: number, height: number) => void} paint in CSS pixels
 */
export function surface(label, paint) {
  const canvas = document.createElement('canvas');
  canvas.setAttribute('role', 'img');
  canvas.setAttribute('aria-label', label);
  const repaint = () => {
    const { clientWidth: width, clientHeight: height } = canvas;
    const pen = canvas.getContext('2d');
    if (!pen || width === 0) return;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.font = '12px system-ui, sans-serif';
    pen.lineJoin = 'round';
    paint(pen, width, height);
  };
  new ResizeObserver(repaint).observe(canvas);
  return { canvas, repaint };
}

/**
 * @param {Pen} pen
 * @param {number[][]} points
 * @param {string} colour
 * @param {number} width
 */
export function strokeLine(pen, points, colour, width) {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.strokeStyle = colour;
  pen.lineWidth = width;
  pen.stroke();
}

/**
 * Begins a path with a circle.
 * @param {Pen} pen
 * @param {number[]} centre
 * @param {number} radius
 */
export function circlePath(pen, [x, y], radius) {
  pen.beginPath();
  pen.arc(x, y, radius, 0, 2 * Math.PI);
}

/**
 * Writes on a white halo, which keeps the text legible over marks.
 * @param {Pen} pen
 * @param {string} text
 * @param {number[]} at
 * @param {CanvasTextAlign} align
 */
export function writeText(pen, text, [x, y], align, colour = SOFT_INK) {
  pen.textAlign = align;
  pen.strokeStyle = '#fff';
  pen.lineWidth = 3;
  pen.strokeText(text, x, y);
  pen.fillStyle = colour;
  pen.fillText(text, x, y);
}

/**
 * The least of 1, 2 or 5 times a power of ten that is no less than `least`.
 * @param {number} least
 */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}
