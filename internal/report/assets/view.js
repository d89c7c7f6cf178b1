// The state of the open plan, and the wiring of the page. The scripts are
// joined into one module, which ends by calling start.

class View {
  /** Adds the interactive sections of one plan to root. @param {PageData} data @param {number} index @param {HTMLElement} root */
  constructor(data, index, root) {
    part(root, ".slot").replaceWith(copyOf(part(document, "#interactive")));
    this.data = data;
    this.root = root;
    this.clock = new Clock(data.clock);
    this.plan = readPlan(data, index, this.clock);
    /** @type {Overruns} */
    this.overruns = new Map(Object.entries(data.late).map(([j, amount]) => [Number(j), exact(amount)]));
    this.run = repair(this.plan, this.overruns, this.data.resources);
    this.instants = new Instants(this.plan, this.run, this.clock);
    /** The selected task, or -1. */
    this.selected = -1;
    /** @type {Map<number, number[]>} */
    this.knownMovers = new Map();
    this.printing = false;
    this.gantt = new Gantt(this, part(root, ".schedule"));
    this.resources = new Resources(this, part(root, ".resources"));
    this.suppose(this.overruns);
    this.gantt.skipFinished();
  }

  /** The last time that the charts show. @returns {bigint} */
  end() {
    return later(this.plan.guaranteed, this.run.makespan);
  }

  /** The overruns that give the selected task its worst start. @returns {number[]} */
  movers() {
    const late = this.knownMovers.get(this.selected) ?? worstMovers(this.plan, this.selected);
    this.knownMovers.set(this.selected, late);
    return late;
  }

  draw() {
    this.run = repair(this.plan, this.overruns, this.data.resources);
    this.instants = new Instants(this.plan, this.run, this.clock);
    this.gantt.draw();
    this.resources.draw();
    drawNotice(this, part(this.root, ".whatif"));
    drawDetails(this, part(this.root, ".details"));
  }

  /** @param {number} j a task, or -1 */
  select(j) {
    this.selected = j;
    this.gantt.draw();
    drawDetails(this, part(this.root, ".details"));
  }

  /** @param {Overruns} overruns */
  suppose(overruns) {
    this.overruns = overruns;
    drawChips(this, part(this.root, ".whatif"));
    this.draw();
  }

  /** @param {boolean} printing */
  print(printing) {
    this.printing = printing;
    if (printing) this.resources.add(Infinity);
    this.draw();
  }

  /** @param {MouseEvent} event */
  click(event) {
    const target = /** @type {Element} */ (event.target);
    const action = target.closest("[data-action]")?.getAttribute("data-action"), holder = target.closest("[data-task]");
    if (action) return this.act(action);
    const phase = target.closest("[data-phase]")?.getAttribute("data-phase");
    if (phase) {
      this.gantt.outline.toggle(Number(phase));
      return this.gantt.draw();
    }
    if (!holder) return;
    const j = Number(holder.getAttribute("data-task"));
    if (target.matches("input")) {
      if (this.overruns.has(j)) this.overruns.delete(j);
      else this.overruns.set(j, this.plan.tasks[j].deviation);
      this.suppose(this.overruns);
    } else if (holder.matches("a")) {
      event.preventDefault();
      this.select(j);
      this.gantt.reveal(j);
    } else {
      this.select(j === this.selected ? -1 : j);
      const covered = event.clientY + ROW - part(this.root, ".dock").getBoundingClientRect().top;
      if (covered > 0) scrollBy(0, covered);
    }
  }

  /** @param {string} action */
  act(action) {
    switch (action) {
      case "zoom-in": return this.gantt.zoomBy(2);
      case "zoom-out": return this.gantt.zoomBy(0.5);
      case "open-phases": case "close-phases":
        this.gantt.outline.setAll(action === "open-phases");
        return this.gantt.draw();
      case "loads": case "lanes": return this.resources.show(action);
      case "deselect": return this.select(-1);
      case "reset": return this.suppose(new Map());
      case "movers": return this.suppose(inFull(this.plan, this.movers()));
      case "worst":
        this.suppose(inFull(this.plan, this.plan.worst));
        return this.gantt.reveal(this.plan.worst[0]);
      case "more-resources":
        this.resources.add(RESOURCES_SHOWN);
        return this.resources.draw();
    }
  }
}

/** Opens the point of a frontier that the address names, or the first. @param {PageData} data @param {HTMLElement} root @returns {View} */
function openPoint(data, root) {
  const plans = document.querySelectorAll("template.plan");
  const asked = Number(/^#plan-(\d+)$/.exec(location.hash)?.[1]), number = asked >= 1 && asked <= plans.length ? asked : 1;
  for (const point of document.querySelectorAll("[data-point]")) {
    point.classList.toggle("current", point.getAttribute("data-point") === String(number));
  }
  root.replaceChildren(copyOf(plans[number - 1]));
  return new View(data, number - 1, root);
}

/** Opens what is folded away for as long as the page prints. print.css does the same, but only in newer browsers. */
function unfoldForPrint() {
  const folded = document.querySelectorAll("details.prints:not([open])");
  for (const details of folded) details.setAttribute("open", "");
  addEventListener("afterprint", () => folded.forEach((details) => details.removeAttribute("open")), { once: true });
}

function start() {
  /** @type {PageData} */
  const data = JSON.parse(part(document, "#data").textContent ?? "");
  const root = part(document, "#plan"), frontier = document.querySelector(".frontier");
  let view = frontier ? openPoint(data, root) : new View(data, 0, root);
  if (frontier) {
    addEventListener("hashchange", () => {
      view = openPoint(data, root);
      part(root, ".cards").scrollIntoView({ block: "nearest" });
    });
  }
  root.addEventListener("click", (event) => view.click(event));
  addEventListener("keydown", (event) => event.key === "Escape" && view.select(-1));
  addEventListener("resize", () => view.draw());
  addEventListener("beforeprint", unfoldForPrint);
  addEventListener("beforeprint", () => view.print(true));
  addEventListener("afterprint", () => view.print(false));
}
