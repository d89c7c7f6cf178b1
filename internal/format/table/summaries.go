package table

import (
	"slices"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// A trust says how far a hint at an outline can be believed.
type trust struct {
	// alone makes a timed row a summary even if its duration and dates do not confirm it.
	alone bool
	// quiet spares the warning where they do.
	quiet bool
}

var (
	byCode   = trust{alone: true, quiet: true}
	bySpaces = trust{alone: true}
	byLook   = trust{quiet: true}
	byID     = trust{}
)

// A verdict is what the rows say about one of them being a summary.
type verdict int

const (
	noChildren verdict = iota
	untimed            // it has no duration of its own to lose
	confirmed          // its duration or its dates span the rows below it
	unconfirmed
	refuted // it is linked to a row below it
)

// settleOutline sets the levels that a hint suggests, except below rows that turn out
// to be tasks. It reports whether anything is nested.
func (t outliner) settleOutline(levels []int, hint trust) (nested bool) {
	if slices.Max(levels) > limits.Nesting { // Build refuses it
		for k := range t.Rows {
			t.Rows[k].Level = levels[k]
		}
		return true
	}
	into := t.linksInto()
	verdicts := make([]verdict, len(levels))
	votes := map[verdict]int{}
	for k := range levels {
		end := k + 1
		for end < len(levels) && levels[end] > levels[k] {
			end++
		}
		verdicts[k] = t.judge(k, end, levels, into)
		votes[verdicts[k]]++
	}
	usual := votes[confirmed] > votes[unconfirmed]+votes[refuted]
	var open []int
	for k, v := range verdicts {
		for len(open) > 0 && levels[open[len(open)-1]] >= levels[k] {
			open = open[:len(open)-1]
		}
		t.Rows[k].Level = len(open)
		switch label := "task " + t.Rows[k].Label(); {
		case v == noChildren:
			continue
		case v == refuted && hint == byID: // numbered steps, one after the other
			continue
		case v == refuted, v == unconfirmed && !hint.alone && !usual:
			t.note(draft.PossibleSummary, label)
			continue
		case v == confirmed && !hint.quiet, v == unconfirmed && (!hint.quiet || !usual):
			t.note(draft.AssumedOutline, label)
		}
		open = append(open, k)
		nested = true
	}
	return nested
}

func (t outliner) linksInto() [][]draft.Link {
	into := make([][]draft.Link, len(t.Rows))
	for _, l := range t.Links {
		into[l.To] = append(into[l.To], l)
	}
	return into
}

// judge weighs whether row k is a summary of the rows up to end.
func (t outliner) judge(k, end int, levels []int, into [][]draft.Link) verdict {
	if end == k+1 {
		return noChildren
	}
	if !t.timed[k] && !t.isMilestone(t.body[k]) || t.isBand(k) {
		return untimed
	}
	var sum project.Decimal
	for j := k; j < end; j++ {
		if slices.ContainsFunc(into[j], func(l draft.Link) bool { return l.From >= k && l.From < end && (l.From == k) != (j == k) }) {
			return refuted
		}
		if levels[j] == levels[k]+1 {
			sum = draft.Add(sum, t.Rows[j].Duration.Amount)
		}
	}
	if own := t.Rows[k].Duration.Amount; own == sum || own == t.longestPath(k+1, end, into) || t.spansDates(k, end) {
		return confirmed
	}
	return unconfirmed
}

// longestPath returns how long some rows take by the links that lead down among them.
func (t outliner) longestPath(first, end int, into [][]draft.Link) (longest project.Decimal) {
	starts := make([]project.Decimal, end-first)
	for j := first; j < end; j++ {
		length := t.Rows[j].Duration.Amount
		for _, l := range into[j] {
			if l.From < first || l.From >= j {
				continue
			}
			at := draft.Add(starts[l.From-first], l.Lag.Amount)
			if l.Type != project.SS && l.Type != project.SF {
				at = draft.Add(at, t.Rows[l.From].Duration.Amount)
			}
			if l.Type == project.FF || l.Type == project.SF {
				at = draft.Add(at, -length)
			}
			starts[j-first] = max(starts[j-first], at)
		}
		longest = max(longest, draft.Add(starts[j-first], length))
	}
	return longest
}

func (t outliner) liesWithin(j, k int) bool {
	inner, outer := &t.Rows[j], &t.Rows[k]
	return !inner.Finish.IsZero() && !inner.Start.Before(outer.Start) && !inner.Finish.After(outer.Finish)
}

// spansDates reports whether row k starts with the first of the rows up to end, and finishes with the last.
func (t outliner) spansDates(k, end int) bool {
	own := &t.Rows[k]
	below := t.Rows[k+1 : end]
	return !own.Start.IsZero() && !own.Finish.IsZero() &&
		slices.ContainsFunc(below, func(r draft.Row) bool { return r.Start.Equal(own.Start) }) &&
		slices.ContainsFunc(below, func(r draft.Row) bool { return r.Finish.Equal(own.Finish) }) &&
		!slices.ContainsFunc(below, func(r draft.Row) bool {
			return !r.Start.IsZero() && r.Start.Before(own.Start) || r.Finish.After(own.Finish)
		})
}

// findFlatSummaries looks at a table that shows no outline. A first row with the id 0
// that spans all others is the project's own. Any other row that spans those below
// it may as well be work beside them, so it stays a task and is warned of.
func (t outliner) findFlatSummaries() {
	if t.does(fixedColumns) || t.solved() || len(t.Rows) < 3 {
		return
	}
	into := t.linksInto()
	leads := make([]bool, len(t.Rows))
	for _, l := range t.Links {
		leads[l.From] = true
	}
	if t.Rows[0].ID == "0" && len(t.Rows[0].Uses) == 0 && !leads[0] && t.Rows[0].Duration.Amount > 0 {
		levels := slices.Repeat([]int{1}, len(t.Rows))
		levels[0] = 0
		settled := t.judge(0, len(levels), levels, into) == confirmed && t.settleOutline(levels, byID)
		if settled {
			return
		}
	}
	for k := range t.Rows {
		if r := &t.Rows[k]; len(r.Uses) == 0 && r.Duration.Amount > 0 && r.Risk == (draft.Risk{}) && t.spansNextRows(k, into, leads) {
			t.note(draft.PossibleSummary, "task "+r.Label())
		}
	}
}

// spansNextRows reports whether row k lasts just as long as two or more shorter rows
// below it: by its dates, or without any, as a chain that has no other links.
func (t outliner) spansNextRows(k int, into [][]draft.Link, leads []bool) bool {
	const mostRows = 200
	own := &t.Rows[k]
	end := k + 1
	var sum project.Decimal
	for ; end < min(len(t.Rows), k+mostRows) && t.Rows[end].Duration.Amount < own.Duration.Amount; end++ {
		chained := end == k+1 && len(into[end]) == 0 || len(into[end]) == 1 && into[end][0].From == end-1 && end > k+1
		if slices.ContainsFunc(into[end], func(l draft.Link) bool { return l.From == k }) ||
			own.Finish.IsZero() && (!chained || sum >= own.Duration.Amount) || !own.Finish.IsZero() && !t.liesWithin(end, k) {
			break
		}
		sum = draft.Add(sum, t.Rows[end].Duration.Amount)
	}
	if own.Finish.IsZero() {
		return end > k+2 && sum == own.Duration.Amount && (!leads[k] || !leads[end-1])
	}
	return end > k+2 && t.spansDates(k, end)
}
