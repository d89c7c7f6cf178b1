// Shows a warning or a refusal, with each of its remedies as a control.

import { el, option } from "./dom.js";
import { onChoose } from "./files.js";
import { askDeadline } from "./question.js";
import { state } from "./state.js";
import { go } from "./steps.js";
import { attach } from "./tables.js";
import { capital, count, readable, settingName, settingText } from "./words.js";
import { change, set } from "./work.js";

/** @import {Notice, Setting} from "./types.js" */

const switches = ["fit-capacities", "no-resources", "soft-dates", "ignore-resource"];
const dates = ["start-date", "status-date"];
const longExample = 160;
const fewChoices = 5;
const fewCapacities = 3;

/** @type {Record<string, string>} */
const samples = { workdays: "mon-sat", holidays: "2027-12-24, 2027-12-31", calendar: "mon-sat 07:00-17:00", deviation: "30%" };

/** @param {string} text @param {() => void} onclick */
const button = (text, onclick) => el("button", { type: "button", onclick }, text);

/** A control for a value that the planner has to supply. @param {Setting} setting @param {(setting: Setting) => void} apply */
function ask(setting, apply) {
  const choices = setting.choices?.map(choice => option(choice, choice));
  const type = dates.includes(setting.option) ? "date" : "text";
  const sample = (setting.option === "calendar" && !setting.key ? "Name=" : "") + (samples[setting.option] ?? "");
  const input = choices
    ? el("select", { required: true }, option("Choose…", ""), ...choices)
    : el("input", { type, required: true, placeholder: setting.value ?? sample });
  const form = el("form", {}, el("label", {}, `${settingName(setting)} `, input), el("button", {}, "Apply"));
  form.onsubmit = event => {
    event.preventDefault();
    apply({ ...setting, value: input.value });
  };
  return form;
}

/** @param {string} option The one that names the table. @returns {HTMLElement[]} */
function tableRemedies(option) {
  const input = el("input", { type: "file" });
  onChoose(input, file => attach(option, file));
  const chooser = el("label", { className: "button" }, `Choose the table of ${option}`, input);
  const goWithout = () => change(({ settings }) => ({ settings: [...settings, { option }] }));
  return state.entries?.plan ? [chooser, button("Go on without it", goWithout)] : [chooser];
}

/**
 * @param {Setting} setting
 * @param {boolean} refused Whether it goes with a refusal. A warning offers the capacity that it has assumed.
 * @param {() => void} then What follows once the setting is made.
 * @returns {HTMLElement[]}
 */
function remedy(setting, refused, then) {
  const apply = (/** @type {Setting} */ made) => set(made).then(then);
  const { option, key, value, choices } = setting;
  const keyless = !key && ["capacity", "ignore-resource", "calendar"].includes(option);
  if (option === "statements") return [button("Change what you said", () => go("say", "edit-0"))];
  if (option === "risks" || option === "options") return tableRemedies(option);
  if (option === "deadline") return [button(value ? "Use it as the deadline" : "Set a deadline", () => askDeadline(value))];
  if (option === "column" && !(key && (value || choices))) {
    return state.reading?.table ? [button("Correct the columns", () => go("check", "role-0"))] : [];
  }
  if (keyless && option === "calendar") return [ask(setting, made => apply(namedCalendar(made)))];
  if (keyless) return [button("Set the capacities", () => go("say", "fit-capacities"))];
  if (switches.includes(option)) return [button(settingName(setting), () => apply({ ...setting, value: "true" }))];
  if (option === "capacity") return [refused && value ? button(`Raise ${key} to ${value}`, () => apply(setting)) : ask(setting, apply)];
  if (value && !choices) return [button(settingText(setting), () => apply(setting))];
  if (option === "project" && choices && choices.length <= fewChoices) {
    return choices.map(choice => button(`Open ${choice}`, () => apply({ option, value: choice })));
  }
  return [ask(setting, apply)];
}

/** Splits "site=mon-sat" into a calendar's name and its week. @param {Setting} setting */
function namedCalendar({ option, value = "" }) {
  const at = value.indexOf("=");
  return at < 0 ? { option, value } : { option, key: value.slice(0, at), value: value.slice(at + 1) };
}

/** Many capacities are easier to set in their table than one by one. @param {Setting[]} settings */
function withFewCapacities(settings) {
  const others = settings.filter(setting => setting.option !== "capacity");
  return settings.length - others.length > fewCapacities ? [...others, { option: "capacity" }] : settings;
}

/** @param {Notice} notice */
function cases({ example, count: n = 0 }) {
  if (!example) return null;
  const lead = n > 1 ? `${count(n, "case")}, among them ` : "";
  if (example.length <= longExample) return el("p", { className: "hint" }, lead + readable(example));
  const summary = el("summary", {}, n > 1 ? `${count(n, "case")}: show details` : "Show details");
  return el("details", {}, summary, el("p", { className: "hint" }, example));
}

/**
 * @param {Notice} notice
 * @param {{heading?: string, then?: () => void}} [how] A refusal has a heading.
 */
export function noticeBox(notice, { heading, then = () => {} } = {}) {
  const remedies = withFewCapacities(notice.remedies ?? []).flatMap(setting => remedy(setting, Boolean(heading), then));
  const distinct = remedies.filter((control, k) => remedies.findIndex(other => other.textContent === control.textContent) === k);
  return el("div", { className: heading ? "notice refusal" : "notice" },
    heading && el("p", {}, el("strong", {}, heading)),
    el("p", {}, heading ? notice.text : capital(notice.text)),
    cases(notice),
    distinct.length > 0 && el("div", { className: "row" }, ...distinct));
}
