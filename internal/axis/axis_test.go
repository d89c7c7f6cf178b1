package axis

import (
	"math/rand/v2"
	"testing"

	"github.com/anchorplan/anchorplan/project"
)

func TestInstantsInWords(t *testing.T) {
	office := Of(&project.Project{Calendar: &project.Calendar{Start: "2027-03-01"}})
	round := Of(&project.Project{Calendar: &project.Calendar{
		Start: "2027-03-01", Week: map[string][]string{"mon": {"00:00-24:00"}, "tue": {"00:00-24:00"}},
	}})
	for _, c := range []struct {
		axis                *Axis
		date, start, finish string
	}{
		{office, "2027-03-08T08:00", "2027-03-08", "2027-03-08"},
		{office, "2027-03-05T17:00", "2027-03-05", "2027-03-05"},
		{office, "2027-03-05T12:00", "2027-03-05 12:00", "2027-03-05 12:00"},
		{office, "2027-03-06T00:00", "2027-03-06 00:00", "2027-03-06 00:00"},
		{office, "", "", ""},
		{round, "2027-03-02T00:00", "2027-03-02", "2027-03-01"},
		{round, "2027-03-01T00:00", "2027-03-01", "2027-03-01"},
	} {
		if start, finish := c.axis.StartText(Moment(c.date)), c.axis.FinishText(Moment(c.date)); start != c.start || finish != c.finish {
			t.Errorf("%s: got %q and %q, want %q and %q", c.date, start, finish, c.start, c.finish)
		}
	}
}

func TestFirstOverloadAgreesWithLookingAtEveryTime(t *testing.T) {
	rng, found := rand.New(rand.NewPCG(1, 1)), 0
	const capacity, end, rounds = 4, 30, 3000
	for range rounds {
		var holds []Hold
		for j := range 4 {
			from := rng.Int64N(12)
			holds = append(holds, Hold{j, from, from + rng.Int64N(5), 1 + project.Decimal(rng.IntN(2))})
		}
		var periods []Period
		for from := rng.Int64N(8); from < 14; from = periods[len(periods)-1].To + rng.Int64N(6) {
			periods = append(periods, Period{From: from, To: from + rng.Int64N(3), Capacity: project.Decimal(1 + rng.IntN(3))})
		}
		// Each time t is looked at twice: as the break before it, and as the step from it on.
		want := int64(-1)
		for at := int64(2*end - 1); at >= 0; at-- {
			now, step := at/2, at%2
			load, limit := project.Decimal(0), project.Decimal(capacity)
			for _, h := range holds {
				if h.From < now+step && now < h.To {
					load += h.Amount
				}
			}
			for _, p := range periods {
				if step == 0 && p.From == now && p.To == now || step == 1 && p.From <= now && now < p.To {
					limit = min(limit, p.Capacity)
				}
			}
			if load > limit {
				want = now
			}
		}
		o := FirstOverload(holds, capacity, periods)
		if (o == nil) != (want < 0) || o != nil && (o.At != want || o.Need <= o.Capacity) {
			t.Fatalf("%v in %v: got %+v, want one at %d", holds, periods, o, want)
		}
		if o != nil {
			found++
		}
	}
	if found == 0 || found == rounds {
		t.Errorf("%d of %d are overloaded", found, rounds)
	}
}
