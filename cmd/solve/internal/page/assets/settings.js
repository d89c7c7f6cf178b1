// Ties each control that has a data-option to its setting, and lists the settings so that any can be taken back.

import { byId, chip, controls, fill, showDate } from "./dom.js";
import { state, valueOf, watch } from "./state.js";
import { attachedChips } from "./tables.js";
import { settingText } from "./words.js";
import { change, set, unset } from "./work.js";

/** @param {HTMLInputElement} input */
function valueIn(input) {
  if (input.type !== "checkbox") return input.value.trim().replace(/\s*,\s*/g, ",");
  if (input.checked) return "true";
  return state.entries?.plan ? "false" : ""; // a saved plan may have it on
}

function showSettings() {
  for (const input of controls("[data-option]")) {
    const option = input.dataset.option ?? "";
    const value = valueOf(option);
    if (input.type === "checkbox") input.checked = value === "true";
    else if (input === document.activeElement) continue;
    else if (option.endsWith("-date")) showDate(input, value, true);
    else if (option.endsWith("deadline")) showDate(input, value, Boolean(state.project?.start));
    else input.value = value;
  }
  const { plan, settings = [] } = state.entries ?? {};
  const chips = [...settings.map(setting => chip(settingText(setting), () => unset(setting))), ...attachedChips()];
  if (plan) chips.unshift(chip(`Keeping ${plan.name}`, () => change(() => ({ plan: null }))));
  fill("corrections", ...chips);
  byId("corrections-card").hidden = chips.length === 0;
}

export function startSettings() {
  for (const input of controls("[data-option]")) {
    input.onchange = () => input.validity.valid && set({ option: input.dataset.option ?? "", value: valueIn(input) });
  }
  watch(showSettings);
}
