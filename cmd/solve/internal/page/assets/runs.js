// Step 4: the runs of this tab side by side, and the report of the chosen one.

import { byId, el, fill, hint, table } from "./dom.js";
import { render, state, watch } from "./state.js";
import { settingText, someOf, statementKey, statementText, targetText } from "./words.js";

/** @import {Entries, Figures, Result, Run, Setting} from "./types.js" */

/** How a search was run says little of its plan, so a first run does not list it. */
const technical = ["time-limit", "workers", "distribution"];

/** @type {Run | null} */
let reported = null;

/** @param {Entries} entries @param {Setting[]} asked */
function factsOf(entries, asked) {
  const facts = new Map([["file", entries.project.name]]);
  if (entries.plan) facts.set("plan", `Keeping ${entries.plan.name}`);
  for (const setting of [...asked, ...entries.settings]) {
    const topic = setting.option === "budget" ? "confidence" : setting.option; // one takes the place of the other
    facts.set(topic + (setting.key ?? ""), settingText(setting));
  }
  for (const { file } of entries.tables) facts.set(`table ${file.name}`, file.name);
  for (const statement of entries.statements) {
    const text = `${statementText(statement)} (${someOf(statement.targets.map(targetText), 2)})`;
    facts.set(statementKey(statement), text);
  }
  return facts;
}

/** @param {number} id @param {Entries} entries @param {Setting[]} asked @param {Figures} figures @param {Result} result */
export function addRun(id, entries, asked, figures, result) {
  for (const run of state.runs) run.kept &&= !result.dropped?.includes(run.id);
  const number = state.runs.length + 1;
  state.run = { id, number, stem: `${result.stem}-${number}`, entries, facts: factsOf(entries, asked), figures, result, kept: true };
  state.runs.push(state.run);
}

/** Lists what was asked in a run and not in the one before it. @param {Run} run @param {Run | undefined} before */
function difference(run, before) {
  const facts = [...run.facts];
  const comparable = before && ["file", "plan"].every(topic => before.facts.get(topic) === run.facts.get(topic));
  if (!comparable) return facts.filter(([topic]) => !technical.includes(topic)).map(([, text]) => text);
  const newFile = run.entries.project === before.entries.project ? [] : ["The file, opened again"];
  const added = facts.filter(([topic, text]) => before.facts.get(topic) !== text).map(([, text]) => text);
  const undone = [...before.facts].filter(([topic]) => !run.facts.has(topic)).map(([, text]) => `Undone: ${text}`);
  return [...newFile, ...added, ...undone];
}

/** A long list folds away after its first items. @param {string[]} changes @param {number} number */
function changeList(changes, number) {
  const shown = 3;
  if (changes.length <= shown) return [changes.join(" · ") || "Nothing"];
  const summary = el("summary", { className: "hint", id: `changes-${number}` }, `and ${changes.length - shown + 1} more`);
  return [changes.slice(0, shown - 1).join(" · "), el("details", {}, summary, ...changes.slice(shown - 1).map(hint))];
}

/** Puts a length in brackets below its date. @param {"strong" | "span"} tag @param {string} finish */
function finishCell(tag, finish) {
  const [date, length] = finish.split(/ \((.*)\)$/);
  return [el(tag, {}, date), hint(length)];
}

/** @param {Run} run */
export function select(run) {
  state.run = run;
  render();
}

/** @param {Run} run @param {number} index */
function row(run, index) {
  const { figures } = run;
  const [share, runs] = figures.holds.split(" of ");
  const radio = el("input", { type: "radio", name: "run", id: `run-${run.number}`, checked: run === state.run, disabled: !run.kept });
  radio.onchange = () => select(run);
  return [
    [el("label", { className: "choice" }, radio, `Run ${run.number}`), hint(!run.kept && "No longer kept")],
    changeList(difference(run, state.runs[index - 1]), run.number),
    finishCell("strong", figures.finish),
    [share, hint(runs && `of ${runs.replace("simulated ", "")}`)],
    figures.starts,
    figures.late,
    finishCell("span", figures.nominal),
    [figures.promises && `Promises: ${figures.promises}`, figures.consumed && el("div", {}, figures.consumed), hint(figures.status)],
  ];
}

function showReport() {
  const { run } = state;
  byId("report-card").hidden = !run;
  if (!run || run === reported || state.step !== "plan") return;
  reported = run;
  const address = `runs/${run.id}/report`;
  const title = `The report of run ${run.number}`;
  fill("report-title", `Drawing the report of run ${run.number}…`);
  /** @type {HTMLAnchorElement} */ (byId("report-link")).href = address;
  fill("report", el("iframe", { title, src: address, onload: () => fill("report-title", title) })); // its own policy is its sandbox
}

function showRuns() {
  const titles = [
    "Run", "What changed", "Guaranteed finish", "#Holds in", "#Guaranteed starts", "#Late tasks", "If none is late", "Result",
  ];
  byId("runs").hidden = state.runs.length === 0;
  fill("runs", table(titles, state.runs.map(row)));
  showReport();
}

export function startRuns() {
  watch(showRuns);
}
