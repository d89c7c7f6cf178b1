// Shows one step at a time.

import { byId, control, controls } from "./dom.js";
import { render, state, watch } from "./state.js";
import { showTrouble } from "./work.js";

/** @param {string} step @param {string} [focus] The id of what is to get the focus, if not the heading. */
export function go(step, focus) {
  state.step = step;
  render();
  scrollTo(0, 0);
  byId(focus ?? `${step}-title`).focus();
}

function showSteps() {
  const { entries, project, run } = state;
  /** @type {Record<string, unknown>} */
  const reachable = { open: true, check: entries, say: project, plan: project ?? run, take: run, update: true };
  for (const [step, open] of Object.entries(reachable)) {
    byId(step).hidden = step !== state.step;
    control(`to-${step}`).ariaCurrent = step === state.step ? "step" : null;
    for (const button of controls(`[data-step=${step}]`)) button.disabled = !open;
  }
  const names = entries?.plan ? `${entries.project.name}, keeping ${entries.plan.name}` : entries?.project.name;
  if (byId("current-file").textContent !== (names ?? "")) byId("current-file").textContent = names ?? "";
  document.title = entries ? `${entries.project.name} – anchorplan` : "anchorplan";
}

export function startSteps() {
  for (const button of controls("[data-step]")) {
    button.onclick = () => {
      showTrouble("");
      go(button.dataset.step ?? "open");
    };
  }
  watch(showSteps);
}
