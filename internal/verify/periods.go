package verify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// A stretch is a span of time whose tasks must fit one capacity. A task belongs to
// it if it can finish after from and its baseline start is before to.
type stretch struct {
	from, to, capacity project.Decimal
	period             *project.Period // nil for the full capacity
}

// stretches splits the check of a resource with periods into checks without any.
//
// A period is a fixed task that holds the missing units. A task is before it if its
// worst finish is at most the period's start, and after it if its baseline start is at
// least the period's end. So a set of unordered tasks that contains a period lies in
// that period's stretch. One that contains none has no period between two members, and
// so lies in a stretch from the start of one period to the end of the next. Within a
// stretch no period orders two tasks.
func (c *checker) stretches(r project.Resource) []stretch {
	var all []stretch
	from := -maxTime
	if r.Periods != nil {
		for k, period := range *r.Periods {
			s := stretch{capacity: period.Capacity, period: &(*r.Periods)[k]}
			s.from, s.to = c.axis.period(period)
			all, from = append(all, s, stretch{from, s.to, r.Capacity, nil}), s.from
		}
	}
	return append(all, stretch{from, maxTime + 1, r.Capacity, nil})
}

func (a *axis) period(period project.Period) (from, to project.Decimal) {
	from, to = a.position(actual(period.From).first), maxTime+1
	if end, _, err := worktime.ParseMoment(period.To); err == nil {
		to = a.position(end)
	}
	return from, to
}

// within returns the demands that belong to s, or none if they all fit it at once.
func (c *checker) within(s stretch, demands []demand, order *precedence) []demand {
	var total project.Decimal
	inside := slices.DeleteFunc(slices.Clone(demands), func(d demand) bool {
		j := order.task[d.task]
		outside := c.worst.finish[j] <= s.from || c.base.start[j] >= s.to
		if !outside {
			total = min(total+d.amount, maxTime)
		}
		return outside
	})
	if total <= s.capacity {
		return nil
	}
	return inside
}

func (s stretch) String() string {
	if s.period == nil {
		return s.capacity.String()
	}
	return fmt.Sprintf("%v in the period from %s to %s", s.capacity, s.period.From, cmp.Or(s.period.To, "the end"))
}
