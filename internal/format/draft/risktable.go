package draft

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/anchorplan/anchorplan/project"
)

// A RiskRow is a row of a risks table.
type RiskRow struct {
	Task  string // an ID, a name that only one task has, or a list of the terms that package selector reads
	Place string
	Risk
	// Likely takes the place of the duration.
	Likely *Span
}

func (r *RiskRow) errorf(format string, args ...any) error {
	return &project.Error{Place: r.Place, Task: r.Task, Err: fmt.Errorf(format, args...)}
}

// forDuration returns the duration that the row leaves a task with. The row's other shares are of the old
// one, so if it changes they become lengths.
func (r RiskRow) forDuration(old Span) (Span, Risk) {
	length := func(s *Span) *Span {
		if s == nil || !s.Percent {
			return s
		}
		return &Span{Amount: percentOf(old.Amount, s.Amount), Elapsed: old.Elapsed}
	}
	if r.Likely == nil {
		return old, r.Risk
	}
	r.Best = length(r.Best)
	r.Worst = length(r.Worst)
	return *length(r.Likely), r.Risk
}

// override returns r with all that newer states.
func (r Risk) override(newer Risk) Risk {
	if newer.Deviation != nil || newer.Worst != nil {
		r.Deviation = newer.Deviation
		r.Worst = newer.Worst
		r.OfRisks = nil
	}
	r.Weight = cmp.Or(newer.Weight, r.Weight)
	r.MustAnchor = cmp.Or(newer.MustAnchor, r.MustAnchor)
	r.Best = cmp.Or(newer.Best, r.Best)
	r.Probability = cmp.Or(newer.Probability, r.Probability)
	r.Chance = cmp.Or(newer.Chance, r.Chance)
	return r
}

// A riskTarget is the tasks that a risks table speaks of.
type riskTarget struct {
	count     int
	names     func(int) (id, name string)
	selection func() *selection
}

const ambiguous = -1

func (t riskTarget) index() map[string]int {
	index := map[string]int{}
	for k := range t.count {
		_, name := t.names(k)
		if _, seen := index[name]; seen {
			index[name] = ambiguous
		} else {
			index[name] = k
		}
	}
	for k := range t.count {
		id, _ := t.names(k)
		index[id] = k
	}
	return index
}

// match returns, by task, what the rows state together, or nil. A row for one task
// overrides those for many, and of those a later overrides an earlier.
func (t riskTarget) match(risks []RiskRow) ([]*RiskRow, error) {
	index := t.index()
	stated := make([]*RiskRow, t.count)
	take := func(k int, r RiskRow) {
		if before := stated[k]; before != nil {
			r.Risk = before.override(r.Risk)
			r.Likely = cmp.Or(r.Likely, before.Likely)
		}
		stated[k] = &r
	}
	var many *selection
	for _, r := range risks {
		if _, single := index[r.Task]; single {
			continue
		}
		if many == nil {
			many = t.selection()
		}
		ids, err := many.find(r.Task)
		if err != nil {
			return nil, r.errorf("the project has no such task: %w", err)
		}
		for _, id := range ids {
			r.Task = id
			take(index[id], r)
		}
	}
	places := map[int]string{}
	for _, r := range risks {
		k, single := index[r.Task]
		switch first, seen := places[k]; {
		case !single:
			continue
		case k == ambiguous:
			return nil, r.errorf("several tasks have this name; give the id")
		case seen:
			return nil, r.errorf("the task is repeated (first at %s)", first)
		}
		places[k] = r.Place
		take(k, r)
	}
	return stated, nil
}

func (t riskTarget) apply(risks []RiskRow, set func(int, *RiskRow) error) error {
	stated, err := t.match(risks)
	for k, r := range stated {
		if r == nil {
			continue
		}
		if err := set(k, r); err != nil {
			return r.errorf("%w", err)
		}
	}
	return err
}

// ApplyRisks overrides what the rows state.
func (d *Draft) ApplyRisks(risks []RiskRow) error {
	names := func(k int) (string, string) { return d.Rows[k].ID, d.Rows[k].Name }
	return riskTarget{len(d.Rows), names, d.selection}.apply(risks, d.applyRisk)
}

func (d *Draft) applyRisk(k int, stated *RiskRow) error {
	r := &d.Rows[k]
	duration, risk := stated.forDuration(r.Duration)
	if d.Solved && risk.isOptional() && r.Duration.Amount == 0 { // its lengths have become a risk already
		duration, risk = r.Duration, Risk{Weight: risk.Weight, MustAnchor: risk.MustAnchor}
	}
	if d.WritesBack && r.Progress == NotStarted && (duration != r.Duration || risk.isOptional()) {
		d.WarnOf(ChangedDuration, r)
	}
	d.reestimated = d.reestimated || duration != r.Duration
	r.Duration = duration
	r.Risk = r.override(risk)
	isElapsed := func(s *Span) bool { return s != nil && s.Elapsed }
	if r.Duration.Elapsed || isElapsed(risk.Worst) || isElapsed(risk.Best) {
		return nil // only Build can compare these
	}
	working := func(s Span) project.Decimal { return s.Amount }
	_, errDeviation := risk.deviation(r.Duration.Amount, r.Duration.Amount, working)
	_, errBest := risk.best(r.Duration.Amount, working)
	return cmp.Or(errDeviation, errBest)
}

// ApplyRisks overrides what the tasks of p state. unit is the minutes in p's unit.
func ApplyRisks(p *project.Project, risks []RiskRow, unit int64) error {
	warnings := Warnings{list: p.Warnings}
	var needed []project.Risk
	names := func(j int) (string, string) { return p.Tasks[j].ID, p.Tasks[j].Name }
	target := riskTarget{len(p.Tasks), names, func() *selection { return selectionOf(p) }}
	err := target.apply(risks, func(j int, stated *RiskRow) error {
		t := &p.Tasks[j]
		t.Weight = cmp.Or(stated.Weight, t.Weight)
		t.MustAnchor = *cmp.Or(stated.MustAnchor, &t.MustAnchor)
		if stated.isOptional() && t.Duration == 0 && p.Risks != nil { // its lengths have become a risk already
			return nil
		}
		if err := warnings.setLengths(p, j, stated, unit); err != nil {
			return err
		}
		t.Chance = cmp.Or(stated.Chance, t.Chance)
		begun := t.Done || t.Remaining != nil || t.ActualStart != "" || t.ActualFinish != ""
		if stated.isOptional() && !begun && takesTime(t) {
			needed = append(needed, makeOptional(t, *stated.Probability))
		}
		return nil
	})
	p.Risks = replacing(p.Risks, needed, riskID)
	p.Warnings = warnings.list
	return err
}

func (w *Warnings) setLengths(p *project.Project, j int, stated *RiskRow, unit int64) error {
	t := &p.Tasks[j]
	duration, risk := stated.forDuration(Span{Amount: Scale(t.Duration, unit, 1)})
	elapsed := duration.Elapsed
	working := func(s Span) project.Decimal {
		elapsed = elapsed || s.Elapsed
		return s.Amount
	}
	deviation, errDeviation := risk.deviation(duration.Amount, duration.Amount, working)
	best, errBest := risk.best(duration.Amount, working)
	if elapsed {
		return errors.New("give the overrun in working time, not elapsed time")
	}
	t.Duration = w.inUnit(duration.Amount, unit, "the duration of task "+t.Label())
	if deviation != nil && t.Remaining != nil && risk.hasWholeWorstCase() {
		deviation = spendOverrunOf(p, j, *deviation, unit, w)
	}
	if deviation != nil {
		t.Deviation = new(w.inUnit(*deviation, unit, "the deviation of task "+t.Label()))
	}
	if best != nil {
		t.Best = new(rounded(Scale(*best, 1, unit)))
	}
	return cmp.Or(errDeviation, errBest)
}
