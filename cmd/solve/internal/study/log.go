package study

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"

	"github.com/anchorplan/anchorplan/project"
)

// A Log is a file of results, one JSON object a line: a plan, with the keys
// "file" and "key" added. Where the system has file locks, several processes
// can share one.
type Log struct {
	file    *os.File
	regular bool // false for a pipe or a device, which is only written to
	done    map[string][]byte
	// Damaged lists the numbers of the lines that could not be read.
	Damaged []int
}

// label is what a line of the log adds to a plan.
type label struct {
	File string `json:"file"`
	Key  string `json:"key"`
}

// Open reads the log at path, or creates it. It removes a last line that a
// killed run left unfinished, and refuses a file that is not a log.
func Open(path string) (*Log, error) {
	info, err := os.Stat(path)
	l := &Log{regular: err != nil || info.Mode().IsRegular(), done: map[string][]byte{}}
	if !l.regular {
		l.file, err = os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		return l, err
	}
	l.file, err = os.OpenFile(path, os.O_RDWR|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return nil, err
	}
	unlock := lock(l.file)
	err = l.load(io.NewSectionReader(l.file, 0, math.MaxInt64))
	if err == nil {
		_, err = l.mendTail()
	}
	unlock()
	if err != nil {
		l.file.Close()
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return l, nil
}

func (l *Log) load(r io.Reader) error {
	lines := bufio.NewReader(r)
	for number := 1; ; number++ {
		line, err := lines.ReadBytes('\n')
		last := errors.Is(err, io.EOF)
		if err != nil && !last {
			return err
		}
		var head struct {
			Format, Key string
			Stopped     project.Stop
		}
		line = bytes.Trim(line, "\x00 \t\r\n") // a power cut can leave zeros
		switch {
		case len(line) == 0:
		case json.Unmarshal(line, &head) == nil && strings.HasPrefix(head.Format, "anchorplan/plan/"):
			if head.Stopped != project.StopInterrupt {
				l.done[head.Key] = line
			}
		case line[0] != '{' || json.Valid(line):
			return fmt.Errorf("line %d is not a result, so this is not a results file; choose another name", number)
		case !last:
			l.Damaged = append(l.Damaged, number)
		}
		if last {
			return nil
		}
	}
}

// mendTail makes the file end with a whole line, and returns its size.
func (l *Log) mendTail() (int64, error) {
	info, err := l.file.Stat()
	if err != nil {
		return 0, err
	}
	size := info.Size()
	for window := int64(1); ; window *= 16 {
		tail := make([]byte, min(window, size))
		if _, err := l.file.ReadAt(tail, size-int64(len(tail))); err != nil {
			return 0, err
		}
		at := bytes.LastIndexByte(tail, '\n')
		if at < 0 && window < size {
			continue
		}
		tail = tail[at+1:]
		switch {
		case len(tail) == 0:
			return size, nil
		case json.Valid(tail):
			_, err := l.file.WriteString("\n")
			return size + 1, err
		}
		size -= int64(len(tail))
		return size, l.truncate(size)
	}
}

// truncate goes by name, because Windows cannot shorten a file that is open for appending.
func (l *Log) truncate(size int64) error { return os.Truncate(l.file.Name(), size) }

// Lookup returns the plan that was under key when the log was opened, or nil.
func (l *Log) Lookup(key string) *project.Plan {
	var plan project.Plan
	if line, ok := l.done[key]; !ok || json.Unmarshal(line, &plan) != nil {
		return nil
	}
	return &plan
}

// Append adds a result. When it returns, the whole line is on the disk or, after
// an error, none of it.
func (l *Log) Append(file, key string, plan *project.Plan) error {
	line, err := json.Marshal(plan)
	if err != nil {
		return err
	}
	extra, err := json.Marshal(label{file, key})
	if err != nil {
		return err
	}
	line = fmt.Appendf(line[:len(line)-1], ",%s\n", extra[1:])
	if !l.regular {
		_, err := l.file.Write(line)
		return err
	}
	defer lock(l.file)()
	size, err := l.mendTail() // another process may have been killed since Open
	if err != nil {
		return err
	}
	if _, err := l.file.Write(line); err != nil {
		_ = l.truncate(size) // failing that, the next run mends it
		return err
	}
	return l.file.Sync()
}

// Close closes the file.
func (l *Log) Close() error { return l.file.Close() }
