package project

import (
	"errors"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/phrase"
)

// A Mode is one way to do a task, such as with a second shift. Its fields are those of a [Task].
type Mode struct {
	ID        string             `json:"id"`
	Duration  Decimal            `json:"duration"`
	Deviation *Decimal           `json:"deviation,omitempty"`
	Uses      map[string]Decimal `json:"uses,omitempty"`
}

// HasModes reports whether some task of p has modes. If p is resolved, it reports whether any is left to choose.
func (p *Project) HasModes() bool {
	for j := range p.Tasks {
		if len(p.Tasks[j].Modes)+len(p.Tasks[j].Variants) > 0 {
			return true
		}
	}
	return false
}

// WithModes returns p with the modes of a plan settled. Each such task has the Duration, Deviation and Uses of
// its Mode. It passes over a mode that the task does not have, and one where p has settled another.
func (p *Project) WithModes(plan *Plan) *Project {
	if !p.HasModes() {
		return p
	}
	chosen := make(map[string]string, len(plan.Tasks))
	for _, t := range plan.Tasks {
		chosen[t.ID] = t.Mode
	}
	settled := *p
	settled.Tasks = slices.Clone(p.Tasks)
	for j := range settled.Tasks {
		t := &settled.Tasks[j]
		at := t.modeIndex(t.Mode)
		if t.Mode == "" {
			at = t.modeIndex(chosen[t.ID])
		}
		if at >= 0 {
			t.takeMode(t.Modes[at])
		}
	}
	return &settled
}

func (t *Task) modeIndex(id string) int {
	return slices.IndexFunc(t.Modes, func(m Mode) bool { return m.ID == id })
}

func (t *Task) takeMode(m Mode) {
	t.Mode = m.ID
	t.Duration = m.Duration
	t.Deviation = m.Deviation
	t.Uses = m.Uses
}

func (t *Task) validateModes(resources map[string]bool) error {
	hasOwn := t.Duration != 0 || t.Deviation != nil || len(t.Uses) > 0
	switch {
	case len(t.Modes) > limits.Modes:
		return fmt.Errorf("%d modes are more than the limit of %d", len(t.Modes), limits.Modes)
	case len(t.Modes) == 0 && t.Mode != "":
		return fmt.Errorf("it is given the mode %.80q, but has no modes", t.Mode)
	case len(t.Modes) > 0 && t.Mode == "" && hasOwn:
		return errors.New("it has modes, so its duration, deviation and uses belong in those")
	}
	var ids []string
	for k, m := range t.Modes {
		if m.ID == "" {
			return fmt.Errorf("its mode number %d has no id", k+1)
		}
		if slices.Contains(ids, m.ID) {
			return fmt.Errorf("the mode %.80q is repeated", m.ID)
		}
		ids = append(ids, m.ID)
		alone := Task{ID: t.ID}
		alone.takeMode(m)
		if err := alone.validate(resources); err != nil {
			return fmt.Errorf("mode %.80q: %w", m.ID, err)
		}
	}
	if t.Mode != "" && !slices.Contains(ids, t.Mode) {
		return fmt.Errorf("it has no mode %.80q; its modes are: %s", t.Mode, phrase.SomeOf(ids, ", "))
	}
	return nil
}
