// Step 4: asks for a plan, shows its progress, and stops it.

import { plan, stop } from "./api.js";
import { byId, control, fill } from "./dom.js";
import { noticeBox } from "./notices.js";
import { question, timeLimit } from "./question.js";
import { addRun } from "./runs.js";
import { render, state, watch } from "./state.js";
import { warnOfUnfinished } from "./statements.js";
import { go } from "./steps.js";
import { inTurn, showFailure } from "./work.js";

/** @import {Entries, PlanEvent, Result} from "./types.js" */

/** @type {Record<string, string>} */
const headings = { infeasible: "No plan can meet all of this", unknown: "No plan was found in the time" };

/** The file that the notices speak of. Their remedies would be wrong for another. @type {File | null} */
let noticed = null;

/** @param {Result} result */
function showNotices({ refusal, warnings = [] }) {
  const heading = headings[refusal?.code ?? ""] ?? "No plan was made";
  fill("plan-notices", refusal && noticeBox(refusal, { heading, then: startPlanning }),
    ...warnings.map(warning => noticeBox(warning, { then: startPlanning })));
}

/** Returns what shows each event of a solve that begins now. */
function progressView() {
  const began = performance.now();
  const limit = timeLimit();
  const bar = /** @type {HTMLProgressElement} */ (byId("progress"));
  bar.removeAttribute("value");
  fill("news", "Sending the file.");
  fill("clock");
  byId("stop").onclick = null;
  return (/** @type {PlanEvent} */ event) => {
    const seconds = (performance.now() - began) / 1000;
    fill("news", event.news);
    fill("clock", `${Math.floor(seconds)} s${limit ? ` of at most ${limit} s` : ""}`);
    if (limit) bar.value = seconds / limit;
    byId("stop").onclick = () => stop(event.run).catch(showFailure);
  };
}

/** @param {Entries} entries */
async function solve(entries) {
  const asked = question();
  const { run, result = {} } = await plan(entries, asked, progressView());
  noticed = entries.project;
  showNotices(result);
  if (!result.figures) return;
  addRun(run, entries, asked, result.figures, result);
  fill("announcement", `The plan is ready. Its guaranteed finish is ${result.figures.finish}.`);
}

/** Plans the entries as they are once all changes have been read. The planner can go on working meanwhile. */
export async function startPlanning() {
  await inTurn(() => {});
  const { entries, reading, planning } = state;
  if (!entries || planning) return;
  if (warnOfUnfinished()) return;
  if (reading?.refusal) return go(state.step === "say" ? "say" : "check");
  state.planning = true;
  fill("plan-notices");
  go("plan", "stop");
  await solve(entries).catch(showFailure);
  const stopHadFocus = document.activeElement === byId("stop");
  state.planning = false;
  render();
  if (stopHadFocus) byId("plan-title").focus();
}

function showPlanning() {
  const blocked = state.planning || !state.project || Boolean(state.reading?.refusal);
  byId("plan-notices").hidden = noticed !== state.entries?.project;
  byId("running").hidden = !state.planning;
  byId("plan-actions").hidden = state.planning && state.runs.length === 0;
  control("start").disabled = state.planning;
  control("plan-again").disabled = blocked;
  fill("plan-again", state.runs.length > 0 ? "Plan again" : "Plan");
}

export function startPlan() {
  byId("question").onsubmit = event => {
    event.preventDefault();
    startPlanning();
  };
  byId("plan-again").onclick = () => {
    const form = /** @type {HTMLFormElement} */ (byId("question"));
    if (!form.checkValidity()) go("say");
    form.requestSubmit();
  };
  watch(showPlanning);
}
