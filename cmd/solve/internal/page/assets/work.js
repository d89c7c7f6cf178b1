// Runs the planner's changes one after another, so that a slow answer never overwrites a later one.

import { Failure, read } from "./api.js";
import { el, fill } from "./dom.js";
import { render, sameTopic, state } from "./state.js";
import { capital } from "./words.js";

/** @import {Entries, Reading, Setting} from "./types.js" */

let last = Promise.resolve();
let waiting = 0;

/** Shows what went wrong, or clears that. @param {string} text */
export function showTrouble(text) {
  fill("trouble", text && el("p", { className: "notice refusal" }, text));
  if (text) scrollTo(0, 0);
}

/** @param {unknown} error */
export function showFailure(error) {
  showTrouble(error instanceof Failure ? error.message : `Something went wrong in the page: ${capital(String(error))}`);
}

/** Does a piece of work after all earlier ones, and then shows the state. @param {() => void | Promise<void>} work */
export function inTurn(work) {
  waiting++;
  document.body.ariaBusy = "true";
  showTrouble("");
  last = last.then(work).catch(showFailure).then(() => {
    waiting--;
    document.body.ariaBusy = String(waiting > 0);
    if (waiting === 0) render();
  }).catch(showFailure);
  return last;
}

/** @param {Entries} entries @param {Reading} reading */
export function adopt(entries, reading) {
  const sameFile = entries.project === state.entries?.project;
  state.project = reading.project ?? (sameFile ? state.project : null);
  state.entries = entries;
  state.reading = reading;
}

/** Changes the entries, and reads them again. @param {(entries: Entries) => Partial<Entries>} edit */
export const change = edit => inTurn(async () => {
  if (!state.entries) return;
  const entries = { ...state.entries, ...edit(state.entries) };
  adopt(entries, await read(entries));
});

/** @param {Setting[]} settings @param {Setting} topic */
export const without = (settings, topic) => settings.filter(setting => !sameTopic(setting, topic));

/** @param {Setting} topic */
export const unset = topic => change(({ settings }) => ({ settings: without(settings, topic) }));

/** Gives an option a value. An empty one takes the setting back. @param {Setting} setting */
export function set({ option, key, value }) {
  if (!value) return unset({ option, key });
  return change(({ settings }) => ({ settings: [...without(settings, { option, key }), { option, key, value }] }));
}
