package anchorplan

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/project"
)

const repairFormat = "anchorplan/replay/1"

// A Repair is the schedule that a plan gives once some tasks have overrun. It
// marshals to replay JSON.
type Repair struct {
	Format  string `json:"format"`
	Project string `json:"project"`
	// Unit is the plan's: it is set if the times are not in the project's unit.
	Unit string `json:"unit,omitempty"`
	// Budget and WorstCaseMakespan repeat the plan's guarantee.
	Budget            int             `json:"budget"`
	WorstCaseMakespan project.Decimal `json:"worst_case_makespan"`
	// Late counts the tasks that overrun by more than 0.
	Late int `json:"late"`
	// Makespan is the last finish.
	Makespan project.Decimal `json:"makespan"`
	// With a calendar, WorstCaseFinish and Finish are the two makespans as instants.
	WorstCaseFinish string `json:"worst_case_finish,omitempty"`
	Finish          string `json:"finish,omitempty"`
	// Covered says that the guarantee applies to this scenario: at most Budget
	// tasks are late, and none by more than its deviation. If not, Reason says why,
	// and where the schedule runs into a period of lower capacity.
	Covered bool   `json:"covered"`
	Reason  string `json:"reason,omitempty"`
	// Tasks is in the project's order.
	Tasks []RepairedTask `json:"tasks"`
}

// A RepairedTask holds the dates of one task in a [Repair].
type RepairedTask struct {
	ID     string          `json:"id"`
	Start  project.Decimal `json:"start"`
	Finish project.Decimal `json:"finish"`
	// Delay is how long after its baseline start the task starts.
	Delay project.Decimal `json:"delay"`
	// Overrun is how much longer than its duration it takes.
	Overrun project.Decimal `json:"overrun"`
	// Anchored says that the plan guarantees its start. Such a task has a Delay
	// only in a scenario that is not covered.
	Anchored bool `json:"anchored"`
	// Overdue says that it finishes after its due time, or starts after its start-by time.
	Overdue bool `json:"overdue,omitempty"`
	// ShortOf names the resource that the task waited for, if the overruns pushed it or others into a period.
	ShortOf string `json:"short_of,omitempty"`
	// Done marks a finished task. Its times are 0.
	Done bool `json:"done,omitempty"`
	// With a calendar, these are Start and Finish as instants, or a finished task's actual dates.
	StartDate  string `json:"start_date,omitempty"`
	FinishDate string `json:"finish_date,omitempty"`
}

// Replay returns the schedule that follows from a plan when the given tasks
// overrun. The order of work stays: each task starts as soon as its links and
// the plan's sequence allow, and never before its baseline start. One that would
// meet a period without its resources waits until it can run from start to finish.
//
// The keys of late are task IDs, and a nil amount means the task's full
// deviation. An amount is work on the task's calendar, in the plan's unit. A scenario beyond the guarantee is repaired like any other, and
// marked as not covered. An unknown ID, a finished task or a negative amount is an error, and so
// is a plan that [Verify] rejects.
func Replay(p *project.Project, plan *project.Plan, late map[string]*project.Decimal) (*Repair, error) {
	p = p.AsReadFor(plan)
	if err := Verify(p, plan); err != nil {
		return nil, err
	}
	if !plan.Found() {
		return nil, fmt.Errorf("there is no schedule to replay: the plan's status is %s", plan.Status)
	}
	network, err := replay.New(p, plan)
	if err != nil {
		return nil, err
	}
	overrun, err := lateAmounts(network, late)
	if err != nil {
		return nil, err
	}
	r := &Repair{
		Format: repairFormat, Project: cmp.Or(plan.Project, p.Name), Budget: plan.Budget, WorstCaseMakespan: plan.WorstCaseMakespan,
		Unit: plan.Unit, Tasks: make([]RepairedTask, len(overrun)),
	}
	start, finish := make([]int64, len(overrun)), make([]int64, len(overrun))
	waits := network.RunInto(overrun, start, finish)
	for j, t := range network.Project.Tasks {
		r.Tasks[j] = RepairedTask{
			ID: t.ID, Done: t.Done, Start: project.Decimal(start[j]), Finish: project.Decimal(finish[j]),
			Delay: project.Decimal(start[j] - network.Baseline[j]), Overrun: project.Decimal(overrun[j]),
			Overdue: t.Due != nil && project.Decimal(finish[j]) > *t.Due || t.StartBy != nil && project.Decimal(start[j]) > *t.StartBy,
		}
		r.Makespan = max(r.Makespan, r.Tasks[j].Finish)
	}
	for _, t := range plan.Tasks {
		r.Tasks[network.Index[t.ID]].Anchored = t.Anchored && !network.Project.Tasks[network.Index[t.ID]].Done
	}
	r.judgeCover(network.Project)
	if network.Axis != nil {
		r.addDates(network, start, finish)
		r.addWaits(network, waits)
	}
	return r, nil
}

// overruns returns those above 0, by task ID. A nil Repair has none.
func (r *Repair) overruns() map[string]project.Decimal {
	if r == nil {
		return nil
	}
	late := map[string]project.Decimal{}
	for _, t := range r.Tasks {
		if t.Overrun > 0 {
			late[t.ID] = t.Overrun
		}
	}
	return late
}

func (r *Repair) addDates(network *replay.Network, start, finish []int64) {
	baseline, worst := network.PlanDates(r.Budget)
	dates := network.RunDates(baseline, start, finish)
	r.WorstCaseFinish, r.Finish = axis.Date(worst.Last), axis.Date(dates.Last)
	for j := range r.Tasks {
		r.Tasks[j].StartDate, r.Tasks[j].FinishDate = axis.Date(dates.Start[j]), axis.Date(dates.Finish[j])
		if due := network.Project.Tasks[j].DueDate; due != "" && dates.Finish[j].After(axis.Moment(due)) {
			r.Tasks[j].Overdue = true
		}
	}
}

// addWaits says where the overruns have pushed tasks into a period.
func (r *Repair) addWaits(network *replay.Network, waits []replay.Wait) {
	p := network.Project
	var waiting, stranded []string
	for _, w := range waits {
		resource, task := p.Resources[w.Resource], p.Tasks[w.Task].Label()
		r.Tasks[w.Task].ShortOf = resource.ID
		why := "which is in use on " + p.FormatStart(project.Decimal(w.At))
		for _, period := range network.Axis.Periods(resource) {
			if period.From == w.At || period.From < w.At && w.At < period.To {
				why = fmt.Sprintf("which has %v %v", period.Capacity, period)
			}
		}
		if w.Stranded {
			stranded = append(stranded, fmt.Sprintf("%s would need resource %s, %s", task, resource.ID, why))
		} else {
			waiting = append(waiting, fmt.Sprintf("%s waits for resource %s, %s", task, resource.ID, why))
		}
	}
	if waiting != nil {
		r.Reason += "; the schedule runs into a period: " + phrase.SomeOf(waiting, "; ")
	}
	if stranded != nil {
		r.Reason += "; the schedule runs into a period and cannot be kept: " + phrase.SomeOf(stranded, "; ")
	}
}

// lateAmounts returns the overrun of each task, by position.
func lateAmounts(network *replay.Network, late map[string]*project.Decimal) ([]int64, error) {
	p := network.Project
	overrun := make([]int64, len(p.Tasks))
	var total project.Decimal
	for _, id := range slices.Sorted(maps.Keys(late)) {
		j, known := network.Index[id]
		if !known {
			return nil, &project.Error{File: p.Source, Err: unknownLateTask(p, id)}
		}
		if p.Tasks[j].Done {
			return nil, &project.Error{File: p.Source, Task: p.Tasks[j].Label(), Err: errors.New("it has finished, so it cannot overrun")}
		}
		amount := *p.Tasks[j].Deviation
		if given := late[id]; given != nil {
			amount = *given
			if amount < 0 || amount > limits.Number*project.One {
				err := fmt.Errorf("an overrun of %v is outside 0 to %d", amount, limits.Number)
				return nil, &project.Error{File: p.Source, Task: p.Tasks[j].Label(), Err: err}
			}
		}
		total += amount
		if total > limits.Horizon*project.One {
			return nil, &project.Error{File: p.Source, Err: fmt.Errorf("the overruns add up to more than %d", int64(limits.Horizon))}
		}
		overrun[j] = int64(amount)
	}
	return overrun, nil
}

// unknownLateTask points to the task that was probably meant, if there is one.
func unknownLateTask(p *project.Project, id string) error {
	message := fmt.Sprintf("no task has the id %q", id)
	for _, t := range p.Tasks {
		if id != "" && (strings.EqualFold(t.ID, id) || strings.EqualFold(t.Name, id)) {
			return fmt.Errorf("%s; did you mean %q?", message, t.ID)
		}
	}
	return errors.New(message)
}

// judgeCover sets Late, Covered and Reason from the overruns of the tasks.
func (r *Repair) judgeCover(resolved *project.Project) {
	var beyond []int
	for j, t := range r.Tasks {
		if t.Overrun > 0 {
			r.Late++
		}
		if t.Overrun > *resolved.Tasks[j].Deviation {
			beyond = append(beyond, j)
		}
	}
	var reasons []string
	if r.Late > r.Budget {
		subject := fmt.Sprintf("%d tasks are", r.Late)
		if r.Late == 1 {
			subject = "1 task is"
		}
		reasons = append(reasons, fmt.Sprintf("%s late, and the budget is %d", subject, r.Budget))
	}
	if len(beyond) > 0 {
		t := &resolved.Tasks[beyond[0]]
		late := r.Tasks[beyond[0]].Overrun.String()
		if r.Unit != "" {
			late = phrase.Count(r.Tasks[beyond[0]].Overrun, r.Unit)
		}
		reason := fmt.Sprintf("task %s is late by %s, and its deviation is %v", t.Label(), late, *t.Deviation)
		if len(beyond) > 1 {
			reason += fmt.Sprintf(" (%d tasks exceed theirs in all)", len(beyond))
		}
		reasons = append(reasons, reason)
	}
	r.Covered, r.Reason = len(reasons) == 0, strings.Join(reasons, "; ")
}
