// The panel for the selected task.

/** The most tasks that one list in the panel names. */
const LISTED = 12;

/** @param {View} view @param {HTMLElement} panel */
function drawDetails(view, panel) {
  const j = view.selected;
  panel.hidden = j < 0;
  if (j < 0) return;
  const task = view.plan.tasks[j];
  const facts = () => make("div", { class: "facts" },
    make("div", {}, ...taskFacts(view, j)), make("div", { class: "movers" }, ...taskMovers(view, j)),
    make("div", {}, ...taskArcs(view, j)));
  panel.replaceChildren(
    actionButton("deselect", "Close", "close"),
    make("h3", {}, ...taskName(task)),
    task.done ? make("p", {}, `${task.done}.`) : facts(),
  );
}

/** How much later than planned a start is. @param {Clock} clock @param {Task} task @param {bigint} start @returns {string} */
function slip(clock, task, start) {
  return clock.between(task.start, start, task.floats ? "finish" : "start");
}

/** A list of at most LISTED items. @template T @param {T[]} items @param {(item: T) => (Node | string)[]} show @returns {HTMLElement} */
function shortList(items, show) {
  const list = make("ul", {}, ...items.slice(0, LISTED).map((item) => make("li", {}, ...show(item))));
  if (items.length > LISTED) list.append(make("li", { class: "muted" }, `and ${items.length - LISTED} more`));
  return list;
}

/** @param {View} view @param {number} j @returns {HTMLElement[]} */
function taskFacts({ plan, clock, run, data, instants }, j) {
  const task = plan.tasks[j];
  /** @param {bigint} from @param {bigint} to */
  const period = (from, to) => {
    const start = clock.start(from), finish = clock.finish(to);
    return from === to || start === finish ? start : `${start} to ${finish}`;
  };
  const worstFinish = task.worstFinish > task.worstStart ? clock.finish(task.worstFinish) : clock.start(task.worstStart);
  const facts = [
    `Planned: ${task.when || period(task.start, task.finish)}`,
    `${task.begun ? "Begun, and remaining" : "Duration"}: ${clock.span(task.duration, task.line)}, ` +
      (task.deviation > 0n ? `and up to ${clock.span(task.deviation, task.line)} more` : "certain"),
    `Worst-case finish: ${task.worstWhen || worstFinish}`,
  ];
  facts.push(`In simulated runs: starts on time in ${task.onTime}, critical in ${task.critical}`);
  if (task.promised) {
    const [state, date, reason] = task.promised;
    facts.push(`Promised for ${date}: ${state}${reason && `, since ${reason}`}`);
  }
  if (task.calendar) facts.push(`Calendar: ${task.calendar}`);
  if (task.due !== null) facts.push(`Due: ${clock.finish(task.due)}`);
  const uses = [...task.uses].map(([k, amount]) => `${decimal(amount)} × ${data.resources[k].id}`);
  if (uses.length > 0) facts.push(`Uses: ${uses.join(", ")}`);
  if (run.finish[j] > task.finish) {
    facts.push(`In this what-if: ${run.finish[j] > run.start[j] ? period(run.start[j], run.finish[j]) : instants.start(j)}`);
  }
  facts.push(...task.cells.flatMap((value, k) => (value ? [`${data.columns[k].title}: ${value}`] : [])));
  return [make("h4", {}, "Dates"), shortList(facts, (fact) => [fact])];
}

/** @param {View} view @param {number} j @returns {HTMLElement[]} */
function taskMovers(view, j) {
  const { plan, clock } = view, task = plan.tasks[j];
  if (task.anchored) {
    const buffer = task.ready < task.start ? ` A buffer of ${clock.between(task.ready, task.start, "start")} lies before it.` : "";
    const heading = task.mustAnchor ? "Its start is guaranteed, as the project demands" : "Its start is guaranteed";
    return [make("h4", {}, heading), make("p", {}, `No overruns that the guarantee covers can move it.${buffer}`)];
  }
  const parts = [
    make("h4", {}, `Its start can slip by ${slip(clock, task, task.worstStart)}`),
    make("p", {}, `It starts as late as ${task.worstWhen || clock.start(task.worstStart)} with these overruns. `,
      actionButton("movers", "Show it", "link")),
    shortList(view.movers(), (i) => [taskLink(plan, i), ` +${clock.span(plan.tasks[i].deviation, plan.tasks[i].line)}`]),
  ];
  const sole = soleMovers(plan, j);
  if (sole.length > 0 && plan.budget > 1) {
    const list = shortList(sole, (i) => [taskLink(plan, i), ` by ${slip(clock, task, repair(plan, inFull(plan, [i])).start[j])}`]);
    parts.push(make("h4", {}, "Each of these overruns moves it alone"), list);
  }
  return parts;
}

/** @param {View} view @param {number} j @returns {HTMLElement[]} */
function taskArcs({ plan, clock, data }, j) {
  /** @param {Arc} arc @returns {string} */
  const note = (arc) => {
    if (arc.added) {
      const shared = [...plan.tasks[arc.from].uses.keys()].filter((k) => plan.tasks[arc.to].uses.has(k));
      return shared.length > 0 ? ` added; both use ${shared.map((k) => data.resources[k].id).join(", ")}` : " added for a resource";
    }
    if (arc.lag > 0n) return ` ${arc.type} +${clock.span(arc.lag, arc.lagOn)}`;
    if (arc.lag < 0n) return ` ${arc.type} −${clock.span(-arc.lag, arc.lagOn)}`;
    return arc.type === "FS" ? "" : ` ${arc.type}`;
  };
  /** @param {string} title @param {Arc[]} arcs @returns {HTMLElement[]} */
  const group = (title, arcs) => [
    make("h4", {}, arcs.length > 0 ? title : `${title} no task`),
    shortList(arcs, (arc) => [taskLink(plan, arc.from === j ? arc.to : arc.from), make("em", { class: "muted" }, note(arc))]),
  ];
  return [...group("Waits for", plan.tasks[j].arcsIn), ...group("Holds up", plan.tasks[j].arcsOut)];
}
