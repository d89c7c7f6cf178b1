// The side tables: those that the planner attaches, and those that the server writes from the statements.

import { read } from "./api.js";
import { chip, control, el, fill, save } from "./dom.js";
import { onChoose } from "./files.js";
import { state, watch } from "./state.js";
import { adopt, change, without } from "./work.js";

/** Call it in turn. A table takes the place of one with its name. @param {string} option @param {File} file */
export async function attach(option, file) {
  if (!state.entries) return;
  const others = state.entries.tables.filter(table => table.file.name !== file.name);
  const entries = { ...state.entries, tables: [...others, { option, file }], settings: without(state.entries.settings, { option }) };
  adopt(entries, await read(entries));
}

/** A chip for each attached table, which takes it off. */
export const attachedChips = () =>
  (state.entries?.tables ?? []).map(table =>
    chip(table.file.name, () => change(({ tables }) => ({ tables: tables.filter(other => other !== table) }))));

function showTables() {
  const written = state.reading?.written ?? [];
  fill("attached", ...attachedChips());
  fill("written", ...written.map(({ name, text }, k) =>
    el("button", { id: `written-${k}`, onclick: () => save(new Blob([text]), name) }, `Save as ${name}`)));
}

export function startTables() {
  onChoose(control("risks-file"), file => attach("risks", file));
  watch(showTables);
}
