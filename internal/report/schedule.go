package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/claims"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A schedule is a plan with the times that every view of it needs. As in the
// network, an int64 time is a Decimal.
type schedule struct {
	*replay.Network
	plan   *project.Plan
	claims claims.Claims
	clock  clock
	bars   []bar
	// nominal is the finish when nothing overruns, and guaranteed the worst one.
	nominal, guaranteed int64
	// dates and worstDates are the instants of the baseline and of the worst case.
	dates, worstDates replay.Dates
	// open counts the tasks that have not finished, and anchored those of them that no scenario moves.
	open, anchored int
	// outlook is nil until the plan has been simulated.
	outlook *simulate.Outlook
}

// A bar holds the times of one task.
type bar struct {
	// ready is when its links, the sequence, its release and the periods let it start if
	// nothing overruns. The time from then to start is its buffer.
	ready                   int64
	start, finish           int64
	worstStart, worstFinish int64
	done                    bool
}

func (b bar) anchored() bool { return b.start == b.worstStart && !b.done }

func newSchedule(p *project.Project, plan *project.Plan) (*schedule, error) {
	if plan.Budget < 0 {
		return nil, fmt.Errorf("the plan's budget of %d is negative", plan.Budget)
	}
	network, err := replay.New(p, plan)
	if err != nil {
		return nil, err
	}
	s := &schedule{Network: network, plan: plan, clock: newClock(p, network.Project), bars: make([]bar, len(network.Baseline))}
	s.claims = claims.Of(p, network.Project, plan)
	times := s.times(plan.Budget)
	s.dates, s.worstDates = s.PlanDates(plan.Budget)
	for j := range s.bars {
		if s.Project.Tasks[j].Done {
			s.bars[j].done = true
			continue
		}
		s.open++
		b := bar{
			ready: s.Ready(j), start: times.Baseline(j), finish: times.Finish(j, 0),
			worstStart: times.WorstStart(j), worstFinish: times.WorstFinish(j),
		}
		if b.anchored() {
			s.anchored++
		}
		s.bars[j] = b
		s.nominal = max(s.nominal, b.finish)
		s.guaranteed = max(s.guaranteed, b.worstFinish)
	}
	return s, nil
}

// times returns the worst case of the plan's baseline under a budget.
func (s *schedule) times(budget int) *layered.Times { return s.Graph.From(budget, s.Baseline) }

// mustAnchor reports whether the project demands a guaranteed start of task j.
// Work that has begun is held to its start too, but needs no mark.
func (s *schedule) mustAnchor(j int) bool {
	return s.Compiled.MustAnchor[j] && s.Project.Tasks[j].Remaining == nil
}

// startText words the start of task j in a schedule that gives it these times and this instant.
func (s *schedule) startText(j int, start, finish int64, at time.Time) string {
	switch {
	case s.bars[j].done:
		return "finished"
	case s.IsFinishMilestone(j) && start == finish:
		return s.clock.instant(start, at).Text
	}
	return s.clock.start(start).Text
}

// overrunText words the deviation of task j.
func (s *schedule) overrunText(j int) string {
	return s.clock.work(s.Compiled.Deviation[j], s.Project.Tasks[j].Calendar)
}

// actualText words the actual dates of a finished task.
func (s *schedule) actualText(j int) string {
	text := "Finished"
	if at := s.dates.Finish[j]; !at.IsZero() {
		text += " " + s.clock.moment(0, s.Axis.FinishText(at)).Text
	}
	if at := s.dates.Start[j]; !at.IsZero() {
		text += "; started " + s.clock.moment(0, s.Axis.StartText(at)).Text
	}
	return text
}

// actualSpan returns where a finished task lies on the axis. It is false if that is
// before time 0, after the guaranteed finish or not known.
func (s *schedule) actualSpan(j int) (from, to int64, shown bool) {
	finish := s.dates.Finish[j]
	if finish.IsZero() {
		return 0, 0, false
	}
	from, to = int64(s.Axis.Position(cmp.Or(s.dates.Start[j], finish))), int64(s.Axis.Position(finish))
	return max(from, 0), min(to, s.guaranteed), to > 0 && from <= s.guaranteed
}

// statusTime returns the time of the status date, or 0 if there is none after the start.
func (s *schedule) statusTime() int64 {
	if s.Project.StatusDate == "" {
		return 0
	}
	return min(max(0, int64(s.Axis.Position(axis.Moment(s.Project.StatusDate)))), s.guaranteed)
}

// byStart lists the finished tasks by actual start, and then the others by baseline start.
func (s *schedule) byStart() []int {
	order := slices.Clone(s.Graph.Order())
	slices.SortStableFunc(order, func(i, j int) int {
		switch a, b := s.bars[i], s.bars[j]; {
		case a.done && b.done:
			return s.dates.Start[i].Compare(s.dates.Start[j])
		case a.done:
			return -1
		case b.done:
			return 1
		default:
			return cmp.Compare(a.start, b.start)
		}
	})
	return order
}

// weights returns the weight of the anchored tasks, and whether it can differ
// from their number.
func (s *schedule) weights() (anchored int64, weighted bool) {
	for j, weight := range s.Compiled.Weight {
		if s.bars[j].anchored() {
			anchored += weight
		}
		weighted = weighted || weight != 1 && !s.bars[j].done
	}
	return anchored, weighted
}

// A taskName is a task as a page names it.
type taskName struct {
	Index    int
	ID, Name string
}

// Bare returns the text for a task without a name. A number alone would read as a time.
func (t taskName) Bare() string {
	if strings.Trim(t.ID, "0123456789") == "" {
		return "Task " + t.ID
	}
	return t.ID
}

func (s *schedule) name(j int) taskName {
	t := &s.Project.Tasks[j]
	if t.Name == t.ID {
		return taskName{Index: j, ID: t.ID}
	}
	return taskName{Index: j, ID: t.ID, Name: t.Name}
}
