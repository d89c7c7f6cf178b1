// Step 1: opens a project.

import { Failure, fetchFile, read } from "./api.js";
import { byId, control } from "./dom.js";
import { onChoose, onDrop } from "./files.js";
import { resetQuestion } from "./question.js";
import { state, watch } from "./state.js";
import { go } from "./steps.js";
import { adopt, inTurn } from "./work.js";

/** @import {Reading} from "./types.js" */

/** Fails if no control could mend a refusal, so that a wrong file replaces nothing. @param {Reading} reading */
export function requireMendable({ refusal, project, table }) {
  if (refusal && !refusal.remedies && !project && !table) throw new Failure(refusal.text);
}

/** @param {File} project */
async function open(project) {
  const earlier = state.entries?.project.name === project.name ? state.entries : null;
  const entries = { plan: null, tables: [], settings: [], statements: [], ...earlier, project };
  const reading = await read(entries);
  if (!earlier) {
    requireMendable(reading);
    resetQuestion(false);
  }
  adopt(entries, reading);
  go("check");
}

export function startOpen() {
  onChoose(control("project-file"), open);
  onDrop("drop-project", open);
  byId("example").onclick = () => inTurn(async () => open(await fetchFile("outage.xlsx", "outage.xlsx")));
  watch(() => {
    byId("afresh").hidden = !state.entries;
  });
}
