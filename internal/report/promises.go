package report

import (
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/project"
)

// A promisesView says what became of the starts that an earlier plan guaranteed.
type promisesView struct {
	// Previous is the finish that the earlier plan guaranteed, if it had dates.
	Previous     string
	Count        string
	Broken, Kept []promiseRow
}

type promiseRow struct {
	Task                         taskName
	Removed                      bool
	State, Promised, Now, Reason string
}

// newPromisesView returns nil for a plan that was not made to keep promises.
func newPromisesView(s *schedule) *promisesView {
	if s.plan.Promises == nil {
		return nil
	}
	v := &promisesView{Count: replay.CountPromises(s.plan.Promises)}
	if at := axis.Moment(s.plan.PreviousFinish); s.Axis != nil && !at.IsZero() {
		v.Previous = s.clock.moment(0, s.Axis.FinishText(at)).Text
	}
	for _, p := range s.plan.Promises {
		row := promiseRow{
			Task: taskName{ID: p.ID}, Removed: true, State: replay.StateText(p.State), Promised: s.promisedText(p), Reason: s.reasonText(p),
		}
		if j, known := s.Index[p.ID]; known {
			row.Task = s.name(j)
			row.Removed = false
			row.Now = s.startText(j, s.bars[j].start, s.bars[j].finish, s.dates.Start[j])
		}
		if p.State == project.Kept {
			v.Kept = append(v.Kept, row)
		} else {
			v.Broken = append(v.Broken, row)
		}
	}
	return v
}

// reasonText writes the date with which a reason ends, if it does, as the page writes dates.
func (s *schedule) reasonText(p project.Promise) string {
	for _, length := range []int{len("2006-01-02 15:04"), len(time.DateOnly)} {
		if at := len(p.Reason) - length; at > 0 {
			if date := s.clock.moment(0, p.Reason[at:]); date.ISO != "" {
				return p.Reason[:at] + date.Text
			}
		}
	}
	return p.Reason
}

func (s *schedule) promisedText(p project.Promise) string {
	if at := axis.Moment(p.Date); s.Axis != nil && !at.IsZero() {
		return s.clock.moment(0, s.Axis.StartText(at)).Text
	}
	return s.clock.start(int64(p.Start)).Text
}
