package lab

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
)

// A Cache is a file of results, one JSON object a line. It does not notice a
// change of solver or machine.
type Cache struct {
	path    string
	results map[Case][]Result
}

// OpenCache reads the cache at path, if there is one. It removes a last line that
// a killed run left unfinished. With an empty path, results are kept in memory.
func OpenCache(path string) (*Cache, error) {
	c := &Cache{path, map[Case][]Result{}}
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return c, nil
	} else if err != nil {
		return nil, err
	}
	number := 0
	size := 0
	for line := range bytes.Lines(text) {
		const opening = `{"instance":`
		number++
		if !bytes.HasSuffix(line, []byte("\n")) && bytes.HasPrefix([]byte(opening), line[:min(len(line), len(opening))]) {
			return c, os.Truncate(path, int64(size))
		}
		var r Result
		if json.Unmarshal(line, &r) != nil || r.Instance == "" || r.Status == "" {
			return nil, fmt.Errorf("%s: line %d is not a benchmark result", path, number)
		}
		c.results[r.key()] = append(c.results[r.key()], r)
		size += len(line)
	}
	return c, nil
}

// Lookup returns the newest result that answers the case under a limit: one that
// had this very limit, or one proven within it.
func (c *Cache) Lookup(question Case, limit float64) (Result, bool) {
	results := c.results[question.key()]
	for k := len(results) - 1; k >= 0; k-- {
		if r := results[k]; r.Limit == limit || r.Proven() && r.Seconds <= limit {
			return r, true
		}
	}
	return Result{}, false
}

// Add keeps a result.
func (c *Cache) Add(r Result) error {
	c.results[r.key()] = append(c.results[r.key()], r)
	if c.path == "" {
		return nil
	}
	file, err := os.OpenFile(c.path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err != nil {
		return err
	}
	return errors.Join(json.NewEncoder(file).Encode(r), file.Close())
}
