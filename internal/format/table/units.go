package table

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/reading"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// headerUnit reads a word of a header that names a unit, as "days" and "edays" do.
func headerUnit(word string) (unit worktime.Unit, elapsed bool) {
	unit = worktime.ParseUnit(word)
	if unit != 0 {
		return unit, false
	}
	const shortestElapsed = 4 // "FT" or "CH" is more likely a resource
	terms, ok := worktime.SplitSpan("1" + word)
	if ok && len(terms) == 1 && terms[0].Elapsed && (len(word) >= shortestElapsed || word == "cd") {
		return terms[0].Unit, true
	}
	return 0, false
}

// spellOutUnits writes into each bare length the unit that a column of units gives
// its row, or that a header gives as elapsed. Estimates and remainders follow the duration.
func (t *layout) spellOutUnits() {
	if !t.has(fieldDuration) {
		return
	}
	duration := t.columns[t.at(fieldDuration)]
	units := t.findUnitColumn()
	if units >= 0 {
		t.use(units, reading.Unit)
	} else if !t.does(fixedColumns) && t.holdsOnly(t.at(fieldDuration), isAmount) &&
		slices.ContainsFunc(words(duration.title), func(word string) bool { return unconvertedWords.has(word) }) {
		t.note(draft.UnknownUnit, fmt.Sprintf("%q", duration.title))
	}
	for k, c := range t.columns {
		if !among("duration deviation worst best remaining lag", string(c.field)) || c.percent {
			continue
		}
		follows := c.unit == 0 && c.field != fieldLag
		for _, r := range t.body {
			switch {
			case !isAmount(r.value(k)):
			case c.elapsed:
				r.cells[k] = r.value(k) + " e" + c.unit.String()
			case follows && duration.elapsed:
				r.cells[k] = r.value(k) + " e" + duration.unit.String()
			case follows && r.value(units) != "":
				r.cells[k] = r.value(k) + " " + r.value(units)
			}
		}
	}
}

// findUnitColumn returns the column that gives each duration its unit, or -1. In a
// bill of quantities, a column Unit belongs to the quantity unless it follows the duration.
func (t *layout) findUnitColumn() int {
	duration := t.at(fieldDuration)
	for k, c := range t.columns {
		titled := timeUnitTitles.has(c.key) ||
			unitTitles.has(c.key) && (k == duration+1 || t.keyed("qty quantity amount work effort") < 0)
		if titled && !c.ignored && t.columns[duration].unit == 0 && t.holdsOnly(k, isTimeUnit) {
			return k
		}
	}
	return -1
}

// isTimeUnit reports whether text names a unit of time, and not metres or tonnes.
func isTimeUnit(text string) bool {
	terms, ok := worktime.SplitSpan("1 " + text)
	return ok && len(terms) == 1 && terms[0].Unit != 0 && !among("m t", Key(text))
}

// convertSeconds gives a unit to Jira's estimates, which it exports as bare seconds.
func (t *layout) convertSeconds() {
	for _, k := range []int{t.keyed("originalestimate"), t.keyed("remainingestimate")} {
		for _, r := range t.body {
			text := tidy(r.text(k))
			if couldGroup(text, ".") || couldGroup(text, ",") { // seconds are whole
				text = strings.NewReplacer(".", "", ",", "").Replace(text)
			}
			seconds, err := t.number(text)
			switch {
			case err != nil || t.columns[k].unit != 0: // it has a unit, or its task reports the fault
			case seconds%(3600*project.One) == 0:
				r.cells[k] = (seconds / 3600).String() + "h"
			default:
				r.cells[k] = strconv.FormatInt(int64((seconds/project.One+59)/60), 10) + "min"
			}
		}
	}
}
