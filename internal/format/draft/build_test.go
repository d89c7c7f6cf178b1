package draft_test

import (
	"strings"
	"testing"
	"time"

	"github.com/anchorplan/anchorplan/internal/format/draft"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/internal/worktime"
	"github.com/anchorplan/anchorplan/project"
)

var monday = time.Date(2027, 3, 1, 8, 0, 0, 0, time.UTC)

func row(id string, level, days int) draft.Row {
	return draft.Row{ID: id, Place: "row " + id, Level: level, Duration: draft.Span{Amount: project.Decimal(days) * 480 * project.One}}
}

func calendarOf(t *testing.T, name, text string) *draft.Calendar {
	t.Helper()
	days, err := draft.FlaggedDays(&project.Calendar{}, project.ReadOptions{Workdays: text})
	if err != nil {
		t.Fatal(err)
	}
	return &draft.Calendar{Name: name, Calendar: days}
}

func TestBuild(t *testing.T) {
	crew := func(weeks ...string) func(*draft.Draft) {
		return func(d *draft.Draft) {
			for k, week := range weeks {
				d.Resources = append(d.Resources, draft.Resource{Name: week, Capacity: new(project.One), Calendar: calendarOf(t, week, week)})
				d.Rows[0].Uses = append(d.Rows[0].Uses, draft.Use{Resource: k, Amount: project.One})
			}
		}
	}
	for _, c := range []struct {
		name   string
		change func(d *draft.Draft)
		want   string
	}{
		{"plain", func(*draft.Draft) {}, "day A:2 B:1 A>B"},
		{"a link from a summary", func(d *draft.Draft) {
			d.Rows = []draft.Row{row("S", 0, 0), row("A", 1, 2), row("B", 1, 1), row("C", 0, 1)}
			d.Links = []draft.Link{{From: 0, To: 3, Type: project.FS}}
		}, "day A:2 B:1 C:1 A>C B>C"},
		{"a lag as a share", func(d *draft.Draft) {
			d.Links[0].Lag = draft.Span{Amount: 50 * project.One, Percent: true}
		}, "day A:2 B:1 A>B/FS1"},
		{"a second calendar", func(d *draft.Draft) { d.Rows[1].Calendar = calendarOf(t, "Six", "mon-sat") }, "day A:2 B:1@Six A>B"},
		{"a copy of the first", func(d *draft.Draft) { d.Rows[1].Calendar = calendarOf(t, "Five", "mon-fri") }, "day A:2 B:1 A>B"},
		{"a crew works when all do", crew("mon-wed", "tue-sat"), "day A:2@mon-wed and tue-sat,mon-wed*1,tue-sat*1 B:1 A>B mon-wed=1 tue-sat=1"},
		{"or else when any does", crew("mon", "tue"), "day A:2@mon or tue,mon*1,tue*1 B:1 A>B mon=1 tue=1 !resource-calendar"},
		{"a repeated id", func(d *draft.Draft) { d.Rows[1].ID = "A" }, "row B: task A: the id is repeated (first at row A)"},
		{"a negative duration", func(d *draft.Draft) { d.Rows[1] = row("B", 0, -1) }, "row B: task B: the duration is negative"},
		{"too deep an outline", func(d *draft.Draft) {
			for level := range limits.Nesting {
				d.Rows = append(d.Rows, row("", level+1, 1))
			}
		}, "the outline is deeper than the limit of 100 levels"},
	} {
		d := &draft.Draft{
			Rows: []draft.Row{row("A", 0, 2), row("B", 0, 1)}, Links: []draft.Link{{From: 0, To: 1, Type: project.FS}},
			Calendar: draft.StandardCalendar(), Start: monday, Lengths: worktime.StandardLengths(),
		}
		c.change(d)
		p, err := d.Build(project.ReadOptions{})
		if err != nil && !strings.HasSuffix(err.Error(), c.want) {
			t.Errorf("%s:\n got %v\nwant %s", c.name, err, c.want)
		} else if err == nil && readtest.Describe(p) != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.name, readtest.Describe(p), c.want)
		}
	}
}

func TestSketchInheritsFromItsBase(t *testing.T) {
	var d draft.Draft
	day := worktime.DayOf(monday)
	complete := func(base *draft.Calendar, first, last worktime.Day, hours worktime.Hours) *draft.Calendar {
		s := d.Sketch(base)
		if err := s.Except(first, last, func(worktime.Day) (worktime.Hours, bool) { return hours, true }); err != nil {
			t.Fatal(err)
		}
		c, err := s.Calendar("c")
		if err != nil {
			t.Fatal(err)
		}
		return c
	}
	base := complete(nil, day, day+2, nil)
	if same, _ := d.Sketch(base).Calendar("same"); same != base {
		t.Error("a calendar with nothing of its own is not its base")
	}
	derived := complete(base, day+1, day+1, worktime.Hours{{From: 0, To: 60}})
	for k, want := range []int{0, 60, 0, 480} {
		if got := derived.On(day + worktime.Day(k)).Minutes(); got != want {
			t.Errorf("day %d has %d minutes, want %d", k, got, want)
		}
	}
	if derived.SameFrom(base.Calendar, day+1) || !derived.SameFrom(base.Calendar, day+2) {
		t.Error("they differ on the second day alone")
	}
	if !derived.Covers(base.Calendar, day) || base.Covers(derived.Calendar, day) {
		t.Error("the derived calendar works more")
	}
}

func TestCalendarsOfAFileShareOneLimit(t *testing.T) {
	const shifts = 10 // in the standard week
	var d draft.Draft
	if err := d.Defined.Count(limits.CalendarEntries - shifts); err != nil {
		t.Fatal(err)
	}
	if _, err := d.Sketch(nil).Calendar("last"); err != nil {
		t.Error(err)
	}
	if _, err := d.Sketch(nil).Calendar("one more"); err == nil {
		t.Error("it passes the limit")
	}
}

func TestNumbers(t *testing.T) {
	for text, want := range map[string]string{
		" 2,5 ": "2.5", "0.30000000000000004": "0.3", "1e3": "1000",
		"1e12": "1e12 is too large", "NaN": `"NaN" is not a number`, "0x1p2": `"0x1p2" is not a number`,
	} {
		value, err := draft.ParseNumber(text)
		got := value.String()
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%q: %s, want %s", text, got, want)
		}
	}
	if got := draft.Scale(1<<50, 1<<20, 1<<30); got != 1<<40 {
		t.Errorf("a product beyond 64 bits gives %d", got)
	}
	if large := draft.Scale(1<<50, 1<<20, 1); draft.Add(large, large) != large || large <= limits.Number*project.One {
		t.Errorf("what is too large becomes %d", large)
	}
}
