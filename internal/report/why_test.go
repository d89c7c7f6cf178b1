package report

import (
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan/internal/report/reporttest"
	"github.com/anchorplan/anchorplan/layered"
	"github.com/anchorplan/anchorplan/project"
)

func TestWhyOfASmallPlan(t *testing.T) {
	a, b, c := taskName{0, "A", "Drain"}, taskName{1, "B", "Strip"}, taskName{2, "C", "Refill"}
	want := why{
		Late: 1, Loss: "1.5 days",
		Path: []step{{Task: a, Start: "day 0", Overrun: "1.5 days"}, {Task: b, Start: "day 5.5"}, {Task: c, Start: "day 7.5"}},
		Budgets: []budgetRow{
			{Budget: "0", Finish: "day 7", Loss: meter{"0 days", 0}, Held: 3},
			{Budget: "1", Current: true, Finish: "day 8.5", Loss: meter{"1.5 days", 54.54}, Held: 1},
			{Budget: "2", Finish: "day 9.5", Loss: meter{"2.5 days", 90.9}, Held: 1},
			{Budget: "3 or more", Finish: "day 9.75", Loss: meter{"2.75 days", 100}, Held: 1},
		},
		// Without the overrun of A, that of B takes its place.
		Gains: gainTable{Rows: []gainRow{{a, "1.5 days", meter{"0.5 days", 100}, meter{"0.5 days", 100}}}},
	}
	s := reporttest.Must(newSchedule(reporttest.Pump(), reporttest.PlanFor(reporttest.Pump(), 1, 0)))
	if diff := cmp.Diff(want, reporttest.Must(explain(s))); diff != "" {
		t.Error(diff)
	}
}

func TestWhyOfAPlanWithBuffers(t *testing.T) {
	a, b, c := taskName{0, "A", "Drain"}, taskName{1, "B", "Strip"}, taskName{2, "C", "Refill"}
	got := reporttest.Must(explain(reporttest.Must(newSchedule(reporttest.Pump(), reporttest.PlanFor(reporttest.Pump(), 1, 1)))))
	buffers := []bufferRow{{Task: c, Length: "1 day", Causes: []taskName{b}}, {Task: b, Length: "1.5 days", Causes: []taskName{a}}}
	gains := gainTable{Differ: true, Rows: []gainRow{
		{a, "1.5 days", meter{"1.5 days", 100}, meter{"0.5 days", 33.33}},
		{b, "1 day", meter{"1 day", 66.66}, meter{"0 days", 0}},
		{c, "0.25 days", meter{"0.25 days", 16.66}, meter{"0 days", 0}},
	}}
	if diff := cmp.Diff(buffers, got.Buffers) + cmp.Diff(gains, got.Gains); diff != "" {
		t.Error(diff)
	}
}

func TestGainsMatchTryingEveryTask(t *testing.T) {
	found := 0
	for seed := range uint64(200) {
		p := reporttest.RandomProject(seed, 25)
		budget := []int{0, 1, 2, 4, 9, 25}[seed%6]
		s := reporttest.Must(newSchedule(p, reporttest.PlanFor(p, budget, int(seed%5))))
		var want, got []int64
		amounts := make([]int64, len(p.Tasks))
		for j := range p.Tasks {
			c := *s.Compiled
			c.Deviation = slices.Clone(c.Deviation)
			c.Deviation[j] = 0
			times := reporttest.Must(layered.New(&c, s.Sequence)).Greedy(budget, func(i int, _ int64) bool { return s.bars[i].anchored() })
			amounts[j] = s.guaranteed - times.Makespan()
			if amounts[j] > 0 {
				want = append(want, amounts[j])
			}
		}
		slices.Sort(want)
		slices.Reverse(want)
		st := reporttest.Must(newStudy(s, true))
		best, complete := st.best()
		for _, j := range best {
			got = append(got, st.gain(j))
			if st.gain(j) != amounts[j] {
				t.Errorf("seed %d: task %d gains %d, not %d", seed, j, amounts[j], st.gain(j))
			}
		}
		found += len(got)
		if !complete || !slices.Equal(got, want[:min(len(want), gainsShown)]) {
			t.Errorf("seed %d: gains %v (complete: %v), want the first of %v", seed, got, complete, want)
		}
	}
	if found == 0 {
		t.Error("no case had a gain")
	}
}

func TestExactlyOneBudgetRowIsThePlans(t *testing.T) {
	p := reporttest.Generated(400, 2)
	for _, budget := range []int{0, 3, 20, budgetsListed + 1, 399, 400} {
		s := reporttest.Must(newSchedule(p, reporttest.PlanFor(p, budget, 0)))
		current := slices.DeleteFunc(budgetRows(s), func(row budgetRow) bool { return !row.Current })
		if len(current) != 1 || current[0].Finish != project.Decimal(s.guaranteed).String() || current[0].Held != s.anchored {
			t.Errorf("budget %d: the plan's rows are %+v", budget, current)
		}
	}
}

func TestLongPathKeepsItsCount(t *testing.T) {
	p := reporttest.Generated(400, 2)
	s := reporttest.Must(newSchedule(p, reporttest.PlanFor(p, 3, 0)))
	worst := s.times(3).Worst()
	list := steps(s, worst.Path, worst.Late)
	tasks := 0
	for _, step := range list {
		tasks += max(1, step.Skipped)
	}
	if tasks != len(worst.Path) || len(list) > 9 {
		t.Errorf("%d steps stand for %d tasks of %d", len(list), tasks, len(worst.Path))
	}
}
