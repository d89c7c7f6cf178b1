package page

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/internal/job"
)

const pump = "ID,Name,Duration,Worst case,Predecessors,Resources\nA,Drain,4,6,,crew[2]\nB,Open,2,3,A,crew[2]\nC,Close,1,2,B,crane\n"

// A client talks to a server that its test has started.
type client struct {
	*testing.T
	server *Server
}

// start serves with one worker and no time limit. Of the flags it heeds only --risks: the browser's tests have the real parser.
func start(t *testing.T, change func(*capacity)) client {
	t.Helper()
	parse := func(flags []string, _ bool) (job.Request, func(string) bool, error) {
		request := job.Request{Solve: anchorplan.Options{Workers: 1, TimeLimit: anchorplan.NoTimeLimit}}
		at := slices.Index(flags, "--risks")
		if at >= 0 {
			request.Read.Risks = flags[at+1]
		}
		return request, func(flag string) bool { return flag == "risks" && at >= 0 }, nil
	}
	limits := defaultCapacity()
	if change != nil {
		change(&limits)
	}
	server := must(listen(0, Command{Parse: parse, BeforeSolve: func(int, int) {}}, limits))
	served := make(chan error)
	go func() { served <- server.Serve(t.Context()) }()
	t.Cleanup(func() {
		if err := <-served; err != nil {
			t.Error(err)
		}
	})
	return client{t, server}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// endless returns a project that no solve finishes.
func endless() upload {
	var text bytes.Buffer
	p := must(generate.Project(generate.Spec{Tasks: 150, RF: 1, RS: 0.15, Seed: 1}))
	must(0, anchorplan.WriteProject(&text, p))
	return upload{"project", "hard.json", text.String()}
}

type upload struct{ role, name, text string }

func pumpFile() upload { return upload{"project", "pump.csv", pump} }

func entered(e entries) upload { return upload{"entries", "", string(must(json.Marshal(e)))} }

func (c client) form(ctx context.Context, path string, uploads ...upload) *http.Request {
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	for _, u := range uploads {
		must(io.WriteString(must(parts.CreateFormFile(u.role, u.name)), u.text))
	}
	must(0, parts.Close())
	request := must(http.NewRequestWithContext(ctx, http.MethodPost, c.server.Address()+path, &body))
	request.Header.Set("Content-Type", parts.FormDataContentType())
	return request
}

// An answer is a whole response.
type answer struct {
	status int
	header http.Header
	text   string
}

func (c client) send(request *http.Request) answer {
	response := must(http.DefaultClient.Do(request))
	defer response.Body.Close()
	return answer{response.StatusCode, response.Header, string(must(io.ReadAll(response.Body)))}
}

func (c client) get(path string) answer {
	return c.send(must(http.NewRequest(http.MethodGet, c.server.Address()+path, nil)))
}

func (c client) post(path string, uploads ...upload) answer {
	return c.send(c.form(c.Context(), path, uploads...))
}

func (c client) want(got answer, status int, part string) {
	c.Helper()
	if got.status != status || !strings.Contains(got.text, part) {
		c.Errorf("got status %d and %.300q, want %d and %q", got.status, got.text, status, part)
	}
}

// read leaves out the project, whose numbers only a browser reads.
func (c client) read(uploads ...upload) readReply {
	c.Helper()
	got := c.post("read", uploads...)
	var reply struct {
		readReply
		Project json.RawMessage `json:"project"`
	}
	if err := json.Unmarshal([]byte(got.text), &reply); err != nil {
		c.Fatalf("%v: %s", err, got.text)
	}
	return reply.readReply
}

// A stream is a solve that has been admitted.
type stream struct {
	run    int
	events *json.Decoder
	close  context.CancelFunc
}

func (c client) begin(uploads ...upload) stream {
	c.Helper()
	ctx, cancel := context.WithCancel(c.Context())
	c.Cleanup(cancel)
	response := must(http.DefaultClient.Do(c.form(ctx, "plan", uploads...)))
	c.Cleanup(func() { response.Body.Close() })
	if response.StatusCode != http.StatusOK {
		c.Fatalf("the solve was refused: %s", must(io.ReadAll(response.Body)))
	}
	s := stream{events: json.NewDecoder(response.Body), close: cancel}
	s.run = s.next().Run
	return s
}

func (s stream) next() (e event) {
	must(0, s.events.Decode(&e))
	return e
}

// await passes over events until one has the news, and panics if the solve ends first.
func (s stream) await(news string) {
	for !strings.Contains(s.next().News, news) {
		continue
	}
}

func (s stream) result() *result {
	for {
		if e := s.next(); e.Result != nil {
			return e.Result
		}
	}
}
