package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"
)

// A node is a running script that answers lines of JSON. One serves all the cases,
// because the WebAssembly takes seconds to load and is optimised as it runs.
type node struct {
	command   *exec.Cmd
	questions io.Writer
	answers   *json.Decoder
}

func startNode(ctx context.Context, script string) (*node, error) {
	command := exec.CommandContext(ctx, "node", script)
	command.Stderr = os.Stderr
	questions, err := command.StdinPipe()
	if err != nil {
		return nil, err
	}
	answers, err := command.StdoutPipe()
	if err != nil {
		return nil, err
	}
	if err := command.Start(); err != nil {
		return nil, err
	}
	return &node{command, questions, json.NewDecoder(answers)}, nil
}

// ask sends a question and reads its answer. It ends a script that outlasts the patience.
func (n *node) ask(question, answer any, patience time.Duration) error {
	defer time.AfterFunc(patience, func() { _ = n.command.Process.Kill() }).Stop()
	err := json.NewEncoder(n.questions).Encode(question)
	if err == nil {
		err = n.answers.Decode(answer)
	}
	if err != nil {
		return fmt.Errorf("%v gave no answer: %w", n.command, err)
	}
	return nil
}

// stop ends the script, if there is one.
func (n *node) stop() {
	if n != nil {
		_ = n.command.Process.Kill()
		_ = n.command.Wait() // it reports the kill
	}
}
