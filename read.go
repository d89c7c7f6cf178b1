package anchorplan

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/anchorplan/anchorplan/internal/format/patterson"
	"github.com/anchorplan/anchorplan/internal/format/planjson"
	"github.com/anchorplan/anchorplan/internal/format/projectjson"
	"github.com/anchorplan/anchorplan/internal/format/psplib"
	"github.com/anchorplan/anchorplan/internal/format/textenc"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

// ReadFile reads the project in the file at path, as [Read] does.
func ReadFile(path string, opts project.ReadOptions) (*project.Project, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, inFile(path, err)
	}
	defer file.Close()
	return Read(file, path, opts)
}

// Read reads and validates a project: project JSON, PSPLIB .sm and .mm, Patterson .rcp,
// a task table as CSV, TSV or XLSX, MS Project XML, ProjectLibre .pod, or Primavera XER or P6 XML.
//
// The content decides the format; where it does not, the extension of name
// does. The name also appears in messages, and names a project that has no name
// of its own. Read opens no file but the side tables that opts name, and none at all if
// opts.Files is set. Every error is a [*project.Error].
func Read(r io.Reader, name string, opts project.ReadOptions) (*project.Project, error) {
	data, err := readAll(r)
	if err != nil {
		return nil, inFile(name, err)
	}
	p, err := parseProject(data, name, opts)
	if err != nil {
		return nil, inFile(name, err)
	}
	p.Source = name
	p.ReadWith = opts
	p.ReadWith.Files = nil
	p.ReadWith.Resources = p.Table.Demanded(opts.Resources)
	if p.Name == "" && name != "" {
		base := filepath.Base(name)
		p.Name = cmp.Or(strings.TrimSuffix(base, filepath.Ext(base)), base)
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	return p, nil
}

// ReadPlan reads plan JSON; name is for messages. It checks the form of the
// plan, and [Verify] checks its claims. Every error is a [*project.Error].
func ReadPlan(r io.Reader, name string) (*project.Plan, error) {
	data, err := readAll(r)
	if err != nil {
		return nil, inFile(name, err)
	}
	data, err = textenc.DecodeStated(data, "")
	if err != nil {
		return nil, inFile(name, err)
	}
	plan, err := planjson.Read(data)
	if err != nil {
		return nil, inFile(name, err)
	}
	return plan, nil
}

func parseProject(data []byte, name string, opts project.ReadOptions) (*project.Project, error) {
	if err := refuseClosedFormat(name, data); err != nil {
		return nil, err
	}
	parse := parserFor(data, name)
	if parse == nil {
		return readPlanner(name, data, opts)
	}
	text, err := textenc.DecodeStated(data, opts.Encoding)
	if err != nil {
		return nil, err
	}
	p, err := parse(text)
	if err != nil {
		return nil, err
	}
	p.Source = name
	if err := applyReadOptions(p, data, opts); err != nil {
		return nil, err
	}
	return p, addOptionsToProject(p, opts)
}

// parserFor returns the parser for JSON, .sm or .rcp, or nil for a planner's file.
func parserFor(data []byte, name string) func([]byte) (*project.Project, error) {
	const headBytes = 4096
	head, _ := textenc.DecodeStated(data[:min(len(data), headBytes)], "") // what does not decode has no signature
	head = bytes.TrimSpace(head)
	for _, signature := range []string{"<", "PK\x03\x04", "ERMHDR"} { // XML, XLSX, XER
		if bytes.HasPrefix(head, []byte(signature)) {
			return nil
		}
	}
	switch {
	case bytes.HasPrefix(head, []byte("{")):
		return projectjson.Read
	case psplib.Detect(head):
		return psplib.Read
	case patterson.Detect(head):
		return patterson.Read
	}
	switch strings.ToLower(filepath.Ext(name)) {
	case ".json":
		return projectjson.Read
	case ".sm", ".mm":
		return psplib.Read
	case ".rcp":
		return patterson.Read
	}
	return nil
}

// readAll reads a whole input that is neither empty nor past the size limit.
func readAll(r io.Reader) ([]byte, error) {
	data, tooLarge, err := readUpTo(r, limits.FileBytes)
	switch {
	case err != nil:
		return nil, err
	case tooLarge:
		return nil, fmt.Errorf("the file is larger than the limit of %d MiB", limits.FileBytes>>20)
	case len(bytes.TrimSpace(data)) == 0:
		return nil, errors.New("the file is empty")
	}
	return data, nil
}

// readUpTo uses the size of a regular file to refuse it unread, or else to allocate once.
func readUpTo(r io.Reader, limit int64) (data []byte, tooLarge bool, err error) {
	limited := &io.LimitedReader{R: r, N: limit + 1}
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
			if info.Size() > limit {
				return nil, true, nil
			}
			buffer := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
			_, err = buffer.ReadFrom(limited)
			return buffer.Bytes(), limited.N == 0, err
		}
	}
	data, err = io.ReadAll(limited)
	return data, limited.N == 0, err
}

// inFile returns err as a *project.Error that names its file once.
func inFile(name string, err error) error {
	if fault, ok := errors.AsType[*project.Error](err); ok {
		fault.File = cmp.Or(fault.File, name)
		return err
	}
	if failed, ok := errors.AsType[*fs.PathError](err); ok && failed.Path == name {
		err = failed.Err
	}
	return &project.Error{File: name, Err: err}
}
