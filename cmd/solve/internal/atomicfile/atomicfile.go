// Package atomicfile replaces files so that a reader, a crash or a full disk
// finds the old contents or the new, and never a part of either.
package atomicfile

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
)

// maxLinks ends a loop of symbolic links.
const maxLinks = 40

// A Writer replaces files. The zero value is ready, and safe for concurrent use.
type Writer struct {
	mu        sync.Mutex
	drafts    map[*os.File]bool
	abandoned bool
}

// Write gives path the contents that fill produces, or leaves it as it was.
//
// A symbolic link is followed, and a replaced file keeps its permissions. A
// device or a pipe cannot be replaced, so it is written to directly.
func (w *Writer) Write(path string, fill func(io.Writer) error) error {
	return describe(path, w.write(path, fill))
}

// Check reports now what would keep Write from creating or replacing path.
func (w *Writer) Check(path string) error {
	old, err := inspect(path)
	if err != nil || isStream(old) {
		return describe(path, err)
	}
	draft, err := w.open(Target(path))
	if err == nil {
		w.discard(draft)
	}
	return describe(path, err)
}

// Abandon removes the temporary files of unfinished writes and fails all later
// ones. It is for a process that is about to exit.
func (w *Writer) Abandon() {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.abandoned = true
	for draft := range w.drafts {
		remove(draft)
	}
}

// Target returns the absolute path that a write to path lands on, after all
// symbolic links. The file need not exist.
func Target(path string) string {
	for range maxLinks {
		dir, name := filepath.Split(path)
		if resolved, err := filepath.EvalSymlinks(dir + "."); err == nil {
			dir, path = resolved+string(filepath.Separator), filepath.Join(resolved, name)
		}
		next, err := os.Readlink(path)
		if err != nil {
			break
		}
		path = next
		if !filepath.IsAbs(next) {
			path = dir + next
		}
	}
	if absolute, err := filepath.Abs(path); err == nil {
		return absolute
	}
	return path
}

func (w *Writer) write(path string, fill func(io.Writer) error) error {
	old, err := inspect(path)
	if err != nil {
		return err
	}
	if isStream(old) {
		return writeStream(path, fill)
	}
	target := Target(path)
	draft, err := w.open(target)
	if err != nil {
		return err
	}
	defer w.discard(draft)
	if old != nil {
		_ = draft.Chmod(old.Mode().Perm()) // some file systems have no permissions
	}
	if err := buffered(draft, fill); err != nil {
		return err
	}
	if err := draft.Sync(); err != nil {
		return err
	}
	if err := draft.Close(); err != nil {
		return err
	}
	return os.Rename(draft.Name(), target)
}

// inspect returns what is at path now, or nil if nothing is.
func inspect(path string) (fs.FileInfo, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, nil
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("it is a folder")
	case info.Mode().Perm()&0o222 == 0:
		return nil, errors.New("it is read-only")
	}
	return info, nil
}

func isStream(info fs.FileInfo) bool { return info != nil && !info.Mode().IsRegular() }

func writeStream(path string, fill func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	return buffered(file, fill)
}

func buffered(file *os.File, fill func(io.Writer) error) error {
	buffer := bufio.NewWriterSize(file, 64<<10)
	if err := fill(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// open creates a draft beside target, since a rename cannot cross file systems.
func (w *Writer) open(target string) (*os.File, error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.abandoned {
		return nil, errors.New("the program is ending")
	}
	name := filepath.Join(filepath.Dir(target), ".solve-"+rand.Text()+".tmp")
	draft, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, errors.New("its folder does not exist")
	} else if err != nil {
		return nil, err
	}
	if w.drafts == nil {
		w.drafts = map[*os.File]bool{}
	}
	w.drafts[draft] = true
	return draft, nil
}

func (w *Writer) discard(draft *os.File) {
	w.mu.Lock()
	defer w.mu.Unlock()
	remove(draft)
	delete(w.drafts, draft)
}

// remove deletes a draft, which may already be closed or renamed.
func remove(draft *os.File) {
	_ = draft.Close()
	_ = os.Remove(draft.Name())
}

// describe names the file that the user asked for, in place of the draft.
func describe(path string, err error) error {
	if err == nil {
		return nil
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	} else if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		err = linkErr.Err
	}
	return fmt.Errorf("cannot write %s: %w", path, err)
}
