package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/bench/internal/present"
	"github.com/anchorplan/anchorplan/bench/internal/stats"
)

// A survey holds the settings and the findings of one run.
type survey struct {
	runner           *lab.Runner
	data, out        string
	classes, numbers lab.Numbers
	longest          time.Duration

	row     row // the one being measured
	table   *present.Table
	curves  []present.Curve
	checked int
}

func (s *survey) sampled() bool { return len(s.classes)+len(s.numbers) > 0 }

// limit returns the time limit of the current row.
func (s *survey) limit() time.Duration {
	if s.longest > 0 {
		return min(s.row.limit, s.longest)
	}
	return s.row.limit
}

// report adds a line to the table for the current row.
func (s *survey) report(work, measured string) {
	limit := fmt.Sprintf("%g s", s.limit().Seconds())
	if s.limit() < s.row.limit {
		limit += fmt.Sprintf(", shortened from %g s", s.row.limit.Seconds())
	}
	s.add(work, limit, measured)
}

func (s *survey) add(work, limit, measured string) {
	s.table.Add("`"+s.row.name+"`", work, limit, measured)
}

// reportWithin adds a line for the share proven within a lower limit than was run.
func (s *survey) reportWithin(work string, results []lab.Result, limit time.Duration) {
	seconds := min(limit, s.limit()).Seconds()
	proven := len(stats.Where(results, func(r lab.Result) bool { return r.Proven() && r.Seconds <= seconds }))
	s.add(work, fmt.Sprintf("%g s, read off the %g s run", seconds, s.limit().Seconds()), present.Share(proven, len(results))+" proven")
}

// references returns the sampled rows of a reference table that pass the test.
// An instance from outside PSPLIB has no tasks, class or number.
func (s *survey) references(table string, test func(lab.Instance, lab.Reference) bool) ([]lab.Reference, error) {
	all, err := lab.ReadReferences(filepath.Join(s.data, "reference", table+".csv"))
	chosen := stats.Where(all, func(r lab.Reference) bool {
		i, _ := lab.ParseInstance(r.Instance)
		return s.classes.Has(i.Class) && s.numbers.Has(i.Number) && (test == nil || test(i, r))
	})
	if err == nil && len(chosen) == 0 {
		err = errors.New("the sample has no case for this row")
	}
	return chosen, err
}

// solve answers the cases, and stops at the first contradiction.
func (s *survey) solve(ctx context.Context, references []lab.Reference) (results []lab.Result, err error) {
	for _, reference := range references {
		result, err := s.runner.Solve(ctx, reference.Case, s.limit())
		if err == nil {
			err = reference.Check(result)
		}
		if err != nil {
			return nil, err
		}
		s.checked++
		results = append(results, result)
	}
	return results, nil
}

// solveTable solves what references returns.
func (s *survey) solveTable(
	ctx context.Context, table string, test func(lab.Instance, lab.Reference) bool,
) ([]lab.Reference, []lab.Result, error) {
	references, err := s.references(table, test)
	if err != nil {
		return nil, nil, err
	}
	results, err := s.solve(ctx, references)
	return references, results, err
}

func (s *survey) plot(name string, results []lab.Result) {
	times := stats.Of(stats.Where(results, lab.Result.Proven), lab.Result.Time)
	s.curves = append(s.curves, present.Curve{Name: name, Seconds: times, Cases: len(results), Limit: s.limit().Seconds()})
}

func (s *survey) write(name, text string) error {
	if err := os.MkdirAll(s.out, 0o777); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(s.out, name), []byte(text), 0o666)
}

// proven says how many of the results are proven.
func proven(results []lab.Result) string {
	count := len(stats.Where(results, lab.Result.Proven))
	return present.Share(count, len(results)) + " proven"
}

func totalTime(results []lab.Result) float64 { return stats.Sum(stats.Of(results, lab.Result.Time)) }
