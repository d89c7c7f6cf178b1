package recast_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/anchorplan/anchorplan/internal/recast"
	"github.com/anchorplan/anchorplan/internal/timeline"
	"github.com/anchorplan/anchorplan/project"
)

// sample has three tasks in a chain, the last a period, and no field left at zero.
func sample() *project.Compiled {
	first, second := project.Arc{From: 0, To: 1, Lag: 1}, project.Arc{From: 1, To: 2, Lag: 2}
	return &project.Compiled{
		Tick: 2, Horizon: 99, Capacity: []int64{5},
		Duration: []int64{1, 2, 3}, Deviation: []int64{4, 5, 6},
		Release: []int64{7, 8, 9}, StartBy: []int64{10, 11, 12}, Due: []int64{13, 14, 15},
		Weight: []int64{16, 17, 18}, MustAnchor: []bool{false, true, false}, AnchorBy: []int64{19, 20, 21},
		BaselineBy: []int64{22, 23, 24},
		Uses:       [][]project.Use{{{Amount: 1}}, {{Amount: 2}}, {{Amount: 3}}},
		In:         [][]project.Arc{{}, {first}, {second}}, Out: [][]project.Arc{{first}, {second}, {}}, Order: []int{0, 1, 2},
		Dated: &timeline.Rules{
			Lines: make([]*timeline.Line, 3), Periods: []bool{false, false, true}, InBreak: []bool{false, false, true},
			Ordinals: []int{4}, Shifts: make([]timeline.Shift, 1),
		},
	}
}

// A field that is added to Compiled fails here until the sample has it, and then until Pick carries it.
func TestEveryFieldIsCarried(t *testing.T) {
	c := sample()
	if clone := recast.Clone(c); !reflect.DeepEqual(clone, c) {
		t.Errorf("the clone is %+v, want %+v", clone, c)
	}
	two := recast.WithoutPeriods(c)
	for _, pair := range [][2]any{{*c, *two}, {*c.Dated, *two.Dated}} {
		whole, part := reflect.ValueOf(pair[0]), reflect.ValueOf(pair[1])
		for k := range whole.NumField() {
			name, field := whole.Type().Field(k).Name, whole.Field(k)
			if field.IsZero() {
				t.Errorf("the sample leaves out %s", name)
			}
			if field.Kind() == reflect.Slice && field.Len() == c.Len() && part.Field(k).Len() != two.Len() {
				t.Errorf("%s has %d entries for %d tasks", name, part.Field(k).Len(), two.Len())
			}
		}
	}
}

func TestPickRenumbersLinksAndLeavesTheOriginal(t *testing.T) {
	c := sample()
	picked := recast.Pick(c, []int{1, recast.Blank, 2})
	if want := []project.Arc{{From: 0, To: 2, Lag: 2}}; !slices.Equal(picked.In[2], want) || len(picked.In[0]) > 0 {
		t.Errorf("the links are %v, want only %v", picked.In, want)
	}
	if !slices.Equal(picked.Due, []int64{14, project.Never, 15}) || !slices.Equal(picked.Order, []int{0, 2, 1}) {
		t.Errorf("due times %v and order %v", picked.Due, picked.Order)
	}
	picked.Due[0], picked.In[2][0].Lag = 0, 0
	recast.Link(picked, project.Arc{From: 0, To: 1})
	if !reflect.DeepEqual(c, sample()) {
		t.Error("a change to the copy reached the original")
	}
}
