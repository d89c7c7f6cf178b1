// Each resource's load against its capacity, and its hand-over order.

/** How many resources are drawn at first, and added by each "Show more". */
const RESOURCES_SHOWN = 24;
/** The longest hand-over order that is written as a line. */
const CHAIN_SHOWN = 15;
/** The most periods that a card names. */
const PERIODS_SHOWN = 3;
/** The width of one load chart on paper. */
const PRINT_LOAD_WIDTH = 460;

class Resources {
  /** @param {View} view @param {HTMLElement} root */
  constructor(view, root) {
    this.view = view;
    this.root = root;
    /** @type {HTMLElement[]} */
    this.cards = [];
    /** The tasks that use each resource. @type {number[][]} */
    this.users = view.data.resources.map(() => []);
    view.plan.tasks.forEach((task, j) => task.uses.forEach((_, k) => this.users[k].push(j)));
    /** The resources without a card, in order. */
    this.waiting = this.users.flatMap((users, k) => (users.length > 0 ? [k] : []));
    root.hidden = this.waiting.length === 0;
    const idle = view.data.resources.filter((_, k) => this.users[k].length === 0);
    if (idle.length > 0) root.append(make("p", { class: "muted" }, `No task uses: ${idle.map((resource) => resource.id).join(", ")}.`));
    this.add(RESOURCES_SHOWN);
  }

  /** Adds the cards of the next resources. @param {number} count */
  add(count) {
    for (const k of this.waiting.splice(0, count)) {
      const card = part(copyOf(part(document, "#load")), ".load"), details = part(card, "details");
      card.dataset.resource = String(k);
      const handovers = this.view.plan.handovers[k];
      const unlisted = "The hand-over order is not listed. Select a task to see which it waits for.";
      if (!handovers) details.replaceWith(make("div", { class: "chain muted" }, unlisted));
      else if (isShortChain(handovers)) details.replaceWith(handoverChain(this.view, handovers));
      else details.addEventListener("toggle", () => details.append(handoverTable(this.view, handovers)), { once: true });
      part(this.root, ".loads").append(card);
      this.cards.push(card);
    }
    part(this.root, "[data-action=more-resources]").hidden = this.waiting.length === 0;
  }

  /** @param {string} shown "loads" or "lanes" */
  show(shown) {
    this.root.classList.toggle("in-lanes", shown === "lanes");
    for (const button of this.root.querySelectorAll(".views button")) {
      button.setAttribute("aria-pressed", String(button.getAttribute("data-action") === shown));
    }
    this.draw();
  }

  draw() {
    if (this.root.hidden) return;
    const { overruns, printing, data } = this.view;
    part(this.root, ".load-note").textContent = overruns.size > 0 ? "The load in the what-if above." : "The load when nothing overruns.";
    if (this.root.classList.contains("in-lanes")) return drawLanes(this, part(this.root, ".lanes"));
    const scale = new Scale(this.view.end(), printing ? PRINT_LOAD_WIDTH : this.cards[0].clientWidth, data.axis);
    const ticks = scale.ticks();
    for (const card of this.cards) {
      const k = Number(card.dataset.resource), { id, capacity, periods = [] } = data.resources[k];
      const steps = this.load(k), peak = steps.reduce((most, [, load]) => later(most, load), 0n);
      const height = 92 / Number(later(peak, exact(capacity)));
      const caption = `peak ${decimal(peak)} of ${periods.length > 0 ? "at most " : ""}${capacity}`;
      /** @param {string} amount */
      const level = (amount) => (100 - height * Number(exact(amount))).toFixed(1);
      /** @param {string} time */
      const x = (time) => (exact(time) > 0n ? Math.min(1000, 1000 * scale.at(exact(time))) : 0).toFixed(1);
      const shown = periods.filter((period) => exact(period.from) < this.view.end());
      const dips = shown.map((period, at) => `H${x(period.from)}V${level(period.capacity)}H${x(period.to)}` +
        (shown[at + 1]?.from === period.to || exact(period.to) >= this.view.end() ? "" : `V${level(capacity)}`));
      const outline = steps.map(([time, load]) => `H${(1000 * scale.at(time)).toFixed(1)}V${(100 - height * Number(load)).toFixed(1)}`);
      part(card, "h3").replaceChildren(id, make("small", {}, `${plural(this.users[k].length, "task")}, ${caption}`));
      part(card, "svg").setAttribute("aria-label", `Load of ${id}: ${caption}`);
      part(card, ".area").setAttribute("d", `M0 100${outline.join("")}z`);
      part(card, ".capacity").setAttribute("d", `M0 ${level(shown[0]?.from === "0" ? shown[0].capacity : capacity)}${dips.join("")}H1000`);
      const more = shown.length > PERIODS_SHOWN ? `, and ${plural(shown.length - PERIODS_SHOWN, "more period")}` : "";
      const named = shown.slice(0, PERIODS_SHOWN).map((period) => `${period.capacity} ${period.dates}`);
      part(card, ".periods").textContent = shown.length > 0 ? `Capacity ${named.join("; ")}${more}.` : "";
      part(card, ".rule").setAttribute("d", ticks.map((tick) => `M${1000 * scale.at(exact(tick.at))} 8V100`).join(""));
      fill(part(card, ".axis"), ticks.map((tick) => scale.label(tick)));
    }
  }

  /** The load of resource k from each time at which it changes. @param {number} k @returns {[time: bigint, load: bigint][]} */
  load(k) {
    const { plan, run } = this.view;
    /** @type {Map<bigint, bigint>} */
    const changes = new Map();
    for (const j of this.users[k]) {
      const amount = plan.tasks[j].uses.get(k) ?? 0n;
      changes.set(run.start[j], (changes.get(run.start[j]) ?? 0n) + amount);
      changes.set(run.finish[j], (changes.get(run.finish[j]) ?? 0n) - amount);
    }
    let load = 0n;
    return [...changes].sort(([a], [b]) => compare(a, b)).map(([time, change]) => {
      load += change;
      return [time, load];
    });
  }
}

/** Whether a resource passes whole from task to task, and not often. @param {Handover[]} handovers @returns {boolean} */
function isShortChain(handovers) {
  return handovers.length <= CHAIN_SHOWN && handovers.every(([from], at) => from === (at > 0 ? handovers[at - 1][1] : -1));
}

/** @param {View} view @param {Handover[]} handovers @returns {HTMLElement} */
function handoverChain({ plan }, handovers) {
  const stops = handovers.flatMap(([, to], at) => [at > 0 ? " → " : " ", taskLink(plan, to)]);
  const title = handovers.length > 1 ? "Hand-over order:" : "Used only by:";
  return make("div", { class: "chain" }, make("span", { class: "muted" }, title), ...stops);
}

/** @param {View} view @param {Handover[]} handovers @returns {HTMLElement} */
function handoverTable({ plan, clock }, handovers) {
  const body = make("tbody");
  fill(body, handovers.map(([from, to, amount]) => make("tr", {},
    make("td", {}, from < 0 ? make("span", { class: "muted" }, from === -1 ? "first use" : "after a period") : taskLink(plan, from)),
    make("td", {}, taskLink(plan, to)), make("td", { class: "number" }, amount), make("td", {}, clock.start(plan.tasks[to].start)))));
  const head = make("tr", {}, make("th", {}, "From"), make("th", {}, "To"),
    make("th", { class: "number" }, "Units"), make("th", {}, "Planned for"));
  return make("div", { class: "handovers" }, make("table", {}, make("thead", {}, head), body));
}
