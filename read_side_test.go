package anchorplan_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/anchorplan/anchorplan/internal/format/readtest"
	"github.com/anchorplan/anchorplan/project"
)

func TestSideTablesComeFromMemory(t *testing.T) {
	const risks = "id,deviation\nA,3\n"
	onDisk := filepath.Join(t.TempDir(), "risks.csv")
	if err := os.WriteFile(onDisk, []byte(risks), 0o600); err != nil {
		t.Fatal(err)
	}
	given := project.ReadOptions{Risks: "r.csv", Files: map[string][]byte{"r.csv": []byte(risks)}}
	forbidden := project.ReadOptions{Risks: onDisk, Files: map[string][]byte{}}
	const json = `{"format":"anchorplan/project/1","unit":"day","tasks":[{"id":"A","duration":4}]}`
	for _, file := range []string{"id,duration\nA,4\n", json} {
		readtest.Check(t, "plan", []readtest.Case{
			{Name: "given", File: file, Opts: given, Want: "day A:4+3"},
			{Name: "forbidden", File: file, Opts: forbidden, Want: "error: risks.csv: no file of this name was given"},
		})
	}
}
