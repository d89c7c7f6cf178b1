package anchorplan

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"

	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/project"
)

// SimulateOptions say how overruns are drawn. The zero value plays 10,000 runs on all cores,
// in which each task has a chance of 0.2 to overrun in full. For a plan whose budget was chosen
// by [SolveWithConfidence], it draws as that did.
type SimulateOptions struct {
	// Distribution is project.TwoPoint if empty.
	Distribution project.Distribution
	// Chance, from 0 to 1, is for project.TwoPoint only.
	Chance *float64
	Runs   int
	// Seed is 1 if 0. The same seed gives the same figures on any number of Workers.
	Seed    uint64
	Workers int
	// Correlation, from 0 to 1, is the part of the variation that all tasks of a run share.
	// If nil, it is 0.3 for project.Observed, and otherwise 0.
	Correlation *float64 `json:",omitempty"`
	// History, such as one from [FitHistory], takes the place of the defaults of project.Observed, and implies that.
	History *project.History `json:",omitempty"`
	// By is a time or a date, written as a [Deadline] is, whose odds are wanted too.
	By string `json:",omitempty"`
}

func (o SimulateOptions) check() error {
	if _, err := simulate.Options(o).Settled(); err != nil {
		return fmt.Errorf("%w: %w", ErrOptions, err)
	}
	return nil
}

const simulationFormat = "anchorplan/simulation/1"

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

	// Assumption puts Distribution, Chance, Correlation and History into words.
	Assumption   string               `json:"assumption"`
	Distribution project.Distribution `json:"distribution"`
	Chance       *float64             `json:"chance,omitempty"`
	Correlation  *float64             `json:"correlation,omitempty"`
	History      *project.History     `json:"history,omitempty"`
	Runs         int                  `json:"runs"`
	Seed         uint64               `json:"seed"`

	// OnTime is the share of the runs that finish by WorstCaseMakespan.
	OnTime         float64    `json:"on_time"`
	OnTimeInterval [2]float64 `json:"on_time_interval"`
	// StartsOnTime is the share in which a guaranteed start holds, on average.
	StartsOnTime float64 `json:"starts_on_time"`
	// ByShare is the share that ends by the time By of the options, and FileShare that
	// which ends by FileFinish, when the project's own file has it end.
	By         string   `json:"by,omitempty"`
	ByShare    *float64 `json:"by_share,omitempty"`
	FileFinish string   `json:"file_finish,omitempty"`
	FileShare  *float64 `json:"file_share,omitempty"`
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

	// Observed, if not nil, gives the main figures under project.Observed as well, since some tasks state no deviation.
	Observed *ObservedOdds `json:"observed,omitempty"`
	// Schedules and Savings are drawn under ComparedUnder: as Observed is, if the options name no distribution.
	ComparedUnder string              `json:"compared_under"`
	Schedules     []SimulatedSchedule `json:"schedules"`
	// ClosingBuffer, if not nil, says that the nominal finish is late only for the sake of some milestones.
	ClosingBuffer *ClosingBuffer `json:"closing_buffer,omitempty"`
	// Savings is in falling order, and in SavingUnit.
	Savings    []Saving `json:"savings,omitempty"`
	SavingUnit string   `json:"saving_unit,omitempty"`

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

// ObservedOdds holds figures of a [Simulation] under another distribution than its own.
type ObservedOdds struct {
	Assumption      string                     `json:"assumption"`
	Runs            int                        `json:"runs"`
	OnTime          float64                    `json:"on_time"`
	StartsOnTime    float64                    `json:"starts_on_time"`
	Percentiles     map[string]project.Decimal `json:"percentiles"`
	PercentileDates map[string]string          `json:"percentile_dates,omitempty"`
}

// A SimulatedSchedule is one of those that a [Simulation] sets side by side, to show the price of guaranteed starts.
type SimulatedSchedule struct {
	// Kind is "file" for the dates that the project's own file stores, kept without regard to capacities,
	// "unbuffered" for the plan's order of work without its buffers, or "plan".
	Kind string `json:"kind"`
	// Finishes holds the "nominal" one, and those that "50" and "80" percent of the runs meet.
	Finishes    map[string]project.Decimal `json:"finishes"`
	FinishDates map[string]string          `json:"finish_dates,omitempty"`
	// Guaranteed counts the starts that no scenario within the plan's budget moves.
	Guaranteed int      `json:"guaranteed"`
	ByShare    *float64 `json:"by_share,omitempty"`
	FileShare  *float64 `json:"file_share,omitempty"`
}

// A ClosingBuffer is time that a baseline spends at its end to guarantee milestones that no work follows.
// No run ends before them, however well the work goes.
type ClosingBuffer struct {
	Tasks []string `json:"tasks"`
	// Without is the nominal finish without those buffers, and WithoutDate its instant.
	Without     project.Decimal `json:"without"`
	WithoutDate string          `json:"without_date,omitempty"`
}

// A Saving is how much sooner the project would end, on average, if one risk never
// happened or one task never overran of itself. It has the ID of either.
type Saving struct {
	Risk string  `json:"risk,omitempty"`
	Task string  `json:"task,omitempty"`
	Mean float64 `json:"mean"`
}

// Simulate plays the rule of [Replay] under random overruns, which know no budget.
// A plan that [Verify] rejects is an error, and so is the end of ctx.
func Simulate(ctx context.Context, p *project.Project, plan *project.Plan, opts SimulateOptions) (*Simulation, error) {
	p = p.AsReadFor(plan)
	if err := cmp.Or(opts.check(), Verify(p, plan)); err != nil {
		return nil, err
	}
	return simulation(ctx, p, plan, opts, simulate.Scope{Savings: true})
}

// Odds is a quick [Simulate] for a plan that a solve has just returned, as the command prints it with every plan. It does not
// verify the plan again or find Savings, and a large project gets fewer runs unless opts state their number. If the plan was
// chosen on runs that are drawn alike, OnTime and Runs are those of its Confidence.
func Odds(ctx context.Context, p *project.Project, plan *project.Plan, opts SimulateOptions) (*Simulation, error) {
	if err := opts.check(); err != nil {
		return nil, err
	}
	if p == nil || plan == nil || !plan.Found() {
		return nil, errors.New("odds need a project and a plan with tasks")
	}
	return simulation(ctx, p.AsReadFor(plan), plan, opts, simulate.Scope{Plans: 1})
}

func simulation(ctx context.Context, p *project.Project, plan *project.Plan, opts SimulateOptions,
	scope simulate.Scope,
) (*Simulation, error) {
	network, err := replay.New(p, plan)
	if err != nil {
		return nil, err
	}
	outlook, err := simulate.Look(ctx, network, plan, simulate.Options(opts), scope)
	if err != nil && ctx.Err() == nil {
		return nil, fmt.Errorf("%w: %w", ErrOptions, err)
	} else if err != nil {
		return nil, err
	}
	s := newSimulation(network, plan, outlook.Asked)
	s.addComparisons(network, plan, outlook)
	if scope.Plans > 0 {
		odds := outlook.Asked.Odds(network, plan)
		s.OnTime, s.Runs = odds.Share, odds.Runs
		s.OnTimeInterval[0], s.OnTimeInterval[1] = simulate.Interval(s.OnTime, s.Runs)
	}
	return s, nil
}

func newSimulation(network *replay.Network, plan *project.Plan, r *simulate.Result) *Simulation {
	s := &Simulation{
		Format: simulationFormat, Project: cmp.Or(plan.Project, network.Stated.Name), Unit: plan.Unit,
		Budget: plan.Budget, WorstCaseMakespan: plan.WorstCaseMakespan,
		Assumption: r.Assumption, Distribution: r.Distribution, Chance: r.Chance, Correlation: r.Correlation, History: r.History,
		Runs: r.Runs, Seed: r.Seed, By: r.Options.By,
		OnTime: r.By(int64(plan.WorstCaseMakespan)), IntoPeriod: r.Share(r.IntoPeriod), Stranded: r.Share(r.Stranded),
		Percentiles: map[string]project.Decimal{}, PercentileIntervals: map[string][2]project.Decimal{}, PercentileDates: map[string]string{},
	}
	s.OnTimeInterval[0], s.OnTimeInterval[1] = simulate.Interval(s.OnTime, r.Runs)
	s.StartsOnTime, _ = r.Starts(network, plan)
	baseline, worst := network.PlanDates(plan.Budget)
	s.WorstCaseFinish = axis.Date(worst.Last)
	for _, percent := range []int{50, 80, 95} {
		key, finish := strconv.Itoa(percent), r.Percentile(float64(percent)/100)
		low, high := r.PercentileInterval(float64(percent) / 100)
		s.Percentiles[key] = project.Decimal(finish)
		s.PercentileIntervals[key] = [2]project.Decimal{project.Decimal(low), project.Decimal(high)}
		if date := axis.Date(network.FinishInstant(finish, baseline)); date != "" {
			s.PercentileDates[key] = date
		}
	}
	for j, t := range network.Project.Tasks {
		task := SimulatedTask{ID: t.ID, OnTime: r.Share(r.Held[j]), Critical: r.Share(r.Critical[j]), Done: t.Done}
		s.Tasks = append(s.Tasks, task)
		s.TaskMargin = max(s.TaskMargin, simulate.Margin(task.OnTime, r.Runs), simulate.Margin(task.Critical, r.Runs))
	}
	return s
}

func (s *Simulation) addComparisons(network *replay.Network, plan *project.Plan, o *simulate.Outlook) {
	shareAt := func(mark *simulate.Mark, share float64) *float64 {
		if mark == nil {
			return nil
		}
		return &share
	}
	s.ByShare, s.FileShare = shareAt(o.By, o.Asked.ByShare()), shareAt(o.FileFinish, o.Asked.FileShare())
	if o.FileFinish != nil {
		s.FileFinish = axis.Date(o.FileFinish.Instant)
	}
	if o.Observed != nil {
		other := newSimulation(network, plan, o.Observed)
		s.Observed = &ObservedOdds{other.Assumption, other.Runs, other.OnTime, other.StartsOnTime, other.Percentiles, other.PercentileDates}
	}
	if milestones, without := network.ClosingBuffers(); milestones != nil {
		ended, _ := network.Project.FinishDate(project.Decimal(without))
		s.ClosingBuffer = &ClosingBuffer{Without: project.Decimal(without), WithoutDate: axis.Date(ended)}
		for _, j := range milestones {
			s.ClosingBuffer.Tasks = append(s.ClosingBuffer.Tasks, network.Project.Tasks[j].ID)
		}
	}
	s.ComparedUnder, s.SavingUnit = o.Lead.Assumption, o.SavingUnit
	for _, schedule := range o.Schedules {
		shown := SimulatedSchedule{
			Kind: string(schedule.Kind), Finishes: map[string]project.Decimal{}, FinishDates: map[string]string{}, Guaranteed: schedule.Guaranteed,
			ByShare: shareAt(o.By, schedule.ByShare), FileShare: shareAt(o.FileFinish, schedule.FileShare),
		}
		for key, mark := range map[string]simulate.Mark{"nominal": schedule.Nominal, "50": schedule.P50, "80": schedule.P80} {
			shown.Finishes[key] = project.Decimal(mark.Time)
			if !mark.Instant.IsZero() {
				shown.FinishDates[key] = axis.Date(mark.Instant)
			}
		}
		s.Schedules = append(s.Schedules, shown)
	}
	for _, saving := range o.Savings {
		if saving.Risk >= 0 {
			s.Savings = append(s.Savings, Saving{Risk: network.Project.Risks[saving.Risk].ID, Mean: saving.Mean})
		} else {
			s.Savings = append(s.Savings, Saving{Task: network.Project.Tasks[saving.Task].ID, Mean: saving.Mean})
		}
	}
}
