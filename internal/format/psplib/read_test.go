package psplib

import (
	_ "embed"
	"fmt"
	"strings"
	"testing"
)

//go:embed testdata/small.sm
var small string

func TestPlaces(t *testing.T) {
	p, err := Read([]byte(small))
	if err != nil {
		t.Fatal(err)
	}
	if got := p.Tasks[1].Place + ", " + p.Links[0].Place + ", " + p.Resources[1].Place; got != "line 29, line 19, line 35" {
		t.Errorf("a task, a link and a resource are at %s", got)
	}
}

// multiMode is laid out as MMLIB's files are.
const multiMode = `jobs  (incl. supersource/sink ):	4
RESOURCES
- renewable                 : 1 R
- nonrenewable              : 1 N
- doubly constrained        : 0 D
****
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
1	1	1		2
2	2	1		3
3	1	1		4
4	1	0
****
REQUESTS/DURATIONS
jobnr.	mode	dur	R1	N1
----
1	1	0	0	0
2	1	2	3	9
	2	5	1	0
3	1	1	0	4
4	1	0	0	0
****
 RESOURCE AVAILABILITIES
	R 1	N 1
	3	12
`

func TestModes(t *testing.T) {
	p, err := Read([]byte(multiMode))
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(p.Tasks[0].Modes, p.Tasks[1].Modes,
		p.Resources[0].Consumed, p.Resources[1].Consumed, p.Resources[1].Capacity, p.Validate())
	if want := "[{1 2 <nil> map[N1:9 R1:3]} {2 5 <nil> map[R1:1]}] [{1 1 <nil> map[N1:4]}] false true 12 <nil>"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestReleaseDateWarns(t *testing.T) {
	p, err := Read([]byte(strings.Replace(small, "3      0 ", "3      7 ", 1)))
	if err != nil || len(p.Warnings) != 1 || p.Warnings[0].Example != "line 14: 7" {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestFaults(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{":  1\n", ":  2\n", "line 4: the file has 2 projects"},
		{":  5\n", ":  2\n", "line 5: 2 jobs leave no tasks"},
		{":  5\n", ":  999999999\n", "line 5: 999999997 tasks are more than the limit"},
		{":  5\n", ":\n", "line 5: the job count is missing"},
		{":  5\n", ":  6\n", "line 24: task 6: expected its row in PRECEDENCE RELATIONS"},
		{"jobs (", "work (", `the header has no "jobs" line`},
		{"- renewable", "- other", `the header has no "- renewable" line`},
		{"2   R", "5000   R", "line 8: 5000 resources are more than the limit"},
		{"0   N", "2   N", "line 27: task 1: it lists 2 demands for 4 resources"},
		{"0   D", "1   D", "line 10: the file has 1 doubly constrained resources"},
		{"2        1          1", "2        3          1", "line 29: task 2: the row of its mode 2 has 5 numbers"},
		{"2        1          1", "2        21          1", "line 19: task 2: it has 21 modes, which is outside 1 to 20"},
		{"2        1          1", "2        0          1", "line 19: task 2: it has 0 modes"},
		{"1     4       1    7", "2     4       1    7", "line 29: task 3: the row of its mode 1 should be here, but this is mode 2"},
		{"1           4", "2           4", "line 19: task 2: it announces 2 successors but lists 1"},
		{"1           4", "1           9", "line 19: task 2: successor 9 is unknown"},
		{"1           4", "1           1", "line 19: task 2: job 1 is the dummy start"},
		{"1          0", "1          1  2", "line 22: task 5: the last job is the dummy end"},
		{"   3        1 ", "   2        1 ", "line 20: task 3: its row should be here, but this is job 2"},
		{"  1      1     0", "  1      1     2", "line 27: task 1: the first and the last job must be dummies, but this one has duration 2"},
		{
			"  5      1     0       0", "  5      1     0       1",
			"line 31: task 5: the first and the last job must be dummies, but this one needs 1 of resource R1",
		},
		{"1    7", "1", "line 29: task 3: it lists 1 demands for 2 resources"},
		{"1     4       1    7", "1", "line 29: task 3: its row is incomplete"},
		{"1    7", "1    x", `line 29: task 3: resource R2: demand "x" is not a number`},
		{"1     4", "1     99999999999999999999", "line 29: task 3: duration 99999999999999999999 is too large"},
		{"2   12\n", "2\n", "line 35: there are 1 capacities for 2 resources"},
		{"2   12\n", "2   12\n3 4\n", `line 36: "3 4" follows the last table`},
		{"2   12\n", "2   12\nfile with basedata: b\nPRECEDENCE RELATIONS:\n", "line 37: a second project follows"},
		{"2   12\n", "2   12\nmore\n", `line 36: "more" follows the last table`},
	} {
		_, err := Read([]byte(strings.Replace(strings.ReplaceAll(small, "\r", ""), c.old, c.replacement, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(small))
	f.Add([]byte(multiMode))
	f.Add([]byte(small[:len(small)/2]))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Read(data)
		if err != nil && !strings.HasPrefix(err.Error(), "line ") {
			t.Fatalf("the error has no line: %v", err)
		}
		if err == nil && p.Tasks[len(p.Tasks)-1].Place == "" {
			t.Fatal("the last task was never read")
		}
	})
}
