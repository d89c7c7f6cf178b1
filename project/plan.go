package project

import "encoding/json"

// A Problem is a question that can be asked of a project.
type Problem string

// The problems.
const (
	// Anchor seeks the greatest anchored weight within a deadline.
	Anchor Problem = "anchor"
	// Adjustable seeks the least worst-case makespan.
	Adjustable Problem = "adjustable"
	// Static seeks the least worst-case makespan with every task anchored.
	Static Problem = "static"
)

// A Status says what is known of a plan.
type Status string

// The statuses. Only the first two come with tasks.
const (
	Optimal    Status = "optimal"    // the bound equals the objective
	Feasible   Status = "feasible"   // a better plan may exist
	Infeasible Status = "infeasible" // it is proven that no plan exists
	Unknown    Status = "unknown"    // a limit came before any plan or proof
)

// A Stop says why a solve ended.
type Stop string

// The reasons to stop.
const (
	StopProof     Stop = "proof"
	StopTime      Stop = "time"
	StopGap       Stop = "gap"
	StopNodes     Stop = "nodes"
	StopInterrupt Stop = "interrupt"
	StopDone      Stop = "done" // a heuristic ended
)

// PlanFormat is the value of "format" in the plan of a project whose
// [Project.Version] is 1. Otherwise it ends in that version, or in 3 with a nominal deadline.
const PlanFormat = "anchorplan/plan/1"

// A Plan is the outcome of a solve: an order of work and a baseline start for
// each task, with what is proven about them. It marshals to plan JSON.
type Plan struct {
	Format  string  `json:"format"`
	Project string  `json:"project"`
	Problem Problem `json:"problem"`
	// Unit is set if the plan's times are not in the project's unit, but in that of
	// the resolved project.
	Unit string `json:"unit,omitempty"`
	// ProjectUnit is the unit of the project as read. That of a planner's file can change
	// with its progress.
	ProjectUnit string `json:"project_unit,omitempty"`
	// Budget is the most tasks that overrun in one scenario.
	Budget  int    `json:"budget"`
	Status  Status `json:"status"`
	Stopped Stop   `json:"stopped"`
	// Objective is the anchored weight for Anchor, else the worst-case makespan.
	Objective Decimal `json:"objective"`
	// Bound is a proven limit on the objective of every plan.
	Bound Decimal `json:"bound"`
	// Deadline is set for Anchor.
	Deadline *Decimal `json:"deadline,omitempty"`
	// DeadlineDate, if set, is the deadline as an instant. It is set where the number does not say enough: the
	// deadline lies in a break, and some task could wait at that same number for the break to end.
	DeadlineDate string `json:"deadline_date,omitempty"`
	// NominalDeadline, if set, is a time by which the baseline ends. The status and the bounds speak only of
	// such plans. NominalDeadlineDate is to it what DeadlineDate is to Deadline.
	NominalDeadline     *Decimal `json:"nominal_deadline,omitempty"`
	NominalDeadlineDate string   `json:"nominal_deadline_date,omitempty"`
	// DeadlineBound, if set, is a proven lower bound on any deadline that can be met.
	DeadlineBound     *Decimal `json:"deadline_bound,omitempty"`
	WorstCaseMakespan Decimal  `json:"worst_case_makespan"`
	BaselineMakespan  Decimal  `json:"baseline_makespan"`
	// WorstCaseFinish and BaselineFinish are those two times as instants, such as
	// "2027-03-01T17:00", if the project has a calendar.
	WorstCaseFinish string `json:"worst_case_finish,omitempty"`
	BaselineFinish  string `json:"baseline_finish,omitempty"`
	// UnbufferedMakespan is the finish of the same order of work if nothing overruns and no task
	// waits for a guaranteed start, and UnbufferedFinish its instant. They show what the
	// guarantees cost.
	UnbufferedMakespan *Decimal `json:"unbuffered_makespan,omitempty"`
	UnbufferedFinish   string   `json:"unbuffered_finish,omitempty"`
	Seconds            float64  `json:"seconds"`
	// Nodes counts the branching decisions of the search.
	Nodes int64 `json:"nodes"`
	// Message explains the statuses Infeasible and Unknown.
	Message string `json:"message,omitempty"`
	// Advice is the part of Message that speaks of options.
	Advice Advice `json:"advice,omitzero"`

	// Tasks is in the project's order.
	Tasks []PlannedTask `json:"tasks,omitempty"`
	// Sequence holds the added finish-to-start arcs, as pairs of task IDs.
	Sequence [][2]string `json:"sequence"`
	// FixedSequence says that Bound holds only for plans with this sequence.
	FixedSequence bool `json:"fixed_sequence,omitempty"`

	// Promises is not nil for a plan that was made to keep those of an earlier one. Then
	// PromiseWeight is the weight of the kept ones and PromiseBound a proven limit on it,
	// DeadlineBound speaks of the plans that keep as much, and Bound equals Objective only
	// if all three are proven.
	Promises      []Promise `json:"promises,omitzero"`
	PromiseWeight *int64    `json:"promise_weight,omitempty"`
	PromiseBound  *int64    `json:"promise_bound,omitempty"`
	// PreviousFinish is the WorstCaseFinish of that earlier plan.
	PreviousFinish string `json:"previous_finish,omitempty"`
	// Confidence is set if the budget was chosen by simulation.
	Confidence *Confidence `json:"confidence,omitempty"`

	// Assumptions and ReadWith are the options that shaped the project.
	Assumptions Assumptions `json:"assumptions"`
	ReadWith    ReadOptions `json:"read_with,omitzero"`
	// Reader is the revision of the rules by which the project's file was read. It
	// rises when a release reads some file differently, and is 0 in the first release.
	Reader   int       `json:"reader,omitempty"`
	Warnings []Warning `json:"warnings,omitempty"`
}

// A PlannedTask holds the dates of one task.
type PlannedTask struct {
	ID string `json:"id"`
	// Start is the baseline start. The task never starts earlier.
	Start Decimal `json:"start"`
	// WorstStart is its latest start over all scenarios.
	WorstStart Decimal `json:"worst_start"`
	// Anchored says that no scenario moves the start.
	Anchored bool `json:"anchored"`
	// Done marks a finished task. Its times are 0, and it is not Anchored.
	Done bool `json:"done,omitempty"`
	// With a calendar, these are the baseline start and finish and the worst start as
	// instants. A finished task has its actual dates, where they are known.
	StartDate      string `json:"start_date,omitempty"`
	FinishDate     string `json:"finish_date,omitempty"`
	WorstStartDate string `json:"worst_start_date,omitempty"`
	// Overrun is 0 except while a repaired schedule is written as a plan. It is then how
	// much longer than its duration the task takes.
	Overrun Decimal `json:"-"`
}

// Found reports whether the plan has tasks: its status is Optimal or Feasible.
func (p Plan) Found() bool { return p.Status == Optimal || p.Status == Feasible }

// MarshalJSON writes plan JSON, leaving out the figures that the status gives
// no meaning.
func (p Plan) MarshalJSON() ([]byte, error) {
	type fields Plan
	if p.Sequence == nil {
		p.Sequence = [][2]string{}
	}
	if p.Found() {
		return json.Marshal(fields(p))
	}
	bare := struct {
		fields
		Objective         *Decimal `json:"objective,omitempty"`
		Bound             *Decimal `json:"bound,omitempty"`
		WorstCaseMakespan *Decimal `json:"worst_case_makespan,omitempty"`
		BaselineMakespan  *Decimal `json:"baseline_makespan,omitempty"`
	}{fields: fields(p)}
	if p.Status == Unknown {
		bare.Bound = &p.Bound
	}
	return json.Marshal(bare)
}
