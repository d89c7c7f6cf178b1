// Step 3: how sure the plan must be, when it must end, and how long to search. The form itself holds the answers.

import { byId, choose, chosen, control, controls, fill, showDate } from "./dom.js";
import { state, watch } from "./state.js";
import { go } from "./steps.js";

/** @import {Setting} from "./types.js" */

/** The question as settings. @returns {Setting[]} */
export function question() {
  const sure = chosen("sure");
  const deadlines = { best: "", margin: `best+${control("margin").value}%`, deadline: control("deadline").value.trim() };
  const values = {
    "confidence": sure === "confidence" ? `${control("confidence").value}%` : "",
    "budget": sure === "budget" ? control("budget").value : "",
    "distribution": control("distribution").value,
    "deadline": deadlines[/** @type {keyof deadlines} */ (chosen("end"))],
    "time-limit": control("time-limit").value,
    "workers": control("one-worker").checked ? "1" : "",
  };
  return Object.entries(values).filter(([, value]) => value).map(([option, value]) => ({ option, value }));
}

/** The time limit in seconds, or 0. */
export function timeLimit() {
  const { value } = control("time-limit");
  return parseInt(value) * (value.endsWith("m") ? 60 : 1);
}

/** Forgets what was asked of another project. @param {boolean} replanning */
export function resetQuestion(replanning) {
  if (replanning) {
    choose("sure", "before");
    control("distribution").value = "";
  }
  choose("end", "best");
  control("deadline").value = "";
}

/** Leads the planner to the deadline. @param {string} [value] */
export function askDeadline(value) {
  choose("end", "deadline");
  if (value) showDate(control("deadline"), value, true);
  go("say", "deadline");
}

function showQuestion() {
  const replanning = Boolean(state.entries?.plan);
  if (!replanning && chosen("sure") === "before") choose("sure", "confidence");
  if (!replanning && control("distribution").value === "") control("distribution").value = "observed";
  byId("as-before").hidden = !replanning;
  byId("same-distribution").hidden = !replanning;
  fill("end-best", replanning ? "As early as the promises allow" : "As early as possible");
  for (const id of ["confidence", "budget"]) control(id).disabled = chosen("sure") !== id;
  for (const id of ["margin", "deadline"]) control(id).disabled = chosen("end") !== id;
  const deadline = control("deadline");
  deadline.placeholder = `such as 40 (${state.project?.unit || "unit"}s)`;
  if (deadline !== document.activeElement) showDate(deadline, deadline.value, Boolean(state.project?.start));
}

export function startQuestion() {
  for (const radio of controls("#question input[type=radio]")) radio.onchange = showQuestion;
  watch(showQuestion);
}
