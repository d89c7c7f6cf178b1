// What overruns do to a plan. Nothing here touches the page.

/**
 * @typedef {Map<number, bigint>} Overruns by task
 * @typedef {{task: number, resource: number, at: bigint, stranded: boolean}} Wait
 * @typedef {{start: bigint[], finish: bigint[], makespan: bigint, waits: Wait[]}} Run
 */

/** The bound that an arc puts on its task. @param {Arc} arc @param {bigint} time of the end that it leaves @returns {bigint} */
function allows(arc, time) {
  return arc.leadOn.add(arc.lagOn.add(time, arc.lag), -arc.lead);
}

/**
 * The repaired schedule: each task starts as soon as its arcs allow and its resources are
 * there, and never before its baseline start. This is the arithmetic of `solve replay`.
 * @param {Plan} plan @param {Overruns} overruns
 * @param {ResourceData[]} resources leave them out to follow the arcs alone @returns {Run}
 */
function repair(plan, overruns, resources = []) {
  const start = plan.tasks.map((task) => task.start), finish = start.slice();
  const supplies = resources.map((resource) => resource.periods && new Supply(resource));
  const waits = [];
  for (const j of plan.order) {
    const task = plan.tasks[j];
    for (const arc of task.arcsIn) start[j] = later(start[j], allows(arc, (arc.fromFinish ? finish : start)[arc.from]));
    const overrun = overruns.get(j) ?? 0n, line = overrun > 0n ? task.lateLine : task.line;
    const work = firstFit(task, line, task.duration + overrun, start[j], supplies);
    start[j] = work.start;
    finish[j] = work.finish;
    if (work.wait) waits.push({ task: j, ...work.wait });
    for (const [k, amount] of task.uses) supplies[k]?.take(work.start, work.finish, amount);
  }
  return { start, finish, makespan: finish.reduce(later, 0n), waits };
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
  const { line } = plan.tasks[arc.to];
  if (!arc.fromFinish) return { time: line.next(allows(arc, start)), late: false };
  const finish = task.line.add(start, task.duration);
  const pushed = overruns > 0 ? task.line.add(startAfter(arc.from, overruns - 1), task.duration + task.deviation) : finish;
  return { time: line.next(allows(arc, later(finish, pushed))), late: pushed > finish };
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
 * The tasks whose overrun alone moves the start of task j. Those that end furthest
 * past the last time that would leave it unmoved come first.
 * @param {Plan} plan @param {number} j @returns {number[]}
 */
function soleMovers(plan, j) {
  /** The latest start of each task before j that does not move j. */
  const latest = new Map([[j, plan.tasks[j].start]]);
  const movers = [];
  for (const i of [...plan.order].reverse()) {
    const task = plan.tasks[i], lateFinish = task.line.add(task.start, task.duration + task.deviation);
    let excess = 0n;
    for (const arc of task.arcsOut) {
      const limit = latest.get(arc.to);
      if (limit === undefined) continue;
      const end = arc.lagOn.undo(arc.leadOn.undo(limit, -arc.lead), arc.lag);
      const start = task.line.previous(arc.fromFinish ? task.line.undo(end, task.duration) : end);
      if (start < (latest.get(i) ?? start + 1n)) latest.set(i, start);
      if (arc.fromFinish) excess = later(excess, lateFinish - end);
    }
    if (excess > 0n) movers.push({ task: i, excess });
  }
  return movers.sort((a, b) => compare(b.excess, a.excess)).map((mover) => mover.task);
}
