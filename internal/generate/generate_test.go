package generate

import (
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/project"
)

func mustGenerate(t testing.TB, s Spec) *project.Project {
	t.Helper()
	p, err := Project(s)
	if err == nil {
		_, err = p.Resolve(project.Assumptions{})
	}
	if err != nil {
		t.Fatalf("%+v: %v", s, err)
	}
	return p
}

// countArcs counts the links and the dummies' arcs, and fails on a redundant link.
func countArcs(t *testing.T, p *project.Project) int {
	t.Helper()
	preds := map[string][]string{}
	followed := map[string]bool{}
	for _, l := range p.Links {
		preds[l.To] = append(preds[l.To], l.From)
		followed[l.From] = true
	}
	ancestors := map[string]map[string]bool{}
	for _, task := range p.Tasks {
		set := map[string]bool{}
		for _, i := range preds[task.ID] {
			for k := range ancestors[i] {
				set[k] = true
			}
		}
		for _, i := range preds[task.ID] {
			if set[i] {
				t.Fatalf("%s: the link from %s to %s is redundant", p.Name, i, task.ID)
			}
			set[i] = true
		}
		ancestors[task.ID] = set
	}
	return len(p.Links) + len(p.Tasks) - len(preds) + len(p.Tasks) - len(followed)
}

func TestNetworkComplexity(t *testing.T) {
	for _, tasks := range []int{10, 30, 120, 300} {
		for _, nc := range []float64{1, 1.5, 1.8, 2.1, 2.9} {
			for seed := range uint64(3) {
				p := mustGenerate(t, Spec{Tasks: tasks, NC: nc, Seed: seed})
				if got, want := countArcs(t, p), int(math.Round(nc*float64(tasks+2))); got != want {
					t.Errorf("%s has %d arcs, want %d", p.Name, got, want)
				}
			}
		}
	}
}

func TestEveryArcCountIsReached(t *testing.T) {
	for _, tasks := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 15, 30} {
		for arcs := tasks + 1; arcs <= mostArcs(tasks); arcs++ {
			p := mustGenerate(t, Spec{Tasks: tasks, NC: float64(arcs) / float64(tasks+2), Seed: uint64(arcs)})
			if got := countArcs(t, p); got != arcs {
				t.Errorf("%s has %d arcs, want %d", p.Name, got, arcs)
			}
		}
	}
}

func TestResourceFactor(t *testing.T) {
	for rf, want := range map[float64]int{0.1: 24, 0.25: 60, 0.5: 120, 0.75: 180, 1: 240} {
		got := 0
		for _, task := range mustGenerate(t, Spec{Tasks: 60, RF: rf}).Tasks {
			got += len(task.Uses)
			if rf >= 0.25 && len(task.Uses) == 0 {
				t.Errorf("RF %v: task %s uses nothing", rf, task.ID)
			}
		}
		if got != want {
			t.Errorf("RF %v gives %d demands, want %d", rf, got, want)
		}
	}
}

func TestResourceStrength(t *testing.T) {
	for _, rs := range []float64{0, 0.2, 0.5, 0.7, 1} {
		p := mustGenerate(t, Spec{Tasks: 60, RS: rs, Seed: 4})
		start, finish := map[string]project.Decimal{}, map[string]project.Decimal{}
		for _, task := range p.Tasks {
			for _, l := range p.Links {
				if l.To == task.ID {
					start[task.ID] = max(start[task.ID], finish[l.From])
				}
			}
			finish[task.ID] = start[task.ID] + task.Duration
		}
		for _, r := range p.Resources {
			var largest, peak project.Decimal
			for _, at := range start {
				var load project.Decimal
				for _, task := range p.Tasks {
					largest = max(largest, task.Uses[r.ID])
					if start[task.ID] <= at && at < finish[task.ID] {
						load += task.Uses[r.ID]
					}
				}
				peak = max(peak, load)
			}
			if want := largest.Float64() + rs*(peak-largest).Float64(); math.Abs(r.Capacity.Float64()-want) > 0.5 {
				t.Errorf("RS %v: %s has capacity %v, want %v", rs, r.ID, r.Capacity, want)
			}
		}
	}
}

func TestSeedAndDefaults(t *testing.T) {
	p := mustGenerate(t, Spec{Seed: 7})
	if !reflect.DeepEqual(p, mustGenerate(t, Spec{Tasks: 30, Resources: 4, NC: 1.8, RF: 0.5, Seed: 7})) {
		t.Error("the defaults, spelled out, give another project")
	}
	if reflect.DeepEqual(p.Links, mustGenerate(t, Spec{Seed: 8}).Links) {
		t.Error("another seed gives the same links")
	}
}

func TestFewTasksWarn(t *testing.T) {
	if p := mustGenerate(t, Spec{Tasks: 4}); len(p.Warnings) != 1 || countArcs(t, p) != 8 {
		t.Errorf("got warnings %v and %d arcs, want one warning and 8 arcs", p.Warnings, countArcs(t, p))
	}
}

func TestBadSpec(t *testing.T) {
	for _, c := range []struct {
		spec Spec
		want string
	}{
		{Spec{Tasks: -1}, "task count -1"},
		{Spec{Tasks: 1 << 30}, "task count"},
		{Spec{Resources: -2}, "resource count -2"},
		{Spec{NC: 0.5}, "outside 0.97 to 7.96"},
		{Spec{NC: 9}, "outside 0.97 to 7.96"},
		{Spec{NC: math.NaN()}, "network complexity NaN"},
		{Spec{Tasks: 50_000, NC: 100}, "network complexity 100"},
		{Spec{RF: 1.5}, "resource factor"},
		{Spec{RS: -0.1}, "resource strength"},
		{Spec{Tasks: 50_000, Resources: 2000}, "demands"},
	} {
		if _, err := Project(c.spec); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%+v: got %v, want %q", c.spec, err, c.want)
		}
	}
}

func BenchmarkProject(b *testing.B) {
	for b.Loop() {
		if _, err := Project(Spec{Tasks: 10_000, Resources: 20, RS: 0.3}); err != nil {
			b.Fatal(err)
		}
	}
}
