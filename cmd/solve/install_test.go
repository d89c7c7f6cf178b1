package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestInstalledCommandRunsElsewhere(t *testing.T) {
	workspace(t)
	out, err := exec.Command(installed(t), "pump.json", "--budget", "1", "-o", "plan.html", "--cpuprofile", "cpu.prof").CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	wantText(t, string(out), "7.5 days")
	wantText(t, get(t, "plan.html"), "Drain")
	wantText(t, get(t, "cpu.prof"), "\x1f\x8b") // a profile is gzipped
}

const embedder = `package main

import (
	"context"
	"fmt"
	"log"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

func main() {
	p, err := anchorplan.ReadFile("pump.json", project.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	plan, err := anchorplan.Solve(context.Background(), p, anchorplan.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(plan.Status, plan.WorstCaseMakespan, anchorplan.Verify(p, plan))
}
`

func TestSeparateModuleEmbedsTheLibrary(t *testing.T) {
	const module = "github.com/anchorplan/anchorplan"
	workspace(t)
	// The library's own requirements are copied, so the build needs no network.
	requirements := strings.Replace(get(t, filepath.Join(moduleRoot, "go.mod")), module, "example.com/embedder", 1)
	put(t, "go.mod", fmt.Sprintf("%s\nrequire %s v0.0.0\nreplace %[2]s => %q\n", requirements, module, moduleRoot))
	put(t, "go.sum", get(t, filepath.Join(moduleRoot, "go.sum")))
	put(t, "main.go", embedder)
	out, err := goCommand(".", "run", ".").CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	wantText(t, string(out), "optimal 8.5 <nil>\n")
}
