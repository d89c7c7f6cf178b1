package simulate

import (
	"fmt"
	"math"
	"reflect"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/anchorplan/anchorplan/internal/phrase"
	"github.com/anchorplan/anchorplan/internal/replay"
	"github.com/anchorplan/anchorplan/project"
)

// Every interval is meant to hold the true value this often.
const coverage = 0.95

// deviations returns the half-width of such an interval in standard deviations.
func deviations() float64 { return distuv.UnitNormal.Quantile((1 + coverage) / 2) }

// Share returns a count as a share of the runs.
func (r *Result) Share(count int) float64 { return float64(count) / float64(r.Runs) }

// By returns the share of the runs that finish by a time.
func (r *Result) By(t int64) float64 {
	count, _ := slices.BinarySearch(r.Finishes, t+1)
	return r.Share(count)
}

// Percentile returns the least finish that a share of the runs meets.
func (r *Result) Percentile(share float64) int64 { return r.Percentiles(share)[0] }

// Percentiles is Percentile for several shares, each cut to the range from 0 to 1.
func (r *Result) Percentiles(shares ...float64) []int64 {
	ranks := make([]float64, r.Runs) // a float64 would round a long project's times
	for k := range ranks {
		ranks[k] = float64(k)
	}
	finishes := make([]int64, len(shares))
	for k, share := range shares {
		finishes[k] = r.Finishes[int(stat.Quantile(min(max(share, 0), 1), stat.Empirical, ranks, nil))]
	}
	return finishes
}

// PercentileInterval returns the finishes between which the true percentile lies.
func (r *Result) PercentileInterval(share float64) (low, high int64) {
	margin := deviations() * math.Sqrt(share*(1-share)/float64(r.Runs))
	ends := r.Percentiles(share-margin, share+margin)
	return ends[0], ends[1]
}

// Interval returns Wilson's interval for a share that was seen in so many runs. Unlike the
// normal one, it is not empty at 0 and 1.
func Interval(share float64, runs int) (low, high float64) {
	spread := deviations() * deviations() / float64(runs)
	middle, margin := share+spread/2, math.Sqrt(spread*share*(1-share)+spread*spread/4)
	return min(share, max(0, (middle-margin)/(1+spread))), max(share, min(1, (middle+margin)/(1+spread)))
}

// Margin returns how far the Interval of a share reaches from it.
func Margin(share float64, runs int) float64 {
	low, high := Interval(share, runs)
	return max(share-low, high-share)
}

// Percent writes a share for a person. Only none and all are written as 0% and 100%.
func Percent(share float64) string {
	switch {
	case share == 0 || share == 1:
		return fmt.Sprintf("%.0f%%", 100*share)
	case share < 0.001:
		return "<0.1%"
	case share > 0.999:
		return ">99.9%"
	}
	return fmt.Sprintf("%.1f%%", 100*share)
}

// Points returns a margin in percentage points, rounded up to a tenth.
func Points(margin float64) float64 { return math.Ceil(1000*margin) / 10 }

// OfRuns words a share with its sampling error: "98.2% (±0.3) of 10000 simulated runs".
func OfRuns(share float64, runs int) string {
	return fmt.Sprintf("%s (±%.1f) of %s", Percent(share), Points(Margin(share, runs)), phrase.Count(runs, "simulated run"))
}

// Starts returns how often the guaranteed starts of a plan held: on average, and the weakest. Both are 1 if it has none.
func (r *Result) Starts(n *replay.Network, plan *project.Plan) (mean, least float64) {
	total, count, fewest := 0, 0, r.Runs
	for _, t := range plan.Tasks {
		if j := n.Index[t.ID]; t.Anchored && !n.Project.Tasks[j].Done {
			total += r.Held[j]
			count++
			fewest = min(fewest, r.Held[j])
		}
	}
	if count == 0 {
		return 1, 1
	}
	return r.Share(total) / float64(count), r.Share(fewest)
}

// Odds say how often a guaranteed finish holds.
type Odds struct {
	Share      float64
	Runs       int
	Assumption string
	// Starts is how often a guaranteed start holds, on average.
	Starts float64
}

// Odds returns those of the plan that was simulated. If it records some for the same
// draws, those stand, since these runs may have had a part in choosing it.
func (r *Result) Odds(n *replay.Network, plan *project.Plan) Odds {
	odds := Odds{Share: r.By(int64(plan.WorstCaseMakespan)), Runs: r.Runs, Assumption: r.Assumption}
	odds.Starts, _ = r.Starts(n, plan)
	if c := plan.Confidence; c != nil && c.Runs >= r.Runs && r.drawsAs(c) {
		odds.Share, odds.Runs = c.Reached, c.Runs
	}
	return odds
}

func (o Options) drawsAs(c *project.Confidence) bool {
	return o.Distribution == c.Distribution &&
		reflect.DeepEqual([]any{o.Chance, o.Correlation, o.History}, []any{c.Chance, c.Correlation, c.History})
}

// String words the odds with their sampling error and their assumption.
func (o Odds) String() string { return OfRuns(o.Share, o.Runs) + ", " + o.Assumption }

// IsLow reports whether a guarantee that holds in a share of the runs holds too seldom to rely on.
func IsLow(share float64) bool { return share < 0.8 }
