package view

import (
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/console"
	"github.com/anchorplan/anchorplan/internal/claims"
	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/project"
)

// Plan describes a plan for p: what it guarantees, under what assumptions, and
// then its tasks. It is empty if the plan has none. ownDeadline says that the
// user chose the deadline, and so needs no example of one. The odds may be nil.
func Plan(p Project, plan *project.Plan, odds *anchorplan.Simulation, ownDeadline bool) string {
	if !plan.Found() {
		return ""
	}
	var text page
	text.linef("%s: %s%s, %s", plan.Project, phrase.Count(len(p.Tasks), "task"),
		when(p.open < len(p.Tasks), fmt.Sprintf(" (%d finished)", len(p.Tasks)-p.open)), phrase.Count(len(p.Resources), "resource"))
	text.WriteString("\n")
	if p.StatusDate != "" {
		text.factf("Status date", "%s", strings.Replace(p.StatusDate, "T", " ", 1))
	}
	text.factf("Guaranteed finish", "%s, %s", p.finish(plan.WorstCaseMakespan, plan.WorstCaseFinish), p.condition(plan.Budget))
	if plan.PreviousFinish != "" && p.axis != nil {
		text.factf("In the old plan", "%s", p.finishDate(0, plan.PreviousFinish))
	}
	if odds != nil {
		text.odds(odds, p)
	}
	if plan.Confidence != nil {
		text.factf("Confidence", "%s", claims.Confidence(plan))
	}
	text.factf("Nominal finish", "%s", p.finish(plan.BaselineMakespan, plan.BaselineFinish))
	if bare := plan.UnbufferedMakespan; bare != nil && *bare < plan.BaselineMakespan {
		text.factf("Without buffers", "%s, if nothing overruns and no task waits for a guaranteed start%s",
			p.finish(*bare, plan.UnbufferedFinish), when(plan.Promises != nil, " beyond its promise"))
	}
	if plan.Deadline != nil && *plan.Deadline != plan.WorstCaseMakespan {
		text.factf("Deadline", "%s", p.deadline(plan))
	}
	text.factf("Guaranteed starts", "%d of %d%s", p.claims(plan).Guaranteed(), p.open,
		when(plan.Problem == project.Anchor && p.claims(plan).Weighted(), fmt.Sprintf(", with a weight of %v", plan.Objective)))
	if plan.Promises != nil {
		text.factf("Promises", "%s", replay.CountPromises(plan.Promises))
	}
	text.factf("Status", "%s", status(p, plan))
	if earliest, least := p.claims(plan).EarliestFinish(p.finish); earliest != "" {
		text.factf("Earliest finish", "%s%s", when(least, "proven: "), earliest)
	}
	text.factf("Assumed", "%s", Assumptions(p, plan))
	if odds != nil {
		text.WriteString(schedules(p, odds))
	}
	text.WriteString(brokenPromises(p, plan) + "\n" + tasks(p, plan))
	if hint := hint(p, plan, odds, ownDeadline); hint != "" {
		text.WriteString("\n" + hint + "\n")
	}
	return text.String()
}

// Verified describes a plan that passed the verifier.
func Verified(p Project, plan *project.Plan) string {
	var text page
	text.linef("The plan is valid: %s, it finishes by %s and %d of %d starts are guaranteed.",
		p.condition(plan.Budget), p.finish(plan.WorstCaseMakespan, plan.WorstCaseFinish), p.claims(plan).Guaranteed(), p.open)
	return text.String()
}

// Certified describes what a certificate that passed the checker proves of a plan.
func Certified(p Project, plan *project.Plan) string {
	c := p.claims(plan)
	var text page
	text.linef("The certificate is valid: %s%s.", c.Bound(p.finish), when(plan.Status == project.Optimal, ", so the plan is optimal"))
	if earliest, _ := c.EarliestFinish(p.finish); earliest != "" {
		text.linef("It also proves that %s.", earliest)
	}
	return text.String()
}

// Assumed says under which assumptions a verdict on a plan holds.
func Assumed(p Project, plan *project.Plan) string {
	var text page
	text.linef("This assumes: %s.", Assumptions(p, plan))
	return text.String()
}

// Assumptions lists all that the plan takes for granted beyond what the project states.
func Assumptions(p Project, plan *project.Plan) string {
	return strings.Join(p.claims(plan).Assumptions(), "; ")
}

func (p Project) deadline(plan *project.Plan) string {
	if plan.DeadlineDate != "" && p.axis != nil {
		return p.claims(plan).DeadlineDate()
	}
	return p.finish(*plan.Deadline, "")
}

// status says whether the plan is the best, and if not, how far off it can be.
func status(p Project, plan *project.Plan) string {
	if plan.Status == project.Optimal {
		return fmt.Sprintf("optimal, proven best%s in %.3f s", when(plan.FixedSequence, " for the given sequence"), plan.Seconds)
	}
	c := p.claims(plan)
	text := fmt.Sprintf("feasible, not proven best (%s after %.1f s); %s", c.Stop(), plan.Seconds, c.Bound(p.finish))
	return text + when(plan.Promises == nil, fmt.Sprintf(", a gap of %.1f%%", gap(plan.Objective, plan.Bound)))
}

// tasks lists the tasks in the order of their starts.
func tasks(p Project, plan *project.Plan) string {
	order := p.byStart(func(j int) project.Decimal { return plan.Tasks[j].Start })
	rows, promised := make([][]string, len(order)), map[string]string{}
	for _, promise := range plan.Promises {
		promised[promise.ID] = replay.StateText(promise.State)
	}
	for k, j := range order {
		t, planned := &p.Tasks[j], plan.Tasks[j]
		start, end := p.dates(j, planned.Start, planned.Start+p.resolved.Tasks[j].Duration, planned.StartDate, planned.FinishDate)
		worst := p.startDate(planned.WorstStart, planned.WorstStartDate)
		if t.Duration == 0 && planned.WorstStartDate != "" {
			worst = p.finishDate(planned.WorstStart, planned.WorstStartDate)
		}
		rows[k] = []string{
			t.ID, t.Name, start, end, p.state(j, planned.Anchored), when(!planned.Anchored && !planned.Done, worst), promised[t.ID],
		}
	}
	return console.Table(append(taskColumns(p),
		console.Column{Title: "Guaranteed"}, console.Column{Title: "Worst-case start", Right: p.Calendar == nil},
		console.Column{Title: "Promise"},
	), rows)
}

// state is the cell of task j in the column Guaranteed.
func (p Project) state(j int, anchored bool) string {
	if p.resolved.Tasks[j].Done {
		return "finished"
	}
	return when(anchored, "yes")
}

// taskColumns returns the columns that begin every table of tasks.
func taskColumns(p Project) []console.Column {
	numbers := p.Calendar == nil
	return []console.Column{
		{Title: "Task"}, {Title: "Name", Limit: nameLimit}, {Title: "Start", Right: numbers}, {Title: "Finish", Right: numbers},
	}
}

// canGuaranteeMore reports whether some start that is worth a guarantee has none.
func (p Project) canGuaranteeMore(plan *project.Plan) bool {
	for j, t := range plan.Tasks {
		if !t.Anchored && *p.resolved.Tasks[j].Weight > 0 {
			return true
		}
	}
	return false
}

// hint suggests the next thing to try.
func hint(p Project, plan *project.Plan, odds *anchorplan.Simulation, ownDeadline bool) string {
	var hints []string
	if odds != nil {
		hints = slices.DeleteFunc([]string{oddsHint(plan, odds), bufferHint(p, odds)}, func(hint string) bool { return hint == "" })
	}
	if plan.Stopped == project.StopTime {
		hints = append(hints, "A longer --time-limit may find a better plan, or prove this one.")
	}
	switch {
	case plan.Promises != nil && !ownDeadline && plan.WorstCaseFinish > plan.PreviousFinish:
		hints = append(hints, "Promises come before the finish. --deadline best puts the finish first, and a date lies between the two.")
	case plan.Promises != nil || !p.canGuaranteeMore(plan):
	case ownDeadline:
		hints = append(hints, "A later --deadline buys more guaranteed starts; 'solve frontier' shows every step.")
	case plan.Problem == project.Anchor:
		hints = append(hints, "A later deadline buys more guaranteed starts: try --deadline best+5%, or see every step with 'solve frontier'.")
	default:
		hints = append(hints, "'solve anchor' guarantees as many starts as this finish allows, and --deadline best+5% buys more.")
	}
	return strings.Join(hints, "\n")
}
