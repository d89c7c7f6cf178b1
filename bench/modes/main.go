// Command modes measures the choice of modes on PSPLIB's and MMLIB's multi-mode sets, and checks every result
// against the reference tables. See bench/README.md.
package main

import (
	"bytes"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/project"
)

// A row is a set of cases with a time limit for each.
type row struct {
	name, set string
	stock     bool
	limit     time.Duration
}

var rows = []row{
	{"j10", "j10", true, time.Minute}, {"j10-no-stock", "j10", false, time.Minute},
	{"j20", "j20", true, time.Minute}, {"j20-no-stock", "j20", false, time.Minute},
	{"j30", "j30", true, 3 * time.Second},
	{"mmlib50", "mmlib50", true, 10 * time.Second}, {"mmlib100", "mmlib100", true, 10 * time.Second},
}

type study struct {
	data           string
	workers, every int
	limit, slow    time.Duration
	certify        bool
	optima, match  string
	out, log       io.Writer
}

func main() {
	s := study{out: os.Stdout, log: os.Stderr}
	flag.StringVar(&s.data, "data", "../shared", "the `folder` with modes/ and reference/")
	flag.IntVar(&s.workers, "workers", 2, "the threads of each solve")
	flag.IntVar(&s.every, "every", 1, "take only every `N`th case")
	flag.StringVar(&s.match, "match", "", "take only the cases that match a `pattern`, such as 'j2037_7, budget 5'")
	flag.DurationVar(&s.limit, "limit", 0, "the time limit, in place of each row's own")
	flag.DurationVar(&s.slow, "slow", time.Second, "list the solves that take longer")
	flag.BoolVar(&s.certify, "certify", false, "also certify each proven case, and check the certificate")
	flag.StringVar(&s.optima, "optima", "", "write the proven optima to this CSV `file`")
	flag.Parse()
	if err := s.run(context.Background(), flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "modes:", err)
		os.Exit(1)
	}
}

func (s *study) run(ctx context.Context, names []string) error {
	for _, name := range names {
		if !slices.ContainsFunc(rows, func(r row) bool { return r.name == name }) {
			return fmt.Errorf("there is no row %q; they are j10, j20, either with -no-stock, j30, mmlib50 and mmlib100", name)
		}
	}
	fmt.Fprintln(s.out, "| Set | Cases | Limit | Proven | Infeasible | Certified | Above the best known | Seconds | CPU seconds | Nodes |")
	fmt.Fprintln(s.out, "|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|")
	optima := []string{"instance,budget,optimum"}
	for _, r := range rows {
		if len(names) > 0 && !slices.Contains(names, r.name) {
			continue
		}
		t, err := s.measure(ctx, r)
		if err != nil {
			return err
		}
		optima = append(optima, t.optima...)
	}
	if s.optima == "" {
		return nil
	}
	return os.WriteFile(s.optima, []byte(strings.Join(optima, "\n")+"\n"), 0o644)
}

// cases returns those of a row. For j30 they are the first instance of each class with a budget of 5, listed or not.
func (s *study) cases(r row) ([]lab.ModeCase, error) {
	reference := filepath.Join(s.data, "reference")
	known, err := lab.ReadModeCases(filepath.Join(reference, "modes-published.csv"), filepath.Join(reference, "modes.csv"))
	known = slices.DeleteFunc(known, func(c lab.ModeCase) bool { return c.Set != r.set || c.Stock != r.stock })
	var wanted []lab.ModeCase
	want := func(instance string, budget int) {
		c := lab.ModeCase{Set: r.set, Instance: instance, Budget: budget, Stock: r.stock, Known: lab.Range{Upper: math.Inf(1)}}
		if at := slices.IndexFunc(known, func(k lab.ModeCase) bool { return k.Instance == instance && k.Budget == budget }); at >= 0 {
			c = known[at]
		}
		wanted = append(wanted, c)
	}
	switch r.set {
	case "j30":
		for class := range 64 {
			want(fmt.Sprintf("j30%d_1", class+1), 5)
		}
	case "j10", "j20":
		files, _ := filepath.Glob(filepath.Join(s.data, "modes", r.set, "*.mm"))
		for _, file := range files {
			for _, budget := range map[string][]int{"j10": {0, 3, 5, 7}, "j20": {0, 5, 10, 15}}[r.set] {
				want(strings.TrimSuffix(filepath.Base(file), ".mm"), budget)
			}
		}
	default:
		wanted = known
	}
	return wanted, err
}

// A tally adds up the solves of a row.
type tally struct {
	cases, proven, infeasible, certified int
	// excess adds up the shares by which so many plans are above the best known.
	excess   float64
	compared int
	seconds  float64
	nodes    int64
	optima   []string
}

func (s *study) measure(ctx context.Context, r row) (t tally, err error) {
	cases, err := s.cases(r)
	if err != nil {
		return t, err
	}
	pattern, err := regexp.Compile(s.match)
	if err != nil {
		return t, err
	}
	cases = slices.DeleteFunc(cases, func(c lab.ModeCase) bool { return !pattern.MatchString(c.String()) })
	if s.limit > 0 {
		r.limit = s.limit
	}
	before := cpuTime()
	for k := 0; k < len(cases); k += s.every {
		if err := s.solve(ctx, cases[k], r.limit, &t); err != nil {
			return t, err
		}
	}
	fmt.Fprintf(s.out, "| %s | %d | %v | %d | %d | %d | %.2f%% | %.1f | %.1f | %d |\n", r.name, t.cases, r.limit, t.proven, t.infeasible,
		t.certified, 100*t.excess/float64(max(t.compared, 1)), t.seconds, (cpuTime() - before).Seconds(), t.nodes)
	return t, nil
}

func (s *study) solve(ctx context.Context, c lab.ModeCase, limit time.Duration, t *tally) error {
	p, err := c.Read(s.data)
	if err != nil {
		return err
	}
	plan, err := anchorplan.Solve(ctx, p, c.Ask(anchorplan.Options{Workers: s.workers, TimeLimit: limit}))
	if err != nil {
		return fmt.Errorf("%v: %w", c, err)
	}
	if plan.Seconds > s.slow.Seconds() {
		fmt.Fprintf(s.log, "%v: %s %v, bound %v, known %v, %.2f s\n", c, plan.Status, plan.Objective, plan.Bound, c.Known, plan.Seconds)
	}
	t.add(c, plan)
	if s.certify && plan.Stopped == project.StopProof {
		switch err := certify(ctx, p, plan); {
		case err == nil:
			t.certified++
		case !errors.Is(err, anchorplan.ErrNoProof):
			return fmt.Errorf("%v: %w", c, err)
		}
	}
	return c.Check(plan)
}

func (t *tally) add(c lab.ModeCase, plan *project.Plan) {
	t.cases++
	t.seconds += plan.Seconds
	t.nodes += plan.Nodes
	switch plan.Status {
	case project.Optimal:
		t.proven++
		t.optima = append(t.optima, fmt.Sprintf("%s,%d,%v", c.Instance, c.Budget, plan.Objective))
	case project.Infeasible:
		t.proven++
		t.infeasible++
	}
	if !math.IsInf(c.Known.Upper, 1) {
		t.compared++
		t.excess += plan.Objective.Float64()/c.Known.Upper - 1
		if !plan.Found() { // it counts as twice the best known
			t.excess += 2
		}
	}
}

// certify writes a certificate, which is checked as it is written, and then checks it again from its bytes.
func certify(ctx context.Context, p *project.Project, plan *project.Plan) error {
	var certificate bytes.Buffer
	if _, err := anchorplan.Certify(ctx, p, plan, &certificate, anchorplan.Options{TimeLimit: 10 * time.Minute}); err != nil {
		return err
	}
	return anchorplan.VerifyProof(ctx, p, plan, &certificate)
}
