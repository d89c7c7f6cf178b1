// Package study supports runs over many files: it lists them, splits them into
// shards, and keeps a log of results from which a killed run resumes.
package study

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// Extensions returns the extensions by which a project is recognised in a folder.
func Extensions() []string {
	return []string{"sm", "mm", "rcp", "json", "csv", "tsv", "xlsx", "xml", "xer"}
}

// A List is the files of a study.
type List struct {
	Files []string
	// Folders says whether any argument was a folder.
	Folders bool
	// Others holds the files in those folders that are not projects.
	Others []string
}

// Expand replaces each folder in args by the projects in and below it, in
// natural order. Other arguments stay in place, whether they exist or not.
// Hidden files and the lock files of office programs are passed over.
func Expand(args []string) (List, error) {
	var list List
	for _, arg := range args {
		if info, err := os.Stat(arg); arg == "-" || err != nil || !info.IsDir() {
			list.Files = append(list.Files, arg)
			continue
		}
		list.Folders = true
		first := len(list.Files)
		if err := list.walk(arg); err != nil {
			return List{}, err
		}
		if len(list.Files) == first {
			return List{}, fmt.Errorf("%s: the folder holds no project (.%s)", arg, strings.Join(Extensions(), ", ."))
		}
		slices.SortFunc(list.Files[first:], compareNatural)
	}
	return list, nil
}

func (l *List) walk(folder string) error {
	root := folder + string(filepath.Separator) // so that a link to a folder is entered
	return filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || path == root {
			return err
		}
		hidden := strings.HasPrefix(entry.Name(), ".") || strings.HasPrefix(entry.Name(), "~$")
		switch {
		case hidden && entry.IsDir():
			return fs.SkipDir
		case hidden || entry.IsDir():
		case isProject(path):
			l.Files = append(l.Files, path)
		default:
			l.Others = append(l.Others, path)
		}
		return nil
	})
}

// isProject goes by the extension, but knows the solver's own JSON output. A
// file that cannot be opened counts, so that its fault is reported.
func isProject(path string) bool {
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), "."))
	if extension != "json" {
		return slices.Contains(Extensions(), extension)
	}
	file, err := os.Open(path)
	if err != nil {
		return true
	}
	defer file.Close()
	head, _ := io.ReadAll(io.LimitReader(file, 64))
	return !bytes.Contains(head, []byte(`"anchorplan/plan/`)) && !bytes.Contains(head, []byte(`"anchorplan/frontier/`))
}

// compareNatural orders runs of digits by value, so that j301_2 precedes j301_10.
func compareNatural(a, b string) int {
	x, y := a, b
	for x != "" && y != "" {
		m, n := digits(x), digits(y)
		order := 0
		if m == 0 || n == 0 {
			m, n, order = 1, 1, cmp.Compare(x[0], y[0])
		} else {
			u, v := strings.TrimLeft(x[:m], "0"), strings.TrimLeft(y[:n], "0")
			order = cmp.Or(cmp.Compare(len(u), len(v)), cmp.Compare(u, v))
		}
		if order != 0 {
			return order
		}
		x, y = x[m:], y[n:]
	}
	return cmp.Or(cmp.Compare(x, y), cmp.Compare(a, b))
}

// digits returns the length of the run of digits that starts s.
func digits(s string) int { return len(s) - len(strings.TrimLeft(s, "0123456789")) }

// A Shard is part Index of Count, counted from 1. The zero value is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads "I/N".
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	index, errIndex := strconv.Atoi(first)
	count, errCount := strconv.Atoi(second)
	if errIndex != nil || errCount != nil || index < 1 || index > count {
		return Shard{}, errors.New("want I/N with I from 1 to N, such as 3/8")
	}
	return Shard{index, count}, nil
}

// Of returns the shard's files. They are dealt out in turn, because neighbours
// in a benchmark set are about equally hard.
func (s Shard) Of(files []string) []string {
	if s.Count == 0 {
		return files
	}
	var mine []string
	for k, file := range files {
		if k%s.Count == s.Index-1 {
			mine = append(mine, file)
		}
	}
	return mine
}
