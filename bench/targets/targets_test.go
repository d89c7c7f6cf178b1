package main

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/anchorplan/anchorplan/bench/internal/lab"
)

// runOn runs the row adjustable-j30 on one cached solve, proven 50 in 12 s.
func runOn(t *testing.T, known string) (output, folder string, err error) {
	folder = t.TempDir()
	if err := os.CopyFS(folder, fstest.MapFS{
		"reference/adjustable-j30.csv": {Data: []byte("instance,budget,deviation,deadline,lower,upper\nj301_1,3,ceil,," + known + "\n")},
		"cache": {Data: []byte(`{"instance":"j301_1","problem":"adjustable","budget":3,"round_up":true,"workers":2,` +
			`"limit":20,"seconds":12,"status":"optimal","objective":50,"bound":50}` + "\n")},
	}); err != nil {
		t.Fatal(err)
	}
	runner := &lab.Runner{PSPLIB: folder, CachePath: filepath.Join(folder, "cache"), Workers: 2, Log: io.Discard}
	s := survey{data: folder, out: folder, runner: runner}
	if err := s.runner.Open(); err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	err = s.run(t.Context(), &text, []string{"adjustable-j30"})
	return text.String(), folder, err
}

func TestRow(t *testing.T) {
	output, folder, err := runOn(t, "45,52")
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{
		"| Row | Work | Limit each | Measured |\n",
		"1 of them are open in the published results |\n",
		"5 s, read off the 20 s run | 0 of 1 (0.00%) proven |\n",
	} {
		if !strings.Contains(output, want) {
			t.Errorf("want %q in\n%s", want, output)
		}
	}
	optima, _ := os.ReadFile(filepath.Join(folder, "j30-optima.csv"))
	if string(optima) != "instance,budget,value,bound,status\nj301_1,3,50,50,optimal\n" {
		t.Errorf("the optima are %q", optima)
	}
}

func TestContradictionFails(t *testing.T) {
	if _, _, err := runOn(t, "51,52"); err == nil || !strings.Contains(err.Error(), "contradicts the known 51..52") {
		t.Errorf("the error is %v", err)
	}
}
