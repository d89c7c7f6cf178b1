package project

// A Calendar gives a date to each working time.
type Calendar struct{}

func (p *Project) validateCalendar() error { return nil }
