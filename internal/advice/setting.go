package advice

import (
	"strings"

	"github.com/anchorplan/anchorplan/internal/phrase"
)

// An Option is something that the user can set. It has the name of the command's flag.
type Option string

// The options that messages speak of.
const (
	By              Option = "by"
	Calendar        Option = "calendar"
	Capacity        Option = "capacity"
	Column          Option = "column"
	Confidence      Option = "confidence"
	Deadline        Option = "deadline"
	Deviation       Option = "deviation"
	Distribution    Option = "distribution"
	Encoding        Option = "encoding"
	FitCapacities   Option = "fit-capacities"
	Holidays        Option = "holidays"
	IgnoreResource  Option = "ignore-resource"
	NominalDeadline Option = "nominal-deadline"
	NoResources     Option = "no-resources"
	Options         Option = "options"
	Project         Option = "project"
	Risks           Option = "risks"
	SoftDates       Option = "soft-dates"
	StartDate       Option = "start-date"
	StatusDate      Option = "status-date"
	Workdays        Option = "workdays"
)

// A Setting is an option, with as much of its value as is known.
type Setting struct {
	Option Option `json:"option"`
	// Key is the resource of a Capacity, the field of a Column or the name of a Calendar.
	Key string `json:"key,omitempty"`
	// Value is empty for a switch, and where the user has to supply it.
	Value string `json:"value,omitempty"`
	// Choices lists the values to choose from, if there is such a list.
	Choices []string `json:"choices,omitempty"`
	// Sample, if not empty, is what the command prints after the flag, such as NAME=N.
	Sample string `json:"sample,omitempty"`
}

// To returns the option with a value.
func (o Option) To(value string) Setting { return Setting{Option: o, Value: value} }

// For returns the option with a key and a value, which may be empty.
func (o Option) For(key, value string) Setting { return Setting{Option: o, Key: key, Value: value} }

// Like returns the option with a sample in place of a value.
func (o Option) Like(sample string) Setting { return Setting{Option: o, Sample: sample} }

// Like returns the setting with a sample.
func (s Setting) Like(sample string) Setting {
	s.Sample = sample
	return s
}

// Among returns the setting with the values to choose from.
func (s Setting) Among(choices []string) Setting {
	s.Choices = choices
	return s
}

// Flag phrases a setting as it is typed on the command line.
func Flag(s Setting) string {
	flag := "--" + string(s.Option)
	switch {
	case s.Sample != "":
		return flag + " " + s.Sample
	case s.Key != "" && s.Value != "":
		return flag + " " + phrase.ShellWord(s.Key+"="+s.Value)
	case s.Key != "":
		return flag + " " + s.Key
	case s.Value != "":
		return flag + " " + phrase.ShellWord(s.Value)
	}
	return flag
}

// plain phrases a setting for a reader who sets nothing.
func plain(s Setting) string {
	if s.Value != "" {
		return s.Value
	}
	return strings.TrimSpace(strings.ReplaceAll(string(s.Option), "-", " ") + " " + s.Key)
}
