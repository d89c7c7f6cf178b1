package projectjson

import (
	"bytes"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

const pump = `{"format": "anchorplan/project/1", "name": "Pump", "unit": "day",
 "resources": [{"id": "crew", "capacity": 3}],
 "tasks": [{"duration": 4, "deviation": 0, "uses": {"crew": 2.5}, "id": "A", "name": "Drain \"\u00e9\" ]}"},
           {"id": "B", "duration": 2e0, "weight": 3.0, "due": 12, "deviation": null,
            "must_anchor": true}],
 "links": [{"from": "A", "to": "B", "type": "SS", "lag": -1}],
 "calendar": {"start": "2027-03-01"}}`

func TestRead(t *testing.T) {
	const one = project.One
	want := &project.Project{
		Name: "Pump", Unit: "day", Calendar: &project.Calendar{Start: "2027-03-01"},
		Resources: []project.Resource{{ID: "crew", Capacity: 3 * one, Place: "line 2"}},
		Tasks: []project.Task{
			{
				ID: "A", Name: `Drain "é" ]}`, Duration: 4 * one, Deviation: new(0 * one), Uses: map[string]project.Decimal{"crew": 5 * one / 2},
				Place: "line 3",
			},
			{ID: "B", Duration: 2 * one, Weight: new(int64(3)), Due: new(12 * one), MustAnchor: true, Place: "line 4"},
		},
		Links: []project.Link{{From: "A", To: "B", Type: project.SS, Lag: -one, Place: "line 6"}},
	}
	got, err := Read([]byte(pump))
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("%v\n%s", err, diff)
	}
}

func TestFaults(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{`"unit"`, `"units"`, `line 1: unknown key "units"; the keys here are format, name, unit,`},
		{`"must_anchor"`, `"anchor"`, `line 5: task B: unknown key "anchor"`},
		{`"must_anchor"`, `"Place"`, `line 5: task B: unknown key "Place"`},
		{`"must_anchor"`, `""`, `line 5: task B: unknown key ""`},
		{`"duration": 4`, `"Duration": 4`, `line 3: task A (Drain "é" ]}): unknown key "Duration"; keys are case-sensitive, so write "duration"`},
		{`"start"`, `"begin"`, `line 7: unknown key "begin"`},
		{`"lag"`, `"delay"`, `line 6: link from A to B: unknown key "delay"`},
		{`"due": 12`, `"due": 12, "d\u0075e": 13`, `line 4: task B: the key "due" is repeated`},
		{`"crew": 2.5`, `"crew": 2.5, "crew": 1`, `the key "crew" is repeated in uses`},
		{`"unit": "day"`, `"links": []`, `line 6: the key "links" is repeated`},

		{`"duration": 2e0, `, ``, `line 4: task B: the key "duration" is missing`},
		{`2e0`, `null`, `line 4: task B: the key "duration" is missing`},
		{`"id": "B", `, ``, `line 4: the key "id" is missing`},
		{`, "capacity": 3`, ``, `line 2: resource crew: the key "capacity" is missing`},
		{`"to": "B", `, ``, `line 6: link from A: the key "to" is missing`},

		{`2e0`, `"2"`, `line 4: task B: duration must be a number, not the text "2"`},
		{`2e0`, `1e400`, `line 4: task B: duration 1e400 is too large`},
		{`2e0`, `0.30000000000000004`, `line 4: task B: duration 0.30000000000000004 has too many decimal places`},
		{`3.0`, `1.5`, `line 4: task B: weight must be a whole number, not 1.5`},
		{`true`, `1`, `line 5: task B: must_anchor must be true or false, not 1`},
		{`"id": "B"`, `"id": 2`, `line 4: id must be text in quotes, not 2`},
		{`{"crew": 2.5}`, `["crew"]`, `uses must be an object, not a list`},
		{`2.5`, `null`, `uses.crew must be a number, not null`},
		{`[{"id": "crew", "capacity": 3}]`, `{"crew": 3}`, `line 2: resources must be a list, not an object`},
		{`"tasks": [`, `"tasks": [null, `, `line 3: a task must be an object, not null`},

		{`"format": "anchorplan/project/1", `, ``, `line 1: the key "format" is missing`},
		{`project/1"`, `project/4", "shifts": []`, `line 1: format "anchorplan/project/4" is newer`},
		{`project/1`, `plan/1`, `line 1: this is a plan, not a project`},
		{`anchorplan/project/1`, `other`, `line 1: format must be "anchorplan/project/3", not the text "other"`},
		{pump, `[]`, `line 1: a project must be an object, not a list`},

		{`true}`, `true,}`, `line 5: this is not valid JSON: invalid character '}'`},
		{`2e0`, `NaN`, `line 4: this is not valid JSON`},
		{`01"}}`, "01\"}}\n\n{}", `line 9: there is more after the end of the JSON`},
		{`2e0`, strings.Repeat("[", 1<<20), `line 4: the JSON is nested deeper than the limit of 100`},
		{`2e0`, "[" + strings.Repeat("0,", 1<<20), `line 4: a list or an object has more entries than the limit of 100000`},
		{`"tasks": [`, `"tasks": [` + strings.Repeat("{},", limits.Tasks), `tasks has more entries than the limit of 50000`},
	} {
		_, err := Read([]byte(strings.Replace(pump, c.old, c.replacement, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add([]byte(pump))
	f.Add([]byte(`{"tasks":[{"id":"\\","duration":0}],"format":"anchorplan/project/1"}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := Read(data)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "line ") {
				t.Fatalf("the error has no line: %v", err)
			}
			return
		}
		if p.Validate() != nil {
			return
		}
		var text bytes.Buffer
		if err := Write(&text, p); err != nil {
			t.Fatal(err)
		}
		if again, err := Read(text.Bytes()); err != nil || len(again.Tasks) != len(p.Tasks) {
			t.Fatalf("%v in\n%s", err, &text)
		}
	})
}
