package page

import (
	"fmt"
	"net/http"
	"runtime"
	"slices"
	"strings"
	"testing"
)

func TestLimitsOfAForm(t *testing.T) {
	c := start(t, func(l *capacity) { l.fileBytes, l.entryBytes, l.files = int64(len(pump)), 2, 2 })
	none := upload{"entries", "", "{}"}
	risks := upload{"risks", "risks.csv", "ID,Weight\nA,2"}
	c.want(c.post("read", none, pumpFile(), risks), http.StatusOK, "Drain")
	c.want(c.post("read", upload{"project", "pump.csv", pump + "\n"}), http.StatusRequestEntityTooLarge,
		"pump.csv: the file is larger than the limit")
	c.want(c.post("read", upload{"entries", "", "{} "}, pumpFile()), http.StatusRequestEntityTooLarge, "what was entered is larger")
	c.want(c.post("read", none, pumpFile(), risks, upload{"history", "past.csv", pump}), http.StatusRequestEntityTooLarge, "limit of 2")
}

func TestLimitOfAllUploads(t *testing.T) {
	hard := endless()
	size := start(t, nil).form(t.Context(), "plan", hard).ContentLength
	c := start(t, func(l *capacity) { l.uploadBytes = size })
	c.want(c.post("read", upload{hard.role, hard.name, hard.text + " "}), http.StatusRequestEntityTooLarge, "the files together")
	running := c.begin(hard)
	c.want(c.post("read", pumpFile()), http.StatusServiceUnavailable, "try again")
	running.close()
	must(0, c.server.uploads.Acquire(t.Context(), size)) // all is given back
}

func TestSolvesQueueUpToTheLimit(t *testing.T) {
	c := start(t, nil)
	first := c.begin(endless())
	first.await("so far")
	var waiting []stream
	for range defaultCapacity().solves - 1 {
		waiting = append(waiting, c.begin(pumpFile()))
	}
	c.want(c.post("plan", pumpFile()), http.StatusTooManyRequests, "4 plans are being made or waiting")

	waiting[0].await("Waiting")
	c.post(fmt.Sprintf("runs/%d/stop", waiting[0].run))
	if got := waiting[0].result(); got.Refusal == nil || got.Refusal.Text != "the run was stopped before it began" {
		t.Errorf("stopped while waiting: %+v", got)
	}

	first.close() // as a tab does; the others would wait for ever if its solve went on
	for _, s := range waiting[1:] {
		if got := s.result(); got.Figures == nil || got.Figures.Finish != "11 days" {
			t.Errorf("run %d: %+v", s.run, got)
		}
	}
	c.want(c.get(fmt.Sprintf("runs/%d/plan/json", first.run)), http.StatusNotFound, "no longer kept")
}

func TestLimitOfMemoryKeepsTheBestPlan(t *testing.T) {
	c := start(t, func(l *capacity) { l.heapBytes = 1 })
	runtime.GC() // live memory is measured by a collection
	got := c.begin(endless()).result()
	if len(got.Warnings) != 1 || !strings.Contains(got.Warnings[0].Text, "limit of memory") || got.Figures == nil {
		t.Fatalf("%+v", got)
	}
	c.want(c.get("runs/1/plan/json"), http.StatusOK, `"stopped":"interrupt"`)
}

func TestOldRunsMakeRoom(t *testing.T) {
	sample := start(t, nil)
	sample.begin(pumpFile()).result()
	size := sample.server.shelf.find(1).size()
	for name, change := range map[string]func(*capacity){
		"number": func(l *capacity) { l.runs = 2 },
		"memory": func(l *capacity) { l.runBytes = 2 * size },
	} {
		c := start(t, change)
		for k, want := range [][]int{nil, nil, {1}} {
			if got := c.begin(pumpFile()).result().Dropped; !slices.Equal(got, want) {
				t.Errorf("by %s, run %d dropped %v", name, k+1, got)
			}
		}
		c.want(c.get("runs/1/report"), http.StatusNotFound, "no longer kept")
		c.want(c.get("runs/2/report"), http.StatusOK, "Drain")
	}
}
