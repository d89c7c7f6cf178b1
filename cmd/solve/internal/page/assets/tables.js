// The side tables: those that the planner attaches, and those that the server writes from the statements.

import { read } from "./api.js";
import { chip, control, el, fill, save } from "./dom.js";
import { onChoose } from "./files.js";
import { state, watch } from "./state.js";
import { statementKey } from "./words.js";
import { adopt, change, without } from "./work.js";

/**
 * Call it in turn. A table takes the place of any other of its option. One that this page wrote
 * turns back into its statements, which join those that are there.
 * @param {string} option @param {File} file
 */
export async function attach(option, file) {
  if (!state.entries) return;
  const others = state.entries.tables.filter(table => table.option !== option);
  const entries = { ...state.entries, tables: [...others, { option, file }], settings: without(state.entries.settings, { option }) };
  const reading = await read(entries);
  const brought = reading.editable[option];
  if (!brought) return adopt(entries, reading);
  const known = new Set(entries.statements.map(statementKey));
  const statements = [...entries.statements, ...brought.filter(statement => !known.has(statementKey(statement)))];
  const editable = { ...entries, tables: others, statements };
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
