// What overruns do to a plan. Nothing here touches the page.

/**
 * @typedef {Map<number, bigint>} Overruns by task
 * @typedef {{start: bigint[], finish: bigint[], makespan: bigint}} Run
 */

/**
 * The repaired schedule: each task starts as soon as its arcs allow, and never
 * before its baseline start. This is the arithmetic of `solve replay`.
 * @param {Plan} plan @param {Overruns} overruns @returns {Run}
 */
function repair(plan, overruns) {
  const start = plan.tasks.map((task) => task.start), finish = start.slice();
  for (const j of plan.order) {
    const task = plan.tasks[j];
    for (const arc of task.arcsIn) start[j] = later(start[j], (arc.fromFinish ? finish : start)[arc.from] + arc.gap);
    finish[j] = start[j] + task.duration + (overruns.get(j) ?? 0n);
  }
  return { start, finish, makespan: finish.reduce(later, 0n) };
}

/** The scenario in which some tasks overrun in full. @param {Plan} plan @param {number[]} late @returns {Overruns} */
function inFull(plan, late) {
  return new Map(late.map((j) => [j, plan.tasks[j].deviation]));
}

/**
 * The tasks whose overruns give task j its worst start, in order.
 *
 * The path to j when every task overruns serves if it is within the budget.
 * Otherwise the path is traced through the layered graph, as package layered does.
 * @param {Plan} plan @param {number} j @returns {number[]}
 */
function worstMovers(plan, j) {
  const all = repair(plan, inFull(plan, plan.order)).start;
  const late = traceBack(plan, j, Infinity, (i) => all[i]);
  if (late.length <= plan.budget) return late;
  /** @type {BigInt64Array[]} */
  const layers = [];
  /** @type {StartAfter} */
  const startAfter = (i, overruns) => layers[overruns][i];
  for (let g = 0; g <= plan.budget; g++) {
    const start = BigInt64Array.from(plan.tasks, (task) => task.start);
    layers.push(start);
    for (const i of plan.order) {
      for (const arc of plan.tasks[i].arcsIn) start[i] = later(start[i], arrival(plan, arc, g, startAfter).time);
    }
  }
  return traceBack(plan, j, plan.budget, startAfter);
}

/** @typedef {(task: number, overruns: number) => bigint} StartAfter the latest start after so many overruns */

/**
 * The latest time to which an arc holds its task back, and whether that needs
 * the arc's first task to overrun.
 * @param {Plan} plan @param {Arc} arc @param {number} overruns @param {StartAfter} startAfter
 * @returns {{time: bigint, late: boolean}}
 */
function arrival(plan, arc, overruns, startAfter) {
  const start = startAfter(arc.from, overruns), task = plan.tasks[arc.from];
  if (!arc.fromFinish) return { time: start + arc.gap, late: false };
  const pushed = overruns > 0 ? startAfter(arc.from, overruns - 1) + task.deviation : start;
  return { time: later(start, pushed) + task.duration + arc.gap, late: pushed > start };
}

/** @param {Plan} plan @param {number} j @param {number} overruns @param {StartAfter} startAfter @returns {number[]} */
function traceBack(plan, j, overruns, startAfter) {
  const late = [];
  while (startAfter(j, overruns) > plan.tasks[j].start) {
    const arc = plan.tasks[j].arcsIn.find((arc) => arrival(plan, arc, overruns, startAfter).time === startAfter(j, overruns));
    if (!arc) break;
    j = arc.from;
    if (arrival(plan, arc, overruns, startAfter).late) {
      late.push(j);
      overruns--;
    }
  }
  return late.reverse();
}

/**
 * The tasks whose overrun alone moves the start of task j, the largest move first.
 * @param {Plan} plan @param {number} j @returns {{task: number, by: bigint}[]}
 */
function soleMovers(plan, j) {
  /** The longest path from the start of each task to the start of j. */
  const distance = new Map([[j, 0n]]);
  const movers = [];
  for (const i of [...plan.order].reverse()) {
    const task = plan.tasks[i];
    let by = 0n;
    for (const arc of task.arcsOut) {
      const rest = distance.get(arc.to);
      if (rest === undefined) continue;
      const length = rest + arc.gap + (arc.fromFinish ? task.duration : 0n);
      distance.set(i, later(length, distance.get(i) ?? length));
      if (arc.fromFinish) by = later(by, task.start + task.deviation + length - plan.tasks[j].start);
    }
    if (by > 0n) movers.push({ task: i, by });
  }
  return movers.sort((a, b) => compare(b.by, a.by));
}
