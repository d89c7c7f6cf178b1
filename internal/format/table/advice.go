package table

import (
	"fmt"

	"github.com/anchorplan/anchorplan/internal/advice"
)

// noColumn is the title that says that no column holds a field.
const noColumn = "none"

// naming returns the setting that gives a field its column.
func naming(f field) advice.Setting {
	return advice.Column.For(string(f), "").Like(string(f) + "=NAME")
}

// choosing is naming, with the header's titles to choose from.
func (h header) choosing(f field) advice.Setting {
	var titles []string
	for _, c := range h.columns {
		if c.title != "" {
			titles = append(titles, c.title)
		}
	}
	return naming(f).Among(titles)
}

func ignoring(f field) advice.Setting { return advice.Column.For(string(f), noColumn) }

func adviseIgnoring(f field) advice.Advice {
	return advice.New("pass {} to ignore the column", ignoring(f))
}

func readAsLinks(title string) advice.Advice {
	setting := naming(fieldPredecessors)
	setting.Value = title
	return advice.New("{} reads it so", setting)
}

func (h header) noSuchColumn(f field, title string) error {
	return advice.Fault(h.choosing(f).Like(""), fmt.Errorf("there is no column %q; the columns are: %s", title, h.titles()))
}

func adviseDefining(calendar string) advice.Advice {
	definition := advice.Calendar.For(calendar, "").Like("'NAME=mon-sat 07:00-17:00'")
	return advice.New("define it on a sheet Calendars or as {}, or pass {}", definition, ignoring(fieldCalendar))
}
