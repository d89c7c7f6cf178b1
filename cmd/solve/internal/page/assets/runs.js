// Step 4: the runs of this tab side by side, and the report of the chosen one.

import { byId, el, fill, hint, table } from "./dom.js";
import { render, state, watch } from "./state.js";
import { settingText, someOf, statementText, targetText } from "./words.js";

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
    facts.set(JSON.stringify(statement), text);
  }
  return facts;
}

/** @param {number} number @param {Entries} entries @param {Setting[]} asked @param {Figures} figures @param {Result} result */
export function addRun(number, entries, asked, figures, result) {
  for (const run of state.runs) run.kept &&= !result.dropped?.includes(run.number);
  state.run = { number, entries, facts: factsOf(entries, asked), figures, result, kept: true };
  state.runs.push(state.run);
}

/** Says what was asked in a run and not in the one before it. @param {Run} run @param {Run | undefined} before */
function difference(run, before) {
  const facts = [...run.facts];
  const comparable = before && ["file", "plan"].every(topic => before.facts.get(topic) === run.facts.get(topic));
  if (!comparable) return facts.filter(([topic]) => !technical.includes(topic)).map(([, text]) => text).join(" · ");
  const newFile = run.entries.project === before.entries.project ? [] : ["The file, opened again"];
  const added = facts.filter(([topic, text]) => before.facts.get(topic) !== text).map(([, text]) => text);
  const undone = [...before.facts].filter(([topic]) => !run.facts.has(topic)).map(([, text]) => `Undone: ${text}`);
  return [...newFile, ...added, ...undone].join(" · ") || "Nothing changed";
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
    difference(run, state.runs[index - 1]),
    el("strong", {}, figures.finish),
    el("span", { title: runs ?? "" }, share),
    figures.starts,
    figures.late,
    figures.nominal,
    [figures.promises && `Promises: ${figures.promises}`, hint(figures.status)],
  ];
}

function showReport() {
  const { run } = state;
  byId("report-card").hidden = !run;
  if (!run || run === reported || state.step !== "plan") return;
  reported = run;
  const address = `runs/${run.number}/report`;
  const title = `The report of run ${run.number}`;
  fill("report-title", title);
  /** @type {HTMLAnchorElement} */ (byId("report-link")).href = address;
  fill("report", el("iframe", { title, src: address })); // its own policy puts it in a sandbox
}

function showRuns() {
  const titles = ["Run", "What changed", "Guaranteed finish", "#Holds in", "#Guaranteed starts", "#Late tasks", "If none is late", "Result"];
  byId("runs").hidden = state.runs.length === 0;
  fill("runs", table(titles, state.runs.map(row)));
  showReport();
}

export function startRuns() {
  watch(showRuns);
}
