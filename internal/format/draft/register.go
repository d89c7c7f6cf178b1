package draft

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A RegisterRow is a row of a risk register. Several rows with one ID name the tasks of one risk.
type RegisterRow struct {
	ID, Name, Place string
	Chance          float64
	// Tasks is a list of the terms that package selector reads.
	Tasks string
	// Delay is in minutes, unless it is a percentage. Elapsed says that they are on the clock.
	Delay   project.Delay
	Elapsed bool
}

// Errorf returns a fault in the row.
func (r *RegisterRow) Errorf(format string, args ...any) error {
	return &project.Error{Place: r.Place, Err: fmt.Errorf("risk %s: %w", r.Label(), fmt.Errorf(format, args...))}
}

// Label names the row for a person.
func (r *RegisterRow) Label() string { return (&project.Risk{ID: r.ID, Name: r.Name}).Label() }

// A registered risk has its tasks settled.
type registered struct {
	RegisterRow
	ids []string
}

func (s *selection) register(rows []RegisterRow) (risks []registered, err error) {
	index := map[string]int{}
	named := map[[2]string]bool{}
	for _, r := range rows {
		ids, err := s.find(r.Tasks)
		if err != nil {
			return nil, r.Errorf("%w", err)
		}
		k, seen := index[r.ID]
		if !seen {
			k = len(risks)
			index[r.ID] = k
			risks = append(risks, registered{RegisterRow: r})
		}
		first := &risks[k]
		if first.Chance != r.Chance || first.Delay != r.Delay || first.Elapsed != r.Elapsed {
			return nil, r.Errorf("the id is repeated with another chance or delay (first at %s); give each its own id", first.Place)
		}
		for _, id := range ids {
			if !named[[2]string{r.ID, id}] {
				named[[2]string{r.ID, id}] = true
				first.ids = append(first.ids, id)
			}
		}
		if len(risks) > limits.Risks || len(named) > limits.RiskTasks {
			return nil, r.Errorf("the risks, or the tasks that they name, pass the limits of %d and %d", limits.Risks, limits.RiskTasks)
		}
	}
	return risks, nil
}

// replacing returns old without the entries that newer has again, and then newer.
func replacing[T any](old, newer []T, id func(*T) string) []T {
	again := map[string]bool{}
	for k := range newer {
		again[id(&newer[k])] = true
	}
	kept := slices.DeleteFunc(slices.Clone(old), func(entry T) bool { return again[id(&entry)] })
	return append(kept, newer...)
}

func riskID(r *project.Risk) string { return r.ID }

var errElapsedDelay = errors.New("give the delay in working time, not elapsed time")

// Register adds the risks of a register. One takes the place of an earlier risk with its ID.
func (d *Draft) Register(rows []RegisterRow) error {
	if len(rows) == 0 {
		return nil
	}
	risks, err := d.selection().register(rows)
	if err != nil {
		return err
	}
	elapsed := map[string]bool{}
	for k := range d.Rows {
		elapsed[d.Rows[k].ID] = d.Rows[k].Duration.Elapsed
	}
	for _, r := range risks {
		if r.Elapsed && slices.ContainsFunc(r.ids, func(id string) bool { return !elapsed[id] }) {
			return r.Errorf("%w", errElapsedDelay)
		}
	}
	d.registered = replacing(d.registered, risks, func(r *registered) string { return r.ID })
	return nil
}

// StatesOdds reports whether the draft says more of its overruns than their sizes, or has taken a duration from a risks table.
func (d *Draft) StatesOdds() bool {
	return d.registered != nil || d.reestimated ||
		slices.ContainsFunc(d.Rows, func(r Row) bool { return r.Best != nil || r.Probability != nil || r.Chance != nil })
}

// Register is [Draft.Register] for a project. unit is the minutes in p's unit.
func Register(p *project.Project, rows []RegisterRow, unit int64) error {
	risks, err := selectionOf(p).register(rows)
	if err != nil {
		return err
	}
	warnings := Warnings{list: p.Warnings}
	var added []project.Risk
	for _, r := range risks {
		if r.Elapsed {
			return r.Errorf("%w", errElapsedDelay)
		}
		added = append(added, r.risk(func(minutes project.Decimal) project.Decimal {
			return warnings.inUnit(minutes, unit, "the delay of risk "+r.Label())
		}))
	}
	p.Risks = replacing(p.Risks, added, riskID)
	warnOfEmptyShares(p, &warnings)
	p.Warnings = warnings.list
	return nil
}

func (w *Warnings) inUnit(minutes project.Decimal, unit int64, what string) project.Decimal {
	value := rounded(Scale(minutes, 1, unit))
	if Scale(value, unit, 1) != minutes {
		w.Warn(RoundedTime, "%s", what)
	}
	return value
}

func (r *registered) risk(convert func(project.Decimal) project.Decimal) project.Risk {
	risk := project.Risk{ID: r.ID, Name: r.Name, Chance: r.Chance, Tasks: r.ids, Delay: r.Delay, Place: r.Place}
	for _, length := range lengthsOf(&risk.Delay) {
		*length = convert(*length)
	}
	return risk
}

// lengthsOf returns the values of a delay that are times.
func lengthsOf(d *project.Delay) []*project.Decimal {
	if d.Percent {
		return nil
	}
	return []*project.Decimal{&d.Least, &d.Likeliest, &d.Greatest}
}

// addRegister gives the project the risks of the register, in minutes. It comes before the
// tasks, since a milestone that a risk can delay is work, with a calendar and resources.
func (b *builder) addRegister() error {
	b.delayed = map[string]bool{}
	onClock := map[string]bool{}
	for _, k := range b.rowOf {
		onClock[b.Rows[k].ID] = b.Rows[k].Duration.Elapsed && b.Rows[k].Progress != Finished
	}
	for _, r := range b.registered {
		all := !slices.ContainsFunc(r.ids, func(id string) bool { return !onClock[id] })
		some := slices.ContainsFunc(r.ids, func(id string) bool { return onClock[id] })
		if some && !all && !r.Delay.Percent && b.project.Calendar != nil {
			b.Warn(MixedDelay, "risk %s", r.Label())
		}
		risk := r.risk(func(minutes project.Decimal) project.Decimal {
			if all && !r.Elapsed {
				minutes = Scale(minutes, worktime.DayMinutes, int64(b.Lengths.Day)) // a day for a day
			}
			if all || r.Elapsed {
				return b.counted(minutes, b.inForce(b.clock))
			}
			return minutes
		})
		for _, id := range r.ids {
			b.delayed[id] = b.delayed[id] || !r.Delay.Percent && r.Delay.Greatest > 0
		}
		b.project.Risks = append(b.project.Risks, risk)
	}
	return nil
}

// takesTime reports whether an open task has work left, can overrun, or can be delayed by a risk.
func (b *builder) takesTime(t *project.Task) bool { return takesTime(t) || !t.Done && b.delayed[t.ID] }

// neededSuffix ends the ID of the risk that brings work that may not be needed.
const neededSuffix = ".needed"

// makeOptional takes the length from a task that has not begun, and returns the risk that brings it back.
func makeOptional(t *project.Task, chance float64) project.Risk {
	delay := project.Delay{Least: *cmp.Or(t.Best, &t.Duration), Likeliest: t.Duration, Greatest: t.Duration}
	if t.Deviation != nil {
		delay.Greatest = Add(t.Duration, *t.Deviation)
	}
	t.Duration = 0
	t.Deviation = new(project.Decimal)
	t.Best = nil
	t.Chance = nil
	return project.Risk{ID: t.ID + neededSuffix, Name: t.Name, Chance: chance, Tasks: []string{t.ID}, Delay: delay, Place: t.Place}
}

// RiskDelays returns, by task, the part of a deviation that comes from risks once p is resolved.
func RiskDelays(p *project.Project) []project.Decimal {
	index := make(map[string]int, len(p.Tasks))
	for j := range p.Tasks {
		index[p.Tasks[j].ID] = j
	}
	delays := make([]project.Decimal, len(p.Tasks))
	for _, r := range p.Risks {
		for _, id := range r.Tasks {
			j := index[id]
			if t := &p.Tasks[j]; !t.Done {
				delays[j] = Add(delays[j], r.Delay.Most(*cmp.Or(t.Remaining, &t.Duration)))
			}
		}
	}
	return delays
}

// settleRisks keeps a delay from counting twice, where a deviation that we wrote holds it and a register
// brings it again. It also warns of a share of nothing.
func (b *builder) settleRisks() {
	if len(b.project.Risks) == 0 {
		return
	}
	delays := RiskDelays(b.project)
	for j, k := range b.rowOf {
		t := &b.project.Tasks[j]
		if held := b.Rows[k].OfRisks; held != nil && t.Deviation != nil {
			t.Deviation = new(*t.Deviation - min(*t.Deviation, held.Amount, delays[j]))
		}
	}
	warnOfEmptyShares(b.project, &b.Warnings)
}

func warnOfEmptyShares(p *project.Project, w *Warnings) {
	hasLength := make(map[string]bool, len(p.Tasks))
	for j := range p.Tasks {
		hasLength[p.Tasks[j].ID] = p.Tasks[j].Duration > 0
	}
	for _, r := range p.Risks {
		if r.Delay.Percent && !slices.ContainsFunc(r.Tasks, func(id string) bool { return hasLength[id] }) {
			w.Warn(EmptyDelay, "risk %s", r.Label())
		}
	}
}
