// The phases of the file's outline, as groups of rows that open and close.

/**
 * A heading is the row of a phase, with the tasks below it that pass the filters.
 * @typedef {{phase: number, depth: number, tasks: number[], open: boolean}} Heading
 */

/** How far each level of the outline is indented, in pixels, and the most levels that are. */
const INDENT = 10, INDENTS = 6;

class Outline {
  /** A long chart opens as an overview: level by level, while it stays short. @param {PageData} data */
  constructor(data) {
    this.data = data;
    /** @type {number[]} */
    this.depths = [];
    for (const phase of data.phases) this.depths.push(phase.parent < 0 ? 0 : this.depths[phase.parent] + 1);
    this.all = data.tasks.map((_, j) => j);
    /** @type {Set<number>} */
    this.closed = new Set();
    for (let depth = this.depths.reduce((a, b) => Math.max(a, b), -1); depth >= 0; depth--) {
      if (this.rows(this.all).length <= LONG) break;
      const closing = this.depths.flatMap((level, phase) => (level === depth ? [phase] : []));
      if (closing.length > 1) for (const phase of closing) this.closed.add(phase);
    }
  }

  /** The phases that hold a task, from the innermost. @param {number} j @returns {number[]} */
  above(j) {
    const phases = [];
    for (let phase = this.data.tasks[j].phase; phase >= 0; phase = this.data.phases[phase].parent) phases.push(phase);
    return phases;
  }

  /** @param {number} phase */
  toggle(phase) {
    if (this.closed.has(phase)) this.closed.delete(phase);
    else this.closed.add(phase);
  }

  /** @param {boolean} open */
  setAll(open) {
    this.closed = new Set(open ? [] : this.depths.keys());
  }

  /**
   * Puts tasks under their headings. A phase stands where its first task would.
   * @param {number[]} tasks @returns {(number | Heading)[]}
   */
  rows(tasks) {
    /** @type {Map<number, {heading: Heading, members: (number | Heading)[]}>} */
    const groups = new Map();
    /** @type {(number | Heading)[]} */
    const top = [];
    for (const j of tasks) {
      let members = top;
      for (const phase of this.above(j).reverse()) {
        let group = groups.get(phase);
        if (!group) {
          group = { heading: { phase, depth: this.depths[phase], tasks: [], open: !this.closed.has(phase) }, members: [] };
          groups.set(phase, group);
          members.push(group.heading);
        }
        group.heading.tasks.push(j);
        members = group.members;
      }
      members.push(j);
    }
    /** @param {(number | Heading)[]} members @returns {(number | Heading)[]} */
    const flatten = (members) => members.flatMap((row) => {
      return typeof row !== "number" && row.open ? [row, ...flatten(groups.get(row.phase)?.members ?? [])] : [row];
    });
    return flatten(top);
  }
}

/** @param {number} depth @returns {string} */
function indent(depth) {
  return `padding-left:${INDENT * Math.min(depth, INDENTS)}px`;
}

/** The row of a phase, with a bar over its open work. @param {Gantt} gantt @param {Heading} heading @returns {HTMLElement} */
function headingRow({ view, scale }, { phase, depth, tasks, open }) {
  const { plan, run, data, instants } = view, name = data.phases[phase].name;
  const left = tasks.filter((j) => !plan.tasks[j].done), marks = [];
  let when = "finished", until = "";
  if (left.length > 0) {
    const first = left.reduce((i, j) => (run.start[j] < run.start[i] ? j : i));
    const last = left.reduce((i, j) => (run.finish[j] > run.finish[i] ? j : i)), finish = run.finish[last];
    const worst = left.reduce((end, j) => later(end, plan.tasks[j].worstFinish), 0n);
    if (finish < worst) marks.push(scale.mark("reach", finish, worst));
    marks.push(scale.mark("span", run.start[first], finish));
    when = instants.start(first);
    until = instants.finish(last);
  }
  const guaranteed = left.filter((j) => plan.tasks[j].anchored).length;
  const button = make("button", { type: "button", "aria-expanded": String(open), style: indent(depth) },
    name, " ", make("small", {}, plural(tasks.length, "task")));
  const label = make("div", {}, make("span", { class: "tick-head" }), button, ...rowFigures(when, until, ""));
  const title = `${name}: ${guaranteed} of ${plural(left.length, "open start")} guaranteed`;
  return make("tr", { class: "phase", "data-phase": String(phase), title },
    make("td", { class: "label" }, label), make("td", { class: "track" }, ...marks));
}
