// Numbers, lists and commands as words.

/**
 * @param {number | null} value
 * @param {number} decimals
 */
export function fixed(value, decimals) {
  if (value === null) return '–';
  const text = value.toFixed(decimals);
  return Number(text) === 0 ? text.replace('-', '') : text.replace('-', '−');
}

/** @param {number} value */
export function whole(value) {
  return value.toLocaleString('en-US');
}

/**
 * @param {number} count
 * @param {string} one
 */
export function counted(count, one, many = `${one}s`) {
  return `${whole(count)} ${count === 1 ? one : many}`;
}

/** @param {string[]} items */
export function listed(items) {
  return new Intl.ListFormat('en-GB').format(items);
}

/** @typedef {{key: 'quality' | 'coverage' | 'collisions' | 'clean', title: string, best: string,
 *    scale: number, decimals: number, unit: string}} Measure */

/** Quality alone forgives collisions, so these always stand together. @type {Measure[]} */
export const MEASURES = [
  { key: 'quality', title: 'Quality', best: 'highest quality', scale: 1, decimals: 3, unit: '' },
  { key: 'coverage', title: 'Coverage', best: 'highest coverage', scale: 100, decimals: 1, unit: '%' },
  { key: 'collisions', title: 'Collisions', best: 'fewest collisions', scale: 1, decimals: 2, unit: '' },
  { key: 'clean', title: 'Clean', best: 'most clean runs', scale: 100, decimals: 1, unit: '%' },
];

/**
 * @param {Measure} measure
 * @param {number | null} value
 */
export function measured(measure, value, unit = measure.unit) {
  return value === null ? '–' : fixed(value * measure.scale, measure.decimals) + unit;
}

/**
 * @param {Measure} measure
 * @param {number | null} low
 * @param {number | null} high
 */
export function interval(measure, low, high) {
  if (low === null || high === null) return '';
  return `${measured(measure, low, '')} to ${measured(measure, high, '')}`;
}

/**
 * A file's name that no command takes for an option.
 * @param {string} name
 */
export function operand(name) {
  return name.startsWith('-') ? `./${name}` : name;
}

/**
 * A command that a POSIX shell reads as these very words.
 * @param {string[]} words
 */
export function shellCommand(...words) {
  /** @param {string} word */
  const quote = (word) => (/^[\w.,:=/+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return ['steerspace', ...words.map(quote)].join(' ');
}
