// Package bench holds the studies that go test -bench runs. Its subfolders are
// commands that rebuild the paper's tables, measure speed and quality, and compare
// anchorplan with other solvers. README.md describes them all.
package bench
