package job

import (
	"cmp"
	"errors"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/axis"
	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/table"
	"github.com/anchorplan/anchorplan/internal/format/textenc"
	"github.com/anchorplan/anchorplan/internal/simulate"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

// Check finds the options that are wrong whatever the file, by trying them on the readers' own parsers.
func (r *Request) Check() error {
	read := r.Read
	_, errRuns := simulate.Options(r.Runs).Settled()
	_, errColumns := table.Columns(read.Columns)
	_, errCalendar := draft.WithFlags(&project.Calendar{Start: "2000-01-03"}, read)
	_, _, errEncoding := textenc.Decode([]byte("text"), read.Encoding)
	if _, _, err := worktime.ParseMoment(read.StatusDate); read.StatusDate != "" && err != nil {
		return advice.Fault(advice.StatusDate, err)
	}
	return cmp.Or(errRuns, errColumns, errCalendar, table.CheckCalendars(read.Calendars), errEncoding)
}

// ParseOverrun reads an amount such as 2 or 4h, and returns it in the unit of the project's plans.
func (in Input) ParseOverrun(text string) (project.Decimal, error) {
	amount, err := axis.ParseSpan(in.Project, in.Resolved, text)
	if err == nil && amount.Length < 0 {
		err = errors.New("an overrun cannot be negative")
	}
	return amount.Length, err
}
