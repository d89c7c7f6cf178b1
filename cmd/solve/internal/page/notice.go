package page

import (
	"github.com/anchorplan/anchorplan/internal/advice"
	"github.com/anchorplan/anchorplan/project"
)

// A notice is a warning or a refusal in the command's words, with remedies in place of its flags.
type notice struct {
	Code     string           `json:"code,omitempty"`
	Text     string           `json:"text"`
	Count    int              `json:"count,omitempty"`
	Example  string           `json:"example,omitempty"`
	Remedies []advice.Setting `json:"remedies,omitempty"`
}

func noticeOf(message string, a advice.Advice) *notice {
	remedies := a.Settings()
	for k, s := range remedies {
		if s.Option == advice.IgnoreResource { // the page has a switch for each resource
			remedies[k] = s.Option.For(s.Value, "")
		}
	}
	return &notice{Text: a.Omit(message), Remedies: remedies}
}

// refusal returns nil for a nil error.
func refusal(err error) *notice {
	if err == nil {
		return nil
	}
	return noticeOf(err.Error(), advice.Of(err))
}

func notices(warnings []project.Warning) []*notice {
	all := make([]*notice, len(warnings))
	for k, w := range warnings {
		all[k] = noticeOf(w.Message, w.Advice)
		all[k].Code, all[k].Count, all[k].Example = w.Code, w.Count, w.Advice.Omit(w.Example)
	}
	return all
}
