// Where a task stands in a break of the axis, by the rule of package replay.

/**
 * The starts and finishes of a run in words. A finish milestone stands at the
 * instant of what holds it back, and a finished task at its actual dates.
 */
class Instants {
  /** @param {Plan} plan @param {Run} run @param {Clock} clock */
  constructor(plan, run, clock) {
    this.plan = plan;
    this.run = run;
    this.clock = clock;
    /** Whether each task starts when work goes on, not before a break. */
    this.resumes = plan.tasks.map(() => true);
    for (const j of plan.order) {
      const task = plan.tasks[j], start = run.start[j];
      if (!task.floats || run.finish[j] > start) continue;
      this.resumes[j] = clock.breaksAt(start) && ((start === task.start && task.when === clock.start(start)) ||
        task.arcsIn.some((arc) => this.holdsOverBreak(arc)));
    }
  }

  /** @param {Arc} arc into a finish milestone @returns {boolean} */
  holdsOverBreak(arc) {
    const { start, finish } = this.run;
    if (arc.lag > 0n || allows(arc, (arc.fromFinish ? finish : start)[arc.from]) < start[arc.to]) return false;
    return arc.lag < 0n || (arc.fromFinish ? this.endsAfterBreak(arc.from) : this.resumes[arc.from]);
  }

  /** @param {number} j @returns {boolean} */
  endsAfterBreak(j) {
    return this.resumes[j] && this.run.finish[j] === this.run.start[j] && !this.plan.tasks[j].done;
  }

  /** @param {number} j @returns {string} */
  start(j) {
    const task = this.plan.tasks[j], start = this.run.start[j];
    if (task.done) return "finished";
    if (this.resumes[j]) return this.clock.start(start);
    return start === task.start ? task.when : this.clock.finish(start);
  }

  /** @param {number} j @returns {string} */
  finish(j) {
    if (this.plan.tasks[j].done) return "";
    return this.run.finish[j] > this.run.start[j] ? this.clock.finish(this.run.finish[j]) : this.start(j);
  }

  /** The instant of the makespan. @returns {string} */
  last() {
    const { start, finish, makespan } = this.run, tasks = this.plan.tasks;
    const points = this.plan.order.filter((j) => start[j] === makespan && finish[j] === makespan && !tasks[j].done);
    if (this.clock.breaksAt(makespan) && points.some((j) => this.resumes[j])) return this.clock.start(makespan);
    return makespan === this.plan.nominal ? this.plan.nominalText : this.clock.finish(makespan);
  }
}
