// Step 3: chooses tasks, one by one or by branch or resource. A choice is a term, as a side table has it.

import { chip, control, el, fill, hint, option } from "./dom.js";
import { state, watch } from "./state.js";
import { count, number, targetText } from "./words.js";

/** @import {Project, Task} from "./types.js" */
/** @typedef {{term: string, text: string, tasks?: number}} Pick */

const mostShown = 200;

/** @type {Set<string>} */
let picked = new Set();
/** @type {Project | null} */
let listed = null;
/** @type {Record<string, Pick[]>} */
let lists = {};

export const pickedTerms = () => [...picked];

/** @param {string[]} terms */
export function pick(terms) {
  picked = new Set(terms);
  showPicks();
}

/** @param {Task[]} tasks */
function branches(tasks) {
  /** @type {Map<string, Pick & {tasks: number}>} */
  const found = new Map();
  for (const { phases = [] } of tasks) {
    for (let depth = 1; depth <= phases.length; depth++) {
      const path = phases.slice(0, depth);
      const term = `wbs:${path.join("/")}`;
      const branch = found.get(term) ?? { term, text: path.join(" › "), tasks: 0 };
      branch.tasks++;
      found.set(term, branch);
    }
  }
  return [...found.values()];
}

/** @param {Project} project */
function listsOf(project) {
  const own = project.tasks.filter(task => task.state !== "added");
  const open = own.filter(task => task.state !== "finished");
  const crews = project.resources.filter(r => r.tasks > 0 && !r.consumed);
  const everything = { term: "*", text: "Every task", tasks: own.length };
  return {
    Tasks: [everything, ...open.map(task => ({ term: task.id, text: `${task.id} ${task.name}` }))],
    Branches: branches(own),
    Resources: crews.map(r => ({ term: `resource:${r.id}`, text: r.id, tasks: r.tasks })),
  };
}

/** @param {string} term @param {boolean} on */
function toggle(term, on) {
  if (on) picked.add(term);
  else picked.delete(term);
  showPicks();
}

/** @param {Pick} entry @param {number} index */
function pickBox({ term, text, tasks }, index) {
  const box = el("input", { type: "checkbox", id: `pick-${index}`, value: term, checked: picked.has(term), tabIndex: index ? -1 : 0 });
  box.onchange = () => toggle(term, box.checked);
  box.onkeydown = event => { // the list is one stop for the Tab key, and the arrows move within it
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    document.getElementById(`pick-${index + step}`)?.focus();
  };
  return el("label", { className: "choice" }, box, el("span", {}, text), hint(tasks !== undefined && count(tasks, "task")));
}

function showPicks() {
  const wanted = control("pick-search").value.trim().toLowerCase();
  const found = (lists[control("pick-kind").value] ?? []).filter(entry => entry.text.toLowerCase().includes(wanted));
  const rest = found.length - mostShown;
  fill("picks", ...found.slice(0, mostShown).map(pickBox),
    hint(rest > 0 && `Search to find the other ${number(rest)}.`), hint(found.length === 0 && "Nothing matches."));
  fill("picked", ...pickedTerms().map(term => chip(targetText(term), () => toggle(term, false))));
}

function showPicker() {
  if (listed && state.project?.name !== listed.name) picked.clear();
  if (!state.project || state.project === listed || state.step !== "say") return;
  listed = state.project;
  lists = listsOf(listed);
  const kind = control("pick-kind").value;
  const kinds = Object.keys(lists).filter(name => lists[name].length > 0);
  fill("pick-kind", ...kinds.map(name => option(name, name)));
  control("pick-kind").value = kinds.includes(kind) ? kind : kinds[0];
  showPicks();
}

export function startPicker() {
  control("pick-kind").onchange = showPicks;
  control("pick-search").oninput = showPicks;
  control("pick-search").onkeydown = event => {
    if (event.key === "Enter") event.preventDefault(); // it would add the statement
  };
  watch(showPicker);
}
