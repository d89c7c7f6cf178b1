// The side tables: those that the planner attaches, and those that the server writes from the statements.

import { read } from "./api.js";
import { chip, control, el, fill, save } from "./dom.js";
import { onChoose } from "./files.js";
import { state, watch } from "./state.js";
import { adopt, change, without } from "./work.js";

/** @import {Entries} from "./types.js" */

/**
 * Call it in turn. A table takes the place of one with its name, and a risk table that of any other.
 * One that this page wrote turns back into its statements.
 * @param {string} option @param {File} file
 */
export async function attach(option, file) {
  if (!state.entries) return;
  const replaced = (/** @type {Entries["tables"][0]} */ old) => old.file.name === file.name || (option === "risks" && old.option === option);
  const others = state.entries.tables.filter(table => !replaced(table));
  const entries = { ...state.entries, tables: [...others, { option, file }], settings: without(state.entries.settings, { option }) };
  const reading = await read(entries);
  if (!reading.editable) return adopt(entries, reading);
  const editable = { ...entries, tables: entries.tables.filter(table => table.option !== "risks"), statements: reading.editable };
  adopt(editable, await read(editable));
}

/** @param {string} base64 */
const decoded = base64 => new Blob([Uint8Array.from(atob(base64), character => character.charCodeAt(0))]);

/** A chip for each attached table, which takes it off. */
export const attachedChips = () =>
  (state.entries?.tables ?? []).map(table =>
    chip(table.file.name, () => change(({ tables }) => ({ tables: tables.filter(other => other !== table) }))));

function showTables() {
  const written = state.reading?.written ?? [];
  fill("attached", ...attachedChips());
  fill("written", ...written.map(({ name, data }, k) =>
    el("button", { id: `written-${k}`, onclick: () => save(decoded(data), name) }, `Save as ${name}`)));
}

export function startTables() {
  onChoose(control("risks-file"), file => attach("risks", file));
  watch(showTables);
}
