// Package page is the web page of "solve serve". It is a front end to package job, as the command is.
//
// The browser holds all that the planner has entered, and sends it whole with each request: the files, and
// settings that stand for flags. The command's own parser reads those, so every run has a command line that
// repeats it. The server keeps only finished runs, for their reports and downloads. It opens no file.
package page

import (
	"context"
	"crypto/rand"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/http"
	"path"
	"strconv"
	"time"

	"golang.org/x/sync/semaphore"

	"github.com/anchorplan/anchorplan/internal/job"
)

//go:embed assets
var assets embed.FS

// A Command is what the page borrows from the command.
type Command struct {
	// Parse reads the flags of anchor or of replan, and opens no file. stated reports whether a flag is among them.
	Parse func(flags []string, replan bool) (_ job.Request, stated func(flag string) bool, _ error)
	// BeforeSolve is told the size of each solve.
	BeforeSolve func(tasks, budget int)
}

// A Server serves the page on the loopback interface.
type Server struct {
	command  Command
	limits   capacity
	listener net.Listener
	secret   string

	uploads *semaphore.Weighted // the bytes of the requests in hand
	desk    *semaphore.Weighted // held while a file is read or written
	queue   *queue
	shelf   *shelf
}

// Listen takes a port of 127.0.0.1, or a free one for port 0.
func Listen(port int, command Command) (*Server, error) {
	return listen(port, command, defaultCapacity())
}

func listen(port int, command Command, limits capacity) (*Server, error) {
	listener, err := net.Listen("tcp4", net.JoinHostPort("127.0.0.1", strconv.Itoa(port)))
	if err != nil {
		return nil, fmt.Errorf("the page cannot start: %w", err)
	}
	return &Server{
		command: command, limits: limits, listener: listener, secret: rand.Text(),
		uploads: semaphore.NewWeighted(limits.uploadBytes), desk: semaphore.NewWeighted(1),
		queue: newQueue(limits.solves), shelf: &shelf{limits: limits},
	}, nil
}

// Address returns that of the page, with its secret.
func (s *Server) Address() string { return s.origin() + "/" + s.secret + "/" }

func (s *Server) origin() string { return "http://" + s.host() }

// host is the server's as a browser writes it.
func (s *Server) host() string {
	host, port, _ := net.SplitHostPort(s.listener.Addr().String())
	if port == "80" {
		return host
	}
	return net.JoinHostPort(host, port)
}

// Serve answers requests until ctx ends, which also ends the solves.
func (s *Server) Serve(ctx context.Context) error {
	server := &http.Server{
		Handler: s.guard(s.routes()), ReadHeaderTimeout: time.Minute, DisableGeneralOptionsHandler: true,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (s *Server) routes() http.Handler {
	files, _ := fs.Sub(assets, "assets") // the name is valid
	mux := http.NewServeMux()
	mux.Handle("GET /", static(files))
	mux.HandleFunc("GET /blank.xlsx", serveBlankWorkbook)
	mux.HandleFunc("POST /read", s.withForm(s.read))
	mux.HandleFunc("POST /plan", s.withForm(s.plan))
	mux.HandleFunc("POST /runs/{run}/stop", s.stop)
	mux.HandleFunc("GET /runs/{run}/report", s.withRun(s.report))
	mux.HandleFunc("GET /runs/{run}/plan/{format}", s.withRun(s.download))
	mux.HandleFunc("GET /runs/{run}/tables/{index}", s.withRun(downloadTable))
	return mux
}

// static serves the assets. It states their types itself, since Windows may have another on record for scripts.
func static(files fs.FS) http.HandlerFunc {
	types := map[string]string{".js": "text/javascript; charset=utf-8", ".css": "text/css; charset=utf-8", ".svg": "image/svg+xml"}
	server := http.FileServerFS(files)
	return func(w http.ResponseWriter, r *http.Request) {
		if kind, known := types[path.Ext(r.URL.Path)]; known {
			w.Header().Set("Content-Type", kind)
		}
		server.ServeHTTP(w, r)
	}
}

func reply(w http.ResponseWriter, value any) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(value) // it fails only if the tab has closed
}
