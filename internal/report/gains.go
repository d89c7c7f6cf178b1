package report

import (
	"cmp"
	"slices"

	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

const (
	gainsShown = 8
	// gainWork caps the layered times computed in one search for gains.
	gainWork = 100_000_000
	// datedWork is how many of them one counts for on several calendars.
	datedWork = 5
)

// A gainTable ranks the tasks by what their overruns cost.
//
// A plan that anchors all it can has many chains of equal length, so one
// overrun seldom matters while every anchor stays. The second figure shows the
// overruns that hold up the order of work itself.
type gainTable struct {
	Rows []gainRow
	// Differ says that the two figures are not the same in every row.
	Differ bool
	// Incomplete says that the project was too large to try every candidate.
	Incomplete bool
}

// A gainRow has a task's gain with the plan's anchors, and without them.
type gainRow struct {
	Task           taskName
	Overrun        string
	Anchored, Free meter
}

// A meter is an amount, and its size as a percentage of the greatest in its table.
type meter struct {
	Text  string
	Share float64
}

func newGainTable(s *schedule) (gainTable, error) {
	anchored, err := newStudy(s, true)
	if err != nil {
		return gainTable{}, err
	}
	free, err := newStudy(s, false)
	if err != nil {
		return gainTable{}, err
	}
	first, firstComplete := anchored.best()
	second, secondComplete := free.best()
	table := gainTable{Incomplete: !firstComplete || !secondComplete}
	most := func(j int) int64 { return max(anchored.gain(j), free.gain(j)) }
	tasks := slices.Concat(first, second)
	slices.SortFunc(tasks, func(i, j int) int {
		return cmp.Or(cmp.Compare(most(j), most(i)), cmp.Compare(anchored.gain(j), anchored.gain(i)), cmp.Compare(i, j))
	})
	tasks = slices.Compact(tasks)
	show := func(st *study, j int) meter {
		finish := st.times.Makespan()
		return meter{s.clock.betweenFinishes(finish-st.gain(j), finish), percent(st.gain(j), most(tasks[0]))}
	}
	for _, j := range tasks[:min(len(tasks), gainsShown)] {
		table.Rows = append(table.Rows, gainRow{s.name(j), s.overrunText(j), show(anchored, j), show(free, j)})
		table.Differ = table.Differ || anchored.gain(j) != free.gain(j)
	}
	return table, nil
}

// A study removes one overrun at a time from a plan. The sequence and the
// anchored set stay, and the baseline is worked out anew, so a buffer that only
// the removed overrun needed closes up.
type study struct {
	c        project.Compiled // a copy, without start-by and due times
	graph    *layered.Graph
	budget   int
	anchored []bool
	times    *layered.Times
	trials   int           // how many gains gainWork pays for
	known    map[int]int64 // the gains found so far
}

// newStudy anchors what the plan anchors, or else only the tasks that must be anchored.
func newStudy(s *schedule, keepAnchors bool) (*study, error) {
	n := len(s.bars)
	st := &study{c: *s.Compiled, budget: s.plan.Budget, anchored: make([]bool, n), known: map[int]int64{}}
	never := slices.Repeat([]int64{project.Never}, n)
	st.c.Deviation = slices.Clone(st.c.Deviation)
	st.c.StartBy, st.c.Due = never, never
	var err error
	st.graph, err = layered.New(&st.c, s.Sequence)
	if err != nil {
		return nil, err
	}
	for j, b := range s.bars {
		st.anchored[j] = keepAnchors && b.anchored()
	}
	st.times = st.graph.Earliest(st.budget, st.anchored)
	layers := st.budget + 1
	if st.budget >= n {
		layers = 2
	}
	work := (layers + 2) * (2*n + len(s.Project.Links) + len(s.Sequence))
	if st.c.Dated != nil {
		work *= datedWork
	}
	st.trials = max(1, gainWork/work)
	return st, nil
}

// gain returns how much earlier the worst finish is if task j cannot overrun.
func (st *study) gain(j int) int64 {
	if _, known := st.known[j]; !known {
		deviation := st.c.Deviation[j]
		st.c.Deviation[j] = 0
		st.known[j] = st.times.Makespan() - st.graph.Earliest(st.budget, st.anchored).Makespan()
		st.c.Deviation[j] = deviation
	}
	return st.known[j]
}

// best returns the tasks with the greatest gains, the greatest first. It tries
// candidates from the largest deviation down, since on one calendar that bounds their
// gain, and reports false if gainWork ran out first.
func (st *study) best() (tasks []int, complete bool) {
	for tried, j := range st.candidates() {
		if st.c.Dated == nil && len(tasks) == gainsShown && st.gain(tasks[gainsShown-1]) >= st.c.Deviation[j] {
			break
		}
		if tried == st.trials {
			return tasks, false
		}
		if st.gain(j) > 0 {
			tasks = append(tasks, j)
			slices.SortStableFunc(tasks, func(a, b int) int { return cmp.Compare(st.gain(b), st.gain(a)) })
			tasks = tasks[:min(len(tasks), gainsShown)]
		}
	}
	return tasks, true
}

// candidates lists, by falling deviation, the tasks whose overrun lies on some
// longest path. Removing any other overrun gains nothing.
func (st *study) candidates() []int {
	latest := st.graph.Latest(st.budget, st.times.Makespan()-1, func(j int, _ int64) bool { return st.anchored[j] })
	var tasks []int
	for j, deviation := range st.c.Deviation {
		for spent := 0; spent < st.budget && deviation > 0; spent++ {
			start := st.times.Start(j, spent)
			if st.c.Dated.Line(j).Add(start, st.c.Duration[j]+deviation) > latest.Finish(j, spent+1) {
				tasks = append(tasks, j)
				break
			}
			if start == st.times.WorstStart(j) {
				break // higher layers start no later, and may finish later
			}
		}
	}
	slices.SortStableFunc(tasks, func(i, j int) int { return cmp.Compare(st.c.Deviation[j], st.c.Deviation[i]) })
	return tasks
}
