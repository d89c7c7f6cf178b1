// Step 3: the capacity of each resource.

import { byId, el, fill, hint, table } from "./dom.js";
import { state, valueOf, watch } from "./state.js";
import { number } from "./words.js";
import { change, without } from "./work.js";

/** @import {Resource} from "./types.js" */

/** A resource has a capacity or is unlimited, and never both. @param {string} key @param {string} option @param {string} value */
const limit = (key, option, value) => change(({ settings }) => {
  const others = without(without(settings, { option: "capacity", key }), { option: "ignore-resource", key });
  return { settings: value ? [...others, { option, key, value }] : others };
});

/** @param {Resource} resource @param {number} index */
function row(resource, index) {
  const { id, capacity } = resource;
  const allUnlimited = valueOf("no-resources") === "true";
  const amount = el("input", {
    type: "number", id: `capacity-${index}`, ariaLabel: `Capacity of ${id}`, min: "0", step: "any", disabled: allUnlimited,
    defaultValue: valueOf("capacity", id), placeholder: capacity === undefined ? "" : String(capacity),
  });
  amount.onchange = () => limit(id, "capacity", amount.value);
  const unlimited = el("input", {
    type: "checkbox", id: `unlimited-${index}`, ariaLabel: `Take ${id} to be unlimited`, disabled: allUnlimited,
    checked: allUnlimited || valueOf("ignore-resource", id) === "true",
  });
  unlimited.onchange = () => {
    if (unlimited.checked) limit(id, "ignore-resource", "true");
    else limit(id, "capacity", state.entries?.plan ? String(resource.stated) : ""); // only a capacity overrules a saved plan
  };
  const notes = [
    hint(resource.doubted && "The capacity is a guess"),
    hint(resource.varies && "It differs at some dates"),
    hint(resource.consumed && "The most to spend on the whole project"),
  ];
  return [[id, ...notes], number(resource.tasks), number(resource.largest), number(resource.stated), amount, unlimited];
}

function showCapacities() {
  const resources = state.project?.resources ?? [];
  byId("capacities-card").hidden = resources.length === 0;
  if (state.step !== "say") return;
  fill("capacities", table(["Resource", "#Tasks", "#Largest demand", "#As read", "Plan with", "Unlimited"], resources.map(row)));
}

export function startCapacities() {
  watch(showCapacities);
}
