package page

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"mime/multipart"
	"net/http"
	"slices"
	"strings"
	"unicode"

	"github.com/anchorplan/anchorplan/internal/advice"
)

// A file is an upload, or a table that the page wrote.
type file struct {
	name string
	data []byte
}

// A form is all that the planner has given.
type form struct {
	entries
	project *file
	plan    *file // an earlier one, whose promises are to be kept
	tables  []table
	history []file // past projects, to learn overruns from
}

// A table is a side table, with the option that names it.
type table struct {
	file
	option advice.Option
}

// uploaded returns the table of an option, or nil.
func (f *form) uploaded(option advice.Option) *table {
	if k := slices.IndexFunc(f.tables, func(t table) bool { return t.option == option }); k >= 0 {
		return &f.tables[k]
	}
	return nil
}

// entries are what was typed or chosen.
type entries struct {
	Settings   []advice.Setting `json:"settings"`
	Statements []statement      `json:"statements"`
	// Assign, if not nil, asks for a column to be read in another role.
	Assign *assignment `json:"assign"`
}

// tooLarge is a request past one of the server's limits.
type tooLarge struct{ error }

// withForm hands a handler the form of a request, if there is room for it.
func (s *Server) withForm(handle func(http.ResponseWriter, *http.Request, *form)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		refuse := func(status int, message string) {
			_, _ = io.Copy(io.Discard, r.Body) // a browser hears no answer until it has sent all
			http.Error(w, message, status)
		}
		if r.ContentLength < 0 {
			refuse(http.StatusLengthRequired, "the request does not state its length")
			return
		}
		if r.ContentLength > s.limits.uploadBytes {
			refuse(http.StatusRequestEntityTooLarge, fmt.Sprintf("the files together pass the limit of %d MiB", s.limits.uploadBytes>>20))
			return
		}
		admitted := s.uploads.TryAcquire(r.ContentLength)
		if !admitted {
			refuse(http.StatusServiceUnavailable, "other large files are being worked on; try again when their plans are done")
			return
		}
		defer s.uploads.Release(r.ContentLength)
		f, err := s.readForm(r)
		_, large := errors.AsType[tooLarge](err)
		switch {
		case large:
			refuse(http.StatusRequestEntityTooLarge, err.Error())
		case err != nil:
			refuse(http.StatusBadRequest, err.Error())
		default:
			handle(w, r, f)
		}
	}
}

// readForm keeps the parts in memory, so that no upload reaches the disk.
func (s *Server) readForm(r *http.Request) (*form, error) {
	parts, err := r.MultipartReader()
	if err != nil {
		return nil, err
	}
	f := &form{}
	for count := 0; ; count++ {
		part, err := parts.NextRawPart()
		switch {
		case errors.Is(err, io.EOF) && f.project == nil:
			return nil, errors.New("a file is missing")
		case errors.Is(err, io.EOF):
			_, err = io.Copy(io.Discard, r.Body) // only after the whole body does the server notice a closed tab
			return f, err
		case err != nil:
			return nil, err
		case count > s.limits.files: // one part is the entries
			return nil, tooLarge{fmt.Errorf("there are more files than the limit of %d", s.limits.files)}
		}
		if err := s.readPart(f, part); err != nil {
			return nil, err
		}
	}
}

func (s *Server) readPart(f *form, part *multipart.Part) error {
	role := part.FormName()
	if role == "entries" {
		data, err := readUpTo(part, s.limits.entryBytes, "what was entered")
		if err != nil {
			return err
		}
		decoder := json.NewDecoder(bytes.NewReader(data))
		decoder.DisallowUnknownFields()
		return decoder.Decode(&f.entries)
	}
	name := baseName(part.FileName())
	data, err := readUpTo(part, s.limits.fileBytes, name+": the file")
	upload := file{name, data}
	switch {
	case err != nil:
		return err
	case role == "project" && f.project == nil:
		f.project = &upload
	case role == "plan" && f.plan == nil:
		f.plan = &upload
	case role == "history":
		f.history = append(f.history, upload)
	case namesTable(advice.Option(role)) && f.uploaded(advice.Option(role)) == nil:
		f.tables = append(f.tables, table{upload, advice.Option(role)})
	default:
		return fmt.Errorf("the request has a part %.40q too many", role)
	}
	return nil
}

func readUpTo(r io.Reader, limit int64, what string) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(r, limit+1))
	if int64(len(data)) > limit {
		return nil, tooLarge{fmt.Errorf("%s is larger than the limit of %d MiB", what, limit>>20)}
	}
	return data, err
}

// baseName returns a file's name without its folder on any system, and without control characters.
func baseName(path string) string {
	printable := func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) {
			return '_'
		}
		return r
	}
	return cmp.Or(strings.Map(printable, path[strings.LastIndexAny(path, `/\`)+1:]), "file")
}

// stem returns the name without its extension.
func (f *file) stem() string {
	if dot := strings.LastIndex(f.name, "."); dot > 0 {
		return f.name[:dot]
	}
	return f.name
}
