package anchorplan_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"testing"

	"github.com/anchorplan/anchorplan"
	"github.com/anchorplan/anchorplan/internal/generate"
	"github.com/anchorplan/anchorplan/project"
)

// BenchmarkFiles shows how everything but the solve grows with the project.
func BenchmarkFiles(b *testing.B) {
	for _, spec := range []generate.Spec{
		{Tasks: 30, Resources: 4, RS: 0.3}, {Tasks: 1000, Resources: 20, RS: 0.3}, {Tasks: 10_000, Resources: 20, RS: 0.3},
	} {
		b.Run(fmt.Sprint("tasks=", spec.Tasks), func(b *testing.B) {
			p, err := generate.Project(spec)
			if err != nil {
				b.Fatal(err)
			}
			plan, err := anchorplan.Solve(b.Context(), p, anchorplan.Options{Problem: project.Adjustable, Method: anchorplan.BestRule})
			if err != nil {
				b.Fatal(err)
			}
			var projectText bytes.Buffer
			var planText []byte
			run := func(name string, step func() error) {
				if err := step(); err != nil { // later steps need its output, even if it is not measured
					b.Fatal(err)
				}
				b.Run(name, func(b *testing.B) {
					b.ReportAllocs()
					for b.Loop() {
						if err := step(); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
			run("WriteProject", func() error {
				projectText.Reset()
				return anchorplan.WriteProject(&projectText, p)
			})
			run("Read", func() error {
				_, err := anchorplan.Read(bytes.NewReader(projectText.Bytes()), "project.json", project.ReadOptions{})
				return err
			})
			run("MarshalPlan", func() (err error) {
				planText, err = json.Marshal(plan)
				return err
			})
			run("ReadPlan", func() error {
				_, err := anchorplan.ReadPlan(bytes.NewReader(planText), "plan.json")
				return err
			})
			run("Verify", func() error { return anchorplan.Verify(p, plan) })
		})
	}
}
