package p6_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

func all(open int) readtest.Match {
	return readtest.Match{Open: open, Starts: open, Finishes: open, End: true}
}

// workshops holds the projects with activities in a file that is there in both formats.
var workshops = map[string]readtest.Match{
	"OZB-05": all(15), "OZB-07": all(14), "OZB-09": all(14), "OZB-13": all(14), "OZB-14": all(11),
	"OZB-14 1st Update": all(12), "OZB-14 2nd Update": all(11), "OZB-14 3rd Update": all(11), "OZB-18": all(12), "OZB-19": all(12),
	"OZB-20": all(12),
	// OZ1060 and OZ1100 are stored later than their links and constraints require, and the rest follow them.
	"OZB-16": {Open: 14, Starts: 6, Finishes: 6},
}

func TestPublicFilesKeepTheirStoredDates(t *testing.T) {
	files := map[string]readtest.Match{
		// Nine are as late as possible. Two more finish in the morning after some days off, and ours in the evening before.
		"xer/hotel.xer:HBTF-2":       {Open: 4217, Starts: 4208, Finishes: 4206, End: true},
		"xer/airport.xer":            all(66),
		"xer/aspose-cp1251.xer":      all(2),
		"xer/mdl4d.xer":              all(62),
		"pmxml/external-project.xml": all(2),
		// A1140, A1760, A1780 and A1810 are stored later than any link or constraint requires. Three more follow them.
		"xer/new-business.xer": {Open: 83, Starts: 76, Finishes: 76},
		// The stored dates work through weekends that the file's own calendar has off.
		"pmxml/software-process.xml": {Open: 137, Starts: 94, Finishes: 41},
	}
	for name, want := range workshops {
		files["xer/ozb-multiproject.xer:"+name] = want
	}
	for key, want := range files {
		t.Run(key, func(t *testing.T) {
			file, name, _ := strings.Cut(key, ":")
			if got := readtest.MatchStored(t, readtest.ReadPublic(t, file, project.ReadOptions{Project: name})); got != want {
				t.Errorf("got %+v, want %+v", got, want)
			}
		})
	}
}

func TestXMLGivesTheProjectsOfItsXERTwin(t *testing.T) {
	for name := range workshops {
		t.Run(name, func(t *testing.T) {
			opts := project.ReadOptions{Project: name}
			xer := readtest.ReadPublic(t, "xer/ozb-multiproject.xer", opts)
			xml := readtest.ReadPublic(t, "pmxml/ozb-multiproject.xml", opts)
			parts := func(p *project.Project) []string { return slices.Sorted(strings.FieldsSeq(readtest.Describe(p))) }
			if diff := cmp.Diff(parts(xer), parts(xml)) + cmp.Diff(xer.Calendar, xml.Calendar) + cmp.Diff(xer.Calendars, xml.Calendars); diff != "" {
				t.Error(diff)
			}
			if got := readtest.MatchStored(t, xml); got != workshops[name] {
				t.Errorf("got %+v, want %+v", got, workshops[name])
			}
		})
	}
}
