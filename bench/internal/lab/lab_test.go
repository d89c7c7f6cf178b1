package lab

import (
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func fileWith(t *testing.T, text string) string {
	path := filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestCacheAnswersOnlyWhatFits(t *testing.T) {
	path := fileWith(t, `{"instance":"a","budget":3,"workers":2,"limit":20,"seconds":4,"status":"optimal"}
{"instance":"b","budget":3,"workers":2,"limit":20,"seconds":20,"status":"feasible"}
{"instance":"a","budget":0,"workers":2,"limit":20,"seconds":1,"status":"optimal"}
`)
	cache := must(OpenCache(path))
	for _, c := range []struct {
		Case
		limit float64
		want  bool
	}{
		{Case{Instance: "a", Budget: 3, Workers: 2}, 5, true},
		{Case{Instance: "a", Budget: 3, Workers: 2}, 3, false},
		{Case{Instance: "a", Budget: 3, Workers: 1}, 20, false},
		{Case{Instance: "a", Budget: 3, Workers: 2, RoundUp: true}, 20, false},
		{Case{Instance: "a", Budget: 3, Workers: 2, Peer: "cbc"}, 20, false},
		{Case{Instance: "a", Budget: 0, Workers: 2, RoundUp: true}, 20, true},
		{Case{Instance: "b", Budget: 3, Workers: 2}, 20, true},
		{Case{Instance: "b", Budget: 3, Workers: 2}, 10, false},
		{Case{Instance: "b", Budget: 3, Workers: 2}, 30, false},
	} {
		if _, got := cache.Lookup(c.Case, c.limit); got != c.want {
			t.Errorf("%#v within %v s: found is %t", c.Case, c.limit, got)
		}
	}
}

func TestKilledRunResumes(t *testing.T) {
	path := fileWith(t, `{"instance":"torn`)
	solves := 0
	for range 2 {
		runner := Runner{PSPLIB: t.TempDir(), CachePath: path, Workers: 2, Log: io.Discard}
		if err := runner.Open(); err != nil {
			t.Fatal(err)
		}
		got := must(runner.Cached(Case{Instance: "a", Deadline: project.One / 2}, time.Second, func(Case) (Result, error) {
			solves++
			return Result{Status: project.Feasible, Objective: 7}, nil
		}))
		if got.Objective != 7 || got.Workers != 2 || solves != 1 {
			t.Errorf("got %#v after %d solves", got, solves)
		}
	}
}

func TestOtherFileIsLeftAlone(t *testing.T) {
	for _, text := range []string{"notes", "{}\n"} {
		path := fileWith(t, text)
		if _, err := OpenCache(path); err == nil || string(must(os.ReadFile(path))) != text {
			t.Errorf("%q: the error is %v, or the file changed", text, err)
		}
	}
}

func TestReferences(t *testing.T) {
	const header = "instance,budget,deviation,deadline,lower,upper\n"
	rows := must(ReadReferences(fileWith(t, header+"x,3,half,,10,12\nx,3,ceil,20,10,12\n")))
	for _, c := range []struct {
		row              int
		status           project.Status
		objective, bound float64
		agrees           bool
	}{
		{0, project.Feasible, 15, 12, true}, {0, project.Optimal, 9, 9, false}, {0, project.Feasible, 15, 13, false},
		{0, project.Unknown, 0, 11, true}, {0, project.Infeasible, 0, 0, false},
		{1, project.Feasible, 5, 10, true}, {1, project.Feasible, 13, 20, false}, {1, project.Unknown, 0, 9, false},
	} {
		err := rows[c.row].Check(Result{Case: rows[c.row].Case, Status: c.status, Objective: c.objective, Bound: c.bound})
		if (err == nil) != c.agrees {
			t.Errorf("%+v: %v", c, err)
		}
	}
	if _, err := ReadReferences(fileWith(t, header+"x,3,half,,ten,12\n")); err == nil || !strings.Contains(err.Error(), "line 2") {
		t.Errorf("a bad number gives %v", err)
	}
}

func TestInstances(t *testing.T) {
	for name, want := range map[string][3]float64{
		"j301_10": {1.5, 0.25, 0.2}, "j3026_1": {1.8, 0.75, 0.5}, "j9048_2": {2.1, 1, 1}, "j12027_3": {1.8, 0.5, 0.2},
	} {
		i, _ := ParseInstance(name)
		if nc, rf, rs := i.Parameters(); [3]float64{nc, rf, rs} != want || i.String() != name {
			t.Errorf("%s is %v with %v, %v, %v", name, i, nc, rf, rs)
		}
	}
	var n Numbers
	if err := n.Set("1-3,7"); err != nil || !slices.Equal(n, Numbers{1, 2, 3, 7}) || len(Instances(120, nil, n)) != 240 {
		t.Errorf("1-3,7 is %v, %v", n, err)
	}
	for _, bad := range []string{"", "0", "3-1", "x", "1-"} {
		if n.Set(bad) == nil {
			t.Errorf("%q is accepted", bad)
		}
	}
}

func TestFinerHasTicksOfAThousandth(t *testing.T) {
	p := must(Large(40))
	finer := must(Finer(p, project.Assumptions{}))
	tick := must(project.Compile(must(finer.Resolve(project.Assumptions{})))).Tick
	if tick != project.One/1000 || p.Tasks[0].Duration%project.One != 0 {
		t.Errorf("the tick is %v, and the original has %v", tick, p.Tasks[0].Duration)
	}
	if trace := must(FirstPlan(t.Context(), finer, anchorplan.Options{Workers: 1})); len(trace.Makespans) == 0 || trace.PeakMB <= 0 {
		t.Errorf("the trace is %+v", trace)
	}
}
