package study

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan/project"
)

const whole = `{"format":"anchorplan/plan/1","status":"optimal","objective":7,"key":"old"}`

func put(t testing.TB, path, contents string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(contents), 0o644); err != nil {
		t.Fatal(err)
	}
}

func TestExpand(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"j1_10.sm", "j1_2.sm", "j10_1.SM", "j2/a.json", "notes.txt", ".git/x.json", "~$book.xlsx"} {
		put(t, filepath.Join("set", name), "{}")
	}
	put(t, "set/plan.json", whole)
	got, err := Expand([]string{"z.sm", "set", "-"})
	want := List{
		Files:   []string{"z.sm", "set/j1_2.sm", "set/j1_10.sm", "set/j2/a.json", "set/j10_1.SM", "-"},
		Folders: true, Others: []string{"set/notes.txt", "set/plan.json"},
	}
	if diff := cmp.Diff(want, got, cmp.Transformer("slash", filepath.ToSlash)); err != nil || diff != "" {
		t.Error(err, diff)
	}
	if _, err := Expand([]string{t.TempDir()}); err == nil {
		t.Error("an empty folder is accepted")
	}
}

func FuzzShardsPartition(f *testing.F) {
	for _, seed := range []string{"1/1", "2/3", "9/9", "0/2", "3/2", "1/", "/", "-1/-1"} {
		f.Add(seed)
	}
	files := strings.Fields("a b c d e f g")
	f.Fuzz(func(t *testing.T, text string) {
		shard, err := ParseShard(text)
		if err != nil {
			return
		}
		if shard.Index < 1 || shard.Index > shard.Count {
			t.Fatalf("%q gave %v", text, shard)
		}
		var all []string
		for index := range min(shard.Count, len(files)) {
			all = append(all, Shard{index + 1, shard.Count}.Of(files)...)
		}
		slices.Sort(all)
		if !slices.Equal(all, files) {
			t.Errorf("the shards of %q hold %v", text, all)
		}
	})
}

// extend opens the log with the given contents, appends a plan, and returns the new contents.
func extend(t *testing.T, contents string) (*Log, []byte, error) {
	path := filepath.Join(t.TempDir(), "results.jsonl")
	put(t, path, contents)
	log, err := Open(path)
	if err == nil {
		defer log.Close()
		if err := log.Append("a.sm", "new", &project.Plan{Format: project.PlanFormat, Status: project.Feasible}); err != nil {
			t.Fatal(err)
		}
	}
	after, _ := os.ReadFile(path)
	return log, after, err
}

func TestLogMendsItsLastLine(t *testing.T) {
	for _, tail := range []string{"", "\n", "\n" + whole[:30], "\n{", "\n\x00\x00", "\n{\"a\":\"" + strings.Repeat("x", 100_000)} {
		log, after, err := extend(t, whole+tail)
		if err != nil {
			t.Fatal(err)
		}
		lines := bytes.Split(bytes.TrimSuffix(after, []byte("\n")), []byte("\n"))
		if len(lines) != 2 || string(lines[0]) != whole || !json.Valid(lines[1]) {
			t.Errorf("tail %.20q gave %.300q", tail, after)
		}
		if plan := log.Lookup("old"); plan == nil || plan.Objective != 7*project.One || log.Lookup("other") != nil {
			t.Errorf("tail %.20q: found %v", tail, plan)
		}
	}
}

func TestLogPassesOverDamageAndInterrupts(t *testing.T) {
	log, _, err := extend(t, whole[:30]+"\n"+strings.Replace(whole, `"objective":7`, `"stopped":"interrupt"`, 1)+"\n")
	if err != nil || !slices.Equal(log.Damaged, []int{1}) || log.Lookup("old") != nil {
		t.Errorf("got %+v, %v", log, err)
	}
}

func TestLogRefusesOtherFiles(t *testing.T) {
	for _, contents := range []string{"id,duration\nA,1", "{\n \"tasks\": []\n}", `{"tasks":[]}`} {
		if _, after, err := extend(t, contents); err == nil || string(after) != contents {
			t.Errorf("%q became %q (%v)", contents, after, err)
		}
	}
}

func FuzzLogLoad(f *testing.F) {
	for _, seed := range []string{whole + "\n", whole[:20], whole + "\n\x00", "{\n}\n", "[]"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, contents string) {
		log := &Log{done: map[string][]byte{}}
		if log.load(strings.NewReader(whole+"\n"+contents)) == nil && log.done["old"] == nil {
			t.Error("a whole line was lost")
		}
	})
}
