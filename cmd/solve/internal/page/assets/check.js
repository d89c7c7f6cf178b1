// Step 2: what was read, and what stands in the way.

import { byId, el, fill, table } from "./dom.js";
import { noticeBox } from "./notices.js";
import { state, watch } from "./state.js";
import { count, number } from "./words.js";

/** @import {Project, Reading} from "./types.js" */

/** @type {Reading | null} */
let shown = null;

/** @param {Project} project */
function tiles(project) {
  const [finished, added] = ["finished", "added"].map(state => project.tasks.filter(task => task.state === state).length);
  const facts = [
    ["Tasks", number(project.tasks.length - added)],
    ["Finished", finished > 0 && number(finished)],
    ["Milestones added for planning", added > 0 && number(added)],
    [added > 0 ? "Links, with theirs" : "Links", number(project.links)],
    ["Resources", number(project.resources.length)],
    [project.statusDate ? "Status date" : "First day", (project.statusDate || project.start).slice(0, 10) || "No dates"],
  ];
  return facts.map(([name, value]) => value && el("div", {}, el("dt", {}, name), el("dd", {}, value)));
}

/** @param {Reading} reading */
function showWarnings({ warnings, refusal }) {
  const mendableFirst = warnings.toSorted((a, b) => Number(!a.remedies) - Number(!b.remedies));
  byId("warnings-card").hidden = Boolean(refusal) && warnings.length === 0;
  fill("warnings-title", warnings.length > 0 ? `${count(warnings.length, "thing")} to know` : "No warnings");
  fill("warnings", ...mendableFirst.map(warning => noticeBox(warning)),
    warnings.length === 0 && el("p", { className: "fine" }, "Compare the counts with your own, and continue."));
}

/** @param {Project | undefined} project */
function showProject(project) {
  const { calendars = [], resources = [] } = project ?? {};
  fill("reading", project?.name);
  fill("account", project?.reading && `Read ${project.reading.trim().split("\n").join("; ")}.`);
  fill("counts", ...(project ? tiles(project) : []));
  byId("calendars-card").hidden = calendars.length === 0;
  fill("calendars", table(["Calendar", "Working week", "#Holidays and exceptions", "#Tasks"],
    calendars.map(c => [c.name, c.week, number(c.special), number(c.tasks)])));
  byId("resources-card").hidden = resources.length === 0;
  fill("resources", table(["Resource", "#Capacity", "#Tasks"],
    resources.map(r => [r.id, r.capacity === undefined ? "unlimited" : number(r.capacity), number(r.tasks)])));
}

/** @param {Reading} reading */
function refusalBox({ refusal, written, project }) {
  if (!refusal) return null;
  const inStatements = project && written.some(({ name }) => refusal.text.startsWith(`${name}:`));
  const remedies = inStatements ? [{ option: "statements" }] : refusal.remedies;
  return noticeBox({ ...refusal, remedies }, { heading: "This needs an answer before planning" });
}

function showCheck() {
  const { reading } = state;
  byId("refusal").hidden = !["check", "say"].includes(state.step);
  if (!reading || reading === shown) return;
  shown = reading;
  fill("refusal", refusalBox(reading));
  if (reading.refusal) scrollTo(0, 0);
  byId("dates-card").hidden = !state.project && !reading.table;
  showWarnings(reading);
  showProject(reading.project);
}

export function startCheck() {
  watch(showCheck);
}
