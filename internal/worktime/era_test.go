package worktime

import (
	"math/rand/v2"
	"testing"
	"time"
)

const (
	sampleStart = Day(740_000)
	sampleDays  = 120
)

// A sample is a calendar, and whether it works in each hour from sampleStart on.
type sample struct {
	*Calendar
	works [24 * sampleDays]bool
}

func randomSample(t *testing.T, rng *rand.Rand) *sample {
	t.Helper()
	hours := func() (h Hours) {
		for range rng.IntN(3) {
			h = h.With(Period{60 * rng.IntN(24), 60 * rng.IntN(25)})
		}
		return h
	}
	week := StandardWeek()
	for range rng.IntN(2) * 6 {
		week[rng.IntN(6)] = hours()
	}
	week[rng.IntN(5)+1] = StandardHours()
	var runs []Run
	for range rng.IntN(6) {
		first := sampleStart + Day(rng.IntN(60))
		runs = append(runs, Run{first, first + Day(rng.IntN(2)*rng.IntN(40)), hours()})
	}
	c, err := FromRuns(week, runs)
	if err != nil {
		t.Fatal(err)
	}
	s := &sample{Calendar: c}
	for d := sampleStart - 1; d < sampleStart+sampleDays; d++ {
		shifts := week[d.Weekday()]
		for _, run := range runs {
			if run.First <= d && d <= run.Last {
				shifts = run.Hours
			}
		}
		for _, p := range shifts {
			midnight := 24 * int(d-sampleStart)
			for hour := max(0, midnight+p.From/60); hour < min(len(s.works), midnight+p.To/60); hour++ {
				s.works[hour] = true
			}
		}
	}
	return s
}

func checkHours(t *testing.T, name string, c *Calendar, works func(hour int) bool) {
	t.Helper()
	worked := c.Worked(sampleStart.Time())
	for hour := range 24 * sampleDays {
		at := sampleStart.Time().Add(time.Duration(hour) * time.Hour)
		if got := c.Worked(at); got != worked {
			t.Fatalf("%s at %v: worked %d, want %d", name, at, got, worked)
		}
		if !works(hour) {
			continue
		}
		start, _ := c.Start(worked)
		worked += 60 * Minute
		if finish, _ := c.Finish(worked); !start.Equal(at) || !finish.Equal(at.Add(time.Hour)) {
			t.Fatalf("%s: the hour at %v runs from %v to %v", name, at, start, finish)
		}
	}
}

func TestRangesAgreeWithEachHour(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 0))
		a, b, c := randomSample(t, rng), randomSample(t, rng), randomSample(t, rng)
		checkHours(t, "alone", a.Calendar, func(hour int) bool { return a.works[hour] })
		union := Union(a.Calendar, b.Calendar, c.Calendar)
		checkHours(t, "union", union, func(hour int) bool { return a.works[hour] || b.works[hour] || c.works[hour] })
		if both, _ := new(Joiner).Intersection(a.Calendar, b.Calendar); both != nil {
			checkHours(t, "intersection", both, func(hour int) bool { return a.works[hour] && b.works[hour] })
		}
		for _, written := range []*Calendar{a.Calendar, union} {
			read, errRead := written.Spec(0).Calendar()
			derived, errDerived := FromRuns(written.Shifts())
			if errRead != nil || errDerived != nil || !read.SameFrom(written, 0) || !derived.SameFrom(written, 0) {
				t.Fatalf("seed %d: a copy differs: %v, %v", seed, errRead, errDerived)
			}
		}
	}
}

func TestComparisonsAgreeWithEachDay(t *testing.T) {
	for seed := range uint64(400) {
		rng := rand.New(rand.NewPCG(seed, 1))
		a, b := randomSample(t, rng), randomSample(t, rng)
		var same, covers, regular Day
		shifts := 0
		for d := sampleStart; d < sampleStart+sampleDays; d++ {
			if !a.On(d).Equal(b.On(d)) {
				same = d + 1
			}
			if !a.On(d).covers(b.On(d)) {
				covers = d + 1
			}
			if !a.On(d).Equal(a.week[d.Weekday()]) {
				regular = d + 1
			}
			shifts += len(a.On(d))
		}
		const lastWeek = sampleStart + sampleDays - 7 // it has no exceptions
		if same > lastWeek {
			same = Never
		}
		if covers > lastWeek {
			covers = Never
		}
		if a.SameSince(b.Calendar) != same || a.CoversSince(b.Calendar) != covers {
			t.Fatalf("seed %d: want the same since %d and covered since %d", seed, same, covers)
		}
		if from := sampleStart + Day(rng.IntN(sampleDays)); a.SameFrom(b.Calendar, from) != (same <= from) {
			t.Fatalf("seed %d: SameFrom disagrees", seed)
		}
		if a.RegularFrom() != regular || a.ShiftsBetween(sampleStart, sampleStart+sampleDays) != shifts {
			t.Fatalf("seed %d: want %d shifts, and regular from %v", seed, shifts, regular)
		}
	}
}
