// The side tables: those that the planner attaches, and those that the server writes from the statements.

import { read } from "./api.js";
import { chip, control, el, fill, save } from "./dom.js";
import { onChoose } from "./files.js";
import { noticeBox } from "./notices.js";
import { state, watch } from "./state.js";
import { capital, statementKey } from "./words.js";
import { adopt, change, without } from "./work.js";

/**
 * Call it in turn. A table takes the place of any other of its option, but past projects add up.
 * A table that this page wrote turns back into its statements, which join those that are there.
 * @param {string} option @param {File} file
 */
export async function attach(option, file) {
  if (!state.entries) return;
  const others = state.entries.tables.filter(table => table.option !== option || (option === "history" && table.file.name !== file.name));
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

/** A chip for each attached file, which takes it off. @param {(option: string) => boolean} [wanted] */
export const attachedChips = (wanted = () => true) =>
  (state.entries?.tables ?? []).filter(table => wanted(table.option)).map(table =>
    chip(table.file.name, () => change(({ tables }) => ({ tables: tables.filter(other => other !== table) }))));

function showTables() {
  const written = state.reading?.written ?? [];
  const [summary, ...warnings] = state.reading?.learned ?? [];
  fill("attached", ...attachedChips(option => option !== "history"));
  fill("past", ...attachedChips(option => option === "history"));
  fill("learned", summary && el("p", { className: "fine" }, capital(summary.text)), ...warnings.map(warning => noticeBox(warning)));
  fill("written", ...written.map(({ name, data }, k) =>
    el("button", { id: `written-${k}`, onclick: () => save(decoded(data), name) }, `Save as ${name}`)));
}

export function startTables() {
  onChoose(control("risks-file"), file => attach("risks", file));
  onChoose(control("options-file"), file => attach("options", file));
  onChoose(control("history-files"), file => attach("history", file));
  watch(showTables);
}
