package main

import (
	"context"
	"fmt"
	"path/filepath"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/bench/internal/lab"
	"github.com/anchorplan/anchorplan/bench/internal/present"
	"github.com/anchorplan/anchorplan/bench/internal/stats"
	"github.com/anchorplan/anchorplan/project"
)

// A course is a solve of the default problem up to its first verified plan, and
// another up to the row's limit.
type course struct{ first, whole lab.Trace }

func (s *survey) follow(ctx context.Context, p *project.Project) (c course, err error) {
	opts := anchorplan.Options{Workers: s.runner.Workers}
	c.first, err = lab.FirstPlan(ctx, p, opts)
	if err == nil {
		opts.TimeLimit = s.limit()
		c.whole, err = lab.Follow(ctx, p, opts)
	}
	return c, err
}

func (c course) firstSeconds() float64 { return c.first.Seconds }

func (c course) improvements() float64 { return float64(len(c.whole.Makespans) - 1) }

func (c course) gain() float64 {
	return 1 - c.whole.Plan.WorstCaseMakespan.Float64()/c.first.Plan.WorstCaseMakespan.Float64()
}

func (s *survey) reportCourses(work string, courses []course) {
	slowest := stats.Max(stats.Of(courses, course.firstSeconds))
	s.report(work, fmt.Sprintf(
		"a first verified plan in %s at most; then on average %.0f better plans, which shorten the worst case by %s",
		present.Seconds(slowest), stats.MeanOf(courses, course.improvements), present.Percent(stats.MeanOf(courses, course.gain))))
}

func (s *survey) firstPlan(ctx context.Context) error {
	folder := filepath.Join(s.data, "rcp", "rg300")
	paths, _ := filepath.Glob(filepath.Join(folder, "*.rcp"))
	if len(paths) == 0 {
		return fmt.Errorf("%s has no .rcp files", folder)
	}
	courses := make([]course, len(paths))
	for k, path := range paths {
		p, err := anchorplan.ReadFile(path, project.ReadOptions{})
		if err == nil {
			courses[k], err = s.follow(ctx, p)
		}
		if err != nil {
			return err
		}
	}
	s.reportCourses(fmt.Sprintf("RG300, %d files", len(paths)), courses)
	p, err := lab.Large(1000)
	if err != nil {
		return err
	}
	c, err := s.follow(ctx, p)
	if err == nil {
		s.reportCourses("1,000 generated tasks, 20 resources", []course{c})
	}
	return err
}

func (s *survey) huge(ctx context.Context) error {
	const work = "10,000 generated tasks, 20 resources"
	p, err := lab.Large(10_000)
	if err != nil {
		return err
	}
	c, err := s.follow(ctx, p)
	if err != nil {
		return err
	}
	s.reportCourses(work, []course{c})
	s.report(work, fmt.Sprintf("%.0f MB held by the Go runtime", c.whole.PeakMB))
	s.report(work, fmt.Sprintf("returned after %.2f s", c.whole.Seconds))
	p, err = lab.Finer(p, project.Assumptions{})
	if err != nil {
		return err
	}
	finer, err := lab.FirstPlan(ctx, p, anchorplan.Options{Workers: s.runner.Workers})
	if err == nil {
		ratio := finer.Seconds / c.first.Seconds
		s.report(work+", times 1,000 times finer", fmt.Sprintf("%.2f times as long to the first verified plan", ratio))
	}
	return err
}
