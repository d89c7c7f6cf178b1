package draft

import (
	"strings"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/textenc"
	"github.com/anchorplan/anchorplan/project"
)

// GiveFirstDay is the advice for a project that needs dates and has none.
var GiveFirstDay = advice.New("give the first day with {}", advice.StartDate)

// remedies holds the clause that follows the message of a warning, where an option settles it.
var remedies = map[Code]advice.Advice{
	AssumedCalendar: advice.New("{} sets another week for the project's calendar", advice.Workdays),
	AssumedCapacity: advice.New("set it with {}", advice.Capacity.Like("NAME=N")),
	AssumedDemand: advice.New("confirm it with {}, or pass {}",
		advice.Capacity.Like("NAME=N"), advice.Column.For("ignored", "").Like("ignored=NAME")),
	AssumedEncoding: advice.New("if names look wrong, set another with {}", textenc.Choice()),
	AssumedWeek:     advice.New("set it with {}, {} or {}", advice.Workdays, advice.Holidays, advice.Calendar),
	BeforeStart:     advice.New("set an earlier one with {}", advice.StartDate),
	ElapsedLag:      GiveFirstDay,
	IgnoredColumn: advice.New("name it with {}, or list every column of demands with {}",
		advice.Column.Like("FIELD=NAME"), advice.Column.For("demands", "").Like("demands=NAME,NAME")),
	IgnoredSheet:    advice.New("{} chooses the sheet of tasks", advice.Project.Like("SHEET")),
	NoStartDate:     GiveFirstDay,
	OffHours:        advice.New("give the hours, as in {}", advice.Workdays.To("all 00:00-24:00")),
	ProjectDeadline: advice.New("pass it as {}", advice.Deadline),
	SecondCalendar:  GiveFirstDay,
	StoredDates:     advice.New("in a table, {} keeps such dates", advice.Column.For("release", "").Like("release=NAME")),
	VaryingCapacity: advice.New("set another with {}", advice.Capacity.Like("NAME=N")),
}

func newWarning(code Code, message, example string) project.Warning {
	remedy, advised := remedies[code]
	if advised {
		message += "; " + remedy.Error()
	}
	return project.Warning{Code: string(code), Message: message, Count: 1, Example: example, Advice: remedy}
}

// Offer gives the advice of a warning real settings in place of its samples. It warns of nothing.
func (w *Warnings) Offer(code Code, settings ...advice.Setting) {
	if w.offered == nil {
		w.offered = map[Code][]advice.Setting{}
	}
	w.offered[code] = append(w.offered[code], settings...)
}

// Remark adds a clause that the example of a warning holds to its advice.
func (w *Warnings) Remark(code Code, remark advice.Advice) {
	for k := range w.list {
		if warning := &w.list[k]; warning.Code == string(code) && strings.Contains(warning.Example, remark.Error()) {
			warning.Advice = advice.Join(warning.Advice, remark)
		}
	}
}

// WarnOfSetting counts a case whose example is a setting.
func (w *Warnings) WarnOfSetting(code Code, setting advice.Setting) {
	example := advice.New("{}", setting.Like(setting.Value))
	w.Warn(code, "%v", example)
	w.Remark(code, example)
}
