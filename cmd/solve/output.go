package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/anchorplan/anchorplan/cmd/solve/internal/atomicfile"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/console"
)

// namePlaceholder in an output path stands for the name of the input file.
const namePlaceholder = "{name}"

// formats maps an extension, without its dot, to the function that writes a T in that format.
type formats[T any] map[string]func(io.Writer, T) error

// outputs is the -o flags of a command whose result is a T.
type outputs[T any] struct {
	formats  formats[T]
	patterns []string
	json     bool
}

// register adds -o. The usage text says what is written.
func (o *outputs[T]) register(cmd *cobra.Command, f formats[T], usage string) {
	o.formats = f
	var dotted []string
	for _, format := range slices.Sorted(maps.Keys(f)) {
		dotted = append(dotted, "."+format)
	}
	extensions := either(dotted)
	group(cmd, groupOutput, func(flags *pflag.FlagSet) {
		flags.VarP(value{set: func(path string) error {
			if f[extension(path)] == nil {
				return fmt.Errorf("want a file that ends in %s", extensions)
			}
			o.patterns = append(o.patterns, path)
			return nil
		}}, "output", "o", usage+": "+extensions+"; repeatable")
	})
}

func (o *outputs[T]) registerJSON(cmd *cobra.Command, usage string) {
	group(cmd, groupOutput, func(flags *pflag.FlagSet) { flags.BoolVar(&o.json, "json", false, usage) })
}

// paths returns the files to write for the given inputs.
func (o *outputs[T]) paths(inputs ...string) []string {
	var paths []string
	for _, input := range inputs {
		for _, pattern := range o.patterns {
			paths = append(paths, named(pattern, input))
		}
	}
	return paths
}

func named(pattern, input string) string {
	return strings.ReplaceAll(pattern, namePlaceholder, stem(input))
}

// write writes result to each path. One failure does not stop the others. It
// returns the extensions that were written, and whether all were.
func (o *outputs[T]) write(a *app, paths []string, result T) (written []string, all bool) {
	for _, path := range paths {
		err := a.files.Write(path, func(w io.Writer) error { return o.formats[extension(path)](w, result) })
		a.fail(err)
		if err == nil {
			written = append(written, extension(path))
		}
	}
	return written, len(written) == len(paths)
}

// deliver writes the files, then prints record as JSON, or the text that show
// returns. The files come first, since a pipe can block. It reports whether the
// result is safe: no output failed, or its JSON got through.
func (o *outputs[T]) deliver(a *app, paths []string, result T, record any, show func() string) (safe bool) {
	written, all := o.write(a, paths, result)
	if o.json {
		a.printJSON(record)
	} else {
		a.print(show())
	}
	recorded := slices.Contains(written, "json") || o.json && a.stdoutErr == nil
	return recorded || all && (a.stdoutErr == nil || a.readerLeft())
}

func extension(path string) string {
	return strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), ".")
}

// checkOutputs reports, before any work is done, an output that cannot be
// written, that is also an input, or that two results would share.
func (a *app) checkOutputs(paths, inputs []string) error {
	if len(paths) == 0 {
		return nil
	}
	read := a.statInputs(inputs)
	taken := map[string]bool{}
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
			if k := slices.IndexFunc(read, func(input fs.FileInfo) bool { return os.SameFile(input, info) }); k >= 0 {
				return fmt.Errorf("cannot write %s: it is the input %s; choose another name", path, displayName(inputs[k]))
			}
		}
		target := atomicfile.Target(path)
		if taken[target] {
			return usagef("%s would be written twice; give each output a name of its own", path)
		}
		taken[target] = true
		if err := a.files.Check(path); err != nil {
			return err
		}
	}
	return nil
}

// statInputs identifies each input, even standard input when a file is
// redirected to it. The entry of a missing file is nil.
func (a *app) statInputs(inputs []string) []fs.FileInfo {
	infos := make([]fs.FileInfo, len(inputs))
	for k, input := range inputs {
		if file, ok := a.stdin.(*os.File); ok && input == stdinPath {
			infos[k], _ = file.Stat()
		} else {
			infos[k], _ = os.Stat(input)
		}
	}
	return infos
}

// rescue saves the JSON of a result that its outputs lost: in the temporary
// folder or, failing that, on standard error.
func (a *app) rescue(path string, record any) {
	file, err := os.CreateTemp("", "solve-*.json")
	if err == nil {
		if errors.Join(writeJSON(file, record), file.Close()) == nil {
			a.console.Linef("solve: %s: the result is saved in %s", displayName(path), file.Name())
			return
		}
		_ = os.Remove(file.Name())
	}
	if line, err := json.Marshal(record); err == nil {
		a.console.Linef("solve: %s: the result could not be saved, so here it is:", displayName(path))
		a.console.Linef("%s", console.CleanJSON(line))
	}
}

// writeJSON writes value as one line.
func writeJSON(w io.Writer, value any) error { return json.NewEncoder(w).Encode(value) }

// A stoppable writer fails once ctx ends, which abandons a long write.
type stoppable struct {
	ctx context.Context
	w   io.Writer
}

func (s stoppable) Write(data []byte) (int, error) {
	if s.ctx.Err() != nil {
		return 0, errInterrupted
	}
	return s.w.Write(data)
}
