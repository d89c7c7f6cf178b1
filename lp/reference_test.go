package lp_test

import (
	"encoding/csv"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/lp"
	"github.com/anchorplan/anchorplan/project"
)

const shared = "../../shared"

func needShared(t *testing.T) {
	t.Helper()
	if _, err := os.Stat(filepath.Join(shared, "reference")); err != nil {
		t.Skip("the reference data is absent:", err)
	}
}

// psplib compiles an instance with its deviations rounded up.
func psplib(t *testing.T, name string) *project.Compiled {
	t.Helper()
	p, err := anchorplan.ReadFile(filepath.Join(shared, "psplib", name[:3], name+".sm"), project.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return compileWith(t, p, project.Assumptions{RoundUp: true})
}

// A known row says that an optimum lies in lower..upper.
type known struct {
	name                   string
	budget                 int
	deadline, lower, upper int64
}

// sample returns every step-th j30 row of a reference table.
func sample(t *testing.T, table string, step int) (rows []known) {
	t.Helper()
	needShared(t)
	data, err := os.ReadFile(filepath.Join(shared, "reference", table))
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for k := 1; k < len(records); k += step {
		number := func(field int) int64 {
			value, _ := strconv.ParseInt(records[k][field], 10, 64) // an absent deadline is 0
			return value
		}
		if name := records[k][0]; strings.HasPrefix(name, "j30") {
			rows = append(rows, known{name, int(number(1)), number(3), number(4), number(5)})
		}
	}
	return rows
}

func TestMakespanBoundOnTightInstances(t *testing.T) {
	needShared(t)
	for name, want := range map[string]int64{"j3045_2": 140, "j309_2": 102, "j3029_3": 83, "j3013_5": 69, "j6013_1": 110} {
		if got := lp.MakespanBound(t.Context(), psplib(t, name), 3, lp.Options{}).Value; got < want {
			t.Errorf("%s: bound %d, want at least %d", name, got, want)
		}
	}
}

func TestMakespanBoundAgreesWithKnownValues(t *testing.T) {
	for _, row := range append(sample(t, "adjustable-j30.csv", 23), sample(t, "deterministic.csv", 13)...) {
		if got := lp.MakespanBound(t.Context(), psplib(t, row.name), row.budget, lp.Options{}).Value; got > row.upper {
			t.Errorf("%+v: bound %d", row, got)
		}
	}
}

func TestAnchorBoundAgreesWithKnownValues(t *testing.T) {
	var bounds, optima int64
	for _, row := range sample(t, "anchor-j30.csv", 23) {
		got := lp.AnchorBound(t.Context(), psplib(t, row.name), row.budget, row.deadline, lp.Options{})
		if got < row.lower {
			t.Errorf("%+v: bound %d", row, got)
		}
		if row.lower == row.upper {
			bounds += got
			optima += row.lower
		}
	}
	if 3*bounds > 4*optima {
		t.Errorf("the bounds add up to %d, over a third more than the optima, %d", bounds, optima)
	}
}
