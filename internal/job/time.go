package job

import (
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/defaults"
	"github.com/anchorplan/anchorplan/internal/format/planfile"
	"github.com/anchorplan/anchorplan/project"
)

// The time that an output takes for each task, and for each resource that it uses.
const (
	pagePerUse  = 6 * time.Microsecond // a report, which explains the plan
	otherPerUse = time.Microsecond     // any other file, and the text or JSON that is printed
	// A workbook and XML take their time for each task alone.
	markupPerTask = 25 * time.Microsecond
	// The odds in a report or the printed plan come from fewer runs as a project grows.
	oddsPerUse, maxOdds = 200 * time.Microsecond, 500 * time.Millisecond
)

// Runs that were asked for beside a solve may take one part in sideShare of its time limit, at so much for each task and link.
const (
	sideShare = 10
	perVisit  = 20 * time.Nanosecond
)

// optionsSince returns the solver's options for work that began at the given time.
func (r *Request) optionsSince(began time.Time) anchorplan.Options {
	opts := r.Solve
	opts.Budget = new(r.Budget())
	if opts.TimeLimit > 0 {
		opts.TimeLimit = max(opts.TimeLimit-time.Since(began), time.Nanosecond)
	}
	return opts
}

// simulation returns the options of the runs that go with a solve.
func (r *Request) simulation() anchorplan.SimulateOptions {
	runs := r.Runs
	runs.Seed, runs.Workers = r.Solve.Seed, r.Solve.Workers
	return runs
}

// RunsBeside returns the options of the runs behind a new plan's text or report. Of more runs
// than the default, it keeps as many as fit the time limit.
func (r *Request) RunsBeside(p *project.Project) anchorplan.SimulateOptions {
	runs := r.simulation()
	if r.Solve.TimeLimit > 0 && runs.Runs > defaults.Runs {
		runs.Runs = min(runs.Runs, max(defaults.Runs, int(r.Solve.TimeLimit/sideShare/runTime(p))))
	}
	return runs
}

func runTime(p *project.Project) time.Duration {
	return time.Duration(len(p.Tasks)+len(p.Links)) * perVisit
}

// outputTime estimates how long the outputs take, so that the solve can leave that much
// of the limit. It is at most half of it.
func (r *Request) outputTime(p *project.Project, outputs Outputs) time.Duration {
	var uses time.Duration
	for j := range p.Tasks {
		uses += time.Duration(1 + len(p.Tasks[j].Uses))
	}
	odds := max(min(uses*oddsPerUse, maxOdds), time.Duration(r.RunsBeside(p).Runs)*runTime(p))
	total := uses * otherPerUse
	if outputs.Odds {
		total += odds
	}
	for _, format := range outputs.Formats {
		switch planfile.Name(format) {
		case "html":
			total += uses*pagePerUse + odds + odds/2 // the half is for its tornado
		case "xlsx":
			total += uses*otherPerUse + time.Duration(len(p.Tasks))*markupPerTask + odds + odds/2
		case "xml":
			total += uses*otherPerUse + time.Duration(len(p.Tasks))*markupPerTask
		default:
			total += uses * otherPerUse
		}
	}
	return max(0, min(total, r.Solve.TimeLimit/2))
}
