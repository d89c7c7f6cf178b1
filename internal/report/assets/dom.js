// Building blocks for the views. Text enters the page only as text nodes and
// attribute values, never as markup.

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag @param {Record<string, string>} [attributes] @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[K]}
 */
function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** Replaces the children of an element with a list of any length. @param {Element} parent @param {Node[]} children */
function fill(parent, children) {
  const fragment = new DocumentFragment();
  for (const child of children) fragment.append(child);
  parent.replaceChildren(fragment);
}

/** An element that the page is known to have. @param {ParentNode} root @param {string} selector @returns {HTMLElement} */
function part(root, selector) {
  return /** @type {HTMLElement} */ (root.querySelector(selector));
}

/** @param {Element} template @returns {DocumentFragment} */
function copyOf(template) {
  return document.importNode(/** @type {HTMLTemplateElement} */ (template).content, true);
}

/** A bare number would read as a time, so it gets a word. @param {Task} task @returns {(Node | string)[]} */
function taskName(task) {
  return task.name ? [task.name, " ", make("small", {}, task.id)] : [/^\d+$/.test(task.id) ? `Task ${task.id}` : task.id];
}

/** A task's name that selects it. @param {Plan} plan @param {number} j @returns {HTMLElement} */
function taskLink(plan, j) {
  return make("a", { href: "#plan", class: "task", "data-task": String(j) }, ...taskName(plan.tasks[j]));
}

/** A button that the page acts on. @param {string} action @param {string} text @param {string} look @returns {HTMLElement} */
function actionButton(action, text, look) {
  return make("button", { type: "button", class: look, "data-action": action }, text);
}

/** Places times on a strip of the page. */
class Scale {
  /** @param {bigint} end the last time to show @param {number} width in pixels @param {Tick[][]} levels from the coarsest */
  constructor(end, width, levels) {
    this.width = width;
    this.pad = Math.min(0.04, 10 / width);
    this.end = Number(end > 0n ? end : ONE);
    this.levels = levels;
  }

  /** The position of a time, from 0 to 1. @param {bigint} time @returns {number} */
  at(time) {
    return this.pad + ((1 - 2.5 * this.pad) * Number(time)) / this.end;
  }

  /**
   * A mark at a time, or from one time to another.
   * @param {string} look @param {bigint} from @param {bigint} [to] @returns {HTMLElement}
   */
  mark(look, from, to) {
    const mark = make("i", { class: look });
    mark.style.left = `${100 * this.at(from)}%`;
    if (to !== undefined) mark.style.width = `${100 * (this.at(to) - this.at(from))}%`;
    return mark;
  }

  /** The finest ticks whose labels fit, without any that would collide. @returns {Tick[]} */
  ticks() {
    /** @param {Tick} tick */
    const room = (tick) => 6.2 * tick.label.length + 10;
    const inView = this.levels.map((level) => level.filter((tick) => this.at(exact(tick.at)) * this.width + room(tick) - 8 <= this.width));
    const fitting = inView.filter((level) => level.reduce((sum, tick) => sum + room(tick) + 14, 0) <= this.width);
    let free = 0;
    return (fitting.at(-1) ?? inView[0]).filter((tick) => {
      const x = this.at(exact(tick.at)) * this.width, fits = x >= free;
      if (fits) free = x + room(tick);
      return fits;
    });
  }

  /** @param {Tick} tick @returns {HTMLElement} */
  label(tick) {
    return make("span", { style: `left:${100 * this.at(exact(tick.at))}%` }, tick.label);
  }
}
