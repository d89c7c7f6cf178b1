package project

import (
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan/internal/limits"
)

func mustCompile(t *testing.T, p *Project) *Compiled {
	t.Helper()
	c, err := Compile(mustResolve(t, p, Assumptions{}))
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestCompileTakesOutCommonDivisors(t *testing.T) {
	c := mustCompile(t, threeTasks())
	got := [][]int64{c.Duration, c.Deviation, c.Release, c.Due, c.Weight, c.Capacity}
	want := [][]int64{{10, 4, 0}, {5, 0, 0}, {0, 0, 2}, {Never, 24, Never}, {1, 0, 1}, {2, 1}}
	if diff := cmp.Diff(want, got) + cmp.Diff([][]Use{{{0, 1}, {1, 1}}, {{0, 2}}, nil}, c.Uses); diff != "" {
		t.Error(diff)
	}
	if c.Tick != One/2 || c.Time(5) != 5*One/2 || c.Horizon < 19 || !c.MustAnchor[2] {
		t.Errorf("got tick %v, horizon %d and must-anchor %v", c.Tick, c.Horizon, c.MustAnchor)
	}
}

func TestCompileLinks(t *testing.T) {
	for link, want := range map[Link]Arc{
		{Type: FS}:            {FromFinish: true, Orders: true},
		{Type: FS, Lag: -One}: {Lag: -1, FromFinish: true},
		{Type: SS, Lag: One}:  {Lag: 1},
		{Type: FF, Lag: One}:  {Lag: -3, FromFinish: true},
		{Type: SF, Lag: One}:  {Lag: -3},
	} {
		link.From, link.To, want.From = "B", "A", 1
		c := mustCompile(t, &Project{Tasks: []Task{{ID: "A", Duration: 4 * One}, {ID: "B", Duration: 2 * One}}, Links: []Link{link}})
		if c.In[0][0] != want || c.Out[1][0] != want || c.Order[0] != 1 {
			t.Errorf("%+v gives %+v in the order %v, want %+v", link, c.In[0][0], c.Order, want)
		}
	}
}

func TestCompileMilestonesAlone(t *testing.T) {
	if c := mustCompile(t, &Project{Tasks: []Task{{ID: "A"}}}); c.Tick != One || c.Len() != 1 {
		t.Errorf("got %+v", c)
	}
}

func TestCompileRefusesHugeTotals(t *testing.T) {
	p := &Project{}
	for j := range 10_000 { // their total is past an int64
		p.Tasks = append(p.Tasks, Task{ID: strconv.Itoa(j), Duration: limits.Number * One})
	}
	fine := &Project{Tasks: []Task{{ID: "A", Duration: limits.Number * One}, {ID: "B", Duration: One / 1000}}}
	for _, p := range []*Project{p, fine} {
		if _, err := Compile(mustResolve(t, p, Assumptions{})); err == nil || !strings.Contains(err.Error(), "the times are too large") {
			t.Errorf("%d tasks: got %v", len(p.Tasks), err)
		}
	}
}
