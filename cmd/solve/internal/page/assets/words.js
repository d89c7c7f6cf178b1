// The planner's words for settings, columns and statements.

/** @import {Setting, Statement} from "./types.js" */

/** @param {number} n */
export const number = n => n.toLocaleString("en", { maximumFractionDigits: 3 });

/** @param {number} n @param {string} noun */
export const count = (n, noun) => `${number(n)} ${noun}${n === 1 ? "" : "s"}`;

/** @param {string} text */
export const capital = text => text.charAt(0).toUpperCase() + text.slice(1);

/** Puts a space between a date and its clock time. @param {string} text */
export const readable = text => text.replace(/(\d{4}-\d\d-\d\d)T(\d\d:)/g, "$1 $2");

/** @param {string[]} items @param {number} most */
export const someOf = (items, most) =>
  items.length > most ? `${items.slice(0, most).join(", ")} and ${number(items.length - most)} more` : items.join(", ");

/** @type {Record<string, string>} */
const roles = {
  id: "ID", deviation: "Overrun", worst: "Worst case", best: "Best case", must_anchor: "Start must be guaranteed",
  release: "Earliest start", start_by: "Latest start", due: "Due date", complete: "% complete", remaining: "Remaining duration",
  level: "Outline level", wbs: "WBS code", type: "Activity type", demands: "Demand for a resource", ignored: "Not read",
  carried: "Label, passed on", clock: "Time of day", constraint2: "Second constraint", constraint2_date: "Second constraint date",
  probability: "Chance that it is needed", chance: "Chance that it overruns", of_risks: "Overrun due to risks", sequence: "Sequenced after",
};

/** @param {string} role */
export const roleName = role => roles[role] ?? capital(role.replaceAll("_", " "));

/** @type {Record<string, string>} */
const options = {
  "budget": "Late tasks", "deviation": "Overrun where none is stated", "distribution": "Overruns", "encoding": "Text encoding",
  "fit-capacities": "Fit the capacities to the file", "no-resources": "Take all resources to be unlimited",
  "nominal-deadline": "End if nothing runs late", "project": "Project or sheet", "soft-dates": "Do not enforce due dates and firm starts",
  "start-date": "First day", "time-limit": "Search time", "workdays": "Working days", "workers": "Cores",
};

/** @param {Setting} setting */
export function settingName({ option, key }) {
  if (key && option === "capacity") return `Capacity of ${key}`;
  if (key && option === "ignore-resource") return `Take ${key} to be unlimited`;
  if (key && option === "calendar") return `Calendar ${key}`;
  if (key && option === "column") return key === "ignored" ? "Columns not read" : `Column for ${roleName(key).toLowerCase()}`;
  return options[option] ?? capital(option.replaceAll("-", " "));
}

/** @param {Setting} setting */
export function settingText(setting) {
  if (setting.option === "risks") return "Without the saved plan's risk table";
  if (setting.option === "options") return "Without the saved plan's table of options";
  if (setting.value === "true") return settingName(setting);
  return `${settingName(setting)}: ${setting.value === "false" ? "no" : readable(setting.value ?? "")}`;
}

/** @param {string} term As in a side table. */
export function targetText(term) {
  if (term === "*") return "every task";
  if (term.startsWith("wbs:")) return `branch ${term.slice("wbs:".length)}`;
  if (term.startsWith("resource:")) return `work of ${term.slice("resource:".length)}`;
  return term;
}

/** Tells statements apart. @param {Statement} statement */
export const statementKey = statement => JSON.stringify([statementText(statement), statement.targets]);

/** @param {Statement} statement */
export function statementText({ kind, amount, name, chance, uses, cost }) {
  if (kind === "option") return `Option “${name}”: takes ${amount}${uses ? `, with ${uses}` : ""}${cost ? `, and costs ${cost}` : ""}`;
  if (kind === "overrun") return `Can overrun by up to ${amount}`;
  if (kind === "risk") return `${name}: a ${chance} chance of a delay of ${amount}`;
  if (kind === "weight") return `The start has a weight of ${amount}`;
  return "The start must be guaranteed";
}
