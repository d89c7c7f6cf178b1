package anchorplan

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

const simulationFormat = "anchorplan/simulation/1"

// SimulateOptions say how overruns are drawn. The zero value plays 10,000 runs on all cores,
// in which each task has a chance of 0.2 to overrun in full. For a plan whose budget was chosen
// by [SolveWithConfidence], it takes the distribution and the chance from there.
type SimulateOptions struct {
	// Distribution is project.TwoPoint if empty.
	Distribution project.Distribution
	// Chance, from 0 to 1, is for project.TwoPoint only.
	Chance *float64
	Runs   int
	// Seed is 1 if 0. The same seed gives the same figures on any number of Workers.
	Seed    uint64
	Workers int
}

func (o SimulateOptions) check() error {
	if _, err := simulate.Options(o).Settled(); err != nil {
		return fmt.Errorf("%w: %w", ErrOptions, err)
	}
	return nil
}

// A Simulation says how often a plan holds when overruns are random. It marshals to
// simulation JSON. Shares are from 0 to 1, and intervals are 95% confidence intervals:
// they cover the error of sampling, and not that of the Assumption.
type Simulation struct {
	Format  string `json:"format"`
	Project string `json:"project"`
	// Unit, Budget, WorstCaseMakespan and WorstCaseFinish are the plan's.
	Unit              string          `json:"unit,omitempty"`
	Budget            int             `json:"budget"`
	WorstCaseMakespan project.Decimal `json:"worst_case_makespan"`
	WorstCaseFinish   string          `json:"worst_case_finish,omitempty"`

	// Assumption puts Distribution and Chance into words.
	Assumption   string               `json:"assumption"`
	Distribution project.Distribution `json:"distribution"`
	Chance       *float64             `json:"chance,omitempty"`
	Runs         int                  `json:"runs"`
	Seed         uint64               `json:"seed"`

	// OnTime is the share of the runs that finish by WorstCaseMakespan.
	OnTime         float64    `json:"on_time"`
	OnTimeInterval [2]float64 `json:"on_time_interval"`
	// IntoPeriod is the share of the runs in which a task meets a period of lower capacity, and waits for its resource.
	IntoPeriod float64 `json:"into_period,omitempty"`
	// Stranded is the share in which that resource never comes back. Those runs count as late, and
	// enter the percentiles with a finish just after the guaranteed one unless they have a later.
	Stranded float64 `json:"stranded,omitempty"`
	// Percentiles holds the finish that "50", "80" and "95" percent of the runs meet. With a
	// calendar, PercentileDates holds their instants.
	Percentiles         map[string]project.Decimal    `json:"percentiles"`
	PercentileIntervals map[string][2]project.Decimal `json:"percentile_intervals"`
	PercentileDates     map[string]string             `json:"percentile_dates,omitempty"`

	// Tasks is in the project's order. No interval of a share in it reaches further than TaskMargin.
	Tasks      []SimulatedTask `json:"tasks"`
	TaskMargin float64         `json:"task_margin"`
}

// A SimulatedTask holds the figures of one task in a [Simulation].
type SimulatedTask struct {
	ID string `json:"id"`
	// OnTime is the share of the runs in which it starts at its baseline.
	OnTime float64 `json:"on_time"`
	// Critical is the share in which it lies on a path that sets the finish. Such a path
	// reaches back only to a task that nothing but its baseline start holds back.
	Critical float64 `json:"critical"`
	// Done marks a finished task, which is always on time and never critical.
	Done bool `json:"done,omitempty"`
}

// Simulate plays the rule of [Replay] under random overruns, which are independent and know
// no budget. A plan that [Verify] rejects is an error, and so is the end of ctx.
func Simulate(ctx context.Context, p *project.Project, plan *project.Plan, opts SimulateOptions) (*Simulation, error) {
	p = p.AsReadFor(plan)
	if err := cmp.Or(opts.check(), Verify(p, plan)); err != nil {
		return nil, err
	}
	network, err := replay.New(p, plan)
	if err != nil {
		return nil, err
	}
	r, err := simulate.Run(ctx, network, plan.Budget, simulate.Options(opts).For(plan), 0)
	if err != nil {
		return nil, err
	}
	s := &Simulation{
		Format: simulationFormat, Project: cmp.Or(plan.Project, p.Name), Unit: plan.Unit, Budget: plan.Budget, WorstCaseMakespan: plan.WorstCaseMakespan,
		Assumption: r.Assumption(), Distribution: r.Distribution, Chance: r.Chance, Runs: r.Runs, Seed: r.Seed,
		OnTime: r.By(int64(plan.WorstCaseMakespan)), IntoPeriod: r.Share(r.IntoPeriod), Stranded: r.Share(r.Stranded),
		Percentiles: map[string]project.Decimal{}, PercentileIntervals: map[string][2]project.Decimal{}, PercentileDates: map[string]string{},
	}
	s.OnTimeInterval[0], s.OnTimeInterval[1] = simulate.Interval(s.OnTime, r.Runs)
	baseline, worst := network.PlanDates(plan.Budget)
	s.WorstCaseFinish = axis.Date(worst.Last)
	for _, percent := range []int{50, 80, 95} {
		key, finish := strconv.Itoa(percent), r.Percentile(float64(percent)/100)
		low, high := r.PercentileInterval(float64(percent) / 100)
		s.Percentiles[key], s.PercentileIntervals[key] = project.Decimal(finish), [2]project.Decimal{project.Decimal(low), project.Decimal(high)}
		if date := axis.Date(network.FinishInstant(finish, baseline)); date != "" {
			s.PercentileDates[key] = date
		}
	}
	for j, t := range network.Project.Tasks {
		task := SimulatedTask{ID: t.ID, OnTime: r.Share(r.Held[j]), Critical: r.Share(r.Critical[j]), Done: t.Done}
		s.Tasks, s.TaskMargin = append(s.Tasks, task), max(s.TaskMargin, simulate.Margin(task.OnTime, r.Runs), simulate.Margin(task.Critical, r.Runs))
	}
	return s, nil
}
