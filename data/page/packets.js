// The page's data. Each packet is JSON, deflated and in base64, in an element of its own, and is
// unpacked only when it is wanted. report/page/page.h is the other end.

/**
 * The tables of a study (report/page/page_tables.h). What the study lacks is null.
 * @typedef {{kind: 'study' | 'replay', file: string, scenario: string | null, version: string}} About
 * @typedef {'' | '_low' | '_high'} End an estimate, and the ends of its 95% interval
 * @typedef {'failure' | 'challenge'} HardSet
 * @typedef {Record<`${'quality' | 'coverage' | 'collisions' | 'clean'}${End}`, number | null>} Means
 * @typedef {Means & {algorithm: string, set: string, in_panel: number}} Standing
 * @typedef {{name: string, panel: string | null, weights: string | null, standings: Standing[]} &
 *   Record<'scenarios' | 'searched' | 'screened' | 'repeats' | 'has_witnesses' | 'by_robot' | HardSet, number> &
 *   Record<'extracted_from' | 'r_complexity' | 'r_predicted' | `${HardSet}_threshold${End}`, number | null>} Category
 * @typedef {{category: number, measure: string, leader: string, runner_up: string} &
 *   Record<`lead${End}` | 'p', number | null>} Leader
 * @typedef {{category: string, algorithm: string} & Record<`${HardSet}_${keyof Means}`, number | null>} HeldOut
 * @typedef {{category: string} &
 *   Record<`${HardSet}_${'nudged' | `kept${End}` | 'quality_before' | 'quality_after'}`, number | null>} Stability
 * @typedef {{about: About, categories: Category[], leaders: Leader[], heldOut: HeldOut[],
 *   stability: Stability[]}} Study
 * @typedef {Record<'quality' | 'complexity' | 'predicted' | 'pc1' | 'pc2', number | null> &
 *   {set: number}} Point `set` is 0 for failure, 1 for challenge and 2 for the rest
 * @typedef {Point & {index: number, source: string | null, family: number | null, agents: number} &
 *   Record<`${'quality' | 'solved' | 'collisions'}:${string}`, number> &
 *   Record<`clean:${string}`, number | null>} Listed its results are means over the repeats
 * @typedef {{category: string, algorithm: string, rank: number | null, unranked: string | null} &
 *   Record<'scenarios' | 'repeats' | 'overall', number> &
 *   Record<`${'clean' | 'stuck' | 'colliding' | 'quality' | 'regret'}${End}`, number | null>} Placing
 * @typedef {{protocol: string, robot: string, rank: number | null, scenarios: number} &
 *   Record<`success${End}` | 'collision' | 'timeout' | 'spl' | 'time' | 'least_distance' |
 *     'personal_space' | 'jerk' | 'delay', number | null>} RobotPlacing
 */

/**
 * A replay (report/page/playback_pack.c), in metres and seconds. A box is xmin, ymin, xmax, ymax. An
 * obstacle is a circle's x, y and radius, or a polygon's corners. A track's `gaps` has a time in each
 * step during which the person is away.
 * @typedef {{id: string, radius: number, group: number, start?: number[], goals: number[][]}} Agent
 * @typedef {{t: Float64Array, x: Float64Array, y: Float64Array, gaps?: number[],
 *   stranded: boolean}} Track
 * @typedef {{rule: string, agents: number[], start: number, end: number}} Episode
 * @typedef {{algorithm: string | null, quality: number | null, collisions: number, solved: number,
 *   clean: number, witness: number, robot?: string,
 *   tracks: Track[], episodes: Episode[], episodes_left_out: number}} Run
 * @typedef {{view: number[], obstacles: number[][]}} Plan
 * @typedef {Plan & {step: number, agents: Agent[], runs: Run[], place?: number[]}} Replay
 *   its `place` is a point to mark
 */

/** @param {string} name */
export function hasPacket(name) {
  return document.getElementById(`packet:${name}`) !== null;
}

/** @param {string} name */
async function unpack(name) {
  const packed = atob(document.getElementById(`packet:${name}`)?.textContent ?? '');
  const bytes = new Uint8Array(packed.length).map((_, i) => packed.charCodeAt(i));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream('deflate'));
  return new Response(stream).json();
}

/**
 * @param {string} name
 * @returns {Promise<any[]>} an object for each row; none if the page has no such table
 */
export async function loadTable(name) {
  if (!hasPacket(name)) return [];
  /** @type {[string, unknown[]][]} */
  const columns = Object.entries(await unpack(name));
  return columns[0][1].map((_, row) =>
    Object.fromEntries(columns.map(([column, cells]) => [column, cells[row]])));
}

/**
 * @param {number[]} changes the differences between whole numbers
 * @param {number} unit
 */
function integrate(changes, unit) {
  let value = 0;
  return Float64Array.from(changes, (change) => (value += change) * unit);
}

/** @type {Map<string, Promise<Plan>>} */
const unpackedPlans = new Map();

/** @param {string} name */
export function loadPlan(name) {
  const plan = unpackedPlans.get(name) ?? unpack(name);
  unpackedPlans.set(name, plan);
  return plan;
}

/**
 * @param {[string, number, number, ...number[]][]} packed
 * @param {number} tick s
 * @returns {Episode[]}
 */
function episodesOf(packed, tick) {
  let start = 0;
  return packed.map(([rule, wait, length, ...agents]) =>
    ({ rule, agents, start: (start += wait) * tick, end: (start + length) * tick }));
}

/**
 * A replay on its category's floor plan has no obstacles of its own.
 * @param {string} name
 * @returns {Promise<Replay>}
 */
export async function loadReplay(name) {
  const replay = await unpack(name);
  replay.obstacles ??= (await loadPlan(name.replace(/replay\/\d+$/, 'plan'))).obstacles;
  for (const run of replay.runs) {
    run.episodes = episodesOf(run.episodes, replay.tick);
    for (const track of run.tracks) {
      track.t = integrate(track.t, replay.tick);
      track.x = integrate(track.x, replay.unit);
      track.y = integrate(track.y, replay.unit);
    }
  }
  return replay;
}
