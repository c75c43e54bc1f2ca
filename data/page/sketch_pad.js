// A canvas to draw strokes on, with a pointer or the keyboard.
import { INK, RULE, circlePath, seriesColour, strokeLine, surface, writeText } from './surface.js';

/** In the pad's own units, with y upwards. */
const PAD = { width: 15, height: 10 };
const MOST_PATHS = 8;
const MOST_POINTS = 2000;
const LEAST_GAP = 0.1; // between the points that a pointer leaves
const KEY_STEP = 0.5;

/** @typedef {{strokes: number[][][], isCurve: boolean}} Drawing a curve is one stroke that runs rightwards */

/**
 * @param {import('./surface.js').Pen} pen
 * @param {number[][]} points on the canvas
 * @param {string} colour
 */
function drawStroke(pen, points, colour) {
  strokeLine(pen, points, colour, 2.5);
  circlePath(pen, points[0], 5);
  pen.fillStyle = colour;
  pen.fill();
  if (points.length < 2) return;
  const [[x, y], from] = [points[points.length - 1], points[Math.max(points.length - 3, 0)]];
  const angle = Math.atan2(y - from[1], x - from[0]);
  const barb = (/** @type {number} */ turn) => [x - 11 * Math.cos(angle + turn), y - 11 * Math.sin(angle + turn)];
  strokeLine(pen, [barb(0.5), [x, y], barb(-0.5)], colour, 2.5);
}

/**
 * @param {import('./surface.js').Pen} pen
 * @param {number} width
 * @param {Drawing} drawing
 * @param {number[] | null} cursor
 */
function drawPad(pen, width, { strokes, isCurve }, cursor) {
  const at = (/** @type {number[]} */ [x, y]) => [(x * width) / PAD.width, ((PAD.height - y) * width) / PAD.width];
  for (let x = 1; x < PAD.width; x++) strokeLine(pen, [at([x, 0]), at([x, PAD.height])], RULE, 0.7);
  for (let y = 1; y < PAD.height; y++) strokeLine(pen, [at([0, y]), at([PAD.width, y])], RULE, 0.7);
  if (isCurve) {
    writeText(pen, '↑ value', [8, 18], 'left');
    writeText(pen, 'time →', at([PAD.width - 0.2, 0.3]), 'right');
  }
  if (strokes.length === 0) {
    const hint = isCurve ? 'Draw the curve from left to right' : 'Draw a path for each agent';
    writeText(pen, hint, at([PAD.width / 2, PAD.height / 2 + 0.4]), 'center');
  }
  strokes.forEach((stroke, place) => drawStroke(pen, stroke.map(at), seriesColour(place)));
  if (!cursor) return;
  const [x, y] = at(cursor);
  strokeLine(pen, [[x - 8, y], [x + 8, y], [x, y], [x, y - 8], [x, y + 8]], INK, 1.5);
}

/**
 * @param {Drawing} drawing which the pad changes
 * @param {() => void} changed
 */
export function sketchPad(drawing, changed) {
  let cursor = [PAD.width / 2, PAD.height / 2];
  /** @type {number[][] | null} */
  let stroke = null;
  const { canvas, repaint } = surface('Sketch pad. The arrow keys move the pen; space lowers and lifts it.', (pen, width) =>
    drawPad(pen, width, drawing, canvas.matches(':focus-visible') ? cursor : null));
  canvas.tabIndex = 0;
  canvas.setAttribute('role', 'application');

  function lower() {
    if (drawing.isCurve) drawing.strokes.length = 0;
    if (drawing.strokes.length < MOST_PATHS) drawing.strokes.push((stroke = [cursor]));
    changed();
  }

  function lift() {
    drawing.strokes = drawing.strokes.filter((each) => each.length > 1);
    stroke = null;
    changed();
  }

  /** @param {number[]} to */
  function move([x, y]) {
    cursor = [Math.max(0, Math.min(PAD.width, x)), Math.max(0, Math.min(PAD.height, y))];
    if (stroke && stroke.length < MOST_POINTS) {
      const [right, up] = cursor.map((value, axis) => value - (stroke?.at(-1)?.[axis] ?? 0));
      if ((drawing.isCurve ? right : Math.hypot(right, up)) >= LEAST_GAP) stroke.push(cursor);
    }
    changed();
  }

  /** @param {PointerEvent} event */
  const follow = ({ offsetX, offsetY }) =>
    move([(offsetX / canvas.clientWidth) * PAD.width, (1 - offsetY / canvas.clientHeight) * PAD.height]);
  canvas.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    canvas.setPointerCapture(event.pointerId);
    lift();
    follow(event);
    lower();
  });
  canvas.addEventListener('pointermove', (event) => canvas.hasPointerCapture(event.pointerId) && follow(event));
  for (const type of ['lostpointercapture', 'blur']) canvas.addEventListener(type, lift);
  canvas.addEventListener('focus', repaint);
  canvas.addEventListener('keydown', (event) => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
    if (step) move(cursor.map((value, axis) => value + KEY_STEP * step[axis]));
    else if (event.key === ' ') (stroke ? lift : lower)();
    else return;
    event.preventDefault();
  });
  return { canvas, repaint };
}
