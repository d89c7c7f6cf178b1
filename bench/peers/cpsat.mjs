// Solves cases with OR-Tools CP-SAT. For each line of standard input, a Question as
// JSON, it prints an Answer. Loading and warming up the WebAssembly, and building the
// model, are off the clock.
//
// Level g of a task holds its latest start and end over the scenarios with at most
// g overruns. Every minimal set of tasks that cannot run together needs one of its
// pairs put in order, and an order holds on every level.
import { CpModel, CpSolver, LinearExpr } from 'or-tools-wasm/cp-sat';
import { answerAll } from './questions.mjs';

/**
 * @typedef {object} Task Times are whole ticks.
 * @property {number} duration
 * @property {number} deviation
 * @property {number[]} demand for each resource
 * @property {number[]} next the tasks that start after this one ends
 *
 * @typedef {object} Question
 * @property {Task[]} tasks
 * @property {number[]} capacity
 * @property {number} budget
 * @property {boolean} anchor whether to anchor tasks, or else to minimise the makespan
 * @property {number} horizon the deadline, or a time by which every schedule ends
 * @property {number} seconds
 * @property {number} workers
 *
 * @typedef {{status: string, objective: number, bound: number, seconds: number}} Answer
 * @typedef {import('or-tools-wasm/cp-sat').IntVar} IntVar
 * @typedef {import('or-tools-wasm/cp-sat').BoolVar} BoolVar
 * @typedef {{start: IntVar, end: IntVar}[][]} Levels by task, then by level
 */

/**
 * @param {Task[]} tasks
 * @returns {boolean[][]} whether links order two tasks, either way round
 */
function linkedPairs(tasks) {
  const linked = tasks.map(() => tasks.map(() => false));
  tasks.forEach((task, origin) => {
    const stack = [...task.next];
    while (stack.length > 0) {
      const reached = /** @type {number} */ (stack.pop());
      if (linked[origin][reached]) continue;
      linked[origin][reached] = linked[reached][origin] = true;
      stack.push(...tasks[reached].next);
    }
  });
  return linked;
}

/**
 * Yields the minimal forbidden sets that extend chosen by some of the candidates.
 * @param {Task[]} tasks
 * @param {boolean[][]} linked
 * @param {number[]} chosen tasks that fit together
 * @param {number[]} spare the capacity they leave
 * @param {number[]} candidates tasks linked to none of them
 * @returns {Generator<number[]>}
 */
function* forbiddenSets(tasks, linked, chosen, spare, candidates) {
  for (const [at, added] of candidates.entries()) {
    const left = spare.map((units, r) => units - tasks[added].demand[r]);
    if (left.every((units) => units >= 0)) {
      const compatible = candidates.slice(at + 1).filter((other) => !linked[added][other]);
      yield* forbiddenSets(tasks, linked, [...chosen, added], left, compatible);
    } else if (chosen.every((member) => left.every((units, r) => units + tasks[member].demand[r] >= 0))) {
      yield [...chosen, added];
    }
  }
}

/**
 * @param {CpModel} model
 * @param {Question} question
 * @returns {Levels}
 */
function addLevels(model, { tasks, budget, horizon }) {
  return tasks.map(({ duration, deviation }) => {
    const own = Array.from({ length: budget + 1 }, () => ({
      start: model.newIntVar(0, horizon - duration),
      end: model.newIntVar(duration, horizon),
    }));
    own.forEach(({ start, end }) => model.add(end.ge(start.plus(duration))));
    own.slice(1).forEach((upper, below) => {
      model.add(upper.start.ge(own[below].start));
      model.add(upper.end.ge(own[below].start.plus(duration + deviation)));
    });
    return own;
  });
}

/**
 * Adds the links, and a choice of order for each forbidden set.
 * @param {CpModel} model
 * @param {Question} question
 * @param {Levels} levels
 */
function addOrders(model, { tasks, capacity }, levels) {
  /** @param {number} first @param {number} second */
  const precede = (first, second) => levels[first].map(({ end }, g) => model.add(levels[second][g].start.ge(end)));
  tasks.forEach((task, first) => task.next.forEach((second) => precede(first, second)));

  /** @type {Map<number, BoolVar[]>} */
  const choices = new Map();
  /** @param {number} a @param {number} b @returns {BoolVar[]} a before b, and b before a */
  const eitherOrder = (a, b) => {
    let both = choices.get(a * tasks.length + b);
    if (!both) {
      both = [precede(a, b), precede(b, a)].map((constraints) => {
        const chosen = model.newBoolVar();
        constraints.forEach((constraint) => constraint.onlyEnforceIf(chosen));
        return chosen;
      });
      model.addAtMostOne(both);
      choices.set(a * tasks.length + b, both);
    }
    return both;
  };
  for (const set of forbiddenSets(tasks, linkedPairs(tasks), [], capacity, [...tasks.keys()])) {
    model.addBoolOr(set.flatMap((a, at) => set.slice(at + 1).flatMap((b) => eitherOrder(a, b))));
  }
}

/**
 * @param {CpModel} model
 * @param {Question} question
 * @param {Levels} levels
 */
function addObjective(model, { tasks, budget, anchor, horizon }, levels) {
  if (anchor) {
    model.maximize(LinearExpr.sum(levels.map((own) => {
      const fixed = model.newBoolVar();
      model.add(own[budget].start.le(own[0].start)).onlyEnforceIf(fixed);
      return fixed;
    })));
    return;
  }
  const makespan = model.newIntVar(0, horizon);
  levels.filter((_, j) => tasks[j].next.length === 0).forEach((own) => model.add(makespan.ge(own[budget].end)));
  model.minimize(makespan);
}

/**
 * @param {Question} question
 * @returns {Promise<Answer>}
 */
async function answer(question) {
  const model = new CpModel();
  const levels = addLevels(model, question);
  addOrders(model, question, levels);
  addObjective(model, question, levels);

  const solver = new CpSolver();
  const settings = { numWorkers: question.workers, maxTimeInSeconds: question.seconds };
  const clock = performance.now();
  const status = solver.statusName(await solver.solve(model, settings)).toLowerCase();
  const seconds = (performance.now() - clock) / 1000;
  const objective = ['optimal', 'feasible'].includes(status) ? solver.objectiveValue() : 0;
  return { status, objective, bound: solver.bestObjectiveBound(), seconds };
}

await answerAll(answer);
