// Step 6: takes an updated project and a saved plan, and plans again.

import { fetchFile, read } from "./api.js";
import { byId, control, fill } from "./dom.js";
import { onChoose, onDrop } from "./files.js";
import { requireMendable } from "./open.js";
import { startPlanning } from "./plan.js";
import { resetQuestion } from "./question.js";
import { state, watch } from "./state.js";
import { go } from "./steps.js";
import { adopt, inTurn } from "./work.js";

/** @import {Entries, Run} from "./types.js" */

/** @type {File | null} */
let update = null;
/** A saved plan. One from this tab brings its side tables along. @type {Pick<Entries, "plan" | "tables" | "statements"> | null} */
let saved = null;

/** @param {File} file */
function takeUpdate(file) {
  update = file;
}

/** @param {File} plan */
function takeSaved(plan) {
  saved = { plan, tables: [], statements: [] };
}

/** @param {Run} run */
async function takeRun({ id, stem, entries: { tables, statements } }) {
  saved = { plan: await fetchFile(`runs/${id}/plan/json`, `${stem}.json`), tables, statements };
}

async function replan() {
  if (!update || !saved) return;
  const { value } = control("update-date");
  const entries = { ...saved, project: update, settings: value ? [{ option: "status-date", value }] : [] };
  const reading = await read(entries);
  requireMendable(reading);
  resetQuestion(true);
  adopt(entries, reading);
  go("check");
  if (!reading.refusal && reading.warnings.length === 0) startPlanning();
}

function showUpdate() {
  fill("update-name", update?.name);
  fill("saved-name", saved?.plan?.name);
  byId("use-run").hidden = !state.run;
  fill("use-run", `Use run ${state.run?.number}`);
  control("replan").disabled = !update || !saved || state.planning;
}

export function startUpdate() {
  onChoose(control("update-file"), takeUpdate);
  onDrop("drop-update", takeUpdate);
  onChoose(control("saved-file"), takeSaved);
  onDrop("drop-saved", takeSaved);
  byId("use-run").onclick = () => inTurn(async () => {
    if (state.run) await takeRun(state.run);
  });
  byId("replan").onclick = () => inTurn(replan);
  watch(showUpdate);
}
