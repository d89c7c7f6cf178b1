// Step 2: the role of each column of a table, with a menu that corrects it.

import { read } from "./api.js";
import { byId, el, fill, hint, option, table } from "./dom.js";
import { state, watch } from "./state.js";
import { roleName } from "./words.js";
import { adopt, inTurn, set } from "./work.js";

/** @import {Column, Table} from "./types.js" */

/** @param {number} column @param {string} role */
const assign = (column, role) => inTurn(async () => {
  if (!state.entries) return;
  const reading = await read(state.entries, { column, role });
  adopt({ ...state.entries, settings: reading.settings }, reading);
});

/** @param {Table} layout @param {Column} column @param {number} index */
function roleMenu(layout, column, index) {
  const current = (column.roles ?? ["ignored"]).map(roleName).join(" and ");
  const ignoredFirst = layout.roles.toSorted((a, b) => Number(b === "ignored") - Number(a === "ignored"));
  const choices = ignoredFirst.map(role => option(roleName(role), role));
  if (!choices.some(choice => choice.text === current)) choices.unshift(el("option", { disabled: true }, current));
  const menu = el("select", { id: `role-${index}`, ariaLabel: `Read the column ${column.title} as` }, ...choices);
  menu.selectedIndex = choices.findIndex(choice => choice.text === current);
  menu.onchange = () => assign(index, menu.value);
  return menu;
}

/** @param {Table} layout */
function sheetMenu({ sheet = "", sheets = [] }) {
  if (sheets.length < 2) return null;
  const menu = el("select", { id: "sheet-menu" }, ...sheets.map(name => option(name, name)));
  menu.value = sheet;
  menu.onchange = () => set({ option: "project", value: menu.value });
  return el("p", {}, el("label", {}, "Sheet of tasks ", menu));
}

/** @param {Column} column */
function doubt(column) {
  const text = column.doubt ? `This column ${column.doubt}` : column.warned && "It is not read, and may matter";
  return text && el("span", { className: "hint doubt" }, text);
}

function showColumns() {
  const layout = state.reading?.table;
  byId("columns-card").hidden = !layout?.columns;
  if (!layout?.columns) return;
  const place = `The titles are in row ${layout.header_row}${layout.sheet ? ` of the sheet ${layout.sheet}` : ""}.`;
  const others = (layout.others ?? []).map(other => `The ${other.place} ${other.holds ? `gives the ${other.holds}` : "is not read"}.`);
  fill("columns-place", [place, ...others].join(" "));
  fill("sheet", sheetMenu(layout));
  fill("columns", table(["Your column", "First values", "Read as"], layout.columns.map((column, k) => [
    [column.title || `Column ${k + 1}`, doubt(column)], hint(column.samples?.join(" · ")), roleMenu(layout, column, k),
  ])));
}

export function startColumns() {
  watch(showColumns);
}
