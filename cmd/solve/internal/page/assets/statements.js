// Step 3: what the planner says of chosen tasks. The server writes it as a side table, and reads that.

import { read } from "./api.js";
import { byId, choose, chosen, control, controls, el, fill, table } from "./dom.js";
import { noticeBox } from "./notices.js";
import { pick, pickedTerms } from "./picker.js";
import { state, watch } from "./state.js";
import { go } from "./steps.js";
import { capital, number, someOf, statementText, targetText } from "./words.js";
import { adopt, change, inTurn } from "./work.js";

/** @import {Statement} from "./types.js" */

/** For each kind of statement, the ids of the controls that hold its parts. @type {Record<string, Record<string, string>>} */
const fields = {
  overrun: { amount: "overrun" },
  risk: { name: "risk-name", chance: "risk-chance", amount: "risk-delay" },
  option: { name: "option-name", amount: "option-duration", uses: "option-uses", cost: "option-cost" },
  weight: { amount: "weight" },
  firm: {},
};

function showKind() {
  for (const part of controls("[data-kind]")) {
    part.hidden = part.dataset.kind !== chosen("kind");
    for (const input of part.querySelectorAll("input")) input.disabled = part.hidden;
  }
}

/** @returns {Statement} */
function entered() {
  const kind = chosen("kind");
  const parts = Object.fromEntries(Object.entries(fields[kind]).map(([part, id]) => [part, control(id).value.trim()]));
  return { kind, targets: pickedTerms(), amount: "", name: "", ...parts, chance: parts.chance ? `${parts.chance}%` : "" };
}

/** @param {string} text */
const refuse = text => fill("statement-fault", noticeBox({ text }, { heading: "This was not added" }));

/** Reports whether the form holds a statement that was begun and not added, and then says so. */
export function warnOfUnfinished() {
  const unfinished = pickedTerms().length > 0;
  if (unfinished) {
    go("say", "add-statement");
    refuse("Some work is ticked. Press Add to use what you say of it, or untick it, and then plan.");
  }
  return unfinished;
}

/** A statement that the reader refuses stays in the form. @param {Statement} statement */
async function add(statement) {
  if (!state.entries) return;
  if (statement.targets.length === 0) return refuse("Tick at least one task, branch or resource under “Which work?”.");
  const namesGroup = statement.targets.some(term => targetText(term) !== term);
  if (statement.kind === "option" && namesGroup) return refuse("An option belongs to tasks one by one. Tick each under “Tasks”.");
  const entries = { ...state.entries, statements: [...state.entries.statements, statement] };
  const reading = await read(entries);
  if (reading.refusal && reading.refusal.text !== state.reading?.refusal?.text) return refuse(reading.refusal.text);
  adopt(entries, reading);
  fill("statement-fault");
  pick([]);
  for (const input of controls("[data-kind] input")) input.value = "";
}

/** @param {Statement} statement */
const remove = statement => change(({ statements }) => ({ statements: statements.filter(other => other !== statement) }));

/** Moves a statement back into the form. @param {Statement} statement */
function edit(statement) {
  choose("kind", statement.kind);
  showKind();
  pick(statement.targets);
  /** @type {Record<string, unknown>} */
  const parts = { ...statement, chance: statement.chance.replace("%", "") };
  for (const [part, id] of Object.entries(fields[statement.kind])) control(id).value = String(parts[part] ?? "");
  byId(fields[statement.kind].amount ?? "add-statement").focus();
  remove(statement);
}

/** @param {Statement} statement @param {number} index */
function row(statement, index) {
  const text = statementText(statement);
  const reach = state.reading?.reach?.[index];
  const link = (/** @type {string} */ verb, /** @type {() => void} */ onclick) =>
    el("button", { id: `${verb.toLowerCase()}-${index}`, className: "link", ariaLabel: `${verb}: ${text}`, onclick }, verb);
  const work = capital(someOf(statement.targets.map(targetText), 6));
  const tasks = reach === 0 ? el("strong", { className: "doubt" }, "Not found") : reach && number(reach);
  return [work, tasks || "", text, [link("Edit", () => edit(statement)), " · ", link("Remove", () => remove(statement))]];
}

function showStatements() {
  const statements = state.entries?.statements ?? [];
  fill("statements", statements.length > 0 && table(["Work", "#Tasks", "What you said", "#Change"], statements.map(row)));
}

export function startStatements() {
  for (const radio of controls("input[name=kind]")) radio.onchange = showKind;
  byId("statement").onsubmit = event => {
    event.preventDefault();
    const statement = entered();
    inTurn(() => add(statement));
  };
  showKind();
  watch(showStatements);
}
