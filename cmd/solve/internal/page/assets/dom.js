// Builds elements. Text from a file only ever becomes a text node or a property, and never markup.

/** @typedef {Node | string | null | undefined | false} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {{[Key in Exclude<keyof HTMLElementTagNameMap[Tag], "autocomplete">]?: HTMLElementTagNameMap[Tag][Key]}} [properties]
 *   Without autocomplete, whose type is too large to check.
 * @param {...Child} children
 */
export function el(tag, properties, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, properties);
  element.append(...present(children));
  return element;
}

/** @param {Child[]} children */
const present = children => /** @type {(Node | string)[]} */ (children.filter(Boolean));

/** @param {string} id */
export const byId = id => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
export const control = id => /** @type {HTMLInputElement} */ (byId(id));

/** @param {string} query */
export const controls = query => /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll(query)]);

/** The value of the radio button that is on. @param {string} name */
export const chosen = name => controls(`input[name=${name}]:checked`)[0].value;

/** @param {string} name @param {string} value */
export function choose(name, value) {
  controls(`input[name=${name}][value=${value}]`)[0].checked = true;
}

/**
 * Replaces what an element holds. A control that comes back under the same id keeps the focus, and what is being typed.
 * @param {string} id
 * @param {...Child} children
 */
export function fill(id, ...children) {
  const container = byId(id);
  const active = document.activeElement;
  const hadFocus = active && active !== container && container.contains(active);
  container.replaceChildren(...present(children));
  const successor = hadFocus && document.getElementById(active.id);
  if (!successor) return;
  if (active instanceof HTMLInputElement && active.value !== active.defaultValue) control(active.id).value = active.value;
  successor.focus({ preventScroll: true });
}

/**
 * A title that begins with # heads a column of numbers.
 * @param {string[]} titles
 * @param {(Child | Child[])[][]} rows
 */
export function table(titles, rows) {
  const classes = titles.map(title => (title.startsWith("#") ? "number" : ""));
  const head = titles.map((title, k) => el("th", { scope: "col", className: classes[k] }, title.replace(/^#/, "")));
  const body = el("tbody");
  for (const row of rows) body.append(el("tr", {}, ...row.map((cell, k) => el("td", { className: classes[k] }, ...[cell].flat()))));
  return el("table", {}, el("thead", {}, el("tr", {}, ...head)), body);
}

/** @param {string | undefined | false} text */
export const hint = text => text && el("span", { className: "hint" }, text);

/** An item of a list, with a button that takes it out. @param {string} text @param {() => void} remove */
export const chip = (text, remove) =>
  el("li", {}, text, el("button", { type: "button", ariaLabel: `Remove: ${text}`, onclick: remove }, "×"));

/** @param {string} text @param {string} value */
export const option = (text, value) => el("option", { value }, text);

/** Has the browser save a file. @param {Blob} data @param {string} name */
export function save(data, name) {
  const href = URL.createObjectURL(data);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/**
 * Shows a date in a date picker, unless only a text field can hold it.
 * @param {HTMLInputElement} input @param {string} value @param {boolean} dated Whether the project has dates.
 */
export function showDate(input, value, dated) {
  const isDate = value === "" ? dated : /^\d{4}-\d\d-\d\d$/.test(value);
  input.type = isDate ? "date" : "text";
  input.min = "1900-01-01"; // a year that is still being typed is no date yet
  input.value = value;
}
