// What this tab holds. The server remembers none of it but the finished runs.

/** @import {Entries, Project, Reading, Run, Setting} from "./types.js" */

export const state = {
  /** It is replaced and never changed, so a run can keep its own. @type {Entries | null} */
  entries: null,
  /** The latest reading of the entries. @type {Reading | null} */
  reading: null,
  /** The latest project that they gave. It outlasts a refusal, so that the controls stay. @type {Project | null} */
  project: null,
  /** @type {Run[]} */
  runs: [],
  /** The one on show. @type {Run | null} */
  run: null,
  step: "open",
  planning: false,
};

/** @type {(() => void)[]} */
const views = [];

/** Has a function called after each change of the state. @param {() => void} view */
export function watch(view) {
  views.push(view);
}

export function render() {
  for (const view of views) view();
}

/** @param {Setting} a @param {Setting} b */
export const sameTopic = (a, b) => a.option === b.option && (a.key ?? "") === (b.key ?? "");

/** The value that the planner gave, or else the one that a saved plan brings. @param {string} option @param {string} [key] */
export function valueOf(option, key) {
  const inherited = state.entries?.plan ? state.reading?.inForce : [];
  const settings = [...(state.entries?.settings ?? []), ...(inherited ?? [])];
  return settings.find(setting => sameTopic(setting, { option, key }))?.value ?? "";
}
