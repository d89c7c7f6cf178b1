// The data that the page embeds, and exact numbers. A time or an amount is a
// bigint of millionths; only drawing uses floating point.

/**
 * @typedef {{at: string, label: string}} Tick
 * @typedef {[from: number, to: number][]} Periods minutes after midnight
 * @typedef {{firstDay: number, origin: string, unitMinutes: number, dayMinutes: number,
 *   week: Periods[], exceptions: Record<number, Periods>}} CalendarData
 * @typedef {{unit: string, known: boolean, calendar?: CalendarData}} ClockData
 * @typedef {{id: string, name?: string, duration: string, deviation: string, due?: string,
 *   uses?: [resource: number, amount: string][], links?: {from: number, type: string, lag?: string}[]}} TaskData
 * @typedef {[from: number, to: number, amount: string]} Handover
 * @typedef {{budget: number, order: number[], sequence: [number, number][], bars: string[][],
 *   worst: number[], handovers: (Handover[] | null)[]}} PlanData
 * @typedef {{clock: ClockData, axis: Tick[][], tasks: TaskData[],
 *   resources: {id: string, capacity: string}[], plans: PlanData[]}} PageData
 */

/**
 * An arc holds the start of task `to` back until `gap` after the start or the
 * finish of task `from`. `type` and `lag` are as the project states them.
 * @typedef {{from: number, to: number, fromFinish: boolean, gap: bigint, type: string, lag: bigint, added: boolean}} Arc
 * @typedef {{id: string, name: string, duration: bigint, deviation: bigint, due: bigint | null,
 *   uses: Map<number, bigint>, ready: bigint, start: bigint, worstStart: bigint, worstFinish: bigint,
 *   anchored: boolean, arcsIn: Arc[], arcsOut: Arc[]}} Task
 * @typedef {{tasks: Task[], order: number[], budget: number, worst: number[], handovers: (Handover[] | null)[],
 *   nominal: bigint, guaranteed: bigint}} Plan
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

/** Joins the project and one of its plans. @param {PageData} data @param {number} index @returns {Plan} */
function readPlan(data, index) {
  const { budget, order, sequence, bars, worst, handovers } = data.plans[index];
  /** @type {Task[]} */
  const tasks = data.tasks.map((task, j) => {
    const [ready, start, worstStart, worstFinish] = bars[j].map(exact);
    return {
      id: task.id, name: task.name ?? "", duration: exact(task.duration), deviation: exact(task.deviation),
      due: task.due === undefined ? null : exact(task.due),
      uses: new Map((task.uses ?? []).map(([resource, amount]) => [resource, exact(amount)])),
      ready, start, worstStart, worstFinish, anchored: start === worstStart, arcsIn: [], arcsOut: [],
    };
  });
  /** @param {number} from @param {number} to @param {string} type @param {bigint} lag @param {boolean} added */
  const join = (from, to, type, lag, added) => {
    const arc = { from, to, type, lag, added, fromFinish: type[0] === "F", gap: type[1] === "F" ? lag - tasks[to].duration : lag };
    tasks[to].arcsIn.push(arc);
    tasks[from].arcsOut.push(arc);
  };
  data.tasks.forEach((task, to) => task.links?.forEach((link) => join(link.from, to, link.type, exact(link.lag ?? "0"), false)));
  sequence.forEach(([from, to]) => join(from, to, "FS", 0n, true));
  return {
    tasks, order, budget, worst, handovers,
    nominal: tasks.reduce((end, task) => later(end, task.start + task.duration), 0n),
    guaranteed: tasks.reduce((end, task) => later(end, task.worstFinish), 0n),
  };
}
