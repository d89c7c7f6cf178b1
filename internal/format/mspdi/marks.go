package mspdi

import (
	"cmp"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// markFields returns the IDs of the fields that hold the parts of a mark.
func (r *reader) markFields() (ids []string) {
	for {
		id, found := r.own[strings.TrimPrefix(draft.MarkField(len(ids)), ownPrefix)]
		if !found {
			return ids
		}
		ids = append(ids, id)
	}
}

// readMarks takes the links and constraints of an earlier plan off the tasks, and puts
// back those that had given way. What the planner has changed since is the planner's.
func (r *reader) readMarks() error {
	ids := r.markFields()
	links := 0
	constraints := 0
	for _, t := range r.tasks {
		texts := make([]string, len(ids))
		for _, f := range t.Fields {
			if k := slices.Index(ids, strings.TrimSpace(f.FieldID)); k >= 0 {
				texts[k] = strings.TrimSpace(f.Value)
			}
		}
		mark := draft.ParseMark(texts)
		if t.stillHas(mark.Set) {
			t.ConstraintType, t.ConstraintDate = cmp.Or(mark.Was.Type, noConstraint.Type), mark.Was.Date
			constraints++
		}
		if _, err := draft.ParseNumber(mark.Cleared); err == nil && strings.TrimSpace(t.LevelingDelay) == "0" {
			t.LevelingDelay = mark.Cleared
		}
		var own []link
		for k, l := range t.Links {
			l.index = k
			taken := len(mark.After) > 0 && l.isPlain() && mark.TakeAfter(strings.TrimSpace(l.PredecessorUID))
			if !taken {
				own = append(own, l)
				continue
			}
			links++
			for _, text := range mark.Replaced {
				if was := strings.Split(text, ":"); len(was) == 4 && was[0] == strings.TrimSpace(l.PredecessorUID) {
					own = append(own, link{index: k, PredecessorUID: was[0], Type: was[1], LinkLag: was[2], LagFormat: was[3]})
					break
				}
			}
		}
		t.Links = own
	}
	r.SetAside(links, constraints)
	return nil
}

var noConstraint = draft.Setting{Type: "0"}

func (t *task) stillHas(set draft.Setting) bool {
	if set.Type == "" || strings.TrimSpace(t.ConstraintType) != set.Type {
		return false
	}
	if set == noConstraint {
		return true
	}
	written, _, err := worktime.ParseMoment(set.Date)
	date, _, _ := worktime.ParseMoment(t.ConstraintDate)
	return err == nil && date.Equal(written)
}

const finishToStart = "1" // a link's Type

// isPlain reports whether l is an FS link without a lag.
func (l link) isPlain() bool {
	return cmp.Or(strings.TrimSpace(l.Type), finishToStart) == finishToStart && new(values).number("LinkLag", l.LinkLag) == 0 &&
		!isSet(l.CrossProject)
}

// notation returns l as a mark keeps it.
func (l link) notation() string {
	return strings.Join(strings.Fields(strings.Join([]string{l.PredecessorUID, l.Type, l.LinkLag, l.LagFormat}, ":")), "")
}
