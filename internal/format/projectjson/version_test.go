package projectjson

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
)

const dated = `{
  "format": "anchorplan/project/2",
  "unit": "hour",
  "calendar": {"start":"2027-03-01T08:00"},
  "calendars": {"kiln":{"week":{"mon":["00:00-24:00"]}}},
  "status_date": "2027-03-03",
  "resources": [
    {"id":"crane","capacity":2,"periods":[{"from":"2027-03-08","capacity":0}]}
  ],
  "tasks": [
    {"id":"A","duration":30,"calendar":"kiln","release":2,"due":"2027-03-19T12:00"},
    {"id":"B","duration":4,"release_date":"2027-03-04","release":1},
    {"id":"C","duration":4,"remaining":1,"actual_start":"2027-03-02"}
  ],
  "links": [
    {"from":"A","to":"B","lag":6,"calendar":"kiln"}
  ]
}
`

func TestVersion2IsWrittenAsItIsRead(t *testing.T) {
	p, err := Read([]byte(dated))
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := Write(&out, p); err != nil || out.String() != dated || p.Tasks[0].DueDate != "2027-03-19T12:00" {
		t.Errorf("%v\n%s", err, &out)
	}
	_, err = Read([]byte(strings.Replace(dated, `,"capacity":0`, "", 1)))
	if want := `line 8: resource crane: the key "capacity" is missing`; fmt.Sprint(err) != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func TestOnlyVersion2RunsANightIntoTheNextDay(t *testing.T) {
	for version, want := range map[int]string{1: "2027-03-05 00:00:00", 2: "2027-03-05 20:00:00"} {
		p, err := Read(fmt.Appendf(nil, `{"format": %q, "tasks": [], "calendar": {"start": "2027-03-01", "week": {"fri": ["20:00-06:00"]}}}`,
			format(version)))
		if err != nil {
			t.Fatal(err)
		}
		if start, _ := p.StartDate(0); !strings.HasPrefix(start.String(), want) || p.Version() != version {
			t.Errorf("version %d: work begins at %v, and it needs version %d", version, start, p.Version())
		}
	}
}
