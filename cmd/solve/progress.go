package main

import (
	"fmt"
	"sync"
	"time"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/cmd/solve/internal/view"
)

// A meter holds what the status line shows. The solver only stores into it, so a
// slow terminal never holds up the search.
type meter struct {
	mu       sync.Mutex
	began    time.Time
	place    string // the position in a study
	progress *anchorplan.Progress
}

// startMeter shows progress, unless --quiet forbids it, until stop is called.
func (a *app) startMeter() (m *meter, stop func()) {
	m = &meter{began: time.Now()}
	if a.quiet {
		return m, func() {}
	}
	return m, a.console.Watch(m.status)
}

// nextFile notes that a study has done so many files and begins another.
func (m *meter) nextFile(done, total int, path string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.place, m.progress = fmt.Sprintf("%s %s  ", view.Bar(done, total), stem(path)), nil
}

// certifying notes that the search has made way for a certificate.
func (m *meter) certifying() {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.place, m.progress = m.place+"writing the certificate", nil
}

func (m *meter) update(progress anchorplan.Progress) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.progress = &progress
}

func (m *meter) status() (news, clock string) {
	m.mu.Lock()
	defer m.mu.Unlock()
	news = m.place
	if m.progress != nil {
		news += view.Progress(*m.progress)
	}
	return news, view.Clock(time.Since(m.began))
}
