package timeline

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/internal/worktime"
)

const hour = 60 * worktime.Minute

func randomCalendar(rng *rand.Rand, first worktime.Day) *worktime.Calendar {
	hours := func() (h worktime.Hours) {
		for range rng.IntN(3) {
			h = h.With(worktime.Period{From: 60 * rng.IntN(24), To: 60 * rng.IntN(25)})
		}
		return h
	}
	var week worktime.Week
	for d := range week {
		week[d] = hours()
	}
	week[rng.IntN(7)] = worktime.StandardHours()
	exceptions := map[worktime.Day]worktime.Hours{}
	for range rng.IntN(5) {
		exceptions[first+worktime.Day(rng.IntN(20)-2)] = hours()
	}
	c, _ := worktime.New(week, exceptions)
	return c
}

// forRandomLines gives check a line in ticks of an hour, and whether it works in each of them.
func forRandomLines(check func(l *Line, works []bool)) {
	for seed := range uint64(60) {
		rng := rand.New(rand.NewPCG(seed, 0))
		origin := time.Date(2027, 3, 1+rng.IntN(7), rng.IntN(24), 0, 0, 0, time.UTC)
		c := randomCalendar(rng, worktime.DayOf(origin))
		axis := worktime.Union(c, randomCalendar(rng, worktime.DayOf(origin)))
		var works []bool
		for at := origin; len(works) < 6000; at = at.Add(time.Hour) {
			if axis.Worked(at.Add(time.Hour)) > axis.Worked(at) {
				works = append(works, c.Worked(at.Add(time.Hour)) > c.Worked(at))
			}
		}
		check(New(axis, c, origin).Scaled(1, hour), works)
	}
}

// step moves through the hours one at a time.
func step(works []bool, t, work int64) int64 {
	for ; work > 0; t++ {
		if works[t] {
			work--
		}
	}
	for work < 0 {
		t--
		if t < 0 || works[t] {
			work++
		}
	}
	return t
}

func TestMapsAgreeWithSteppingThroughTheHours(t *testing.T) {
	forRandomLines(func(l *Line, works []bool) {
		for at := range int64(900) {
			if got, want := l.Next(at), step(works, at, 1)-1; got != want {
				t.Fatalf("work goes on from %d at %d, want %d", at, got, want)
			}
			if last := l.Previous(at); l.Next(last) > at || l.Next(last+1) <= at {
				t.Fatalf("%d is not the last start up to %d", last, at)
			}
			for _, work := range []int64{-70, -8, -1, 0, 1, 8, 70} {
				if got, want := l.Add(at, work), step(works, at, work); got != want {
					t.Fatalf("%d plus %d is %d, want %d", at, work, got, want)
				}
				if last := l.Undo(at, work); l.Add(last, work) > at || l.Add(last+1, work) <= at {
					t.Fatalf("%d is not the last time from which %d ends by %d", last, work, at)
				}
			}
		}
	})
}

func TestLeastIsTheLeastSpan(t *testing.T) {
	forRandomLines(func(l *Line, works []bool) {
		for _, work := range []int64{-50, -9, -1, 1, 9, 50} {
			least := step(works, 0, work)
			for at := range int64(3000) {
				least = min(least, step(works, at, work)-at)
			}
			if got := l.Least(work); got != least {
				t.Fatalf("%d spans at least %d, want %d", work, got, least)
			}
		}
	})
}
