// Tasks that wait for a resource with periods, as in package replay.

/**
 * What is free of one resource, in steps that go on to the next. It counts half ticks: a period lasts from
 * 2·from to 2·to+1, and work from 2·start+1 to 2·finish. So work across a period of no length meets it.
 */
class Supply {
  /** @param {ResourceData} resource */
  constructor(resource) {
    this.steps = [{ from: 0n, free: exact(resource.capacity) }];
    for (const period of resource.periods ?? []) {
      const capacity = exact(period.capacity);
      this.change(2n * exact(period.from), 2n * exact(period.to) + 1n, (free) => (free < capacity ? free : capacity));
    }
  }

  /** The position of the step that holds a half tick. @param {bigint} half @returns {number} */
  at(half) {
    let [low, high] = [0, this.steps.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.steps[middle].from <= half) low = middle;
      else high = middle;
    }
    return low;
  }

  /** Makes a step begin at a half tick. @param {bigint} half @returns {number} its position */
  split(half) {
    const k = this.at(half);
    if (this.steps[k].from === half) return k;
    this.steps.splice(k + 1, 0, { from: half, free: this.steps[k].free });
    return k + 1;
  }

  /** @param {bigint} from @param {bigint} to @param {(free: bigint) => bigint} changed */
  change(from, to, changed) {
    const first = this.split(from);
    const last = this.split(to);
    for (const step of this.steps.slice(first, last)) step.free = changed(step.free);
  }

  /** @param {bigint} start @param {bigint} finish @param {bigint} amount */
  take(start, finish, amount) {
    if (start < finish) this.change(2n * start + 1n, 2n * finish, (free) => free - amount);
  }

  /**
   * The first stretch of time in which less than an amount is free for some work.
   * @param {bigint} start @param {bigint} finish @param {bigint} amount @returns {{from: bigint, to: bigint} | undefined}
   */
  shortage(start, finish, amount) {
    const { steps } = this;
    for (let k = this.at(2n * start + 1n); start < finish && k < steps.length && steps[k].from < 2n * finish; k++) {
      if (steps[k].free < amount) return { from: later(start, steps[k].from / 2n), to: steps[k + 1].from / 2n };
    }
    return undefined;
  }
}

/** The end of a period that has none. */
const NEVER = (2n ** 63n - 1n) / 4n;

/**
 * The first time from `ready` on at which all that a task needs is free throughout its work. If
 * a resource never comes back, the task is stranded, and runs as if it were there.
 * @param {Task} task @param {Line} line @param {bigint} length @param {bigint} ready @param {(Supply | undefined)[]} supplies
 * @returns {{start: bigint, finish: bigint, wait?: Omit<Wait, "task">}}
 */
function firstFit(task, line, length, ready, supplies) {
  /** @param {bigint} time */
  const from = (time) => {
    const start = line.next(time);
    return { start, finish: line.add(start, length) };
  };
  let work = from(ready);
  /** @type {Omit<Wait, "task"> | undefined} */
  let wait;
  for (let settled = supplies.length === 0; !settled; ) {
    settled = true;
    for (const [resource, amount] of task.uses) {
      const short = supplies[resource]?.shortage(work.start, work.finish, amount);
      if (!short) continue;
      if (short.to >= NEVER) return { ...from(ready), wait: { resource, at: short.from, stranded: true } };
      wait ??= { resource, at: short.from, stranded: false };
      work = from(short.to);
      settled = false;
      break;
    }
  }
  return { ...work, wait };
}

/**
 * Why a task waited, in words.
 * @param {Wait} wait @param {Plan} plan @param {ResourceData} resource @param {Clock} clock @returns {string}
 */
function waitText({ task, at, stranded }, plan, resource, clock) {
  const period = resource.periods?.findLast(({ from, to }) => exact(from) === at || (exact(from) < at && at < exact(to)));
  const why = period ? `has only ${period.capacity} ${period.dates}` : `is in use on ${clock.start(at)}`;
  const { name, id } = plan.tasks[task];
  return `${name || "task " + id} ${stranded ? "cannot be done" : "waits"}, as ${resource.id} ${why}`;
}
