package worktime

import (
	"iter"
	"slices"
)

// A Run is a range of days that have the same exceptional hours.
type Run struct {
	First, Last Day
	Hours       Hours
}

// Days returns the length of the run.
func (r Run) Days() int { return int(r.Last-r.First) + 1 }

// appendRun adds a run to a list, by lengthening the last one if it can.
func appendRun(runs []Run, next Run) []Run {
	if last := len(runs) - 1; last >= 0 && runs[last].Last+1 == next.First && runs[last].Hours.Equal(next.Hours) {
		runs[last].Last = next.Last
		return runs
	}
	return append(runs, next)
}

// flatten returns the runs in order and apart. Where they overlap, the later in the list holds.
func flatten(runs []Run) (flat []Run) {
	borders := make([]Day, 0, 2*len(runs))
	for _, run := range runs {
		borders = append(borders, run.First, run.Last+1)
	}
	slices.Sort(borders)
	borders = slices.Compact(borders)
	// The runs claim the gaps between borders, the last run first. A disjoint-set forest skips the claimed gaps.
	owner := make([]*Run, len(borders))
	skip := make([]int, len(borders)) // from a claimed gap to a later one
	unclaimed := func(k int) int {
		for owner[k] != nil {
			if owner[skip[k]] != nil {
				skip[k] = skip[skip[k]]
			}
			k = skip[k]
		}
		return k
	}
	for r, run := range slices.Backward(runs) {
		k, _ := slices.BinarySearch(borders, run.First)
		for k = unclaimed(k); borders[k] <= run.Last; k = unclaimed(k) {
			owner[k] = &runs[r]
			skip[k] = k + 1
		}
	}
	for k, run := range owner {
		if run != nil {
			flat = appendRun(flat, Run{borders[k], borders[k+1] - 1, run.Hours})
		}
	}
	return flat
}

// longRun is the most days of one exception that Runs cuts at the days on which it changes nothing.
const longRun = 3653 // ten years

// Runs yields the exceptions from first on, in order. They leave out the days that are as in the
// week, such as the weekends within a holiday, except within a run of more than ten years.
func (c *Calendar) Runs(first Day) iter.Seq[Run] {
	return func(yield func(Run) bool) {
		var pending []Run // at most one, which may yet grow
		add := func(next Run) bool {
			pending = appendRun(pending, next)
			if len(pending) == 1 {
				return true
			}
			complete := pending[0]
			pending = append(pending[:0], next)
			return yield(complete)
		}
		for k := c.eraOf(max(first, 0)); k < len(c.eras); k++ {
			if c.isUsual(k) {
				continue
			}
			e := c.eras[k]
			whole := Run{max(first, e.first), min(c.end(k)-1, lastDay), e.cycle.on(0)}
			if len(e.cycle) == 1 && (whole.Days() > longRun || !slices.ContainsFunc(c.week[:], whole.Hours.Equal)) {
				if whole.Days() > 0 && !add(whole) {
					return
				}
				continue
			}
			for d := whole.First; d <= whole.Last; d++ {
				if hours := e.cycle.on(d); !hours.Equal(c.week[d.Weekday()]) && !add(Run{d, d, hours}) {
					return
				}
			}
		}
		if len(pending) > 0 {
			yield(pending[0])
		}
	}
}

// Exceptions yields the days that differ from the week, in order.
func (c *Calendar) Exceptions(yield func(Day, Hours) bool) {
	for run := range c.Runs(0) {
		for d := run.First; d <= run.Last; d++ {
			if !run.Hours.Equal(c.week[d.Weekday()]) && !yield(d, run.Hours) {
				return
			}
		}
	}
}
