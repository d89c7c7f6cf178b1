// Package readtest checks the readers of planners' files against one-line
// descriptions of the projects that they should give.
package readtest

import (
	"bytes"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

// Describe writes a project as one line: the unit, then each task with
// its duration and what else it states, the links, the capacities, the risks and the warnings.
func Describe(p *project.Project) string {
	parts := []string{p.Unit}
	for _, t := range p.Tasks {
		text := fmt.Sprintf("%s:%v", t.ID, t.Duration)
		if t.Deviation != nil {
			text += "+" + t.Deviation.String()
		}
		if t.Best != nil {
			text += ",best" + t.Best.String()
		}
		if t.Chance != nil {
			text += fmt.Sprint(",chance", *t.Chance)
		}
		for _, part := range [][2]string{
			{"@", t.Calendar}, {",began", t.ActualStart}, {",ended", t.ActualFinish}, {",from", t.ReleaseDate}, {",by", t.StartByDate},
			{",due", t.DueDate},
		} {
			if part[1] != "" {
				text += part[0] + part[1]
			}
		}
		if t.Done {
			text += ",done"
		}
		if t.Remaining != nil {
			text += ",left" + t.Remaining.String()
		}
		if t.Release != 0 {
			text += ",from" + t.Release.String()
		}
		if t.StartBy != nil {
			text += ",by" + t.StartBy.String()
		}
		if t.Due != nil {
			text += ",due" + t.Due.String()
		}
		if t.Weight != nil {
			text += fmt.Sprint(",w", *t.Weight)
		}
		if t.MustAnchor {
			text += ",fixed"
		}
		for _, id := range slices.Sorted(maps.Keys(t.Uses)) {
			text += fmt.Sprintf(",%s*%v", id, t.Uses[id])
		}
		parts = append(parts, text)
	}
	for _, l := range p.Links {
		text := l.From + ">" + l.To
		if l.Type != project.FS || l.Lag != 0 {
			text += fmt.Sprintf("/%s%v", l.Type, l.Lag)
		}
		if l.Calendar != "" {
			text += "@" + l.Calendar
		}
		parts = append(parts, text)
	}
	for _, r := range p.Resources {
		text := fmt.Sprintf("%s=%v", r.ID, r.Capacity)
		if r.Periods != nil {
			for _, period := range *r.Periods {
				text += fmt.Sprintf(",%s..%s=%v", period.From, period.To, period.Capacity)
			}
		}
		parts = append(parts, text)
	}
	for _, r := range p.Risks {
		delay, _ := r.Delay.MarshalJSON()
		text := fmt.Sprintf("%s?%v:%s>%s", r.ID, r.Chance, delay, strings.Join(r.Tasks, ","))
		parts = append(parts, strings.ReplaceAll(text, `"`, ""))
	}
	if p.StatusDate != "" {
		parts = append(parts, "status"+p.StatusDate)
	}
	for _, w := range p.Warnings {
		parts = append(parts, "!"+w.Code)
	}
	return strings.Join(parts, " ")
}

// A Case is a file and its description, or after "error: " a part of its refusal.
type Case struct {
	Name, File, Want string
	Opts             project.ReadOptions
}

// Check reads each case as a file with the given name.
func Check(t *testing.T, fileName string, cases []Case) {
	t.Helper()
	for _, c := range cases {
		p, err := anchorplan.Read(strings.NewReader(c.File), fileName, c.Opts)
		if part, refused := strings.CutPrefix(c.Want, "error: "); refused || err != nil {
			if !refused || err == nil || !strings.Contains(err.Error(), part) {
				t.Errorf("%s:\n got error %v\nwant %s", c.Name, err, c.Want)
			}
		} else if got := Describe(p); got != c.Want {
			t.Errorf("%s:\n got %s\nwant %s", c.Name, got, c.Want)
		}
	}
}

// Fuzz checks that whatever is read can be written as project JSON and read again.
func Fuzz(f *testing.F, cases []Case) {
	for _, c := range cases {
		f.Add([]byte(c.File))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		p, err := anchorplan.Read(bytes.NewReader(data), "plan", project.ReadOptions{})
		if err != nil {
			return
		}
		var text bytes.Buffer
		if err := anchorplan.WriteProject(&text, p); err != nil {
			t.Fatal(err)
		}
		if _, err := anchorplan.Read(&text, "plan.json", project.ReadOptions{}); err != nil {
			t.Fatal(err)
		}
	})
}

// Columns returns options that map each field to the title after it.
func Columns(pairs ...string) project.ReadOptions {
	opts := project.ReadOptions{Columns: map[string]string{}}
	for pair := range slices.Chunk(pairs, 2) {
		opts.Columns[pair[0]] = pair[1]
	}
	return opts
}
