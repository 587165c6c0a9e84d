package main

import (
	"slices"
	"strings"
	"testing"
)

func TestRelayKeepsFailuresAndClosingLinesAndFindsSkips(t *testing.T) {
	const events = `{"Action":"build-output","Output":"c.go:1: undefined: x\n"}
{"Action":"output","Package":"a","Test":"TestPage","Output":"=== RUN   TestPage\n"}
{"Action":"output","Package":"a","Test":"TestPage","Output":"    a_test.go:8: looking\n"}
{"Action":"output","Package":"b","Test":"TestSum","Output":"    b_test.go:3: got 5\n"}
{"Action":"output","Package":"a","Test":"TestPage","Output":"    a_test.go:9: no browser\n"}
{"Action":"output","Package":"a","Test":"TestPage","Output":"--- SKIP: TestPage (0.00s)\n"}
{"Action":"skip","Package":"a","Test":"TestPage"}
{"Action":"skip","Package":"a","Test":"TestSilent"}
{"Action":"output","Package":"a","Test":"TestFine","Output":"    a_test.go:20: chatter\n"}
{"Action":"pass","Package":"a","Test":"TestFine"}
{"Action":"output","Package":"a","Output":"PASS\n"}
{"Action":"output","Package":"a","Output":"ok  \ta\t0.1s\n"}
{"Action":"pass","Package":"a"}
{"Action":"output","Package":"b","Test":"TestSum","Output":"--- FAIL: TestSum (0.00s)\n"}
{"Action":"fail","Package":"b","Test":"TestSum"}
{"Action":"output","Package":"b","Test":"TestHang","Output":"panic: test timed out\n"}
{"Action":"output","Package":"b","Output":"FAIL\tb\t0.2s\n"}
{"Action":"fail","Package":"b"}
{"Action":"output","Package":"d","Output":"?   \td\t[no test files]\n"}
{"Action":"skip","Package":"d"}
not an event
`
	const want = "c.go:1: undefined: x\n" +
		"ok  \ta\t0.1s\n" +
		"    b_test.go:3: got 5\n--- FAIL: TestSum (0.00s)\npanic: test timed out\nFAIL\tb\t0.2s\n" +
		"?   \td\t[no test files]\n" +
		"not an event\n"
	var out strings.Builder
	reasons, err := relay(&out, strings.NewReader(events))
	if err != nil || out.String() != want {
		t.Errorf("error %v, output:\n%s\nwant:\n%s", err, &out, want)
	}
	if !slices.Equal(reasons, []string{"no browser", "no reason given"}) {
		t.Errorf("the reasons are %q", reasons)
	}
}
