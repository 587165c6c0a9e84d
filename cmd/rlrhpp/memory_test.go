package main

import (
	"os"
	"strings"
	"testing"
)

func TestWorkThatWouldNotFitIsRefusedByItsFlag(t *testing.T) {
	inFolderWith(t, map[string]string{
		"long.json": strings.Repeat(" ", 2e6),
		"huge.map":  "4096,4096\n", // without rows: its size alone must be refused
	})
	for line, flag := range map[string]string{
		"train --orders 1024 --envs 64 --rollout 128":                 "lower --orders, --envs or --rollout",
		"train --dim 256 --layers 12 --path-length 256":               "lower --path-length, --dim",
		"train --envs 4096 --agents 400":                              "lower --envs",
		"run --agents 200 --steps 999999 --trace t.json --memory 1GB": "lower --steps",
		"run --map amazon-300x300 --threads 1024 --work-limit 9":      "lower --threads",
		"run --map huge.map":                                          "the planner",
		"eval --map huge.map --solver pibt --agents 9000":             "the distances to goals",
		"solve --map huge.map":                                        "the planner",
		"guide --map huge.map -o g.json":                              "the guide's flows",
		"train --map huge.map":                                        "the planner",
		"run --period 10000 --window inf --threads 2":                 "--period",
		"run --reveal 2000 --window inf":                              "lower --reveal",
		"map amazon-4096x4096 --memory 1GB":                           "lower the size of --map",
		"eval --map amazon-300x300 --agents 50000 --orders 10000":     "lower --orders",
		"heatmap --json --map amazon-300x300 --agents 50000":          "lower --agents",
		"solve --size 1024 --agents 100000":                           "--size",
		"guide --map amazon-500x500 --threads 1024 -o g.json":         "lower --threads",
		"validate long.json --memory 30MB":                            "the largest part is the trace",
		"view long.json --memory 30MB":                                "the largest part is the trace",
		"export long.json --to planviz -o plan.json --memory 30MB":    "the largest part is the trace",
		"run --memory 4":                                              "a size such as 8GB",
		"run --map amazon-99x99 --agents 900 --steps 5 --memory 30MB": "--memory allows 30 MB",
	} {
		command, flags, _ := strings.Cut(line, " ")
		refuse(t, flag, command+" --memory 3GB "+flags)
	}
	if files, _ := os.ReadDir("."); len(files) != 2 {
		t.Errorf("refused work has left files: %v", files)
	}
	succeed(t, "run --map amazon-99x99 --agents 900 --steps 5 --orders 1 --memory unlimited")
}
