// Step 5: the files of a run, and its command line.

import { request } from "./api.js";
import { byId, control, el, fill, option, save } from "./dom.js";
import { noticeBox } from "./notices.js";
import { select } from "./runs.js";
import { state, watch } from "./state.js";
import { inTurn, showFailure } from "./work.js";

/** @import {Notice, Run} from "./types.js" */

/** The name and the use of each format, in the order of the page. @type {Record<string, [string, string]>} */
const formats = {
  json: ["Saved plan", "Keep this one. Next week it tells which promises hold."],
  html: ["Report", "One file that opens in any browser, to send or to print."],
  xlsx: ["Excel workbook", "Each task's dates, buffer and guarantee."],
  xer: ["Primavera P6", "A copy of your own file, with the plan in it."],
  xml: ["MS Project", "The plan as XML, for File > Open."],
  svg: ["Gantt chart", "A picture for slides and documents."],
  csv: ["Plain table", "The tasks and their dates, for other programs."],
};

/** @param {string} path @param {string} name */
const download = (path, name) => inTurn(async () => {
  const response = await request(path);
  /** @type {Notice[]} */
  const changes = JSON.parse(decodeURIComponent(response.headers.get("Anchorplan-Changes") ?? "[]"));
  save(await response.blob(), name);
  fill("changes", ...changes.map(notice => noticeBox({ ...notice, text: `In ${name}, ${notice.text}` })));
});

/** @param {string} id @param {string[]} words A title and a use. @param {string} path @param {string} name */
function card(id, [title, use], path, name) {
  const extension = name.slice(name.lastIndexOf("."));
  const button = el("button", { id, ariaLabel: `Download ${extension}: ${title}`, onclick: () => download(path, name) });
  button.append(`Download ${extension}`);
  return el("div", { className: "card" }, el("h2", {}, title), el("p", {}, use), button);
}

/** @param {Run} run */
function cards({ id, stem, result: { formats: offered = [], tables = [] } }) {
  const ordered = [...new Set([...Object.keys(formats), ...offered])].filter(format => offered.includes(format));
  const plans = ordered.map(format =>
    card(`download-${format}`, formats[format] ?? [format, ""], `runs/${id}/plan/${format}`, `${stem}.${format}`));
  const sides = tables.map((name, k) =>
    card(`download-table-${k}`, [name, "What you said of the tasks. Keep it with the saved plan."], `runs/${id}/tables/${k}`, name));
  const all = [plans[0], ...sides, ...plans.slice(1)];
  for (const needed of all.slice(0, 1 + sides.length)) needed.classList.add("keep");
  return all;
}

function showTake() {
  const { run } = state;
  if (state.step !== "take") fill("changes");
  if (!run) return;
  const kept = state.runs.filter(other => other.kept);
  fill("take-run", ...kept.map(other => option(`Run ${other.number}: ${other.figures.finish}`, String(other.number))));
  control("take-run").value = String(run.number);
  fill("taken", `${run.entries.project.name}, with ${run.figures.starts} starts guaranteed`);
  fill("downloads", ...cards(run));
  fill("command", run.result.command);
  fill("copy", "Copy");
}

export function startTake() {
  control("take-run").onchange = () => {
    const run = state.runs.find(other => String(other.number) === control("take-run").value);
    fill("changes");
    if (run) select(run);
  };
  byId("copy").onclick = () =>
    navigator.clipboard.writeText(state.run?.result.command ?? "").then(() => fill("copy", "Copied"), showFailure);
  watch(showTake);
}
