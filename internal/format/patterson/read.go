// Package patterson reads Patterson's .rcp format.
//
// A file is a stream of numbers in which line breaks mean nothing: the counts
// of jobs and resources, each capacity, and then for each job its duration, its
// demands, the count of its successors and their numbers.
package patterson

import (
	"errors"
	"fmt"

	"github.com/anchorplan/anchorplan/internal/format/numbered"
	"github.com/anchorplan/anchorplan/project"
)

// Detect reports whether the head of a file has only whole numbers in its first words.
func Detect(head []byte) bool {
	const least, enough = 2, 8
	r := reader{text: string(head)}
	for count := range enough {
		word := r.next()
		if word == "" {
			return count >= least
		}
		for _, c := range word {
			if c != '-' && (c < '0' || c > '9') {
				return false
			}
		}
	}
	return true
}

// Read decodes a file. An error is a [*project.Error] without a File.
func Read(data []byte) (*project.Project, error) {
	r := reader{text: string(data), line: 1}
	b, err := r.header()
	if err != nil {
		return nil, numbered.Fault(r.line, 0, err)
	}
	for job := 1; job <= b.Jobs; job++ {
		if err := r.job(b, job); err != nil {
			return nil, numbered.Fault(r.line, job, err)
		}
	}
	if word := r.next(); word != "" {
		return nil, numbered.Fault(r.line, 0, fmt.Errorf("%.40q follows the last of the %d jobs", word, b.Jobs))
	}
	return b.Project(), nil
}

type reader struct {
	text string
	line int // of the last word
}

// next returns the next word, or "" at the end.
func (r *reader) next() string {
	start := 0
	line := r.line
	for ; start < len(r.text) && isSpace(r.text[start]); start++ {
		if r.text[start] == '\n' {
			line++
		}
	}
	end := start
	for end < len(r.text) && !isSpace(r.text[end]) {
		end++
		r.line = line
	}
	word := r.text[start:end]
	r.text = r.text[end:]
	return word
}

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

// each passes the next count words to use.
func (r *reader) each(count int, use func(k int, word string) error) error {
	for k := range count {
		word := r.next()
		if word == "" {
			return errors.New("the file ends before its last job is complete; it may be truncated")
		}
		if err := use(k, word); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) count(what string) (value int, err error) {
	err = r.each(1, func(_ int, word string) error {
		value, err = numbered.Count(what, word)
		return err
	})
	return value, err
}

func (r *reader) header() (*numbered.Builder, error) {
	jobs, err := r.count("the job count")
	if err != nil {
		return nil, err
	}
	resources, err := r.count("the resource count")
	if err != nil {
		return nil, err
	}
	b, err := numbered.New(jobs, resources)
	if err != nil {
		return nil, err
	}
	return b, r.each(resources, func(k int, word string) error { return b.Capacity(k, word, r.line) })
}

func (r *reader) job(b *numbered.Builder, job int) error {
	if err := r.each(1, func(_ int, word string) error { return b.Duration(job, word, r.line) }); err != nil {
		return err
	}
	if err := r.each(b.Resources, func(k int, word string) error { return b.Demand(job, k, word) }); err != nil {
		return err
	}
	successors, err := r.count("the successor count")
	if err != nil {
		return err
	}
	return r.each(successors, func(_ int, word string) error { return b.Successor(job, word, r.line) })
}
