package anchorplan_test

import (
	"bytes"
	"encoding/json"
	"os"
	"path"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

// The files under testdata/formatN use every field that format version N brought. They
// never change: every later release must open them whole.
func TestFormatFixtures(t *testing.T) {
	for _, plan := range []string{"format1/plan", "format2/plan", "format2/replanned", "format2/confidence", "format3/plan"} {
		t.Run(plan, func(t *testing.T) {
			checkFixtures(t, "testdata/"+path.Dir(plan)+"/project.json", "testdata/"+plan+".json")
		})
	}
}

func checkFixtures(t *testing.T, projectPath, planPath string) {
	p, err := anchorplan.ReadFile(projectPath, project.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	var written bytes.Buffer
	if err := anchorplan.WriteProject(&written, p); err != nil {
		t.Fatal(err)
	}
	keepsEveryKey(t, projectPath, written.Bytes())

	file, err := os.Open(planPath)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	plan, err := anchorplan.ReadPlan(file, planPath)
	if err != nil {
		t.Fatal(err)
	}
	text, err := json.Marshal(plan)
	if err != nil {
		t.Fatal(err)
	}
	keepsEveryKey(t, planPath, text)

	if err := anchorplan.Verify(p, plan); err != nil {
		t.Error(err)
	}
}

// keepsEveryKey compares a fixture with what was written from it, which may have further keys at the top.
func keepsEveryKey(t *testing.T, path string, written []byte) {
	t.Helper()
	original, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var want, got map[string]any
	if err := json.Unmarshal(original, &want); err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(written, &got); err != nil {
		t.Fatal(err)
	}
	for key := range want {
		if diff := cmp.Diff(want[key], got[key]); diff != "" {
			t.Errorf("%s: %s changed (-fixture +written):\n%s", path, key, diff)
		}
	}
}
