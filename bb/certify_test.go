package bb

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/bb/internal/engine"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/internal/proof"
	"github.com/anchorplan/anchorplan/internal/testkit"
	"github.com/anchorplan/anchorplan/project"
)

// An offByOne propagator is unsound: once one task is before another, it holds the second back a tick too long.
type offByOne struct{ m *model }

func (o offByOne) Propagate(s *engine.Solver) bool {
	for _, p := range o.m.pairs {
		sigma := p.sigma
		finish := o.m.finish[p.From].Last()
		if !s.IsTrue(sigma) {
			continue
		}
		if !s.Imply(o.m.start[p.To].Last().AtLeast(s.Min(finish)+o.m.finishLag[p.From]+1), []engine.Lit{sigma, finish.AtLeast(s.Min(finish))}) {
			return false
		}
	}
	return true
}

// refuteWith runs a refutation whose model is first changed, and returns the checker's verdict on its steps.
func refuteWith(t *testing.T, p *project.Project, s proof.Supposition, change func(*model)) (Result, string, error) {
	return certified(t, p, s, func(tr *tree) {
		change(tr.m)
		tr.refute(t.Context())
	})
}

// certified lets search run a tree that writes a certificate, and returns the checker's verdict on its steps.
func certified(t *testing.T, p *project.Project, s proof.Supposition, search func(*tree)) (Result, string, error) {
	c := testkit.Compile(p)
	text := bytes.NewBufferString(proof.Format + "\n")
	s.Step = c.Tick
	tr := newRefutation(c, s, Options{NodeLimit: 150_000}, text)
	tr.ready(t.Context())
	search(tr)
	fmt.Fprintln(text, proof.End)
	plan := &project.Plan{Problem: project.Adjustable, Budget: s.Budget, Bound: c.Time(s.Makespan + 1)}
	steps := text.String()
	if s.Weight > 0 {
		plan.Problem = project.Anchor
		plan.Deadline = new(c.Time(s.Makespan))
		plan.Bound = project.Decimal(s.Weight-1) * project.One
	}
	proven, err := proof.Read(t.Context(), p, plan, text)
	if err == nil {
		err = proven.Covers(plan)
	}
	return tr.b.snapshot(), steps, err
}

func TestUnsoundInferenceGivesARejectedCertificate(t *testing.T) {
	faults := map[string]func(*model){
		"a propagator that is off by one": func(m *model) {
			var triggers []engine.Lit
			for _, p := range m.pairs {
				triggers = append(triggers, p.sigma)
			}
			m.s.AddPropagator(offByOne{m}, triggers)
		},
		"an arc that is too long": func(m *model) {
			for j := range m.c.Len() {
				m.s.AddArc(m.start[j], m.finish[j], m.c.Duration[j]+1-m.finishLag[j])
			}
		},
		"sets that fit": func(m *model) {
			for j := 1; j < m.c.Len(); j++ {
				m.forbid([]int{j - 1, j}, nil)
			}
		},
		"clauses from nowhere": func(m *model) {
			for j := range m.c.Len() {
				m.s.AddClause(m.start[j].First.AtLeast(1))
			}
		},
	}
	for name, fault := range faults {
		fooled := 0
		for seed := range uint64(6) {
			k := newCore(t, testkit.Contested(seed, 8), 2)
			for _, s := range []proof.Supposition{{Budget: 2, Makespan: k.least}, {Budget: 2, Makespan: k.deadline, Weight: k.weight}} {
				r, _, err := refuteWith(t, k.p, s, fault)
				if r.Stopped != project.StopProof || r.Found {
					continue
				}
				fooled++
				if !errors.Is(err, proof.ErrInvalid) {
					t.Errorf("%s, seed %d: the engine refutes %v, which is true, and the checker says %v", name, seed, s, err)
				}
			}
		}
		if fooled == 0 {
			t.Errorf("%s never led to a wrong proof", name)
		}
	}
}

func TestCertificateReusesTheSlotsOfDeletedClauses(t *testing.T) {
	if testing.Short() {
		t.Skip("this takes long")
	}
	p, err := generate.Project(generate.Spec{Tasks: 60, NC: 1.5, RF: 1, RS: 0.2, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	root, err := MinMakespan(t.Context(), testkit.Compile(p), Options{Budget: 1, NodeLimit: 1})
	if err != nil {
		t.Fatal(err)
	}
	var m *model
	r, steps, err := refuteWith(t, p, proof.Supposition{Budget: 1, Makespan: root.Bound - 1}, func(built *model) { m = built })
	clauses := strings.Count(steps, "\nclause")
	if r.Stopped != project.StopNodes || len(m.recorder.sizes) > clauses*3/4 || !strings.Contains(fmt.Sprint(err), "its steps hold") {
		t.Errorf("%d clauses in %d slots, stopped on %s: %v", clauses, len(m.recorder.sizes), r.Stopped, err)
	}
}

func TestRefutationStopsBeforeTheCheckerIsFull(t *testing.T) {
	k := newCore(t, testkit.Contested(1, 9), 2)
	r, _, err := refuteWith(t, k.p, proof.Supposition{Budget: 2, Makespan: k.least - 1}, func(m *model) { m.recorder.cells = 1 << 30 })
	if r.Stopped != project.StopDone || err == nil || !strings.Contains(err.Error(), "its steps hold") {
		t.Errorf("it stopped on %s, and the checker says %v", r.Stopped, err)
	}
}
