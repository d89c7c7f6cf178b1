package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

// A schedule is a plan with the times that every view of it needs. As in the
// network, an int64 time is a Decimal.
type schedule struct {
	*replay.Network
	plan  *project.Plan
	clock clock
	bars  []bar
	// nominal is the finish when nothing overruns, and guaranteed the worst one.
	nominal, guaranteed int64
	anchored            int
	// assumed counts the tasks that state no deviation of their own.
	assumed int
}

// A bar holds the times of one task.
type bar struct {
	// ready is when its links, the sequence and its release let it start if
	// nothing overruns. The time from then to start is its buffer.
	ready                   int64
	start, finish           int64
	worstStart, worstFinish int64
}

func (b bar) anchored() bool { return b.start == b.worstStart }

func newSchedule(p *project.Project, plan *project.Plan) (*schedule, error) {
	if plan.Budget < 0 {
		return nil, fmt.Errorf("the plan's budget of %d is negative", plan.Budget)
	}
	network, err := replay.New(p, plan)
	if err != nil {
		return nil, err
	}
	s := &schedule{Network: network, plan: plan, clock: newClock(network.Project), bars: make([]bar, len(network.Baseline))}
	times := s.times(plan.Budget)
	for j := range s.bars {
		b := bar{ready: s.Compiled.Release[j], start: times.Baseline(j), finish: times.Finish(j, 0), worstStart: times.WorstStart(j), worstFinish: times.WorstFinish(j)}
		for _, arc := range s.Graph.In(j) {
			end := times.Baseline(arc.From)
			if arc.FromFinish {
				end = times.Finish(arc.From, 0)
			}
			b.ready = max(b.ready, end+arc.Lag)
		}
		if b.anchored() {
			s.anchored++
		}
		if p.Tasks[j].Deviation == nil {
			s.assumed++
		}
		s.bars[j], s.nominal, s.guaranteed = b, max(s.nominal, b.finish), max(s.guaranteed, b.worstFinish)
	}
	return s, nil
}

// times returns the worst case of the plan's baseline under a budget.
func (s *schedule) times(budget int) *layered.Times { return s.Graph.From(budget, s.Baseline) }

// byStart lists the tasks in order of baseline start.
func (s *schedule) byStart() []int {
	order := slices.Clone(s.Graph.Order())
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(s.bars[i].start, s.bars[j].start) })
	return order
}

// weights returns the weight of the anchored tasks, and whether it can differ
// from their number.
func (s *schedule) weights() (anchored int64, weighted bool) {
	for j, weight := range s.Compiled.Weight {
		if s.bars[j].anchored() {
			anchored += weight
		}
		weighted = weighted || weight != 1
	}
	return anchored, weighted
}

func (s *schedule) totalWeight() (total project.Decimal) {
	for _, weight := range s.Compiled.Weight {
		total += project.Decimal(weight) * project.One
	}
	return total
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
