// Package advice says, as data, which options would settle a warning, an error or a
// failed plan. No other library package spells a flag.
//
// A message holds its advice in the command's words, and has the [Advice] beside it:
//
//	a := advice.New("give the first day with {}", advice.StartDate)
//	err := fmt.Errorf("the project has no dates; %w", a) // ...; give the first day with --start-date
//
// The command prints the message as it is. Another front end gets the advice from [Of], or from
// the field Advice of a warning or a plan. It then drops the clause with [Advice.Omit], or words it
// anew with [Advice.Rephrase], and makes a control of each of its [Advice.Settings].
package advice

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// Advice is the clauses of a message that speak of options. It is comparable, and the zero value
// advises nothing. It is an error too, so that %w puts it into one.
type Advice struct {
	encoded string // the clauses as JSON
}

// A clause is words with settings between them.
type clause struct {
	Words []string  `json:"words"` // one more than Named
	Named []Setting `json:"named"`
	// Offered, if any, takes the place of the named settings of the same options.
	Offered []Setting `json:"offered,omitempty"`
}

// New returns a clause in which each {} stands for the next argument. An [Option], a [Setting] or
// a slice of settings is kept as data, and so is what other Advice names. Anything else is printed.
func New(template string, args ...any) Advice {
	c := clause{Words: []string{""}}
	for _, arg := range args {
		before, after, _ := strings.Cut(template, "{}")
		c.write(before)
		c.add(arg)
		template = after
	}
	c.write(template)
	return encode([]clause{c})
}

func (c *clause) write(text string) { c.Words[len(c.Words)-1] += text }

func (c *clause) add(arg any) {
	switch arg := arg.(type) {
	case Option:
		c.add(Setting{Option: arg})
	case Setting:
		c.Named = append(c.Named, arg)
		c.Words = append(c.Words, "")
	case []Setting:
		for k, s := range arg {
			if k > 0 {
				c.write(" ")
			}
			c.add(s)
		}
	case Advice:
		for _, inner := range arg.clauses() {
			c.write(inner.Words[0])
			c.Words = append(c.Words, inner.Words[1:]...)
			c.Named = append(c.Named, inner.Named...)
			c.Offered = append(c.Offered, inner.Offered...)
		}
	default:
		c.write(fmt.Sprint(arg))
	}
}

// Offering returns a with the real settings behind a sample such as NAME=N, in place of any
// that it offered before. Its words stay the same.
func (a Advice) Offering(settings ...Setting) Advice {
	clauses := a.clauses()
	if len(clauses) > 0 {
		clauses[0].Offered = settings
	}
	return encode(clauses)
}

// Join returns the clauses of all, for a message that has several.
func Join(all ...Advice) Advice {
	var clauses []clause
	for _, a := range all {
		clauses = append(clauses, a.clauses()...)
	}
	return encode(clauses)
}

// Of returns all the advice that err wraps.
func Of(err error) Advice {
	switch err := err.(type) { //nolint:errorlint // this walks the tree itself, since errors.As stops at the first
	case Advice:
		return err
	case interface{ Unwrap() error }:
		return Of(err.Unwrap())
	case interface{ Unwrap() []error }:
		var all Advice
		for _, inner := range err.Unwrap() {
			all = Join(all, Of(inner))
		}
		return all
	}
	return Advice{}
}

// Fault returns err as a fault in the value of an [Option] or a [Setting]: "--start-date: err".
func Fault[S Option | Setting](subject S, err error) error { return &fault{New("{}", subject), err} }

type fault struct {
	subject Advice
	err     error
}

func (f *fault) Error() string   { return f.subject.Error() + ": " + f.err.Error() }
func (f *fault) Unwrap() []error { return []error{f.subject, f.err} }

// Cause returns the error that [Fault] was given, or else err.
func Cause(err error) error {
	if f, ok := err.(*fault); ok { //nolint:errorlint // a wrapper's words must not be lost
		return f.err
	}
	return err
}

// Settings returns what the user may set. An option that is named twice, once with a value, counts once.
func (a Advice) Settings() []Setting {
	var all []Setting
	for _, c := range a.clauses() {
		for _, s := range c.Named {
			if !slices.ContainsFunc(c.Offered, func(offered Setting) bool { return offered.Option == s.Option }) {
				all = append(all, s)
			}
		}
		all = append(all, c.Offered...)
	}
	valued := map[[2]string]bool{}
	for _, s := range all {
		if s.Value != "" {
			valued[[2]string{string(s.Option), s.Key}] = true
		}
	}
	return slices.DeleteFunc(all, func(s Setting) bool { return s.Value == "" && valued[[2]string{string(s.Option), s.Key}] })
}

// Phrase returns the clauses, with each setting in the words of name.
func (a Advice) Phrase(name func(Setting) string) string {
	var texts []string
	for _, c := range a.clauses() {
		texts = append(texts, c.phrase(name))
	}
	return strings.Join(texts, "; ")
}

func (c clause) phrase(name func(Setting) string) string {
	var text strings.Builder
	for k, s := range c.Named {
		text.WriteString(c.Words[k] + name(s))
	}
	return text.String() + c.Words[len(c.Named)]
}

// Error returns the clauses in the command's words.
func (a Advice) Error() string { return a.Phrase(Flag) }

// Rephrase returns a message that holds a, with each setting in the words of name.
func (a Advice) Rephrase(message string, name func(Setting) string) string {
	for _, c := range a.clauses() {
		message = strings.Replace(message, c.phrase(Flag), c.phrase(name), 1)
	}
	return message
}

// Omit returns a message that holds a, without the clauses that follow a semicolon or a comma or stand
// in brackets. The message needs any other, which therefore stays, with no flag in it.
func (a Advice) Omit(message string) string {
	for _, c := range a.clauses() {
		text := c.phrase(Flag)
		message = strings.NewReplacer("; "+text, "", ", "+text, "", " ("+text+")", "").Replace(message)
	}
	return a.Rephrase(message, plain)
}

// Equal reports whether a == other.
func (a Advice) Equal(other Advice) bool { return a == other }

// MarshalJSON writes a list of clauses, each with its "words", the settings "named" between those,
// and any that are "offered".
func (a Advice) MarshalJSON() ([]byte, error) {
	if a.encoded == "" {
		return []byte("[]"), nil
	}
	return []byte(a.encoded), nil
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (a *Advice) UnmarshalJSON(data []byte) error {
	var clauses []clause
	if err := json.Unmarshal(data, &clauses); err != nil {
		return err
	}
	for _, c := range clauses {
		if len(c.Words) != len(c.Named)+1 {
			return fmt.Errorf("a clause of advice has %d words around %d settings", len(c.Words), len(c.Named))
		}
	}
	*a = encode(clauses)
	return nil
}

func encode(clauses []clause) Advice {
	if len(clauses) == 0 {
		return Advice{}
	}
	data, _ := json.Marshal(clauses) // they hold only text
	return Advice{string(data)}
}

func (a Advice) clauses() (clauses []clause) {
	if a.encoded != "" {
		_ = json.Unmarshal([]byte(a.encoded), &clauses) // encode wrote it
	}
	return clauses
}
