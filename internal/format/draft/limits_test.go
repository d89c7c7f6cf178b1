package draft_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

// numbered repeats a format with the numbers from 1 to count.
func numbered(format string, count int) string {
	var text strings.Builder
	for k := range count {
		fmt.Fprintf(&text, format, k+1)
	}
	return text.String()
}

func TestLimitsOfEachFormat(t *testing.T) {
	const tooMany = "the calendars have more shifts and holidays than the limit"
	var decades string // 10 × 469 working weeks
	for year := 2030; year < 2130; year += 10 {
		decades += fmt.Sprintf("%d-01-01..%d-12-31;", year, year+8)
	}
	const tasks = "id,duration\nA,1\n\n"
	const mspdi = "<Project><Calendars><Calendar><UID>1</UID>%s</Calendar></Calendars><StartDate>2027-03-01T08:00:00</StartDate>" +
		"<Tasks><Task><UID>1</UID><Duration>PT8H0M0S</Duration></Task></Tasks></Project>"
	const pmxml = "<APIBusinessObjects><Project><PlannedStartDate>2027-03-01T08:00:00</PlannedStartDate><Activity><ObjectId>1</ObjectId>" +
		"<Id>A</Id><PlannedDuration>8</PlannedDuration></Activity></Project>%s</APIBusinessObjects>"
	const xer = "ERMHDR\n%%T\tPROJECT\n%%F\tproj_id\tplan_start_date\n%%R\t1\t2027-03-01 08:00\n" +
		"%%T\tTASK\n%%F\ttask_id\tproj_id\ttask_code\ttarget_drtn_hr_cnt\n%%R\t1\t1\tA\t8\n%%T\tRSRC\n%s%%E\n"
	for _, c := range []struct {
		name        string
		file        func(count int) string
		fits, fails int
		want        string
	}{
		{"calendars.csv", func(count int) string {
			return tasks + "Calendar,Workdays\n" + numbered("c%d,mon-sat\n", count)
		}, 1000, 1002, "there are more calendars than the limit of 1000"},
		{"holidays.csv", func(count int) string {
			return tasks + "Calendar,Workdays,Days off\n,," + decades + "\n" + numbered("c%d,mon-fri,\n", count)
		}, 200, 220, tooMany},
		{"resources.csv", func(count int) string {
			return tasks + "Calendar,Workdays,Days off\nc,mon-fri," + decades + "\n\nResource,Capacity,Calendar,Days off\n" +
				numbered("r%d,1,c,2027-04-01\n", count)
		}, 5, 220, tooMany},
		{"lists.xml", func(count int) string {
			return fmt.Sprintf(mspdi, "<WeekDays>"+strings.Repeat("<WeekDay/>", count)+"</WeekDays>")
		}, 1000, 800_000, "line 1: there are more elements than the limit"},
		{"projects.xml", func(count int) string {
			return fmt.Sprintf(pmxml, strings.Repeat("<Project/>", count-1))
		}, 10_000, 10_001, "line 1: there are more projects than the limit"},
		{"fields.xer", func(count int) string {
			return fmt.Sprintf(xer, strings.Repeat("%F\trsrc_id\n", count-2))
		}, 1000, 1001, "line 1007: there are more lines of fields than the limit"},
	} {
		opts := project.ReadOptions{StartDate: "2027-03-01"}
		if _, err := anchorplan.Read(strings.NewReader(c.file(c.fits)), c.name, opts); err != nil {
			t.Errorf("%s with %d: %v", c.name, c.fits, err)
		}
		readtest.Check(t, c.name, []readtest.Case{{Name: c.name, File: c.file(c.fails), Opts: opts, Want: "error: " + c.want}})
	}
}
