// Solves multi-mode cases with OR-Tools CP-SAT, and speaks as cpsat.mjs does.
//
// Without overruns it is the usual model of optional intervals and cumulative resources. With them, the forbidden
// sets would depend on the modes, so each resource flows along the order of work, as in Bold and Goerigk's MIP.
import { CpModel, CpSolver, LinearExpr } from 'or-tools-wasm/cp-sat';
import { answerAll } from './questions.mjs';

/**
 * @typedef {{duration: number, deviation: number, demand: number[], consumes: number[]}} Mode Times are whole ticks.
 * @typedef {{modes: Mode[], next: number[]}} Task
 * @typedef {{tasks: Task[], capacity: number[], stock: number[], budget: number, horizon: number, seconds: number,
 *   workers: number}} Question
 * @typedef {import('or-tools-wasm/cp-sat').IntVar} IntVar
 * @typedef {import('or-tools-wasm/cp-sat').BoolVar} BoolVar
 * @typedef {{picks: BoolVar[], levels: {start: IntVar, end: IntVar}[]}} Variables of one task
 */

/** @param {Task} task @param {Variables} own @param {(mode: Mode) => number} quantity */
function chosen(task, own, quantity) {
  return LinearExpr.weightedSum(own.picks, task.modes.map(quantity));
}

/** @param {CpModel} model @param {Question} question @param {Task} task @returns {Variables} */
function addTask(model, { budget, horizon }, task) {
  const picks = task.modes.map(() => model.newBoolVar());
  const levels = Array.from({ length: budget + 1 }, () => ({ start: model.newIntVar(0, horizon), end: model.newIntVar(0, horizon) }));
  const own = { picks, levels };
  model.addExactlyOne(picks);
  levels.forEach(({ start, end }) => model.add(end.ge(start.plus(chosen(task, own, (mode) => mode.duration)))));
  levels.slice(1).forEach((upper, below) => {
    model.add(upper.start.ge(levels[below].start));
    model.add(upper.end.ge(levels[below].start.plus(chosen(task, own, (mode) => mode.duration + mode.deviation))));
  });
  return own;
}

/** @param {CpModel} model @param {Variables} first @param {Variables} second */
function precede(model, first, second) {
  return first.levels.map(({ end }, g) => model.add(second.levels[g].start.ge(end)));
}

/** @param {CpModel} model @param {Question} question @param {Variables[]} variables */
function addCumulatives(model, { tasks, capacity }, variables) {
  const intervals = tasks.flatMap((task, j) => task.modes.map((mode, k) =>
    model.newOptionalFixedSizeIntervalVar(variables[j].levels[0].start, mode.duration, variables[j].picks[k])));
  capacity.forEach((units, r) => model.addCumulative(intervals, tasks.flatMap((task) => task.modes.map((mode) => mode.demand[r])), units));
}

/** @param {CpModel} model @param {Question} question @param {Variables[]} variables */
function addFlows(model, { tasks, capacity }, variables) {
  const before = variables.map((first) => variables.map((second) => {
    const ordered = model.newBoolVar();
    precede(model, first, second).forEach((constraint) => constraint.onlyEnforceIf(ordered));
    return ordered;
  }));
  capacity.forEach((units, r) => {
    const fresh = tasks.map(() => model.newIntVar(0, units));
    const flow = before.map((row) => row.map((ordered) => {
      const amount = model.newIntVar(0, units);
      model.add(amount.le(0)).onlyEnforceIf(ordered.not());
      return amount;
    }));
    model.add(LinearExpr.sum(fresh).le(units));
    tasks.forEach((task, j) => {
      const demand = chosen(task, variables[j], (mode) => mode.demand[r]);
      model.add(LinearExpr.sum([fresh[j], ...flow.map((row) => row[j])]).eq(demand));
      model.add(LinearExpr.sum(flow[j]).le(demand));
    });
  });
}

/** @param {Question} question */
async function answer(question) {
  const { tasks, stock, budget, horizon } = question;
  const model = new CpModel();
  const variables = tasks.map((task) => addTask(model, question, task));
  const makespan = model.newIntVar(0, horizon);
  tasks.forEach((task, j) => {
    task.next.forEach((next) => precede(model, variables[j], variables[next]));
    model.add(makespan.ge(variables[j].levels[budget].end));
  });
  stock.forEach((units, r) => {
    model.add(LinearExpr.sum(tasks.map((task, j) => chosen(task, variables[j], (mode) => mode.consumes[r]))).le(units));
  });
  (budget === 0 ? addCumulatives : addFlows)(model, question, variables);
  model.minimize(makespan);

  const solver = new CpSolver();
  const clock = performance.now();
  const status = solver.statusName(await solver.solve(model, { numWorkers: question.workers, maxTimeInSeconds: question.seconds }));
  const seconds = (performance.now() - clock) / 1000;
  const objective = ['OPTIMAL', 'FEASIBLE'].includes(status) ? solver.objectiveValue() : 0;
  return { status: status.toLowerCase(), objective, bound: solver.bestObjectiveBound(), seconds };
}

await answerAll(answer);
