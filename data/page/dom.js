// Making elements. Text always goes in as text nodes, so that no name can become markup.

/** @typedef {Node | string | number | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | null | ((event: any) => void)>} Attributes */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes a function is a listener; false and null are left out
 * @param {(Child | Child[])[]} children false, null and undefined are left out
 */
export function el(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== false && value !== null) element.setAttribute(name, String(value));
  }
  fill(element, ...children);
  return element;
}

/**
 * Replaces an element's children.
 * @param {Element} element
 * @param {(Child | Child[])[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat()) {
    if (child instanceof Node) element.append(child);
    else if (child || child === 0) element.append(String(child));
  }
}

/**
 * Buttons of which one is chosen: the first, to begin with.
 * @param {string} name unique on the page
 * @param {string} legend
 * @param {string[]} labels
 * @param {(place: number) => void} choose
 */
export function choices(name, legend, labels, choose) {
  return el('div', { class: 'choices', role: 'radiogroup', 'aria-label': legend },
    labels.map((label, place) => el('label', {},
      el('input', { type: 'radio', name, checked: place === 0, change: () => choose(place) }),
      el('span', {}, label))));
}

/**
 * A table that scrolls by itself where the screen is too small for it.
 * @param {string} label
 * @param {HTMLElement[]} head
 * @param {HTMLElement[]} bodies
 */
export function scrollingTable(label, head, ...bodies) {
  return el('div', { class: 'scroll', role: 'region', 'aria-label': label, tabindex: 0 },
    el('table', {}, el('thead', {}, head), bodies));
}

/**
 * @param {string} label
 * @param {HTMLElement} source shows the text; it is selected if the clipboard is out of reach
 */
export function copyButton(label, source) {
  const button = el('button', { type: 'button', 'aria-label': label }, 'Copy');
  button.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(source.textContent ?? '');
      fill(button, 'Copied');
    } catch {
      getSelection()?.selectAllChildren(source);
      fill(button, 'Selected');
    }
    setTimeout(() => fill(button, 'Copy'), 1500);
  });
  return button;
}

/** @param {string} command */
export function commandLine(command) {
  const code = el('code', {}, command);
  return el('div', { class: 'command' }, code, copyButton(`Copy ${command}`, code));
}

/** @param {string} colour */
export function swatch(colour) {
  return el('span', { class: 'swatch', style: `background:${colour}` });
}
