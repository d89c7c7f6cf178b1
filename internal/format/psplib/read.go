// Package psplib reads PSPLIB's .sm format, and its multi-mode .mm format, which MMLIB also uses:
// a header, and then the
// tables of successors, of durations and demands, and of capacities.
package psplib

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/internal/format/numbered"
	"github.com/anchorplan/anchorplan/internal/limits"
	"github.com/anchorplan/anchorplan/project"
)

const precedenceTitle = "PRECEDENCE RELATIONS"

// Detect reports whether the head of a file has a line of a PSPLIB header.
func Detect(head []byte) bool {
	l := lines{rest: string(head)}
	for l.advance(); l.text != ""; l.advance() {
		if l.has("file with basedata") || l.has("jobs (incl") || l.has(precedenceTitle+":") {
			return true
		}
	}
	return false
}

// Read decodes a file. An error is a [*project.Error] without a File.
func Read(data []byte) (*project.Project, error) {
	r := reader{lines: lines{rest: string(data), number: 1}}
	r.advance()
	for _, section := range []func() error{r.header, r.precedences, r.requests, r.capacities} {
		if err := section(); err != nil {
			return nil, numbered.Fault(r.number, r.job, err)
		}
	}
	p := r.b.Project()
	p.Warnings = r.warnings
	return p, nil
}

type reader struct {
	lines
	b        *numbered.Builder
	job      int   // whose row is being read, or 0
	modes    []int // how many each job has, counted from job 1
	warnings []project.Warning
}

// header reads up to the first table. Lines that do not bear on the schedule,
// such as the horizon and the generator's seed, are passed over.
func (r *reader) header() error {
	jobs, resources, consumed := -1, -1, 0
	for ; !r.has(precedenceTitle); r.advance() {
		var err error
		switch {
		case r.text == "" || r.cut:
			return r.unexpected("the PSPLIB header")
		case r.has("jobs"):
			jobs, err = r.value("the job count")
			if err == nil {
				r.b, err = numbered.New(jobs, max(resources, 0))
			}
		case r.has("- renewable"):
			resources, err = r.value("the resource count")
			if err == nil && jobs >= 0 {
				r.b, err = numbered.New(jobs, resources)
			}
		case r.has("projects"):
			err = r.atMost(1, "projects", "only a file of one project can be read")
		case r.has("- nonrenewable"):
			consumed, err = r.value("the count of non-renewable resources")
		case r.has("- doubly"):
			err = r.atMost(0, "doubly constrained resources", "state each as one renewable and one non-renewable resource")
		case r.has("pronr"):
			err = r.information()
		}
		if err != nil {
			return err
		}
	}
	switch {
	case jobs < 0:
		return errors.New(`the header has no "jobs" line`)
	case resources < 0:
		return errors.New(`the header has no "- renewable" line`)
	}
	return r.b.AddConsumed(consumed)
}

// value reads the count after the colon of a header line.
func (r *reader) value(what string) (int, error) {
	_, after, _ := strings.Cut(r.text, ":")
	for word := range strings.FieldsSeq(after) {
		return numbered.Count(what, word)
	}
	return 0, fmt.Errorf("%s is missing", what)
}

func (r *reader) atMost(limit int, what, reason string) error {
	count, err := r.value("the count of " + what)
	if err == nil && count > limit {
		return fmt.Errorf("the file has %d %s; %s", count, what, reason)
	}
	return err
}

// information reads the project's own row. Its due date and tardiness cost
// belong to another objective, but a release date would move the schedule.
func (r *reader) information() error {
	r.advance()
	words, err := r.row("the project information")
	if err != nil {
		return err
	}
	if len(words) > 2 && strings.Trim(words[2], "0") != "" && r.warnings == nil {
		r.warnings = []project.Warning{{
			Code: "project-release", Message: "the project's release date is not applied: times count from 0",
			Count: 1, Example: fmt.Sprintf("%s: %.40s", numbered.Place(r.number), words[2]),
		}}
	}
	return nil
}

// table reads a title, a heading and a row for each job. Every row begins with
// the job's number; use gets the words after that, and may read further lines.
func (r *reader) table(title string, use func(words []string) error) error {
	if err := r.expect(title, "the "+title+" table"); err != nil {
		return err
	}
	if err := r.expect("jobnr", "the heading of "+title); err != nil {
		return err
	}
	what := "its row in " + title
	for r.job = 1; r.job <= r.b.Jobs; r.job++ {
		words, err := r.row(what)
		if err != nil {
			return err
		}
		if err := r.checkRow(words); err != nil {
			return err
		}
		if err := use(words[1:]); err != nil {
			return err
		}
		r.advance()
	}
	r.job = 0
	return nil
}

func (r *reader) checkRow(words []string) error {
	if len(words) < 3 {
		return errors.New("its row is incomplete")
	}
	job, err := numbered.Count("the job number", words[0])
	if err != nil {
		return err
	}
	if job != r.job {
		return fmt.Errorf("its row should be here, but this is job %d: a job is missing, repeated or out of order", job)
	}
	return nil
}

func (r *reader) precedences() error {
	return r.table(precedenceTitle, func(words []string) error {
		modes, err := numbered.Count("the mode count", words[0])
		if err != nil {
			return err
		}
		if modes < 1 || modes > limits.Modes {
			return fmt.Errorf("it has %d modes, which is outside 1 to %d", modes, limits.Modes)
		}
		r.modes = append(r.modes, modes)
		words = words[1:]
		count, err := numbered.Count("the successor count", words[0])
		if err != nil {
			return err
		}
		if count != len(words)-1 {
			return fmt.Errorf("it announces %d successors but lists %d", count, len(words)-1)
		}
		for _, word := range words[1:] {
			if err := r.b.Successor(r.job, word, r.number); err != nil {
				return err
			}
		}
		return nil
	})
}

// requests reads a row for each mode. Only a job's first row begins with its number.
func (r *reader) requests() error {
	everyTaskHasModes := slices.Max(r.modes) > 1
	return r.table("REQUESTS/DURATIONS", func(words []string) (err error) {
		for mode := 1; ; mode++ {
			if err := r.request(mode, words); err != nil {
				return err
			}
			if everyTaskHasModes {
				r.b.EndMode(r.job)
			}
			if mode == r.modes[r.job-1] {
				return nil
			}
			r.advance()
			words, err = r.row(fmt.Sprint("the row of its mode ", mode+1))
			if err != nil {
				return err
			}
		}
	})
}

// request reads the number, the duration and the demands of one mode.
func (r *reader) request(mode int, words []string) error {
	if len(words)-2 != r.b.Resources && mode > 1 {
		return fmt.Errorf("the row of its mode %d has %d numbers, where %d resources need %d",
			mode, len(words), r.b.Resources, r.b.Resources+2)
	}
	if len(words)-2 != r.b.Resources {
		return fmt.Errorf("it lists %d demands for %d resources", len(words)-2, r.b.Resources)
	}
	stated, err := numbered.Count("the mode", words[0])
	if err != nil {
		return err
	}
	if stated != mode {
		return fmt.Errorf("the row of its mode %d should be here, but this is mode %d", mode, stated)
	}
	if err := r.b.Duration(r.job, words[1], r.number); err != nil {
		return err
	}
	for k, word := range words[2:] {
		if err := r.b.Demand(r.job, k, word); err != nil {
			return err
		}
	}
	return nil
}

func (r *reader) capacities() error {
	title := "RESOURCEAVAILABILITIES"
	if r.has("RESOURCE ") { // as in MMLIB
		title = "RESOURCE AVAILABILITIES"
	}
	if err := r.expect(title, "the RESOURCEAVAILABILITIES table"); err != nil {
		return err
	}
	if r.b.Resources > 0 {
		if err := r.capacityRow(); err != nil {
			return err
		}
	}
	return r.appendix()
}

// appendix passes over a table that follows the last one, such as the risks that some
// derived sets add. Numbers without a heading, or a second project, are a fault.
func (r *reader) appendix() error {
	if r.text == "" {
		return nil
	}
	heading := r.text
	place := numbered.Place(r.number)
	if len(strings.Fields(heading)) < 2 && !strings.HasSuffix(heading, ":") || !unicode.IsLetter(rune(heading[0])) && heading[0] != '#' {
		return fmt.Errorf("%.40q follows the last table", heading)
	}
	for ; r.text != ""; r.advance() {
		if r.has(precedenceTitle) {
			return errors.New("a second project follows the last table; give each a file of its own")
		}
	}
	remedy := advice.New("to plan with overruns, give them with {} or {}", advice.Risks, advice.Deviation)
	r.warnings = append(r.warnings, project.Warning{
		Code:    "ignored-table",
		Message: "a table after the end of the project is not read; " + remedy.Error(),
		Advice:  remedy,
		Count:   1, Example: fmt.Sprintf("%s: %.60s", place, strings.Join(strings.Fields(heading), " ")),
	})
	return nil
}

func (r *reader) capacityRow() error {
	if err := r.expect(r.b.Project().Resources[0].ID[:1], "the heading of RESOURCEAVAILABILITIES"); err != nil {
		return err
	}
	words, err := r.row("the line of capacities")
	if err != nil {
		return err
	}
	if len(words) != r.b.Resources {
		return fmt.Errorf("there are %d capacities for %d resources", len(words), r.b.Resources)
	}
	for k, word := range words {
		if err := r.b.Capacity(k, word, r.number); err != nil {
			return err
		}
	}
	r.advance()
	return nil
}
