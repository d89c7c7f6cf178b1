// The Gantt chart. A long one holds only the rows in view, except in print.

/** The height of a row and of the head, in pixels, as in chart.css. */
const ROW = 24, HEAD = 28;
/** A chart of more rows scrolls in its own frame. */
const LONG = 60;
/** A chart of more rows draws only those in view, and SPARE on either side. */
const DRAWN = 300, SPARE = 30;
const MAX_ZOOM = 64;
/** The narrowest shading of days off, in pixels. */
const LEAST_BAND = 2;
/** The width of the bars' column on paper, which cannot be measured. */
const PRINT_WIDTH = 520;

class Gantt {
  /** @param {View} view @param {HTMLElement} root */
  constructor(view, root) {
    this.view = view;
    this.root = root;
    this.frame = part(root, ".chart");
    this.body = part(root, ".gantt tbody");
    this.zoom = 1;
    this.outline = new Outline(view.data);
    /** The tasks that pass the filters, in order, and the headings of their phases. @type {(number | Heading)[]} */
    this.rows = [];
    /** The rows that are drawn, as from and to. */
    this.drawn = [0, 0];
    this.scale = new Scale(0n, 1, []);
    const used = new Set(view.plan.tasks.flatMap((task) => [...task.uses.keys()]));
    const resources = view.data.resources.flatMap((resource, k) => (used.has(k) ? [new Option(resource.id, String(k))] : []));
    this.control("resource").append(...resources);
    this.control("resource").hidden = used.size === 0;
    root.classList.toggle("has-due", view.plan.tasks.some((task) => task.due !== null && task.due <= view.plan.guaranteed));
    const finished = view.plan.tasks.some((task) => task.done);
    root.classList.toggle("has-done", finished);
    root.classList.toggle("has-status", view.data.status !== "0");
    for (const kind of ["open", "done"]) part(root, `option[value=${kind}]`).hidden = !finished;
    part(root, "option[value=broken]").hidden = !view.plan.tasks.some((task) => task.promised);
    const mustAnchor = view.plan.tasks.some((task) => task.mustAnchor);
    root.classList.toggle("has-must", mustAnchor);
    part(root, "option[value=must]").hidden = !mustAnchor;
    if (view.data.phases.length === 0) part(root, "option[value=phase]").remove();
    /** The filter of each carried column that has one. */
    this.columnFilters = view.data.columns.flatMap(({ title, values, filter }, k) => {
      const options = values.map((value, at) => new Option(value || "(none)", String(at)));
      const select = make("select", { "aria-label": `Filter by ${title}`, "data-column": String(k) },
        new Option(`${title}: all`, ""), ...options.slice(1), options[0]);
      return filter ? [select] : [];
    });
    this.control("kind").before(...this.columnFilters);
    part(root, ".controls").addEventListener("input", (event) => {
      if (event.target !== this.control("order") && this.filter().length < view.plan.tasks.length) this.outline.setAll(true);
      this.frame.scrollTop = 0;
      this.draw();
    });
    const letters = view.plan.tasks.reduce((most, task) => Math.max(most, task.name.length + task.id.length), 0);
    const { instants } = view;
    const when = view.plan.order.reduce((most, j) => Math.max(most, instants.start(j).length, instants.finish(j).length), "Finish".length);
    this.frame.style.setProperty("--when", `${0.85 * when + 1}ch`);
    this.frame.style.setProperty("--wanted", `${6.5 * (letters + 2 * when) + 140}px`);
    this.scrolledTo = 0;
    this.frame.addEventListener("scroll", () => this.scrolled());
  }

  /** Scrolls a long chart to where the open work begins. */
  skipFinished() {
    const first = this.rows.findIndex((row) => !this.view.plan.tasks[lastTask(row)].done);
    if (first > 0) this.frame.scrollTop = (first - 2) * ROW;
  }

  /** Draws the rows that came into view and, when zoomed in, follows their bars sideways. */
  scrolled() {
    const [from, to] = this.window(0);
    if (from < this.drawn[0] || to > this.drawn[1]) this.drawRows();
    if (this.scrolledTo === this.frame.scrollTop || this.rows.length === 0) return;
    this.scrolledTo = this.frame.scrollTop;
    const j = this.leadingTask(), x = this.scale.at(this.view.run.start[j]) * this.scale.width - this.frame.scrollLeft;
    if (x < 0 || x > (0.7 * this.scale.width) / this.zoom) this.scrollAcross(j);
  }

  /** The task a third of the way down the frame. @returns {number} */
  leadingTask() {
    return lastTask(this.rows[Math.min(this.rows.length - 1, Math.floor((this.frame.scrollTop + this.frame.clientHeight / 3) / ROW))]);
  }

  /** @param {string} name @returns {HTMLInputElement} */
  control(name) {
    return /** @type {HTMLInputElement} */ (part(this.root, `.controls [name=${name}]`));
  }

  /** @returns {boolean} */
  grouped() {
    return this.control("order").value === "phase";
  }

  /** @returns {number[]} */
  filter() {
    const { plan, run, overruns, data } = this.view;
    const words = this.control("search").value.toLowerCase().split(/\s+/);
    const resource = this.control("resource").value, kind = this.control("kind").value;
    /** @type {Record<string, (task: Task, j: number) => boolean>} */
    const kinds = {
      anchored: (task) => task.anchored, free: (task) => !task.anchored && !task.done, must: (task) => task.mustAnchor,
      open: (task) => !task.done, done: (task) => task.done !== "",
      moved: (task, j) => overruns.has(j) || run.start[j] > task.start,
      broken: (task) => task.promised !== undefined && task.promised[0] !== "kept",
    };
    const columns = this.columnFilters.filter((select) => select.value !== "");
    const rows = plan.byStart.filter((j) => {
      const task = plan.tasks[j], text = [task.id, task.name, ...task.cells].join(" ").toLowerCase();
      if (columns.some((select) => data.tasks[j].cells?.[Number(select.dataset.column)] !== Number(select.value))) return false;
      if (kind && !kinds[kind](task, j)) return false;
      return (resource === "" || task.uses.has(Number(resource))) && words.every((word) => text.includes(word));
    });
    return this.control("order").value === "project" ? rows.sort((i, j) => i - j) : rows;
  }

  draw() {
    const { plan, run, overruns, selected, printing, data } = this.view;
    const tasks = this.filter(), total = plan.tasks.length;
    this.rows = this.grouped() ? this.outline.rows(tasks) : tasks;
    part(this.root, ".phases").hidden = !this.grouped();
    part(this.root, ".shown").textContent = (tasks.length < total ? `${tasks.length} of ` : "") + plural(total, "task");
    this.root.classList.toggle("has-late", overruns.size > 0);
    this.root.classList.toggle("has-selected", selected >= 0);
    this.frame.classList.toggle("long", this.rows.length > LONG);
    this.frame.classList.toggle("zoomed", this.zoom > 1);
    this.frame.style.setProperty("--zoom", String(this.zoom));
    part(this.root, "[data-action=zoom-out]").toggleAttribute("disabled", this.zoom === 1);
    part(this.root, "[data-action=zoom-in]").toggleAttribute("disabled", this.zoom === MAX_ZOOM);

    const axis = part(this.root, ".gantt .axis");
    const scale = new Scale(this.view.end(), printing ? PRINT_WIDTH : Math.max(axis.clientWidth, 50), data.axis);
    this.scale = scale;
    const ticks = scale.ticks();
    fill(axis, ticks.map((tick) => scale.label(tick)));
    const lines = [scale.mark("line nominal", plan.nominal), scale.mark("line guaranteed", plan.guaranteed)];
    if (overruns.size > 0) lines.push(scale.mark("line repaired", run.makespan));
    if (data.status !== "0") lines.push(scale.mark("line status", exact(data.status)));
    const daysOff = data.daysOff.map((off) => off.map(exact))
      .filter(([from, to]) => scale.at(from) < 1 && (scale.at(to) - scale.at(from)) * scale.width >= LEAST_BAND);
    this.root.classList.toggle("has-off", daysOff.length > 0);
    const shading = daysOff.map(([from, to]) => scale.mark("off", from, to));
    fill(part(this.root, ".grid"), [...shading, ...ticks.map((tick) => scale.mark("", exact(tick.at))), ...lines]);
    this.drawRows();
    drawArcs(this);
  }

  /** The rows in view, with some to spare. @param {number} spare @returns {number[]} */
  window(spare) {
    if (this.view.printing || this.rows.length <= DRAWN) return [0, this.rows.length];
    const first = Math.floor(this.frame.scrollTop / ROW);
    return [Math.max(0, first - spare), Math.min(this.rows.length, first + Math.ceil(innerHeight / ROW) + spare)];
  }

  drawRows() {
    this.drawn = this.window(SPARE);
    const [from, to] = this.drawn;
    const focused = document.activeElement, focusedRow = this.body.contains(focused) ? focused?.closest("tr") : null;
    const chosen = this.view.plan.tasks[this.view.selected];
    const related = new Set(chosen && [...chosen.arcsIn.map((arc) => arc.from), ...chosen.arcsOut.map((arc) => arc.to)]);
    /** @param {number} count */
    const gap = (count) => {
      return count > 0 ? [make("tr", { "aria-hidden": "true" }, make("td", { colspan: "2", style: `height:${count * ROW}px` }))] : [];
    };
    const rows = this.rows.slice(from, to).map((row, k) => {
      return typeof row === "number" ? this.row(row, (from + k) % 2 === 1, related.has(row)) : headingRow(this, row);
    });
    if (this.rows.length === 0) rows.push(make("tr", {}, make("td", { colspan: "2", class: "nothing" }, "No task matches.")));
    fill(this.body, [...gap(from), ...rows, ...gap(this.rows.length - to)]);
    const key = focusedRow?.dataset.phase ? "phase" : "task";
    if (!focused || !focusedRow) return;
    part(this.body, `[data-${key}="${focusedRow.dataset[key]}"] ${focused.tagName}`)?.focus({ preventScroll: true });
  }

  /** @param {number} j @param {boolean} odd @param {boolean} related @returns {HTMLElement} */
  row(j, odd, related) {
    const { plan, run, overruns, selected, clock, instants } = this.view;
    const task = plan.tasks[j], name = task.name ? `${task.name} (${task.id})` : task.id;
    const note = task.done || (task.anchored ? "start guaranteed" : `start can slip by ${slip(clock, task, task.worstStart)}`);
    const tick = make("input", { type: "checkbox", "aria-label": `${name} is late` });
    tick.checked = overruns.has(j);
    tick.disabled = task.done !== "";
    const depth = this.grouped() ? this.outline.above(j).length : 0;
    const button = make("button", { type: "button", style: indent(depth) }, ...taskName(task));
    if (task.mustAnchor) button.prepend(make("b", { class: "must", title: "Its start must be guaranteed" }, "must"), " ");
    const onTime = task.done || task.begun ? "" : task.onTime;
    const label = make("div", {}, tick, button, ...rowFigures(instants.start(j), instants.finish(j), onTime));
    const looks = {
      odd, related, selected: j === selected, "is-done": tick.disabled, "is-late": tick.checked, "is-moved": run.start[j] > task.start,
    };
    return make("tr", {
      class: Object.entries(looks).flatMap(([look, on]) => (on ? [look] : [])).join(" "), title: `${name}: ${note}`,
      "data-task": String(j), "data-id": task.id, "data-start": decimal(run.start[j]), "data-finish": decimal(run.finish[j]),
    }, make("td", { class: "label" }, label), make("td", { class: "track" }, ...this.marks(j)));
  }

  /** The marks of a task, from the back to the front. @param {number} j @returns {HTMLElement[]} */
  marks(j) {
    const { plan, run, overruns } = this.view, scale = this.scale;
    const task = plan.tasks[j], finish = task.finish, shape = task.duration === 0n ? " milestone" : "";
    if (task.actual.length > 0) return [scale.mark("done", task.actual[0], task.actual[1])];
    if (task.done) return [make("span", { class: "actual" }, task.done)];
    const onTime = task.line.add(run.start[j], task.duration); // its finish in the what-if, but for its own overrun
    const marks = [];
    if (task.ready < task.start) marks.push(scale.mark("buffer", task.ready, task.start));
    if (finish < task.worstFinish) marks.push(scale.mark("reach", finish, task.worstFinish));
    marks.push(scale.mark((task.anchored ? "bar anchored" : "bar") + shape, task.start, finish));
    if (!task.anchored) marks.push(scale.mark("slip", task.start, task.worstStart));
    if (run.start[j] > task.start) marks.push(scale.mark("moved" + shape, run.start[j], onTime));
    if (overruns.get(j)) marks.push(scale.mark("overrun", onTime, run.finish[j]));
    if (task.anchored) marks.push(scale.mark(task.mustAnchor ? "pin must" : "pin", task.start));
    if (task.due !== null && task.due <= this.view.end()) marks.push(scale.mark("due", task.due));
    return marks;
  }

  /** Zooms about the selected task, or else the rows in view. @param {number} factor */
  zoomBy(factor) {
    this.zoom *= factor;
    this.draw();
    if (this.rows.length > 0) this.scrollAcross(this.view.selected >= 0 ? this.view.selected : this.leadingTask());
  }

  /** @param {number} j */
  scrollAcross(j) {
    this.frame.scrollLeft = (this.scale.at(this.view.run.start[j]) - 0.3 / this.zoom) * this.scale.width;
  }

  /** Brings a task into view, and opens its phases and lifts the filters if they hide it. @param {number} j */
  reveal(j) {
    if (!this.filter().includes(j)) {
      const controls = ["search", "resource", "kind"].map((name) => this.control(name));
      for (const control of [...controls, ...this.columnFilters]) control.value = "";
    }
    for (const phase of this.outline.above(j)) this.outline.closed.delete(phase);
    this.draw();
    this.frame.scrollTop = this.rows.indexOf(j) * ROW - this.frame.clientHeight / 3;
    this.scrolledTo = this.frame.scrollTop;
    this.scrollAcross(j);
    this.drawRows();
    const rowTop = part(this.body, `[data-task="${j}"]`).getBoundingClientRect().top;
    scrollBy(0, Math.max(this.frame.getBoundingClientRect().top - 40, rowTop - 0.4 * innerHeight));
  }
}

/** The figures after a row's name. @param {string} start @param {string} finish @param {string} onTime @returns {HTMLElement[]} */
function rowFigures(start, finish, onTime) {
  return [make("span", { class: "when" }, start), make("span", { class: "when until" }, finish), make("span", { class: "chance" }, onTime)];
}

/** The task of a row, or the one of a phase that starts last. @param {number | Heading} row @returns {number} */
function lastTask(row) {
  return typeof row === "number" ? row : row.tasks[row.tasks.length - 1];
}

/** Draws the links and the added arcs of the selected task. @param {Gantt} gantt */
function drawArcs(gantt) {
  const { plan, run, selected } = gantt.view, task = plan.tasks[selected];
  const rowOf = new Map(gantt.rows.map((j, row) => [j, row]));
  /** @param {boolean} atFinish @param {number} j */
  const x = (atFinish, j) => Math.round(gantt.scale.at((atFinish ? run.finish : run.start)[j]) * gantt.scale.width);
  const paths = { links: "", added: "", heads: "" };
  for (const arc of task ? [...task.arcsIn, ...task.arcsOut] : []) {
    const fromRow = rowOf.get(arc.from), toRow = rowOf.get(arc.to);
    if (fromRow === undefined || toRow === undefined) continue;
    const y1 = HEAD + (fromRow + 0.5) * ROW, y2 = HEAD + (toRow + 0.5) * ROW;
    const x1 = x(arc.fromFinish, arc.from), x2 = x(arc.type[1] === "F", arc.to);
    const out = arc.fromFinish ? 6 : -6, side = arc.type[1] === "F" ? 1 : -1; // the side of the bar that the arc enters
    const bend = y2 - (Math.sign(y2 - y1) * ROW) / 2;
    const direct = (x1 + out - x2) * side >= 8;
    const detour = direct ? "" : `V${bend}H${x2 + 11 * side}`;
    paths[arc.added ? "added" : "links"] += `M${x1} ${y1}h${out}${detour}V${y2}H${x2 + 4 * side}`;
    paths.heads += `M${x2} ${y2}l${6 * side} -4v8z`;
  }
  for (const [look, path] of Object.entries(paths)) part(gantt.root, `.arcs .${look}`).setAttribute("d", path);
}
