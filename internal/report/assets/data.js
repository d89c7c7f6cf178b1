// The data that the page embeds, and exact numbers. A time or an amount is a
// bigint of millionths; only drawing uses floating point.

/**
 * @typedef {{at: string, label: string}} Tick
 * @typedef {[from: number, to: number][]} Periods minutes after midnight
 * @typedef {{week: Periods[], exceptions: Record<number, Periods>, oddDays?: boolean}} CalendarData
 * @typedef {CalendarData & {firstDay: number, origin: string, unitMinutes: number, dayMinutes: number}} AxisData
 * @typedef {{unit: string, known: boolean, plain: boolean, calendar?: AxisData}} ClockData
 * @typedef {{id: string, name?: string, duration: string, deviation: string, due?: string, calendar?: string,
 *   floats?: boolean, begun?: boolean, mustAnchor?: boolean, done?: string, actual?: string[],
 *   uses?: [resource: number, amount: string][],
 *   links?: {from: number, type: string, lag?: string, calendar?: string}[], phase: number, cells?: number[]}} TaskData
 * @typedef {{from: string, to: string, capacity: string, dates: string}} PeriodData
 * @typedef {{id: string, capacity: string, periods?: PeriodData[]}} ResourceData
 * @typedef {[from: number, to: number, amount: string]} Handover
 * @typedef {[state: string, date: string, reason: string]} Promised
 * @typedef {{budget: number, order: number[], byStart: number[], sequence: [number, number][], bars: string[][],
 *   milestones: Record<number, string[]>, nominal: string, worst: number[], handovers: (Handover[] | null)[],
 *   chances: [onTime: string, critical: string][], promises: Record<number, Promised>}} PlanData
 * @typedef {{clock: ClockData, calendars: Record<string, CalendarData>, own?: string, daysOff: string[][], status: string,
 *   axis: Tick[][], tasks: TaskData[], resources: ResourceData[], plans: PlanData[], phases: {name: string, parent: number}[],
 *   columns: {title: string, values: string[], filter: boolean}[], late: Record<number, string>}} PageData
 */

/**
 * An arc holds the start of task `to` back until `lag` after the start or the
 * finish of task `from`, less `lead`, which is its duration for a link to its finish.
 * @typedef {{from: number, to: number, fromFinish: boolean, type: string, added: boolean,
 *   lag: bigint, lagOn: Line, lead: bigint, leadOn: Line}} Arc
 *
 * A task that `floats` is a finish milestone; `when` and `worstWhen` word its starts.
 * It works on `line`, or on `lateLine` when it overruns. `done` words a finished task's dates.
 * @typedef {{id: string, name: string, duration: bigint, deviation: bigint, due: bigint | null,
 *   calendar: string, line: Line, lateLine: Line, floats: boolean, when: string, worstWhen: string,
 *   begun: boolean, mustAnchor: boolean, done: string, actual: bigint[], uses: Map<number, bigint>,
 *   ready: bigint, start: bigint, finish: bigint, worstStart: bigint, worstFinish: bigint,
 *   onTime: string, critical: string, promised?: Promised, cells: string[], anchored: boolean, arcsIn: Arc[], arcsOut: Arc[]}} Task
 * @typedef {{tasks: Task[], order: number[], byStart: number[], budget: number, worst: number[],
 *   handovers: (Handover[] | null)[], nominal: bigint, nominalText: string, guaranteed: bigint}} Plan
 */

const ONE = 1000000n;

/** Reads a decimal of up to six places. @param {string} text @returns {bigint} */
function exact(text) {
  const [whole, fraction = ""] = text.split(".");
  return BigInt(whole + fraction.padEnd(6, "0"));
}

/** Writes the shortest exact text of a number. @param {bigint} value @returns {string} */
function decimal(value) {
  if (value < 0n) return "-" + decimal(-value);
  const fraction = String(value % ONE).padStart(6, "0").replace(/0+$/, "");
  return String(value / ONE) + (fraction && "." + fraction);
}

/** @param {bigint} a @param {bigint} b @returns {bigint} */
function later(a, b) {
  return a > b ? a : b;
}

/** A comparison for sorting. @param {bigint} a @param {bigint} b @returns {number} */
function compare(a, b) {
  return Number(a > b) - Number(a < b);
}

/** Joins the project and one of its plans. @param {PageData} data @param {number} index @param {Clock} clock @returns {Plan} */
function readPlan(data, index, clock) {
  const { budget, order, byStart, sequence, bars, milestones, nominal, worst, handovers, chances, promises } = data.plans[index];
  const lines = new Map(Object.entries(data.calendars).map(([name, calendar]) => [name, new Line(clock.axis, calendar)]));
  const throughout = new Line();
  /** @param {string} [name] @returns {Line} */
  const lineOf = (name) => lines.get(name ?? "") ?? throughout;
  /** @type {Task[]} */
  const tasks = data.tasks.map((task, j) => {
    const [ready, start, worstStart, worstFinish] = bars[j].map(exact);
    const duration = exact(task.duration), line = lineOf(task.calendar);
    const [when, worstWhen] = milestones[j] ?? ["", ""];
    return {
      id: task.id, name: task.name ?? "", duration, deviation: exact(task.deviation),
      due: task.due === undefined ? null : exact(task.due), mustAnchor: task.mustAnchor ?? false,
      calendar: task.calendar === data.own ? "" : task.calendar ?? "", line, lateLine: task.floats ? lineOf(data.own) : line,
      floats: task.floats ?? false, when, worstWhen, begun: task.begun ?? false, done: task.done ?? "",
      actual: (task.actual ?? []).map(exact),
      uses: new Map((task.uses ?? []).map(([resource, amount]) => [resource, exact(amount)])),
      onTime: chances[j][0], critical: chances[j][1], promised: promises[j],
      cells: (task.cells ?? []).map((at, k) => data.columns[k].values[at]),
      ready, start, finish: line.add(start, duration), worstStart, worstFinish,
      anchored: start === worstStart && !task.done, arcsIn: [], arcsOut: [],
    };
  });
  /** @param {number} from @param {number} to @param {string} type @param {bigint} lag @param {Line} lagOn @param {boolean} added */
  const join = (from, to, type, lag, lagOn, added) => {
    const lead = type[1] === "F" ? tasks[to].duration : 0n;
    const arc = { from, to, type, added, lag, lagOn, fromFinish: type[0] === "F", lead, leadOn: tasks[to].line };
    tasks[to].arcsIn.push(arc);
    tasks[from].arcsOut.push(arc);
  };
  data.tasks.forEach((task, to) => {
    for (const link of task.links ?? []) join(link.from, to, link.type, exact(link.lag ?? "0"), lineOf(link.calendar), false);
  });
  sequence.forEach(([from, to]) => join(from, to, "FS", 0n, throughout, true));
  return {
    tasks, order, byStart, budget, worst, handovers, nominalText: nominal,
    nominal: tasks.reduce((end, task) => later(end, task.finish), 0n),
    guaranteed: tasks.reduce((end, task) => later(end, task.worstFinish), 0n),
  };
}
