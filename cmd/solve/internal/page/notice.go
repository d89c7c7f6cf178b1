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
	return &notice{Text: a.Omit(message), Remedies: a.Settings()}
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
