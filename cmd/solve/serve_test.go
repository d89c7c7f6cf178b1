package main

import (
	"bufio"
	"context"
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"
)

func TestServePrintsItsAddressAndEndsOnInterrupt(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	printed, stdout := io.Pipe()
	status := make(chan int, 1)
	go func() { status <- newApp(nil, stdout, io.Discard).run(ctx, []string{"serve", "--no-browser"}) }()
	line, _ := bufio.NewReader(printed).ReadString('\n')
	address, err := url.Parse(strings.TrimSpace(line))
	if err != nil || address.Hostname() != "127.0.0.1" {
		t.Fatalf("the first line is %q", line)
	}
	response, err := http.Get(address.String())
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, _ := io.ReadAll(response.Body)
	wantText(t, string(body), "Drop your project here")

	wantText(t, solve(t, exitFault, "serve --no-browser --port "+address.Port()).err, "the page cannot start")
	wantText(t, solve(t, exitUsage, "serve --no-browser --port 65536").err, "from 0 to 65535")
	interrupt()
	if got := <-status; got != exitInterrupted {
		t.Errorf("status %d", got)
	}
}

func TestThePageHasTheCommandsParser(t *testing.T) {
	request, stated, err := parseSolveFlags(strings.Fields("--budget 2 --soft-dates=false"), false)
	if err != nil || request.Budget() != 2 || request.Solve.Deadline != "best" || !stated("soft-dates") || stated("project") {
		t.Errorf("anchor: %+v, %v", request, err)
	}
	request, _, err = parseSolveFlags(nil, true)
	if err != nil || request.Solve.Deadline != "" {
		t.Errorf("replan: %+v, %v", request, err)
	}
	for _, flags := range []string{"--deviation 5", "--budget 1 --confidence 80%", "--status-date soon"} {
		_, _, err := parseSolveFlags(strings.Fields(flags), false)
		if err == nil {
			t.Fatalf("%s is accepted", flags)
		}
		wantText(t, solve(t, exitUsage, "anchor none.json "+flags).err, err.Error())
	}
}
