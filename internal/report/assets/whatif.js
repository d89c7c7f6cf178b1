// The what-if panel: the late tasks with their amounts, and what follows from them.

/** An amount that `solve replay` accepts as well: at most nine digits and six places. */
const AMOUNT = /^(\d{1,9}(\.\d{0,6})?|\.\d{1,6})$/;

/** Lists the late tasks, each with a field for its overrun. @param {View} view @param {HTMLElement} panel */
function drawChips(view, panel) {
  const { plan, overruns, clock } = view;
  fill(part(panel, ".chips"), [...overruns].map(([j, amount]) => {
    const field = make("input", { type: "text", inputmode: "decimal", value: decimal(amount), "data-overrun": String(j) });
    const fault = make("b");
    field.addEventListener("input", () => {
      const text = field.value.trim().replace(",", "."), valid = AMOUNT.test(text);
      field.setAttribute("aria-invalid", String(!valid));
      fault.textContent = valid ? "" : ` Enter a number, 0 or more. Still using ${decimal(overruns.get(j) ?? 0n)}.`;
      if (!valid) return;
      overruns.set(j, exact(text));
      view.draw();
    });
    return make("label", {}, ...taskName(plan.tasks[j]), " +", field, clock.known ? clock.unit + "s" : clock.unit, fault);
  }));
}

/** Why the guarantee does not cover the overruns; empty if it does. @param {View} view @returns {string[]} */
function breaches({ plan, overruns, clock, run, data }) {
  const late = [...overruns].filter(([, amount]) => amount > 0n);
  const beyond = late.filter(([j, amount]) => amount > plan.tasks[j].deviation).map(([j]) => plan.tasks[j]);
  const reasons = [];
  if (late.length > plan.budget) {
    reasons.push(`With ${plural(late.length, "late task")} where the plan allows for ${plan.budget}, its budget is exceeded.`);
  }
  if (beyond.length > 0) {
    const others = beyond.length > 1 ? `, and ${beyond.length} tasks exceed theirs in all` : "";
    const { name, id, deviation, line } = beyond[0];
    reasons.push(`${name || "Task " + id} overruns by more than its allowance of ${clock.span(deviation, line)}${others}.`);
  }
  const waits = run.waits.map((wait) => waitText(wait, plan, data.resources[wait.resource], clock));
  const more = waits.length > 3 ? `; and ${waits.length - 3} more` : "";
  if (waits.length > 0) reasons.push(`The schedule runs into a period: ${waits.slice(0, 3).join("; ")}${more}.`);
  return reasons;
}

/** @param {View} view @returns {string} */
function outcome({ plan, run, clock, instants }) {
  const moved = plan.tasks.filter((task, j) => run.start[j] > task.start);
  const broken = moved.filter((task) => task.anchored).length;
  const overdue = plan.tasks.filter((task, j) => task.due !== null && run.finish[j] > task.due).length;
  const margin = plan.guaranteed - run.makespan;
  let against = "exactly";
  if (margin > 0n) against = `${clock.between(run.makespan, plan.guaranteed, "finish")} before`;
  if (margin < 0n) against = `${clock.between(plan.guaranteed, run.makespan, "finish")} after`;
  const starts = moved.length === 0
    ? "No start moves." : `Starts moved: ${moved.length}, of which ${broken || "none"} ${broken > 1 ? "were" : "was"} guaranteed.`;
  const missed = overdue > 0 ? ` Due dates missed: ${overdue}.` : "";
  return `Finish: ${instants.last()}, ${against} the guaranteed finish. ${starts}${missed}`;
}

/** @param {View} view @param {HTMLElement} panel */
function drawNotice(view, panel) {
  const reasons = breaches(view), covered = reasons.length === 0, notice = part(panel, ".notice");
  panel.hidden = view.overruns.size === 0;
  panel.classList.toggle("beyond", !covered);
  notice.dataset.covered = String(covered);
  notice.dataset.makespan = decimal(view.run.makespan);
  const verdict = covered ? "The guarantee covers this." : "The guarantee does not cover this.";
  notice.replaceChildren(make("strong", {}, verdict), " ", [...reasons, outcome(view)].join(" "));
}
