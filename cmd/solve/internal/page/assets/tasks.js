// Step 2: the list of tasks. It draws a screenful or two, however many there are.

import { byId, control, fill, hint, table } from "./dom.js";
import { state, watch } from "./state.js";
import { count, number, someOf } from "./words.js";

/** @import {Task} from "./types.js" */

const batch = 100;
let limit = batch;

/** @param {Task} task */
const searchText = task => [task.id, task.name, ...(task.phases ?? []), ...(task.uses ?? [])].join(" ").toLowerCase();

/** @param {Task} task */
const row = task => [
  task.id,
  [task.name, hint(task.phases?.join(" › "))],
  number(task.duration),
  task.overrun === undefined ? "" : number(task.overrun),
  someOf(task.after ?? [], 8),
  someOf(task.uses ?? [], 8),
  [task.state, hint(task.options && `Or: ${someOf(task.options, 4)}`)],
];

function showTasks() {
  const project = state.reading?.project;
  byId("tasks-card").hidden = !project;
  if (!project || state.step !== "check") return;
  const wanted = control("task-search").value.trim().toLowerCase();
  const found = wanted ? project.tasks.filter(task => searchText(task).includes(wanted)) : project.tasks;
  const unit = project.unit ? ` (${project.unit.replace(/s?$/, "s")})` : "";
  const titles = ["ID", "Task", `#Duration${unit}`, "#Overrun", "Comes after", "Resources", "Note"];
  fill("tasks", table(titles, found.slice(0, limit).map(row)));
  fill("tasks-shown", (found.length > limit ? `The first ${number(limit)} of ` : "") + `${count(found.length, "task")}.`);
  byId("more-tasks").hidden = found.length <= limit;
}

export function startTasks() {
  control("task-search").oninput = () => {
    limit = batch;
    showTasks();
  };
  byId("more-tasks").onclick = () => {
    limit += 5 * batch;
    showTasks();
  };
  watch(showTasks);
}
