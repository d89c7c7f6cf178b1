// Proofs solves PSPLIB's j30 cases, certifies each optimum, and checks each certificate with
// code that the solver does not share. It prints a Markdown table of the times and sizes.
//
//	go run ./bench/proofs -psplib DIR
//
// It fails if a certificate is rejected, or if an adjustable optimum is not that of the -optima table.
package main

import (
	"bytes"
	"cmp"
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/bench/internal/present"
	"github.com/anchorplan/anchorplan/bench/internal/stats"
	"github.com/anchorplan/anchorplan/project"
)

// A study holds the settings of one run.
type study struct {
	runner                    lab.Runner
	problem                   project.Problem
	classes, numbers, budgets lab.Numbers
	limit                     time.Duration
	optima, keep              string
}

// An outcome holds the seconds that each step of a case took, and the size of its certificate.
type outcome struct {
	plan                          *project.Plan
	solving, certifying, checking float64
	bytes                         int // 0 if a limit came first
}

func main() {
	log.SetFlags(0)
	s := &study{runner: lab.Runner{Log: os.Stderr}, budgets: lab.Numbers{3, 5, 7}}
	flag.StringVar(&s.runner.PSPLIB, "psplib", "", "the `folder` that holds j30")
	flag.IntVar(&s.runner.Workers, "workers", 2, "threads for each solve")
	flag.StringVar((*string)(&s.problem), "problem", string(project.Adjustable), "adjustable, static, or anchor with BestRule's deadlines")
	flag.Var(&s.classes, "classes", "take only the classes with these `numbers`")
	flag.Var(&s.numbers, "instances", "take only these `numbers` of each class, such as 1-3")
	flag.Var(&s.budgets, "budgets", "the `numbers` of tasks that overrun")
	flag.DurationVar(&s.limit, "limit", 10*time.Minute, "time limit of each solve, and of each certificate")
	flag.StringVar(&s.optima, "optima", "docs/j30-optima.csv", "the `table` of adjustable optima")
	flag.StringVar(&s.keep, "keep", "", "keep each plan and its certificate in this `folder`")
	flag.Parse()
	if flag.NArg() > 0 {
		log.Fatalf("unexpected argument %q; see -help", flag.Arg(0))
	}
	if err := s.run(context.Background(), os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func (s *study) run(ctx context.Context, w io.Writer) error {
	optima, err := readOptima(s.optima)
	err = cmp.Or(s.runner.Open(), err)
	if err != nil {
		return err
	}
	var outcomes []outcome
	for _, instance := range lab.Instances(30, s.classes, s.numbers) {
		for _, budget := range s.budgets {
			c := lab.Case{Instance: instance.String(), Problem: s.problem, Budget: budget, RoundUp: true}
			o, err := s.prove(ctx, c)
			if err != nil {
				return fmt.Errorf("%s, budget %d: %w", instance, budget, err)
			}
			listed, known := optima[[2]string{c.Instance, fmt.Sprint(budget)}]
			if s.problem == project.Adjustable && known && o.bytes > 0 && listed != o.plan.Objective.String() {
				return fmt.Errorf("%v: %v is certified, but %s lists %s", c, o.plan.Objective, s.optima, listed)
			}
			if o.solving+o.certifying >= 1 {
				fmt.Fprintf(s.runner.Log, "%s, budget %d: %s in %.1f s; %d bytes certified in %.1f s and checked in %.1f s\n",
					instance, budget, o.plan.Status, o.solving, o.bytes, o.certifying, o.checking)
			}
			outcomes = append(outcomes, o)
		}
	}
	s.report(w, outcomes)
	return nil
}

// readOptima returns the values of a table by instance and budget.
func readOptima(path string) (map[[2]string]string, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(rows) == 0 || len(rows[0]) < 3 || !slices.Equal(rows[0][:3], []string{"instance", "budget", "value"}) {
		return nil, errors.Join(fmt.Errorf("%s is no table of instance, budget and value", path), err)
	}
	optima := map[[2]string]string{}
	for _, row := range rows[1:] {
		optima[[2]string(row)] = row[2]
	}
	return optima, nil
}

// prove takes a case as far as the limits allow.
func (s *study) prove(ctx context.Context, c lab.Case) (o outcome, err error) {
	p, err := s.runner.Project(c)
	if err == nil && c.Problem == project.Anchor {
		c, err = s.runner.AnchorCase(ctx, c)
	}
	if err != nil {
		return o, err
	}
	opts := s.runner.Options(c, s.limit)
	began := time.Now()
	o.plan, err = anchorplan.Solve(ctx, p, opts)
	if err != nil {
		return o, err
	}
	o.solving = time.Since(began).Seconds()
	if o.plan.Status != project.Optimal {
		return o, nil
	}
	var certificate bytes.Buffer
	began = time.Now()
	_, err = anchorplan.Certify(ctx, p, o.plan, &certificate, opts)
	o.certifying = time.Since(began).Seconds()
	if errors.Is(err, anchorplan.ErrNoProof) {
		return o, nil
	} else if err != nil {
		return o, err
	}
	began = time.Now()
	err = anchorplan.VerifyProof(ctx, p, o.plan, bytes.NewReader(certificate.Bytes()))
	o.checking = time.Since(began).Seconds()
	o.bytes = certificate.Len()
	if err != nil || s.keep == "" {
		return o, err
	}
	name := filepath.Join(s.keep, fmt.Sprintf("%s-%s-%d", c.Problem, c.Instance, c.Budget))
	plan, err := json.Marshal(o.plan)
	return o, errors.Join(err, os.MkdirAll(s.keep, 0o777),
		os.WriteFile(name+".json", plan, 0o666),
		os.WriteFile(name+".proof.gz", certificate.Bytes(), 0o666))
}

func (s *study) report(w io.Writer, all []outcome) {
	optimal := stats.Where(all, func(o outcome) bool { return o.plan.Status == project.Optimal })
	certified := stats.Where(optimal, func(o outcome) bool { return o.bytes > 0 })
	fmt.Fprintf(w, "## Certificates\n\n%s, j30, with %v for each solve and for each certificate, on %s.\n", s.problem, s.limit, lab.Machine())
	fmt.Fprintf(w, "%d of %d cases are optimal, and %d of those are certified and checked. The table is for these.\n\n",
		len(optimal), len(all), len(certified))
	table := present.NewTable("", "Total", "Median", "Most")
	add := func(title string, format func(float64) string, figure func(outcome) float64) {
		values := stats.Of(certified, figure)
		table.Add(title, format(stats.Sum(values)), format(stats.Median(values)), format(stats.Max(values)))
	}
	add("Solving", present.Seconds, func(o outcome) float64 { return o.solving })
	add("Certifying", present.Seconds, func(o outcome) float64 { return o.certifying })
	add("Checking", present.Seconds, func(o outcome) float64 { return o.checking })
	add("Size, compressed", size, func(o outcome) float64 { return float64(o.bytes) })
	fmt.Fprint(w, table)
}

func size(bytes float64) string {
	if bytes >= 1e6 {
		return present.Number(bytes/1e6, 1) + " MB"
	}
	return present.Number(bytes/1e3, 1) + " kB"
}
