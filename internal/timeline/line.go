// Package timeline does the arithmetic of several calendars in whole ticks.
//
// Time is counted along one axis: the time in which any calendar of the project
// works. Every rule of the model is then a monotone map from ticks to ticks. A map
// carries earliest times forwards, and its inverse carries latest times backwards.
//
// Before time 0 every calendar is taken to work without a break. No task starts
// there, so only the sign of such a time matters.
package timeline

import (
	"math/bits"
	"slices"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
)

// A Line is one calendar's working time along the axis. A nil Line works
// throughout. It is read-only once built.
type Line struct {
	// Stretch k begins at begins.keys[k], when done.keys[k] has been worked. A last,
	// empty stretch begins where the table ends.
	begins, done table
	// The table's last week repeats for ever. It is week long and holds weekWork.
	week, weekWork int64
}

// A table finds the last of some rising keys that is not above a value.
type table struct {
	keys  []int64
	shift int
	first []int32 // by value>>shift: where to start looking
}

func newTable(keys []int64) table {
	end := keys[len(keys)-1]
	t := table{keys: keys, shift: bits.Len64(uint64(end / int64(len(keys))))}
	t.first = make([]int32, end>>t.shift+1)
	for b := 1; b < len(t.first); b++ {
		k := t.first[b-1]
		for int(k)+1 < len(keys) && keys[k+1] <= int64(b)<<t.shift {
			k++
		}
		t.first[b] = k
	}
	return t
}

// find needs a value from 0 to below the last key.
func (t *table) find(value int64) int {
	k := int(t.first[value>>t.shift])
	for t.keys[k+1] <= value {
		k++
	}
	return k
}

func (t *table) end() int64 { return t.keys[len(t.keys)-1] }

// New lays calendar c along the axis, which must work whenever c does, from the
// origin on. A tick is a millionth of a minute. It returns nil if the two are the same.
func New(axis, c *worktime.Calendar, origin time.Time) *Line {
	first := worktime.DayOf(origin)
	if c.SameFrom(axis, first) {
		return nil
	}
	end := max(first+1, axis.RegularFrom(), c.RegularFrom()) + 7
	zero := axis.Worked(origin)
	begins, done := []int64{0}, []int64{0, 0} // the first stretch may stay empty
	for d := first; d < end; d++ {
		for _, p := range c.On(d) {
			from := axis.Worked(d.Time().Add(time.Duration(p.From)*time.Minute)) - zero
			to := from + int64(p.To-p.From)*worktime.Minute
			if to <= 0 {
				continue
			}
			from = max(from, 0)
			if k := len(begins) - 1; begins[k]+done[k+1]-done[k] < from {
				begins = append(begins, from)
				done = append(done, done[k+1])
			}
			done[len(done)-1] += to - from
		}
	}
	return &Line{
		begins: newTable(append(begins, axis.Worked(end.Time())-zero)), done: newTable(done),
		week: int64(axis.Week().Minutes()) * worktime.Minute, weekWork: int64(c.Week().Minutes()) * worktime.Minute,
	}
}

// Step returns the greatest tick that divides every time at which l starts or stops.
func (l *Line) Step() int64 {
	step := l.week
	for _, key := range slices.Concat(l.begins.keys, l.done.keys, []int64{l.weekWork}) {
		for key != 0 {
			step, key = key, step%key
		}
	}
	return step
}

// Scaled returns l with every time divided by over, which must divide its Step, and
// multiplied by times.
func (l *Line) Scaled(times, over int64) *Line {
	if l == nil {
		return nil
	}
	scaled := func(t table) table {
		keys := make([]int64, len(t.keys))
		for k, key := range t.keys {
			keys[k] = key / over * times
		}
		return newTable(keys)
	}
	return &Line{scaled(l.begins), scaled(l.done), l.week / over * times, l.weekWork / over * times}
}

// worked returns the work from time 0 to t.
func (l *Line) worked(t int64) int64 {
	if t <= 0 {
		return t
	}
	var weeks int64
	if end := l.begins.end(); t >= end {
		weeks = (t-end)/l.week + 1
		t -= weeks * l.week
	}
	k := l.begins.find(t)
	return min(l.done.keys[k]+t-l.begins.keys[k], l.done.keys[k+1]) + weeks*l.weekWork
}

// resumes returns the last time at which exactly the given work has been done.
func (l *Line) resumes(work int64) int64 {
	if work < 0 {
		return work
	}
	var weeks int64
	if end := l.done.end(); work >= end {
		weeks = (work-end)/l.weekWork + 1
		work -= weeks * l.weekWork
	}
	k := l.done.find(work)
	return l.begins.keys[k] + work - l.done.keys[k] + weeks*l.week
}

// Add moves t by some work: forwards to the first time by which it is done, or
// backwards to the last from which that much remains until t.
func (l *Line) Add(t, work int64) int64 {
	if l == nil {
		return t + work
	}
	return l.add(t, work)
}

func (l *Line) add(t, work int64) int64 {
	switch {
	case work > 0:
		return l.resumes(l.worked(t)+work-1) + 1
	case work < 0:
		return l.resumes(l.worked(t) + work)
	}
	return t
}

// Undo returns the last time that Add moves to limit or before.
func (l *Line) Undo(limit, work int64) int64 {
	if l == nil {
		return limit - work
	}
	return l.undo(limit, work)
}

func (l *Line) undo(limit, work int64) int64 {
	switch {
	case work > 0:
		return l.resumes(l.worked(limit) - work)
	case work < 0:
		return l.resumes(l.worked(limit+1) - work - 1)
	}
	return limit
}

// Next returns the first time from t on at which work goes on.
func (l *Line) Next(t int64) int64 {
	if l == nil {
		return t
	}
	return l.resumes(l.worked(t))
}

// Previous returns the last time up to limit at which work goes on. That is the
// last that Next moves to limit or before.
func (l *Line) Previous(limit int64) int64 {
	if l == nil {
		return limit
	}
	return l.resumes(l.worked(limit+1) - 1)
}
