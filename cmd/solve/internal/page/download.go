package page

import (
	"bytes"
	"context"
	"encoding/json"
	"mime"
	"net/http"
	"net/url"
	"strconv"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/project"
)

// changesHeader carries, as escaped JSON, the notices of what had to give way in a copy of the planner's own file.
const changesHeader = "Anchorplan-Changes"

// withRun hands a handler the run that the path names.
func (s *Server) withRun(handle func(http.ResponseWriter, *http.Request, *run)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		number, _ := strconv.Atoi(r.PathValue("run")) // no run has the number 0
		kept := s.shelf.find(number)
		if kept == nil {
			http.Error(w, "This run is no longer kept, since newer ones took its place. Plan it again.", http.StatusNotFound)
			return
		}
		handle(w, r, kept)
	}
}

// write waits its turn, and returns the whole file, so that a failure never leaves half of one.
func (s *Server) write(ctx context.Context, kept *run, format string) (data []byte, changes []project.Warning, err error) {
	if err := s.desk.Acquire(ctx, 1); err != nil {
		return nil, nil, err
	}
	defer s.desk.Release(1)
	var out bytes.Buffer
	opts := anchorplan.WriteOptions{Format: format, Warnings: &changes, Simulate: kept.runs}
	err = anchorplan.WritePlan(&out, kept.project, kept.plan, opts)
	return out.Bytes(), changes, err
}

func (s *Server) report(w http.ResponseWriter, r *http.Request, kept *run) {
	data, _, err := s.write(r.Context(), kept, "html")
	if err != nil {
		http.Error(w, err.Error(), http.StatusUnprocessableEntity)
		return
	}
	w.Header().Set("Content-Security-Policy", s.reportPolicy())
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	_, _ = w.Write(data)
}

func (s *Server) download(w http.ResponseWriter, r *http.Request, kept *run) {
	format := r.PathValue("format")
	data, changes, err := s.write(r.Context(), kept, format)
	if err != nil {
		http.Error(w, refusal(err).Text, http.StatusUnprocessableEntity)
		return
	}
	listed, _ := json.Marshal(notices(changes)) // they hold only text and numbers
	w.Header().Set(changesHeader, url.PathEscape(string(listed)))
	attach(w, file{kept.stem + "." + format, data})
}

func downloadTable(w http.ResponseWriter, r *http.Request, kept *run) {
	index, err := strconv.Atoi(r.PathValue("index"))
	if err != nil || index < 0 || index >= len(kept.tables) {
		http.NotFound(w, r)
		return
	}
	attach(w, kept.tables[index].file)
}

// attach sends a file to be saved, and never shown.
func attach(w http.ResponseWriter, f file) {
	w.Header().Set("Content-Type", "application/octet-stream")
	w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": f.name}))
	_, _ = w.Write(f.data)
}
