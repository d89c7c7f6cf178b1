package table

import (
	"testing"

	"github.com/anchorplan/anchorplan/project"
)

func TestSheetOfOptions(t *testing.T) {
	var sheets []*Sheet
	for _, text := range [][2]string{{"Options", "Task,Option,Duration (h),Cost\nA,faster,4,9\n"}, {"Tasks", "ID,Duration\nA,2\n"}} {
		s, err := ParseCSV(text[1], nil)
		if err != nil {
			t.Fatal(err)
		}
		s.Name = text[0]
		sheets = append(sheets, s)
	}
	d, err := Read(sheets, project.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if len(d.Rows) != 1 || len(d.Options) != 1 || d.Options[0].Duration.Amount != 240*project.One ||
		d.Options[0].Place != "sheet Options, row 2" {
		t.Errorf("got the rows %+v and the options %+v", d.Rows, d.Options)
	}
}
