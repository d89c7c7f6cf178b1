package page

import (
	"encoding/json"
	"fmt"
	"mime"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan/internal/advice"
)

func TestOnlyThePageItselfIsAnswered(t *testing.T) {
	c := start(t, nil)
	s := c.server
	other := start(t, nil).server
	if other.secret == s.secret || len(s.secret) < 26 || !strings.HasPrefix(s.Address(), "http://127.0.0.1:") {
		t.Errorf("the addresses are %s and %s", s.Address(), other.Address())
	}
	c.begin(pumpFile()).result()
	changes := map[string]func(*http.Request){
		"no secret":      func(r *http.Request) { r.URL.Path = strings.TrimPrefix(r.URL.Path, "/"+s.secret) },
		"short secret":   func(r *http.Request) { r.URL.Path = strings.Replace(r.URL.Path, s.secret, s.secret[1:], 1) },
		"long secret":    func(r *http.Request) { r.URL.Path = strings.Replace(r.URL.Path, s.secret, s.secret+"A", 1) },
		"another host":   func(r *http.Request) { r.Host = strings.Replace(s.host(), "127.0.0.1", "planner.test", 1) },
		"another port":   func(r *http.Request) { r.Host = "127.0.0.1:1" },
		"another origin": func(r *http.Request) { r.Header.Set("Origin", "http://planner.test") },
		"no true origin": func(r *http.Request) { r.Header.Set("Origin", "null") },
	}
	routes := []string{"GET ", "GET main.js", "GET blank.xlsx", "POST read", "POST plan", "POST runs/1/stop", "GET runs/1/report",
		"GET runs/1/plan/json"}
	for _, route := range routes {
		method, path, _ := strings.Cut(route, " ")
		request := func() *http.Request {
			r := c.form(t.Context(), path, pumpFile())
			r.Method = method
			r.Header.Set("Origin", s.origin())
			return r
		}
		got := c.send(request())
		if got.status >= 300 || !strings.Contains(got.header.Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%s: status %d with the header %v", route, got.status, got.header)
		}
		for name, change := range changes {
			r := request()
			change(r)
			if got := c.send(r); got.status != http.StatusForbidden || strings.Contains(got.text, s.secret) {
				t.Errorf("%s with %s: status %d and %q", route, name, got.status, got.text)
			}
		}
	}
	c.want(c.send(must(http.NewRequest(http.MethodGet, strings.TrimSuffix(s.Address(), "/"), nil))), http.StatusOK, "<title>anchorplan")
}

func TestNoPathIsOpened(t *testing.T) {
	c := start(t, nil)
	onDisk := filepath.Join(t.TempDir(), "risks.csv")
	const risks = "ID,Deviation\nA,9\n"
	must(0, os.WriteFile(onDisk, []byte(risks), 0o600))

	for _, option := range []advice.Option{"risks", "options", "history", "start", "output", "proof", "cpuprofile", "budget capacity"} {
		got := c.read(pumpFile(), entered(entries{Settings: []advice.Setting{option.To(onDisk)}}))
		if got.Refusal == nil || got.Refusal.Text != fmt.Sprintf("the page has no option %q", option) {
			t.Errorf("%s: %+v", option, got.Refusal)
		}
	}

	c.begin(pumpFile(), upload{"risks", "risks.csv", risks}).result()
	naming := strings.Replace(c.get("runs/1/plan/json").text, `"risks.csv"`, string(must(json.Marshal(onDisk))), 1)
	saved := upload{"plan", "plan.json", naming}
	got := c.read(pumpFile(), saved).Refusal
	const missing = "plan.json was made with the table risks.csv, which is not here"
	if got == nil || got.Text != missing || got.Remedies[0].Option != advice.Risks {
		t.Errorf("a plan that names a path: %+v", got)
	}
	if got := c.read(pumpFile(), saved, upload{"risks", "risks.csv", risks}).Refusal; got != nil {
		t.Errorf("with the table given: %+v", got)
	}
}

func TestNamesStayText(t *testing.T) {
	c := start(t, nil)
	for given, want := range map[string]string{
		`C:\plans\a "b"; c.csv`: `a "b"; c`, "../../up.csv": "up", "план\u202e.csv": "план_", "-o.csv": "-o",
	} {
		s := c.begin(upload{"project", given, pump})
		s.result()
		got := c.get(fmt.Sprintf("runs/%d/plan/html", s.run))
		kind, params, err := mime.ParseMediaType(got.header.Get("Content-Disposition"))
		if err != nil || kind != "attachment" || params["filename"] != want+"-plan.html" {
			t.Errorf("%s: %v", given, got.header)
		}
	}
	if got := baseName("a\r\nb.csv"); got != "a__b.csv" {
		t.Errorf("a name with a line break became %q", got)
	}
	f := &form{project: &file{name: "-a b.csv"}, plan: &file{name: "it's.json"}}
	if got, want := commandLine(f, []string{"--project", ""}), `solve replan './-a b.csv' 'it'\''s.json' --project ''`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestMalformedRequests(t *testing.T) {
	c := start(t, nil)
	c.want(c.post("read"), http.StatusBadRequest, "a file is missing")
	c.want(c.post("read", pumpFile(), pumpFile()), http.StatusBadRequest, `"project" too many`)
	c.want(c.post("plan", pumpFile(), upload{"entries", "", `{"other": 1}`}), http.StatusBadRequest, "unknown field")
	c.want(c.post("read", pumpFile(), upload{"risks", "pump.csv", "ID,Weight\nA,2"}), http.StatusOK, "two files are named pump.csv")
	c.want(c.post("read", pumpFile(), entered(entries{Assign: &assignment{9, "name"}})), http.StatusUnprocessableEntity, "column 10")
	c.begin(pumpFile()).result()
	c.want(c.get("runs/1/plan/doc"), http.StatusUnprocessableEntity, "the formats are")
	c.want(c.get("runs/1/tables/0"), http.StatusNotFound, "")
	unmeasured := c.form(t.Context(), "read", pumpFile())
	unmeasured.ContentLength = -1
	c.want(c.send(unmeasured), http.StatusLengthRequired, "length")
}
