package patterson

import (
	"strings"
	"testing"
)

const small = "5 2\n2 12\n\n0 0 0 2 2 3\n3 2 0 1\n 4\n4 1 7 1 5\n5 0 6 1 5\n0 0 0 0\n"

func TestPlaces(t *testing.T) {
	p, err := Read([]byte(small))
	if err != nil {
		t.Fatal(err)
	}
	if got := p.Tasks[0].Place + ", " + p.Links[0].Place + ", " + p.Resources[1].Place; got != "line 5, line 6, line 2" {
		t.Errorf("a task, its wrapped link and a resource are at %s", got)
	}
}

func TestNoResources(t *testing.T) {
	if p, err := Read([]byte("3 0  0 1 2  7 1 3  0 0")); err != nil || len(p.Tasks) != 1 || p.Tasks[0].Duration.String() != "7" {
		t.Errorf("got %+v, %v", p, err)
	}
}

func TestDetect(t *testing.T) {
	for head, want := range map[string]bool{
		small: true, "5 2": true, "2027": false, "2027\nid\tduration\n1\t4": false, "1,2,3\n4,5,6": false, "": false,
	} {
		if got := Detect([]byte(head)); got != want {
			t.Errorf("Detect(%q) = %v", head, got)
		}
	}
}

func TestFaults(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{"5 2", "x 2", `line 1: the job count "x" is not a whole number`},
		{"5 2", "5 -2", "line 1: the resource count -2 is negative"},
		{"5 2", "99999999999999999999 2", "line 1: the job count 99999999999999999999 is too large"},
		{"5 2", "50003 2", "line 1: 50001 tasks are more than the limit"},
		{"5 2", "6 2", "line 9: task 6: the file ends before its last job is complete"},
		{"2 12", "2 many", `line 2: resource R2: capacity "many" is not a number`},
		{"0 0 0 2", "1 0 0 2", "line 4: task 1: the first and the last job must be dummies"},
		{"7 1 5", "7 1 0", "line 7: task 3: successor 0 is unknown"},
		{"7 1 5", "7 1.5 5", `line 7: task 3: the successor count "1.5" is not a whole number`},
		{"0 0 0 0\n", "0 0 0 0\n7\n", `line 10: "7" follows the last of the 5 jobs`},
		{"2 0 1\n", "2 0 2000000 " + strings.Repeat("4 ", 1_000_001), "task 2: there are more links than the limit"},
	} {
		_, err := Read([]byte(strings.Replace(small, c.old, c.replacement, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(small))
	f.Add([]byte("3 0 0 1 2 7 1 3 0 0"))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Read(data)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "line ") {
				t.Fatalf("the error has no line: %v", err)
			}
			return
		}
		for _, l := range p.Links {
			if l.From == "1" || l.To == "1" {
				t.Fatalf("a link of the dummy start is kept: %+v", l)
			}
		}
	})
}
