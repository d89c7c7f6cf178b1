package mspdi

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// values reads the text of elements and keeps the first fault. Empty text is
// the zero value.
type values struct{ err error }

func (v *values) fail(name, text, want string) {
	if v.err == nil {
		v.err = fmt.Errorf("<%s> %.48q is not %s", name, text, want)
	}
}

func isSet(text string) bool {
	text = strings.TrimSpace(text)
	return text == "1" || strings.EqualFold(text, "true")
}

func isUnset(text string) bool { return strings.TrimSpace(text) != "" && !isSet(text) }

func (v *values) number(name, text string) project.Decimal {
	value, err := draft.ParseNumber(text)
	if err != nil && strings.TrimSpace(text) != "" {
		v.fail(name, text, "a number within range")
	}
	return value
}

func (v *values) whole(name, text string) int { return int(v.number(name, text) / project.One) }

// date returns zero also for the dates that tools write in place of none.
func (v *values) date(name, text string) time.Time {
	text = strings.TrimSpace(text)
	if text == "" || text == "NA" {
		return time.Time{}
	}
	t, _, err := worktime.ParseMoment(text)
	if err != nil {
		v.fail(name, text, "a date")
	}
	if t.Year() < 1984 || text == "2000-01-01T00:00:00" {
		return time.Time{}
	}
	return t
}

// minutes reads a duration such as PT40H0M0S. A part in days counts 24 hours.
func (v *values) minutes(name, text string) project.Decimal {
	body, negative := strings.CutPrefix(strings.TrimSpace(text), "-")
	rest, ok := strings.CutPrefix(body, "P")
	rest = strings.TrimPrefix(strings.TrimPrefix(rest, "0Y"), "0M")
	var seconds project.Decimal
	for _, part := range []struct {
		mark    string
		seconds int64
	}{{"D", 86400}, {"H", 3600}, {"M", 60}, {"S", 1}} {
		if number, after, found := strings.Cut(strings.TrimPrefix(rest, "T"), part.mark); found {
			value, err := draft.ParseNumber(number)
			seconds = draft.Add(seconds, draft.Scale(value, part.seconds, 1))
			rest = after
			ok = ok && err == nil
		}
	}
	if body != "" && (!ok || rest != "" && rest != "T") {
		v.fail(name, text, "a duration such as PT8H0M0S")
	}
	if negative {
		seconds = -seconds
	}
	return seconds / 60
}

// format reads the code of a unit, in which 32 marks an estimate.
func (v *values) format(name, text string) (elapsed, percent bool) {
	code := v.whole(name, text) % 32
	return code >= 4 && code <= 12 && code%2 == 0 || code == 20, code == 19 || code == 20
}

func formatMinutes(minutes project.Decimal) string {
	whole := int64((minutes + project.One/2) / project.One)
	return "PT" + strconv.FormatInt(whole/60, 10) + "H" + strconv.FormatInt(whole%60, 10) + "M0S"
}
