package worktime

import (
	"fmt"
	"slices"
)

// A Period is a stretch of work, in minutes after midnight. A night shift ends
// after DayMinutes, until [New] moves its early hours to the next day.
type Period struct{ From, To int }

func (p Period) String() string {
	if p.To > DayMinutes {
		p.To -= DayMinutes
	}
	return fmt.Sprintf("%02d:%02d-%02d:%02d", p.From/60, p.From%60, p.To/60, p.To%60)
}

// Hours are the periods of one day, in order and apart. They are shared, and never changed.
type Hours []Period

// StandardHours returns the eight hours from 08:00 to 17:00, with a break at noon.
func StandardHours() Hours { return Hours{{8 * 60, 12 * 60}, {13 * 60, 17 * 60}} }

// NewHours joins periods that may overlap and come in any order. An end that is not
// after the start, as in 22:00-06:00 or 00:00-00:00, is on the next day.
func NewHours(periods []Period) Hours {
	periods = slices.Clone(periods)
	for k, p := range periods {
		if p.To <= p.From {
			periods[k].To += DayMinutes
		}
	}
	slices.SortFunc(periods, func(a, b Period) int { return a.From - b.From })
	var h Hours
	for _, p := range periods {
		h = h.extended(p)
	}
	return h
}

// With returns h with one more period, read as by [NewHours].
func (h Hours) With(p Period) Hours { return h.union(NewHours([]Period{p})) }

// extended adds a period, which may be empty, to hours that are being built. None of theirs may begin after it.
func (h Hours) extended(p Period) Hours {
	if p.From >= p.To {
		return h
	}
	if last := len(h) - 1; last >= 0 && p.From <= h[last].To {
		h[last].To = max(h[last].To, p.To)
		return h
	}
	return append(h, p)
}

// Minutes returns the working time of the day.
func (h Hours) Minutes() int {
	total := 0
	for _, p := range h {
		total += p.To - p.From
	}
	return total
}

// Equal reports whether both have the same periods. It answers at once for hours that are shared.
func (h Hours) Equal(other Hours) bool {
	return len(h) == len(other) && (len(h) == 0 || &h[0] == &other[0] || slices.Equal(h, other))
}

func (h Hours) passesMidnight() bool { return len(h) > 0 && h[len(h)-1].To > DayMinutes }

// after returns what is worked from midnight to midnight on a day with the shifts
// h, when the day before has the shifts eve.
func (h Hours) after(eve Hours) Hours {
	if !h.passesMidnight() && !eve.passesMidnight() {
		return h
	}
	var early Hours
	for _, p := range eve {
		early = early.extended(Period{max(p.From-DayMinutes, 0), p.To - DayMinutes})
	}
	return early.union(h.intersection(Hours{{0, DayMinutes}}))
}

func (h Hours) intersection(other Hours) (shared Hours) {
	for len(h) > 0 && len(other) > 0 {
		shared = shared.extended(Period{max(h[0].From, other[0].From), min(h[0].To, other[0].To)})
		if h[0].To < other[0].To {
			h = h[1:]
		} else {
			other = other[1:]
		}
	}
	return shared
}

func (h Hours) union(other Hours) (either Hours) {
	for len(h)+len(other) > 0 {
		if len(h) == 0 || len(other) > 0 && other[0].From < h[0].From {
			h, other = other, h
		}
		either = either.extended(h[0])
		h = h[1:]
	}
	return either
}

func (h Hours) covers(other Hours) bool {
	for _, p := range other {
		for len(h) > 0 && h[0].To < p.To {
			h = h[1:]
		}
		if len(h) == 0 || h[0].From > p.From {
			return false
		}
	}
	return true
}

// A Week holds the hours of each time.Weekday.
type Week [7]Hours

// StandardWeek returns StandardHours from Monday to Friday.
func StandardWeek() Week {
	h := StandardHours()
	return Week{nil, h, h, h, h, h, nil}
}

// Minutes returns the working time of the week.
func (w Week) Minutes() int {
	total := 0
	for _, h := range w {
		total += h.Minutes()
	}
	return total
}

// Equal reports whether both have the same hours on each day.
func (w Week) Equal(other Week) bool { return slices.EqualFunc(w[:], other[:], Hours.Equal) }

// size returns the number of periods in the week.
func (w Week) size() (periods int) {
	for _, h := range w {
		periods += len(h)
	}
	return periods
}
