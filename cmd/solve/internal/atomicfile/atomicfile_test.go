package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func text(s string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, s)
		return err
	}
}

// holds checks that path has the wanted contents and no draft beside it.
func holds(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); err != nil || string(got) != want {
		t.Errorf("%s holds %.20q (%v), want %q", path, got, err, want)
	}
	if drafts, _ := filepath.Glob(filepath.Join(filepath.Dir(path), ".solve-*")); drafts != nil {
		t.Errorf("drafts are left: %v", drafts)
	}
}

func existing(t *testing.T, mode os.FileMode) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "plan.json")
	if err := os.WriteFile(path, []byte("old"), mode); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestReplaceKeepsPermissions(t *testing.T) {
	path := existing(t, 0o600)
	if err := new(Writer).Write(path, text("new")); err != nil {
		t.Fatal(err)
	}
	holds(t, path, "new")
	if info, _ := os.Stat(path); runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the mode is %v", info.Mode())
	}
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	path, full := existing(t, 0o644), errors.New("full")
	err := new(Writer).Write(path, func(w io.Writer) error {
		return errors.Join(text(strings.Repeat("x", 1<<20))(w), full)
	})
	if !errors.Is(err, full) {
		t.Errorf("got %v", err)
	}
	holds(t, path, "old")
}

func TestAbandonRemovesTheDraft(t *testing.T) {
	var w Writer
	path := existing(t, 0o644)
	err := w.Write(path, func(out io.Writer) error {
		w.Abandon()
		holds(t, path, "old")
		return text("new")(out)
	})
	if err == nil || w.Write(path, text("new")) == nil {
		t.Error("a write succeeded after Abandon")
	}
	holds(t, path, "old")
}

func TestLinksAreFollowed(t *testing.T) {
	dir := t.TempDir()
	link := filepath.Join(dir, "link.json")
	if err := os.Symlink("real.json", link); err != nil {
		t.Skip("no symbolic links:", err)
	}
	for _, contents := range []string{"created", "replaced"} {
		if err := new(Writer).Write(link, text(contents)); err != nil {
			t.Fatal(err)
		}
		holds(t, filepath.Join(dir, "real.json"), contents)
	}
}

func TestCheck(t *testing.T) {
	var w Writer
	path := existing(t, 0o644)
	if err := w.Check(path); err != nil {
		t.Error(err)
	}
	holds(t, path, "old")
	for bad, want := range map[string]string{
		filepath.Dir(path):                         "it is a folder",
		filepath.Join(t.TempDir(), "no", "a.json"): "its folder does not exist",
		existing(t, 0o444):                         "it is read-only",
	} {
		if err := w.Check(bad); err == nil || err.Error() != "cannot write "+bad+": "+want {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
