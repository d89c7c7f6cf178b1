package table

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/reading"
	"github.com/anchorplan/anchorplan/internal/worktime"
)

// A clockColumn holds times of day, whose dates stand in another column.
type clockColumn struct {
	field      field
	clock, day int
	into       int  // the column that has the field, which is one of those two
	sharesDay  bool // day is that of the start, so an earlier time is on the next one
}

// clockOf reads a time of day: 6:00, 6:00 PM, 6pm, 6h30, 0630, or the minutes that a workbook stores.
func clockOf(text string) (clock time.Duration, ok bool) {
	text = strings.ToLower(text)
	if number, stored := strings.CutSuffix(text, " min"); stored {
		minutes, err := strconv.ParseFloat(number, 64)
		return time.Duration(math.Round(minutes)) * time.Minute, err == nil && minutes >= 0 && minutes <= worktime.DayMinutes
	}
	digits, morning := strings.CutSuffix(text, "am")
	digits, afternoon := strings.CutSuffix(digits, "pm")
	digits = strings.Replace(trim(digits), "h", ":", 1)
	switch {
	case strings.HasSuffix(digits, ":"), isWhole(digits) && (morning || afternoon):
		digits = strings.TrimSuffix(digits, ":") + ":00"
	case isWhole(digits) && len(digits) > 2:
		digits = digits[:len(digits)-2] + ":" + digits[len(digits)-2:]
	}
	minutes, ok := worktime.ParseClock(digits)
	clock = time.Duration(minutes) * time.Minute
	if morning || afternoon {
		clock %= 12 * time.Hour
	}
	if afternoon {
		clock += 12 * time.Hour
	}
	return clock, ok
}

func isClock(text string) bool {
	_, ok := clockOf(text)
	return ok
}

// clockTitle returns the key of the date whose time of day a title names, as "Start time" and "Heure de fin" do.
func (c column) clockTitle() string {
	for word := range strings.FieldsSeq(clockWords.keys()) {
		rest := strings.TrimPrefix(strings.TrimSuffix(c.stem, word), word)
		if f, _ := lookUp(rest); rest != c.stem && f.isDate() {
			return rest
		}
	}
	return ""
}

// timesOtherDates reports whether a title of times belongs to a column of dates that has lost field f
// to a better one, as "Baseline start time" may.
func (h header) timesOtherDates(title string, f field) bool {
	matches := func(c column) bool { return c.stem == title || c.stem == title+"date" }
	return title != "" && h.has(f) && !matches(h.columns[h.at(f)]) && slices.ContainsFunc(h.columns, matches)
}

// findClockColumns pairs each column of times with that of its dates: the field's own, or else one for both
// ends of a task. A column that is titled as times and cannot be read so is put in doubt.
func (t *layout) findClockColumns() (clocks []clockColumn) {
	if t.earlier {
		return nil
	}
	for k, c := range t.columns {
		title := c.clockTitle()
		f, _ := lookUp(title)
		f = cmp.Or(f, c.field)
		setOtherwise := c.ignored || c.listed || c.overruled && !t.has(f) || c.rank == rankNamed && c.field != f
		if !f.isDate() || setOtherwise || t.at(f) != k && t.timesOtherDates(title, f) {
			continue
		}
		pair := clockColumn{field: f, clock: k, day: t.at(f), into: t.at(f)}
		if pair.day < 0 || pair.day == k {
			pair = t.withCommonDay(f, k)
		}
		paired := slices.ContainsFunc(clocks, func(other clockColumn) bool { return other.field == f })
		switch titled := title != ""; {
		case !paired && t.holdsOnly(k, isClock) && t.hasClearDays(pair) && (titled || !t.holdsOnly(k, isAmount)):
			clocks = append(clocks, pair)
		case !paired && titled && t.at(f) != k && t.holdsOnly(k, t.isDate) && t.holdsOnly(t.at(f), isBareDate):
			t.of[f] = k // it has the dates too
			t.revised = true
		case titled && t.at(f) != k && !t.repeatsColumn(k):
			t.doubts[k] = "holds no clock times that go with a column of dates"
		}
	}
	return clocks
}

func isBareDate(text string) bool {
	d, ok := scanDate(text)
	return ok && !d.hasClock
}

// withCommonDay pairs a column of times with a column such as Date, or for a finish with the date of the start.
func (t *layout) withCommonDay(f field, clock int) clockColumn {
	pair := clockColumn{field: f, clock: clock, day: t.keyed(dayTitles.keys()), into: clock, sharesDay: f == fieldFinish}
	if start := t.at(fieldStart); f == fieldFinish && t.holdsOnly(start, t.isDate) {
		pair.day = start
	}
	if !f.isOneOf(fieldStart, fieldFinish) {
		pair.day = -1
	}
	return pair
}

// hasClearDays reports whether each time has a date in its row.
func (t *layout) hasClearDays(pair clockColumn) bool {
	return !slices.ContainsFunc(t.body, func(r row) bool { return r.value(pair.clock) != "" && !t.isDate(r.value(pair.day)) })
}

// joinClocks writes each date with its time of day into the column of its field.
func (t *layout) joinClocks(clocks []clockColumn) {
	slices.SortStableFunc(clocks, func(a, b clockColumn) int { return cmp.Compare(b.field, a.field) }) // the start before the finish
	for _, pair := range clocks {
		t.revised = true
		t.assign(pair.into, pair.field)
		if pair.into != pair.clock {
			t.use(pair.clock, reading.Clock)
		} else if pair.day != t.at(fieldStart) {
			t.use(pair.day, reading.Day)
		}
		for _, r := range t.body {
			if r.value(pair.clock) != "" {
				r.cells[pair.into] = t.joined(r, pair)
			}
		}
	}
}

func (t *layout) joined(r row, pair clockColumn) string {
	text := r.value(pair.day)
	date, err := t.date(text, false)
	if err != nil {
		return text // its task reports the fault
	}
	clock, _ := clockOf(r.value(pair.clock))
	moment := worktime.DayOf(date).Time().Add(clock)
	if start, err := t.date(r.value(t.at(fieldStart)), false); pair.sharesDay && err == nil && moment.Before(start) {
		moment = moment.AddDate(0, 0, 1)
	}
	joined := moment.Format("2006-01-02 15:04")
	for _, mark := range []string{" A", "*"} { // Primavera's for an actual date and for a constraint
		if strings.HasSuffix(text, mark) && !pair.sharesDay {
			joined += mark
		}
	}
	return joined
}

// restoreMidnights gives their clock time back to the dates that a workbook shows at 00:00, in each table that has
// other clock times too. Where all show 00:00, a program has formatted plain dates so, and a finish includes its day.
func (t *layout) restoreMidnights() {
	if t.earlier {
		return
	}
	for _, b := range append([]block{t.block}, t.others...) {
		isDate := func(k int) bool {
			return b.role == roleResources || b.role == "" && k < len(b.columns) && b.columns[k].field.isDate()
		}
		hidesClock := slices.ContainsFunc(b.body, func(r row) bool { return slices.ContainsFunc(r.Midnights, isDate) })
		if !hidesClock || !t.solved() && !b.showsClockTimes(isDate) {
			continue
		}
		for _, r := range b.body {
			for _, k := range r.Midnights {
				if isDate(k) && isBareDate(r.cells[k]) {
					r.cells[k] += "T00:00"
					t.revised = true
				}
			}
		}
	}
}

func (b block) showsClockTimes(isDate func(column int) bool) bool {
	for _, r := range b.body {
		for k := range r.cells {
			if !isDate(k) {
				continue
			}
			if d, ok := scanDate(r.value(k)); ok && d.clock != 0 {
				return true
			}
		}
	}
	return false
}

// spellOutSerials rewrites a column of a spreadsheet's date numbers if some have a fraction, which is a clock time.
func (t *layout) spellOutSerials() {
	if t.earlier || t.solved() || t.Bare < worktime.InHours {
		return
	}
	isSerial := func(text string) bool {
		_, ok := momentOfSerial(text)
		return ok
	}
	var columns []int
	clocked := false
	for _, f := range []field{fieldStart, fieldFinish, fieldActualStart, fieldActualFinish} {
		if k := t.at(f); t.holdsOnly(k, isSerial) {
			columns = append(columns, k)
			clocked = clocked || !t.holdsOnly(k, isWhole)
		}
	}
	if !clocked {
		return
	}
	t.revised = true
	for _, r := range t.body {
		for _, k := range columns {
			if moment, ok := momentOfSerial(r.value(k)); ok {
				r.cells[k] = worktime.FormatMoment(moment)
			}
		}
	}
}
