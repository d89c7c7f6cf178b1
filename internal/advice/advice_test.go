package advice_test

import (
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/anchorplan/anchorplan/internal/advice"
)

func TestAdviceIsPhrasedByItsFrontEnd(t *testing.T) {
	raised := []advice.Setting{advice.Capacity.For("night {} crew", "3"), advice.Capacity.For("crane", "2")}
	a := advice.New("use {}, or {} for all {}", raised, advice.NoResources, 2)
	boxed := func(s advice.Setting) string { return "<" + s.Value + ">" }
	message := "it needs more; " + a.Error() + ". That is all"
	for _, c := range [][2]string{
		{a.Error(), "use --capacity 'night {} crew=3' --capacity crane=2, or --no-resources for all 2"},
		{a.Omit(message), "it needs more. That is all"},
		{a.Rephrase(message, boxed), "it needs more; use <3> <2>, or <> for all 2. That is all"},
		{advice.Advice{}.Omit(message), message},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestOfferedSettingsReplaceTheSample(t *testing.T) {
	crew := advice.Capacity.For("crew", "2")
	a := advice.New("use {} or {}", advice.Capacity.Like("NAME=N"), advice.NoResources).Offering(crew)
	if diff := cmp.Diff([]advice.Setting{{Option: advice.NoResources}, crew}, a.Settings()); diff != "" {
		t.Error(diff)
	}
	data, err := json.Marshal(a)
	var back advice.Advice
	if err := errors.Join(err, json.Unmarshal(data, &back)); err != nil || back != a {
		t.Errorf("%s came back as %v: %v", data, back, err)
	}
	if json.Unmarshal([]byte(`[{"words":[],"named":[]}]`), &back) == nil {
		t.Error("a clause without words was taken")
	}
}

func TestOfFindsAllAdviceInAnError(t *testing.T) {
	cause := errors.New("it is no date")
	err := fmt.Errorf("plan.csv: %w; %w", advice.Fault(advice.StartDate, cause), advice.New("or try {}", advice.StatusDate))
	if got, want := advice.Of(err).Omit(err.Error()), "plan.csv: start date: it is no date"; got != want || !errors.Is(err, cause) {
		t.Errorf("got %q, want %q", got, want)
	}
	if advice.Of(cause) != (advice.Advice{}) || advice.Of(nil) != (advice.Advice{}) {
		t.Error("advice came from nowhere")
	}
}

// A flag in the text of a message would reach a web page, where nobody can type it.
func TestNoOtherLibraryPackageSpellsAFlag(t *testing.T) {
	flag := regexp.MustCompile(`(^|[ ("])--[a-z]{2}`)
	err := filepath.WalkDir("../..", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.IsDir() && slices.Contains([]string{".ci", ".git", "bench", "cmd", "examples", "scripts"}, entry.Name()):
			return fs.SkipDir
		case !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			if text, ok := node.(*ast.BasicLit); ok && flag.MatchString(text.Value) {
				t.Errorf("%s spells a flag: %s", path, text.Value)
			}
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
}
